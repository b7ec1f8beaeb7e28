"""Inputs with labels and units, and results as tables."""

import subprocess
import sys
from collections import namedtuple

import fugax
import h5py
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

pytestmark = pytest.mark.filterwarnings("error")

Q = pint.get_application_registry().Quantity
NAMES = ["C1", "C2", "C3", "nC5", "nC7", "nC10"]
FEED = [0.8097, 0.0566, 0.0306, 0.0457, 0.0330, 0.0244]
SORTED = pd.Series(FEED, NAMES).sort_index()


def fraction(fluid, **inputs):
    inputs = {"P": 100e5, "T": 340, **inputs}
    return fugax.flash(fluid, "vapor.fraction", **inputs)["vapor.fraction"]


@pytest.mark.parametrize(
    "n",
    [
        SORTED,
        SORTED.to_frame().T,
        SORTED.to_frame("sample"),
        SORTED.to_dict(),
        [SORTED, SORTED.to_dict(), FEED],
        SORTED.rename({"C1": "methane", "nC10": "NC10"}),
        SORTED.add_prefix("z_"),
        SORTED.add_prefix("z"),
        SORTED.rename(lambda name: f"vapor.x[{name}]"),
        SORTED.astype("Float64"),
        SORTED.to_frame().T.to_records(index=False),
        namedtuple("Feed", SORTED.index)(*SORTED),
        SORTED.to_xarray(),
        SORTED.to_xarray().expand_dims(cell=6).T,
        SORTED.to_xarray().to_dataset("index"),
        xr.DataArray(np.tile(FEED, (6, 1)).T, dims=("component", "cell")),
        {**SORTED, "C1": Q(809.7, "mmol")},
        {**SORTED.drop("C1"), "C1 [mmol]": 809.7},
        Q(np.array(FEED) * 100, "percent"),
        pd.Series(FEED),
        pd.DataFrame([FEED]),
    ],
)
def test_amounts_are_read_by_name(condensate, n):
    assert_allclose(fraction(condensate, n=n), 0.8615, atol=5e-5)


def test_curves_and_guesses_are_read_by_name_too(condensate):
    expected = fugax.envelope(condensate, n=FEED, min_P=2e5)
    assert_array_equal(fugax.envelope(condensate, n=SORTED, min_P=Q(2, "bar"))["P"], expected["P"])
    assert_allclose(condensate.kij(Q(20, "degC")), condensate.kij(293.15))


def test_a_component_that_is_left_out_is_zero(condensate):
    expected = fraction(condensate, n=[3, 0, 0, 0, 0, 1])
    assert fraction(condensate, n={"nC10": 1, "C1": 3}) == expected
    with pytest.warns(fugax.FugaxWarning, match="no C2, C3, nC5, nC7"):
        assert fraction(condensate, n=pd.Series({"nC10": 1, "C1": 3})) == expected


def test_labels_that_say_nothing_are_read_by_position_with_a_warning(condensate):
    with pytest.warns(fugax.FugaxWarning, match="'heavy'.*by position"):
        found = fraction(condensate, n=pd.Series(FEED, [*NAMES[:5], "heavy"]))
    assert found == fraction(condensate, n=FEED)


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"n": SORTED.rename({"C2": "Xe"})}, "'Xe'"),
        ({"n": SORTED.to_frame().T.assign(depth=3)}, "'depth'"),
        ({"n": {"C1": 1, "methane": 2}}, "C1 twice"),
        ({"n": {}}, "no component"),
        ({"n": {"C1": [1, 2], "C2": [1, 2, 3]}}, r"C1 \(2,\), C2 \(3,\)"),
        ({"n": {"C1 [kg]": 1}}, "'kg'"),
        ({"n": Q(FEED, "kg")}, "kilogram"),
        ({"P": Q(300, "K")}, "kelvin.*Pa"),
        ({"P": xr.DataArray(100.0, attrs={"units": "psig"})}, "psig.*psia"),
        ({"P": xr.DataArray([1e6] * 2), "T": xr.DataArray([300] * 3)}, "dim_0"),
        ({"p": 1e5}, 'no input "p"'),
    ],
)
def test_what_cannot_be_read_is_named(condensate, inputs, cause):
    with pytest.raises(fugax.ArgumentError, match=cause):
        fraction(condensate, **inputs)


