"""Runs a solver, and has its plan judged."""

import argparse
import json
import os
import re
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Command = Sequence[str | Path]


def make_parser(description: str) -> argparse.ArgumentParser:
    """With the arguments that every benchmark takes."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, help="the folder with reference.csv and a folder for each set")
    parser.add_argument("--time", type=float, help="seconds for each problem, instead of the set's own")
    parser.add_argument("--threads", type=int, help="threads for each problem, instead of the set's own")
    parser.add_argument("--referee", type=Path, help="a second checker, called as REFEREE PROBLEM PLAN")
    parser.add_argument("--rondo", type=Path, default=ROOT / "build/rondo", help="the program to run")
    return parser


def execute(command: Command) -> tuple[str, float]:
    """The command's output, and its peak memory in megabytes."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        return output, os.wait4(process.pid, 0)[2].ru_maxrss / 1024


def accepted(command: Command) -> bool:
    verdict = subprocess.run(command, capture_output=True, text=True, check=False)
    if verdict.returncode:
        print(*command, verdict.stdout[:500], verdict.stderr[:500], file=sys.stderr)
    return verdict.returncode == 0


def as_json(rondo: Path, problem: Path, flags: Sequence[str], folder: Path) -> Path:
    path = folder / "problem.json"
    subprocess.run([rondo, "convert", problem, *flags, "-o", path], capture_output=True, check=True)
    return path


def judged_cost(rondo: Path, referee: Path | None, problem: Path, flags: Sequence[str], plan: Path) -> float | None:
    """The plan's cost, if it is valid and complete."""
    if not accepted([rondo, "check", problem, plan, *flags]):
        return None
    if referee:
        # The referee reads some formats itself, which also tests Rondo's reading of them.
        is_foreign = problem.suffix in (".vrp", ".csv") or re.search("mdvrp|ortec", problem.parent.name)
        native = not is_foreign and "--set" not in flags
        source: Command = [problem, plan, *flags] if native else [as_json(rondo, problem, flags, plan.parent), plan]
        if not accepted([referee, *source]):
            return None
    return float(json.loads(plan.read_text(encoding="utf-8"))["cost"])
