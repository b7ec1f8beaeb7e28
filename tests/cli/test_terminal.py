"""Tables, units of results, single entries, and help with a wrong word."""

import fcntl
import os
import struct
import subprocess
import termios

import numpy as np
import pytest
from running import FUGAX, Y8, Y8_NAMES, read_hdf5, refused, run, write, write_fluid

STATE = ("--P", "150bar", "--T", "60C")


def on_terminal(*words, width=80):
    ours, theirs = os.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, width, 0, 0))
    shown = b""
    with subprocess.Popen([FUGAX, *map(str, words)], stdout=theirs) as process:
        os.close(theirs)
        try:
            while part := os.read(ours, 4096):
                shown += part
        except OSError:  # the other end is closed
            pass
    os.close(ours)
    assert process.returncode == 0
    return shown.decode().replace("\r\n", "\n")


def words_of(text):
    return [line.split() for line in text.splitlines()]


def table(*words):
    return words_of(run(*words, "--format", "table").out)


def test_one_state_has_its_phases_side_by_side():
    lines = words_of(on_terminal("flash", Y8, *STATE))
    exact = run("flash", Y8, *STATE)
    assert lines[:2] == [["P", "[bar]", "150"], ["T", "[°C]", "60"]]
    assert ["liquid", "vapor"] in lines
    for label in (["density", "[kg/m3]"], ["x[nC7]"]):
        values = [f"{exact.numbers(f'{p}.{label[0]}')[0]:.6g}" for p in ("liquid", "vapor")]
        assert [*label, *values] in lines


def test_an_absent_phase_is_a_dash_even_without_its_fraction():
    lines = table("flash", Y8, "--P", "150,300bar", "--T", "60C", "--out", "liquid.Z,vapor.Z")
    assert lines[:2] == [["P", "T", "liquid.Z", "vapor.Z", "status"], ["[bar]", "[°C]"]]
    assert [[word == "-" for word in line[2:4]] for line in lines[2:]] == [[0, 0], [1, 0]]


def test_wide_tables_continue_below():
    shown = on_terminal("flash", Y8, "--P", "50,100bar", "--T", "60C", width=60)
    assert max(map(len, shown.splitlines())) <= 60
    panels = [words_of(panel) for panel in shown.split("\n\n")]
    assert all(panel[0][:2] == ["P", "T"] and panel[-1][:2] == ["100", "60"] for panel in panels)
    names = [name for panel in panels for name in panel[0][2:]]
    assert names == run("flash", Y8, *STATE).header[2:]


def test_long_tables_keep_every_row():
    lines = table("eval", Y8, "--P", "1:2500bar:2500", "--T", "300K", "--out", "Z")
    assert [line[0] for line in lines if "ok" in line] == [str(k + 1) for k in range(2500)]


def test_format_overrides_the_terminal():
    assert on_terminal("flash", Y8, *STATE, "--format", "csv") == run("flash", Y8, *STATE).out
    assert on_terminal("flash", Y8, *STATE, "-o", "out.csv", "-q") == ""
    with open("out.csv") as file:
        assert file.read() == run("flash", Y8, *STATE).out


def test_what_was_not_typed_follows_what_was():
    pascals = run("saturation", Y8, "--T", "100F").numbers("P")[0]
    assert ["P", "[psia]", f"{pascals / 6894.757293:.6g}"] in table("saturation", Y8, "--T", "100F")
    assert table("envelope", Y8, "--min-P", "1MPa")[1] == ["[K]", "[MPa]"]


def test_kij_as_a_table():
    fluid = write_fluid(["X", "Y"], kij=[[0, 0.125], [0.125, 0]])
    assert table("kij", fluid, "--T", 300) == [["X", "Y"], ["X", "0", "0.125"], ["Y", "0.125", "0"]]


def test_text_cannot_steer_the_terminal():
    states = write("s.csv", "id,P,T\n\x1b[2Ja\x9b,1e7,300\nb,1e7,300\n")
    shown = run("eval", Y8, states, "--out", "Z", "--format", "table").out
    assert "[2Ja" in shown
    assert not {"\x1b", "\x9b"} & set(shown)


