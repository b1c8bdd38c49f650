#!/usr/bin/env python3
"""Plays half a year of a sales force on a real calendar, improves poor rounds on a budget, and times a morning's new
plan for a large firm.

half-year: The 525 customers of field/5-reps are planned four weeks ahead on each of 26 Mondays. The first plan gets
30 s and each later one 2 s, on two threads. There are six holidays, and each driver has two weeks of leave. Each
week, 2% of the visits are missed and 1% of the customers are replaced. Due visits are counted from the frequencies
alone, so a late visit counts as a part of a lost one. The referee reads no past, so its objection to a visit that is
made up across the start of a plan is passed over.

budget: The search's first plan for that firm is the master, and each limit on changes gets 20 s.

morning: The driver with the longest route on the second Monday of field/30-reps is ill, and the first week is
frozen.
"""

import argparse
import copy
import datetime
import json
import random
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from judge import Command, execute, make_parser

WEEKS = 26
# These are days from the first Monday: a Friday, two Mondays, two Thursdays and a Wednesday.
HOLIDAYS = (81, 84, 122, 133, 143, 163)
WEEKS_OF_LEAVE = 2
MISSED_SHARE = 0.02
REPLACED_SHARE = 0.01
# This is about twice what a visit costs in the undisturbed firm.
COVER_LIMIT = 25
CHANGE_LIMITS = ("0", "5%", "10%", "25%", "100%")


@dataclass
class Year:
    """What was driven, by days from the first Monday."""

    distance: float = 0
    # For each customer, these are its visits with their vehicles, and the days between which it was a customer.
    visits: dict[str, list[tuple[int, str]]] = field(default_factory=dict)
    spans: dict[str, tuple[int, int, int]] = field(default_factory=dict)
    lost: int = 0
    # This is the cost of four undisturbed weeks afterwards.
    calm_month: float = 0

    def made(self) -> int:
        return sum(len(visits) for visits in self.visits.values())

    def cost_each(self) -> float:
        return self.distance / self.made()

    def due(self) -> float:
        """Counts by the frequencies alone, whatever the plans said."""
        return sum((end - first) / gap for first, end, gap in self.spans.values())


def checked_plan(options: argparse.Namespace, problem: Path, plan: Path, flags: Command) -> tuple[Any, float, float]:
    """Gives the plan, the seconds that it took, and the megabytes."""
    start = time.monotonic()
    output, megabytes = execute([options.rondo, "solve", problem, "-o", plan, *flags])
    seconds = time.monotonic() - start
    if not plan.exists() or "plan       valid" not in execute([options.rondo, "check", problem, plan])[0]:
        sys.exit(f"{flags} made no valid plan: {output}")
    made = json.loads(plan.read_text(encoding="utf-8"))
    # The referee reads no past, so it cannot judge the days of a customer with a visit that crosses the plan's start.
    crossing = [one["id"] for one in made.get("past", []) if one.get("owed") or one["due"] > 0]
    excused = {f"customer {name}: days not allowed" for name in crossing}
    faults = json.loads(execute([options.referee, problem, plan])[0])["faults"] if options.referee else []
    if set(faults) - excused:
        sys.exit(f"{flags}: the referee finds {sorted(set(faults) - excused)[:3]}")
    return made, seconds, megabytes


def replace_customers(firm: Any, year: Year, today: int) -> None:
    """Each new customer is like the one that leaves, but lies beside another."""
    customers, draws = firm["customers"], random.Random(today)
    for index in draws.sample(range(len(customers)), round(REPLACED_SHARE * len(customers))):
        gone, neighbour = customers[index], draws.choice(customers)
        place = {axis: neighbour[axis] + draws.uniform(-0.01, 0.01) for axis in ("lat", "lon")}
        customers[index] = gone | place | {"id": f"new{today}-{index}"}
        first, _, gap = year.spans[gone["id"]]
        year.spans[gone["id"]] = first, today, gap
        year.spans[customers[index]["id"]] = today, 7 * WEEKS, gap


