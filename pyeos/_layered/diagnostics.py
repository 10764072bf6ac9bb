"""The six diagnostics of one block, from whatever places its layers."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from .._core.arrays.containers import Array
from .._core.eos import EOS
from .._core.errors import InputError
from .._models.state import Block, absolute_salinity, conservative_temperature, unmarked_zeros

ON_INTERFACES = (
    "geopotential",
    "interface_pressure",
    "interface_height",
    "dynamic_height",
    "steric_height",
)
ON_LAYERS = ("montgomery_potential",)

MEAN_GRAVITY = 9.7963  # [m/s2]
_GAMMA = 2.26e-7  # In g = g(lat, 0) (1 - gamma z) [1/m]
_DEEPEST_SURFACE = -10.0  # A column whose top is lower lies under an ice shelf [m]


@dataclass(frozen=True)
class Diagnostics:
    """How to compute a block. Calling it returns each diagnostic in the files' own order."""

    eos: EOS
    source: str  # The role that places the layers
    p_ref: float | Literal["bottom"]
    gravity: float | None  # None for that of latitude and height

    def __call__(self, block: Block) -> dict[str, Array]:
        columns = _Columns(self, block)
        sa, ct, p, phi = columns.solve()
        psi = self.eos.dynamic_height(sa, ct, p, p_ref=self.p_ref)
        results = {
            "geopotential": phi,
            "interface_pressure": p,
            "interface_height": self.eos.interface_height(
                phi, lat=columns.lat, gravity=self.gravity
            ),
            "dynamic_height": psi,
            "steric_height": psi / MEAN_GRAVITY,
            "montgomery_potential": phi[:-1] + self.eos.dynamic_enthalpy(sa, ct, p[:-1]),
        }
        return {name: block.downward(np.moveaxis(x, 0, block.axis)) for name, x in results.items()}


def _at(values: Array, layer: Array) -> Array:
    return np.asarray(np.take_along_axis(values, layer[None], 0)[0])


def _faces(amount: Array) -> Array:
    """Return the sums from the top of each column to each interface."""
    total = np.zeros((len(amount) + 1, *amount.shape[1:]))
    np.cumsum(amount, 0, out=total[1:])
    return total


