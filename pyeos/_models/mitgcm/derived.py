"""MITgcm's diagnostics that follow from its density.

`PHIHYD` is summed from `RHOAnoma` of the same step, as `integr_GeoPot` says. It is the anomaly of
pressure over rhoConst, or in pressure coordinates the anomaly of geopotential. The dump `PH` is the
same sum for the step before, whose density is seldom written, so it is not checked.

`DRHODR` lies at the top of each cell. It compares the cell with the water above, brought down to
the cell's pressure.
"""

import numpy as np

from ..._files.variables.namelist import Group
from ..._finding.variables.files import Files
from ..._finding.water.derived import Rule, require, written_density
from ..._ocean.derived.hydrostatic import Hydrostatic
from ..._ocean.derived.spacing import Spacing
from ..._ocean.derived.stratification import Displaced
from ..._ocean.derived.stretching import UnknownStretching
from . import defaults

# With any of these, the potential has further terms, or is summed from another density.
_OTHER_SUMS = "quasiHydrostatic", "implicitIntGravWave", "gravityFile", "selectSigmaCoord"
# Without either of these, the model need not compute the potential.
_SWITCHES_OF_SUM = "momStepping", "momPressureForcing"
_FULLY_NONLINEAR = 4  # From this value of nonlinFreeSurf, r* stretches the potential too.


def derived_rules(
    files: Files, parm01: Group, parm04: Group, *, gravity: float, rho0: float, in_pressure: bool
) -> dict[str, Rule]:
    """Return the rule of each derived variable."""

    def spacing(*, by_levels: bool) -> Spacing:
        require(parm01, "its formula depends on the file data, which is not here")
        if (indices := files.frame.level_indices) is not None:
            require(len(set(np.sign(np.diff(indices)))) <= 1, "its levels are out of order")
        return Spacing(files.require("thickness"), files.require("depth"), by_levels=by_levels)

    def potential() -> Hydrostatic:
        for key in _OTHER_SUMS:
            is_set = any(any(map(_is_on, group.items(key))) for group in (parm01, parm04))
            require(not is_set, f"pyeos does not know its formula with {key}")
        for key in _SWITCHES_OF_SUM:
            require(key not in parm01 or parm01.is_true(key), f"the run has no {key}")
        is_by_cells = parm01.number("integr_GeoPot", defaults.INTEGR_GEOPOT) == defaults.BY_CELLS
        is_stretched = (
            parm01.number("select_rStar", 0) > 0
            and parm01.number("nonlinFreeSurf", 0) >= _FULLY_NONLINEAR
        )
        stretching = UnknownStretching(files.find("fraction"), from_floor=in_pressure)
        return Hydrostatic(
            "geopotential" if in_pressure else "potential",
            written_density(files, "RHOAnoma"),
            spacing(by_levels=not is_by_cells),
            gravity,
            rho0,
            stretching=stretching if is_stretched else None,
        )

    def stratification() -> Displaced:
        require(not in_pressure, "pyeos does not know its formula in pressure coordinates")
        return Displaced(spacing(by_levels=True), g_over_rho0=None)

    return {"PHIHYD": Rule(potential), "DRHODR": Rule(stratification)}


def _is_on(value: object) -> bool:
    """Return whether a parameter is true, is a number other than 0, or names a file."""
    return bool(value.strip() if isinstance(value, str) else value)
