"""Hands NumPy's matrices to the library, which reads them where they lie, and takes matrices back."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Mapping
from typing import Any

from . import _native

KEYS = ("distances", "durations")


def is_array(matrix: Any) -> bool:
    """NumPy is not imported for this, since whoever has an array has done that."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(matrix, numpy.ndarray) and matrix.ndim == 2 and matrix.dtype.kind in "fiu"


def are_ids(ids: Any) -> bool:
    is_list = hasattr(ids, "__len__") and not isinstance(ids, str | Mapping)
    return is_list and all(isinstance(one, str | numbers.Integral) for one in ids)


def attach(settings: _native.Settings, ids: Any, matrices: Mapping[str, Any]) -> None:
    """One of the matrices is an array. The other may be a list of rows."""
    numpy = sys.modules["numpy"]
    settings.set_ids([str(one) for one in ids])
    for key, matrix in matrices.items():
        array = matrix.astype(float).filled(numpy.nan) if hasattr(matrix, "filled") else numpy.asarray(matrix)
        if not (is_array(array) and array.dtype.isnative and array.flags.aligned and array.dtype.char not in "eg"):
            try:
                array = numpy.array(array, dtype=float, ndmin=2)
            except (TypeError, ValueError) as error:
                raise _native.InputError(f"travel.{key}: is no matrix of numbers ({error}); correct it") from None
        settings.set_matrix(key, array)


def mirrored(matrix: Any) -> Any:
    """Half a matrix counts both ways, as on a sheet. In it, no pair has a number above 0 in both directions."""
    numpy = sys.modules["numpy"]
    if matrix.shape[0] != matrix.shape[1] or not matrix.size or not numpy.isnan(matrix.min()):
        return matrix
    if any(((row[:index] > 0) & (matrix[:index, index] > 0)).any() for index, row in enumerate(matrix)):
        return matrix
    whole = numpy.where(numpy.isnan(matrix), matrix.T, matrix)
    numpy.fill_diagonal(whole, numpy.nan_to_num(whole.diagonal(), posinf=numpy.inf))
    return whole


def matrices_of(problem: _native.Problem) -> dict[str, Any]:
    """Gives the `ids` and the matrices, as arrays if NumPy is installed and otherwise as lists of rows."""
    ids, *all_cells = problem.matrices()
    shape = (len(ids), len(ids))
    views = {key: memoryview(cells).cast("d", shape) for key, cells in zip(KEYS, all_cells, strict=True) if cells}
    if not views:
        return {}
    try:
        import numpy
    except ImportError:
        return {"ids": ids} | {key: view.tolist() for key, view in views.items()}
    return {"ids": ids} | {key: numpy.asarray(view) for key, view in views.items()}
