"""The equation of state that MITgcm's eosType selects."""

from dataclasses import replace

import numpy as np

from ..._core import Array, MissingDataError
from ..._core.config import fit_in_namelist
from ..._core.text import namelist_groups
from ..._files.variables.namelist import Group
from ..._finding.assembly import possible_equations, selected_equation
from ..._finding.variables.files import Files
from ..._ocean.density.equations import NO_LIMITS, Equation, Limits, Linear, equation
from ..._ocean.run import Physics
from . import defaults

_EQUATIONS = {
    "JMD95Z": "jmd95",
    "JMD95P": "jmd95",
    "MDJWF": "mdjwf03",
    "TEOS10": "teos48",
    "UNESCO": "unesco81",
}
_DEFAULT_T_REF, _DEFAULT_S_REF = 20, 30  # MITgcm's defaults for tRef [degC] and sRef
_FREEZING_POINT = -1.9  # allowFreezing raises the top level to this, after writing it [degC].


def find_physics(files: Files, parm01: Group, level_indices: Array) -> Physics:
    """Return the run's equation, or every possible one if there is no data file.

    `level_indices` has the model's index of each level of the output, from the top down.
    """
    in_pressure = parm01.text("buoyancyRelation").upper() == "OCEANICP"
    top_index = level_indices.max() if in_pressure else 0
    min_t = np.where(level_indices == top_index, _FREEZING_POINT, -np.inf)
    freezing = Limits(min_t_by_level=tuple(min_t.tolist()))
    if not parm01:
        names = [*dict.fromkeys(_EQUATIONS.values()), "linear"]
        possible = (equation(name, limits) for name in names for limits in (NO_LIMITS, freezing))
        return possible_equations("there is no data file", *possible)

    choice = parm01.text("eosType", "LINEAR").upper()
    text, source, name = f"eosType={choice!r}", "data", _EQUATIONS.get(choice)
    # In a MITgcm that has pyeos linked in, the group &pyeos_nml chooses the fit of TEOS10.
    paths = map(files.catalog.parameter_file, ("data.pyeos", "data"))
    pyeos_file = next((path for path in paths if path and namelist_groups(path, "pyeos_nml")), None)
    if choice == "TEOS10" and pyeos_file:
        text, source, name = "&pyeos_nml", pyeos_file.name, fit_in_namelist(pyeos_file).lower()
    if choice == "LINEAR":
        equations = [_linear_equation(parm01, level_indices)]
    else:
        equations = [equation(name)] if name else []
    if parm01.is_true("allowFreezing"):
        text += f", with the top level raised to {_FREEZING_POINT} degC by allowFreezing"
        equations = [replace(unlimited, limits=freezing) for unlimited in equations]
    return selected_equation(text, source, *equations)


def _linear_equation(parm01: Group, level_indices: Array) -> Equation:
    """Return rhoNil (1 - tAlpha (T - tRef) + sBeta (S - sRef)).

    tRef and sRef have a value for each level. Levels beyond the end of a list take its last value.
    """
    rho_nil = parm01.number("rhoNil", defaults.RHO_NIL)
    alpha, beta = parm01.number("tAlpha", default=2e-4), parm01.number("sBeta", default=7.4e-4)
    if parm01.text("tRefFile") or parm01.text("sRefFile"):
        why = "pyeos does not read tRefFile or sRefFile; list tRef and sRef"
        raise MissingDataError(f"{parm01.path}: {why}")
    default_t_ref = parm01.number("thetaConst", default=_DEFAULT_T_REF)
    t_ref = np.array(parm01.numbers("tRef") or [default_t_ref]).take(level_indices, mode="clip")
    s_ref = np.array(parm01.numbers("sRef") or [_DEFAULT_S_REF]).take(level_indices, mode="clip")
    by_level = rho_nil * (alpha * t_ref - beta * s_ref)
    linear = Linear(constant=rho_nil, per_s=rho_nil * beta, per_t=-rho_nil * alpha)
    if np.ptp(by_level) == 0:
        return replace(linear, constant=rho_nil + float(by_level[0]))
    return replace(linear, by_level=tuple(by_level.tolist()))
