"""What calls return."""

from __future__ import annotations

import enum
from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array


class Status(enum.IntEnum):
    """The status of a cell. From NONE on, its outputs are NaN."""

    OK = 0
    EXTRAPOLATED = 1
    THIRD_PHASE = 2
    NONE = 3
    BAD_INPUT = 4
    NOT_CONVERGED = 5


class Kind(enum.IntEnum):
    """The values of the output "kind"."""

    BUBBLE = 0
    DEW = 1
    PURE = 2
    CRITICAL = 3
    CRICONDENBAR = 4
    CRICONDENTHERM = 5
    QUALITY = 6
    SPINODAL = 7


class Root(enum.IntEnum):
    """The values of the output "root"."""

    SINGLE = 0
    LIQUID = 1
    VAPOR = 2
    GIVEN = 3


class Result(Mapping[str, Array]):
    """Arrays by output name, and in `status` a Status for every cell or point."""

    def __init__(self, arrays: dict[str, Array], status: NDArray[np.uint8]) -> None:
        self._arrays = arrays
        self.status = status

    def __getitem__(self, name: str) -> Array:
        if name not in self._arrays:
            raise KeyError(f"{name!r} is not among this result's outputs: {', '.join(self)}")
        return self._arrays[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        counts = enumerate(np.bincount(self.status.ravel()))
        statuses = [f"{count} {Status(code).name.lower()}" for code, count in counts if count]
        shapes = [f"{name} {array.shape}" for name, array in self.items()]
        return f"<fugax.{type(self).__name__}: {', '.join(shapes)}; {', '.join(statuses)}>"


class Curve(Result):
    """Points along lines. `warnings` says where and why a line stopped short."""

    def __init__(
        self, arrays: dict[str, Array], status: NDArray[np.uint8], warnings: tuple[str, ...]
    ) -> None:
        super().__init__(arrays, status)
        self.warnings = warnings

    def lines(self) -> list[Result]:
        """The points of each line."""
        return [self._select(self["line"] == line) for line in np.unique(self["line"])]

    def points(self, kind: Kind) -> Result:
        """The points of one kind, such as Kind.CRITICAL."""
        return self._select(self["kind"] == kind)

    def _select(self, chosen: NDArray[np.bool_]) -> Result:
        return Result({name: array[chosen] for name, array in self.items()}, self.status[chosen])
