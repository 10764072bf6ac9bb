"""What MITgcm writes of its own bottom pressure and depth, to compare with."""

from dataclasses import replace

import numpy as np

from ..._core import Conversion
from ..._files.variables.namelist import Group
from ..._files.variables.stored import Stored
from ..._finding.variables.files import Files
from ..._ocean.run import BottomPressure, Reported
from ..._ocean.water.constants import PA_PER_DBAR
from .pressure import IN_PASCAL


def find_reported(files: Files, data: Group, in_pressure: bool) -> Reported:
    """Return what the files hold. The run's own constants apply, so that a wrong option shows."""
    depth = files.first_usable("Depth", static=True)
    if in_pressure:  # Depth is then in Pa, and PHIBOT belongs to the sea surface
        return Reported(resting_pressure=depth and replace(depth, convert=IN_PASCAL))
    options = {} if data else files.options
    gravity = options.get("gravity", data.number("gravity", 9.81))
    rho0 = options.get("rho0", data.number("rhoConst", data.number("rhoNil", 999.8)))
    potential, written = _potential(files, data)
    if potential is None:
        return Reported(water_depth=depth)
    pressure = replace(potential, convert=Conversion(rho0, PA_PER_DBAR), attrs={})
    by_centres = data.number("integr_GeoPot", 2) == 2
    return Reported(
        BottomPressure(pressure, rho0 * gravity / PA_PER_DBAR, written, by_centres), depth
    )


def _potential(files: Files, data: Group) -> tuple[Stored | None, Stored | None]:
    """Return the potential at the floor, and a flag for the times that have it if not all do."""
    if diagnostic := files.first_usable("PHIBOT", flat=True):
        return diagnostic, None
    # A dump belongs to the water and the surface of the step before it. Without such a dump, that
    # of the same step will do: the bottom pressure changes by little in one.
    in_steps = "iteration" in files.times
    step = 1 if in_steps else data.number("deltaTClock", data.number("deltaT", np.nan))
    for shift in (step, 0):
        for name in ("PHL", "phiHydLow"):
            if dump := files.at_same_times(name, shift, whole=False):
                return dump
    return None, None
