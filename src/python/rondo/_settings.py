"""Turns the flags that change a problem, and matrices, into the library's settings."""

from __future__ import annotations

import datetime
import decimal
import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import Any, Literal, TypeAlias, TypedDict

from . import _native

PathLike: TypeAlias = str | os.PathLike[str]


class UndatedFlags(TypedDict, total=False):
    """These are the flags but for `start`, which a sweep also takes for its old plan."""

    depot: str | tuple[float, float]
    days: int
    vehicles: int
    workdays: str | Sequence[str]
    holidays: str | Sequence[str | datetime.date]
    shift: str
    break_: float | str
    break_window: str
    capacity: float | str
    service: float | str
    speed: float
    balance: str
    off: str | Sequence[str] | Mapping[str, object]
    same_driver: bool
    same_depot: bool
    finish_in_window: bool
    no_crossings: bool
    no_waiting: bool
    fewest_vehicles: bool
    steady_rounds: bool
    territories: bool
    time_spread: float
    time_band: float
    move_visits: int | tuple[int, int] | Literal["auto"]
    cover_limit: float
    free_rounds: bool
    mapping: PathLike
    encoding: str
    map: PathLike
    roads: str
    geocoder: str
    geocoder_rate: float
    tiles: str


class Flags(UndatedFlags, total=False):
    """The command line's flags that change a problem, with `_` for `-`."""

    start: str | datetime.date


def extension_of(path: PathLike) -> str:
    return os.path.splitext(path)[1][1:].lower()


def each(given: Any) -> list[Any]:
    """One value stands for a list of it. A set is sorted, so that each run sees one order."""
    if isinstance(given, Set):
        return sorted(given, key=str)
    is_single = isinstance(given, str | os.PathLike | Mapping) or not isinstance(given, Iterable)
    return [given] if is_single or getattr(given, "ndim", None) == 0 else list(given)


def to_json(value: Any) -> str:
    def plain(other: Any) -> Any:
        if hasattr(other, "tolist"):
            return other.tolist()
        if isinstance(other, range | Iterator | Set):
            return each(other)
        if isinstance(other, decimal.Decimal):
            return float(other)
        if isinstance(other, datetime.date):
            return f"{other:%Y-%m-%d}"
        if isinstance(other, datetime.time):
            return other.hour * 60 + other.minute + other.second / 60 if other.second else f"{other:%H:%M}"
        remedy = "give a number, text, a date, a time of day, a list, a dict or a NumPy array"
        raise TypeError(f"a problem cannot hold a {type(other).__name__}; {remedy}")

    # What is not finite becomes null, which in a matrix is a missing road.
    return json.dumps(json.loads(json.dumps(value, default=plain), parse_constant=lambda _: None))


def texts_of(given: object) -> list[str]:
    """Gives a text for each value, and none for None. A `datetime` counts as its date."""
    values = [] if given is None else each(given)
    return [f"{value:%Y-%m-%d}" if isinstance(value, datetime.date) else str(value) for value in values]


def text_of(given: object) -> str:
    """A flag takes several values with commas between them."""
    return ",".join(texts_of(given))


def assignments(value: object) -> list[str]:
    """Takes one text such as VEHICLE=DATES, a list of them, or a dict of the dates by vehicle."""
    if isinstance(value, Mapping):
        return [f"{name}={text_of(dates)}" for name, dates in value.items()]
    return texts_of(value)


def settings_of(
    changes: Mapping[str, str], columns: Mapping[str, str] | None, flags: Mapping[str, object]
) -> _native.Settings:
    """The changes are the texts after `--set PATH=`, by their paths."""
    given = {name: value for name, value in flags.items() if value is not None}
    texts = {name: "\n".join(assignments(value)) if name == "off" else text_of(value) for name, value in given.items()}
    return _native.Settings(
        {name.strip("_").replace("_", "-"): text for name, text in texts.items()},
        assignments(changes),
        assignments(columns or {}),
    )


def reading_settings(
    changes: Mapping[str, Any] | None, columns: Mapping[str, str] | None, flags: Mapping[str, object]
) -> _native.Settings:
    return settings_of({path: to_json(value) for path, value in (changes or {}).items()}, columns, flags)
