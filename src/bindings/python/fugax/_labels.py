"""Inputs that carry labels: mappings, and the objects of pandas and xarray.

They are known by their attributes, so that neither package is needed.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple, Union

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array
from ._errors import ArgumentError, warn
from ._fluid import Description, Fluid
from ._results import Labels
from ._units import find_unit, from_text, in_si, split_heading

Values = Union[ArrayLike, Mapping[str, ArrayLike]]


class _Part(NamedTuple):
    """An input, or one component's column of it, and the object that labels its cells."""

    name: str
    array: Array
    source: Any = None
    dims: tuple[Hashable, ...] = ()  # of the cells, for xarray


def _is_xarray(value: object) -> bool:
    return hasattr(value, "dims") and hasattr(value, "coords")


def _is_pandas(value: object) -> bool:
    return hasattr(value, "iloc")


def _component(fluid: Fluid, label: object) -> tuple[int | None, str]:
    """The component and the unit in a label such as "C1", "z_C1", "vapor.x[C1]" or "C1 [kmol]"."""
    text = label.decode(errors="replace") if isinstance(label, bytes) else str(label)
    for name, unit in ((text, ""), split_heading(text)):
        inner = re.fullmatch(r"(?:\w+\.)?[nzxyK](?:[\[(](.+)[\])]|_?(.+))", name, re.I)
        for candidate in (name, inner and (inner[1] or inner[2])):
            index = fluid._find(candidate.strip()) if candidate else None
            if index is not None:
                return index, unit
    return None, ""


def _names_a_component(fluid: Fluid, labels: Sequence[object]) -> bool:
    return any(_component(fluid, label)[0] is not None for label in labels)


def _places(
    fluid: Fluid, name: str, labels: Sequence[object], may_omit: bool = False
) -> list[tuple[int, str]]:
    """The component and the unit of each label. `may_omit` is for labels that a user has typed."""
    found = [_component(fluid, label) for label in labels]
    unknown = [repr(str(label)) for label, (index, _) in zip(labels, found) if index is None]
    if unknown:
        cause = f"{name} has {', '.join(unknown)}, but the components are {', '.join(fluid.names)}"
        in_place = all(index in (None, place) for place, (index, _) in enumerate(found))
        if may_omit or not in_place or len(labels) != len(fluid.names):
            raise ArgumentError(cause)
        if any(isinstance(label, (str, bytes)) for label in labels):
            warn(f"{cause}; it was read by position")
        return [(place, unit) for place, (_, unit) in enumerate(found)]
    places = [(index, unit) for index, unit in found if index is not None]
    indices = [index for index, _ in places]
    for index, component in enumerate(fluid.names):
        if indices.count(index) > 1:
            raise ArgumentError(f"{name} names {component} twice")
    missing = [each for index, each in enumerate(fluid.names) if index not in indices]
    if missing and not may_omit:
        warn(f"{name} has no {', '.join(missing)}, which was taken as 0")
    return places


def _columns(fluid: Fluid, value: Any) -> tuple[list[object], list[Any]] | None:
    """The labels and the values of an input that is given component by component."""
    if _is_pandas(value):
        if value.ndim == 1:
            return list(value.index), list(value)
        if not _names_a_component(fluid, value.columns) and _names_a_component(fluid, value.index):
            value = value.T
        return list(value.columns), [column for _, column in value.items()]
    if isinstance(value, Mapping):
        return list(value), list(value.values())
    if _is_xarray(value):
        for dim in reversed(value.dims):
            labels = list(value[dim].values) if dim in value.coords else []
            if labels and isinstance(labels[0], (str, bytes)) and _names_a_component(fluid, labels):
                return labels, [value.isel({dim: k}, drop=True) for k in range(len(labels))]
        return None
    if hasattr(value, "_fields"):  # a named tuple
        return list(value._fields), list(value)
    # A structured array, or a table of polars or Arrow.
    fields = getattr(getattr(value, "dtype", None), "names", None)
    fields = fields or getattr(value, "column_names", None) or getattr(value, "columns", None)
    return (list(fields), [value[field] for field in fields]) if fields else None


