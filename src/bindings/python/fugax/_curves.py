"""Envelopes and spinodals."""

from __future__ import annotations

import ctypes
import warnings

import numpy as np
from numpy.typing import ArrayLike

from . import _library
from ._arrays import as_doubles
from ._errors import ArgumentError, FugaxWarning
from ._fluid import Fluid, handle_of
from ._library import library
from ._results import Curve

_COLUMNS = ("line", "T", "P", "V", "kind", "vapor.fraction", "incipient.x")


def _read(curve: ctypes.c_void_p, components: int) -> Curve:
    points = library.fugax_curve_points(curve)
    arrays = {}
    for name in _COLUMNS:
        values = library.fugax_curve_values(curve, name.encode())
        if values:
            entries = components if name == "incipient.x" else 1
            column = np.array(values[: points * entries], np.float64)
            arrays[name] = column.reshape(points, entries) if name == "incipient.x" else column
    status = np.array(library.fugax_curve_status(curve)[:points], np.uint8)
    return Curve(arrays, status, _library.texts("fugax_curve_warning", curve))


def _trace(function: str, fluid: Fluid, n: ArrayLike | None, **fields: object) -> Curve:
    handle = handle_of(fluid)
    components = len(fluid.names)
    amounts = None if n is None else np.ascontiguousarray(as_doubles(n, "n"))
    if amounts is not None and amounts.shape != (components,):
        raise ArgumentError(f"n has the shape {amounts.shape}, but must have ({components},)")
    options = _library.CurveOptions(**{key: value or 0 for key, value in fields.items()})
    curve = ctypes.c_void_p()
    address = None if amounts is None else amounts.ctypes.data
    _library.call(function, handle, address, ctypes.byref(options), ctypes.byref(curve))
    try:
        result = _read(curve, components)
    finally:
        library.fugax_curve_free(curve)
    for warning in result.warnings:
        warnings.warn(warning, FugaxWarning, stacklevel=3)
    return result


def envelope(
    fluid: Fluid,
    *,
    n: ArrayLike | None = None,
    vapor_fractions: ArrayLike = (),
    min_P: float | None = None,
    max_P: float | None = None,
) -> Curve:
    """The P-T envelope of one feed, and a further line for each of the vapour fractions.

    Its columns are "line", "T", "P", "kind", "vapor.fraction" and "incipient.x". It starts and
    ends at `min_P`, and a line that stays open ends at `max_P`, both in Pa.
    """
    fractions = as_doubles(vapor_fractions, "vapor_fractions").flatten()
    return _trace(
        "fugax_envelope",
        fluid,
        n,
        min_P=min_P,
        max_P=max_P,
        vapor_fractions=fractions.ctypes.data,
        vapor_fraction_count=fractions.size,
    )


def spinodal(
    fluid: Fluid,
    *,
    n: ArrayLike | None = None,
    min_P: float | None = None,
    max_P: float | None = None,
) -> Curve:
    """The limit of stability of one feed, with the columns "line", "T", "P", "V" and "kind"."""
    return _trace("fugax_spinodal", fluid, n, min_P=min_P, max_P=max_P)
