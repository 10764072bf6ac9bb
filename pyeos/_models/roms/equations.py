"""The equations of state of ROMS and CROCO, by the preprocessor (CPP) options of their builds.

`find_physics` takes the first of these that applies: a fit, if pyeos is linked in; the nonlinear
equation, with NONLIN_EOS; or else the linear equation, with whichever coefficients the files state.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..._core import Array, ModelEOS
from ..._finding.assembly import possible_equations, selected_equation
from ..._ocean.density.equations import Equation, EquationInputs, Limits, Linear, equation
from ..._ocean.run import Physics
from ..._ocean.water.constants import PA_PER_DBAR

# ROMS clips temperature and salinity, to limits that differ between its versions.
_ROMS_NONLINEAR = (
    equation("jmd_roms", Limits(min_t=-2, min_s=0)),
    equation("jmd_roms", Limits(min_t=-2.5, max_t=40, min_s=0, max_s=100)),
)
_CROCO_LIMITS = Limits(min_s=0)

# The module of docs/hosts/roms.md adds one of these to the options that ROMS lists in its output.
_PYEOS_OPTIONS = {"PYEOS_teos48": "teos48", "PYEOS_teos75": "teos75"}

# The constants of the compression that CROCO takes out of its density.
_SPLIT_SALINITY, _SPLIT_TEMPERATURE = 34.5, 3.8  # The reference water of SPLIT_EOS
_SPLIT_DEPTH_COEFFICIENT = 1.72e-5  # The factor on p in SPLIT_EOS's term (1 - 1.72e-5 p) [1/m]
_MEAN_MODULUS = 19092.56  # The bulk modulus without SPLIT_EOS [bar]
_BAR_PER_DBAR = 0.1
_CROCO_R0_OFFSET = 1000  # CROCO's R0 is density less this [kg/m3].

# This function returns a parameter by its name, or None if the files lack the parameter.
FindNumber = Callable[[str], float | None]


@dataclass(frozen=True)
class WithoutCompression(Equation):
    """jmd_roms less its mean compression, as CROCO writes it. The input p is depth [m].

    With SPLIT_EOS it is rho(S, T, 0) (1 + 0.1 p (1 - 1.72e-5 p) (1/K - 1/K_ref)), where K is the
    bulk modulus at the surface, and K_ref is that of a reference water. Without SPLIT_EOS, CROCO
    subtracts the compression of water that has the density `rho0` and a constant modulus.
    """

    name: str = "jmd_roms"
    rho0: float | None = None  # The reference density, or None with SPLIT_EOS [kg/m3]

    @property
    def text(self) -> str:
        return "jmd_roms less its mean compression"

    def rho(self, inputs: EquationInputs) -> Array:
        table, s, t, p = ModelEOS(self.name), inputs.s, inputs.t, inputs.p
        if self.rho0 is not None:
            compressed_rho0 = self.rho0 / (1 - _BAR_PER_DBAR * p / _MEAN_MODULUS)
            return np.asarray(table.rho(s, t, p) - compressed_rho0 + self.rho0)

        def compressibility(s: Array | float, t: Array | float) -> Array:
            """Return 0.1/K at the surface [1/dbar]."""
            _, _, rho_per_pa = table.rho_first_derivatives(s, t, 0)
            return np.asarray(PA_PER_DBAR * rho_per_pa / table.rho(s, t, 0))

        of_reference_water = compressibility(_SPLIT_SALINITY, _SPLIT_TEMPERATURE)
        excess_compressibility = compressibility(s, t) - of_reference_water
        compression = p * (1 - _SPLIT_DEPTH_COEFFICIENT * p) * excess_compressibility
        return np.asarray(table.rho(s, t, 0) * (1 + compression))


def find_physics(
    cpp_options: set[str], find_number: FindNumber, *, rho0: float, is_croco: bool
) -> Physics:
    """Return the equation that a run's CPP options select, or the possible ones if it has none."""
    nonlinear: tuple[Equation, ...] = _ROMS_NONLINEAR
    if is_croco:
        is_split = "SPLIT_EOS" in cpp_options
        nonlinear = (WithoutCompression(limits=_CROCO_LIMITS, rho0=None if is_split else rho0),)
    if not cpp_options:
        less_likely = WithoutCompression(limits=_CROCO_LIMITS), equation("linear")
        return possible_equations("the files list no CPP options", *nonlinear, *less_likely)
    for option, fit in _PYEOS_OPTIONS.items():
        if option in cpp_options:
            return selected_equation(option, "the CPP options", equation(fit))
    if "NONLIN_EOS" in cpp_options:
        return selected_equation("NONLIN_EOS", "the CPP options", *nonlinear)
    linear = _linear_equation(cpp_options, find_number, is_croco=is_croco)
    return selected_equation("no NONLIN_EOS", "the CPP options", linear)


def _linear_equation(cpp_options: set[str], find_number: FindNumber, *, is_croco: bool) -> Equation:
    """Return the linear equation. What the files do not state is left to be estimated."""
    r0, t_coef, s_coef, t0, s0 = map(find_number, ("R0", "Tcoef", "Scoef", "T0", "S0"))
    if "SALINITY" not in cpp_options:
        s_coef, s0 = 0.0, 0.0
    if r0 is None or t_coef is None or s_coef is None:
        return equation("linear")
    if is_croco:
        rho, per_t, per_s = _CROCO_R0_OFFSET + r0, -t_coef, s_coef
    else:  # ROMS's coefficients are relative to R0.
        rho, per_t, per_s = r0, -r0 * t_coef, r0 * s_coef
    if t0 is None or s0 is None:
        return Linear(per_s=per_s, per_t=per_t, unknown=("constant",))
    return Linear.about(rho, s=s0, t=t0, per_s=per_s, per_t=per_t)
