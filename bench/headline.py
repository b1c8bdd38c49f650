#!/usr/bin/env python3
"""Measures the headline figures of docs/benchmarks.md, in under an hour on two cores."""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from judge import ROOT, as_json
from sets import DEMO_FLAGS

# Each part is some runs of the other scripts.
PARTS = {
    "periodic": ("run.py cordeau-pvrptw cordeau-pvrp --time 10",),
    "firms": ("run.py field field-large brittany",),
    "large-days": ("run.py cvrp-large",),
    "races": ("race.py one-day periodic",),
    "bounds": ("proofs.py month-bounds", "proofs.py demo-bound"),
    "proofs": ("proofs.py flexible", "proofs.py columns"),
}


def script(name: str, *arguments: str | Path) -> bool:
    return subprocess.run([sys.executable, ROOT / "bench" / name, *arguments], check=False).returncode == 0


def perform(command: str, options: argparse.Namespace, scratch: Path) -> bool:
    """The demo is not among the problems, so it gets a folder of its own."""
    name, *words = command.split()
    common = ["--rondo", options.rondo, *(["--referee", options.referee] if options.referee else [])]
    if "demo-bound" in words:
        as_json(options.rondo, ROOT / "examples/coffee-rounds.csv", DEMO_FLAGS.split(), scratch)
        (scratch / "reference.csv").write_text("file,flags,value,kind\n", encoding="utf-8")
        return script(name, scratch, *words, *common)
    if name == "race.py":
        results: list[str | Path] = ["--results", scratch / "race.csv"]
        return script(name, options.data, *words, *common, *results) and script("standings.py", options.data, *results)
    return script(name, options.data, *words, *common)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="as for run.py")
    parser.add_argument("--referee", type=Path, help="as for run.py")
    parser.add_argument("--rondo", type=Path, default=ROOT / "build/rondo", help="the program to run")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS), help="these parts alone")
    options = parser.parse_args()
    start = time.monotonic()
    with tempfile.TemporaryDirectory() as scratch:
        commands = [command for part in options.only for command in PARTS[part]]
        failed = [command for command in commands if not perform(command, options, Path(scratch))]
    print(f"== {(time.monotonic() - start) / 60:.0f} minutes; failed: {', '.join(failed) or 'none'}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
