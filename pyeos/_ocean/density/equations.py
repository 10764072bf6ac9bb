"""Equations of state as a model applies them: the fits, the tables, and the simple ones."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache
from math import inf
from typing import ClassVar, NamedTuple

import gsw
import numpy as np

from ..._core import EOS, FITS, Array, ModelEOS
from ..._core.model_eos import TABLES, SalinityKind, TemperatureKind, rho_without_profile
from .eos80 import IPTS68_PER_ITS90, potential_temperature

NAMES = ("teos75", "teos48", *TABLES, "gibbs", "linear", "nemo_seos")  # In the order of preference

_OF_DENSITY = (
    "rho", "specvol", "alpha", "beta", "rho_SA", "rho_CT", "rho_P", "kappa", "sound_speed",
    "sound_speed_squared",
)  # fmt: skip
_SLOPES = ("rho_SA", "rho_CT", "rho_P")


class EquationInputs(NamedTuple):
    """What an equation is given."""

    s: Array
    t: Array  # [degC]
    p: Array  # [dbar]
    level: Array  # Counted from 0 at the top


class Limits(NamedTuple):
    """The range to which a model clips temperature and salinity first."""

    least_t: float = -inf
    most_t: float = inf
    least_s: float = -inf
    most_s: float = inf
    least_t_by_level: tuple[float, ...] = ()  # If given, it replaces the four others


NO_LIMITS = Limits()


@dataclass(frozen=True)
class Equation(ABC):
    """An equation of state. Every quantity follows from its density and the derivatives of that."""

    accuracy: ClassVar[float] = 4e-15  # Of a sound float64 density, relative
    name: str
    limits: Limits = NO_LIMITS

    @property
    def kinds(self) -> tuple[TemperatureKind, SalinityKind]:
        """The kinds of temperature and salinity that it is defined for."""
        return TABLES.get(self.name, ("potential", "practical"))

    @property
    def text(self) -> str:
        """How a report names it."""
        return self.name

    @abstractmethod
    def rho(self, x: EquationInputs) -> Array:
        """Return density [kg/m3]."""

    def slopes(self, x: EquationInputs) -> tuple[Array, ...]:
        """Return density's derivatives in salinity, temperature and pressure [per Pa]."""
        found = []
        for name, step, per in (("s", 1e-3, 1), ("t", 1e-3, 1), ("p", 1.0, 1e4)):
            above, below = (x._replace(**{name: getattr(x, name) + d}) for d in (step, -step))
            found.append((self.rho(above) - self.rho(below)) / (2 * step * per))
        return tuple(found)

    def has(self, quantity: str) -> bool:
        """Return whether it defines a quantity."""
        return quantity in _OF_DENSITY

    def clipped(self, x: EquationInputs) -> EquationInputs:
        """Return the inputs within the model's limits."""
        if self.limits == NO_LIMITS:
            return x
        least_t, most_t, least_s, most_s, by_level = self.limits
        if by_level:
            return x._replace(t=np.maximum(x.t, np.array(by_level)[x.level]))
        return x._replace(t=np.clip(x.t, least_t, most_t), s=np.clip(x.s, least_s, most_s))

    def evaluate(self, quantity: str, x: EquationInputs) -> Array:
        """Return one of the quantities that it has."""
        x = self.clipped(x)
        if quantity in ("rho", "specvol"):
            return self.rho(x) if quantity == "rho" else 1 / self.rho(x)
        rho_s, rho_t, rho_p = slopes = self.slopes(x)
        if quantity in _SLOPES:
            return slopes[_SLOPES.index(quantity)]
        if quantity.startswith("sound_speed"):
            return rho_p ** (-1 if quantity.endswith("squared") else -0.5)
        return np.asarray({"alpha": -rho_t, "beta": rho_s, "kappa": rho_p}[quantity] / self.rho(x))


_fit, _table = cache(EOS), cache(ModelEOS)


@dataclass(frozen=True)
class Fit(Equation):
    """teos48 or teos75."""

    accuracy = 2e-15

    @property
    def kinds(self) -> tuple[TemperatureKind, SalinityKind]:
        return "conservative", "absolute"

    def rho(self, x: EquationInputs) -> Array:
        return np.asarray(_fit(self.name).rho(*x[:3]))

    def slopes(self, x: EquationInputs) -> tuple[Array, ...]:
        return _fit(self.name).rho_first_derivatives(*x[:3])

    def has(self, quantity: str) -> bool:
        return True

    def evaluate(self, quantity: str, x: EquationInputs) -> Array:
        if quantity in _OF_DENSITY and not hasattr(EOS, quantity):
            return super().evaluate(quantity, x)
        return np.asarray(getattr(_fit(self.name), quantity)(*self.clipped(x)[:3]))


@dataclass(frozen=True)
class Table(Equation):
    """One of the equations of `ModelEOS`."""

    def rho(self, x: EquationInputs) -> Array:
        return np.asarray(_table(self.name).rho(*x[:3]))

    def slopes(self, x: EquationInputs) -> tuple[Array, ...]:
        return _table(self.name).rho_first_derivatives(*x[:3])


