"""An insulated tank of CO2 blows down through a valve at its top.

Usage: python examples/blowdown.py PICTURE
"""

import sys

import fugax
import numpy as np
from numpy.typing import NDArray

VOLUME = 1.0  # m3
STEP = 0.002  # the share of the contents that leaves in one step
TRIPLE_POINT = 5.2e5  # Pa; below it dry ice forms, which fugax does not model


def blow_down(P: float, T: float) -> NDArray[np.float64]:
    """Rows of the share vented, P, T and the share of the volume that is liquid."""
    co2 = fugax.Fluid.builtin("CO2")
    mole = fugax.flash(co2, "U, V", P=P, T=T)
    start = n = VOLUME / float(mole["V"])
    U = n * float(mole["U"])

    # The tank's energy and volume are known, and the flash finds P and T.
    tank = fugax.Plan(co2, "flash", "P, T, vapor.h, liquid.saturation", inputs="U, V, n")
    rows = []
    while (now := tank(U, VOLUME, [n]))["P"] > TRIPLE_POINT:
        rows.append([1 - n / start, *(float(now[x]) for x in ("P", "T", "liquid.saturation"))])
        # Vapour leaves. While there is none, vapor.h is the enthalpy of the one phase there is.
        U -= STEP * n * float(now["vapor.h"])
        n -= STEP * n
    return np.array(rows)


def main() -> None:
    from matplotlib.figure import Figure

    vented, P, T, liquid = blow_down(120e5, 298.15).T
    figure = Figure(figsize=(7, 4.6), dpi=130, layout="constrained")
    curves = {
        "Pressure [bar]": P / 1e5,
        "Temperature [°C]": T - 273.15,
        "Liquid [vol %]": 100 * liquid,
    }
    for axes, (label, values) in zip(figure.subplots(3, sharex=True), curves.items()):
        axes.plot(100 * vented, values)
        axes.set_ylabel(label)
        axes.grid(color="0.92")
    figure.axes[0].set_title("An insulated tank of CO2 blows down from 120 bar and 25 °C")
    figure.axes[-1].set_xlabel("Vented [% of the mass]")
    figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "blowdown.png")


if __name__ == "__main__":
    main()
