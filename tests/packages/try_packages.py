"""Installs Rondo in each way that docs/installing.md offers, and uses it from a folder outside the repository.

`make try-packages` builds the packages and runs this, as: try_packages.py PYTHON FOLDER [wheel] [deb] [git]
It changes nothing on the system. It is no part of `make test`, since it compiles Rondo three times.
"""

import json
import re
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples/coffee-machines.json"
# The manylinux standard promises these on every host. A wheel must bring all others.
HOST_LIBRARIES = r"lib(c|m|dl|rt|pthread|resolv|gcc_s|stdc\+\+|z|expat)\.so"
WITH_EXTRAS = """
import distributed, rondo, sys
with distributed.Client(processes=False, protocol="tcp://", host="127.0.0.1", dashboard_address=None) as client:
    plan = rondo.solve(rondo.read(sys.argv[1]), iterations=2000, executor=client)
plan.plot_routes().savefig("routes.png")
assert plan.status == "feasible" and len(plan.stops()) > 0
"""
STREET = """<osm version="0.6"><node id="1" version="1" lat="0" lon="10"/><node id="2" version="1" lat="0" lon="10.01"/>
<way id="1" version="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way></osm>"""


def install(*words):
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def as_a_user(folder):
    """A user has neither the repository nor a compiler on the path."""
    return {"cwd": folder, "env": {"HOME": str(folder), "PATH": str(folder / "no-programs")}, "text": True}


def use(folder, *words):
    result = subprocess.run(words, capture_output=True, timeout=300, **as_a_user(folder))
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def plan_an_example(folder, rondo):
    use(folder, rondo, "solve", EXAMPLE, "--iterations", "2000", "-o", "plan.json", "--report", "plan.xlsx")
    use(folder, rondo, "check", EXAMPLE, "plan.xlsx")
    assert json.loads((folder / "plan.json").read_text())["status"] == "feasible"


def serve_the_page(folder, rondo):
    command = [rondo, "serve", "--port", "0", "--token", "trial", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, **as_a_user(folder)) as server:
        try:
            address = server.stdout.readline().strip().rstrip("/")
            assert address.startswith("http://127.0.0.1:"), "the server did not start"
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

            def ask(path, body=None):
                headers = {"Authorization": "Bearer trial", "Content-Type": "application/octet-stream"}
                request = urllib.request.Request(f"{address}/{path.lstrip('/')}", body, headers)
                return direct.open(request, timeout=60).read().decode()

            parts = re.findall(r'<(?:script|link)[^>]* (?:src|href)="(?!data:)([^"]+)"', ask("/"))
            assert parts and all(ask(part) for part in parts), "the page lacks a script or a style"
            job = "v1/jobs/" + json.loads(ask("v1/jobs?iterations=2000", EXAMPLE.read_bytes()))["id"]
            deadline = time.monotonic() + 120
            while json.loads(ask(job))["state"] in ("queued", "running") and time.monotonic() < deadline:
                time.sleep(0.1)
            assert "Leaflet" in ask(f"{job}/plan.html")
        finally:
            server.terminate()


def newest(packages, pattern):
    return max(packages.glob(pattern), key=lambda file: file.stat().st_mtime)


def from_wheel(folder, python, packages):
    wheel, programs = newest(packages, "rondo_planner-*.whl"), folder / "venv/bin"
    install(python, "-m", "venv", folder / "venv")
    start = time.monotonic()
    use(folder, programs / "pip", "install", "--no-index", wheel)
    print(f"{wheel.name} has {wheel.stat().st_size / 1e6:.0f} MB, and installs in {time.monotonic() - start:.1f} s.")
    loaded = re.findall(r"(\S+) => (\S+)", install("ldd", next(folder.glob("venv/lib/*/*/rondo/_native.*.so"))))
    from_host = [name for name, path in loaded if not path.startswith(str(folder))]
    assert all(re.match(HOST_LIBRARIES, name) for name in from_host), from_host

    install(programs / "pip", "install", f"{wheel}[dask,plots,roads,tables]")
    use(folder, programs / "python", "-c", WITH_EXTRAS, EXAMPLE)
    if use(folder, programs / "python", "-c", "import sys; print(sys.version_info >= (3, 12))").strip() == "True":
        (folder / "street.osm").write_text(STREET)
        (folder / "list.csv").write_text("ID,Latitude,Longitude\nshop,0,10.01\n")
        use(folder, programs / "rondo", "solve", "list.csv", "--depot", "0,10", "--map", "street.osm", "--time", "5")
    else:
        print("The extra `roads` was not tried, since it needs Python 3.12.")
    return programs / "rondo"


def from_deb(folder, _python, packages):
    deb = newest(packages, "rondo_*.deb")
    install("apt-get", "install", "--simulate", deb)
    install("dpkg-deb", "--extract", deb, folder / "root")
    return folder / "root/usr/bin/rondo"


def from_git(folder, python, _packages):
    install(python, "-m", "venv", folder / "venv")
    commit = install("git", "-C", ROOT, "rev-parse", "HEAD").strip()
    install(folder / "venv/bin/pip", "install", f"git+{ROOT.as_uri()}@{commit}")
    return folder / "venv/bin/rondo"


def main(python, packages, *chosen):
    ways = {"wheel": from_wheel, "deb": from_deb, "git": from_git}
    for name in chosen or ways:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch).resolve()
            rondo = ways[name](folder, python, Path(packages).resolve())
            plan_an_example(folder, rondo)
            serve_the_page(folder, rondo)
            print(f"{name}: {use(folder, rondo, '--version').strip()} plans an example and serves its page.")


if __name__ == "__main__":
    main(*sys.argv[1:])
