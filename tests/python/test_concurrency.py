import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import fugax
import numpy as np
import pytest
from numpy.testing import assert_array_equal


def test_python_runs_while_the_library_does(condensate):
    """Holding the GIL, a call could never be seen half done."""
    P, Z = np.full(500_000, 1e6), np.zeros(500_000)
    with ThreadPoolExecutor(1) as pool:
        for _ in range(100):
            Z[:] = 0
            call = pool.submit(fugax.eval, condensate, {"Z": Z}, P=P, T=500, threads=1)
            while not call.done():
                if Z[0] != 0 and Z[-1] == 0:
                    return
            call.result()
    pytest.fail("no call was seen half done")


def test_threads_share_a_fluid(condensate):
    def fractions(T, threads=1):
        P = np.linspace(1e6, 3e7, 2000)
        return fugax.flash(condensate, P=P, T=T, threads=threads)["vapor.fraction"]

    temperatures = range(300, 380, 10)
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(fractions, temperatures))
    assert_array_equal(together, [fractions(T, threads=3) for T in temperatures])


@pytest.mark.parametrize("how", ["fork", "spawn", "os.fork", "import after fork"])
def test_child_processes_finish_after_the_parent_used_threads(fluids, how):
    script = Path(__file__).with_name("children.py")
    command = [sys.executable, script, how, fluids / "condensate.json"]
    with subprocess.Popen(command, start_new_session=True) as parent:
        try:
            assert parent.wait(timeout=120) == 0
        except subprocess.TimeoutExpired:
            os.killpg(parent.pid, signal.SIGKILL)
            raise
