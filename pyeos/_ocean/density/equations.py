"""Equations of state as a model applies them, with the model's limits on their inputs.

A *fit* is one of TEOS-10's two polynomials, of 48 or 75 terms. A *table* is any other published
equation that `ModelEOS` has. The linear equation and NEMO's simplified one take their coefficients
from the run. A new equation needs only a density: `Equation` derives the other quantities from it.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache
from math import inf
from typing import ClassVar, NamedTuple

import gsw
import numpy as np

from ..._core import EOS, FITS, Array, ModelEOS
from ..._core.model_eos import TABLES, SalinityKind, TemperatureKind, rho_without_profile
from ..water.constants import PA_PER_DBAR
from .eos80 import IPTS68_PER_ITS90, potential_temperature, sound_speed
from .fields import PLAIN_DERIVATIVES
from .terms.evaluation import Polynomials

# The names of the equations, the likeliest first.
NAMES = ("teos75", "teos48", *TABLES, "gibbs", "linear", "nemo_seos")

_DERIVED_FROM_DENSITY = (
    "rho", "specvol", "alpha", "beta", "rho_SA", "rho_CT", "rho_P", "kappa", "sound_speed",
    "sound_speed_squared",
)  # fmt: skip
_SLOPES = ("rho_SA", "rho_CT", "rho_P")  # `Equation.slopes` returns the derivatives in this order.
# These methods of a fit return several quantities, in this order.
_RESULTS_OF_METHOD = {
    "specvol_first_derivatives": ("v_SA", "v_CT", "v_P"),
    "specvol_second_derivatives": ("v_SA_SA", "v_SA_CT", "v_CT_CT", "v_SA_P", "v_CT_P"),
    "rho_second_derivatives": ("rho_SA_SA", "rho_SA_CT", "rho_CT_CT", "rho_SA_P", "rho_CT_P"),
    "enthalpy_first_derivatives": ("h_SA", "h_CT"),
    "enthalpy_second_derivatives": ("h_SA_SA", "h_SA_CT", "h_CT_CT"),
}
# The tables have no kernels for these, which are therefore summed term by term.
_DERIVED_FROM_TERMS = [
    name for name, x in PLAIN_DERIVATIVES.items() if x.of != "enthalpy" and name not in _SLOPES
]

# An equation without exact derivatives takes centred differences, with these steps to each side.
_SALINITY_STEP = 1e-3  # [g/kg]
_TEMPERATURE_STEP = 1e-3  # [K]
_PRESSURE_STEP = 1.0  # [dbar]

_LEAST_PRINTED_SLOPE = 1e-9  # A report leaves out a term of a linear equation that is no larger.
_NEMO_RHO0 = 1026  # The density at the reference point of NEMO's simplified equation [kg/m3]


class EquationInputs(NamedTuple):
    """What an equation is given."""

    s: Array  # Salinity, of the equation's kind
    t: Array  # Temperature, of the equation's kind [degC]
    p: Array  # Sea pressure [dbar]
    level: Array  # The index of each cell's level, counted from 0 at the top


class Limits(NamedTuple):
    """The range to which a model clips temperature and salinity before it computes density."""

    min_t: float = -inf
    max_t: float = inf
    min_s: float = -inf
    max_s: float = inf
    min_t_by_level: tuple[float, ...] = ()  # If given, these are the only limits.

    def clip(self, inputs: EquationInputs) -> EquationInputs:
        """Return the inputs within these limits."""
        if self == NO_LIMITS:
            return inputs
        min_t, max_t, min_s, max_s, by_level = self
        if by_level:
            return inputs._replace(t=np.maximum(inputs.t, np.array(by_level)[inputs.level]))
        return inputs._replace(t=np.clip(inputs.t, min_t, max_t), s=np.clip(inputs.s, min_s, max_s))


NO_LIMITS = Limits()


@dataclass(frozen=True)
class Equation(ABC):
    """An equation of state. Every quantity follows from density and its derivatives."""

    accuracy: ClassVar[float] = 4e-15  # The relative round-off of a sound density in float64
    name: str
    limits: Limits = NO_LIMITS

    @property
    def kinds(self) -> tuple[TemperatureKind, SalinityKind]:
        """The kinds of temperature and salinity for which the equation is defined."""
        return TABLES.get(self.name, ("potential", "practical"))

    @property
    def text(self) -> str:
        """The name of the equation in a report."""
        return self.name

    @abstractmethod
    def rho(self, inputs: EquationInputs) -> Array:
        """Return density [kg/m3]."""

    def slopes(self, inputs: EquationInputs) -> tuple[Array, ...]:
        """Return density's derivatives in salinity, temperature and pressure [per Pa]."""

        def difference(name: str, step: float) -> Array:
            value = getattr(inputs, name)
            above = inputs._replace(**{name: value + step})
            below = inputs._replace(**{name: value - step})
            return self.rho(above) - self.rho(below)

        return (
            difference("s", _SALINITY_STEP) / (2 * _SALINITY_STEP),
            difference("t", _TEMPERATURE_STEP) / (2 * _TEMPERATURE_STEP),
            difference("p", _PRESSURE_STEP) / (2 * _PRESSURE_STEP * PA_PER_DBAR),
        )

    def has(self, quantity: str) -> bool:
        """Return whether the equation defines a quantity."""
        return quantity in _DERIVED_FROM_DENSITY

    def clipped(self, inputs: EquationInputs) -> EquationInputs:
        """Return the inputs within the model's limits."""
        return self.limits.clip(inputs)

    def evaluate(self, quantity: str, inputs: EquationInputs) -> Array:
        """Return a quantity that the equation `has`, after clipping the inputs."""
        inputs = self.clipped(inputs)
        if quantity in ("rho", "specvol"):
            return self.rho(inputs) if quantity == "rho" else 1 / self.rho(inputs)
        rho_s, rho_t, rho_p = slopes = self.slopes(inputs)
        if quantity in _SLOPES:
            return slopes[_SLOPES.index(quantity)]
        if quantity.startswith("sound_speed"):
            return rho_p ** (-1 if quantity.endswith("squared") else -0.5)
        slope = {"alpha": -rho_t, "beta": rho_s, "kappa": rho_p}[quantity]
        return np.asarray(slope / self.rho(inputs))


