"""The methods of EOS that integrate profiles of point samples. Their arguments are those of gsw.

Between the samples, SA and CT are interpolated in pressure. The Fortran kernel makes a "pchip" or
"linear" interpolant, and integrates it by Gauss's rule. The "mrst" interpolant exists only in gsw.
So gsw refines each profile to small steps of pressure, and the kernel integrates the fine profile.
"""

from __future__ import annotations  # This makes help() show ArrayLike by its name.

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import kernels
from .arrays.columnwise import Columnwise
from .arrays.containers import Array
from .arrays.names import COLUMNS, LAYERS
from .column_methods import Reference, p_ref_for_kernels

Interpolation = Literal["pchip", "linear", "mrst"]

_INPUTS = {"SA": LAYERS, "CT": LAYERS, "p": LAYERS, "p_ref": COLUMNS}
_DYNAMIC_HEIGHT = Columnwise("profile_height", _INPUTS, results={"dynamic_height": LAYERS})
_STERIC_HEIGHT = Columnwise("profile_height", _INPUTS, results={"steric_height": LAYERS})
_MIN_MRST_SAMPLES = 4  # gsw's interpolant needs this many. A profile with fewer samples is NaN.
_SUCCESS, _OUT_OF_ORDER = 0, 1  # The status that a column kernel returns


def _mrst_profile_height(
    max_dp: float, fit: int, steric: int, sa: Array, ct: Array, p: Array, p_ref: float
) -> Array:
    """Return the height at each sample of one profile, after gsw has refined it to max_dp."""
    import gsw

    # The water of the first sample is repeated up to p_ref, so that the interpolant starts flat.
    p_above = np.arange(p_ref, p[0], max_dp) if 0 <= p_ref < p[0] else np.zeros(0)
    sa, ct = (np.pad(tracer, (len(p_above), 0), mode="edge") for tracer in (sa, ct))
    p = np.concatenate([p_above, p])
    p_fine = np.union1d(p, np.arange(p[0], p[-1], max_dp))
    sa_fine, ct_fine = gsw.sa_ct_interp(sa, ct, p, p_fine)
    # gsw rounds the pressures, and so may find the first or last sample to be outside the profile.
    # The samples themselves are therefore put back.
    sample_indices = np.asarray(np.searchsorted(p_fine, p))
    sa_fine[sample_indices], ct_fine[sample_indices] = sa, ct
    # The kernel takes a tile of columns with the vertical as its middle axis.
    tiles = (profile[None, :, None] for profile in (sa_fine, ct_fine, p_fine))
    height = np.empty((1, len(p_fine), 1))
    is_linear = False
    kernels.fortran.profile_height(fit, steric, is_linear, *tiles, np.full((1, 1), p_ref), height)
    return height.ravel()[sample_indices[len(p_above) :]]


def _mrst_kernel(max_dp: float, fit: int, steric: int, _linear: int, *tiles: Array) -> int:
    """Stand in for the Fortran kernel profile_height, and integrate each profile of a tile."""
    *fields, p_ref, height = tiles
    height[...] = np.nan
    for i, j in np.ndindex(p_ref.shape):
        is_known = ~np.isnan(sum(field[i, :, j] for field in fields))
        sa, ct, p = (field[i, is_known, j] for field in fields)
        if (np.diff(p) <= 0).any():
            return _OUT_OF_ORDER
        if len(p) >= _MIN_MRST_SAMPLES:
            height[i, is_known, j] = _mrst_profile_height(
                max_dp, fit, steric, sa, ct, p, float(p_ref[i, j])
            )
    return _SUCCESS


def _with_interpolant(function: Columnwise, method: str, max_dp: float) -> Columnwise:
    """Check the caller's interpolant, and return `function` with the kernel that it needs."""
    if method not in ("pchip", "linear", "mrst"):
        raise ValueError(f"interp_method must be 'pchip', 'linear' or 'mrst', not {method!r}")
    if not max_dp > 0:
        raise ValueError(f"max_dp must be positive, not {max_dp}")
    return replace(function, kernel=partial(_mrst_kernel, max_dp)) if method == "mrst" else function


class ProfileMethods:
    """Functions of profiles, whose samples run downward along `axis`, or `dim` of DataArrays."""

    _kernel_args: tuple[int]  # `EOS` sets this to the number of its fit

    def geo_strf_dyn_height(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        p: ArrayLike,
        p_ref: Reference = 0,
        axis: int = 0,
        max_dp: float = 1.0,
        interp_method: Interpolation = "pchip",
        *,
        dim: Hashable | None = None,
    ) -> Any:
        """Return dynamic height [m2/s2] at each sample of a cast, a float or a climatology.

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC] and increasing sea pressure
            [dbar]. A sample that has a NaN, or is masked, is passed over.
        p_ref
            Where the result is zero [dbar]: a number, one for each profile, or "bottom". The first
            sample's water extends upward to p_ref. A profile that ends above p_ref gives NaN.
        axis, dim
            The vertical axis, or for DataArrays the name of the vertical dimension.
        max_dp
            The step of "mrst" [dbar]. The other interpolants are integrated by Gauss's rule.
        interp_method
            "pchip" or "linear", which need two samples; or gsw's "mrst", which needs four.
        """
        is_steric, is_linear = False, interp_method == "linear"
        kernel_args = *self._kernel_args, is_steric, is_linear
        function = _with_interpolant(_DYNAMIC_HEIGHT, interp_method, max_dp)
        return function(kernel_args, SA, CT, p, p_ref_for_kernels(p_ref), axis=axis, dim=dim)

    def geo_strf_steric_height(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        p: ArrayLike,
        p_ref: Reference = 0,
        axis: int = 0,
        max_dp: float = 1.0,
        interp_method: Interpolation = "pchip",
        *,
        dim: Hashable | None = None,
    ) -> Any:
        """Return steric height [m] at each sample: dynamic height divided by 9.7963 m/s2.

        Parameters
        ----------
        SA, CT, p, p_ref, axis, max_dp, interp_method, dim
            As for `geo_strf_dyn_height`.
        """
        is_steric, is_linear = True, interp_method == "linear"
        kernel_args = *self._kernel_args, is_steric, is_linear
        function = _with_interpolant(_STERIC_HEIGHT, interp_method, max_dp)
        return function(kernel_args, SA, CT, p, p_ref_for_kernels(p_ref), axis=axis, dim=dim)
