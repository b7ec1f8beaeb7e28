"""One call on many cells: from NumPy arrays to the library's lists of inputs and outputs."""

from __future__ import annotations

import ctypes
import itertools
import warnings
from collections.abc import Iterable, Mapping
from typing import Union

import numpy as np
from numpy.typing import ArrayLike

from . import _library, _threads
from ._arrays import Array, Grid, Shape, as_doubles, best_grid, broadcast
from ._errors import ArgumentError, FugaxWarning
from ._fluid import Fluid, Task, describe, handle_of
from ._results import Result

Outputs = Union[str, Iterable[str], Mapping[str, Array]]


def _input_shape(fluid: Fluid, name: str) -> Shape:
    if name == "state":
        return describe(fluid, "flash", name).shape
    return (len(fluid.names),) if name == "n" else ()


def _names(out: Outputs) -> Iterable[str]:
    return [name.strip() for name in out.split(",")] if isinstance(out, str) else out


def _check_given(given: dict[str, Array], shapes: dict[str, Shape], cells: Shape) -> None:
    """Refuse arrays that the library cannot write its outputs to."""
    for name, array in given.items():
        if not isinstance(array, np.ndarray) or array.dtype != np.float64:
            raise TypeError(f"the array for {name} must be a NumPy array of float64")
        if not array.flags.writeable:
            raise ArgumentError(f"the array for {name} is read-only")
        if array.shape != cells + shapes[name]:
            raise ArgumentError(
                f"the array for {name} has the shape {array.shape}, "
                f"but must have {cells + shapes[name]}"
            )
    for first, second in itertools.combinations(given, 2):
        if np.shares_memory(given[first], given[second]):
            raise ArgumentError(f"the arrays for {first} and {second} overlap")


def _is_overwritten(name: str, array: Array, outputs: dict[str, Array]) -> bool:
    """Whether an input shares memory with an output, other than "state" with itself."""
    for output_name, output in outputs.items():
        if np.shares_memory(array, output):
            same = array.ctypes.data == output.ctypes.data and array.strides == output.strides
            if not (same and name == output_name == "state"):
                return True
    return False


def _input(name: str, array: Array, grid: Grid) -> _library.Input:
    placement = grid.place(array)
    assert placement is not None
    return _library.Input(name.encode(), array.ctypes.data, *placement)


def _output(name: str, array: Array, grid: Grid, packed: bool) -> _library.Output:
    placement = grid.place(array)
    assert placement is not None
    flags = _library.PACKED if packed else 0
    return _library.Output(
        name.encode(), array.ctypes.data, placement.layout, flags, placement.stride
    )


def _warn_of_viscosity(fluid: Fluid, names: Iterable[str]) -> None:
    warning = _library.library.fugax_fluid_viscosity_warning(handle_of(fluid))
    if warning and any(".viscosity" in name for name in names):
        warnings.warn(_library.decode(warning), FugaxWarning, stacklevel=4)


def compute(
    task: Task,
    fluid: Fluid,
    out: Outputs,
    values: Mapping[str, ArrayLike | None],
    threads: int | None,
    packed: bool = False,
    **options: int,
) -> Result:
    handle = handle_of(fluid)
    team = _threads.team_size(threads)
    described = {name: describe(fluid, task, name) for name in _names(out)}
    _warn_of_viscosity(fluid, described)
    packed_shapes = {
        name: output.packed_shape
        for name, output in described.items()
        if packed and output.packed_shape
    }
    shapes = {name: packed_shapes.get(name, output.shape) for name, output in described.items()}

    inputs = {name: as_doubles(value, name) for name, value in values.items() if value is not None}
    cells, inputs = broadcast(inputs, {name: _input_shape(fluid, name) for name in inputs})
    given: dict[str, Array] = dict(out) if isinstance(out, Mapping) else {}
    _check_given(given, shapes, cells)
    grid = best_grid(cells, list(given.values()), list(inputs.values()))

    direct = {name: array for name, array in given.items() if grid.place(array) is not None}
    outputs = {
        name: direct[name] if name in direct else grid.empty(shapes[name]) for name in shapes
    }
    for name, array in inputs.items():
        if grid.place(array) is None or _is_overwritten(name, array, direct):
            inputs[name] = grid.copy(array)
    status = grid.empty_status()

    input_list = [_input(name, array, grid) for name, array in inputs.items()]
    output_list = [
        _output(name, array, grid, name in packed_shapes) for name, array in outputs.items()
    ]
    arguments = (
        handle,
        grid.cells,
        (_library.Input * len(input_list))(*input_list),
        len(input_list),
        (_library.Output * len(output_list))(*output_list),
        len(output_list),
        status.ctypes.data,
        ctypes.byref(_library.Options(threads=team, **options)),
    )
    _threads.run(lambda: _library.call(f"fugax_{task}", *arguments), team)

    for name in given.keys() - direct.keys():
        given[name][...] = outputs[name]
    return Result({**outputs, **given}, status)
