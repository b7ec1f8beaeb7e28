"""HDF5 grids in and out."""

import json

import numpy as np
import pytest
from running import (
    Y8,
    Y8_FEED,
    Y8_NAMES,
    random_states,
    read_hdf5,
    refused,
    run,
    write,
    write_csv,
    write_fluid,
    write_hdf5,
)

h5py = pytest.importorskip("h5py")
pytestmark = pytest.mark.usefixtures("hdf5")


def evaluate(states, *more, outputs="Z,lnphi_n", file="out.h5"):
    run("eval", Y8, states, "--out", outputs, "-o", file, *more)
    return read_hdf5(file)


@pytest.mark.parametrize("shape", [(), (1,), (7,), (2, 1, 3, 2, 5), (0, 3)])
def test_any_shape_gives_what_csv_gives(shape):
    states = random_states(shape)
    grid = evaluate(write_hdf5(states))
    table = run("eval", Y8, write_csv(states), "--out", "Z,lnphi_n")
    assert grid["status"].shape == grid["Z"].shape == shape
    assert grid["lnphi_n"].shape == (*shape, 6, 6)
    assert np.array_equal(grid["Z"].ravel(), table.numbers("Z"))
    assert np.array_equal(grid["lnphi_n"][..., 1, 4].ravel(), table.numbers("lnphi_n[C2][nC7]"))
    assert run("eval", Y8, "states.h5", "--out", "Z,lnphi_n").out == table.out


def test_chunks_cut_across_the_rows_and_tiles_of_a_grid():
    states = random_states((23, 59, 61))
    flat = {name: values.reshape(-1, *values.shape[3:]) for name, values in states.items()}
    grid = evaluate(write_hdf5(states, compression="gzip", compression_opts=1))
    line = evaluate(write_hdf5(flat))
    for name, values in line.items():
        assert np.array_equal(grid[name].ravel(), values.ravel())
    for name, values in states.items():
        assert np.array_equal(grid[name], values)


def test_attributes():
    evaluate(write_hdf5(random_states((3,))), outputs="density,lnphi,root")
    with h5py.File("out.h5") as grid:
        assert grid.attrs["fugax_format_version"] == 1
        assert grid.attrs["fugax_version"] == run("--version").out.split()[1]
        assert json.loads(grid.attrs["fluid"]) == json.loads(run("fluid", Y8).out)
        assert list(grid.attrs["components"]) == list(grid["lnphi"].attrs["components"]) == Y8_NAMES
        assert list(grid.attrs["inputs"]) == ["P", "T", "n"]
        assert list(grid.attrs["outputs"]) == ["density", "lnphi", "root", "status"]
        assert [grid[name].attrs["units"] for name in ("P", "n", "density")] == [
            "Pa",
            "mol",
            "kg/m3",
        ]
        assert grid["status"].attrs["labels"][4] == "bad_input"
        assert grid["root"].attrs["labels"][int(grid["root"][0])] == "single"


def test_units_types_and_single_values():
    datasets = {"pressure": np.array([100, 200], ">i2"), "T [C]": np.float32(50.5)}
    datasets |= dict(zip(["methane", *Y8_NAMES[1:]], [[1.0, 2.0], 1, 0, 0, 0, 0], strict=True))
    grid = evaluate(write_hdf5(datasets, units={"pressure": np.bytes_("bar")}))
    assert grid["P"].tolist() == [1e7, 2e7]
    assert grid["T"].tolist() == [323.65] * 2
    assert grid["n"].tolist() == [[1, 1, 0, 0, 0, 0], [2, 1, 0, 0, 0, 0]]


def test_amounts_follow_their_attribute():
    states = random_states((4,))
    with h5py.File(write_hdf5(states | {"n": states["n"][:, ::-1]}), "r+") as grid:
        grid["n"].attrs["components"] = Y8_NAMES[::-1]
    assert np.array_equal(evaluate("states.h5")["n"], states["n"])


def test_other_objects_are_passed_through():
    extras = {
        "id": [2**63 + 1, 2**63 + 3],
        "Z": [-1.5, 2],
        "well": ["=A", "Ås"],
        "zone": np.array([b"a", b"bc"]),
    }
    write_hdf5(random_states((2,)) | extras | {"mesh/x": [1, 2, 3]})
    table = run("eval", Y8, "states.h5", "--out", "Z")
    assert table.texts("id") == [str(2**63 + 1), str(2**63 + 3)]
    assert table.texts("input.Z") == ["-1.5", "2"]
    assert table.texts("well") + table.texts("zone") == ["'=A", "Ås", "a", "bc"]
    assert '"mesh"' in table.err
    run("eval", Y8, "states.h5", "--out", "Z", "-o", "out.h5")
    with h5py.File("out.h5") as grid:
        assert grid["mesh/x"][()].tolist() == [1, 2, 3]
        assert grid["id"][()].tolist() == extras["id"]
        assert grid["input.Z"][()].tolist() == extras["Z"]


