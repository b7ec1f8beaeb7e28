"""fugax as the flash of the reservoir simulator open-DARTS 2.0.

    physics.add_property_region(container)
    fugax.darts.attach(physics, fluid, ["vapor", "liquid"])

Units here are those of open-DARTS: bar, K, kg/m3, kmol and cP. Nothing of it is imported.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _tasks
from ._arrays import Array
from ._errors import ArgumentError, Error, UnsupportedError
from ._fluid import Fluid, Phase, describe
from ._results import Status

__all__ = ["Flash", "attach"]

_BAR = 1e5
_UNITS = {"density": 1.0, "viscosity": 1e-3}  # kg/m3 and cP
_ROOTS: dict[str, Phase] = {"vapor": "vapor", "liquid": "liquid", "liquid2": "liquid"}

# Tables of molar masses differ by less; components in another order differ by more.
_SAME_MOLAR_MASS = 1e-3
# open-DARTS hands a lone phase the feed, which equals our composition to round-off.
_SAME_COMPOSITION = 1e-12
# Both ways to an operator take the same flash, but an extrapolation magnifies its tolerance.
_SAME_OPERATOR = 1e-6
# A last mole fraction below this share of open-DARTS' eps_z lies outside its simplex.
_OUTSIDE = 0.99


class _Phases(NamedTuple):
    """Arrays by state and phase."""

    nu: Array
    x: Array
    properties: dict[str, Array]


class Flash:
    """A `flash_ev` for a PropertyContainer, at given P and T.

    `phases` has fugax's name for each of the model's phases, in the model's order.
    """

    def __init__(
        self, fluid: Fluid, phases: Sequence[str], *, stability: _tasks.StabilityTest = "thorough"
    ) -> None:
        if isinstance(phases, str) or len(set(phases)) != len(phases) or not phases:
            raise ArgumentError(f"phases must be a list of different names, not {phases!r}")
        for phase in phases:
            describe(fluid, "flash", f"{phase}.fraction")
        self.fluid = fluid
        self.phases = tuple(phases)
        self._options: dict[str, Any] = {"stability": stability}
        if len(phases) > 2:
            self._options["max_phases"] = len(phases)
        self._properties: list[str] = []
        self._last: _Phases | None = None
        self.pressure = self.temperature = float("nan")
        self.nu: Array = np.empty(0)
        self.X: Array = np.empty(0)

    def evaluate(self, pressure: float, temperature: float, zc: ArrayLike) -> int:
        """Sets `nu` and `X`, and returns 0. A state without an answer raises fugax.Error."""
        self._last = self._solve(np.array([pressure]), temperature, np.array([zc]))
        self.pressure, self.temperature = pressure, temperature
        self.nu, self.X = self._last.nu[0], self._last.x[0].ravel()
        return 0

    def get_flash_results(self) -> Flash:
        return self

    def density(self, phase: str) -> _Property:
        """An entry for `density_ev`."""
        if phase == "aqueous" and json.loads(self.fluid.json()).get("salinity"):
            raise UnsupportedError(
                "open-DARTS would count the mass of the brine's salt as moles of water: "
                "give the aqueous phase a density evaluator of your own"
            )
        return self._property("density", phase)

    def viscosity(self, phase: str) -> _Property:
        """An entry for `viscosity_ev`."""
        return self._property("viscosity", phase)

    def _property(self, name: str, phase: str) -> _Property:
        if phase not in self.phases:
            raise ArgumentError(f"{phase!r} is not one of {', '.join(self.phases)}")
        describe(self.fluid, "flash", f"{phase}.{name}")
        if name not in self._properties:
            self._properties.append(name)
            self._last = None
        return _Property(self, name, self.phases.index(phase))

    def _solve(self, pressure: Array, temperature: float, z: Array) -> _Phases:
        names = ["fraction", "x", *self._properties]
        outputs = [f"{phase}.{name}" for name in names for phase in self.phases]
        result = _tasks.flash(
            self.fluid, outputs, P=pressure * _BAR, T=temperature, n=z, **self._options
        )
        nu, x, *properties = (
            np.stack([result[f"{phase}.{name}"] for phase in self.phases], 1) for name in names
        )
        failed = ~(np.abs(nu.sum(1) - 1) < _SAME_COMPOSITION)
        if failed.any():
            k = failed.argmax()
            status = Status(result.status[k])
            cause = (
                f"has the status {status.name.lower()}"
                if status >= Status.NONE
                else f"has a phase other than {', '.join(self.phases)}"
            )
            raise Error(
                f"the flash at {pressure[k]} bar, {temperature} K and z = {z[k].tolist()} {cause}"
            )
        scaled = {name: v / _UNITS[name] for name, v in zip(self._properties, properties)}
        return _Phases(nu, x, scaled)


class _Property:
    """A phase's density or viscosity: that of the last flash, if it is of that phase."""

    def __init__(self, flash: Flash, name: str, index: int) -> None:
        self.flash, self.name, self.index = flash, name, index

    def evaluate(self, pressure: float, temperature: float, x: ArrayLike, *_: object) -> float:
        flash, last = self.flash, self.flash._last
        if (
            last is not None
            and (pressure, temperature) == (flash.pressure, flash.temperature)
            and last.nu[0, self.index] > 0
            and np.abs(last.x[0, self.index] - x).max() < _SAME_COMPOSITION
        ):
            return float(last.properties[self.name][0, self.index])
        water: Phase = "aqueous" if len(flash.phases) and _has_brine(flash.fluid) else "liquid"
        root = _ROOTS.get(flash.phases[self.index], water)
        result = _tasks.eval(
            flash.fluid, self.name, P=pressure * _BAR, T=temperature, n=x, phase=root
        )
        if result.status >= Status.NONE:
            raise Error(f"there is no {self.name} at {pressure} bar, {temperature} K and x = {x}")
        return float(result[self.name]) / _UNITS[self.name]


