import copy
import gc
import json
import pickle

import fugax
import numpy as np
import pytest


def test_published_values():
    """The worked example of D. Skorov's reservoir simulation book."""
    fluid = fugax.Fluid(
        "PR76",
        [
            {"name": "CO2", "Tc": 304.2, "Pc": 7.37646e6, "omega": np.float64(0.225)},
            {"name": "CH4", "Tc": 190.6, "Pc": 4.600155e6, "omega": 0.008},
        ],
        kij=0.025 * (1 - np.eye(2)),
    )
    result = fugax.eval(fluid, "Z, lnf", P=2e6, T=313.15, n=[0.15, 0.85])
    assert result["Z"] == pytest.approx(0.95664027, abs=1e-8)
    assert result["lnf"] == pytest.approx([12.52680951, 14.30933176], abs=1e-8)
    assert result.status == fugax.Status.OK


def test_a_fluid_tells_what_it_is():
    fluid = fugax.Fluid("SRK", ["methane", "CO2"], kij=[[0, 0.1], [0.1, 0]], isa="portable")
    assert (fluid.eos, fluid.names, fluid.isa) == ("SRK", ("methane", "CO2"), "portable")
    assert (fluid.feed, fluid.warnings) == (None, ())
    assert fluid.find("carbon dioxide") == 1
    assert fluid.values("Tc").tolist() == [190.564, 304.1282]
    assert fluid.kij(300).tolist() == [[0, 0.1], [0.1, 0]]
    assert json.loads(fluid.json())["eos"] == "SRK"
    assert "methane, CO2" in repr(fluid)
    assert fugax.supported_isas()[-1] == fugax.Fluid.parse(fluid.json()).isa


def test_describe(condensate):
    assert fugax.describe(condensate, "eval", "lnphi_nn")[1:] == ((6, 6, 6), (56,), ())
    assert fugax.describe(condensate, "flash", "liquid.density") == ("kg/m3", (), None, ())
    assert fugax.describe(condensate, "eval", "root").labels[1] == "liquid"


@pytest.mark.parametrize("name", ["oil", "brine", "inclusion"])
@pytest.mark.parametrize("duplicate", [lambda x: pickle.loads(pickle.dumps(x)), copy.copy])
def test_a_copy_outlives_its_fluid_and_gives_the_same_bits(fluids, name, duplicate):
    fluid = fugax.Fluid.load(fluids / f"{name}.json", isa="portable")
    expected = fugax.eval(fluid, "lnphi", P=600e5, T=640)
    twin = duplicate(fluid)
    del fluid
    gc.collect()
    assert twin.isa == "portable"
    assert np.array_equal(fugax.eval(twin, "lnphi", P=600e5, T=640)["lnphi"], expected["lnphi"])
    assert np.array_equal(duplicate(expected)["lnphi"], expected["lnphi"])


def test_a_deck_is_read_in_its_units_and_its_warnings_are_raised():
    deck = "TCRIT\n 343.0 /\nPCRIT\n 667.0 /\nACF\n 0.011 /\nMW\n 16.04 /\n"
    with pytest.warns(fugax.FugaxWarning) as caught:
        fluid = fugax.Fluid.parse(deck, units="field")
    assert fluid.values("Tc") == pytest.approx([343 / 1.8])
    assert tuple(str(warning.message) for warning in caught) == fluid.warnings


BARE = {"name": "lump", "Tc": 600, "Pc": 2e6, "omega": 0.5}


@pytest.mark.parametrize(
    ("make", "exception", "cause"),
    [
        (lambda: fugax.Fluid.load("no such file.json"), fugax.FileError, "no such file.json"),
        (lambda: fugax.Fluid.load("a\0b"), fugax.ArgumentError, "null"),
        (lambda: fugax.Fluid.parse("{}", region=0), fugax.ArgumentError, "region"),
        (lambda: fugax.Fluid("PR78", ["kryptonite"]), fugax.FluidError, "kryptonite"),
        (lambda: fugax.Fluid("PR78", ["C1"], kji=0), fugax.FluidError, "kji"),
        (lambda: fugax.Fluid("PR78", ["C1"], feed=[np.nan]), fugax.FluidError, "finite"),
        (lambda: fugax.Fluid("PR78", ["C1"], isa="mmx"), fugax.ArgumentError, "avx2"),
        (lambda: fugax.Fluid("PR78", "C1"), TypeError, "list"),
        (lambda: fugax.Fluid("PR78", ["C1"]).find("C2"), fugax.ArgumentError, "C2"),
        (lambda: fugax.Fluid("PR78", ["C1"]).values("Tb"), fugax.ArgumentError, "Tb"),
        (lambda: fugax.Fluid("BH", ["H2O"]).kij(700), fugax.UnsupportedError, "Bowers"),
        (
            lambda: fugax.Fluid("PR78", [{**BARE, "name": f"c{i}"} for i in range(201)]),
            fugax.LimitError,
            "200",
        ),
        (
            lambda: fugax.eval(fugax.Fluid("PR78", [BARE]), "density", P=1e5, T=300, n=[1]),
            fugax.MissingError,
            "molar_mass",
        ),
    ],
)
def test_exceptions_name_the_cause_and_cross_processes(make, exception, cause):
    with pytest.raises(exception, match=cause) as caught:
        make()
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


TWO_REGIONS = """METRIC
CNAMES
 CO2 H2O /
TCRIT
 304.1 647.1 /
 305.0 647.1 /
PCRIT
 73.8 220.6 /
 73.8 220.6 /
ACF
 0.224 0.344 /
 0.224 0.344 /
MW
 44.01 18.015 /
 44.01 18.015 /
"""


def test_a_deck_with_several_regions_warns_unless_one_is_chosen(tmp_path, recwarn):
    (tmp_path / "pvt.inc").write_text(TWO_REGIONS)
    with pytest.warns(fugax.FugaxWarning, match="2 EOS regions") as caught:
        assert fugax.Fluid.load(tmp_path / "pvt.inc").values("Tc")[0] == 304.1
    assert caught[0].filename == __file__
    assert fugax.Fluid.load(tmp_path / "pvt.inc", region=2).values("Tc")[0] == 305
    assert not recwarn.list


def test_a_deck_for_gas_and_brine_is_led_to_soreide_whitson():
    deck = f"GASWAT\n{TWO_REGIONS}SALINITY\n 1.5 /\n"
    with pytest.warns(fugax.FugaxWarning, match="GASWAT.*eos option"):
        fugax.Fluid.parse(deck, region=1)
    brine = fugax.Fluid.parse(deck, region=1, eos="SW")
    assert (json.loads(brine.json())["salinity"], brine.phases()[-1]) == (1.5, "aqueous")


def test_alphas_and_huron_vidal_pairs_are_keys_too():
    pair = {"between": ["CO2", "H2O"], "model": "huron-vidal", "nonrandomness": 0.03}
    pair.update(g12=np.array([5800.0, 2, 0]), g21=(-1200, -15, 0))
    fluid = pickle.loads(
        pickle.dumps(fugax.Fluid("SRK", ["H2O", "CO2"], alpha="twu", kij={"pairs": [pair]}))
    )
    content = json.loads(fluid.json())
    assert content["components"][1]["alpha"]["model"] == "twu"
    assert content["kij"]["pairs"][0]["g12"] == [5800, 2, 0]
