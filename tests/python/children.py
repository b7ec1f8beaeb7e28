"""Uses OpenMP, then has child processes do so too. Usage: children.py HOW FLUID"""

import ctypes
import multiprocessing
import os
import sys

import numpy as np


def work(fluid, threads):
    import fugax

    if isinstance(fluid, str):
        fluid = fugax.Fluid.load(fluid)
    P = np.linspace(1e6, 3e7, 50_000)
    return fugax.eval(fluid, "Z", P=P, T=450, threads=threads)["Z"].sum()


def start_a_team_as_another_library_would():
    nothing = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(lambda _: None)
    ctypes.CDLL("libgomp.so.1").GOMP_parallel(nothing, None, 2, 0)


def in_pool(method, fluid):
    with multiprocessing.get_context(method).Pool(2) as pool:
        return pool.starmap(work, [(fluid, threads) for threads in (None, 1, 2, 2, 3)])


def main(how, path):
    if how == "import after fork":
        start_a_team_as_another_library_would()
        assert set(in_pool("fork", path)) == {work(path, 1)}
        return

    import fugax

    fluid = fugax.Fluid.load(path)
    expected = work(fluid, 2)
    if how == "os.fork":
        if os.fork() == 0:
            os._exit(int(work(fluid, 2) != expected))
        assert os.wait()[1] == 0
    else:
        assert set(in_pool(how, fluid)) == {expected}
    assert work(fluid, 2) == expected


if __name__ == "__main__":
    main(*sys.argv[1:])