def _has_labelled_rows(value: object) -> bool:
    """Whether it is a list of cells that are each given component by component."""
    if not isinstance(value, (list, tuple)) or hasattr(value, "_fields"):
        return False
    return any(
        issubclass(kind, Mapping)
        or any(hasattr(kind, mark) for mark in ("iloc", "coords", "_fields"))
        for kind in set(map(type, value))
    )


def _part(name: str, value: Any, array: Array, entry_axes: int) -> _Part:
    cell_axes = array.ndim - entry_axes
    if _is_xarray(value):
        return _Part(name, array, value, tuple(value.dims[: max(cell_axes, 0)]))
    return _Part(name, array, value if _is_pandas(value) and cell_axes > 0 else None)


def _entries_last(value: Any, entries: int, cell_dims: set[Hashable]) -> Any:
    """A DataArray whose dimension of entries has no labels, with that dimension last."""
    fitting = [dim for dim in value.dims if value.sizes[dim] == entries and dim not in cell_dims]
    named = [dim for dim in fitting if str(dim).lower().startswith(("comp", "species"))]
    return value.transpose(..., *(named or fitting)[-1:])


def _read_whole(name: str, value: Any, info: Description) -> tuple[_Part, bool]:
    array, has_unit = in_si(value, name, info.unit)
    heading = getattr(value, "name", None)
    if isinstance(heading, str) and not has_unit:
        # A column keeps its name through arithmetic, so that cannot decide the unit.
        unit = find_unit(split_heading(heading)[1] or heading.partition("_")[2], info.unit)
        if unit and unit.name != info.unit:
            warn(
                f"{name} is named {heading!r} but was read as {info.unit}: convert it if you "
                "have not, and rename it"
            )
            has_unit = True
    return _part(name, value, array, len(info.shape)), has_unit


def _read_columns(fluid: Fluid, name: str, value: Any, si: str) -> dict[int, _Part] | None:
    columns = None if isinstance(value, list) else _columns(fluid, value)
    if columns is None:
        return None
    labels, values = columns
    is_typed = isinstance(value, Mapping) and not _is_xarray(value)
    parts = {}
    for (index, unit), column in zip(_places(fluid, name, labels, is_typed), values):
        title = f"{name}[{fluid.names[index]}]"
        array, has_unit = in_si(column, title, si)
        if not has_unit:
            text = unit or str(getattr(value, "attrs", {}).get("units", ""))
            array = from_text(array, text, title, si)
        parts[index] = _part(title, column, array, 0)
    return parts


def _in_order_of(index: Any, own: Any, part: _Part, axis: int) -> Array:
    """A part's array, with one axis ordered by the pandas index of an earlier input."""
    if index.equals(own):
        return part.array
    if len(index) == len(own) and index.is_unique and own.is_unique:
        order = own.get_indexer(index)
        if (order >= 0).all():
            return np.asarray(part.array.take(order, axis))
    if len(index) == len(own):
        warn(f"{part.name} labels its cells unlike the inputs before it, and was read by position")
    return part.array


def _align_rows(parts: list[_Part]) -> tuple[list[Array], Labels | None]:
    """Matches Series by their index, and DataFrames that are grids of cells by both axes."""
    arrays = [part.array for part in parts]
    labels = None
    for rank in (2, 1):
        places = [k for k, part in enumerate(parts) if _is_pandas(part.source)]
        places = [k for k in places if parts[k].source.ndim == rank]
        if not places:
            continue
        leading = max((parts[k].source for k in places), key=lambda source: source.size)
        for k, (axis, index) in itertools.product(places, enumerate(leading.axes)):
            part = parts[k]._replace(array=arrays[k])
            arrays[k] = _in_order_of(index, part.source.axes[axis], part, axis)
        if rank == 1:
            dim = "index" if leading.index.name is None else leading.index.name
            labels = Labels((dim,), leading.shape, {dim: leading.index}, leading.index)
    return arrays, labels


