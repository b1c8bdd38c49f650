"""The benchmark sets, their budgets, and the published values to compare with."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

# Published values have two decimals.
MATCH_TOLERANCE = 0.0051


@dataclass(frozen=True)
class Benchmark:
    """Globs below the data folder, and the budget for each problem."""

    globs: tuple[str, ...]
    seconds: float
    threads: int
    stride: int = 1
    flags: tuple[str, ...] = ()
    # Compare with the values published without the flags.
    price_of_flags: bool = False
    method: str = "search"

    def files(self, data: Path) -> list[Path]:
        return [path for glob in self.globs for path in sorted(data.glob(glob))][:: self.stride]


PAPERS = tuple(f"cordeau-pvrptw/pr{n:02}" for n in (3, 8, 14, 15, 19)) + tuple(
    f"cordeau-pvrp/{name}" for name in ("p11", "p23", "p31")
)

# Towns and nested frequencies, one driver for each customer, a month that repeats, several firms, and one large day.
SHAPES = (
    "field/1-rep.json",
    "field/5-reps.json",
    "repeated/pvrptw-pr03-x7.json",
    "joined/6-towns.json",
    "cvrp-large/Leuven2.vrp",
)

# Those of the two Cordeau sets with 240 customers or more.
LARGEST = (
    "cordeau-pvrptw/pr[01][56]",
    "cordeau-pvrptw/pr[12]0",
    *(f"cordeau-pvrp/{n}" for n in ("p13", "pr0[56]", "pr10")),
)

# Mixed fleets, backhauls, prizes, several depots and site dependence.
DIALECTS = tuple(
    f"dialects/{name}.vrp" for name in ("X[0-9]*", "X-n548-*", "[CR][12]_*", "multi-depot-*", "site-dependent-*")
)

TORONTO = "--depot 43.7,-79.4 --days 7 --workdays mon-sun --vehicles 40 --shift 06:00-14:00 --service 1 --speed 25"

DEMO_FLAGS = (
    "--depot 52.11,5.06 --start 2027-01-04 --days 28 --vehicles 4 --workdays mon-fri --shift 07:30-16:30 "
    "--capacity 600 --break 30 --break-window 11:30-13:30"
)

TIDY = ("--same-driver", "--no-crossings")

BENCHMARKS = {
    "quick": Benchmark(PAPERS + SHAPES, 3, 1),
    "shapes": Benchmark(SHAPES[:-1], 5, 1),
    "field": Benchmark(("field/5-reps*.json",), 30, 2),
    "field-large": Benchmark(("field/30-reps.json",), 60, 2),
    "steady-rounds": Benchmark(("field/*-reps.json",), 30, 2, flags=("--steady-rounds",), price_of_flags=True),
    "territories": Benchmark(("field/*-reps.json",), 30, 2, flags=("--territories",), price_of_flags=True),
    "repeated": Benchmark(("repeated/*",), 30, 2),
    "joined": Benchmark(("joined/12-towns.json",), 60, 2),
    "cvrp-large": Benchmark(("cvrp-large/*",), 60, 1),
    "cvrp-xl": Benchmark(("cvrp-xl/*",), 60, 1),
    "ortec": Benchmark(("ortec/*",), 20, 1),
    "cordeau-pvrptw": Benchmark(("cordeau-pvrptw/*",), 30, 2),
    "cordeau-pvrp": Benchmark(("cordeau-pvrp/*",), 30, 2),
    "largest": Benchmark(LARGEST, 300, 2),
    "cordeau-mdvrp": Benchmark(("cordeau-mdvrp/*", "cordeau-mdvrptw/*"), 3, 2),
    "flexible": Benchmark(("flexible/*",), 3, 2),
    "day-windows": Benchmark(("day-windows/*",), 3, 2),
    "small-pvrp": Benchmark(("small-pvrp/*",), 3, 2),
    "solomon": Benchmark(("solomon/*",), 30, 1, stride=4),
    "cvrp-x": Benchmark(("cvrp-x/*",), 30, 1),
    "homberger-1000": Benchmark(("homberger-1000/*",), 30, 1),
    "dialects": Benchmark(DIALECTS, 60, 2),
    "tidy-free-fleet": Benchmark(("cordeau-pvrptw/*",), 30, 2, flags=(*TIDY, "--vehicles", "40")),
    "tempering": Benchmark(("cordeau-pvrptw/*",), 60, 1, flags=(*TIDY, "--vehicles", "40"), method="tempering"),
    "alns": Benchmark(("cordeau-pvrptw/*",), 8, 1, flags=(*TIDY, "--vehicles", "40"), method="alns"),
    "vns": Benchmark(("cordeau-pvrptw/*",), 8, 1, method="vns"),
    "tempering-small": Benchmark(("tidy-small/*",), 3, 1, method="tempering"),
    "tidy": Benchmark(("cordeau-pvrptw/*",), 30, 2, flags=TIDY, price_of_flags=True),
    "same-driver": Benchmark(("cordeau-pvrptw/*",), 30, 2, flags=("--same-driver",), price_of_flags=True),
    "time-spread-5": Benchmark(("time-spread/*-5.json",), 1, 2),
    "time-spread-15": Benchmark(("time-spread/*-8.json", "time-spread/*-15.json"), 5, 2),
    "time-spread-100": Benchmark(("time-spread/*-100.json",), 30, 2),
    "no-spread-100": Benchmark(("time-spread/*-100.json",), 30, 2, flags=("--set", "rules.time_spread=0")),
    "waste": Benchmark(("waste/*",), 10, 2),
    "sales": Benchmark(("real/mallorca-roads.json", "real/andalucia-roads.json"), 5, 2),
    "brittany": Benchmark(("real/brittany-roads.json",), 60, 2),
    "li-lim": Benchmark(("li-lim/*",), 30, 2),
    "sartori-buriol": Benchmark(("sartori-buriol/*",), 30, 2),
    "home-care": Benchmark(("home-care/*",), 30, 2),
    "traffic": Benchmark(("traffic/*",), 30, 2),
    "stock": Benchmark(("stock/*",), 30, 2),
    "toronto": Benchmark(("real/toronto-bins.csv",), 60, 2, flags=tuple(TORONTO.split())),
}

EXACT = ("--method", "exact")

COLUMNS = tuple(f"cordeau-pvrp/p{number}" for number in (*range(14, 19), 21, *range(24, 33)))

PROOFS = {
    "flexible": Benchmark(("flexible/*",), 60, 1, flags=EXACT),
    "day-windows": Benchmark(("day-windows/*",), 30, 2, flags=EXACT),
    "small-pvrp": Benchmark(("small-pvrp/*",), 60, 2, flags=EXACT),
    "pvrptw-small": Benchmark(("cordeau-pvrptw/pr[01]1",), 600, 2, flags=EXACT),
    "pvrptw-bounds": Benchmark(("cordeau-pvrptw/*",), 120, 1, flags=("--bound",)),
    "month-bounds": Benchmark(
        ("real/mallorca.json", "real/andalucia.json", "real/brittany.json", "field/1-rep.json", "field/*-reps.json"),
        60,
        2,
        flags=("--bound",),
    ),
    "demo-bound": Benchmark(("problem.json",), 60, 2, flags=("--bound",)),
    "columns": Benchmark(COLUMNS, 35, 1, flags=("--method", "columns", "--cold")),
    "small-pvrp-10": Benchmark(("small-pvrp/test11-*",), 60, 1, flags=("--cold",)),
    "time-spread-5": Benchmark(("time-spread/*-5.json",), 60, 1, flags=("--cold",)),
    "time-spread-15": Benchmark(("time-spread/*-8.json", "time-spread/*-15.json"), 20, 1, flags=("--cold",)),
}


@dataclass(frozen=True)
class Race:
    sets: tuple[Benchmark, ...]
    solvers: tuple[str, ...]
    budgets: tuple[float, ...]

    def problems(self, data: Path) -> list[str]:
        return [str(path.relative_to(data)) for benchmark in self.sets for path in benchmark.files(data)]


PERIODIC = (
    *(f"cordeau-pvrptw/{name}" for name in ("pr04", "pr09", "pr17")),
    *(f"cordeau-pvrp/{name}" for name in ("p08", "p20", "pr05")),
    *(f"real/{name}.json" for name in ("mallorca", "brittany")),
)

RACES = {
    "one-day": Race(
        tuple(BENCHMARKS[name] for name in ("cvrp-x", "homberger-1000", "solomon")),
        ("rondo", "pyvrp", "ortools", "vroom"),
        (1, 4),
    ),
    "periodic": Race((Benchmark(PERIODIC, 60, 1),), ("rondo", "pyvrp", "ortools"), (0.6, 6)),
    "shipments": Race((BENCHMARKS["li-lim"], BENCHMARKS["sartori-buriol"]), ("rondo", "pyvrp", "vroom"), (10,)),
}


class RaceResult(NamedTuple):
    problem: str
    solver: str
    budget: float
    seconds: float  # Of the whole process.
    cost: float | None  # None unless the plan is valid and complete.
    routes: int


def read_race(path: Path) -> list[RaceResult]:
    rows = csv.reader(path.read_text(encoding="utf-8").splitlines() if path.exists() else [])
    return [
        RaceResult(problem, solver, float(budget), float(seconds), float(cost) if cost else None, int(routes))
        for problem, solver, budget, seconds, cost, routes in rows
    ]


def read_references(data: Path, flags: tuple[str, ...]) -> dict[Path, float]:
    """The best published cost of each problem with these flags, leaving out bounds and unconfirmed values."""
    with (data / "reference.csv").open(encoding="utf-8") as file:
        return {
            data / row["file"]: float(row["value"])
            for row in csv.DictReader(file)
            if tuple(row["flags"].split()) == flags and row["kind"] in ("best known", "best found", "optimal")
        }


def read_fleets(data: Path) -> dict[Path, int]:
    """The best known number of vehicles, where that comes before the cost."""
    with (data / "reference.csv").open(encoding="utf-8") as file:
        found = {data / row["file"]: re.search(r"; (\d+) vehicles$", row["source"]) for row in csv.DictReader(file)}
    return {path: int(match[1]) for path, match in found.items() if match}