class _Columns:
    """A block with its layers along axis 0, from the top down."""

    def __init__(self, how: Diagnostics, block: Block) -> None:
        self.how, self.block, self.eos = how, block, how.eos
        self.wet = self.field(block.wet)
        self.first = self.wet.argmax(0)
        block.check_latitude()
        self.lat: Any = self.get("latitude")[0] if how.gravity is None else None

    def field(self, values: Array) -> Array:
        return np.moveaxis(self.block.downward(self.block.full(values)), self.block.axis, 0)

    def get(self, role: str) -> Array:
        return self.field(self.block[role])

    def geopotential(self, height: Array) -> Array:
        if self.how.gravity is not None:
            return self.how.gravity * height
        return np.asarray(self.eos.grav(self.lat, 0) * (height - _GAMMA / 2 * height**2))

    def solve(self) -> tuple[Array, Array, Array, Array]:
        """Return SA, CT, and the pressure and geopotential of the interfaces."""
        amount, top, floor = self.layers()
        last = len(amount) - 1 - self.wet[::-1].argmax(0)
        face = np.arange(len(amount) + 1).reshape(-1, *[1] * last.ndim)
        if (amount[self.wet] < 0).any():
            raise InputError(
                f"{self.block.windows[self.how.source].label} gives a wet layer a negative size, "
                f"{np.nanmin(amount[self.wet]):g}; check it, and which way is down"
            )
        total = _faces(np.where(face[:-1] >= self.first, amount, 0))
        total[(face < self.first) | (face > last + 1) | ~self.wet.any(0)] = np.nan
        by_mass = self.how.source == "mass"
        middle = (total[:-1] + total[1:]) / (2000 if by_mass else 2) - (0 if top is None else top)
        sa, ct = self.water(middle)  # Metres serve as dbar, for the atlas of salinity anomalies

        if by_mass:
            gravity = self.how.gravity or self.eos.grav(self.lat, total / 2000)  # At half the depth
            p = self.load(sa, ct, top) + gravity * total / 1e4
            if floor is None:
                phi = self.eos.geopotential(sa, ct, p)
            else:
                phi = self.eos.geopotential(sa, ct, p, bottom=self.geopotential(_at(floor, last)))
            return sa, ct, p, phi
        if top is None:
            top = np.zeros(()) if floor is None else _at(floor, last) + _at(total, last + 1)
        phi = self.geopotential(top - total) + 0.0  # Not -0
        p = self.eos.interface_pressure(sa, ct, phi, top=self.load(sa, ct, top))
        return sa, ct, p, np.where(np.isnan(p), np.nan, phi)

    def layers(self) -> tuple[Array, Array | None, Array | None]:
        """Return each layer's mass or thickness, and if known the heights of the top and floor."""
        block, source = self.block, self.how.source
        top = floor = upper = lower = None
        if "floor_depth" in block:
            floor = -abs(self.get("floor_depth"))
        if "interface_height" in block:
            sides = self.get("interface_height"), self.get("interface_height.next")
            upper, lower = sides[::-1] if block.settings.bottom_first else sides
            floor = lower
        elif source == "depth_bounds":
            sides = -abs(self.get("depth_bounds")), -abs(self.get("depth_bounds.next"))
            upper, lower = np.maximum(*sides), np.minimum(*sides)
        elif source == "depth":
            upper, lower = _between_levels(-abs(self.get("depth")))
        if upper is not None:
            top = _at(upper, self.first)
        if source not in ("mass", "thickness"):
            assert upper is not None
            assert lower is not None
            return upper - lower, top, floor

        nominal = self.get(source)
        amount = nominal * self.get("fraction") if "fraction" in block else nominal
        if top is not None or (source == "thickness" and floor is not None):
            return amount, top, floor
        # Dry layers above the water say how deep a cavity starts, if they have a thickness.
        above = _at(_faces(nominal), self.first)
        unknown = np.isnan(above) if source == "thickness" else above != 0
        if unknown.any() and "surface_pressure" not in block:
            raise InputError(
                f"{block.windows[source].label} does not say how deep the water starts under a "
                "dry top; name --interface-height or --surface-pressure, or pass --layers depth"
            )
        if source == "thickness":
            top = np.nan_to_num(_at(amount - nominal, self.first) - above)
        return amount, top, floor

    def water(self, p: Array) -> tuple[Array, Array]:
        block, settings = self.block, self.block.settings
        t, s = (np.where(self.wet, self.get(role), np.nan) for role in ("temperature", "salinity"))
        if "mask" not in block and ((t == 0) & (s == 0)).any():
            raise unmarked_zeros(block.windows["temperature"].label)
        lon, lat = (self.get(role) if role in block else None for role in ("longitude", "latitude"))
        sa = absolute_salinity(s, settings.salinity_kind, np.nan_to_num(p), lon, lat)
        return sa, conservative_temperature(t, settings.temperature_kind, sa)

    def load(self, sa: Array, ct: Array, top: Array | None) -> Array:
        """Return the pressure on each column: as given, or that of floating ice, or zero."""
        if "surface_pressure" in self.block:
            return np.asarray(self.get("surface_pressure")[0])
        if top is None or not (top < _DEEPEST_SURFACE).any():
            return np.zeros(())
        drop = self.geopotential(np.where(top < _DEEPEST_SURFACE, top, 0))
        water = _at(sa, self.first)[None], _at(ct, self.first)[None]
        return np.asarray(self.eos.interface_pressure(*water, np.stack([0 * drop, drop]))[1])


def _between_levels(height: Array) -> tuple[Array, Array]:
    """Return faces halfway between levels, from the surface to as far below the last level."""
    upper = np.concatenate([np.zeros_like(height[:1]), (height[:-1] + height[1:]) / 2])
    return upper, np.concatenate([upper[1:], 2 * height[-1:] - upper[-1:]])