def test_csv_of_unknown_length_with_text():
    count = 70_000
    states = write(
        "states.csv", "P,T,a/b\n" + "".join(f"{1e6 + k},300,é{k}\n" for k in range(count))
    )
    grid = evaluate(states, outputs="lnphi")
    assert np.array_equal(grid["P"], 1e6 + np.arange(count))
    assert [text.decode() for text in grid["a_b"]] == [f"é{k}" for k in range(count)]
    assert np.array_equal(
        grid["lnphi"], evaluate("out.h5", outputs="lnphi", file="again.h5")["lnphi"]
    )


def test_results_serve_as_states():
    run("eval", Y8, "--V", "1:2L:3", "--T", "300:400:2", "--out", "P,Z", "-o", "first.h5")
    first, second = read_hdf5("first.h5"), evaluate("first.h5", outputs="Ar")
    assert first["P"].shape == (3, 2)
    assert np.array_equal(first["n"], Y8_FEED)
    assert sorted(second) == ["Ar", "T", "V", "n", "status"]
    assert evaluate("first.h5", "--given", "P", outputs="Z")["Z"] == pytest.approx(first["Z"])


def test_a_curve():
    run("spinodal", Y8, "-o", "out.h5")
    assert np.array_equal(read_hdf5()["V"], run("spinodal", Y8).numbers("V"))


def test_outputs_too_wide_to_hold_together():
    words = ("eval", write_fluid([f"X{k}" for k in range(103)]), "--P", "1:2bar:2", "--T", 300)
    run(*words, "--out", "A_nnn,Ar_nnn,Z", "-o", "out.h5")
    together = read_hdf5()
    for name in ("A_nnn", "Ar_nnn", "Z"):
        run(*words, "--out", name, "-o", "out.h5")
        assert np.array_equal(read_hdf5()[name], together[name])


@pytest.mark.parametrize(
    ("changes", "units", "saying"),
    [
        ({"T": np.ones(4)}, {}, ['"T"', "(4)", "(3)"]),
        ({"n": np.ones((6, 3))}, {}, ['"n"', "(6, 3)", "6 components"]),
        ({"P": ["a", "b", "c"]}, {}, ['"P"', "numbers"]),
        ({"C1": np.ones(3)}, {}, ["the same thing"]),
        ({}, {"P": "torr"}, ['"P"', "torr"]),
        ({}, {"P": 5}, ['"P"', "not text"]),
    ],
)
def test_refuses_what_is_ambiguous(changes, units, saying):
    states = write_hdf5(random_states((3,)) | changes, units=units)
    refused("flash", Y8, states, code=1, saying=["states.h5", *saying])


@pytest.mark.parametrize(
    ("place", "name", "value", "saying"),
    [
        ("/", "fugax_format_version", 2, "version 2"),
        ("P", "scale_factor", 0.1, "scale_factor"),
        ("n", "components", [*Y8_NAMES[:5], "CO2"], '"CO2"'),
    ],
)
def test_refuses_attributes_that_it_cannot_honour(place, name, value, saying):
    with h5py.File(write_hdf5(random_states((3,))), "r+") as grid:
        grid[place].attrs[name] = value
    refused("flash", Y8, "states.h5", code=1, saying=saying)


def test_refuses_a_cut_file():
    with open(write_hdf5(random_states((300,))), "r+b") as file:
        file.truncate(5000)
    refused("flash", Y8, "states.h5", code=1, saying=["states.h5", "truncated"])


def test_attributes_that_keep_their_order_are_copied():
    attributes = {f"a{9 - k}": f"text {k}" for k in range(10)} | {"range": [1, 2]}
    with h5py.File(write_hdf5(random_states((3,))), "r+") as grid:
        zone = grid.create_group("zone", track_order=True)
        inner = zone.create_dataset("poro", data=[0.1, 0.2], track_order=True)
        outer = grid.create_dataset("poro", data=[0.1, 0.2, 0.3], track_order=True)
        for place in (zone, inner, outer):
            place.attrs.update(attributes | {"empty": h5py.Empty("f")})
        zone["again"] = inner
    run("eval", Y8, "states.h5", "--out", "Z", "-o", "out.h5")
    with h5py.File("out.h5") as grid:
        for name in ("poro", "zone", "zone/poro", "zone/again"):
            assert list(grid[name].attrs) == [*attributes, "empty"]
            assert grid[name].attrs["a7"] == "text 2"
            assert grid[name].attrs["range"].tolist() == [1, 2]


def test_references_point_at_the_copies():
    with h5py.File(write_hdf5(random_states((3,)) | {"mesh/x": [4, 5, 6]}), "r+") as grid:
        grid["cells"] = np.array([grid["mesh/x"].ref, grid["P"].ref], h5py.ref_dtype)
        grid["poro"] = [0.1, 0.2, 0.3]
        grid["poro"].attrs["mesh"] = grid["mesh"].ref
        grid["poro"].dims[0].attach_scale(grid["mesh/x"])
    run("eval", Y8, "states.h5", "--out", "Z", "-o", "out.h5")
    with h5py.File("out.h5") as grid:
        assert grid[grid["cells"][0]].name == "/mesh/x"
        assert not grid["cells"][1]
        assert grid[grid["poro"].attrs["mesh"]].name == "/mesh"
        assert grid["poro"].dims[0][0][()].tolist() == [4, 5, 6]
        assert h5py.h5ds.is_attached(grid["poro"].id, grid["mesh/x"].id, 0)