def test_units_of_a_csv_result():
    words = ("eval", Y8, *STATE, "--n", "C1=2", "--out", "density,viscosity,H,mu,Z_P")
    si, result = run(*words), run(*words, "--out-units", "psia,F,lb/ft3,cP,kJ/kg,kJ/mol")
    mass = si.numbers("density") * run(*words[:-1], "V").numbers("V")
    expected = {
        "P [psia]": 150e5 * 0.0254**2 / (0.45359237 * 9.80665),
        "T [degF]": 140,
        "density [lb/ft3]": si.numbers("density") * 0.3048**3 / 0.45359237,
        "viscosity [cP]": si.numbers("viscosity") * 1000,
        "H [kJ/kg]": si.numbers("H") / mass / 1000,
        "mu[C1] [kJ/mol]": si.numbers("mu[C1]") / 1000,
        "Z_P": si.numbers("Z_P"),
    }
    for name, value in expected.items():
        assert result.numbers(name) == pytest.approx(value, rel=1e-13)


def test_typed_units_read_as_typed_and_read_back():
    words = ("eval", Y8, "--out", "Z", "--out-units", "typed")
    first = run(*words, "--P", "2000.5psia", "--T", "0.1,40,-20.7C")
    assert first.texts("P [psia]") == ["2000.5"] * 3
    assert first.texts("T [degC]") == ["0.1", "40", "-20.7"]
    assert run(*words, write("s.csv", first.out)).texts("Z") == first.texts("Z")


def test_a_volume_per_mole():
    result = run("eval", Y8, "--V", "500cm3/mol", "--T", 400, "--n", "C1=3", "--out", "Z")
    assert result.numbers("V") == pytest.approx([1.5e-3])


def test_single_entries():
    states = ("--P", "50:150bar:20", "--T", "60C")
    whole = run("flash", Y8, *states, "--out", "liquid.x,vapor.x_n")
    asked = "liquid.x[nC5],liquid.x[methane],vapor.x_n[C2][C3],vapor.x_n[C1][C2],vapor.x_n[C1]"
    result = run("flash", Y8, *states, "--out", asked)
    row = [f"vapor.x_n[C1][{name}]" for name in Y8_NAMES]
    assert result.header[2:-1] == ["liquid.x[nC5]", "liquid.x[C1]", "vapor.x_n[C2][C3]", *row]
    for name in result.header:
        assert result.texts(name) == whole.texts(name)


@pytest.mark.usefixtures("hdf5")
def test_single_entries_in_hdf5():
    words = ("eval", write_fluid(["1,3-X", "a/b"]), "--P", "1,2,3bar", "--T", 300, "--out")
    run(*words, "lnphi_n", "-o", "whole.h5")
    run(*words, "lnphi_n[1,3-X][a/b],lnphi_n[a/b]", "-o", "out.h5")
    whole, parts = read_hdf5("whole.h5")["lnphi_n"], read_hdf5()
    assert np.array_equal(parts["lnphi_n[1,3-X][a_b]"], whole[:, 0, 1])
    assert np.array_equal(parts["lnphi_n[a_b]"], whole[:, 1])


@pytest.mark.parametrize(
    ("words", "saying"),
    [
        (["--out", "vapour.fraction"], '"vapor.fraction"?'),
        (["--out", "liquid.denisty_P"], '"liquid.density_P"?'),
        (["--out", "gas.rho"], '"vapor.density"?'),
        (["--out", "lnphi"], "fugax eval gives it"),
        (["--out", "xyzzy"], "--help"),
        (["--out", "liquid.x[C9]"], "it has C1, C2"),
        (["--out", "liquid.x[C1"], "not closed"),
        (["--out", "liquid.x[C1][C2]"], "no further index"),
        (["--P", "200", "bar"], "--P 200bar"),
        (["--T=40", "C"], "--T=40C"),
        (["P=200bar"], "--P 200bar"),
        (["--max-phaes", "3"], "--max-phases?"),
        (["--stability", "fats"], '"fast"?'),
        (["--out-units", "barg"], "gauge"),
        (["--out-units", "bar,MPa"], "second unit"),
        (["--out-units", "bar", "-o", "out.h5"], "SI"),
        (["-o", "out.xlsx"], ["Excel", "out.csv"]),
        (["-o", "out.json"], ["JSON", "out.csv"]),
        (["-o", "env.PNG"], ["images", "fugax-plot"]),
    ],
)
def test_a_wrong_word_gets_the_right_one(words, saying):
    refused("flash", Y8, *STATE, *words, code=2, saying=saying)
    assert os.listdir() == []
