"""The bottom pressure and the depth that MITgcm itself writes, to compare results with."""

from dataclasses import replace

import numpy as np

from ..._core import Conversion
from ..._files.variables.namelist import Group
from ..._files.variables.stored import Stored
from ..._finding.variables.files import Files
from ..._ocean.bottom_pressure import BottomPressure
from ..._ocean.run import Reported
from ..._ocean.water.constants import PA_PER_DBAR
from . import defaults
from .pressure import DBAR_FROM_PA


def find_reported(files: Files, parm01: Group, rho0: float, *, in_pressure: bool) -> Reported:
    """Return the bottom pressure and the depth of the water, as far as the files hold them.

    `rho0` serves if there is no data file.
    """
    depth = files.first_usable("Depth", static=True)
    if in_pressure:  # Depth is then in Pa, and PHIBOT belongs to the sea surface.
        return Reported(resting_pressure=depth and replace(depth, convert=DBAR_FROM_PA))
    # The run's own constants overrule the user's options here, so that a wrong option shows.
    options = {} if parm01 else files.options
    gravity = options.get("gravity", parm01.number("gravity", defaults.GRAVITY))
    if parm01:
        rho0 = parm01.number("rhoConst", parm01.number("rhoNil", defaults.RHO_NIL))
    potential, is_written = _potential_at_floor(files, parm01)
    if potential is None:
        return Reported(water_depth=depth)
    integration = parm01.number("integr_GeoPot", defaults.INTEGR_GEOPOT)
    bottom_pressure = BottomPressure(
        replace(potential, convert=Conversion(times=rho0, over=PA_PER_DBAR), attrs={}),
        per_metre=rho0 * gravity / PA_PER_DBAR,
        written=is_written,
        between_centres=integration == defaults.BETWEEN_CENTRES,
    )
    return Reported(bottom_pressure, water_depth=depth)


def _potential_at_floor(files: Files, parm01: Group) -> tuple[Stored | None, Stored | None]:
    """Return the potential at the floor and, if it is a dump, a flag for the times that have it."""
    if diagnostic := files.first_usable("PHIBOT", without_levels=True):
        return diagnostic, None
    # A dump belongs to the water and the surface of the step before it, so the next step's dump is
    # best. Failing that, the same step's will do, since bottom pressure changes little in a step.
    if "iteration" in files.times:
        one_step = 1.0
    else:
        one_step = parm01.number("deltaTClock", parm01.number("deltaT", np.nan))
    for shift in (one_step, 0):
        for name in ("PHL", "phiHydLow"):
            if dump := files.at_shifted_times(name, shift, needs_all_dims=False):
                return dump
    return None, None