def days_off(vehicles: int) -> list[set[int]]:
    """Drivers take their leave one after the other."""
    starts = [7 * (4 + number * (WEEKS - 6) // vehicles) for number in range(vehicles)]
    return [{*HOLIDAYS, *range(start, start + 7 * WEEKS_OF_LEAVE)} for start in starts]


def play(options: argparse.Namespace, firm: Any, first_plan: Path, has_churn: bool, is_disturbed: bool) -> Year:
    firm, draws, old = copy.deepcopy(firm), random.Random(0), first_plan
    monday = datetime.date.fromisoformat(firm["horizon"]["start"])
    year = Year(spans={c["id"]: (0, 7 * WEEKS, c["visits"]["every"]) for c in firm["customers"]})

    def date(day: int) -> str:
        return (monday + datetime.timedelta(day)).isoformat()

    for vehicle, days in zip(firm["vehicles"], days_off(len(firm["vehicles"])), strict=True):
        vehicle["days_off"] = [date(day) for day in sorted(days)] if is_disturbed else []
    missed: list[str] = []
    # The plan that follows the last week still makes up for it, so the calm month is the one after that.
    for today in [*range(0, 7 * WEEKS + 1, 7), 7 * WEEKS + firm["horizon"]["days"]]:
        if has_churn and 0 < today < 7 * WEEKS:
            replace_customers(firm, year, today)
        firm["horizon"]["start"] = date(today)
        problem, new = (first_plan.with_name(f"{name}-{today}.json") for name in ("problem", "plan"))
        problem.write_text(json.dumps(firm), encoding="utf-8")
        limits = ["--time", str(options.time or 2), "--threads", str(options.threads or 2)]
        plan, _, _ = checked_plan(options, problem, new, ["--from", old, *missed, *limits])
        old, missed, year.calm_month = new, [], plan["cost"]
        if today >= 7 * WEEKS:
            continue
        year.lost += sum(e["kind"] == "skipped" and 1 <= e["due"] <= 7 for e in plan.get("exceptions", []))
        for route in (route for route in plan["routes"] if route["day"] <= 7):
            day = today + route["day"] - 1
            year.distance += route["distance"]
            for name in (stop["id"] for stop in route["stops"] if stop["kind"] == "customer"):
                if is_disturbed and draws.random() < MISSED_SHARE:
                    missed += ["--missed", f"{name}={date(day)}"]
                else:
                    year.visits.setdefault(name, []).append((day, route["vehicle"]))
    return year


def usual_shares(year: Year, off: dict[str, set[int]]) -> tuple[float, float]:
    """Gives the share of the visits that are on the customer's commonest weekday and by its commonest driver: of all,
    and of those in weeks in which that driver works on that weekday."""
    usual: list[tuple[bool, bool]] = []
    for visits in year.visits.values():
        weekday, driver = Counter((day % 7, vehicle) for day, vehicle in visits).most_common(1)[0][0]
        usual += [((d % 7, v) == (weekday, driver), d - d % 7 + weekday not in off[driver]) for d, v in visits]
    possible = [is_usual for is_usual, is_possible in usual if is_possible]
    return sum(is_usual for is_usual, _ in usual) / len(usual), sum(possible) / len(possible)


def half_year(options: argparse.Namespace, folder: Path) -> None:
    firm = json.loads((options.data / "field/5-reps.json").read_text(encoding="utf-8"))
    firm["rules"] |= {"move_visits": 2, "skip_visits": True, "stand_ins": True}
    problem, first = folder / "firm.json", folder / "first.json"
    problem.write_text(json.dumps(firm), encoding="utf-8")
    checked_plan(options, problem, first, ["--time", str(15 * (options.time or 2))])
    calm = play(options, firm, first, has_churn=False, is_disturbed=False)
    alike = play(options, firm, first, has_churn=True, is_disturbed=False)
    off = dict(zip((v["id"] for v in firm["vehicles"]), days_off(len(firm["vehicles"])), strict=True))
    print(f"nothing happens: {calm.made()} visits of {calm.due():.0f} due, at {calm.cost_each():.2f} each")
    print(f"customers come and go: each visit costs {alike.cost_each() / calm.cost_each() - 1:+.1%}")
    for moves, limit in (2, False), (3, False), ("auto", False), ("auto", COVER_LIMIT):
        firm["rules"] |= {"move_visits": moves, "cover_limit": limit}
        year = play(options, firm, first, has_churn=True, is_disturbed=True)
        print(f"disturbed, with move_visits {moves} and cover_limit {limit}:")
        print(f"  {year.made() / year.due():.1%} of the due visits, {year.lost} skipped")
        print(
            "  on the usual weekday by the usual driver: {:.1%}; where possible: {:.1%}".format(
                *usual_shares(year, off)
            )
        )
        print(f"  each visit costs {year.cost_each() / calm.cost_each() - 1:+.1%}")
        print(
            f"  a calm month afterwards, against the undisturbed firm's: {year.calm_month / alike.calm_month - 1:+.1%}"
        )


def budget(options: argparse.Namespace, folder: Path) -> None:
    """The poor master is the first plan that the search builds, before it improves anything."""
    problem, poor = options.data / "field/5-reps.json", folder / "poor.json"
    old, _, _ = checked_plan(options, problem, poor, ["--iterations", "0"])
    print(f"the poor master costs {old['cost']:.0f}, and is {old['status']}")
    for limit in CHANGE_LIMITS:
        flags: Command = ["--from", poor, "--max-changes", limit, "--time", str(options.time or 20)]
        plan, _, _ = checked_plan(options, problem, folder / "better.json", flags)
        changed = {one["id"] for one in plan["changes"] if one["lasting"]}
        print(f"at most {limit}: {len(changed)} customers change, which saves {1 - plan['cost'] / old['cost']:.1%}")


def morning(options: argparse.Namespace, folder: Path) -> None:
    """One driver is ill on the second Monday. The new plan has no budget of its own."""
    source, problem = options.data / "field/30-reps.json", folder / "ill.json"
    old, _, _ = checked_plan(options, source, folder / "month.json", ["--time", str(options.time or 30)])
    firm = json.loads(source.read_text(encoding="utf-8"))
    ill = max((route for route in old["routes"] if route["day"] == 8), key=lambda route: len(route["stops"]))
    next(vehicle for vehicle in firm["vehicles"] if vehicle["id"] == ill["vehicle"])["days_off"] = [8]
    problem.write_text(json.dumps(firm), encoding="utf-8")
    flags: Command = ["--from", folder / "month.json", "--freeze", "7"]
    new, seconds, megabytes = checked_plan(options, problem, folder / "morning.json", flags)
    print(f"{seconds:.1f} s, {megabytes:.0f} MB, {new['status']}, cost {new['cost'] / old['cost'] - 1:+.2%}")
    print(f"the route had {sum(stop['kind'] == 'customer' for stop in ill['stops'])} visits")
    print(*(dict(Counter(entry["kind"] for entry in new[key])) for key in ("exceptions", "changes")))


def main() -> None:
    parser = make_parser(__doc__)
    studies = {"half-year": half_year, "budget": budget, "morning": morning}
    parser.add_argument("studies", nargs="+", choices=studies)
    options = parser.parse_args()
    for name in options.studies:
        with tempfile.TemporaryDirectory() as folder:
            studies[name](options, Path(folder))


if __name__ == "__main__":
    main()
