"""The equations of ROMS and CROCO, by their CPP options."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

import numpy as np

from ..._core import Array, ModelEOS
from ..._finding.assembly import possible_equations, selected_equation
from ..._ocean.density.equations import Equation, EquationInputs, Limits, Linear, equation
from ..._ocean.run import Physics

# ROMS clips temperature and salinity, to limits that differ between versions.
_ROMS = tuple(equation("jmd_roms", x) for x in (Limits(-2, inf, 0, inf), Limits(-2.5, 40, 0, 100)))

# The module of docs/hosts/roms.md adds one of these to the options that ROMS lists in its output.
_PYEOS_OPTIONS = {"PYEOS_teos48": "teos48", "PYEOS_teos75": "teos75"}

Numbers = Callable[[str], float | None]  # Gives a parameter, if the files have it


@dataclass(frozen=True)
class WithoutCompression(Equation):
    """jmd_roms less its mean compression, as CROCO writes it. p is depth [m].

    With SPLIT_EOS (no `rho0`) it is rho(S, T, 0) (1 + 0.1 p (1 - 1.72e-5 p) (1/K - 1/K_ref)), for K
    the bulk modulus at the surface, and K_ref that at S 34.5 and T 3.8. Otherwise the compression
    of water of density `rho0` and modulus 19092.56 bar is subtracted.
    """

    name: str = "jmd_roms"
    rho0: float | None = None

    @property
    def text(self) -> str:
        return "jmd_roms less its mean compression"

    def rho(self, x: EquationInputs) -> Array:
        table = ModelEOS(self.name)
        if self.rho0 is not None:
            return np.asarray(
                table.rho(*x[:3]) - self.rho0 / (1 - 0.1 * x.p / 19092.56) + self.rho0
            )

        def compressibility(s: Array | float, t: Array | float) -> Array:
            """0.1/K at the surface [1/dbar]."""
            return np.asarray(1e4 * table.rho_first_derivatives(s, t, 0)[2] / table.rho(s, t, 0))

        excess = compressibility(x.s, x.t) - compressibility(34.5, 3.8)
        return np.asarray(table.rho(x.s, x.t, 0) * (1 + x.p * (1 - 1.72e-5 * x.p) * excess))


def physics_of(options: set[str], croco: bool, number: Numbers, rho0: float) -> Physics:
    """Return the equation that a run's CPP options select."""
    limits = Limits(least_s=0)
    nonlinear: tuple[Equation, ...] = _ROMS
    if croco:
        reference = None if "SPLIT_EOS" in options else rho0
        nonlinear = (WithoutCompression(limits=limits, rho0=reference),)
    if not options:
        others = WithoutCompression(limits=limits), equation("linear")
        return possible_equations("the files list no CPP options", *nonlinear, *others)
    for option, fit in _PYEOS_OPTIONS.items():
        if option in options:
            return selected_equation(option, "the CPP options", equation(fit))
    if "NONLIN_EOS" in options:
        return selected_equation("NONLIN_EOS", "the CPP options", *nonlinear)
    return selected_equation("no NONLIN_EOS", "the CPP options", _linear(options, croco, number))


def _linear(options: set[str], croco: bool, number: Numbers) -> Equation:
    r0, per_t, per_s, t0, s0 = map(number, ("R0", "Tcoef", "Scoef", "T0", "S0"))
    per_s, s0 = (per_s, s0) if "SALINITY" in options else (0.0, 0.0)
    if r0 is None or per_t is None or per_s is None:
        return equation("linear")
    # CROCO's R0 is less 1000, and ROMS's coefficients are relative to it.
    r0, per_t, per_s = (1000 + r0, -per_t, per_s) if croco else (r0, -r0 * per_t, r0 * per_s)
    if t0 is None or s0 is None:
        return Linear(per_s=per_s, per_t=per_t, unknown=("constant",))
    return Linear.about(r0, s0, t0, per_s, per_t)