@pytest.mark.parametrize(
    "inputs",
    [
        {"P": Q(100, "bar"), "T": Q(66.85, "degC")},
        {"P": [Q(10, "MPa"), Q(100, "bar")], "T": Q(np.array([152.33]), "degF")},
        {"P": xr.DataArray(Q(np.array([100.0]), "bar"))},
        {"P": xr.DataArray([100], attrs={"units": "bar"})},
        {"T": xr.DataArray([66.85], attrs={"units": "degrees_Celsius"})},
        {"T": xr.DataArray(612, attrs={"units": "°R"})},
    ],
)
def test_units_are_converted(condensate, inputs):
    assert_allclose(fraction(condensate, **inputs), fraction(condensate), rtol=1e-12)


def test_units_of_a_dataset_in_a_file(condensate, tmp_path):
    with h5py.File(tmp_path / "grid.h5", "w") as file:
        file.create_dataset("P", data=[10.0]).attrs["units"] = np.bytes_("MPa")
        assert fraction(condensate, P=file["P"]) == fraction(condensate)


@pytest.mark.parametrize(
    ("inputs", "message", "meant"),
    [
        ({"P": 150}, "P has no unit.*150.*bar", {"P": Q(150, "Pa")}),
        ({"T": [np.nan, 67]}, "T has no unit.*67.*°C", {"T": Q([np.nan, 67], "K")}),
        ({"T": pd.Series([340], name="T [F]")}, r"T \[F\].*read as K", {}),
        ({"T": pd.Series([340], name="T_degF")}, "T_degF.*read as K", {}),
        ({"P": xr.DataArray(100e5, attrs={"units": "bar"})}, "read as Pa", {}),
        ({"T": xr.DataArray(340, attrs={"units": "C"})}, "read as °C", {"T": 613.15}),
    ],
)
def test_an_unlikely_unit_warns_at_the_callers_line(condensate, inputs, message, meant):
    with pytest.warns(fugax.FugaxWarning, match=message) as caught:
        found = fraction(condensate, **inputs, max_phases=2)
    assert caught[0].filename == __file__
    assert_allclose(found, fraction(condensate, **meant, max_phases=2), rtol=1e-12)


def test_a_cryogenic_fluid_does_not_warn():
    result = fugax.eval(fugax.Fluid.builtin("N2"), "density", P=[1e3, 1e6], T=77)
    assert result["density"][1] > 700


def test_a_pure_fluid_has_one_mole():
    co2 = fugax.Fluid("PR78", ["CO2"])
    assert fugax.eval(co2, "V", P=1e5, T=900)["V"] == pytest.approx(8.3145 * 900 / 1e5, rel=1e-3)
    assert fugax.critical(co2)["T"] == pytest.approx(304.1282)
    assert fugax.envelope(co2)["T"].max() == pytest.approx(304.1282)


def test_dimensions_make_a_grid(condensate):
    P = xr.DataArray([50.0, 100, 150], dims="p", coords={"p": [5, 10, 15]}, attrs={"units": "bar"})
    T = xr.DataArray([300.0, 340, 380], dims="t")
    result = fugax.eval(condensate, "Z, lnphi_n, root", P=P, T=T)
    expected = fugax.eval(condensate, "Z, lnphi_n", P=P.values[:, None] * 1e5, T=T.values)
    assert_array_equal(result["Z"], expected["Z"])

    dataset = result.to_xarray()
    assert dataset["lnphi_n"].dims == ("p", "t", "component", "component_2")
    assert dataset["lnphi_n"].attrs["units"] == "1/mol"
    entry = dataset["lnphi_n"].sel(p=15, t=1, component="C2", component_2="nC7")
    assert entry == expected["lnphi_n"][2, 1, 1, 4]
    assert dataset["status"].attrs["flag_meanings"].split()[2] == "third_phase"
    assert result.to_dataframe().loc[(15, 1), "lnphi_n[C2][nC7]"] == entry