_cached_fit, _cached_table = cache(EOS), cache(ModelEOS)


@dataclass(frozen=True)
class Fit(Equation):
    """One of TEOS-10's two polynomials, teos48 or teos75."""

    accuracy = 2e-15

    @property
    def kinds(self) -> tuple[TemperatureKind, SalinityKind]:
        return "conservative", "absolute"

    def rho(self, inputs: EquationInputs) -> Array:
        return np.asarray(_cached_fit(self.name).rho(inputs.s, inputs.t, inputs.p))

    def slopes(self, inputs: EquationInputs) -> tuple[Array, ...]:
        return _cached_fit(self.name).rho_first_derivatives(inputs.s, inputs.t, inputs.p)

    def has(self, quantity: str) -> bool:
        return True

    def evaluate(self, quantity: str, inputs: EquationInputs) -> Array:
        if quantity in _DERIVED_FROM_DENSITY and not hasattr(EOS, quantity):
            return super().evaluate(quantity, inputs)
        sa, ct, p, _ = self.clipped(inputs)
        fit = _cached_fit(self.name)
        for method, results in _RESULTS_OF_METHOD.items():
            if quantity in results:
                return np.asarray(getattr(fit, method)(sa, ct, p)[results.index(quantity)])
        return np.asarray(getattr(fit, quantity)(sa, ct, p))


@dataclass(frozen=True)
class Table(Equation):
    """One of the equations of `ModelEOS`."""

    def rho(self, inputs: EquationInputs) -> Array:
        return np.asarray(_cached_table(self.name).rho(inputs.s, inputs.t, inputs.p))

    def slopes(self, inputs: EquationInputs) -> tuple[Array, ...]:
        return _cached_table(self.name).rho_first_derivatives(inputs.s, inputs.t, inputs.p)

    def has(self, quantity: str) -> bool:
        return super().has(quantity) or quantity in _DERIVED_FROM_TERMS

    def evaluate(self, quantity: str, inputs: EquationInputs) -> Array:
        if quantity not in _DERIVED_FROM_TERMS:
            return super().evaluate(quantity, inputs)
        s, t, p, _ = self.clipped(inputs)
        return Polynomials(self.name, quantity, s, t, p).evaluate()


