#!/usr/bin/env python3
"""Prints the tables of race.py's results, and plots gap against time."""

import argparse
import statistics
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from judge import ROOT
from matplotlib import pyplot, ticker
from sets import RACES, RaceResult, read_race, read_references

NAMES = {"rondo": "Rondo", "pyvrp": "PyVRP", "ortools": "OR-Tools", "vroom": "VROOM"}


@dataclass(frozen=True)
class Standings:
    costs: dict[tuple[str, str, float], float | None]
    # The published value or, without one, the best of the race.
    references: dict[str, float]

    def mean_gap(self, problems: list[str], solver: str, budget: float) -> tuple[float | None, int]:
        """Over the problems with a valid, complete plan; and the number without."""
        costs = [(self.costs[problem, solver, budget], self.references[problem]) for problem in problems]
        gaps = [max(0, 100 * (cost / reference - 1)) for cost, reference in costs if cost]
        return statistics.mean(gaps) if gaps else None, len(problems) - len(gaps)


def read_standings(data: Path, results: Path) -> Standings:
    costs = {result[:3]: result.cost for result in read_race(results)}
    best: dict[str, float] = {}
    for (problem, _, _), cost in costs.items():
        best[problem] = min(best.get(problem, float("inf")), cost or float("inf"))
    return Standings(
        costs, best | {str(path.relative_to(data)): value for path, value in read_references(data, ()).items()}
    )


def print_table(header: list[str], rows: list[list[str]]) -> None:
    print(*("| " + " | ".join(row) + " |" for row in (header, ["---"] * len(header), *rows)), "", sep="\n")


def print_one_day(standings: Standings, problems: list[str]) -> None:
    def cell(name: str, solver: str, budget: float) -> str:
        gap, failures = standings.mean_gap([p for p in problems if p.startswith(name)], solver, budget)
        return "none" if gap is None else f"{gap:.2f}%" + (f" ({failures})" if failures else "")

    race = RACES["one-day"]
    sets = dict.fromkeys(Path(problem).parent.name for problem in problems)
    rows = [
        [f"`{name}`", f"{budget:g} s", *(cell(name, solver, budget) for solver in race.solvers)]
        for name, budget in product(sets, (race.budgets[0], race.budgets[-1]))
    ]
    rows += [
        ["all", f"{budget:g} s", *(cell("", solver, budget) for solver in race.solvers)] for budget in race.budgets
    ]
    print_table(["set", "time", *(NAMES[solver] for solver in race.solvers)], rows)


def print_periodic(standings: Standings, problems: list[str]) -> None:
    shortest, *_, longest = RACES["periodic"].budgets
    rows = []
    for problem in problems:
        peers = [standings.costs[problem, solver, longest] for solver in ("pyvrp", "ortools")]
        own = [standings.costs[problem, "rondo", budget] for budget in (longest, shortest)]
        better = min(filter(None, peers), default=None)
        savings = [f" ({100 * (cost / better - 1):+.1f}%)" if cost and better else "" for cost in own]
        cells = [
            f"{cost:,.0f}{note}" if cost else "none" for cost, note in zip(peers + own, ["", "", *savings], strict=True)
        ]
        rows.append([f"`{problem.removesuffix('.json')}`", *cells])
    print_table(["problem", "clustering, then PyVRP", "OR-Tools", "Rondo", f"Rondo in {shortest:g} s"], rows)


def print_shipments(results: list[RaceResult], problems: list[str]) -> None:
    """Fewer vehicles come first, and the cost second."""
    ranks = {(run.problem, run.solver): (run.routes, round(run.cost, 2)) for run in results if run.cost}
    rows = []
    for solver in RACES["shipments"].solvers:
        pairs = [
            (ranks[problem, solver], ranks[problem, "rondo"]) for problem in problems if (problem, solver) in ranks
        ]
        vehicles = f"{sum(own[0] for own, _ in pairs)} for Rondo's {sum(rondo[0] for _, rondo in pairs)}"
        gaps = [100 * (own[1] / rondo[1] - 1) for own, rondo in pairs if own[0] == rondo[0]]
        wins = f"{sum(own < rondo for own, rondo in pairs)}; {sum(own > rondo for own, rondo in pairs)}"
        rows.append([NAMES[solver], str(len(pairs)), vehicles, f"{statistics.mean(gaps):+.1f}% on {len(gaps)}", wins])
    print_table(["solver", "complete plans", "vehicles", "cost at equal numbers", "better than Rondo; worse"], rows)


def plot(standings: Standings, data: Path, path: Path) -> None:
    races = {name: race for name, race in RACES.items() if len(race.budgets) > 1}
    figure, panels = pyplot.subplots(1, len(races), figsize=(9, 3.6), layout="constrained")
    for panel, (name, race) in zip(panels, races.items(), strict=True):
        problems = race.problems(data)
        for solver in race.solvers:
            gaps, failures = zip(
                *(standings.mean_gap(problems, solver, budget) for budget in race.budgets), strict=True
            )
            panel.plot(race.budgets, gaps, "o-", label=NAMES[solver])
            for budget, gap, count in zip(race.budgets, gaps, failures, strict=True):
                if gap and count:
                    panel.annotate(f"({count})", (budget, gap), xytext=(4, 4), textcoords="offset points", size=8)
        panel.set(xscale="log", yscale="log", xlabel="seconds on one thread", title=f"{len(problems)} {name} problems")
        panel.set_xticks(race.budgets, [f"{budget:g}" for budget in race.budgets])
        panel.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
        panel.yaxis.set_major_formatter("{x:g}%")
        panel.minorticks_off()
        panel.margins(0.1)
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("mean gap")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="as for race.py")
    parser.add_argument("--results", type=Path, default=ROOT / "build/race.csv")
    parser.add_argument("--plot", type=Path, default=ROOT / "docs/race.png")
    options = parser.parse_args()
    standings = read_standings(options.data, options.results)
    results = read_race(options.results)
    problems = {name: race.problems(options.data) for name, race in RACES.items()}
    done = {name for name in RACES if set(problems[name]) <= {result.problem for result in results}}
    if "shipments" in done:
        print_shipments(results, problems["shipments"])
    if {"one-day", "periodic"} <= done:
        print_one_day(standings, problems["one-day"])
        print_periodic(standings, problems["periodic"])
        plot(standings, options.data, options.plot)


if __name__ == "__main__":
    main()
