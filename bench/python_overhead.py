"""Time the installed Python package beside the bare C call, at 100,000 cells on one thread.

Usage: python bench/python_overhead.py [FLUID]
"""

from __future__ import annotations

import ctypes
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path

import fugax
import numpy as np
from fugax import _fluid, _library
from fugax._arrays import Array

CELLS = 100_000
ROUNDS = {"eval": 50, "flash": 5}
CASES = [
    ("eval", "Z"),
    ("eval", "lnphi"),
    ("eval", "lnphi,lnphi_P,lnphi_T,lnphi_n"),
    ("flash", "vapor.fraction,liquid.x,vapor.x"),
]


def bare_call(
    task: str, fluid: fugax.Fluid, inputs: Mapping[str, Array], result: fugax.Result
) -> Callable[[], object]:
    """The C function with every argument made beforehand, writing to arrays that exist."""
    given = [_library.Input(name.encode(), array.ctypes.data) for name, array in inputs.items()]
    wanted = [_library.Output(name.encode(), array.ctypes.data) for name, array in result.items()]
    arguments = (
        _fluid.handle_of(fluid),
        CELLS,
        (_library.Input * len(given))(*given),
        len(given),
        (_library.Output * len(wanted))(*wanted),
        len(wanted),
        result.status.ctypes.data,
        ctypes.c_void_p(),
    )
    return lambda: _library.call(f"fugax_{task}", *arguments)


def best_times(rounds: int, *calls: Callable[[], object]) -> list[float]:
    """Taking turns, so that a change in the machine's load falls on all alike."""
    times = np.empty((rounds, len(calls)))
    for turn, index in np.ndindex(times.shape):
        start = time.perf_counter()
        calls[index]()
        times[turn, index] = time.perf_counter() - start
    return list(times.min(axis=0))


def compare(task: str, names: str, fluid: fugax.Fluid, inputs: Mapping[str, Array]) -> None:
    call = getattr(fugax, task)
    result = call(fluid, names, **inputs, threads=1)
    in_c, reused, new = best_times(
        ROUNDS[task],
        bare_call(task, fluid, inputs, result),
        lambda: call(fluid, result, **inputs, threads=1),
        lambda: call(fluid, names, **inputs, threads=1),
    )
    print(f"{task:5} {names:32} {in_c * 1e3:8.2f} {reused / in_c:14.2f} {new / in_c:11.2f}")


def main() -> None:
    default = Path(__file__).parents[1] / "examples" / "fluids" / "condensate.json"
    fluid = fugax.Fluid.load(sys.argv[1] if len(sys.argv) > 1 else default)
    random = np.random.default_rng(1)
    inputs = {
        "P": random.uniform(20e5, 300e5, CELLS),
        "T": random.uniform(300, 420, CELLS),
        "n": fluid.values("feed") * random.uniform(0.8, 1.2, (CELLS, len(fluid.names))),
    }
    print(f"{len(fluid.names)} components, {fluid.isa}; Python's time over C's with")
    print(f"{'':38} {'C [ms]':>8} {'reused arrays':>14} {'new arrays':>11}")
    for task, names in CASES:
        compare(task, names, fluid, inputs)


if __name__ == "__main__":
    main()
