"""Plans work that recurs: which days each customer is visited, by whom, in what order and when."""

from __future__ import annotations

import html
import json
import os
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ._libraries import explain

try:
    from . import _native
except ImportError as error:
    raise explain(error) from None

from ._native import Error, InputError, OutsideError, Problem, Progress, Route, Stop, Unserved, Verdict, VisitException

if TYPE_CHECKING:
    import pandas

__all__ = [
    "Error",
    "InputError",
    "OutsideError",
    "Plan",
    "Problem",
    "Progress",
    "Route",
    "Stop",
    "Unserved",
    "Verdict",
    "VisitException",
    "check",
    "from_dict",
    "from_tables",
    "read",
    "read_plan",
    "solve",
]
__version__: str = _native.version()


class Plan:
    """Who is visited when and by whom. It comes from `solve` or `read_plan`."""

    def __init__(self, native: _native.Plan) -> None:
        self._native = native
        self.status: str = native.status().name
        self.cost: float = native.cost()
        self.lower_bound: float | None = native.lower_bound()
        self.routes: list[Route] = native.routes()
        self.unserved: list[Unserved] = native.unserved()
        self.exceptions: list[VisitException] = native.exceptions()

    def stops(self) -> pandas.DataFrame:
        """A row for each stop, in the order of driving. It needs pandas."""
        import pandas

        columns = ["kind", "id", "arrival", "start", "departure"]
        rows = [
            (route.day, route.vehicle, *(getattr(stop, column) for column in columns))
            for route in self.routes
            for stop in route.stops
        ]
        return pandas.DataFrame(rows, columns=["day", "vehicle", *columns])

    def to_dict(self) -> dict[str, Any]:
        """As in a plan file."""
        return dict(json.loads(self._native.format("json")))

    def write(self, path: str | os.PathLike[str]) -> None:
        """As .json, .html, .xlsx, .csv, .geojson or .ics."""
        self._native.write(path)

    def __repr__(self) -> str:
        return f"<rondo.Plan: {self.status}, cost {self.cost:.2f}, {len(self.routes)} routes>"

    def _repr_html_(self) -> str:
        page = html.escape(self._native.format("html"))
        return (
            f'<iframe sandbox="allow-scripts" style="width: 100%; height: 640px; border: 0" srcdoc="{page}"></iframe>'
        )


def _json(value: Any) -> str:
    def plain(other: Any) -> Any:
        if hasattr(other, "tolist"):
            return other.tolist()
        raise TypeError(f"a problem cannot hold a {type(other).__name__}")

    # What is not finite becomes null, which in a matrix is a missing road.
    return json.dumps(json.loads(json.dumps(value, default=plain), parse_constant=lambda _: None))


def _flag(name: str, value: object) -> str:
    """`off` may be repeated, so it also takes a list of VEHICLE=DATES, or the dates by vehicle."""
    if name == "off" and isinstance(value, Mapping):
        value = [f"{vehicle}={dates}" for vehicle, dates in value.items()]
    return "\n".join(map(str, value)) if name == "off" and isinstance(value, (list, tuple)) else str(value)


def _settings(
    set: Mapping[str, Any] | None, columns: Mapping[str, str] | None, flags: Mapping[str, object]
) -> _native.Settings:
    return _native.Settings(
        {name.strip("_").replace("_", "-"): _flag(name, value) for name, value in flags.items()},
        [f"{path}={_json(value)}" for path, value in (set or {}).items()],
        [f"{field}={header}" for field, header in (columns or {}).items()],
    )


def read(
    path: str | os.PathLike[str],
    *,
    set: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
    **flags: object,
) -> Problem:
    """A problem file of any format. The rest is as on the command line: depot="52.09,5.11", same_driver=True."""
    return _native.read(path, _settings(set, columns, flags))


def from_dict(problem: Mapping[str, Any]) -> Problem:
    """As in a problem file. Lists and numbers may be NumPy's."""
    return _native.parse(_json(dict(problem)), _settings(None, None, {}))


def from_tables(
    tables: Mapping[str, pandas.DataFrame],
    *,
    ids: Sequence[str] | None = None,
    distances: Any = None,
    durations: Any = None,
    set: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
    **flags: object,
) -> Problem:
    """Tables by the names of a workbook's sheets, and square matrices whose rows are the places in `ids`."""
    import pandas

    sheets = {name: table.to_csv(index=table.index.name is not None) for name, table in tables.items()}
    for name, matrix in ("distances", distances), ("durations", durations):
        if matrix is not None:
            sheets[name] = pandas.DataFrame(matrix, index=ids, columns=ids).to_csv()
    return _native.from_sheets(sheets, _settings(set, columns, flags))


def solve(
    problem: Problem,
    *,
    time: float | None = None,
    iterations: int | None = None,
    threads: int = 0,
    seed: int = 0,
    method: str = "search",
    cold: bool = False,
    bound: bool = False,
    start: Plan | None = None,
    progress: Callable[[Progress], bool | None] | None = None,
) -> Plan:
    """As `rondo solve`, with `start` for --from. If `progress` returns True, the best plan so far is returned."""
    options = _native.Options(time, iterations, threads, seed, method, cold, bound, start._native if start else None)
    return Plan(_native.solve(problem, options, progress))


def read_plan(path: str | os.PathLike[str], problem: Problem) -> Plan:
    """JSON, or driver sheets."""
    return Plan(_native.read_plan(path, problem))


def check(problem: Problem, plan: Plan) -> Verdict:
    """Every rule that the plan breaks, and its true cost."""
    return _native.check(problem, plan._native)
