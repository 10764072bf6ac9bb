"""Integrates the geostrophic flow between neighbouring stations over depth.

The problem
-----------
Between two stations, f v L is the difference of dynamic height, for a distance L. So the transport
is the integral over height of that difference, less its value at the reference, divided by f. The
distance drops out. Each pair has its own common levels, and these may be too few.

The method
----------
1. Take the difference on each level. A pair's water runs from its first common level to its last.
2. Take the height between two levels from the fall of geopotential, and so from the water's own
   density. Geopotential is dynamic height less the enthalpy of the Standard Ocean.
3. Sum by the trapezoidal rule. It is linear, so the transport of a mean is the mean transport.
4. Estimate that rule's error, h**3 / 12 times the curvature, from second differences.

Here the levels lie along the first axis, from the top down, and the stations along the last.
"""

import sys
import warnings
from dataclasses import dataclass

import numpy as np

from ..._core import EOS, Array, InputError
from ..._core.sections import coriolis, refuse_beyond_poles
from ..._ocean.water.metrics import EQUATORIAL_BAND, LEAST_CORIOLIS, MAX_CORIOLIS
from .short_casts import warning_of_short_casts

_FIT = EOS("teos75")  # It gives only gravity and the Standard Ocean, on which the fits agree.
_MID_LATITUDE = 45.0  # A grid without positions has the gravity of this latitude [degrees north]
_MAX_ERROR = 0.01  # The levels are too few if they lose more than this share of the flow


def refuse_impossible_coriolis(f: Array) -> None:
    """Refuse a Coriolis parameter that cannot be in 1/s."""
    if (abs(f) > MAX_CORIOLIS).any():
        raise InputError(
            f"coriolis reaches {np.nanmax(abs(f)):.3g}, which is no Coriolis parameter; give it "
            "in 1/s"
        )


def _at_level(values: Array, level: Array) -> Array:
    """Return the values on one numbered level of each pair."""
    return np.asarray(np.take_along_axis(values, level[None], axis=0)[0])


def _mean_of_pairs(values: Array) -> Array:
    return np.asarray((values[..., :-1] + values[..., 1:]) / 2)


def _zero_nans(values: Array) -> Array:
    """Put 0 in place of each NaN, without a copy. `nan_to_num` would look for infinities too."""
    values[np.isnan(values)] = 0
    return values


def _weighted_sum(weights: Array, values: Array) -> Array:
    """Return a sum over the levels."""
    return np.asarray(np.einsum("k,k...->...", weights, values))


def _warn(text: str) -> None:
    # On a cluster, an ordinary warning goes to the worker's log and not to the user.
    getattr(sys.modules.get("distributed"), "warn", warnings.warn)(text)


def _warn_of(pairs: Array, text: str) -> None:
    """Give a warning if any of some pairs of stations is marked."""
    if pairs.any():
        _warn(f"Some pairs of stations {text}")


def _warn_of_error(error: Array, gross: Array) -> None:
    """Warn if the levels are too few for the flow through any of the sections."""
    section_error, section_flow = np.nansum(abs(error), axis=-1), np.nansum(gross, axis=-1)
    if not section_flow.any():
        return
    # A section with next to no flow is judged by the flow that is usual in the others.
    share = np.max(section_error / np.maximum(section_flow, section_flow.mean()))
    if share > _MAX_ERROR:
        _warn(
            "The levels are too far apart for the shear, so transport may be off by about "
            f"{float(f'{100 * share:.1g}'):g}%; give more --levels."
        )