def _has_brine(fluid: Fluid) -> bool:
    return "aqueous" in fluid.phases()


def _each(evaluator: Any, arguments: Array) -> Array:
    """A model's own evaluators take one number at a time."""
    return np.array(list(map(evaluator.evaluate, arguments.tolist())), float)


class _Batch:
    """`evaluate_batch` for the isothermal operators of a reservoir's or a well's blocks."""

    def __init__(self, operators: Any, flash: Flash, is_reservoir: bool) -> None:
        self.operators, self.flash, self.is_reservoir = operators, flash, is_reservoir
        self.container = operators.property
        self.stencils: dict[bytes, tuple[Array, Array]] = {}
        self.is_checked = False

    def __call__(self, states: Any, count: int, values: Any, width: int) -> int:
        self.vector = type(states)
        table = np.asarray(states).reshape(count, -1)
        operators = self.evaluate(table)
        if not self.is_checked:
            self.check(table[-1], operators[-1])
        np.asarray(values)[: count * width].reshape(count, width)[:, : operators.shape[1]] = (
            operators
        )
        return 0

    def check(self, state: Array, ours: Array) -> None:
        """A subclass, or another version of open-DARTS, may define its operators otherwise."""
        if not np.allclose(ours, self.own_operators(state), _SAME_OPERATOR, _SAME_OPERATOR):
            raise UnsupportedError(
                f"this model's {type(self.operators).__name__} are not those of open-DARTS 2.0: "
                "use fugax.darts.Flash in place of attach"
            )
        self.is_checked = True

    def own_operators(self, state: Array) -> Array:
        values = self.vector(np.zeros(self.operators.n_ops))
        self.operators.evaluate(self.vector(state), values)
        return np.array(values)

    def evaluate(self, states: Array) -> Array:
        operators = self.operators
        outside = 1 - states[:, 1:].sum(1) < _OUTSIDE * operators.eps_z
        if not outside.any():
            return self.evaluate_inside(states)
        values = np.empty((len(states), operators.n_ops))
        inside = states[~outside]
        if not (operators.extrapolation_flag and operators.nc > 2):
            values[outside] = [self.own_operators(state) for state in states[outside]]
            values[~outside] = self.evaluate_inside(inside)
            return values
        supports, weights = zip(*map(self.stencil, states[outside]))
        sizes = [len(row) for row in weights]
        points = np.column_stack([np.repeat(states[outside, 0], sizes), np.concatenate(supports)])
        known = self.evaluate(np.concatenate([inside, points]))
        values[~outside] = known[: len(inside)]
        terms = known[len(inside) :] * np.concatenate(weights)[:, None]
        values[outside] = np.add.reduceat(terms, np.cumsum([0, *sizes[:-1]]))
        return values

    def stencil(self, state: Array) -> tuple[Array, Array]:
        """The compositions from which open-DARTS extrapolates to a state, and their weights.

        Its extrapolation is linear and the same at any pressure, so unit vectors reveal it.
        """
        key = state[1:].tobytes()
        if key not in self.stencils:
            supports: list[Array] = []

            def record(support: Any, values: Any) -> None:
                values[len(supports)] = 1
                supports.append(np.array(support)[1:])

            weights = self.vector(np.zeros(self.operators.n_ops))
            self.operators.evaluate = record
            try:
                self.operators.extrapolate(self.vector(state), weights)
            finally:
                del self.operators.evaluate
            self.stencils[key] = np.array(supports), np.array(weights)[: len(supports)]
        return self.stencils[key]

    def phase_property(self, name: str, P: Array, phases: _Phases, *more: Array) -> Array:
        """By state and phase, and 0 where the phase is absent."""
        values = np.zeros(phases.nu.shape)
        T = self.container.temperature
        for j, phase in enumerate(self.container.phases_name):
            evaluator, there = getattr(self.container, f"{name}_ev")[phase], phases.nu[:, j] > 0
            if isinstance(evaluator, _Property) and evaluator.flash is self.flash:
                values[there, j] = phases.properties[evaluator.name][there, evaluator.index]
            else:
                rows = zip(P[there], phases.x[there, j], *(array[there, j] for array in more))
                values[there, j] = [evaluator.evaluate(p, T, *rest) for p, *rest in rows]
        return values

    def by_saturation(self, evaluators: Any, saturation: Array) -> Array:
        if not isinstance(evaluators, dict):
            return np.array([evaluators.evaluate(row) for row in saturation], float)
        values = np.zeros(saturation.shape)
        for j, phase in enumerate(self.container.phases_name):
            there = saturation[:, j] > 0
            values[there, j] = _each(evaluators[phase], saturation[there, j])
        return values

    def evaluate_inside(self, states: Array) -> Array:
        at, container = self.operators, self.container
        P = states[:, 0]
        z = np.column_stack([states[:, 1:], 1 - states[:, 1:].sum(1)])
        phases = self.flash._solve(P, container.temperature, z)
        there = phases.nu > 0

        def over(dividend: Array, divisor: Array) -> Array:
            return np.divide(dividend, divisor, out=np.zeros(there.shape), where=there)

        density = self.phase_property("density", P, phases)
        viscosity = self.phase_property("viscosity", P, phases, density)
        molar_density = over(density, phases.x @ np.asarray(container.Mw, float))
        volumes = over(phases.nu, molar_density)
        volume = volumes.sum(1, keepdims=True)
        saturation = volumes / volume
        blocks = {
            at.ACC_OP: z / volume,
            at.FLUX_OP: phases.x * molar_density[..., None],
            at.GRAV_OP: density,
            at.MULT_OP: np.ones(len(P)),
            at.LAMBDA_OP: over(self.by_saturation(container.rel_perm_ev, saturation), viscosity),
            at.SAT_OP: saturation,
            at.PRES_OP: P,
        }
        if self.is_reservoir:
            pores = _each(container.rock_compr_ev, P)[:, None]
            diffusion = [container.diffusion_ev[name].evaluate() for name in container.phases_name]
            blocks[at.ACC_OP] *= pores
            blocks[at.MULT_OP] *= container.permporo_mult_ev.evaluate(1.0)
            blocks[at.DENS_OP] = molar_density
            blocks[at.UPSAT_OP] = pores * saturation
            blocks[at.GRAD_OP] = phases.x * there[..., None] * np.array(diffusion)[:, : at.nc]
            blocks[at.PC_OP] = there * self.by_saturation(
                container.capillary_pressure_ev, saturation
            )
        values = np.zeros((len(P), at.n_ops))
        for first, block in blocks.items():
            width = int(np.prod(block.shape[1:]))
            values[:, first : first + width] = block.reshape(-1, width)
        return values


