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
NETCDF_FILL = 9.969209968386869e36  # NetCDF's default fill value for float64
STANDARD_OCEAN = 35.16504, 0  # The SA and CT from which TEOS-10 counts anomalies of specific volume

_rng = np.random.default_rng(0)
# The number of wet levels in each column that is not land. The clip makes many reach the last.
WET_LEVELS = _rng.integers(3, 12, (NY, NX)).clip(0, LEVELS)
LAND = np.zeros((NY, NX), bool)
LAND[:, 0] = LAND[2, 4] = True
NO_LAND = np.False_  # An unstructured mesh has only wet columns.
# The floor and the surface are whole multiples of a power of two, so float32 stores them exactly.
FLOOR = FACES[WET_LEVELS] - _rng.integers(0, 6, WET_LEVELS.shape) / 8 * DZ[WET_LEVELS - 1]
ETA = (_rng.integers(-200, 200, (NY, NX)) + _rng.integers(-4, 4, (TIMES, NY, NX))) / 256
AT_REST = np.zeros_like(ETA)
# Each of these has one field for salinity, and one for temperature.
_NOISE, _TENDENCY = _rng.uniform(-1, 1, (2, 2, LEVELS, NY, NX))


def level_interfaces(floor=FLOOR, eta=ETA, *, stretch=False, land=LAND):
    """Return the heights of depth levels' interfaces. With `stretch` the surface moves them all."""
    z = -np.minimum(FACES[:, None, None], floor) + np.zeros((TIMES, 1, 1, 1))
    if stretch:
        z += eta[:, None] * (1 + z / floor)
    z[:, 0] = eta
    return np.where((np.arange(LEVELS + 1)[:, None, None] <= WET_LEVELS) & ~land, z, np.nan)


def middles(at_interfaces):
    return (at_interfaces[:, 1:] + at_interfaces[:, :-1]) / 2


def thickness(z):
    return -np.diff(z, axis=1)


def filled(values, on_land):
    return np.where(np.isnan(values), on_land, values)


@dataclass(frozen=True)
class Sea:
    """The basin's water, between the interfaces at heights z."""

    z: np.ndarray
    gravity: float | None  # None for the Earth's, which varies with latitude and depth
    kinds: tuple[str, str] = ("SP", "pt")  # Of the numbers that the model holds
    fit: str = "teos75"  # The fit that pyeos should use for the columns
    dtype: str = "f8"

    @property
    def wet(self):
        return ~np.isnan(thickness(self.z))

    def water(self, shift=0):
        """Return the model's salinity and temperature, this many steps after each record."""
        steps = np.arange(TIMES)[:, None, None, None] + shift
        near_surface = np.exp(-DEPTH / 400)
        s = 34.7 + near_surface * (0.3 + _NOISE[0]) + 0.05 * _NOISE[0] + 1e-4 * steps * _TENDENCY[0]
        t = 2 + near_surface * (17 + 8 * _NOISE[1]) + 0.5 * _NOISE[1] + 1e-3 * steps * _TENDENCY[1]
        return [np.where(self.wet, x, np.nan).astype(self.dtype).astype(float) for x in (s, t)]

    def sa_ct(self):
        """Return the water as Absolute Salinity and Conservative Temperature."""
        s, t = self.water()
        if self.kinds[0] == "SP":
            s = gsw.SA_from_SP(s, gsw.p_from_z(middles(self.z), LAT), LON, LAT)
        elif self.kinds[0] == "SP, scaled":
            s = gsw.SR_from_SP(s)
        return s, gsw.CT_from_pt(s, t) if self.kinds[1] == "pt" else t

    def geopotential(self):
        if self.gravity is None:  # In TEOS-10, gravity grows by 2.26e-7 of itself per metre down.
            return gsw.grav(LAT, 0) * (self.z - 2.26e-7 * self.z**2 / 2)
        return self.gravity * self.z

    def pressure(self):
        """Return the interfaces' pressures [dbar]. Per unit of geopotential, gravity is 1."""
        sa, ct, phi = (x.swapaxes(0, 1) for x in (*self.sa_ct(), self.geopotential()))
        p = hydrostatic(sa, ct, -phi, gravity=1, rho=lambda *x: model_rho(self.fit, *x))
        return p.swapaxes(0, 1)

    def dynamic_height(self):
        """Return the dynamic height of the top over the floor, by Gauss's rule in each layer."""
        p, total = self.pressure(), 0
        half_dp = np.diff(p, axis=1) / 2
        for node, weight in zip(*np.polynomial.legendre.leggauss(6), strict=True):
            p_at_node = middles(p) + node * half_dp
            rho = model_rho(self.fit, *self.sa_ct(), p_at_node)
            standard_rho = model_rho(self.fit, *STANDARD_OCEAN, p_at_node)
            total += 1e4 * weight * half_dp * (1 / rho - 1 / standard_rho)
        return np.where(self.wet[:, 0], np.nansum(total, 1), np.nan)


class Expected(NamedTuple):
    """What pyeos should say of a written run."""

    model: str
    sea: Sea
    p: np.ndarray | None  # The pressure in the model's equation, if pyeos knows its rule [dbar]
    eos: str
    findings: tuple[str, ...] = ()  # With any but "not_checked", the verdict is "consistent"
    bottom_first: bool = False
    by_mass: bool = False  # Whether the files give pressures, from which the heights follow
    checked_records: tuple[int, ...] = tuple(range(TIMES))  # The records that validate covers

    def on_the_basin(self, variable):
        """Return a result of pyeos in the shape and the order of the basin's arrays."""
        levels = [dim for dim in variable.dims if dim.startswith("nVertLevels")]
        variable = variable.transpose(variable.dims[0], *levels, ...)
        values = variable.values.reshape(TIMES, -1, NY, NX)
        return values[:, ::-1] if self.bottom_first else values
