"""Each example, built against the installation and held against the textbook formulas."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scratch import ROOT, STRICT, needed_libraries, run
from textbook import PengRobinson, bowers_helgeson_pressure, check_first_example, numbers

C11 = ["-std=c11", "-O2", *STRICT]


def test_the_readme_shows_the_first_example():
    shown = re.search(r"^```c\n(.*?)^```", (ROOT / "README.md").read_text(), re.M | re.S)
    assert shown[1] == (ROOT / "examples" / "first.c").read_text()


def test_first(installation, outside):
    program = installation.build("cc", *C11, "examples/first.c", cwd=outside)
    assert "libfugax.so.0" in needed_libraries(program)
    check_first_example(run(program, cwd=outside))


def test_isochore(installation, outside):
    text = run(installation.build("cc", *C11, "examples/isochore.c", cwd=outside))
    t, P = numbers(text).T
    expected = bowers_helgeson_pressure(t + 273.15, 25, 0.8826, 0.0174, 0.1)
    assert_allclose(P, expected, rtol=0, atol=5.1e-4)
    assert text.count("extrapolated") == (t > 600).sum() == 2


@pytest.mark.parametrize("flags", [["-fopenmp"], []])
def test_tiles(installation, outside, flags):
    (outside / "fluid.json").write_text('{"eos": "PR78", "components": ["CO2", "C1", "nC10"]}')
    fluid = PengRobinson(outside / "fluid.json")

    def change(depth):
        x, step = np.array([0.1, 0.4 - 0.2 * depth, 0.5 + 0.2 * depth]), np.array([1e-5, -1e-5, 0])
        state = 200e5 + 100e5 * depth, 340 + 30 * depth
        return (fluid.phase(*state, x + step)[1] - fluid.phase(*state, x - step)[1])[1] / 2e-5

    nodes, weights = np.polynomial.legendre.leggauss(8)
    mean = weights @ [change((node + 1) / 2) for node in nodes] / 2
    program = installation.build("cc", *C11, *flags, "examples/tiles.c", cwd=outside)
    printed = np.array(re.findall(r"\d\.\d+", run(program, OMP_NUM_THREADS=3)), float)
    assert_allclose(printed, [change(0), change(1), mean], rtol=0, atol=1e-7)


def test_flood(installation, outside):
    sources = (outside / "examples" / "flood").glob("*.c")
    program = installation.build("cc", *C11, *sources, "-lm", cwd=outside)
    rows = run(program, "examples/fluids/oil.json", cwd=outside).splitlines()[1:]
    day, inlet, recovered = np.array([row.split()[:3] for row in rows], float).T
    assert day[-1] == 200
    assert (inlet > 170).all()
    assert (np.diff([0, *recovered, 1]) > 0).all()


def test_depletion_in_cpp_with_cmake(installation, outside):
    program = installation.build_with_cmake("examples/cmake", outside) / "depletion"
    text = run(program, "examples/fluids/condensate.json", cwd=outside)
    gas = PengRobinson("condensate.json")
    rows = numbers(text)
    assert len(rows) == 9
    for P, saturation, density in rows:
        _, _, *expected = gas.flash(P * 1e5, 340, gas.feed)
        assert saturation == pytest.approx(expected[0], abs=1e-6)
        assert density == pytest.approx(expected[1], abs=1e-3)
    dew = float(re.search(r"([\d.]+) bar", text)[1]) * 1e5
    assert (
        gas.flash(dew - 1e3, 340, gas.feed)[0] < 1 - 1e-9 < gas.flash(dew + 1e3, 340, gas.feed)[0]
    )


@pytest.mark.parametrize("tool", ["pkg-config", "cmake"])
def test_swelling_in_fortran(installation, outside, tool):
    if tool == "cmake":
        program = installation.build_with_cmake("examples/fortran", outside) / "swelling"
    else:
        source = ["-std=f2018", "-O2", *STRICT, "examples/fortran/swelling.f90"]
        program = installation.build("gfortran", *source, cwd=outside, package="fugax-fortran")
    rows = numbers(run(program, "examples/fluids/oil.json", cwd=outside))
    oil = PengRobinson("oil.json")
    assert len(rows) == 10
    assert 0 < (rows[:, 2] > 0).sum() < 10
    for P, co2, fraction, dissolved, density in rows:
        beta, x, _, expected_density = oil.flash(P * 1e5, 344.26, np.r_[co2, oil.feed[1:]])
        assert (fraction, dissolved) == pytest.approx((beta, x[0]), abs=1e-6)
        assert density == pytest.approx(expected_density, abs=1e-3)
