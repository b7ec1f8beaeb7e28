"""Runs open-darts-flash on the orders of darts.c, which arrive on standard input."""

import math

from dartsflash import libflash

from ..channel import Channel

SOLVE, IDLE = 0, 1
BAR = 1e5

Cell = tuple[float, float, list[float]]


class Problem:
    """The fluid and the cells, in open-darts-flash's units."""

    def __init__(self, channel: Channel) -> None:
        self.phases, is_srk, count, cells = map(int, channel.receive(4))
        self.is_flash = self.phases > 1
        names = [f"X{i}" for i in range(count)]
        self.data = libflash.CompData(names)
        self.data.Tc = channel.receive(count)
        self.data.Pc = [pressure / BAR for pressure in channel.receive(count)]
        self.data.ac = channel.receive(count)
        self.data.Mw = [1000 * mass for mass in channel.receive(count)]
        self.data.kij = channel.receive(count * count)
        self.data.cpi = [[4.0, 0.0, 0.0, 0.0]] * count
        pressures, temperatures = channel.receive(cells), channel.receive(cells)
        self.cells = [
            (pressure / BAR, temperature, channel.receive(count))
            for pressure, temperature in zip(pressures, temperatures)
        ]
        self.scratch = libflash.CompData(names)
        cubic = libflash.CubicEoS
        self.eos = cubic(self.data, cubic.SRK if is_srk else cubic.PR)

        self.parameters = libflash.FlashParams(self.data)
        self.parameters.add_eos("cubic", self.eos)
        self.parameters.verbose = libflash.FlashParams.NONE
        trials = self.parameters.eos_params["cubic"]
        trials.trial_comps = [libflash.EoSParams.Yi.Wilson]
        trials.root_order = [libflash.EoS.MAX, libflash.EoS.MIN]
        # By default it never switches to Newton's method, and takes twice as long.
        trials.stability_switch_tol = self.parameters.split_switch_tol = 1e-3
        if self.phases == 3:  # the second liquid is rich in the first component
            trials.trial_comps = [libflash.EoSParams.Yi.Wilson, libflash.EoSParams.Yi.Wilson13, 0]
            trials.rich_phase_order = [0, -1]
            self.parameters.split_variables = libflash.FlashParams.nik
        self.parameters.set_eos_order(["cubic"])
        self.flash = libflash.Flash(self.parameters)

    def solve(self, cells: list[Cell]) -> None:
        function = self.flash.evaluate if self.is_flash else self.eos.lnphi
        for pressure, temperature, fractions in cells:
            function(pressure, temperature, fractions)

    def idle(self, cells: list[Cell]) -> None:
        """Passes a list into the extension and takes one out, as a call does, with no work."""
        scratch = self.scratch
        for _, _, fractions in cells:
            scratch.Tc = fractions
            _ = scratch.Tc

    def answer(self, pressure: float, temperature: float, fractions: list[float]) -> list[float]:
        if not self.is_flash:
            return list(self.eos.lnphi(pressure, temperature, fractions))
        count = len(fractions)
        if self.flash.evaluate(pressure, temperature, fractions) != 0:
            return [math.nan] * (4 if self.phases == 3 else 2 + 2 * count)
        result = self.flash.get_flash_results()
        present = [slot for slot, share in enumerate(result.nu) if share > 0]
        if self.phases == 3:
            return [len(present), *(result.nu[slot] for slot in present), 0, 0, 0][:4]
        vapor, liquid = (result.X[slot * count :][:count] for slot in (present[0], present[-1]))
        return [len(present), result.nu[present[0]], *liquid, *vapor]


def main() -> None:
    channel = Channel()
    problem = Problem(channel)
    while message := channel.receive(3):
        order, first, end = map(int, message)
        cells = problem.cells[first:end]
        reply = [0.0]
        if order == SOLVE:
            problem.solve(cells)
        elif order == IDLE:
            problem.idle(cells)
        else:
            reply = [value for cell in cells for value in problem.answer(*cell)]
        channel.send(reply)


if __name__ == "__main__":
    main()
