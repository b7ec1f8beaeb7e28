"""Built-in fluids, lists, the given variables, salinity and K-values."""

import json

import numpy as np
import pytest
from running import FLUIDS, Y8, Y8_NAMES, read_hdf5, refused, run, write, write_hdf5

STATE = ("--P", "150bar", "--T", "335K")
BRINE = FLUIDS / "gas_brine.json"


def test_built_in_components_need_no_file():
    fluid = write("f.json", '{"eos": "PR78", "components": ["C1", "CO2"], "feed": [0.8, 0.2]}')
    assert run("flash", "C1=0.8,CO2=0.2", *STATE).out == run("flash", fluid, *STATE).out
    assert json.loads(run("fluid", "CO2", "--eos", "SRK").out)["eos"] == "SRK"
    refused("fluid", "CO3", code=1, saying=["no file", "CO2"])
    refused("fluid", "C1=1,CO3=1", code=2, saying="CO3")
    refused("fluid", Y8, "--eos", "GERG", code=2, saying="PR78")


def test_the_amount_of_a_pure_fluid():
    def columns(table):
        return run("eval", "CO2", write("s.csv", table), "--out", "Z").rows[1][:3]

    assert columns("V,T,n\n1,300,2\n") == ["1", "300", "2"]
    assert columns("P,T,n [kmol]\n1e5,300,2\n") == ["100000", "300", "2000"]
    assert columns("P,T,n\n1e5,300,2\n") == ["2", "100000", "300"]


def test_a_file_comes_before_a_built_in_component():
    write("CO2", Y8.read_text())
    assert run("fluid", "CO2").out == run("fluid", Y8).out


@pytest.mark.parametrize(
    ("text", "pascals"),
    [
        ("50,100,200bar", [5e6, 1e7, 2e7]),
        ("50bar,100", [5e6, 1e7]),
        ("1,5,10MPa", [1e6, 5e6, 1e7]),
        ("1.0,5.0bar", [1e5, 5e5]),
        ("1atm, 2MPa", [101325, 2e6]),
        ("1e5,2e5", [1e5, 2e5]),
    ],
)
def test_lists(text, pascals):
    result = run("eval", Y8, "--P", text, "--T", "300,400K", "--out", "Z")
    assert result.numbers("P").tolist() == np.repeat(pascals, 2).tolist()
    assert result.texts("T") == ["300", "400"] * len(pascals)


@pytest.mark.parametrize(
    ("words", "saying"),
    [
        (["--P", "2,000,000"], "not a number"),
        (["--P", "1bar,2,3MPa"], "needs a unit"),
        (["--P", "1,"], "without spaces"),
        (["--H", "1kJ,2kJ/kg"], "all per kg"),
        (["--T", "300", "--H", "1"], "not both"),
        (["--H", "1"], "give --P"),
        ([*STATE, "--given", "PH"], "give --H"),
        ([*STATE, "--given", "PV"], "PT, PH, PS, VT or UV"),
        ([*STATE, "--max-phases", "5"], "2 to 4"),
        ([*STATE, "--K", "1,2"], "6 components"),
    ],
)
def test_wrong_flashes(words, saying):
    refused("flash", Y8, *words, code=2, saying=saying)


def test_h_s_and_u_beside_p_and_t_are_passed_through_whatever_they_hold():
    result = run("flash", Y8, write("s.csv", "S,H [m],U [m/s],P,T\nsand,12,0.1,1e7,300\n"))
    assert result.rows[1][:3] == ["sand", "12", "0.1"]
    assert result.header[:6] == ["S", "H [m]", "U [m/s]", "P", "T", "phases"]
    assert result.err == ""


def test_columns_that_leave_the_pair_open():
    refused("flash", Y8, write("s.csv", "P,H,S\n1,2,3\n"), code=1, saying="--given PH")
    refused("flash", Y8, write("s.csv", "P,T_res,H\n1,2,3\n"), code=1, saying=["T_res", "--given"])
    refused("flash", Y8, write("s.csv", "P,H [m]\n1,2\n"), code=1, saying=["H [m]", "kJ"])


def test_default_outputs_list_the_phases_that_the_fluid_can_have():
    def phases(fluid, *more):
        header = run("flash", fluid, *STATE, *more).header
        return [name.removesuffix(".fraction") for name in header if name.endswith(".fraction")]

    assert phases("C1=1,H2O=1") == ["liquid", "vapor"]
    assert phases("C1=1,H2O=1", "--max-phases", 3) == ["liquid", "vapor", "aqueous"]
    assert phases(Y8, "--max-phases", 4) == ["liquid", "vapor", "liquid2"]


@pytest.mark.parametrize(
    ("table", "options", "molality"),
    [
        ("molality\n2", [], 2),
        ("Salinity [mol/kg]\n2", [], 2),
        ("NaCl (wt%)\n10", [], 1000 / 9 / 58.44277),
        ("salt_ppm\n100000", [], 1000 / 9 / 58.44277),
        (None, ["--salinity", "2mol/kg"], 2),
        (None, ["--molality", "2"], 2),
    ],
)
def test_salinity_is_read(table, options, molality):
    states = [write("states.csv", table)] if table else []
    result = run("flash", BRINE, *states, *STATE, *options, "--out", "aqueous.x")
    assert result.header[:3] == ["P", "T", "molality"]
    assert result.numbers("molality") == pytest.approx([molality], rel=1e-14)


@pytest.mark.parametrize(
    ("fluid", "name", "saying"),
    [(BRINE, "NaCl", "[mol/kg]"), (BRINE, "TDS", "[wt%]"), ("CO2=1,H2O=9", "molality", "--eos SW")],
)
def test_salt_that_is_not_used_is_named(fluid, name, saying):
    result = run("flash", fluid, write("s.csv", f"P,T,{name}\n1e7,330,2\n"))
    assert f'"{name}" is only passed through' in result.err
    assert saying in result.err


def test_k_values_are_a_guess_and_are_kept():
    plain = run("flash", Y8, *STATE, "--out", "vapor.fraction").numbers("vapor.fraction")
    header = ",".join(f"K[{name}]" for name in Y8_NAMES)
    states = write("s.csv", f"{header}\n2,1,.5,.2,.1,.03\n1,,x,nan,-1,0\n")
    result = run("flash", Y8, states, *STATE, "--out", "vapor.fraction")
    assert result.numbers("vapor.fraction") == pytest.approx([plain[0]] * 2, rel=1e-8)
    assert result.texts("K[C3]") == [".5", "x"]
    assert "K is not given" in run("flash", Y8, write("s.csv", "K[C1],P,T\n2,1e7,300\n")).err


@pytest.mark.usefixtures("hdf5")
@pytest.mark.parametrize("shape", [(2,), (2, 3), (2, 6)])
def test_a_dataset_k_is_kept(shape):
    states = write_hdf5({"P": [1e7, 2e7], "T": 335, "K": np.full(shape, 0.5), "S": ["a", "b"]})
    run("flash", Y8, states, "-o", "out.h5")
    assert np.array_equal(read_hdf5()["K"], np.full(shape, 0.5))