@dataclass(frozen=True)
class Eos80(Table):
    """EOS-80, which takes temperature as it is, or first converts it to the scale of 1968."""

    name: str = "unesco81"
    t_factor: float = 1.0  # The factor on temperature: 1, or IPTS68_PER_ITS90

    @property
    def text(self) -> str:
        if self.t_factor == 1:
            return self.name
        return f"{self.name}, of {self.t_factor} times the temperature"

    def rho(self, inputs: EquationInputs) -> Array:
        return super().rho(inputs._replace(t=self.t_factor * inputs.t))

    def slopes(self, inputs: EquationInputs) -> tuple[Array, ...]:
        per_s, per_t, per_p = super().slopes(inputs._replace(t=self.t_factor * inputs.t))
        return per_s, self.t_factor * per_t, per_p

    def has(self, quantity: str) -> bool:
        return super().has(quantity) if self.t_factor == 1 else quantity in _DERIVED_FROM_DENSITY

    def temperature_at(self, inputs: EquationInputs, p_ref: float) -> Array:
        """Return EOS-80's potential temperature at `p_ref`, on the scale of `inputs.t` [degC]."""
        s, t, p, _ = inputs
        return potential_temperature(s, self.t_factor * t, p, p_ref) / self.t_factor


@dataclass(frozen=True)
class ChenMillero(Eos80):
    """The sound speed that goes with EOS-80. It is a fit of its own, and not one of density."""

    @property
    def text(self) -> str:
        return super().text.replace(self.name, f"{self.name}'s sound speed by Chen and Millero")

    def has(self, quantity: str) -> bool:
        return quantity == "sound_speed"

    def evaluate(self, quantity: str, inputs: EquationInputs) -> Array:
        s, t, p, _ = self.clipped(inputs)
        return sound_speed(s, self.t_factor * t, p)


@dataclass(frozen=True)
class Gibbs(Equation):
    """TEOS-10's Gibbs function itself, which the two fits approximate."""

    name: str = "gibbs"
    _EXACT: ClassVar = {
        "rho": gsw.rho_t_exact,
        "specvol": gsw.specvol_t_exact,
        "kappa": gsw.kappa_t_exact,
        "sound_speed": gsw.sound_speed_t_exact,
        "enthalpy": gsw.enthalpy_t_exact,
    }

    @property
    def kinds(self) -> tuple[TemperatureKind, SalinityKind]:
        return "conservative", "absolute"

    def rho(self, inputs: EquationInputs) -> Array:
        return self.evaluate("rho", inputs)

    def has(self, quantity: str) -> bool:
        return quantity in self._EXACT

    def evaluate(self, quantity: str, inputs: EquationInputs) -> Array:
        sa, ct, p, _ = self.clipped(inputs)
        return np.asarray(self._EXACT[quantity](sa, _cached_fit("teos75").t_from_CT(sa, ct, p), p))


@dataclass(frozen=True)
class WithoutProfile(Equation):
    """A polynomial without its term in pressure alone, as NEMO has it. That term is 0 at 0 dbar."""

    @property
    def text(self) -> str:
        return f"{self.name} without its vertical profile"

    def rho(self, inputs: EquationInputs) -> Array:
        return np.asarray(rho_without_profile(self.name, inputs.s, inputs.t, inputs.p))


