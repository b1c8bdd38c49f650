import enum
import os
from collections.abc import Callable

class Error(Exception): ...
class InputError(Error, ValueError): ...
class OutsideError(Error, OSError): ...

class Settings:
    def __init__(self, flags: dict[str, str], set: list[str], columns: list[str], /) -> None: ...

class Problem:
    name: str
    days: int
    customers: list[str]
    vehicles: list[str]
    warnings: list[str]

class Stop:
    kind: str
    id: str
    arrival: float
    start: float
    departure: float

class Route:
    day: int
    vehicle: str
    departure: float
    back: float
    distance: float
    overnight: bool
    stops: list[Stop]

class Unserved:
    id: str
    reason: str
    detail: str

class VisitException:
    id: str
    kind: str
    due: int
    day: int | None
    detail: str

class Status(enum.Enum):
    optimal = 0
    feasible = 1
    partial = 2
    infeasible = 3

class Plan:
    def status(self) -> Status: ...
    def cost(self) -> float: ...
    def lower_bound(self) -> float | None: ...
    def routes(self) -> list[Route]: ...
    def unserved(self) -> list[Unserved]: ...
    def exceptions(self) -> list[VisitException]: ...
    def format(self, extension: str, /) -> str: ...
    def write(self, path: str | os.PathLike[str], /) -> None: ...

class Verdict:
    cost: float
    faults: list[str]
    missing: list[str]
    lost: int
    valid: bool

class Progress:
    cost: float
    unserved: int
    lower_bound: float | None

class Options:
    def __init__(
        self,
        time: float | None,
        iterations: int | None,
        threads: int,
        seed: int,
        method: str,
        cold: bool,
        bound: bool,
        start: Plan | None,
    ) -> None: ...

def read(path: str | os.PathLike[str], settings: Settings, /) -> Problem: ...
def parse(text: str, settings: Settings, /) -> Problem: ...
def from_sheets(sheets: dict[str, str], settings: Settings, /) -> Problem: ...
def read_plan(path: str | os.PathLike[str], problem: Problem, /) -> Plan: ...
def solve(problem: Problem, options: Options, progress: Callable[[Progress], bool | None] | None) -> Plan: ...
def check(problem: Problem, plan: Plan, /) -> Verdict: ...
def version() -> str: ...
def main(words: list[bytes], /) -> int: ...
