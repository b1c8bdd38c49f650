"""python -m peers PEER PROBLEM.json PLAN.json SECONDS

The problem is the output of `rondo convert`. Starting Python, reading and writing do not count against the time, which
favours the peer. If it finds no routes, no plan is written.
"""

import importlib
import json
import sys
from pathlib import Path

from peers.case import Case, read_case
from peers.plan import format_plan


def main() -> None:
    peer, problem, plan, seconds = sys.argv[1:]
    case: Case = read_case(json.loads(Path(problem).read_text(encoding="utf-8")))
    if schedule := importlib.import_module(f"peers.with_{peer}").solve(case, float(seconds)):
        Path(plan).write_text(format_plan(case, schedule), encoding="utf-8")


main()
