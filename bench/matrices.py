#!/usr/bin/env python3
"""Measures the time and the memory in which Python makes a problem of two NumPy matrices. It needs `rondo`."""

import argparse
import resource
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
import rondo


def peak_bytes() -> int:
    return 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def measure(call: str, places: int, kind: str) -> str:
    """It runs in a process of its own, whose peak memory until the call is that of the matrices."""
    random = np.random.default_rng(0)
    matrices = {key: np.empty((places, places), kind) for key in ("distances", "durations")}
    for matrix in matrices.values():
        for row in matrix:
            row[:] = random.uniform(1, 100, places)
    ids = [f"place-{number}" for number in range(places)]
    tables = {"depots": pd.DataFrame({"id": ids[:1]}), "customers": pd.DataFrame({"id": ids[1:]})}
    lists = {name: table.to_dict("records") for name, table in tables.items()}
    before, start = peak_bytes(), time.perf_counter()
    if call == "from_dict":
        rondo.from_dict(
            {"horizon": {"days": 1}, "vehicles": [{"id": "van"}], "travel": {"ids": ids, **matrices}, **lists}
        )
    else:
        rondo.from_tables(tables, ids=ids, distances=matrices["distances"], durations=matrices["durations"], days=1)
    seconds, added = time.perf_counter() - start, peak_bytes() - before
    own = sum(matrix.nbytes for matrix in matrices.values())
    return f"{call:<12} {kind}  {seconds:.2f} s  {added / 1e6:.0f} MB more, {added / own:.2f} times the matrices"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--places", type=int, default=5000)
    places = parser.parse_args().places
    for call in "from_dict", "from_tables":
        for kind in "float64", "float32":
            with ProcessPoolExecutor(1) as process:
                print(process.submit(measure, call, places, kind).result(), flush=True)


if __name__ == "__main__":
    main()
