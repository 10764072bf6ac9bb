"""MOM5's diagnostics that follow from its water and its density.

`pot_temp` or `con_temp` is the temperature that the run does not carry. It is converted by the
polynomial of Jackett et al. (2006), or with `teos10` in &ocean_tempsalt_nml by TEOS-10's.

`press` is summed from `rho` of the same step, from each level to the next, but with the
thicknesses of the next step. Only the supergrid says where in its cell a level lies.
"""

from functools import partial

import numpy as np

from ..._core import Array
from ..._core.model_eos import TemperatureKind
from ..._files.variables.namelist import Group, read_group
from ..._finding.variables.files import Files
from ..._finding.water.derived import Rule, first_snapshots, require, written_density
from ..._ocean.derived.hydrostatic import Hydrostatic
from ..._ocean.derived.spacing import Spacing
from ..._ocean.derived.stretching import LateThickness
from ..._ocean.derived.temperature import Converted
from ..._ocean.water.water import Water

# MOM5 stops after two of Newton's steps, with a slope that is not quite the polynomial's [K].
_ITERATION_ERROR = 1e-7
# ACCESS's mixing of marginal seas, and data assimilation, act on temp after its conversion.
_GROUPS_OF_LATE_CHANGES = "auscom_ice_nml", "oda_nml"
_NO_NAMELIST = "its formula depends on input.nml, which is not here"


def derived_rules(
    files: Files, water: Water, *, gravity: float, supergrid: Array | None
) -> dict[str, Rule]:
    """Return the rule of each derived variable."""
    path = files.catalog.parameter_file("input.nml")

    def group(name: str) -> Group:
        require(path, _NO_NAMELIST)
        return read_group(path, f"ocean_{name}_nml")

    def converted(kind: TemperatureKind) -> Converted:
        tempsalt = group("tempsalt")
        require(
            not tempsalt.is_true("pottemp_equal_contemp"),
            "pottemp_equal_contemp in input.nml makes it a copy of temp",
        )
        require(
            "pottemp_2nd_iteration" not in tempsalt or tempsalt.is_true("pottemp_2nd_iteration"),
            "without pottemp_2nd_iteration it is only a first guess",
        )
        is_teos10 = tempsalt.is_true("teos10")
        require(
            is_teos10 == (water.salinity_kind == "absolute"),
            "teos10 in &ocean_tempsalt_nml does not go with the run's equation",
        )
        # A run that starts cold holds 0 in the second temperature until it has taken a step.
        return Converted(kind, not is_teos10, _ITERATION_ERROR, left_out=first_snapshots(files))

    def pressure() -> Hydrostatic:
        model = group("model")
        require(
            model.text("vertical_coordinate", "zstar").lower() == "zstar"
            and group("thickness").text("thickness_method", "energetic").lower() == "energetic"
            and not model.is_true("use_blobs")
            and not group("pressure").is_true("zero_eta_over_h_zstar_pressure"),
            "pyeos knows its formula only for zstar with the energetic thickness_method",
        )
        require(supergrid is not None, "it needs the levels of INPUT/ocean_vgrid.nc")
        assert supergrid is not None
        interfaces, levels = supergrid[::2], supergrid[1::2]
        fractions_above = tuple(((levels - interfaces[:-1]) / np.diff(interfaces)).tolist())
        # The supergrid is used only if it has as many levels as the output, so none is cut out.
        spacing = Spacing(files.require("thickness"), None, fractions_above=fractions_above)
        return Hydrostatic(
            "pressure", written_density(files, "rho"), spacing, gravity, stretching=LateThickness()
        )

    doubt = ""
    if files.lead.averaged:
        doubt = "the first mean of a run includes a step in which it is 0"
    elif {"pot_temp", "con_temp"} & files.catalog.variables.keys() and any(
        read_group(path, name) for name in _GROUPS_OF_LATE_CHANGES
    ):
        doubt = "this build of MOM5 may change temp after it has converted it"
    return {
        "pot_temp": Rule(partial(converted, "potential"), doubt),
        "con_temp": Rule(partial(converted, "conservative"), doubt),
        "press": Rule(pressure, units="dbar"),
    }