def _align_dims(parts: list[_Part]) -> tuple[list[Array], Labels]:
    """Each named dimension gets an axis of its own. Other arrays broadcast as in NumPy."""
    sizes: dict[Hashable, int] = {}
    for part in sorted(parts, key=lambda part: -len(part.dims)):
        for dim, size in zip(part.dims, part.array.shape):
            if sizes.setdefault(dim, size) != size:
                raise ArgumentError(
                    f"{part.name} has {size} cells along {dim!r}, but another input {sizes[dim]}"
                )
    dims = tuple(sizes)
    indexes: dict[Hashable, Any] = {}
    coords: dict[Hashable, Any] = {}
    arrays = []
    for part in parts:
        if not part.dims:
            arrays.append(part.array)
            continue
        for axis, dim in enumerate(part.dims):
            if dim in part.source.indexes:
                own = part.source.indexes[dim]
                array = _in_order_of(indexes.setdefault(dim, own), own, part, axis)
                part = part._replace(array=array)
        for key, coord in part.source.coords.items():
            in_order = all(
                indexes[dim].equals(part.source.indexes[dim])
                for dim in coord.dims
                if dim in indexes and dim in part.source.indexes
            )
            if set(coord.dims) <= set(part.dims) and in_order:
                coords.setdefault(key, coord)
        order = [part.dims.index(dim) for dim in dims if dim in part.dims]
        array = part.array.transpose(*order, *range(len(order), part.array.ndim))
        arrays.append(array[tuple(slice(None) if dim in part.dims else None for dim in dims)])
    return arrays, Labels(dims, tuple(sizes.values()), coords, None)


def _stack(fluid: Fluid, name: str, columns: dict[int, Array]) -> Array:
    try:
        shape = np.broadcast_shapes(*(column.shape for column in columns.values()))
    except ValueError:
        shapes = ", ".join(f"{fluid.names[k]} {column.shape}" for k, column in columns.items())
        raise ArgumentError(f"the parts of {name} do not broadcast together: {shapes}") from None
    stacked = np.zeros((len(fluid.names), *shape))
    for index, column in columns.items():
        stacked[index] = column
    return np.moveaxis(stacked, 0, -1)


class Inputs(NamedTuple):
    arrays: dict[str, Array]  # in SI, with components in the fluid's order
    labels: Labels | None
    without_unit: set[str]


def read_inputs(
    fluid: Fluid, values: Mapping[str, Any], described: Mapping[str, Description]
) -> Inputs:
    parts: dict[tuple[str, int | None], _Part] = {}
    without_unit = set()
    scalars = [value for name, value in values.items() if not described[name].shape]
    cell_dims = {dim for value in scalars if _is_xarray(value) for dim in value.dims}
    for name, value in values.items():
        info = described[name]
        by_component = info.shape == (len(fluid.names),)
        if by_component and _has_labelled_rows(value):
            rows = [read_inputs(fluid, {name: row}, described).arrays[name] for row in value]
            value = np.array(rows)
        columns = _read_columns(fluid, name, value, info.unit) if by_component else None
        if columns == {}:
            raise ArgumentError(f"{name} names no component")
        if columns is not None:
            parts.update({(name, index): part for index, part in columns.items()})
            continue
        if info.shape and _is_xarray(value):
            value = _entries_last(value, info.shape[-1], cell_dims)
        parts[name, None], has_unit = _read_whole(name, value, info)
        if not has_unit:
            without_unit.add(name)

    listed = list(parts.values())
    labels: Labels | None
    if any(part.dims for part in listed):
        aligned, labels = _align_dims(listed)
    else:
        aligned, labels = _align_rows(listed)
    arrays = {}
    for name in values:
        own = {index: array for (owner, index), array in zip(parts, aligned) if owner == name}
        by_index = {index: array for index, array in own.items() if index is not None}
        arrays[name] = _stack(fluid, name, by_index) if by_index else own[None]
    return Inputs(arrays, labels, without_unit)
