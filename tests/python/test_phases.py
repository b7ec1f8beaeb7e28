"""More phases, other given variables and brine, and the warnings that lead to them."""

import fugax
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(scope="module")
def wet():
    kij = [[0, 0, 0.5], [0, 0, 0.5], [0.5, 0.5, 0]]
    return fugax.Fluid("PR78", ["C1", "nC10", "H2O"], kij=kij, feed=[0.3, 0.3, 0.4])


def test_the_tables(wet, condensate):
    assert wet.phases() == ("liquid", "vapor")
    assert wet.phases(4) == ("liquid", "vapor", "liquid2", "aqueous")
    assert {"H", "K", "wide_state", "salinity"} <= set(fugax.input_names("flash"))
    assert fugax.describe_input(wet, "flash", "S")[:2] == ("J/K", ())
    assert "T_H" in set(fugax.output_names("flash", every=True)) - set(fugax.output_names("flash"))
    for count in (1, 5, -1, 2**64 + 3):
        with pytest.raises(fugax.ArgumentError, match="max_phases"):
            fugax.flash(wet, "phases", P=1e6, T=300, max_phases=count)


def test_gas_oil_and_water(wet):
    with pytest.warns(fugax.FugaxWarning, match="1 of 2 cells are third_phase.*max_phases=3"):
        fugax.flash(wet, P=20e5, T=[300, 700])
    assert fugax.flash(wet, P=20e5, T=300, max_phases=2).status == fugax.Status.THIRD_PHASE
    result = fugax.flash(wet, P=20e5, T=300, max_phases=3)
    feed = sum(result[f"{phase}.fraction"] * result[f"{phase}.x"] for phase in wet.phases(3))
    assert (result["phases"], result.status) == (3, fugax.Status.OK)
    assert_allclose(feed, wet.feed, atol=1e-12)


@pytest.mark.parametrize("P", [400e5, np.full((30, 9), 400e5, order="F")])
def test_two_liquids_under_the_names_of_two_phases(wet, P):
    with pytest.warns(fugax.FugaxWarning, match="two liquids.*max_phases=3"):
        told = fugax.flash(wet, "vapor.fraction", P=P, T=300)
    quiet = fugax.flash(wet, "vapor.fraction", P=P, T=300, max_phases=2)
    assert_array_equal(told["vapor.fraction"], quiet["vapor.fraction"])


def test_gas_over_water_or_oil_needs_no_advice(wet):
    result = fugax.flash(wet, P=50e5, T=350, n=[[1, 0, 1], [1, 1, 0]])
    assert_array_equal(result["phases"], 2)


def test_a_bubble_point_that_water_hides(wet):
    with pytest.warns(fugax.FugaxWarning, match="hides.*max_phases=3"):
        assert fugax.saturation(wet, T=300).status == fugax.Status.NONE
    dry = fugax.saturation(wet, T=300, n=[1, 1, 0])["P"]
    assert fugax.saturation(wet, T=300, max_phases=3)["P"] == pytest.approx(dry, rel=0.01)
    with pytest.warns(fugax.FugaxWarning, match="hides"):
        cooled = fugax.saturation(wet, P=1e5, n=[1, 1e-4, 1])
    assert cooled["incipient.x"][2] > 0.99
    assert fugax.saturation(wet, T=900).status == fugax.Status.NONE


def test_a_wide_state_is_updated_in_place(wet):
    cells = {"P": np.linspace(10e5, 50e5, 9), "T": 320, "max_phases": 3}
    result = fugax.flash(wet, "split_iterations, wide_state", **cells)
    cold = result["split_iterations"].sum()
    fugax.flash(wet, result, **cells, wide_state=result["wide_state"])
    assert result["split_iterations"].sum() < cold


@pytest.mark.parametrize("pair", ["PH", "PS", "VT", "UV"])
def test_other_given_variables_lead_back(condensate, states, pair):
    known = fugax.flash(condensate, "P, T, H, S, U, V, K, vapor.fraction", **states)
    given = {name: known[name] for name in pair}
    found = fugax.flash(condensate, n=states["n"], K=known["K"], **given)
    for name in {"P", "T", "vapor.fraction"} - set(pair):
        assert_allclose(found[name], known[name], rtol=1e-6, atol=1e-8)


def test_salinity_by_cell():
    def brine(**keys):
        return fugax.Fluid("SW", ["H2O", "CO2"], feed=[0.8, 0.2], **keys)

    by_cell = fugax.flash(brine(), "aqueous.x", P=100e5, T=330, salinity=[0, 1.5])["aqueous.x"]
    own = fugax.flash(brine(salinity=1.5), "aqueous.x", P=100e5, T=330)["aqueous.x"]
    assert_allclose(by_cell[1], own, rtol=1e-9)
    assert by_cell[0, 1] > 1.2 * own[1]
    with pytest.warns(fugax.FugaxWarning, match="strong brine"):
        fugax.flash(brine(), "aqueous.x", P=100e5, T=330, salinity=[np.nan, 1, 5])


def test_small_negative_amounts(condensate):
    n = {"C1": 1, "C2": -1e-9}
    assert fugax.eval(condensate, "Z", P=1e6, T=300, n=n).status == fugax.Status.BAD_INPUT
    found = fugax.eval(condensate, "Z", P=1e6, T=300, n=n, negative_tolerance=1e-8)
    assert found["Z"] == fugax.eval(condensate, "Z", P=1e6, T=300, n={"C1": 1})["Z"]
