#!/usr/bin/env python3
"""Runs the methods that prove, checks every plan, and fails if a bound is above any known plan."""

import argparse
import csv
import json
import os
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from judge import execute, judged_cost, make_parser
from sets import MATCH_TOLERANCE, PROOFS, Benchmark


@dataclass(frozen=True)
class Outcome:
    problem: Path
    status: str
    cost: float | None  # None unless the plan is valid and complete.
    bound: float
    seconds: float
    megabytes: float
    published: dict[str, float]  # By kind.

    @property
    def known(self) -> float | None:
        """The cost of the best published plan."""
        return self.published.get("optimal", self.published.get("best known"))

    @property
    def is_sound(self) -> bool:
        return self.status != "failed" and (self.known is None or self.bound <= self.known + MATCH_TOLERANCE)


def read_published(data: Path) -> dict[Path, dict[str, float]]:
    values: dict[Path, dict[str, float]] = {}
    with (data / "reference.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if not row["flags"]:
                values.setdefault(data / row["file"], {})[row["kind"]] = float(row["value"])
    return values


def perform(problem: Path, published: dict[str, float], benchmark: Benchmark, options: argparse.Namespace) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plan.json")
        limits = ["--time", str(benchmark.seconds), "--threads", str(benchmark.threads)]
        start = time.monotonic()
        output, megabytes = execute([options.rondo, "solve", problem, "-o", path, *limits, *benchmark.flags])
        seconds = time.monotonic() - start
        if not path.exists():
            print(output, file=sys.stderr)
            return Outcome(problem, "failed", None, 0, seconds, megabytes, published)
        plan = json.loads(path.read_text(encoding="utf-8"))
        is_complete = plan["status"] in ("optimal", "feasible")
        cost = judged_cost(options.rondo, options.referee, problem, (), path) if is_complete else None
    status = "failed" if is_complete and cost is None else plan["status"]
    bound = float("inf") if status == "infeasible" else plan["lower_bound"] or 0
    return Outcome(problem, status, cost, bound, seconds, megabytes, published)


def describe(outcome: Outcome) -> str:
    name = f"{outcome.problem.parent.name}/{outcome.problem.stem}"
    plan = f"{outcome.cost:10.2f} {100 * (1 - outcome.bound / outcome.cost):6.2f}%" if outcome.cost else " " * 18
    published = ", ".join(f"{kind} {value:.2f}" for kind, value in outcome.published.items())
    usage = f"{outcome.seconds:6.1f} s {outcome.megabytes:5.0f} MB"
    warning = "" if outcome.is_sound else "  UNSOUND"
    return f"{name:32} {outcome.status:10} {outcome.bound:10.2f} {plan} {usage}  {published}{warning}"


def summarise(outcomes: list[Outcome]) -> str:
    proved = [outcome.seconds for outcome in outcomes if outcome.status == "optimal"]
    text = f"{len(proved)} of {len(outcomes)} proved"
    if proved:
        text += f" in {statistics.mean(proved):.1f} s on average and {max(proved):.1f} s at most"
    if gaps := [max(0, o.cost / o.known - 1) for o in outcomes if o.cost and o.known]:
        text += f"; {len(gaps)} plans {100 * statistics.mean(gaps):.3f}% above the published ones"
    return f"{text}; up to {max(outcome.megabytes for outcome in outcomes):.0f} MB"


def run_benchmark(name: str, options: argparse.Namespace) -> bool:
    benchmark = PROOFS[name]
    benchmark = replace(
        benchmark,
        seconds=options.time or benchmark.seconds,
        threads=options.threads or benchmark.threads,
        flags=(*benchmark.flags, *options.flags.split()),
    )
    published = read_published(options.data)
    problems = [path for path in benchmark.files(options.data) if not options.only or path.stem in options.only]
    if not problems:
        sys.exit(f"{options.data} has no such problems of the set {name}")
    outcomes = []
    with ThreadPoolExecutor(max(1, len(os.sched_getaffinity(0)) // benchmark.threads)) as pool:
        for outcome in pool.map(lambda path: perform(path, published.get(path, {}), benchmark, options), problems):
            print(describe(outcome), flush=True)
            outcomes.append(outcome)
    setting = f"{' '.join(benchmark.flags)}, {benchmark.seconds:g} s, {benchmark.threads} thread(s)"
    print(f"== {name}, {setting}: {summarise(outcomes)}", flush=True)
    return all(outcome.is_sound for outcome in outcomes)


def main() -> int:
    parser = make_parser(__doc__)
    parser.add_argument("sets", nargs="+", choices=PROOFS, metavar="set", help=", ".join(PROOFS))
    parser.add_argument("--only", nargs="+", metavar="NAME", help="these problems alone, without their extension")
    parser.add_argument("--flags", default="", help="more for rondo solve, as in --flags='--method cp'")
    options = parser.parse_args()
    results = [run_benchmark(name, options) for name in options.sets]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
