"""Pictures of a fluid, in bar and K. They need matplotlib, which the extra "plot" installs."""

from __future__ import annotations

import itertools
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _curves, _tasks
from ._arrays import Array, as_doubles
from ._errors import ArgumentError, FugaxWarning
from ._fluid import Fluid, Task, describe, output_names
from ._results import Curve, Kind, Result, Status

try:
    from matplotlib import colormaps, pyplot
    from matplotlib.axes import Axes
    from matplotlib.colors import BoundaryNorm
except ImportError as error:
    raise ImportError("pictures need matplotlib: pip install matplotlib") from error

__all__ = ["envelope", "map"]

_BAR = 1e5
_FRACTIONS = (0.1, 0.3, 0.5, 0.7, 0.9)

# For users' names, in which matplotlib would otherwise take a $ as the start of a formula.
_AS_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}

_BRANCHES = {
    Kind.BUBBLE: ("bubble points", "#1b6ca8"),
    Kind.DEW: ("dew points", "#d1495b"),
    Kind.PURE: ("vapour pressure", "#1b6ca8"),
}
_MARKS = {
    Kind.CRITICAL: ("critical point", "o", "black"),
    Kind.CRICONDENBAR: ("cricondenbar", "^", "white"),
    Kind.CRICONDENTHERM: ("cricondentherm", ">", "white"),
}


def _prepare(axes: Axes | None, title: str | None) -> Axes:
    if axes is None:
        axes = pyplot.figure(layout="constrained").add_subplot()
    axes.set_xlabel("Temperature [K]")
    axes.set_ylabel("Pressure [bar]")
    if title:
        axes.set_title(title, **_AS_TEXT)
    return axes


def _draw_boundary(axes: Axes, line: Result) -> None:
    """Each branch in its colour, and joined to the marked points at its ends and within it."""
    marked = np.isin(line["kind"], list(_MARKS))
    for kind, (label, colour) in _BRANCHES.items():
        shown = line["kind"] == kind
        if not shown.any():
            continue
        for order in (range(len(shown)), range(len(shown) - 1, -1, -1)):
            for last, point in zip(order, order[1:]):
                passable = line["kind"][last] != Kind.CRITICAL
                shown[point] |= shown[last] and passable and marked[point]
        pressures = np.where(shown, line["P"] / _BAR, np.nan)
        axes.plot(line["T"], pressures, color=colour, linewidth=2, label=label)


def _draw_quality(axes: Axes, line: Result) -> None:
    T, P = line["T"], line["P"] / _BAR
    axes.plot(T, P, color="0.55", linewidth=0.8, label="vapour fraction")
    fraction = line["vapor.fraction"][line["kind"] == Kind.QUALITY][0]
    middle = np.argmin(np.abs(P - 0.45 * P.max()))
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axes.text(
        T[middle], P[middle], f"{fraction:g}", bbox=box, ha="center", va="center", size="small"
    )


def _draw_curve(axes: Axes, curve: Curve) -> None:
    for line in curve.lines():
        if (line["kind"] == Kind.QUALITY).any():
            _draw_quality(axes, line)
        else:
            _draw_boundary(axes, line)
    for kind, (label, marker, fill) in _MARKS.items():
        points = curve.points(kind)
        if points["T"].size:
            T, P = points["T"], points["P"] / _BAR
            axes.scatter(T, P, c=fill, marker=marker, edgecolors="black", label=label, zorder=3)


def envelope(
    fluid: Fluid,
    *,
    n: ArrayLike | None = None,
    vapor_fractions: ArrayLike | None = None,
    min_P: float | None = None,
    max_P: float | None = None,
    title: str | None = None,
    axes: Axes | None = None,
) -> Axes:
    """Draw the envelope with its critical point and its lines of constant vapour fraction."""
    if vapor_fractions is None:
        amounts = fluid.feed if n is None else n
        is_mixture = amounts is not None and np.count_nonzero(amounts) > 1
        vapor_fractions = _FRACTIONS if is_mixture else ()
    curve = _curves.envelope(fluid, n=n, vapor_fractions=vapor_fractions, min_P=min_P, max_P=max_P)
    axes = _prepare(axes, title)
    _draw_curve(axes, curve)
    axes.set_ylim(bottom=0)
    axes.grid(color="0.92")
    axes.set_axisbelow(True)
    handles, labels = axes.get_legend_handles_labels()
    each_once = dict(zip(labels, handles))
    if each_once:
        axes.legend(each_once.values(), each_once.keys(), fontsize="small")
    return axes


