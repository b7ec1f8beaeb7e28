"""The calls on many cells."""

from __future__ import annotations

from typing import Literal

from numpy.typing import ArrayLike

from ._cells import Outputs, compute
from ._fluid import Fluid, Phase
from ._library import BRANCHES, PHASES, STABILITY_TESTS, choose
from ._results import Result

StabilityTest = Literal["thorough", "fast"]
Branch = Literal["upper", "lower"]


def eval(
    fluid: Fluid,
    out: Outputs,
    *,
    P: ArrayLike | None = None,
    V: ArrayLike | None = None,
    T: ArrayLike,
    n: ArrayLike | None = None,
    phase: Phase = "stable",
    packed: bool = False,
    threads: int | None = None,
) -> Result:
    """Properties of one phase and their derivatives, at given P or V, T and n.

    With `packed`, a symmetric output has one axis of its distinct entries.
    """
    inputs = {"P": P, "V": V, "T": T, "n": n}
    return compute(
        "eval", fluid, out, inputs, threads, packed, phase=choose("phase", phase, PHASES)
    )


def flash(
    fluid: Fluid,
    out: Outputs | None = None,
    *,
    P: ArrayLike,
    T: ArrayLike,
    n: ArrayLike | None = None,
    state: ArrayLike | None = None,
    stability: StabilityTest = "thorough",
    bypass: bool = False,
    threads: int | None = None,
) -> Result:
    """The equilibrium phases; by default their count, fractions and compositions.

    For a warm start, ask for the output "state" and pass it to the next call. With `bypass`, a
    cell that stays far from its phase boundary then skips the stability test.
    """
    if out is None:
        phases = ["liquid", "vapor", *(["aqueous"] if getattr(fluid, "eos", "") == "SW" else [])]
        out = ["phases", *(f"{phase}.{what}" for phase in phases for what in ("fraction", "x"))]
    test = choose("stability", stability, STABILITY_TESTS)
    inputs = {"P": P, "T": T, "n": n, "state": state}
    return compute("flash", fluid, out, inputs, threads, stability=test, bypass=bool(bypass))


def stability(
    fluid: Fluid,
    out: Outputs = ("stable", "tpd", "trial.x"),
    *,
    P: ArrayLike,
    T: ArrayLike,
    n: ArrayLike | None = None,
    stability: StabilityTest = "thorough",
    threads: int | None = None,
) -> Result:
    """Whether each cell is stable as one phase, by the tangent-plane distance."""
    test = choose("stability", stability, STABILITY_TESTS)
    return compute("stability", fluid, out, {"P": P, "T": T, "n": n}, threads, stability=test)


def saturation(
    fluid: Fluid,
    out: Outputs = ("P", "T", "kind", "incipient.x"),
    *,
    P: ArrayLike | None = None,
    T: ArrayLike | None = None,
    n: ArrayLike | None = None,
    branch: Branch = "upper",
    threads: int | None = None,
) -> Result:
    """A bubble or dew point of each cell, at given T or at given P."""
    code = choose("branch", branch, BRANCHES)
    return compute("saturation", fluid, out, {"P": P, "T": T, "n": n}, threads, branch=code)


def critical(
    fluid: Fluid,
    out: Outputs = ("T", "P", "V"),
    *,
    n: ArrayLike | None = None,
    threads: int | None = None,
) -> Result:
    """The critical point of each cell."""
    return compute("critical", fluid, out, {"n": n}, threads)
