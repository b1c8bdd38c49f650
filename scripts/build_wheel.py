#!/usr/bin/env python3
"""Builds a wheel that brings its own libraries, with their licences: scripts/build_wheel.py PYTHON FOLDER"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PREFACE = """\
This wheel holds copies of the shared libraries below, as the system that built it had them. Only their names and their
search paths were changed. Each is a file of its own in rondo_planner.libs/, which you may replace.
Beside this file is each package's copyright notice, and in common-licenses/ are the texts that those refer to.
The source code of each is the source package named here: apt-get source NAME=VERSION on {system}.

"""


def output_of(*words: str | Path) -> str:
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def run_tool(*words: str | Path) -> None:
    """Runs a tool of this Python environment. auditwheel looks for patchelf on the path."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run([sys.executable, "-m", *words], check=True, env=os.environ | {"PATH": path})


def unpack(wheel: Path) -> Path:
    run_tool("wheel", "unpack", wheel, "--dest", wheel.parent / "unpacked")
    return next((wheel.parent / "unpacked").iterdir())


def system_packages(module: Path) -> dict[str, str]:
    """Gives the Debian package of each library that the module loads, by the library's name up to its first dot."""
    packages = {}
    for path in re.findall(r"=> (/\S+)", output_of("ldd", module)):
        file = Path(path).resolve()
        # The package may list the file under /lib or under /usr/lib.
        owner = output_of("dpkg-query", "--search", "*" + str(file).removeprefix("/usr"))
        packages[file.name.split(".")[0]] = owner.split(":")[0]
    return packages


def add_licences(wheel: Path, packages: dict[str, str]) -> None:
    """Fails if a bundled library has no package or no notice, since the wheel could then not be passed on."""
    folder = next(wheel.glob("*.dist-info")) / "licenses/bundled"
    (folder / "common-licenses").mkdir(parents=True)
    index = PREFACE.format(system=output_of("sh", "-c", '. /etc/os-release && printf %s "$PRETTY_NAME"'))
    for library in sorted(wheel.glob("*.libs/*")):
        # auditwheel has put a checksum into the name.
        package = packages[re.sub(r"-[0-9a-f]{8}$", "", library.name.split(".")[0])]
        notice = Path("/usr/share/doc", package, "copyright").read_bytes()
        (folder / f"{package}.txt").write_bytes(notice)
        for text in Path("/usr/share/common-licenses").iterdir():
            if text.name.encode() in notice:
                shutil.copy(text, folder / "common-licenses")
        source = output_of("dpkg-query", "--show", "--showformat=${source:Package}=${source:Version}\n", package)
        index += f"{library.name}: {package}.txt, from {source.split()[0]}\n"
    (folder / "README.txt").write_text(index, encoding="utf-8")


def main(python: str, destination: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        plain, repaired = Path(scratch, "plain"), Path(scratch, "repaired")
        run_tool("pip", "--python", shutil.which(python) or python, "wheel", "--no-deps", "--wheel-dir", plain, ROOT)
        wheel = next(plain.glob("*.whl"))
        run_tool("auditwheel", "repair", "--wheel-dir", repaired, wheel)
        contents = unpack(next(repaired.glob("*.whl")))
        add_licences(contents, system_packages(next(unpack(wheel).glob("rondo/_native.*.so"))))
        Path(destination).mkdir(parents=True, exist_ok=True)
        run_tool("wheel", "pack", contents, "--dest-dir", destination)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
