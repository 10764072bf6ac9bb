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

_EQUATIONS = {
    "JMD95Z": "jmd95",
    "JMD95P": "jmd95",
    "MDJWF": "mdjwf03",
    "TEOS10": "teos48",
    "UNESCO": "unesco81",
}
_FREEZING = -1.9  # To which allowFreezing raises the top level [degC]


def find_physics(files: Files, data: Group, levels: Array) -> Physics:
    """Return the equation, for output that holds some of the model's `levels`."""
    top = levels.max() if data.text("buoyancyRelation").upper() == "OCEANICP" else 0
    freezing = Limits(least_t_by_level=tuple(np.where(levels == top, _FREEZING, -np.inf).tolist()))
    if not data:
        names = [*dict.fromkeys(_EQUATIONS.values()), "linear"]
        possible = (equation(name, limits) for name in names for limits in (NO_LIMITS, freezing))
        return possible_equations("there is no data file", *possible)
    choice = data.text("eosType", "LINEAR").upper()
    paths = map(files.catalog.parameter_file, ("data.pyeos", "data"))
    own = next((path for path in paths if path and namelist_groups(path, "pyeos_nml")), None)
    text, source, name = f"eosType={choice!r}", "data", _EQUATIONS.get(choice)
    if choice == "TEOS10" and own:
        text, source, name = "&pyeos_nml", own.name, fit_in_namelist(own).lower()
    equations = [_linear(data, levels)] if choice == "LINEAR" else [equation(name)] if name else []
    if data.is_true("allowFreezing"):
        text += f", with the top level raised to {_FREEZING} degC by allowFreezing"
        equations = [replace(one, limits=freezing) for one in equations]
    return selected_equation(text, source, *equations)


def _linear(data: Group, levels: Array) -> Equation:
    """Return rhoNil (1 - tAlpha (T - tRef) + sBeta (S - sRef)). A missing tRef is the one above."""
    rho = data.number("rhoNil", 999.8)
    alpha, beta = data.number("tAlpha", 2e-4), data.number("sBeta", 7.4e-4)
    if data.text("tRefFile") or data.text("sRefFile"):
        why = "pyeos does not read tRefFile or sRefFile; list tRef and sRef"
        raise MissingDataError(f"{data.path}: {why}")
    t, s = np.array(data.numbers("tRef") or [20]), np.array(data.numbers("sRef") or [30])
    by_level = rho * (alpha * t.take(levels, mode="clip") - beta * s.take(levels, mode="clip"))
    linear = Linear(constant=rho, per_s=rho * beta, per_t=-rho * alpha)
    if np.ptp(by_level) == 0:
        return replace(linear, constant=rho + float(by_level[0]))
    return replace(linear, by_level=tuple(by_level.tolist()))
