"""Flashes cell after cell through fugax.Plan, on the orders of cases/python.c."""

import sys

import fugax
import numpy as np

from .channel import Channel

SPLIT = "phases, vapor.fraction, liquid.x, vapor.x"


def main() -> None:
    channel = Channel()
    isa, count = map(int, channel.receive(2))
    fluid = fugax.Fluid.load(sys.argv[1], isa=("auto", "portable", "avx2", "avx512")[isa])
    pressures, temperatures = channel.receive(count), channel.receive(count)
    amounts = np.reshape(channel.receive(count * len(fluid.names)), (count, -1))
    cells = list(zip(pressures, temperatures, amounts))
    plan = fugax.Plan(fluid, "flash", SPLIT, stability="fast", one_cell=True)
    channel.send([float(plan(*cell)["vapor.fraction"]) for cell in cells])
    while channel.receive(1):
        for pressure, temperature, feed in cells:
            plan(pressure, temperature, feed)
        channel.send([0])


if __name__ == "__main__":
    main()
