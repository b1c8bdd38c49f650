#!/usr/bin/env python3
"""Races Rondo against PyVRP on PyVRP's own files with backhauls, mixed fleets and prizes, each on one thread.

The two run side by side. Each reads the file itself, and `rondo check` judges both plans and the best known one.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat
from pathlib import Path

from judge import ROOT, Command, judged_cost, make_parser

# PyVRP's name for the rounding in which each problem is published.
PROBLEMS = {
    "X-n548-66-k33": "round",
    "X214-HVRP": "exact",
    "X411-FSMD": "exact",
    "X716-FSMFD": "exact",
    "C1_10_1": "dimacs",
    "R2_10_1": "dimacs",
}


def checked_cost(rondo: Path, problem: Path, plan: Path) -> float | None:
    """The cost of a published plan, if it is valid and complete."""
    verdict = subprocess.run([rondo, "check", problem, plan], capture_output=True, text=True, check=False)
    cost = re.search(r"^cost +(\S+)", verdict.stdout, re.MULTILINE)
    return float(cost[1]) if cost and verdict.returncode == 0 else None


def run_solver(solver: str, problem: Path, options: argparse.Namespace) -> float | None:
    seconds = str(options.time or 60)
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder, "plan.json" if solver == "rondo" else "plan.sol")
        command: Command = [sys.executable, "-m", "peers.pyvrp_files", problem, PROBLEMS[problem.stem], plan, seconds]
        if solver == "rondo":
            command = [options.rondo.resolve(), "solve", problem, "-o", plan, "--time", seconds, "--threads", "1"]
        subprocess.run(command, cwd=ROOT / "bench", capture_output=True, check=True)
        if solver == "rondo":
            return judged_cost(options.rondo, options.referee, problem, (), plan)
        return checked_cost(options.rondo, problem, plan)


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--problems", nargs="+", choices=PROBLEMS, default=PROBLEMS, help="only these")
    parser.add_argument("--solvers", nargs="+", choices=("rondo", "pyvrp"), default=("rondo", "pyvrp"))
    options = parser.parse_args()
    print("| problem | best known |", " | ".join(options.solvers), "|")
    print("|---|---|" + "---|" * len(options.solvers))
    for name in options.problems:
        problem = options.data.resolve() / "dialects" / f"{name}.vrp"
        best = checked_cost(options.rondo, problem, problem.with_suffix(".sol")) or sys.exit(f"{name} has no best plan")
        with ThreadPoolExecutor() as pool:
            costs = list(pool.map(run_solver, options.solvers, repeat(problem), repeat(options)))
        gaps = [f"{100 * (cost / best - 1):.2f}%" if cost else "none" for cost in costs]
        print(f"| `{name}` | {best:,.2f} |", " | ".join(gaps), "|", flush=True)


if __name__ == "__main__":
    main()
