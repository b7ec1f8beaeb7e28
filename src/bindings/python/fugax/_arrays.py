"""NumPy arrays in the library's layouts."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import ArgumentError
from ._library import BY_CELL, BY_COMPONENT, UNIFORM
from ._memory import doubles

Array = NDArray[np.float64]
Shape = tuple[int, ...]


class Placement(NamedTuple):
    layout: int
    stride: int


def as_doubles(values: ArrayLike, name: str) -> Array:
    """The values as an array of doubles, which is the same memory if they are one already."""
    array = np.asarray(values)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    array = array.astype(np.float64, copy=False)
    if isinstance(values, np.ma.MaskedArray) and values.mask.any():
        return np.where(values.mask, np.nan, array)
    return array


def _step(shape: Shape, strides: Shape, if_single: int) -> int | None:
    """The doubles from one element to the next along these axes, if that is always the same."""
    axes = [(extent, stride) for extent, stride in zip(shape, strides) if extent > 1]
    if not axes:
        return if_single
    for (_, outer), (extent, inner) in zip(axes, axes[1:]):
        if outer != extent * inner:
            return None
    step, remainder = divmod(axes[-1][1], 8)
    return None if remainder else step


class Grid(NamedTuple):
    """The cells of a call. An array has their axes first, and those of a cell's entries last."""

    shape: Shape
    first_axis_fastest: bool = False

    @property
    def cells(self) -> int:
        return math.prod(self.shape)

    def _in_order(self, array: Array) -> Array:
        """A view in which the last of the cells' axes is the fastest; its own inverse."""
        if not self.first_axis_fastest:
            return array
        rank = len(self.shape)
        return array.transpose(*reversed(range(rank)), *range(rank, array.ndim))

    def place(self, array: Array) -> Placement | None:
        """How the library can take an array as it lies, if it can."""
        rank = len(self.shape)
        array = self._in_order(array)
        if array.size == 0 or (array.flags.c_contiguous and array.flags.aligned):
            return Placement(BY_CELL, 0)
        entries = math.prod(array.shape[rank:])
        entry_step = _step(array.shape[rank:], array.strides[rank:], 1)
        cell_step = _step(array.shape[:rank], array.strides[:rank], entries)
        if entry_step is None or cell_step is None or not array.flags.aligned:
            return None
        if entry_step == 1 and cell_step == 0:
            return Placement(UNIFORM, 0)
        if entry_step == 1 and cell_step >= entries:
            return Placement(BY_CELL, cell_step)
        if (cell_step == 1 or self.cells == 1) and entry_step >= self.cells:
            return Placement(BY_COMPONENT, entry_step)
        return None

    def empty(self, entry_shape: Shape) -> Array:
        shape = self.shape[::-1] if self.first_axis_fastest else self.shape
        shape += entry_shape
        return self._in_order(doubles(math.prod(shape)).reshape(shape))

    def copy(self, array: Array) -> Array:
        copied = self.empty(array.shape[len(self.shape) :])
        copied[...] = array
        return copied

    def empty_status(self) -> NDArray[np.uint8]:
        return np.empty(self.shape, np.uint8, order="F" if self.first_axis_fastest else "C")


def broadcast(
    inputs: dict[str, Array], entry_shapes: dict[str, Shape]
) -> tuple[Shape, dict[str, Array]]:
    """The shape of the cells, and a view of each input with a value for every cell."""
    cell_shapes = {}
    for name, array in inputs.items():
        entry_shape = entry_shapes[name]
        rank = array.ndim - len(entry_shape)
        if rank < 0 or array.shape[rank:] != entry_shape:
            raise ArgumentError(
                f"{name} has the shape {array.shape}, but its last axis must have "
                f"{entry_shape[0]} entries"
            )
        cell_shapes[name] = array.shape[:rank]
    if len(set(cell_shapes.values())) == 1:
        return cell_shapes.popitem()[1], inputs
    try:
        shape = np.broadcast_shapes(*cell_shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {cells}" for name, cells in cell_shapes.items())
        raise ArgumentError(f"the inputs' cells do not broadcast together: {listed}") from None
    return shape, {
        name: np.broadcast_to(array, shape + entry_shapes[name]) for name, array in inputs.items()
    }


def best_grid(shape: Shape, outputs: list[Array], inputs: list[Array]) -> Grid:
    """The order of the cells that suits the given outputs, and copies the least of the inputs."""

    def misfit(grid: Grid) -> tuple[int, ...]:
        return tuple(
            sum(array.size for array in arrays if grid.place(array) is None)
            for arrays in (outputs, inputs)
        )

    if len(shape) < 2:
        return Grid(shape)
    return min(Grid(shape), Grid(shape, first_axis_fastest=True), key=misfit)
