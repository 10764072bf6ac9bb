"""The depths at which FESOM evaluates its equation, and the reference profile that it subtracts."""

from dataclasses import dataclass, replace

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, ModelEOS
from ..._files.variables.coding import Precision
from ..._files.variables.stored import Stored
from ..._finding.variables.files import Files
from ..._ocean.density.pressure import Depth, precision_of

OFFSET = 1030.0  # FESOM's density_0 [kg/m3]


@dataclass(frozen=True)
class LevelMiddles:
    """The middles of the levels, as the floor and the ice cut them, and a surface moves them."""

    tops: Stored
    bottoms: Stored
    floor: Stored
    face_count: Stored | None
    ice_base: Stored | None
    top_level: Stored | None
    surface: Stored | None = None
    stretches: bool = False  # Whether the surface moves all the levels, or the first alone

    def depth(self, block: Block) -> Array:
        """Return the depth of each cell's centre [m]."""
        level, floor = np.array(block.levels)[:, None] + 1, abs(block[self.floor])
        top, bottom = abs(block[self.tops]), np.minimum(abs(block[self.bottoms]), floor)
        if self.face_count:  # A partial cell may also be thicker than its level
            bottom = np.where(level + 1 == block[self.face_count], floor, bottom)
        is_open: Array | bool = True
        if self.ice_base and self.top_level:
            top = np.where(level == block[self.top_level], abs(block[self.ice_base]), top)
            is_open = block[self.top_level] == 1
        middle = (top + bottom) / 2
        if self.surface is None:
            return np.asarray(middle)
        share = 1 - middle / floor if self.stretches else (level == 1) / 2
        return np.asarray(middle - is_open * share * np.nan_to_num(block[self.surface]))

    @property
    def precision(self) -> Precision:
        """How far storage may have moved it."""
        own = Precision.worst([precision_of(self.tops), precision_of(self.floor)])
        return Precision(2 * own.relative + 2.0**-51, own.absolute)


def resting_middles(files: Files) -> LevelMiddles | None:
    """Return the middles of the levels at rest, if the mesh is in the files."""
    faces, floor = files.find_if_clear("interface_height"), files.find_if_clear("floor_depth")
    if faces is None or floor is None or files.vertical is None:
        return None
    faces = replace(faces, role="")
    tops, bottoms = (faces.take(files.vertical, side) for side in (slice(-1), slice(1, None)))
    find = files.find_if_clear
    return LevelMiddles(
        tops, bottoms, floor, find("deepest_level"), find("ice_base"), find("top_level")
    )


@dataclass(frozen=True)
class ReferenceProfile:
    """The density of one water at each cell's resting depth, less OFFSET."""

    depth: Depth
    salinity: float
    temperature: float

    def at(self, block: Block) -> Array:
        """Return it as FESOM computes it: with height for its square in the bulk modulus."""
        q = np.array([0.0, 2000, 4000, 6000])
        rho = ModelEOS("jmd_roms").rho(self.salinity, self.temperature, q)
        k2, k1, k0 = np.polyfit(q[1:], 0.1 * q[1:] / (1 - rho[0] / rho[1:]), 2)
        height = -self.depth.depth(block)
        modulus = k0 + (k2 - k1) * height
        return np.asarray(rho[0] * modulus / (modulus + 0.1 * height) - OFFSET)
