"""The depths at which FESOM evaluates its equation, and the reference profile that it subtracts.

FESOM takes the depth of each cell's own middle as its pressure. Where the thicknesses `hnode` are
not written, `LevelMiddles` rebuilds those depths from the mesh. The reference profile is evaluated
at the same depths, with the surface at rest.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, ModelEOS
from ..._files.series.window import load
from ..._files.variables.coding import Precision
from ..._files.variables.stored import Stored
from ..._finding.variables.files import Files
from ..._ocean.density.pressure import Depth, precision_of

DENSITY_0 = 1030.0  # FESOM's density_0, which it subtracts from density [kg/m3]
_BAR_PER_DBAR = 0.1
# The bulk modulus is quadratic in pressure, so densities at these pressures determine it [dbar].
_SAMPLE_PRESSURES = 0.0, 2000, 4000, 6000
_ROUND_OFF = 2.0**-51  # The relative error of the few operations in `LevelMiddles.depth`


@dataclass(frozen=True)
class LevelMiddles:
    """The middles of the levels, after the floor and the ice cut them and the surface moves them.

    Levels and interfaces are numbered from 1, as in FESOM's mesh.
    """

    tops: Stored  # The depth or the height of each level's top [m]
    bottoms: Stored
    floor: Stored
    interface_count: Stored | None  # The number of interfaces from sea level to the floor
    ice_base: Stored | None
    top_level: Stored | None  # The first wet level of each column
    level_numbers: Stored | None = None  # Present only if the files leave some levels out
    surface: Stored | None = None  # Without a surface, the levels are at rest.
    stretches: bool = False  # Whether the surface moves all the levels, or only the first

    def depth(self, block: Block) -> Array:
        """Return the depth of each cell's centre [m]."""
        numbers, floor = self.level_numbers, abs(block[self.floor])
        level = block[numbers] if numbers else np.array(block.levels)[:, None] + 1
        top, bottom = abs(block[self.tops]), np.minimum(abs(block[self.bottoms]), floor)
        if self.interface_count:
            # The last cell ends at the floor, even where that makes it thicker than its level.
            bottom = np.where(level + 1 == block[self.interface_count], floor, bottom)
        is_open_sea: Array | bool = True
        if self.ice_base and self.top_level:
            top = np.where(level == block[self.top_level], abs(block[self.ice_base]), top)
            is_open_sea = block[self.top_level] == 1
        middle = (top + bottom) / 2
        if self.surface is None:
            return np.asarray(middle)
        # If only the first level moves, its middle rises half as far as the surface.
        share_of_rise = 1 - middle / floor if self.stretches else (level == 1) / 2
        rise = is_open_sea * share_of_rise * np.nan_to_num(block[self.surface])
        return np.asarray(middle - rise)

    @property
    def precision(self) -> Precision:
        """How far storage may have moved the depths."""
        of_mesh = Precision.worst([precision_of(self.tops), precision_of(self.floor)])
        return Precision(relative=2 * of_mesh.relative + _ROUND_OFF, absolute=of_mesh.absolute)


def resting_middles(files: Files) -> LevelMiddles | None:
    """Return the middles of the levels at rest, if the mesh is in the files."""
    interfaces = files.find_unless_ambiguous("interface_height")
    floor = files.find_unless_ambiguous("floor_depth")
    if floor is None:
        return None
    if interfaces and files.vertical:
        interfaces = replace(interfaces, role="")  # Without a role, no report lists it.
        tops = interfaces.take(files.vertical, slice(-1))
        bottoms, level_numbers = interfaces.take(files.vertical, slice(1, None)), None
    elif some_levels := _some_levels(files):
        tops, bottoms, level_numbers = some_levels
    else:
        return None
    return LevelMiddles(
        tops=tops,
        bottoms=bottoms,
        level_numbers=level_numbers,
        floor=floor,
        interface_count=files.find_unless_ambiguous("deepest_level"),
        ice_base=files.find_unless_ambiguous("ice_base"),
        top_level=files.find_unless_ambiguous("top_level"),
    )


def _some_levels(files: Files) -> tuple[Stored, Stored, Stored] | None:
    """Return the tops, the bottoms and the numbers of the levels that were kept of the mesh's."""
    interfaces = files.as_in_files("nz") or files.as_in_files("zbar")
    nominal = files.find_unless_ambiguous("depth")
    if interfaces is None or nominal is None or len(interfaces.sizes) != 1:
        return None
    edges, depths = abs(load(interfaces)), abs(load(nominal))
    numbers = np.searchsorted(edges, depths).clip(1, len(edges) - 1)
    tops, bottoms = edges[numbers - 1], edges[numbers]
    if depths.ndim > 1 or not np.allclose((tops + bottoms) / 2, depths):
        return None

    def profile(values: Array) -> Stored:
        stored = Stored.of(interfaces.name, [*nominal.sizes], values, interfaces.path)
        return replace(stored, precision=interfaces.precision)

    return profile(tops), profile(bottoms), profile(numbers)


@dataclass(frozen=True)
class ReferenceProfile:
    """The density of one reference water at each cell's resting depth, less DENSITY_0."""

    depth: Depth
    salinity: float
    temperature: float  # [degC]

    def at(self, block: Block) -> Array:
        """Return the profile as FESOM computes it [kg/m3].

        The equation is rho = rho(0) K/(K - 0.1 p), with the bulk modulus K = k0 + k1 p + k2 p**2
        and p = -height. For this profile FESOM multiplies k2 by the height, and not by its square.
        `ModelEOS` does not give the three coefficients, so they are recovered from its densities.
        """
        p = np.array(_SAMPLE_PRESSURES)
        rho = ModelEOS("jmd_roms").rho(self.salinity, self.temperature, p)
        sampled_moduli = _BAR_PER_DBAR * p[1:] / (1 - rho[0] / rho[1:])
        k2, k1, k0 = np.polyfit(p[1:], sampled_moduli, deg=2)
        height = -self.depth.depth(block)
        modulus = k0 + (k2 - k1) * height
        return np.asarray(rho[0] * modulus / (modulus + _BAR_PER_DBAR * height) - DENSITY_0)
