"""Python's side of a running search: its progress, and the pieces that it hands to an executor."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any, NamedTuple, Protocol, TypeAlias

from . import _native
from ._optional import need

ProgressOption: TypeAlias = Callable[[_native.Progress], bool | None] | bool | None


class DaskClient(Protocol):
    def get_executor(self, **options: Any) -> Executor: ...


class _Figures(NamedTuple):
    seconds: float
    cost: float
    unserved: int
    lower_bound: float | None


class Moment(_Figures):
    """How far a search had come after so many seconds. It unpacks without `lost`, the visits that found no room."""

    lost: int = 0


def moment_of(seconds: float, cost: float, unserved: int, lower_bound: float | None, lost: int = 0) -> Moment:
    moment = Moment(seconds, cost, unserved, lower_bound)
    moment.lost = lost
    return moment


def work(piece: bytes) -> bytes:
    """A worker runs this."""
    return _native.work(piece)


def wake() -> None:
    """A worker that runs this has imported Rondo."""


def plain_executor(given: Any) -> Any:
    """A Dask client has an executor of its own."""
    return given.get_executor(pure=False) if hasattr(given, "get_executor") else given


def count_workers(executor: Any) -> int:
    """`Executor` has no way to ask for that, so this knows Dask's, mpi4py's and Python's own."""
    if hasattr(getattr(executor, "_client", None), "nthreads"):
        return max(1, int(sum(executor._client.nthreads().values())))
    return getattr(executor, "num_workers", None) or getattr(executor, "_max_workers", None) or os.cpu_count() or 1


class Bar:
    """It fills with the time or with the steps of the work, where either is known."""

    def __init__(self, seconds: float | None) -> None:
        self._start = time.monotonic()
        self._seconds = seconds
        self._bar = need("tqdm.auto", "A progress bar").tqdm(total=seconds, bar_format="{elapsed}{postfix}")

    def show(self, moment: Moment | None, step: tuple[int, int] | None) -> None:
        if step:
            self._bar.n, self._bar.total = step
        elif self._seconds:
            self._bar.n = min(self._seconds, time.monotonic() - self._start)
        if self._bar.total:
            self._bar.bar_format = "{percentage:3.0f}%|{bar}| {elapsed}{postfix}"
        words = []
        if moment and math.isfinite(moment.cost):
            words += [f"cost {moment.cost:.2f}", f"unserved {moment.unserved}"]
        if moment and moment.lost:
            words.append(f"visits lost {moment.lost}")
        if moment and moment.lower_bound is not None:
            words.append(f"bound {moment.lower_bound:.2f}")
        self._bar.set_postfix_str(", ".join(words))

    def close(self, is_done: bool) -> None:
        if is_done and self._bar.total:
            self._bar.n = self._bar.total
        self._bar.close()


class Host:
    """The library calls `hear` on the caller's thread, and `submit` on its own threads."""

    def __init__(
        self,
        progress: ProgressOption,
        seconds: float | None,
        executor: Executor | DaskClient | None,
        workers: int | None,
    ) -> None:
        self._executor = plain_executor(executor)
        if executor is not None and not hasattr(self._executor, "submit"):
            raise TypeError(f"executor must be a concurrent.futures.Executor or a Dask client, not {executor!r}")
        if workers is not None and (executor is None or workers < 1):
            raise _native.InputError(f"workers: found {workers}; give an executor, and at least 1")
        self.workers = 0 if executor is None else workers or count_workers(self._executor)
        self.history: list[Moment] = []
        self._listener = progress if callable(progress) else None
        self._futures: set[Future[Any]] = set()
        # A pool forks at its first task, which is safe only before the search's threads exist.
        for _ in range(self.workers):
            self._futures.add(self._executor.submit(wake))
        self._bar = Bar(seconds) if progress is True else None

    def __enter__(self) -> Host:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        for future in list(self._futures):
            future.cancel()
        if self._bar:
            self._bar.close(is_done=failure is None)

    def hear(self, news: list[tuple[float, _native.Progress]], step: tuple[int, int] | None) -> bool:
        """Returns whether the search should stop."""
        for seconds, progress in news:
            moment = moment_of(seconds, progress.cost, progress.unserved, progress.lower_bound, progress.lost)
            # Of a stretch without change, the first and the last moment are enough.
            if [(earlier[1:], earlier.lost) for earlier in self.history[-2:]] == [(moment[1:], moment.lost)] * 2:
                self.history.pop()
            self.history.append(moment)
        if self._bar:
            self._bar.show(self.history[-1] if self.history else None, step)
        return bool(news) and self._listener is not None and self._listener(news[-1][1]) is True

    def submit(self, piece: bytes, receipt: _native.Receipt) -> None:
        def settle(future: Future[bytes]) -> None:
            self._futures.discard(future)
            try:
                receipt.answer(future.result())
            except BaseException as error:
                receipt.fail(repr(error))

        try:
            future = self._executor.submit(work, piece)
        except Exception as error:
            receipt.fail(repr(error))
        else:
            self._futures.add(future)
            future.add_done_callback(settle)
