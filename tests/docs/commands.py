"""What a page's shell finds in place of the commands that would take minutes, or change the machine.

`rondo` runs for real, but with a short budget. The others check what they are given, and do nothing.
It is called as: commands.py COMMAND ARGUMENT...
"""

import argparse
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

from pages import ROOT

SERVER_ADDRESS = ".server-address"


def serve(words):
    """The server goes on in the background on a free port, as if in a terminal of its own."""
    if "--port" in words:
        del words[words.index("--port") : words.index("--port") + 2]
    with open(".server-log", "w") as log:
        server = subprocess.Popen([os.environ["RONDO"], *words, "--port", "0"], stdout=subprocess.PIPE, stderr=log)
    address = server.stdout.readline().decode().strip().rstrip("/")
    assert address, Path(".server-log").read_text()
    Path(SERVER_ADDRESS).write_text(address)


def rondo(*arguments):
    """Steps limit a search, so that a busy machine gets the same plan. Only time can limit a proof."""
    words = list(arguments)
    if words[0] == "serve":
        return serve(words)
    if words[0] in ("solve", "roll", "sweep") and "--iterations" not in words:
        words += ["--iterations", "4000" if words[0] == "solve" else "500"]
        words += [] if "--threads" in words else ["--threads", "1"]
    if words[0] == "bound" or {"--bound", "--method"} & set(words):
        if "--time" in words:
            del words[words.index("--time") : words.index("--time") + 2]
        words += ["--time", "2"]
    os.execv(os.environ["RONDO"], ["rondo", *words])


def make(*words):
    subprocess.run(["make", "--dry-run", "-C", ROOT, *words], check=True, stdout=subprocess.DEVNULL)
    for setting in (word.split("=")[0] for word in words if "=" in word):
        assert f"\n{setting} ?=" in (ROOT / "Makefile").read_text(), f"the Makefile has no setting {setting}"


def pip(verb, *words):
    """`make try-packages` installs for real."""
    assert verb == "install"
    project = (ROOT / "pyproject.toml").read_text()
    for extras in re.findall(r"\[(.*?)\]", " ".join(words)):
        for extra in extras.split(","):
            assert f"\n{extra} = [" in project, f"there is no extra named {extra}"
    if "-r" in words:
        assert (ROOT / words[words.index("-r") + 1]).is_file()
    for word in words:
        assert not re.fullmatch(r"rondo(.planner)?(\[.*)?", word), "that would fetch somebody else's package"
        if word.endswith((".whl", "]")) and "rondo" in word and " @ " not in word:
            assert word.startswith("build/rondo_planner-"), "`make wheel` builds no such file"


def sudo(*words):
    known = r"apt install \./build/rondo_\S+\.deb|cmake --install build|ldconfig"
    assert re.fullmatch(known, " ".join(words)), "no test runs this command"


def setup(*groups):
    for group in groups:
        assert f"[{group}]=" in (ROOT / "scripts/setup.sh").read_text(), f"there is no group named {group}"


def benchmark(script, *words):
    """The problems are not in the repository, so the script ends once it has accepted its arguments."""
    parse = argparse.ArgumentParser.parse_args
    argparse.ArgumentParser.parse_args = lambda parser: parse(parser, words) and sys.exit()
    sys.path.insert(0, str(ROOT / "bench"))
    runpy.run_path(str(ROOT / script), run_name="__main__")


COMMANDS = {"rondo": rondo, "make": make, "pip": pip, "sudo": sudo, "scripts/setup.sh": setup}
BENCHMARKS = [f"bench/{script.name}" for script in ROOT.glob("bench/*.py")]

if __name__ == "__main__":
    if sys.argv[1] in BENCHMARKS:
        benchmark(*sys.argv[1:])
    else:
        COMMANDS[sys.argv[1]](*sys.argv[2:])
