#!/usr/bin/env python3
"""Compares the search with the decomposition and the lower bound on the problems with supply points."""

import json
import statistics
import sys
import tempfile
from pathlib import Path

from judge import execute, judged_cost, make_parser

BUDGETS = {"[A-C]*": 60, "D*": 5}


def main() -> int:
    parser = make_parser(__doc__)
    options = parser.parse_args()
    print("| problem | search | `decompose` | saving | bound | gap | memory |\n|---|---|---|---|---|---|---|")
    for glob, usual_seconds in BUDGETS.items():
        savings = []
        for problem in sorted(options.data.glob(f"multi-zone/{glob}")):
            limits = ["--time", str(options.time or usual_seconds), "--threads", str(options.threads or 2)]
            costs, megabytes = [], 0.0
            for method in "search", "decompose":
                with tempfile.TemporaryDirectory() as folder:
                    plan = Path(folder, "plan.json")
                    _, used = execute([options.rondo, "solve", problem, "-o", plan, "--method", method, *limits])
                    cost = judged_cost(options.rondo, options.referee, problem, (), plan)
                if cost is None:
                    sys.exit(f"{problem}: {method} has no valid, complete plan")
                costs.append(cost)
                megabytes = max(megabytes, used)
            proof = json.loads(execute([options.rondo, "bound", problem])[0])
            search, decomposed, bound = *costs, proof["lower_bound"]
            if bound > min(costs) + 1e-6:
                sys.exit(f"{problem}: the bound of {bound} is above a plan")
            savings.append(100 * (1 - search / decomposed))
            cells = f"{search:,.0f}", f"{decomposed:,.0f}", f"{savings[-1]:.1f}%", f"{bound:,.0f} ({proof['method']})"
            gap = f"{100 * max(0, search / bound - 1):.2f}%"
            print("|", " | ".join((problem.stem, *cells, gap, f"{megabytes:.0f} MB")), "|", flush=True)
        print(f"| mean | | | {statistics.mean(savings):.1f}% | | | |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
