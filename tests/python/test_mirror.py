"""What the package repeats of the C headers agrees with the recorded API."""

import ctypes
import re
from pathlib import Path

import fugax
import pytest
from fugax import _errors, _library

API = (Path(__file__).parents[1] / "install" / "api.txt").read_text()


def enumeration(name):
    return re.findall(rf"^enum fugax_{name}: FUGAX_(\w+) = \d+$", API, re.M)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("isa", _library.ISAS),
        ("phase", _library.PHASES),
        ("units", _library.UNITS),
        ("stability_test", _library.STABILITY_TESTS),
        ("branch", _library.BRANCHES),
        ("task", _library.TASKS),
        ("status", [member.name for member in fugax.Status]),
        ("kind", [member.name for member in fugax.Kind]),
        ("root", [member.name for member in fugax.Root]),
    ],
)
def test_enumerations(name, words):
    assert [value.split("_", 1)[1] for value in enumeration(name)] == [w.upper() for w in words]


def test_constants():
    for code, name in enumerate(enumeration("code")[1:], start=1):
        assert name.removeprefix("ERROR_") in _errors.BY_CODE[code].__name__.upper()
    for code, name in enumerate(enumeration("layout")):
        assert getattr(_library, name) == code
    assert f"FUGAX_GAS_CONSTANT = {fugax.GAS_CONSTANT}\n" in API
    assert f"FUGAX_NAME_SIZE = {_library.NAME_SIZE}\n" in API
    assert f"fugax_error: {ctypes.sizeof(_library.Failure)} bytes" in API


@pytest.mark.parametrize(
    ("name", "structure"),
    [
        ("error", _library.Failure),
        ("input", _library.Input),
        ("output", _library.Output),
        ("options", _library.Options),
        ("fluid_options", _library.FluidOptions),
        ("curve_options", _library.CurveOptions),
        ("output_info", _library.OutputInfo),
    ],
)
def test_structs(name, structure):
    fields = re.findall(rf"^field fugax_{name}: .*?(\w+)(?:\[\d+\])? at (\d+)$", API, re.M)
    assert fields
    assert [(field, str(getattr(structure, field).offset)) for field, _ in fields] == fields


def kind_in_c(declaration):
    if "*" in declaration or "[" in declaration:
        return "pointer"
    plain = {"void": None, "size_t": ctypes.c_size_t, "double": ctypes.c_double}
    plain["unsigned"] = ctypes.c_uint
    return plain.get(declaration.strip(), ctypes.c_int)


@pytest.mark.parametrize("name", _library.SIGNATURES)
def test_signatures(name):
    result, arguments = re.search(rf"^function (.*)\b{name}\((.*)\)$", API, re.M).groups()
    in_c = [result, *(argument for argument in arguments.split(",") if argument != "void")]
    plain = (None, ctypes.c_int, ctypes.c_uint, ctypes.c_size_t, ctypes.c_double)
    in_python = [kind if kind in plain else "pointer" for kind in _library.SIGNATURES[name]]
    assert in_python == [kind_in_c(declaration) for declaration in in_c]
