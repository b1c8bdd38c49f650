"""Plans: reading, checking, comparing and writing them."""

from __future__ import annotations

import html
import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native, _plots
from ._native import (
    CustomerCost,
    CustomerLock,
    MasterRounds,
    Offer,
    PlanChange,
    Route,
    Unserved,
    Verdict,
    VisitCount,
    VisitException,
)
from ._optional import need
from ._options import Formulation, options_of
from ._problem import Problem, native_of
from ._running import Moment, moment_of
from ._settings import PathLike, extension_of

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Plan:
    """Who is visited when and by whom. It comes from `solve`, `roll` or `read_plan`."""

    __module__ = "rondo"

    def __init__(self, native: _native.Plan, problem: Problem | None = None) -> None:
        self._native = native
        self._source: bytes | None = None
        self._summary: str | None = None
        self.problem: Problem = problem or Problem(native.problem())
        self.status: str = native.status().name
        self.cost: float = native.cost()
        self.lower_bound: float | None = native.lower_bound()
        self.routes: list[Route] = native.routes()
        self.unserved: list[Unserved] = native.unserved()
        self.exceptions: list[VisitException] = native.exceptions()
        self.visits: VisitCount = native.visits()
        self.master: MasterRounds | None = native.master()
        self.changes: list[PlanChange] = native.changes()
        self.locks: list[CustomerLock] = native.locks()
        self.warnings: list[str] = native.warnings()
        self.history: list[Moment] = []

    def summary(self) -> str:
        """Gives the lines that `rondo solve` prints."""
        return self._summary or self._native.summary()

    def stops(self) -> pandas.DataFrame:
        """A row for each stop, in the order of driving. It needs pandas."""
        columns = ["kind", "id", "arrival", "start", "departure"]
        rows = [
            (route.day, route.vehicle, *(getattr(stop, column) for column in columns))
            for route in self.routes
            for stop in route.stops
        ]
        return need("pandas", "A table of stops").DataFrame(rows, columns=["day", "vehicle", *columns])

    def costs_to_serve(self) -> list[CustomerCost]:
        """Gives each visited customer's share of the cost, and what dropping it would save."""
        return self._native.costs_to_serve()

    def to_dict(self) -> dict[str, Any]:
        """As in a plan file."""
        return dict(json.loads(self._native.format("json")))

    def write(self, path: PathLike) -> None:
        """As .json, .html, .xlsx, .csv, .geojson or .ics."""
        self._native.write(path)

    def with_moves(self, moves: Iterable[tuple[str, int, int, str]]) -> Plan:
        """Each move has a customer's id, its day, the new day and the new vehicle. The result may break rules."""
        return Plan(self._native.with_moves([_native.Move(*move) for move in moves]), self.problem)

    def plot_routes(self, day: int | None = None, *, ax: Axes | None = None) -> Figure:
        """Draws the routes of one day or of all, with a colour for each vehicle."""
        return _plots.routes(self, day, ax)

    def plot_workloads(self, *, ax: Axes | None = None) -> Figure:
        """Draws the hours that each vehicle works on each day."""
        return _plots.workloads(self, ax)

    def plot_progress(self, *, ax: Axes | None = None) -> Figure:
        """Draws the best cost, and any lower bound, over the time of the search."""
        return _plots.progress(self, ax)

    def __repr__(self) -> str:
        made, due = self.visits.made, self.visits.due
        visits = f", {made} of {due} visits" if made < due else ""
        return f"<rondo.Plan: {self.status}, cost {self.cost:.2f}, {len(self.routes)} routes{visits}>"

    def _repr_html_(self) -> str:
        return _frame(self._native.format("html"))

    def __getstate__(self) -> dict[str, Any]:
        # Only the sheets that a plan was read from say which of its visits were not made.
        file = self._source or self._native.format("json")
        figures = {"cost": self.cost, "lower_bound": self.lower_bound, "warnings": self.warnings}
        history = [(*moment, moment.lost) for moment in self.history]
        return {"problem": self.problem, "file": file, "summary": self.summary(), "history": history, **figures}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Plan.__init__(self, _native.parse_plan(state["file"], state["problem"]._native), state["problem"])
        self._source, self._summary = state["file"], state["summary"]
        self.cost, self.lower_bound, self.warnings = state["cost"], state["lower_bound"], state["warnings"]
        self.history = [moment_of(*moment) for moment in state["history"]]


class Comparison:
    """Two plans side by side. It prints as `rondo compare` does."""

    def __init__(self, before: Plan, after: Plan) -> None:
        self.before = before
        self.after = after

    def write(self, path: PathLike) -> None:
        """Writes the figures and all changes as .html, .xlsx, .csv or .txt."""
        _native.write_file(path, self._format(extension_of(path)), False)

    def __repr__(self) -> str:
        return self._format("txt").decode().rstrip()

    def _repr_html_(self) -> str:
        return _frame(self._format("html"))

    def _format(self, extension: str) -> bytes:
        return _native.compare(self.before._native, self.after._native, extension)


def _frame(page: bytes) -> str:
    style = "width: 100%; height: 640px; border: 0"
    return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(page.decode())}"></iframe>'


def read_plan(path: PathLike, problem: Problem) -> Plan:
    """JSON, driver sheets, or a customer list with today's drivers and days."""
    plan = Plan(_native.read_plan(path, native_of(problem)), problem)
    if Path(path).is_file():
        plan._source = Path(path).read_bytes()
    return plan


def read_solution(
    path: PathLike, problem: Problem, *, formulation: Formulation | None = None, without: Sequence[str] = ()
) -> Plan:
    """Turns another solver's solution of the integer program that `Problem.write` made into a checked plan."""
    options = options_of({"formulation": formulation, "without": without})
    return Plan(_native.import_solution(native_of(problem), path, options), problem)


def check(problem: Problem, plan: Plan | PathLike) -> Verdict:
    """Every rule that the plan, or a plan's file, breaks, and its true cost."""
    if isinstance(plan, Plan):
        return _native.check(native_of(problem), plan._native)
    return _native.check_file(native_of(problem), plan)


def offers(problem: Problem, plan: Plan, customer: str) -> list[Offer]:
    """Gives the days that can be promised to a customer of the problem whom the plan lacks, with the cheapest first."""
    return _native.offers(native_of(problem), plan._native, customer)


def compare(before: Plan, after: Plan) -> Comparison:
    """Sets both plans' figures side by side, and lists the changes from the first to the second."""
    return Comparison(before, after)