def _task_of(name: str) -> Task:
    tasks: tuple[Task, ...] = ("flash", "eval", "stability")
    for task in tasks:
        if name in output_names(task):
            return task
    raise ArgumentError(f"{name!r} is not an output of flash, eval or stability")


def _indices(fluid: Fluid, column: str, name: str, rank: int) -> tuple[int, ...]:
    """The components in the brackets of a column's name, such as "lnphi_n[CO2][C1]"."""
    brackets = column[len(name) :]
    if rank == 0 and not brackets:
        return ()
    parts = brackets[1:-1].split("][")
    if not brackets.endswith("]") or not 0 < rank <= len(parts):
        example = name + "".join(f"[{each}]" for each in (fluid.names * rank)[:rank])
        raise ArgumentError(f"{column!r} must name {rank} components, as in {example}")
    # A component's own name may hold brackets, so there can be several ways to cut.
    failures = []
    for cuts in itertools.combinations(range(1, len(parts)), rank - 1):
        ends = zip((0, *cuts), (*cuts, len(parts)))
        try:
            return tuple(fluid.find("][".join(parts[start:end])) for start, end in ends)
        except ArgumentError as failure:
            failures.append(failure)
    raise failures[0]


def _axis(values: ArrayLike, name: str) -> Array:
    axis = as_doubles(values, name)
    if axis.ndim != 1 or axis.size < 2 or not np.isfinite(axis).all():
        raise ArgumentError(f"{name} must be a list of two or more finite values")
    return np.sort(axis)


def _categories(name: str, labels: Sequence[str]) -> dict[int, str]:
    """The words for the values of an output that takes only a few whole numbers."""
    known = {"phases": {1: "1", 2: "2"}, "stable": {0: "splits", 1: "stable"}}
    return known.get(name, dict(enumerate(labels)))


def _check_statuses(status: Array) -> None:
    if (status == Status.BAD_INPUT).all():
        raise ArgumentError("every cell is bad_input: check P, T and the amounts")
    for code in set(Status) - {Status.OK}:
        if count := np.count_nonzero(status == code):
            message = f"{count} of {status.size} cells are {code.name.lower()}"
            warnings.warn(message, FugaxWarning, stacklevel=3)


def map(
    fluid: Fluid,
    column: str,
    *,
    P: ArrayLike,
    T: ArrayLike,
    n: ArrayLike | None = None,
    title: str | None = None,
    axes: Axes | None = None,
    **options: Any,
) -> Axes:
    """Draw an output of flash, eval or stability over all pairs of P (Pa) and T (K).

    `column` is named as in CSV: "vapor.fraction", "density" or "liquid.x[CO2]". `options` go to
    the call that computes it. Cells without a value stay blank, as do those where the output's
    phase is absent.
    """
    name = column.partition("[")[0]
    task = _task_of(name)
    output = describe(fluid, task, name)
    if name == "state":
        raise ArgumentError("state is private to the library, and has no picture")
    indices = _indices(fluid, column, name, len(output.shape))
    pressures, temperatures = _axis(P, "P"), _axis(T, "T")

    phase, _, quantity = name.partition(".")
    needs_phase = task == "flash" and quantity and not quantity.startswith(("fraction", "satur"))
    names = [name, f"{phase}.fraction"] if needs_phase else [name]
    values, status = np.empty((2, pressures.size, temperatures.size))
    # A row at a time, since an output may have thousands of entries of which one is wanted.
    for row, pressure in enumerate(pressures):
        result = getattr(_tasks, task)(fluid, names, P=pressure, T=temperatures, n=n, **options)
        values[row], status[row] = result[name][(slice(None), *indices)], result.status
        if needs_phase:
            values[row, result[names[1]] == 0] = np.nan
    _check_statuses(status)

    axes = _prepare(axes, title)
    words = _categories(name, output.labels)
    style: dict[str, Any] = {"shading": "nearest", "rasterized": True}
    if words:
        style["cmap"] = colormaps["viridis"].resampled(len(words))
        style["norm"] = BoundaryNorm(np.arange(min(words) - 0.5, max(words) + 1), len(words))
    mesh = axes.pcolormesh(temperatures, pressures / _BAR, np.ma.masked_invalid(values), **style)
    bar = axes.figure.colorbar(mesh, ax=axes)
    bar.set_label(column if output.unit in ("", "1") else f"{column} [{output.unit}]", **_AS_TEXT)
    if words:
        bar.set_ticks(list(words), labels=list(words.values()))
        bar.minorticks_off()
    return axes
