"""python -m peers.pyvrp_files PROBLEM.vrp ROUNDING PLAN.sol SECONDS

PyVRP with its own reader and its default parameters. Reading and writing do not count against the time.
"""

import sys
from pathlib import Path

import pyvrp
from pyvrp.cli import write_solution
from pyvrp.stop import MaxRuntime


def main() -> None:
    problem, rounding, plan, seconds = sys.argv[1:]
    data = pyvrp.read(problem, rounding)
    write_solution(Path(plan), data, pyvrp.solve(data, MaxRuntime(float(seconds)), collect_stats=False))


main()
