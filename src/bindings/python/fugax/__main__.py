"""The command fugax-plot."""

from __future__ import annotations

import argparse
import io
import re
import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import Error, FileError, Fluid, FluidError, __version__
from ._arrays import Array
from ._library import PHASES

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# SI = (value + offset) * scale
Units = Mapping[str, tuple[float, float]]
_PRESSURES: Units = {
    "Pa": (0, 1),
    "kPa": (0, 1e3),
    "MPa": (0, 1e6),
    "GPa": (0, 1e9),
    "bar": (0, 1e5),
    "kbar": (0, 1e8),
    "atm": (0, 101325),
    "psia": (0, 6894.757293168361),
}
_TEMPERATURES: Units = {"K": (0, 1), "C": (273.15, 1), "F": (459.67, 5 / 9), "R": (0, 5 / 9)}
_DEFAULT_COUNT, _LARGEST_COUNT = 300, 4000

_EXAMPLES = """examples:
  fugax-plot envelope gas.json -o envelope.png
  fugax-plot map gas.json liquid.saturation --P 1:250bar --T 200:450K -o dropout.png
  fugax-plot map oil.json "lnphi_P[CO2]" --P 1:300bar --T 20:150C -o lnphi.svg"""


def _in_si(texts: Sequence[str], units: Units) -> list[float]:
    """Numbers, each with its own unit, or else with that of another, or else in SI."""
    by_lower_case = {name.lower(): unit for name, unit in units.items()}
    numbers, names = [], []
    for text in texts:
        match = re.fullmatch(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?) *°?([a-z]*)", text.lower())
        if not match or (match[2] and match[2] not in by_lower_case):
            raise argparse.ArgumentTypeError(f"{text!r} is not a number in {', '.join(units)}")
        numbers.append(float(match[1]))
        names.append(match[2])
    scales = [by_lower_case.get(name or max(names), (0, 1)) for name in names]
    values = [(number + offset) * scale for number, (offset, scale) in zip(numbers, scales)]
    if min(values) <= 0:
        raise argparse.ArgumentTypeError(f"{':'.join(texts)!r} must be above absolute zero")
    return values


def _pressure(text: str) -> float:
    return _in_si([text], _PRESSURES)[0]


def _range_in(units: Units) -> Callable[[str], Array]:
    def read(text: str) -> Array:
        match = re.fullmatch(r"([^:]+):([^:]+)(?::(\d+))?", text)
        count = int(match[3] or _DEFAULT_COUNT) if match else 0
        if not match or not 2 <= count <= _LARGEST_COUNT:
            raise argparse.ArgumentTypeError(
                f"{text!r} is not FIRST:LAST, or FIRST:LAST:COUNT with 2 to {_LARGEST_COUNT} values"
            )
        first, last = _in_si([match[1], match[2]], units)
        return np.linspace(first, last, count)

    return read


def _fractions(text: str) -> list[float]:
    try:
        return [] if text == "none" else [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list such as 0.5,0.9") from None


def _amounts(fluid: Fluid, text: str | None) -> Array | None:
    if text is None:
        return None
    parts = [part.rpartition("=") for part in text.split(",")]
    try:
        amounts = np.array([float(amount) for _, _, amount in parts])
    except ValueError:
        raise ValueError(f"--n is {text!r}, but must be like 0.7,0.3 or C1=0.7,CO2=0.3") from None
    if "=" not in text:
        return amounts
    indices = [fluid.find(name.strip()) for name, _, _ in parts]
    if len(set(indices)) < len(indices):
        raise ValueError(f"--n names a component twice: {text}")
    by_component = np.zeros(len(fluid.names))
    by_component[indices] = amounts
    return by_component


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fugax-plot",
        description="Pictures of a fluid.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=__version__)
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("fluid", metavar="FLUID", help="a JSON or Eclipse 300 file")
    common.add_argument("-o", dest="file", type=Path, required=True, help="a PNG, SVG or PDF file")
    common.add_argument("-n", "--n", metavar="AMOUNTS", help="mol: 0.7,0.3 or C1=0.7,CO2=0.3")
    common.add_argument("--title", help="by default the name of the fluid's file")
    pictures = parser.add_subparsers(dest="picture", required=True)

    envelope = pictures.add_parser("envelope", parents=[common], help="the P-T phase envelope")
    envelope.add_argument(
        "--quality", type=_fractions, metavar="F,...", help="vapour fractions to draw, or none"
    )
    envelope.add_argument("--min-P", type=_pressure, metavar="VALUE", help="where it starts")
    envelope.add_argument("--max-P", type=_pressure, metavar="VALUE", help="where open lines end")

    grid = pictures.add_parser("map", parents=[common], help="an output over P and T")
    grid.add_argument("output", metavar="OUTPUT", help="such as density or liquid.x[CO2]")
    for name, units, example in (("P", _PRESSURES, "1:300bar"), ("T", _TEMPERATURES, "20:150C")):
        grid.add_argument(
            f"-{name}",
            f"--{name}",
            type=_range_in(units),
            required=True,
            metavar="FIRST:LAST[:COUNT]",
            help=f"such as {example}; in {', '.join(units)}, or SI without a unit",
        )
    grid.add_argument("--phase", choices=PHASES, help="the root, for an output of eval")
    return parser


def _draw(arguments: argparse.Namespace, axes: Axes) -> None:
    from . import plot

    fluid = Fluid.load(arguments.fluid)
    title = Path(arguments.fluid).stem if arguments.title is None else arguments.title
    title = title.encode(errors="replace").decode()
    options: dict[str, Any] = {"n": _amounts(fluid, arguments.n), "title": title, "axes": axes}
    if arguments.picture == "envelope":
        if arguments.quality is not None:
            options["vapor_fractions"] = arguments.quality
        plot.envelope(fluid, min_P=arguments.min_P, max_P=arguments.max_P, **options)
    else:
        if arguments.phase:
            options["phase"] = arguments.phase
        plot.map(fluid, arguments.output, P=arguments.P, T=arguments.T, **options)


def _run(arguments: argparse.Namespace) -> None:
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise ImportError("pictures need matplotlib: pip install matplotlib") from error

    figure = Figure(figsize=(7, 4.6), dpi=130, layout="constrained")
    _draw(arguments, figure.add_subplot())
    # Into memory first, so that a failure in drawing leaves an earlier file as it was.
    picture = io.BytesIO()
    figure.savefig(picture, format=arguments.file.suffix[1:] or "png")
    arguments.file.write_bytes(picture.getvalue())


def main(argv: Sequence[str] | None = None) -> int:
    """Return 0 when done, 1 if a file could not be read or written, and 2 for wrong usage."""
    arguments = _parser().parse_args(argv)
    with warnings.catch_warnings(record=True) as caught:
        try:
            _run(arguments)
            failure = None
        except (Error, ImportError, OSError, TypeError, ValueError) as error:
            failure = error
    for warning in caught:
        print(f"fugax-plot: warning: {warning.message}", file=sys.stderr)
    if failure is None:
        return 0
    print(f"fugax-plot: {failure}", file=sys.stderr)
    return 1 if isinstance(failure, (FileError, FluidError, ImportError, OSError)) else 2


if __name__ == "__main__":
    sys.exit(main())