@dataclass(frozen=True)
class Eos80(Table):
    """unesco81, of temperature as it is, or first brought to the scale of 1968."""

    name: str = "unesco81"
    t_factor: float = 1.0

    @property
    def text(self) -> str:
        return self.name + f", of {self.t_factor} times the temperature" * (self.t_factor != 1)

    def rho(self, x: EquationInputs) -> Array:
        return super().rho(x._replace(t=self.t_factor * x.t))

    def slopes(self, x: EquationInputs) -> tuple[Array, ...]:
        per_s, per_t, per_p = super().slopes(x._replace(t=self.t_factor * x.t))
        return per_s, self.t_factor * per_t, per_p

    def temperature_at(self, x: EquationInputs, p_ref: float) -> Array:
        """Return the temperature that it takes for a potential density."""
        return potential_temperature(x.s, self.t_factor * x.t, x.p, p_ref) / self.t_factor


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

    def rho(self, x: EquationInputs) -> Array:
        return self.evaluate("rho", x)

    def has(self, quantity: str) -> bool:
        return quantity in self._EXACT

    def evaluate(self, quantity: str, x: EquationInputs) -> Array:
        sa, ct, p, _ = self.clipped(x)
        return np.asarray(self._EXACT[quantity](sa, _fit("teos75").t_from_CT(sa, ct, p), p))


@dataclass(frozen=True)
class WithoutProfile(Equation):
    """A polynomial as NEMO has it: without the term in pressure alone, which is 0 at the top."""

    @property
    def text(self) -> str:
        return f"{self.name} without its vertical profile"

    def rho(self, x: EquationInputs) -> Array:
        return np.asarray(rho_without_profile(self.name, *x[:3]))


@dataclass(frozen=True)
class Linear(Equation):
    """rho = constant + per_s S + per_t T + per_dbar p, plus a term for each level if it has one.

    `unknown` names the coefficients that the run does not give. They are estimated from the data.
    """

    name: str = "linear"
    constant: float = 1000.0
    per_s: float = 0.8
    per_t: float = -0.2
    per_dbar: float = 0.0
    by_level: tuple[float, ...] = ()
    unknown: tuple[str, ...] = ()

    @classmethod
    def about(cls, rho: float, s: float, t: float, per_s: float, per_t: float) -> "Linear":
        """Return the equation that gives the density `rho` at the salinity s and temperature t."""
        return cls(constant=rho - per_s * s - per_t * t, per_s=per_s, per_t=per_t)

    @property
    def text(self) -> str:
        terms = {"S": self.per_s, "T": self.per_t, "p": self.per_dbar}
        slopes = (f" {'-+'[x > 0]} {abs(x):.6g} {n}" for n, x in terms.items() if abs(x) > 1e-9)
        by_level = " + a term by level" if self.by_level else ""
        return f"linear, {self.constant:.8g}{''.join(slopes)}{by_level}"

    def rho(self, x: EquationInputs) -> Array:
        rho = self.constant + (self.per_s * x.s + self.per_t * x.t + self.per_dbar * x.p)
        return np.asarray(rho + np.array(self.by_level)[x.level] if self.by_level else rho)

    def slopes(self, x: EquationInputs) -> tuple[Array, ...]:
        zero = 0 * (x.s + x.t + x.p)
        return zero + self.per_s, zero + self.per_t, zero + self.per_dbar / 1e4


@dataclass(frozen=True)
class Simplified(Equation):
    """NEMO's simplified equation, with the coefficients of its namelist_ref. p is depth [m]."""

    name: str = "nemo_seos"
    t0: float = 10.0
    s0: float = 35.0
    a0: float = 0.1655
    b0: float = 0.76554
    lambda1: float = 5.952e-2
    lambda2: float = 7.4914e-4
    mu1: float = 1.497e-4
    mu2: float = 1.109e-5
    nu: float = 2.4341e-3

    def rho(self, x: EquationInputs) -> Array:
        t, s = x.t - self.t0, x.s - self.s0
        thermal = self.a0 * (1 + self.lambda1 * t / 2 + self.mu1 * x.p) * t
        haline = self.b0 * (1 - self.lambda2 * s / 2 - self.mu2 * x.p) * s
        return np.asarray(1026 + (haline - thermal - self.nu * t * s))


OF_MEASUREMENTS = Fit, Gibbs, Eos80  # Those who measure use no model's equation


def equation(name: str, limits: Limits = NO_LIMITS) -> Equation:
    """Return an equation by its name. Nothing is known of a linear one's coefficients."""
    if name == "linear":
        return Linear(limits=limits, unknown=("constant", "per_s", "per_t", "per_dbar"))
    special = {"nemo_seos": Simplified, "unesco81": Eos80, "gibbs": Gibbs}
    return special.get(name, Fit if name in FITS else Table)(name, limits)


def known_equations(limits: Limits = NO_LIMITS) -> list[Equation]:
    """Return every right way to compute density, the likeliest first."""
    found = [equation(name, limits) for name in NAMES]
    found.insert(NAMES.index("unesco81") + 1, Eos80(limits=limits, t_factor=IPTS68_PER_ITS90))
    return found
