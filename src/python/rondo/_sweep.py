"""Solves and compares what-ifs."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from . import _native
from ._optional import need
from ._options import Options, PullForward, Urgency, options_of, require_known
from ._plan import Plan
from ._problem import Problem
from ._running import DaskClient, Host
from ._settings import Flags, PathLike, each, extension_of, settings_of, to_json

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack


class SweepOptions(Options, Flags, total=False):
    """A sweep takes the options of a search, and the flags that change its problems."""


@dataclass(frozen=True)
class Outcome:
    """The figures and the plan of one what-if. `values` has what varies, by name."""

    values: dict[str, Any]
    status: str
    cost: float
    driving_cost: float
    distance: float
    minutes: float
    served: int
    left_out: int
    routes: int
    vehicles: int
    plan: Plan


class Outcomes(Sequence[Outcome]):
    """An `Outcome` for each what-if. It prints as `rondo sweep` does."""

    def __init__(self, native: _native.Outcomes, plans: Mapping[int, _native.Plan]) -> None:
        self._files = {extension: native.format(extension) for extension in ("txt", "csv", "svg")}
        self._rows = [_outcome_of(native.names, row, Plan(plans[row.number])) for row in native.rows]
        self.warnings: list[str] = native.warnings

    def table(self) -> pandas.DataFrame:
        """Gives a row for each what-if, with a column for each value and each figure. It needs pandas."""
        figures = [own.name for own in fields(Outcome) if own.name not in ("values", "plan")]
        rows = [row.values | {name: getattr(row, name) for name in figures} for row in self]
        return need("pandas", "A table of what-ifs").DataFrame(rows)

    def write(self, path: PathLike) -> None:
        """Writes the table as .csv or .txt, or a chart as .svg."""
        if extension_of(path) not in self._files:
            raise _native.InputError(f"{path}: end it in .csv or .txt for the table, or .svg for the chart")
        _native.write_file(path, self._files[extension_of(path)].encode(), False)

    def __getitem__(self, index: Any) -> Any:
        return self._rows[index]

    def __iter__(self) -> Iterator[Outcome]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return self._files["txt"].rstrip()


def _outcome_of(names: list[str], row: _native.Outcome, plan: Plan) -> Outcome:
    values = {
        name: text if name == "problem" else json.loads(text) for name, text in zip(names, row.values, strict=True)
    }
    figures = row.driving_cost, row.distance, row.minutes, row.served, row.left_out, row.routes, row.vehicles
    return Outcome(values, plan.status, plan.cost, *figures, plan)


def sweep(
    problems: Problem | PathLike | Iterable[Problem | PathLike],
    *,
    set: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
    plan_days: int | Iterable[int] = (),
    commit_days: int | Iterable[int] = (),
    urgency: Urgency = "linear",
    pull_forward: PullForward = "busy",
    progress: bool = False,
    executor: Executor | DaskClient | None = None,
    workers: int | None = None,
    **more: Unpack[SweepOptions],
) -> Outcomes:
    """Solves each combination of the problems and the values, as `rondo sweep` does.

    `set` has a list of values to try for each path, as in {"vehicles.van.count": [2, 3]}. The options are those of each
    what-if. With an `executor`, each worker takes one what-if at a time.
    """
    require_known("sweep", more, tuple(SweepOptions.__annotations__))
    if callable(progress):
        raise TypeError("the progress of a sweep can only be True, for a bar")
    options = {name: value for name, value in more.items() if name in Options.__annotations__}
    flags = {name: value for name, value in more.items() if name not in options}
    values = {path: ",".join(map(to_json, each(tried))) for path, tried in (set or {}).items()}
    what_ifs = _native.Sweep(
        [one._native if isinstance(one, Problem) else one for one in each(problems)],
        settings_of(values, columns, flags),
        each(plan_days),
        each(commit_days),
        _native.Rolling(1, 1, urgency, pull_forward),
    )
    with Host(progress, None, executor, workers) as host:
        return Outcomes(*_native.sweep(what_ifs, options_of(options), host))