def test_dimensions_and_coordinates_may_come_in_any_order(condensate, states):
    coords = {"x": [1, 2, 3, 4], "y": list("abcdef")}
    P, T = (xr.DataArray(states[name].reshape(4, 6), coords) for name in "PT")
    expected = fraction(condensate, P=P.values, T=T.values)
    assert_array_equal(fraction(condensate, P=P, T=T.T.sortby("x", ascending=False)), expected)
    assert_array_equal(
        fraction(condensate, P=P.to_pandas(), T=T.to_pandas().iloc[::-1, ::-1]), expected
    )
    n = xr.DataArray(np.tile(FEED, (6, 1)).T, dims=("k", "y"))
    assert_allclose(fraction(condensate, P=P, T=T, n=n), expected, rtol=1e-12)


def test_rows_are_matched_by_their_index(condensate, states):
    table = pd.DataFrame(states["n"], index=[f"well {k}" for k in range(24)], columns=NAMES)
    table = table.assign(P=states["P"], T=states["T"])
    result = fugax.saturation(condensate, T=table["T"], n=table.sort_values("P")[NAMES[::-1]])
    expected = fugax.saturation(condensate, T=states["T"], n=states["n"])
    frame = table[["T"]].join(result.to_dataframe().drop(columns="T"))
    assert_array_equal(frame["P"], expected["P"])
    assert_array_equal(frame["incipient.x[C3]"], expected["incipient.x"][:, 2])
    assert_array_equal(frame["kind"] == "dew", expected["kind"] == fugax.Kind.DEW)
    assert_array_equal(frame["status"] == "none", expected.status == fugax.Status.NONE)
    assert result.to_xarray()["P"].sel(index="well 3") == expected["P"][3]
    with pytest.warns(fugax.FugaxWarning, match="T labels its cells unlike"):
        fraction(condensate, P=table["P"], T=table["T"].reset_index(drop=True))


def test_a_missing_value_is_bad_input(condensate):
    result = fugax.eval(condensate, "root", P=pd.Series([1e6, None], dtype="Float64"), T=600)
    frame = result.to_dataframe()
    assert list(frame["status"]) == ["ok", "bad_input"]
    assert list(frame["root"].isna()) == [False, True]


def test_every_kind_of_result_becomes_a_table(condensate):
    P = xr.DataArray([50e5, 60e5], dims="P", coords={"P": [50e5, 60e5]})
    stacked = pd.Series(1e6, pd.MultiIndex.from_product([[1, 2], ["a"]], names=["i", "j"]))
    for result, rows, column in [
        (fugax.eval(condensate, "Z", P=stacked, T=300), 2, "Z"),
        (fugax.flash(condensate, "state", P=1e6, T=300), 1, "state[9]"),
        (fugax.flash(condensate, "P, T, K", P=P, T=300), 2, "K[C1]"),
        (fugax.eval(condensate, "lnphi_n", P=[1e6], T=300, packed=True), 1, "lnphi_n[20]"),
        (fugax.eval(condensate, "Z", P=np.empty((0, 2)), T=300), 0, "Z"),
        (fugax.envelope(condensate).points(fugax.Kind.CRITICAL), 1, "incipient.x[C1]"),
    ]:
        assert result.to_dataframe()[column].shape == (rows,)
        assert result.to_xarray()["status"].size == rows
        assert column in repr(result)


def test_a_result_prints_as_a_table(condensate):
    out = "vapor.fraction, liquid.fraction, liquid.density"
    result = fugax.flash(condensate, out, P=[100e5, 10e5, -1], T=[340, 600, 300])
    rows = [line.split() for line in repr(result).splitlines()]
    assert rows[2][:2] == ["vapor.fraction", f"{result['vapor.fraction'][0]:.6g}"]
    assert rows[4][1:] == ["[kg/m3]", f"{result['liquid.density'][0]:.6g}", "-", "nan"]
    assert rows[5] == ["status", "ok", "ok", "bad_input"]
    large = repr(fugax.eval(condensate, "lnphi_nn, Z", P=np.full((50, 50), 1e6), T=400))
    assert len(large.splitlines()) < 50 and "more, of lnphi_nn, Z" in large


def test_none_of_these_packages_is_needed():
    code = (
        "import sys; sys.modules.update(pandas=None, xarray=None, pint=None); import fugax\n"
        "result = fugax.flash(fugax.Fluid.builtin('C1,CO2'), P=1e6, T=300, n={'CO2': 1})\n"
        "print(result); result.to_dataframe()"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert "vapor.x[CO2]" in done.stdout
    assert done.stderr.endswith("pip install pandas\n")
