"""What a model is known to do with its layers, its surface and its load."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..._blocks.evidence import Constant
from ..._files.variables.stored import Stored
from ..._ocean.columns.surface import UnderIce
from ..._ocean.columns.vertical import Vertical
from ..._ocean.reported import Reported

USUAL_ORDER = ("interface_height", "thickness", "mass", "depth_bounds", "depth", "pressure")


@dataclass(frozen=True)
class ColumnConventions:
    """The defaults are those of a model of which nothing is known."""

    order: Sequence[str] = USUAL_ORDER  # Of what may place the layers, the best first
    own: Vertical | None = None  # Where the model's module knows better than any of these
    stretch: bool = False  # Whether its free surface moves all of them
    at_rest: bool = False  # Whether its thickness is that at rest, though written at each time
    rho0: Constant | None = None  # If it is Boussinesq, so that its "mass" is rho0 times thickness
    conserves_mass: bool = False
    in_pressure: bool = False  # Whether its surface and its floor are pressures, and not heights
    every_level: bool = False  # Whether a wet column is wet at all levels
    upper_levels: bool = False  # Whether it has more levels than the files
    under_ice: UnderIce = "by_value"
    averaged_surface: bool = False  # Whether that is a mean over some steps, even in a snapshot
    feels_sea_ice: bool = True
    air_pressure: Stored | None = None  # A load besides that of the ice [dbar]
    without_air: str = ""  # The name of a corrected surface that leaves that load in
    reported: Reported | None = None  # Where CF's names do not give them
