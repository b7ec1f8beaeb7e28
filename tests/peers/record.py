"""Records thermopack's answers in the tables beside this file, so that the tests do not need it.

    tools/setup peers && .venv/bin/python tests/peers/record.py

An answer is kept where thermopack converges, as judged by its own fugacities. fugax has no part in
the choice.
"""

import contextlib
import csv
import json
from pathlib import Path

import numpy as np
from thermopack.cubic import cubic

HERE = Path(__file__).parent

# The ranges of T (K) and P (Pa) cover each envelope, and stay clear of second liquids, which
# thermopack's two-phase flash does not look for.
FLUIDS = {
    "y8": ((200, 450), (5e5, 250e5)),
    "my10": ((300, 620), (5e5, 150e5)),
    "spe5": ((300, 700), (5e5, 200e5)),
    "gas7": ((170, 270), (5e5, 90e5)),
    "mix_pr76": ((280, 600), (5e5, 250e5)),
    "mix_srk": ((280, 600), (5e5, 250e5)),
}


def read_fluid(name):
    return json.loads((HERE.parent / "data" / "fluids" / f"{name}.json").read_text())


class Model:
    """A test fluid in thermopack. A volume shift moves no equilibrium, and is left out."""

    def __init__(self, name):
        fluid = read_fluid(name)
        components = fluid["components"]
        count = len(components)
        alpha = "PR78" if fluid["eos"] == "PR78" else "Classic"
        self.eos = cubic(",".join(["PSEUDO"] * count), fluid["eos"].rstrip("678"), alpha=alpha)
        constants = [[c[key] for c in components] for key in ("Tc", "Pc", "omega", "molar_mass")]
        self.eos.init_pseudo(",".join(f"X{i}" for i in range(count)), *constants, alpha=alpha)
        for i in range(count):
            for j in range(i):
                self.eos.set_kij(i + 1, j + 1, fluid["kij"][i][j])
        self.z = np.array(fluid["feed"]) / sum(fluid["feed"])

    def coexist(self, T, P, liquid, vapor):
        """Whether these are two different phases with equal fugacities."""
        (liquid_lnphi,) = self.eos.thermo(T, P, liquid, self.eos.LIQPH)
        (vapor_lnphi,) = self.eos.thermo(T, P, vapor, self.eos.VAPPH)
        ln_K = np.log(vapor / liquid)
        return max(abs(ln_K + vapor_lnphi - liquid_lnphi)) < 1e-7 and max(abs(ln_K)) > 1e-2


def flashes(model, temperatures, pressures):
    for T in np.linspace(*temperatures, 9):
        for P in np.linspace(*pressures, 8).round():
            split = model.eos.two_phase_tpflash(T, P, model.z)
            if split.phase != model.eos.TWOPH:
                yield T, P, 1, 0, 0, 0, 0, 0
            elif model.coexist(T, P, split.x, split.y):
                yield T, P, 2, split.betaV, split.x[0], split.x[-1], split.y[0], split.y[-1]


def saturations(model, temperatures, _pressures):
    for T in np.linspace(*temperatures, 17):
        for kind, solve in (("bubble", model.eos.bubble_pressure), ("dew", model.eos.dew_pressure)):
            with contextlib.suppress(Exception):  # thermopack's report of a failure
                P, incipient = solve(T, model.z)
                phases = (model.z, incipient) if kind == "bubble" else (incipient, model.z)
                if model.coexist(T, P, *phases):
                    yield T, P, incipient[0], incipient[-1]


def critical_points(model, temperatures, _pressures):
    """thermopack needs a guess for some fluids: the first that converges is taken."""
    covolume = model.z @ model.eos.get_covolumes() / 1000
    for guess in (0, *np.linspace(*temperatures, 5)):
        with contextlib.suppress(Exception):
            T, _, P = model.eos.critical(model.z, guess, 3 * covolume if guess else 0, tol=1e-10)
            if P > 0:
                yield T, P
                return


def polar_model(name):
    """A test fluid with Twu's alpha and Huron-Vidal pairs. Its Tc and Pc are thermopack's own."""
    fluid = read_fluid(name)
    names = [component["name"] for component in fluid["components"]]
    eos = cubic(",".join(names), fluid["eos"], "HV2", "TWU", "tcRK")
    for i, component in enumerate(fluid["components"], 1):
        eos.set_alpha_corr(i, "TWU", [component["alpha"][key] for key in "LMN"])
    for pair in fluid["kij"]["pairs"]:
        i, j = (names.index(name) + 1 for name in pair["between"])
        if "value" in pair:
            eos.set_kij(i, j, pair["value"])
        else:
            terms = np.transpose([pair["g12"], pair["g21"]]).ravel()
            eos.set_hv_param(i, j, pair["nonrandomness"], pair["nonrandomness"], *terms)
    return eos


def record_fugacity_coefficients(fluid):
    eos, random = polar_model(fluid), np.random.default_rng(1)
    with open(HERE / "thermopack_lnphi.csv", "w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        columns = [f"{name}{i}" for name in ("x", "lnphi") for i in range(4)]
        writer.writerow(["fluid", "T", "P", *columns])
        for T in np.linspace(280, 560, 8):
            for P in (1e5, 5e6, 5e7):
                x = (1 + random.multinomial(996, random.dirichlet([0.4] * 4))) / 1000
                (lnphi,) = eos.thermo(T, P, x, eos.LIQPH)
                writer.writerow([fluid, *(f"{value:.12g}" for value in (T, P, *x, *lnphi))])


def record(name, columns, rows_of):
    with open(HERE / f"thermopack_{name}.csv", "w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["fluid", *columns.split()])
        for fluid, ranges in FLUIDS.items():
            for row in rows_of(Model(fluid), *ranges):
                writer.writerow([fluid, *(f"{value:.10g}" for value in row)])


if __name__ == "__main__":
    record("flash", "T P phases vapor_fraction x_first x_last y_first y_last", flashes)
    record("saturation", "T P incipient_first incipient_last", saturations)
    record("critical", "T P", critical_points)
    record_fugacity_coefficients("srk_twu_hv")
