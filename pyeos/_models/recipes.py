"""The ways in which models make the pressure of their equation of state.

Each returns sea pressure at the cell centres, and how far storage may have moved it [dbar].
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._core.arrays.containers import Array
from .._core.eos import EOS
from .state import Block

Pressure = tuple[Array, Array]


def weight(block: Block, density: bool = True) -> float:
    """Return dbar per metre of the reference density, or else per kg/m2."""
    gravity, rho0 = block.settings.gravity, block.settings.rho0 if density else 1.0
    assert gravity is not None
    assert rho0 is not None
    return gravity * rho0 / 1e4


def to_centres(block: Block, amount: Array) -> Array:
    """Return the sum from the surface to the middle of each layer. Dry layers add nothing."""
    amount = block.downward(np.where(block.wet, amount, 0))
    return block.downward(np.cumsum(amount, block.axis) - amount / 2)


def _variable(block: Block) -> Pressure:
    return block["pressure"], block.error("pressure")


def _depth(block: Block) -> Pressure:
    return weight(block) * abs(block["depth"]), weight(block) * block.error("depth")


def _depth_as_dbar(block: Block) -> Pressure:
    return abs(block["depth"]), block.error("depth")


def _teos10(block: Block) -> Pressure:
    block.check_latitude()
    p = EOS(block.settings.eos or 75).p_from_z(-abs(block["depth"]), block["latitude"])
    # Pressure changes by under 1.06 dbar a metre, and under 1e-4 of itself a degree.
    return p, 1.06 * block.error("depth") + 1e-4 * p * block.error("latitude") + 2e-10


def _stacked(block: Block, amount: Array, error: Array, per_unit: float) -> Pressure:
    p = per_unit * to_centres(block, amount)
    round_off = block.shape[block.axis] * 2.0**-52
    return p, per_unit * to_centres(block, error) + round_off * abs(p)


def _mass(block: Block) -> Pressure:
    return _stacked(block, block["mass"], block.error("mass"), weight(block, density=False))


def _thickness(block: Block) -> Pressure:
    return _stacked(block, block["thickness"], block.error("thickness"), weight(block))


def _interface_height(block: Block) -> Pressure:
    thickness = abs(block["interface_height"] - block["interface_height.next"])
    return _stacked(block, thickness, 2 * block.error("interface_height.next"), weight(block))


class Recipe(NamedTuple):
    """A recipe, the variables and constants that it needs, and how a report describes it."""

    compute: Callable[[Block], Pressure]
    roles: tuple[str, ...]
    constants: tuple[str, ...]
    text: str
    whole_columns: bool = False


_BOTH = ("rho0", "gravity")
_ABOVE = "above the cell's centre"
RECIPES = {
    "variable": Recipe(_variable, ("pressure",), (), "as stored"),
    "depth": Recipe(_depth, ("depth",), _BOTH, "rho0 g depth"),
    "depth_as_dbar": Recipe(_depth_as_dbar, ("depth",), (), "depth in metres, taken as dbar"),
    "teos10": Recipe(_teos10, ("depth", "latitude"), (), "p_from_z(-depth, latitude)"),
    "mass": Recipe(_mass, ("mass",), ("gravity",), f"g times the mass {_ABOVE}", True),
    "thickness": Recipe(_thickness, ("thickness",), _BOTH, f"rho0 g thickness {_ABOVE}", True),
    "interface_height": Recipe(
        _interface_height, ("interface_height",), _BOTH, f"rho0 g thickness {_ABOVE}", True
    ),
}
