"""Memory for outputs.

The C library hands large freed blocks back to the system, and touching new pages takes longer than
computing a Jacobian in them. So the memory of large outputs is kept once they are gone, up to
256 MB in all.
"""

from __future__ import annotations

import weakref

import numpy as np
from numpy.typing import NDArray

_SMALLEST_BYTES, _TOTAL_BYTES = 1 << 19, 1 << 28
_MOST_SIZES = 16

# By count of doubles. There is no lock, since _keep may run inside any other code; at worst a race
# drops a block.
_spare: dict[int, list[NDArray[np.float64]]] = {}


def _keep(memory: NDArray[np.float64]) -> None:
    kept = sum(8 * count * len(blocks) for count, blocks in _spare.copy().items())
    if kept + memory.nbytes > _TOTAL_BYTES or len(_spare) > _MOST_SIZES:
        _spare.clear()
    _spare.setdefault(memory.size, []).append(memory)


def doubles(count: int) -> NDArray[np.float64]:
    if not _SMALLEST_BYTES <= 8 * count <= _TOTAL_BYTES:
        return np.empty(count)
    try:
        memory = _spare[count].pop()
    except LookupError:
        memory = np.empty(count)
    # Through a buffer, so that every view keeps this array alive, and not just the memory.
    array = np.frombuffer(memory.data, np.float64)
    weakref.finalize(array, _keep, memory)
    return array