@dataclass(frozen=True)
class Linear(Equation):
    """The equation rho = constant + per_s S + per_t T + per_dbar p + by_level[level].

    `unknown` names the coefficients that the run does not give. They are estimated from the data.
    """

    name: str = "linear"
    constant: float = 1000.0
    per_s: float = 0.8
    per_t: float = -0.2
    per_dbar: float = 0.0
    by_level: tuple[float, ...] = ()  # Empty unless the model has such a term [kg/m3]
    unknown: tuple[str, ...] = ()

    @classmethod
    def about(cls, rho: float, s: float, t: float, per_s: float, per_t: float) -> "Linear":
        """Return the equation that gives the density `rho` at the salinity s and temperature t."""
        return cls(constant=rho - per_s * s - per_t * t, per_s=per_s, per_t=per_t)

    @property
    def text(self) -> str:
        slopes = {"S": self.per_s, "T": self.per_t, "p": self.per_dbar}
        terms = "".join(
            f" {'+' if slope > 0 else '-'} {abs(slope):.6g} {symbol}"
            for symbol, slope in slopes.items()
            if abs(slope) > _LEAST_PRINTED_SLOPE
        )
        by_level = " + a term by level" if self.by_level else ""
        return f"linear, {self.constant:.8g}{terms}{by_level}"

    def rho(self, inputs: EquationInputs) -> Array:
        s, t, p, level = inputs
        rho = self.constant + (self.per_s * s + self.per_t * t + self.per_dbar * p)
        return np.asarray(rho + np.array(self.by_level)[level] if self.by_level else rho)

    def slopes(self, inputs: EquationInputs) -> tuple[Array, ...]:
        # Adding this zero gives each slope the shape of the inputs, and NaN where any is missing.
        zero = 0 * (inputs.s + inputs.t + inputs.p)
        return zero + self.per_s, zero + self.per_t, zero + self.per_dbar / PA_PER_DBAR


@dataclass(frozen=True)
class Simplified(Equation):
    """NEMO's simplified equation, which takes depth [m] in place of pressure.

    The coefficients have the names and the defaults of NEMO's namelist_ref.
    """

    name: str = "nemo_seos"
    t0: float = 10.0  # The reference temperature [degC]
    s0: float = 35.0  # The reference salinity
    a0: float = 0.1655  # Thermal expansion [kg/(m3 K)]
    b0: float = 0.76554  # Haline contraction [kg/m3 for each unit of salinity]
    lambda1: float = 5.952e-2  # Cabbeling in temperature
    lambda2: float = 7.4914e-4  # Cabbeling in salinity
    mu1: float = 1.497e-4  # The change of thermal expansion with depth [1/m]
    mu2: float = 1.109e-5  # The change of haline contraction with depth [1/m]
    nu: float = 2.4341e-3  # Cabbeling in the product of temperature and salinity

    def rho(self, inputs: EquationInputs) -> Array:
        t, s = inputs.t - self.t0, inputs.s - self.s0
        thermal = self.a0 * (1 + self.lambda1 * t / 2 + self.mu1 * inputs.p) * t
        haline = self.b0 * (1 - self.lambda2 * s / 2 - self.mu2 * inputs.p) * s
        return np.asarray(_NEMO_RHO0 + (haline - thermal - self.nu * t * s))


# The density of measurements is computed with one of these, and never with a model's equation.
OF_MEASUREMENTS = Fit, Gibbs, Eos80


def equation(name: str, limits: Limits = NO_LIMITS) -> Equation:
    """Return an equation by its name. All the coefficients of a linear one are unknown."""
    if name == "linear":
        return Linear(limits=limits, unknown=("constant", "per_s", "per_t", "per_dbar"))
    class_by_name = {"nemo_seos": Simplified, "unesco81": Eos80, "gibbs": Gibbs}
    return class_by_name.get(name, Fit if name in FITS else Table)(name, limits)


def known_equations(limits: Limits = NO_LIMITS) -> list[Equation]:
    """Return every equation that a sound run may use, the likeliest first."""
    equations = [equation(name, limits) for name in NAMES]
    after_eos80 = NAMES.index("unesco81") + 1
    equations[after_eos80:after_eos80] = [
        Eos80(limits=limits, t_factor=IPTS68_PER_ITS90),
        ChenMillero(limits=limits),
        ChenMillero(limits=limits, t_factor=IPTS68_PER_ITS90),
    ]
    return equations
