#!/usr/bin/env python3
"""Plans one problem on threads, and on a local Dask cluster with as many worker processes, in the same time.

It also measures what is sent for each piece, and the serial share: the part of the time in which no worker has a piece.
It needs the package rondo and its extra "dask".
"""

import argparse
import re
import statistics
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import distributed
import rondo
from judge import accepted


@dataclass
class Piece:
    sent: int
    answered: int
    start: float
    end: float
    working: float


def timed(work: Callable[[bytes], bytes], piece: bytes) -> tuple[bytes, float]:
    start = time.perf_counter()
    return work(piece), time.perf_counter() - start


class Meter(Executor):
    """Passes pieces on, and notes their sizes and times."""

    def __init__(self, executor: Executor) -> None:
        self.executor = executor
        self.pieces: list[Piece] = []

    def submit(self, call: Callable[..., Any], /, *piece: Any, **_: Any) -> Future[Any]:
        if not piece:
            return self.executor.submit(call)
        start = time.perf_counter()
        outer: Future[bytes] = Future()
        outer.set_running_or_notify_cancel()

        def note(inner: Future[tuple[bytes, float]]) -> None:
            if failure := inner.exception():
                outer.set_exception(failure)
                return
            answer, working = inner.result()
            self.pieces.append(Piece(len(piece[0]), len(answer), start, time.perf_counter(), working))
            outer.set_result(answer)

        self.executor.submit(timed, call, *piece).add_done_callback(note)
        return outer


def covered(pieces: list[Piece]) -> float:
    """Gives the seconds in which any piece was out."""
    seconds, until = 0.0, 0.0
    for piece in sorted(pieces, key=lambda own: own.start):
        seconds += max(0.0, piece.end - max(until, piece.start))
        until = max(until, piece.end)
    return seconds


def run(problem: rondo.Problem, arguments: argparse.Namespace, seed: int, meter: Meter | None) -> float:
    """Prints a line about the run, and gives the cost of its plan."""
    start = time.perf_counter()
    workers = arguments.workers if meter else None
    plan = rondo.solve(
        problem, time=arguments.time, threads=arguments.workers, seed=seed, executor=meter, workers=workers
    )
    seconds = time.perf_counter() - start
    with tempfile.TemporaryDirectory() as folder:
        plan.write(path := Path(folder, "plan.json"))
        is_refused = arguments.referee and not accepted([arguments.referee, arguments.problem, path])
    if is_refused or plan.status != "feasible" or not rondo.check(problem, plan).valid:
        raise SystemExit(f"the plan of seed {seed} is not valid and complete")
    steps = re.findall(r"(\d+) iterations", plan.summary())[0]
    line = f"seed {seed}  {'cluster' if meter else 'threads'}  cost {plan.cost:.1f}  {seconds:.2f} s  {steps} steps"
    if meter and meter.pieces:
        line += f"  {len(meter.pieces)} pieces  serial share {1 - covered(meter.pieces) / seconds:.1%}"
    print(line, *plan.warnings, flush=True)
    return plan.cost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path)
    parser.add_argument("--time", type=float, default=30, help="seconds for each run")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    parser.add_argument("--workers", type=int, default=2, help="worker processes, and threads")
    parser.add_argument("--referee", type=Path, help="a second checker, called as REFEREE PROBLEM PLAN")
    arguments = parser.parse_args()
    problem = rondo.read(arguments.problem)
    ratios, pieces = [], []
    # Dask's constructors have no types.
    dask: Any = distributed
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with dask.LocalCluster(n_workers=arguments.workers, **local) as cluster, dask.Client(cluster) as client:
        for seed in arguments.seeds:
            meter = Meter(client.get_executor(pure=False))
            ratios.append(run(problem, arguments, seed, meter) / run(problem, arguments, seed, None) - 1)
            pieces += meter.pieces
    error = f" ± {statistics.stdev(ratios) / len(ratios) ** 0.5:.2%}" if len(ratios) > 1 else ""
    print(f"the cluster's plans cost {statistics.mean(ratios):+.2%}{error} (mean and standard error)")
    for name, values in {
        "kB sent": [piece.sent / 1000 for piece in pieces],
        "kB answered": [piece.answered / 1000 for piece in pieces],
        "ms of work": [1000 * piece.working for piece in pieces],
        "ms on the way": [1000 * (piece.end - piece.start - piece.working) for piece in pieces],
    }.items():
        print(f"a piece: {statistics.median(values):.0f} {name} (median), {max(values):.0f} at most")


if __name__ == "__main__":
    main()
