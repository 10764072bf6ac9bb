"""The methods of EOS that integrate water which is given at points. Arguments are gsw's."""

from __future__ import annotations  # So that help() shows ArrayLike by its name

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
from .column_methods import Reference, reference_pressure

Interpolation = Literal["pchip", "linear", "mrst"]

_INPUTS = {"SA": LAYERS, "CT": LAYERS, "p": LAYERS, "p_ref": COLUMNS}
_HEIGHTS = [
    Columnwise("profile_height", _INPUTS, {name: LAYERS})
    for name in ("dynamic_height", "steric_height")
]
_LEAST_FOR_MRST = 4  # Samples


def _one_by_mrst(
    max_dp: float, fit: int, steric: int, sa: Array, ct: Array, p: Array, p_ref: float
) -> Array:
    """Integrate one profile as gsw.sa_ct_interp refines it to steps of max_dp."""
    import gsw

    # Above the first sample the water is that of the first, so the curve starts flat.
    above = np.arange(p_ref, p[0], max_dp) if 0 <= p_ref < p[0] else np.zeros(0)
    sa, ct = (np.pad(x, (len(above), 0), "edge") for x in (sa, ct))
    p = np.concatenate([above, p])
    fine = np.union1d(p, np.arange(p[0], p[-1], max_dp))
    sa_fine, ct_fine = gsw.sa_ct_interp(sa, ct, p, fine)
    # gsw rounds the pressures, and so may find an end to be outside the profile.
    at = np.asarray(np.searchsorted(fine, p))
    sa_fine[at], ct_fine[at] = sa, ct
    water = (x[None, :, None] for x in (sa_fine, ct_fine, fine))
    psi = np.empty((1, len(fine), 1))
    kernels.fortran.profile_height(fit, steric, 0, *water, np.full((1, 1), p_ref), psi)
    return psi.ravel()[at[len(above) :]]


def _by_mrst(max_dp: float, fit: int, steric: int, _linear: int, *tiles: Array) -> int:
    """The same for each profile, as a kernel."""
    *fields, p_ref, result = tiles
    result[...] = np.nan
    for i, j in np.ndindex(p_ref.shape):
        known = ~np.isnan(sum(field[i, :, j] for field in fields))
        sa, ct, p = (field[i, known, j] for field in fields)
        if (np.diff(p) <= 0).any():
            return 1
        if len(p) >= _LEAST_FOR_MRST:
            result[i, known, j] = _one_by_mrst(max_dp, fit, steric, sa, ct, p, float(p_ref[i, j]))
    return 0


def _function(steric: bool, max_dp: float, method: str) -> Columnwise:
    if method not in ("pchip", "linear", "mrst"):
        raise ValueError(f"interp_method must be 'pchip', 'linear' or 'mrst', not {method!r}")
    if not max_dp > 0:
        raise ValueError(f"max_dp must be positive, not {max_dp}")
    function = _HEIGHTS[steric]
    return replace(function, kernel=partial(_by_mrst, max_dp)) if method == "mrst" else function


class ProfileMethods:
    """Samples run from top to bottom along `axis`, or along `dim` of DataArrays."""

    _kernel_args: tuple[int]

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
            Where the result is zero [dbar]: a number, one for each profile, or "bottom". Above the
            first sample the water is that of the first. A profile that ends above it is NaN.
        axis, dim
            The vertical axis, or for DataArrays its name.
        max_dp
            The step of "mrst" [dbar]. The other interpolants are integrated by Gauss's rule.
        interp_method
            "pchip" or "linear", which need two samples; or gsw's "mrst", which needs four.
        """
        kernel_args = *self._kernel_args, False, interp_method == "linear"
        function = _function(False, max_dp, interp_method)
        return function(kernel_args, SA, CT, p, reference_pressure(p_ref), axis=axis, dim=dim)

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
        """Return steric height [m] at each sample: dynamic height over 9.7963 m/s2.

        Parameters
        ----------
        SA, CT, p, p_ref, axis, max_dp, interp_method, dim
            As for `geo_strf_dyn_height`.
        """
        kernel_args = *self._kernel_args, True, interp_method == "linear"
        function = _function(True, max_dp, interp_method)
        return function(kernel_args, SA, CT, p, reference_pressure(p_ref), axis=axis, dim=dim)
