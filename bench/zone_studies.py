#!/usr/bin/env python3
"""Repeats the six sensitivity studies of Crainic, Gajpal and Gendreau's section 7.3 on the large problems."""

import argparse
import copy
import itertools
import json
import math
import os
import random
import statistics
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from judge import execute, judged_cost, make_parser

Problem = dict[str, Any]
Change = Callable[[Problem], None]


def unchanged(_: Problem) -> None:
    """The problems have a wait of 100 everywhere, a station for 100 customers, and a fixed cost of 500."""


def allow_wait(minutes: float | None, problem: Problem) -> None:
    for point in problem["supply_points"]:
        del point["max_wait"]
        if minutes is not None:
            point["max_wait"] = minutes


def side_of(problem: Problem) -> int:
    """The customers lie in a square with a corner at the origin."""
    return math.ceil(max(float(customer[axis]) for customer in problem["customers"] for axis in "xy"))


def add_stations(per_hundred: int, problem: Problem) -> None:
    draw, side, stations = random.Random(0), side_of(problem), problem["waiting_stations"]
    for number in range(len(stations), per_hundred * len(problem["customers"]) // 100):
        stations.append({"id": f"w{number + 1}", "x": draw.uniform(0, side), "y": draw.uniform(0, side)})


def keep_waiting_at(share: float, problem: Problem) -> None:
    points = random.Random(0).sample(problem["supply_points"], len(problem["supply_points"]))
    for point in points[round(share * len(points)) :]:
        point["max_wait"] = 0


def double_windows(problem: Problem) -> None:
    for customer in problem["customers"]:
        customer["windows"] = [[opens, 2 * closes - opens] for opens, closes in customer["windows"]]


def locate_supply(on_border: bool, problem: Problem) -> None:
    """As in the paper, both settings get windows that leave time for the longer of the two ways."""
    side = side_of(problem)
    for point in problem["supply_points"]:
        inside = x, y = point["x"], point["y"]
        border = min(((0, y), (side, y), (x, 0), (x, side)), key=partial(math.dist, inside))
        for customer in problem["customers"]:
            if customer["supply_point"] == point["id"]:
                place = customer["x"], customer["y"]
                later = max(0, math.ceil(math.dist(place, border) - math.dist(place, inside)))
                customer["windows"] = [[opens + later, closes + later] for opens, closes in customer["windows"]]
        if on_border:
            point["x"], point["y"] = border


def charge_vehicles(cost: float, problem: Problem) -> None:
    """Cheap vehicles may each make a single trip, so the fleet grows."""
    problem["vehicles"][0] |= {"cost": {"per_day": cost}, "count": len(problem["customers"]) // 3}


STUDIES: dict[str, dict[str, Change]] = {
    "wait": {
        **{str(minutes): partial(allow_wait, minutes) for minutes in (0, 25, 50)},
        "100": unchanged,
        "unlimited": partial(allow_wait, None),
    },
    "stations": {"1": unchanged, **{str(count): partial(add_stations, count) for count in (2, 4, 50)}},
    "facilities": {f"{share:.0%}": partial(keep_waiting_at, share) for share in (0.25, 0.5, 0.75)},
    "windows": {"as made": unchanged, "twice as wide": double_windows},
    "location": {"inside": partial(locate_supply, False), "on the border": partial(locate_supply, True)},
    "fixed-cost": {
        **{str(cost): partial(charge_vehicles, cost) for cost in (0, 50, 200)},
        "500": unchanged,
        "1000": partial(charge_vehicles, 1000),
    },
}


class Measures(NamedTuple):
    """These are the paper's NR, TL, NV, TC, DM and MWS."""

    trips: int
    distance: float
    vehicles: int
    cost: float
    direct_moves: int
    moves_by_station: int


def measure(plan: Any) -> Measures:
    kinds = [[stop["kind"] for stop in route["stops"]] for route in plan["routes"] if route["stops"]]
    trips = sum(route.count("supply") for route in kinds)
    by_station = sum(pair == ("wait", "supply") for route in kinds for pair in itertools.pairwise(route))
    distance = sum(route["distance"] for route in plan["routes"])
    return Measures(trips, distance, len(kinds), plan["cost"], trips - len(kinds) - by_station, by_station)


def perform(options: argparse.Namespace, change: Change, original: Problem) -> Measures:
    problem = copy.deepcopy(original)
    change(problem)
    steps = options.steps * len(problem["customers"])
    budget = ["--time", str(options.time)] if options.time else ["--iterations", str(steps)]
    with tempfile.TemporaryDirectory() as folder:
        path, plan = Path(folder, "problem.json"), Path(folder, "plan.json")
        path.write_text(json.dumps(problem), encoding="utf-8")
        flags = ["--method", options.method, "--threads", str(options.threads or 1), *budget]
        output, _ = execute([options.rondo, "solve", path, "-o", plan, *flags])
        if judged_cost(options.rondo, options.referee, path, (), plan) is None:
            sys.exit(f"{change} has no valid, complete plan:\n{output}")
        return measure(json.loads(plan.read_text(encoding="utf-8")))


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--only", nargs="+", choices=STUDIES, default=list(STUDIES), help="these studies alone")
    parser.add_argument("--method", default="decompose", choices=("decompose", "search"))
    parser.add_argument("--steps", type=int, default=50, help="iterations for each customer, unless --time is given")
    options = parser.parse_args()
    problems = [json.loads(path.read_text(encoding="utf-8")) for path in sorted(options.data.glob("multi-zone/[A-C]*"))]
    if not problems:
        sys.exit(f"{options.data} has no large problems in multi-zone")

    @cache
    def means(change: Change) -> list[float]:
        with ThreadPoolExecutor(max(1, len(os.sched_getaffinity(0)) // (options.threads or 1))) as pool:
            results = list(pool.map(partial(perform, options, change), problems))
        return [statistics.mean(column) for column in zip(*results, strict=True)]

    print("| study | setting |", " | ".join(name.replace("_", " ") for name in Measures._fields), "|")
    print("|---" * (2 + len(Measures._fields)) + "|")
    for study in options.only:
        for setting, change in STUDIES[study].items():
            print(f"| {study} | {setting} |", " | ".join(f"{mean:,.0f}" for mean in means(change)), "|", flush=True)


if __name__ == "__main__":
    main()
