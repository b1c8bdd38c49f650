"""Problems, and the ways to get one."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

from . import _matrices, _native
from ._optional import need
from ._options import Formulation, options_of
from ._settings import Flags, PathLike, extension_of, reading_settings, to_json

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack

    from ._model import Model


class Problem:
    """What is to be planned. It is checked when it is made, and never changes."""

    __module__ = "rondo"

    def __init__(self, native: _native.Problem) -> None:
        self._native = native

    @property
    def name(self) -> str:
        return self._native.name

    @property
    def days(self) -> int:
        return self._native.days

    @property
    def start(self) -> str | None:
        """The ISO date of day 1, if the problem has one."""
        return self._native.start

    @property
    def customers(self) -> list[str]:
        """Their ids."""
        return self._native.customers

    @property
    def vehicles(self) -> list[str]:
        """Their names."""
        return self._native.vehicles

    @property
    def warnings(self) -> list[str]:
        return self._native.warnings

    @property
    def notes(self) -> list[str]:
        """These lines say how the columns of a list were understood."""
        return self._native.notes

    def shortages(self) -> list[str]:
        """Gives a sentence for each way in which the required visits need more time or load than the fleet has."""
        return self._native.shortages()

    def to_dict(self) -> dict[str, Any]:
        """Gives the fields of a problem file, as `from_dict` takes them."""
        return dict(json.loads(self._native.format("json")))

    def model(self) -> Model:
        """Gives typed records, which may be changed and built again."""
        from ._model import Model, record_of

        fields = json.loads(self._native.outline)
        del fields["version"]
        fields["travel"] = fields.get("travel", {}) | _matrices.matrices_of(self._native)
        model: Model = record_of(Model, fields)
        return model

    def with_changes(self, *, set: Mapping[str, Any] | None = None, **flags: Unpack[Flags]) -> Problem:
        """Gives a copy to which these are applied as well."""
        return Problem(self._native.with_changes(reading_settings(set, None, flags)))

    def write(self, path: PathLike, *, formulation: Formulation | None = None, without: Sequence[str] = ()) -> None:
        """Writes .json or .xlsx, or an integer program as .lp or .mps."""
        extension = extension_of(path)
        if extension in ("lp", "mps") or formulation or without:
            options = options_of({"formulation": formulation, "without": without})
            content = _native.export_program(self._native, extension, options)
        else:
            content = self._native.format(extension)
        _native.write_file(path, content, True)

    def __repr__(self) -> str:
        return f"<rondo.Problem: {len(self.customers)} customers, {len(self.vehicles)} vehicles, {self.days} days>"

    def __getstate__(self) -> bytes:
        return self._native.pack()

    def __setstate__(self, packed: bytes) -> None:
        self._native = _native.unpack(packed)


def native_of(problem: Problem) -> _native.Problem:
    if not isinstance(problem, Problem):
        remedy = "make one with rondo.read(path), rondo.from_dict(fields) or model.build()"
        raise TypeError(f"found a {type(problem).__name__} in place of a Problem; {remedy}")
    return problem._native


def read(
    path: PathLike,
    *,
    set: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
    **flags: Unpack[Flags],
) -> Problem:
    """A problem file of any format. The rest is as on the command line: depot="52.09,5.11", same_driver=True."""
    return Problem(_native.read(path, reading_settings(set, columns, flags)))


def from_dict(problem: Mapping[str, Any]) -> Problem:
    """As in a problem file. Lists and numbers may be NumPy's."""
    fields, settings = dict(problem), reading_settings(None, None, {})
    travel = fields.get("travel")
    if isinstance(travel, Mapping) and _matrices.are_ids(travel.get("ids")):
        given = {key: travel[key] for key in _matrices.KEYS if travel.get(key) is not None}
        # A pandas table would lose its labels, which may be in another order than the ids.
        has_labels = any(hasattr(matrix, "columns") for matrix in given.values())
        if any(map(_matrices.is_array, given.values())) and not has_labels:
            _matrices.attach(settings, travel["ids"], given)
            fields["travel"] = {key: value for key, value in travel.items() if key not in ("ids", *_matrices.KEYS)}
    return Problem(_native.parse(to_json(fields), settings))


def from_tables(
    tables: Mapping[str, pandas.DataFrame],
    *,
    ids: Sequence[str] | None = None,
    distances: Any = None,
    durations: Any = None,
    set: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
    **flags: Unpack[Flags],
) -> Problem:
    """Tables by the names of a workbook's sheets, and square matrices whose rows are the places in `ids`."""
    pandas = need("pandas", "from_tables")
    settings = reading_settings(set, columns, flags)
    sheets = {name: table.to_csv(index=table.index.name is not None) for name, table in tables.items()}
    given = {"distances": distances, "durations": durations}
    frames = {
        key: pandas.DataFrame(matrix, index=ids, columns=ids, copy=False)
        for key, matrix in given.items()
        if matrix is not None
    }
    arrays = {key: frame.to_numpy() for key, frame in frames.items()}
    labels = [list(axis) for frame in frames.values() for axis in frame.axes]
    is_plain = all(map(_matrices.is_array, arrays.values())) and all(own == labels[0] for own in labels)
    if frames and is_plain and not any(name.lower() in given for name in sheets):
        _matrices.attach(settings, labels[0], {key: _matrices.mirrored(array) for key, array in arrays.items()})
    else:
        # Cells with text, and labels in different orders, are for the reader of sheets.
        sheets |= {key: frame.to_csv() for key, frame in frames.items()}
    return Problem(_native.from_sheets(sheets, settings))


def generate(
    kind: Literal["periodic", "time-spread", "multi-zone", "orders"],
    *,
    seed: int = 0,
    customers: int | None = None,
    days: int | None = None,
    vehicles: int | None = None,
    zones: int | None = None,
    stations: int | None = None,
    window: int | None = None,
    notice: int | None = None,
    pinned: int | None = None,
    patterns: Literal["standard", "more-visits", "irregular"] | None = None,
    windows: Literal["narrow", "wide", "none"] | None = None,
    source: Problem | None = None,
) -> Problem:
    """Makes a problem up, as `rondo generate` does. "time-spread" takes its places from `source`."""
    given = locals() | {"source": source and native_of(source)}
    recipe = _native.Recipe()
    for name, value in given.items():
        if value is not None:
            setattr(recipe, name, value)
    return Problem(_native.parse(_native.generate(recipe), reading_settings(None, None, {})))


def convert(
    path: PathLike,
    output: PathLike,
    *,
    set: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
    **flags: Unpack[Flags],
) -> list[str]:
    """Writes a problem file as .json or .xlsx, as `rondo convert` does, and returns the warnings."""
    content, warnings = _native.convert(path, extension_of(output), reading_settings(set, columns, flags))
    if os.path.exists(output) and os.path.samefile(path, output):
        raise _native.InputError(f"{output}: is the problem itself, which would be lost; choose another output file")
    _native.write_file(output, content, True)
    return warnings


def write_template(path: PathLike) -> None:
    """Writes a workbook to fill in. It never replaces a file."""
    if extension_of(path) != "xlsx" or os.path.exists(path):
        raise _native.InputError(f"{path}: exists already, or is no .xlsx file; choose another name")
    _native.write_file(path, _native.blank_workbook(), False)
