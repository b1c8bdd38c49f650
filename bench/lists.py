#!/usr/bin/env python3
"""Makes up customer lists of growing size, and measures the time and memory to read them or to plan them."""

import argparse
import csv
import itertools
import random
import sys
import tempfile
import time
from pathlib import Path

from judge import ROOT, execute, judged_cost

CUSTOMERS_PER_TOWN = 200
CUSTOMERS_PER_VEHICLE = 50


def write_list(path: Path, customers: int) -> list[str]:
    """Towns in a square of about 60 km, and a fifth of the customers between them. Returns the flags for it."""
    chance = random.Random(customers)
    towns = [(chance.uniform(51.75, 52.25), chance.uniform(4.6, 5.4)) for _ in range(customers // CUSTOMERS_PER_TOWN)]
    rows = ["ID,Latitude,Longitude,Visits per week,Service (min)"]
    for number in range(customers):
        lat, lon = chance.choice(towns)
        spread = 0.01 if chance.random() < 0.8 else 0.06
        place = f"{chance.gauss(lat, spread):.5f},{chance.gauss(lon, 1.6 * spread):.5f}"
        rows.append(f"{number},{place},{chance.choice((1, 1, 1, 2, 2, 3, 5))},{chance.randint(3, 10)}")
    path.write_text("\n".join(rows) + "\n", encoding="utf-8")
    fleet = str(customers // CUSTOMERS_PER_VEHICLE)
    return ["--depot", "52,5", "--days", "7", "--workdays", "mon-fri", "--shift", "07:00-16:00", "--vehicles", fleet]


def write_full_list(path: Path, customers: int) -> list[str]:
    """The same places with the ten columns of the example list, and its kinds of cells. Returns the flags for it."""
    flags = write_list(path, customers)
    header, *samples = csv.reader((ROOT / "examples/coffee-rounds.csv").read_text(encoding="utf-8").splitlines())
    places = [line.split(",")[1:3] for line in path.read_text(encoding="utf-8").splitlines()[1:]]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        for number, (place, sample) in enumerate(zip(places, itertools.cycle(samples))):
            writer.writerow([f"{number:06}", f"{sample[1]} {number}", sample[2], *place, *sample[5:]])
    return [*flags[:2], *flags[4:]]


def measure_reading(rondo: Path, size: int) -> bool:
    """Times `check` until it misses its plan, which is just after it has read the list, as CSV and as a workbook."""
    with tempfile.TemporaryDirectory() as folder:
        listed, workbook, plan = (Path(folder, name) for name in ("list.csv", "list.xlsx", "plan.json"))
        flags = write_full_list(listed, size)
        execute([rondo, "convert", listed, *flags, "-o", workbook])
        for problem, own_flags in ((listed, flags), (workbook, [])):
            start = time.perf_counter()
            output, megabytes = execute([rondo, "check", problem, plan, *own_flags])
            seconds = time.perf_counter() - start
            if "plan.json: cannot read" not in output:
                print(output[:500], file=sys.stderr)
                return False
            print(f"{size:7} rows of {problem.suffix:5} {seconds:6.2f} s {megabytes:6.0f} MB", flush=True)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", type=int, nargs="*", default=[1000, 10_000, 50_000], help="numbers of customers")
    parser.add_argument("--referee", type=Path, help="a second checker, called as REFEREE PROBLEM PLAN")
    parser.add_argument("--rondo", type=Path, default=ROOT / "build/rondo", help="the program to run")
    parser.add_argument("--read", action="store_true", help="only read the lists, which then have ten columns")
    options = parser.parse_args()
    if options.read:
        return 0 if all(measure_reading(options.rondo, size) for size in options.sizes) else 1
    costs = []
    for size in options.sizes:
        with tempfile.TemporaryDirectory() as folder:
            problem, plan = Path(folder, "list.csv"), Path(folder, "plan.json")
            flags = write_list(problem, size)
            start = time.perf_counter()
            _, megabytes = execute([options.rondo, "solve", problem, *flags, "--iterations", "0", "-o", plan])
            seconds = time.perf_counter() - start
            costs.append(judged_cost(options.rondo, options.referee, problem, flags, plan))
        verdict = "NO COMPLETE PLAN" if costs[-1] is None else f"cost {costs[-1]:.0f}"
        print(f"{size:7} customers {seconds:6.2f} s {megabytes:6.0f} MB  {verdict}", flush=True)
    return 1 if None in costs else 0


if __name__ == "__main__":
    sys.exit(main())
