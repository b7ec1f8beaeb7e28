"""The examples' numbers from the textbook formulas, sharing only constants with the library."""

import json
import re

import numpy as np
from scratch import BUILD, ROOT, run

R = 8.31446261815324


def numbers(text):
    """The rows of numbers in a program's output, one for each line that starts with a number."""
    lines = (line for line in text.splitlines() if re.match(r"\s*\d", line))
    return np.array([re.findall(r"-?\d+\.?\d*(?:e[-+]\d+)?", line) for line in lines], float)


class PengRobinson:
    def __init__(self, path):
        fluid = json.loads(run(BUILD / "fugax", "fluid", ROOT / "examples" / "fluids" / path))
        for key in ("Tc", "Pc", "omega", "molar_mass"):
            setattr(self, key, np.array([component[key] for component in fluid["components"]]))
        given = json.loads((ROOT / "examples" / "fluids" / path).read_text())
        self.kij, self.feed = np.array(given.get("kij", 0)), np.array(given.get("feed"))

    def phase(self, P, T, x):
        """Z and ln phi of the root of least Gibbs energy."""
        w, s = self.omega, np.sqrt(2)
        kappa = np.where(
            w > 0.49,
            0.379642 + 1.48503 * w - 0.164423 * w**2 + 0.016666 * w**3,
            0.37464 + 1.54226 * w - 0.26992 * w**2,
        )
        Pr, Tr = P / self.Pc, T / self.Tc
        a = 0.4572355289213822 * Pr / Tr**2 * (1 + kappa * (1 - np.sqrt(Tr))) ** 2
        b = 0.07779607390388846 * Pr / Tr
        ax = (np.sqrt(np.outer(a, a)) * (1 - self.kij)) @ x
        A, B = x @ ax, x @ b

        def lnphi(Z):
            attraction = A / (2 * s * B) * np.log((Z + (1 + s) * B) / (Z + (1 - s) * B))
            return b / B * (Z - 1) - np.log(Z - B) - (2 * ax / A - b / B) * attraction

        roots = np.roots([1, B - 1, A - 3 * B**2 - 2 * B, B**3 + B**2 - A * B])
        Z = min((r.real for r in roots if r.imag == 0 and r.real > B), key=lambda Z: x @ lnphi(Z))
        return Z, lnphi(Z)

    def wilson(self, P, T):
        return self.Pc / P * np.exp(5.373 * (1 + self.omega) * (1 - self.Tc / T))

    def flash(self, P, T, n):
        """Successive substitution: the vapour fraction, and the liquid's x, saturation, density."""
        z, K = n / n.sum(), self.wilson(P, T)
        for _ in range(2000):
            beta = 0.5
            for halving in range(2, 50):
                beta += np.sign(z @ ((K - 1) / (1 + beta * (K - 1)))) / 2**halving
            x = z / (1 + beta * (K - 1))
            x, y = x / x.sum(), K * x / (K @ x)
            (Z_liquid, liquid), (Z_vapor, vapor) = self.phase(P, T, x), self.phase(P, T, y)
            last, K = K, np.exp(liquid - vapor)
            assert np.abs(K - 1).max() > 1e-3, f"the phases have merged at {P} Pa"
            if np.abs(K / last - 1).max() < 1e-10:
                saturation = 1 / (1 + beta * Z_vapor / ((1 - beta) * Z_liquid))
                return beta, x, saturation, P * (x @ self.molar_mass) / (Z_liquid * R * T)
        raise AssertionError(f"no convergence at {P} Pa")


def bowers_helgeson_pressure(T, v, water, salt, co2):
    """In MPa, for mole fractions that sum to 1 and v in cm3/mol."""
    t, brine = T - 273.15, water + salt
    w = 100 * salt * 58.44277 / (water * 18.01528 + salt * 58.44277)
    c = [
        4.881243 + 1.823047e-3 * t - 1.712269e-5 * t**2 + 6.479419e-9 * t**3,
        0.02636494 - 5.36994e-4 * t + 2.687074e-6 * t**2 - 4.321741e-9 * t**3,
        6.802827e-3 - 9.48023e-5 * t + 3.770339e-7 * t**2 - 5.075318e-10 * t**3,
        5.235827e-5 - 3.505272e-8 * t,
    ]
    K = 10 / 1.01325 * np.exp(-11.071 + 5953 / T - 2746e3 / T**2 + 464.6e6 / T**3)
    cross = np.sqrt(101325 * np.exp(np.polyval(c[::-1], w)) * 4.66095e6) + R**2 * T**2.5 * K / 2
    a = (
        brine**2 * 101325 * (111.3057 + (50.70033 - 8.05658 * w) * np.exp(-9.82646e-3 * t))
        + co2**2 * 0.101325 * (73.03e6 - 0.0714e6 * t + 21.57 * t**2)
        + 2 * brine * co2 * cross
    )
    b = brine * (14.6 - 0.04420283 * w) + co2 * 29.7
    return R * T / (v - b) - a / (np.sqrt(T) * v * (v + b))


def check_first_example(text):
    gas = PengRobinson("condensate.json")
    expected = [gas.flash(50e5, 340, gas.feed)[0], gas.flash(150e5, 340, gas.feed)[0], 1]
    np.testing.assert_allclose(numbers(text), [expected], rtol=0, atol=5.1e-5)