def _check_container(physics: Any, container: Any, flash: Flash) -> None:
    uncovered = {
        "an energy equation": physics.thermal or container.thermal,
        "solids": container.ns or container.np_fl != container.nph,
        "kinetic reactions": container.kinetic_rate_ev,
        "hysteresis": container.n_history,
    }
    for what, is_used in uncovered.items():
        if is_used:
            raise UnsupportedError(f"fugax.darts.attach does not cover a model with {what}")
    if container.nph != len(flash.phases):
        raise ArgumentError(
            f"the model has the phases {', '.join(container.phases_name)}, "
            f"but {len(flash.phases)} were named"
        )
    ours = 1e3 * flash.fluid.values("molar_mass")
    if len(ours) != container.nc or not np.allclose(ours, container.Mw, _SAME_MOLAR_MASS, 0):
        raise ArgumentError(
            f"the model has {', '.join(container.components_name)} of {list(container.Mw)} g/mol, "
            f"but the fluid has {', '.join(flash.fluid.names)} of {ours.tolist()}"
        )


def attach(
    physics: Any,
    fluid: Fluid,
    phases: Sequence[str],
    *,
    region: int = 0,
    stability: _tasks.StabilityTest = "thorough",
) -> None:
    """Makes fugax the flash of a region, and evaluates that region's operators in batches.

    Call it after `add_property_region` and before the model's `init`. `phases` is as in Flash.
    A phase without a density or a viscosity evaluator gets fugax's.
    """
    if region not in physics.property_containers:
        raise ArgumentError(f"there is no region {region}: call add_property_region first")
    if physics.reservoir_operators:
        raise ArgumentError("the operators exist already: call attach before the model's init")
    container = physics.property_containers[region]
    flash = Flash(fluid, phases, stability=stability)
    _check_container(physics, container, flash)
    for theirs, ours in zip(container.phases_name, flash.phases):
        if theirs not in container.density_ev:
            container.density_ev[theirs] = flash.density(ours)
        if theirs not in container.viscosity_ev:
            container.viscosity_ev[theirs] = flash.viscosity(ours)
    container.flash_ev = flash
    set_own_operators = physics.set_operators

    def set_operators() -> None:
        _check_container(physics, container, flash)
        set_own_operators()
        reservoir, well = physics.reservoir_operators[region], physics.well_operators
        reservoir.evaluate_batch = _Batch(reservoir, flash, is_reservoir=True)
        if well.property is container:
            well.evaluate_batch = _Batch(well, flash, is_reservoir=False)

    physics.set_operators = set_operators
