#!/usr/bin/env python3
"""Measures the steps that the search makes in a second with each rule of a working day, against none.

The problem is made up: 200 customers in eight towns around two depots, for six vehicles over two weeks. Each rule has
values at which it binds. A second is one of the processor's time, on one thread.
"""

import argparse
import json
import random
import resource
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from judge import ROOT, judged_cost

Json = dict[str, Any]
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
RULES = [
    "none",
    "nights",
    "pickup",
    "prefers",
    "delay_cost",
    "overtime",
    "max_weekly_duration",
    "finish_in_window",
    "service_factor",
    "speed_factor",
    "same_depot",
]


def make_customer(number: int, town: tuple[float, float], rule: str) -> Json:
    draw = random.Random(number)
    customer: Json = {
        "id": str(number),
        "x": round(draw.gauss(town[0], 8), 1),
        "y": round(draw.gauss(town[1], 8), 1),
        "service": draw.choice([10, 20, 30]),
        "demand": draw.randint(1, 9),
        "windows": [draw.choice([["08:00", "18:00"], ["08:00", "18:00"], ["08:00", "13:00"], ["12:00", "18:00"]])],
        "visits": draw.choice([{}, {}, {"every": 7}, {"count": 2, "min_gap": 3}]),
    }
    wishes: list[Json] = [
        {"days": draw.sample(WEEKDAYS, 2)},
        {"windows": [["11:00", "14:00"]]},
        {"vehicles": ["west-1", "east-1"]},
    ]
    own = {"pickup": draw.randint(1, 9), "prefers": draw.choice(wishes) | {"penalty": 10}, "delay_cost": 1}
    return customer | ({rule: own[rule]} if rule in own else {})


def make_problem(rule: str) -> Json:
    draw = random.Random(0)
    towns = [(draw.uniform(-130, 130), draw.uniform(-110, 110)) for _ in range(8)]
    own = {
        "nights": {"max": 2, "cost": 60},
        "overtime": {"after": 420, "per_minute": 0.5},
        "max_weekly_duration": 1500,
        "service_factor": 1.2,
        "speed_factor": 0.9,
    }
    fleet: list[Json] = [
        {"id": depot, "count": 3, "start": depot, "capacity": 100, "days": WEEKDAYS, "shift": ["07:30", "17:30"]}
        for depot in ("west", "east")
    ]
    # A factor shows only where the vehicles differ in it.
    for vehicle in fleet[:1] if rule.endswith("factor") else fleet:
        vehicle.update({rule: own[rule]} if rule in own else {})
    return {
        "horizon": {"days": 14},
        "depots": [{"id": "west", "x": -30, "y": 0}, {"id": "east", "x": 30, "y": 0}],
        "vehicles": fleet,
        "customers": [make_customer(number, towns[number % 8], rule) for number in range(200)],
        "rules": {rule: True} if rule in ("finish_in_window", "same_depot") else {},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rondo", type=Path, default=ROOT / "build/rondo", help="the program to run")
    parser.add_argument("--referee", type=Path, help="a second checker, called as REFEREE PROBLEM PLAN")
    parser.add_argument("--steps", type=int, default=200_000, help="for each rule")
    options = parser.parse_args()
    speeds: list[float] = []
    print("| rule | steps a second | against none | cost |", "|---|---|---|---|", sep="\n")
    with tempfile.TemporaryDirectory() as folder:
        problem, plan = Path(folder, "problem.json"), Path(folder, "plan.json")
        for rule in RULES:
            problem.write_text(json.dumps(make_problem(rule)), encoding="utf-8")
            before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
            command = [
                options.rondo,
                "solve",
                problem,
                "-o",
                plan,
                "--iterations",
                str(options.steps),
                "--threads",
                "1",
            ]
            subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
            speeds.append(options.steps / (resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before))
            cost = judged_cost(options.rondo, options.referee, problem, (), plan)
            shown = f"{cost:,.0f}" if cost else "none"
            print(f"| `{rule}` | {speeds[-1]:,.0f} | {speeds[-1] / speeds[0]:.0%} | {shown} |", flush=True)


if __name__ == "__main__":
    main()
