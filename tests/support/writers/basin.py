"""The seeded basin that each model's writer describes, and its physics by gsw.

Arrays are on (time, level, y, x), from the top down, with NaN outside the water.
"""

from dataclasses import dataclass
from typing import NamedTuple

import gsw
import numpy as np
from densities import model_rho
from oceans import CENTRES, DZ, FACES, hydrostatic

SHAPE = TIMES, LEVELS, NY, NX = 3, len(DZ), 6, 10
# In the North Pacific, Absolute Salinity is furthest from Reference Salinity.
LON, LAT = np.meshgrid(np.linspace(160, 205, NX), np.linspace(20, 45, NY))
DEPTH = CENTRES[:, None, None]

_rng = np.random.default_rng(0)
COUNT = _rng.integers(3, 12, (NY, NX)).clip(0, LEVELS)  # Of wet levels, if the column is not land
LAND = np.zeros((NY, NX), bool)
LAND[:, 0] = LAND[2, 4] = True
# Whole multiples of a power of two, which float32 stores exactly.
FLOOR = FACES[COUNT] - _rng.integers(0, 6, COUNT.shape) / 8 * DZ[COUNT - 1]
ETA = (_rng.integers(-200, 200, (NY, NX)) + _rng.integers(-4, 4, (TIMES, NY, NX))) / 256
_NOISE, _TENDENCY = _rng.uniform(-1, 1, (2, 2, LEVELS, NY, NX))


def levels(floor=FLOOR, eta=ETA, *, stretch=False, land=LAND):
    """Return the heights of depth levels' interfaces. With `stretch` the surface moves them all."""
    z = -np.minimum(FACES[:, None, None], floor) + np.zeros((TIMES, 1, 1, 1))
    if stretch:
        z += eta[:, None] * (1 + z / floor)
    z[:, 0] = eta
    return np.where((np.arange(LEVELS + 1)[:, None, None] <= COUNT) & ~land, z, np.nan)


def middles(x):
    return (x[:, 1:] + x[:, :-1]) / 2


def thickness(z):
    return -np.diff(z, axis=1)


def filled(x, land):
    return np.where(np.isnan(x), land, x)


@dataclass(frozen=True)
class Sea:
    """The basin's water, between the interfaces at heights z."""

    z: np.ndarray
    gravity: float | None  # None for the Earth's, which varies with latitude and depth
    kinds: tuple[str, str] = ("SP", "pt")  # Of the numbers that the model holds
    fit: str = "teos75"  # The one that pyeos should take for the columns
    dtype: str = "f8"

    @property
    def wet(self):
        return ~np.isnan(thickness(self.z))

    def water(self, shift=0):
        """Return the model's salinity and temperature, this many steps after each record."""
        steps = np.arange(TIMES)[:, None, None, None] + shift
        upper = np.exp(-DEPTH / 400)
        s = 34.7 + upper * (0.3 + _NOISE[0]) + 0.05 * _NOISE[0] + 1e-4 * steps * _TENDENCY[0]
        t = 2 + upper * (17 + 8 * _NOISE[1]) + 0.5 * _NOISE[1] + 1e-3 * steps * _TENDENCY[1]
        return [np.where(self.wet, x, np.nan).astype(self.dtype).astype(float) for x in (s, t)]

    def sa_ct(self):
        s, t = self.water()
        if self.kinds[0] == "SP":
            s = gsw.SA_from_SP(s, gsw.p_from_z(middles(self.z), LAT), LON, LAT)
        elif self.kinds[0] == "SP, scaled":
            s = gsw.SR_from_SP(s)
        return s, gsw.CT_from_pt(s, t) if self.kinds[1] == "pt" else t

    def geopotential(self):
        if self.gravity is None:
            return gsw.grav(LAT, 0) * (self.z - 2.26e-7 * self.z**2 / 2)
        return self.gravity * self.z

    def pressure(self):
        """Return the interfaces' pressures [dbar]. Per unit of geopotential, gravity is 1."""
        sa, ct, phi = (x.swapaxes(0, 1) for x in (*self.sa_ct(), self.geopotential()))
        p = hydrostatic(sa, ct, -phi, gravity=1, rho=lambda *x: model_rho(self.fit, *x))
        return p.swapaxes(0, 1)

    def dynamic_height(self):
        """Return that of the top over the floor, by Gauss's rule in each layer."""
        p, total = self.pressure(), 0
        half = np.diff(p, axis=1) / 2
        for x, weight in zip(*np.polynomial.legendre.leggauss(6), strict=True):
            at = middles(p) + x * half
            own, standard = (model_rho(self.fit, *w, at) for w in (self.sa_ct(), (35.16504, 0)))
            total += 1e4 * weight * half * (1 / own - 1 / standard)
        return np.where(self.wet[:, 0], np.nansum(total, 1), np.nan)


class Expected(NamedTuple):
    """What pyeos should say of a written run."""

    model: str
    sea: Sea
    p: np.ndarray | None  # That the model gave its equation [dbar], if pyeos knows its rule
    eos: str
    findings: tuple[str, ...] = ()  # With any but "not_checked", the verdict is "consistent"
    bottom_first: bool = False
    by_mass: bool = False  # Whether its heights follow from its water, and not its pressures
    checked: tuple[int, ...] = tuple(range(TIMES))  # The records that a check of density covers

    def on_the_basin(self, variable):
        """Return a result of pyeos as the basin's arrays are."""
        levels = [dim for dim in variable.dims if dim.startswith("nVertLevels")]
        variable = variable.transpose(variable.dims[0], *levels, ...)
        values = variable.values.reshape(TIMES, -1, NY, NX)
        return values[:, ::-1] if self.bottom_first else values
