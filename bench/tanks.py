#!/usr/bin/env python3
"""Plans a made-up fuel firm, and plays half a year in which each tank's true use is off by up to a fifth.

There are 2,000 tanks in 25 towns, and 20 trucks that reload at their yard and work on weekdays. A full tank lasts
from 14 to 60 days, and a fifth of it is its safety level. A driver brings the planned amount, leaves what fits, and
notes the level that they found.

With stock, the firm plans four weeks ahead on each of 26 Mondays, in 4 s after a first plan of 10 s. With fixed, it
repeats one plan in which each tank is visited every one, two or four weeks: the most that it lasts at 20% above its
known use.
"""

import argparse
import json
import random
import sys
import tempfile
import time
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from judge import ROOT, execute, judged_cost

Json = dict[str, Any]

START = date(2027, 1, 4)
HORIZON = 28
WEEKS = 26
DRIFT = 0.2
# This share of a tank is its safety level.
SAFETY = 0.2
TOWNS = 25


@dataclass
class Tank:
    name: str
    lat: float
    lon: float
    size: float
    level: float
    true_use: float
    # These are what the firm knows.
    use: float
    reading: float
    read_on: int = 0

    def with_stock(self, day: int) -> Json:
        stock = {"capacity": self.size, "level": self.reading, "use": self.use, "min": SAFETY * self.size}
        dated = {"read_on": date_of(self.read_on)} if day > 0 else {}
        return {"stock": stock | dated | {"end_level": self.size / 2}}

    def with_interval(self) -> Json:
        """It has the most weeks that the tank lasts at a fifth above its known use, and the load for that use."""
        most = (1 + DRIFT) * self.use
        every = max(days for days in (7, 14, 28) if days == 7 or days * most <= self.size)
        first = max(1, min(every, int(self.reading / most)))
        last_visit = {"last_visit": first - every - 2} if first + 2 < every else {}
        return {"visits": {"every": every}, "demand": min(self.size, every * most), **last_visit}


@dataclass
class Record:
    kilometres: float = 0
    litres: float = 0
    visits: int = 0
    dry_days: int = 0
    run_outs: int = 0
    dry: set[str] = field(default_factory=set)


def date_of(day: int) -> str:
    return (START + timedelta(day)).isoformat()


def make_tanks(count: int) -> list[Tank]:
    draw = random.Random(1)
    towns = [(52.1 + draw.uniform(-0.4, 0.4), 5.2 + draw.uniform(-0.6, 0.6)) for _ in range(TOWNS)]
    tanks = []
    for number in range(count):
        lat, lon = draw.choice(towns)
        size = draw.choice((1000, 1500, 2500, 5000))
        use, level = round(size / draw.uniform(14, 60)), round(size * draw.uniform(0.6, 1))
        true_use = use * draw.uniform(1 - DRIFT, 1 + DRIFT)
        place = round(draw.gauss(lat, 0.03), 5), round(draw.gauss(lon, 0.05), 5)
        tanks.append(Tank(f"tank-{number}", *place, size, level, true_use, use, level))
    return tanks


def firm(tanks: list[Tank], day: int, has_stock: bool) -> Json:
    trucks = {"id": "truck", "count": len(tanks) // 100, "capacity": 18_000, "reloads": ["terminal"]}
    return {
        "horizon": {"days": HORIZON, "start": date_of(day), "cyclic": not has_stock},
        "depots": [{"id": "yard", "lat": 52.1, "lon": 5.2}],
        "facilities": [{"id": "terminal", "lat": 52.1, "lon": 5.2, "service": 25}],
        "vehicles": [trucks | {"days": ["mon", "tue", "wed", "thu", "fri"], "shift": ["07:00", "17:00"]}],
        "customers": [
            {"id": tank.name, "lat": tank.lat, "lon": tank.lon, "service": 12}
            | (tank.with_stock(day) if has_stock else tank.with_interval())
            for tank in tanks
        ],
    }


def make_plan(problem: Json, folder: Path, options: argparse.Namespace, old: Json | None = None) -> Json:
    """A first plan gets the whole time, and both checkers."""
    source, plan, before = folder / "problem.json", folder / "plan.json", folder / "old.json"
    source.write_text(json.dumps(problem), encoding="utf-8")
    before.write_text(json.dumps(old), encoding="utf-8")
    plan.unlink(missing_ok=True)
    flags = ["--from", str(before), "--time", str(options.weekly_time)] if old else ["--time", str(options.time)]
    started = time.monotonic()
    output, megabytes = execute([options.rondo, "solve", source, "-o", plan, "--threads", "2", *flags])
    seconds = time.monotonic() - started
    if not plan.exists():
        sys.exit(output)
    if not old:
        cost = judged_cost(options.rondo, options.referee, source, (), plan)
        print(f"first plan: {f'cost {cost:.0f}' if cost else 'NOT COMPLETE'}, {seconds:.1f} s, {megabytes:.0f} MB")
    result: Json = json.loads(plan.read_text(encoding="utf-8"))
    return result


def drive(routes: list[Json], day: int, tanks: dict[str, Tank], record: Record) -> None:
    for route in routes:
        record.kilometres += route["distance"]
        for stop in (stop for stop in route["stops"] if stop["kind"] == "customer"):
            tank = tanks[stop["id"]]
            litres = min(tank.size - tank.level, stop.get("quantity") or tank.with_interval()["demand"])
            tank.reading, tank.read_on = tank.level, day
            tank.level += litres
            record.litres += litres
            record.visits += 1
            record.dry.discard(tank.name)
    for tank in tanks.values():
        if tank.level < tank.true_use:
            record.dry_days += 1
            record.run_outs += tank.name not in record.dry
            record.dry.add(tank.name)
        tank.level = max(0, tank.level - tank.true_use)


def play(policy: str, folder: Path, options: argparse.Namespace) -> Record:
    tanks = {tank.name: tank for tank in make_tanks(options.tanks)}
    record, has_stock = Record(), policy != "fixed"
    plan = make_plan(firm(list(tanks.values()), 0, has_stock), folder, options)
    for day in range(7 * options.weeks):
        if has_stock and day > 0 and day % 7 == 0:
            plan = make_plan(firm(list(tanks.values()), day, has_stock), folder, options, plan)
        today = day % (7 if has_stock else HORIZON) + 1
        drive([route for route in plan["routes"] if route["day"] == today], day, tanks, record)
    return record


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("policies", nargs="+", choices=("fixed", "stock"))
    parser.add_argument("--tanks", type=int, default=2000)
    parser.add_argument("--weeks", type=int, default=WEEKS)
    parser.add_argument("--time", type=float, default=10, help="seconds for the first plan")
    parser.add_argument("--weekly-time", type=float, default=4, help="seconds for each later one")
    parser.add_argument("--referee", type=Path, help="a second checker, called as REFEREE PROBLEM PLAN")
    parser.add_argument("--rondo", type=Path, default=ROOT / "build/rondo", help="the program to run")
    options = parser.parse_args()
    for policy in options.policies:
        with tempfile.TemporaryDirectory() as folder:
            record = play(policy, Path(folder), options)
        print(
            f"{policy}: {record.run_outs} run-outs, {record.dry_days} dry days, {record.visits} visits,",
            f"{record.litres:,.0f} l, {1000 * record.kilometres / record.litres:.2f} km for 1,000 l",
        )


if __name__ == "__main__":
    main()
