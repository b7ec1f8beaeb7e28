"""Units that come with a value, as an object of a units package or as text."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, as_doubles
from ._errors import ArgumentError, warn


class Unit(NamedTuple):
    """SI = (value + offset) * scale."""

    name: str
    scale: float = 1
    offset: float = 0
    aliases: str = ""

    def to_si(self, value: Any) -> Any:
        return (value + self.offset) * self.scale

    def from_si(self, value: Any) -> Any:
        return value / self.scale - self.offset


# By the library's name for the SI unit, which comes first.
UNITS = {
    "Pa": (
        Unit("Pa", aliases="pascal pascals N/m2 Nm-2"),
        Unit("hPa", 1e2, aliases="mbar"),
        Unit("kPa", 1e3, aliases="kilopascal"),
        Unit("MPa", 1e6, aliases="megapascal"),
        Unit("GPa", 1e9),
        Unit("bar", 1e5, aliases="bara barsa bars bar(a)"),
        Unit("kbar", 1e8),
        Unit("atm", 101325, aliases="atma"),
        Unit("psia", 6894.757293168361, aliases="psi psi(a)"),
    ),
    "K": (
        Unit("K", aliases="kelvin"),
        Unit("°C", 1, 273.15, "C celsius ℃"),
        Unit("°F", 5 / 9, 459.67, "F fahrenheit ℉"),
        Unit("°R", 5 / 9, 0, "R rankine"),
    ),
    "m3": (
        Unit("m3"),
        Unit("L", 1e-3, aliases="dm3 litre liter"),
        Unit("cm3", 1e-6, aliases="cc mL"),
        Unit("ft3", 0.028316846592),
    ),
    "mol": (
        Unit("mol", aliases="mole moles mol/mol molmol-1 molefraction fraction"),
        Unit("mmol", 1e-3),
        Unit("kmol", 1e3),
        Unit("lbmol", 453.59237),
        Unit("mol%", 1e-2, aliases="mole%"),
    ),
    "J": (Unit("J", aliases="joule"), Unit("kJ", 1e3), Unit("MJ", 1e6)),
    "J/K": (Unit("J/K", aliases="JK-1"), Unit("kJ/K", 1e3, aliases="kJK-1")),
    "mol/kg": (Unit("mol/kg", aliases="molal molality mol/kgw molkg-1"),),
}

_NO_UNIT = ("", "1", "-")
_HIGHEST_P = 1e10  # Pa; no model here reaches it, so a unit that gives more is out of date


def find_unit(text: str, si: str) -> Unit | None:
    bare = re.sub(r"[\s_^*]|^°|^deg(rees?)?", "", text.strip().lower()).replace("³", "3")
    for unit in UNITS.get(si, (Unit(si),)):
        if bare in f"{unit.name} {unit.aliases}".lower().split():
            return unit
    return None


def unit_names(si: str) -> str:
    return ", ".join(unit.name for unit in UNITS.get(si, (Unit(si),)))


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit of a heading such as "P [bar]" or "T (C)"."""
    match = re.fullmatch(r"(.+?) *[\[(]([^\[\]()]*)[\])]", heading)
    return (match[1], match[2]) if match else (heading, "")


def from_text(array: Array, text: str, name: str, si: str) -> Array:
    """An array in SI, from the unit that a text names.

    xarray keeps such a text through arithmetic, so it may be left over from before a conversion.
    """
    if text.strip() in _NO_UNIT:
        return array
    unit = find_unit(text, si)
    if unit is None:
        raise ArgumentError(f"{name} has the unit {text!r}; use one of {unit_names(si)}")
    if (unit.scale, unit.offset) == (1, 0):
        return array
    least = np.nanmin(array, initial=np.inf)
    if si == "Pa" and _HIGHEST_P < unit.to_si(least) < np.inf:
        warn(f"{name} has the unit {text}, but is at least {least:g}, and was read as Pa")
        return array
    if unit.name == "°C" and unit.offset <= least < np.inf:
        warn(
            f"{name} is at least {least:g} and was read as °C, as its unit says; "
            "if you have converted it, set its unit to K"
        )
    return np.asarray(unit.to_si(array))


def is_quantity(value: object) -> bool:
    """Whether it is a quantity of pint, or of astropy or unyt."""
    return hasattr(type(value), "m_as") or hasattr(type(value), "to_value")


def _from_quantity(value: Any, name: str, si: str) -> Array:
    convert = value.m_as if hasattr(type(value), "m_as") else value.to_value
    # Mole fractions serve as amounts.
    targets = {"m3": ["m**3"], "mol": ["mol", ""], "1": [""]}.get(si, [si])
    for target in targets:
        try:
            return as_doubles(convert(target), name)
        except Exception as error:  # each package has errors of its own
            cause = error
    given = getattr(value, "units", None) or getattr(value, "unit", "")
    raise ArgumentError(f"{name} is in {given}, which cannot be converted to {si}") from cause


def _holds_quantity(value: object) -> bool:
    if not isinstance(value, (list, tuple)):
        return is_quantity(value)
    kinds = set(map(type, value))
    return not kinds <= {float, int, np.float64} and any(map(_holds_quantity, value))


def in_si(value: Any, name: str, si: str) -> tuple[Array, bool]:
    """A value as doubles in SI, and whether it came with a unit."""
    if type(value) in (float, int, np.ndarray):
        return as_doubles(value, name), False
    if is_quantity(value):
        return _from_quantity(value, name, si), True
    if _holds_quantity(value):
        return np.array([in_si(each, name, si)[0] for each in value]), True
    # xarray and pandas may wrap a quantity.
    if hasattr(value, "dims") and is_quantity(getattr(value, "data", None)):
        return _from_quantity(value.data, name, si), True
    if hasattr(getattr(value, "array", None), "quantity"):
        return _from_quantity(value.array.quantity, name, si), True

    # netCDF4's variables mask their fill values only when they are sliced.
    array = as_doubles(value[...] if hasattr(value, "ncattrs") else value, name)
    attributes = getattr(value, "attrs", {})
    text = attributes.get("units", attributes.get("unit", getattr(value, "units", None)))
    if isinstance(text, bytes):
        text = text.decode(errors="replace")
    if not isinstance(text, str) or text.strip() in _NO_UNIT:
        return array, False
    return from_text(array, text, name, si), True