@dataclass(frozen=True)
class SectionIntegral:
    """The function of plain arrays behind `geostrophic_transport`."""

    levels: Array  # The pressures, increasing [dbar]
    p_ref: float | None  # None stands for each pair's deepest common level
    blanking_pressure: float | None  # A station that does not reach this has no values [dbar]
    ends_at_floor: bool  # Whether each station is known to reach the sea floor, as a model's does

    def __call__(
        self, potential: Array, lon: Array, lat: Array, f: Array | None = None
    ) -> tuple[Array, ...]:
        """Return the transport [m3/s], and the pressures of its reference, top and bottom [dbar].

        `potential` is dynamic height or geopotential, as (..., levels, stations). The positions,
        and any Coriolis parameter `f`, are given at the stations.
        """
        refuse_beyond_poles(lat)
        potential = np.ascontiguousarray(np.moveaxis(potential, -2, 0))
        difference = np.diff(potential)
        is_common = ~np.isnan(difference)
        count, first = is_common.sum(axis=0), is_common.argmax(axis=0)
        last = len(self.levels) - 1 - is_common[::-1].argmax(axis=0)
        at_reference = self._at_p_ref(difference, last)
        flow = difference - at_reference  # f times the transport through each metre of height

        mid_lat = _mean_of_pairs(lat)
        if f is None:
            mid_f = coriolis(mid_lat)
            is_equatorial = (abs(mid_lat) < EQUATORIAL_BAND) | (lat[..., :-1] * lat[..., 1:] < 0)
        else:
            refuse_impossible_coriolis(f)
            mid_f = _mean_of_pairs(f)
            is_equatorial = (abs(mid_f) < LEAST_CORIOLIS) | (f[..., :-1] * f[..., 1:] < 0)
        has_water = count > 1
        unknown = {
            "lack a level between two that they share": count != last - first + 1,
            "do not both reach p_ref": np.isnan(at_reference),
            "lack a latitude or a Coriolis parameter": np.isnan(mid_f),
            "span the equator, or lie too near it for geostrophy": is_equatorial,
        }
        is_known = has_water
        for why, pairs in unknown.items():
            _warn_of(is_known & pairs, f"{why}, so their transport is NaN.")
            is_known = is_known & ~pairs

        gravity = _FIT.grav(np.where(np.isnan(mid_lat), _MID_LATITUDE, mid_lat), 0)
        scale = 1 / np.where(is_known, gravity * mid_f, np.nan)
        in_layers = _zero_nans((flow[:-1] + flow[1:]) * self._twice_the_falls(potential))
        weights = self._gravity_ratios / 4
        transport = _weighted_sum(weights, in_layers) * scale
        gross = _weighted_sum(weights, abs(in_layers)) * abs(scale)

        _warn_of_error(self._error(flow, first, last) * scale, gross)
        self._warn_of_blanks(potential)
        if not self.ends_at_floor and (text := warning_of_short_casts(potential, self.levels)):
            _warn(text)
        _warn_of(
            is_known & (first > 0),
            "lack their first levels, as under ice or above a gap. Their transport is of the water "
            "below shallowest_pressure.",
        )
        _warn_of(
            is_known & (len(self.levels) == 2),
            "have only two levels, which cannot show whether the shear is resolved; give more "
            "--levels.",
        )
        _warn_of(
            (np.diff(lon) % 360 == 0) & (np.diff(lat) == 0) & (gross > 0),
            "are at one place, and have different water. Their transport is that change and no "
            "flow, though the section's sum needs it.",
        )
        top, bottom = (np.where(is_known, self.levels[k], np.nan) for k in (first, last))
        reference = bottom if self.p_ref is None else np.where(is_known, self.p_ref, np.nan)
        return transport, reference, top, bottom

    def _warn_of_blanks(self, potential: Array) -> None:
        """Warn if the result's own p_ref may have taken stations from the section."""
        if self.blanking_pressure is not None and np.isnan(potential).all(axis=0).any():
            _warn(
                "Some stations have no dynamic height. They are land, or do not reach the result's "
                f"--p-ref, {self.blanking_pressure:g} dbar, and then their flow is left out. Make "
                "the result without --p-ref."
            )

    def _layer_of_p_ref(self, p_ref: float) -> tuple[int, float]:
        """Return the level at or above p_ref, and how far it lies towards the next, from 0 to 1."""
        whole, share = divmod(np.interp(p_ref, self.levels, np.arange(len(self.levels))), 1)
        return int(whole), float(share)

    def _at_p_ref(self, difference: Array, last: Array) -> Array:
        """Return the difference between the stations at the reference pressure."""
        if self.p_ref is None:
            return _at_level(difference, last)
        above, share = self._layer_of_p_ref(self.p_ref)
        if share == 0:
            return np.asarray(difference[above])
        return np.asarray((1 - share) * difference[above] + share * difference[above + 1])

    @property
    def _standard_falls(self) -> Array:
        """The fall of geopotential from each level to the next, in the Standard Ocean [m2/s2]."""
        return np.diff(_FIT.enthalpy_SSO_0(self.levels))

    @property
    def _gravity_ratios(self) -> Array:
        """Gravity at the surface, as a share of that between each level and the next."""
        at_depth = _FIT.grav(_MID_LATITUDE, _mean_of_pairs(self.levels))
        return np.asarray(_FIT.grav(_MID_LATITUDE, 0) / at_depth)

    def _twice_the_falls(self, potential: Array) -> Array:
        """Return the sum of two stations' falls of geopotential from each level to the next."""
        falls = potential[:-1] - potential[1:]
        falls = falls[..., :-1] + falls[..., 1:]
        standard = self._standard_falls.reshape(-1, *[1] * (potential.ndim - 1))
        # Dynamic height falls by 3% of the standard at most, and geopotential by all of it. So the
        # numbers show which of the two this is, even if it has lost its labels.
        return np.add(falls, 2 * standard, out=falls, where=falls < standard)

    def _error(self, flow: Array, first: Array, last: Array) -> Array:
        """Return by about how much the integral of `flow` over geopotential is too large."""
        steps = self._standard_falls
        if len(steps) < 2:
            return np.zeros(first.shape)
        slopes = np.diff(flow, axis=0) / steps.reshape(-1, *[1] * first.ndim)
        bends = _zero_nans(np.diff(slopes, axis=0))  # On each level but the first and the last
        per_bend = 2 / (steps[:-1] + steps[1:])  # This turns a bend into a curvature.

        def curvature_near(level: Array) -> Array:
            """Return the curvature on the nearest level that has one, or 0 if none has."""
            bend = (np.clip(level, first + 1, last - 1) - 1).clip(0, len(bends) - 1)
            return np.asarray(_at_level(bends, bend) * per_bend[bend])

        # A layer takes half of its curvature from each of its two levels.
        halves = steps**3 / 24
        error = _weighted_sum((halves[:-1] + halves[1:]) * per_bend, bends)
        error += curvature_near(first) * halves[first.clip(max=len(steps) - 1)]
        error += curvature_near(last) * halves[last - 1]
        if self.p_ref is not None:
            above, share = self._layer_of_p_ref(self.p_ref)
            if share:  # The error of interpolation at p_ref counts throughout the column.
                on_levels = np.r_[0, steps.cumsum()]
                curvature = curvature_near(np.full(first.shape, above))
                at_p_ref = curvature * share * (1 - share) * steps[above] ** 2 / 2
                error -= at_p_ref * (on_levels[last] - on_levels[first])
        return error
