import runpy

import fugax
import numpy as np
from numpy.testing import assert_allclose


def test_the_tank_expands_isentropically_and_then_boils(fluids, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.argv", ["blowdown.py", str(tmp_path / "tank.png")])
    example = runpy.run_path(str(fluids.parent / "blowdown.py"), run_name="__main__")
    assert (tmp_path / "tank.png").read_bytes().startswith(b"\x89PNG")

    vented, P, T, liquid = example["blow_down"](120e5, 298.15).T
    co2 = fugax.Fluid.builtin("CO2")
    boiling = (liquid > 0) & (liquid < 1)
    full = slice(np.argmax(boiling))
    assert full.stop > 10 and boiling.sum() > 100 and P[-1] < 5.3e5
    assert (np.diff(P) < 0).all() and (np.diff(T) < 0).all()
    # Euler's steps make a little entropy: J/K a mole, where cooling by 1 K would take 0.4.
    entropy = fugax.eval(co2, "S", P=P[full], T=T[full])["S"]
    assert_allclose(entropy, entropy[0], rtol=0, atol=0.01)
    assert_allclose(P[boiling], fugax.saturation(co2, T=T[boiling])["P"], rtol=1e-7)

    states = {"P": P[boiling], "T": T[boiling]}
    dense, light = (fugax.eval(co2, "density", **states, phase=x)["density"] for x in co2.phases())
    start = fugax.eval(co2, "density", P=P[0], T=T[0])["density"]
    held = liquid[boiling] * dense + (1 - liquid[boiling]) * light
    assert_allclose(held, start * (1 - vented[boiling]), rtol=1e-6)
