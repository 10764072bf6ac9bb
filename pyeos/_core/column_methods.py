"""The methods of EOS that integrate through columns of uniform layers."""

from __future__ import annotations  # This makes help() show ArrayLike by its name.

import sys
from collections.abc import Hashable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import kernels
from .arrays.columnwise import Columnwise
from .arrays.containers import Array, as_tuple
from .arrays.names import COLUMNS, INTERFACES, LAYERS
from .arrays.pointwise import Pointwise

SSO = 35.16504  # Standard Ocean salinity [g/kg]

# A reference pressure is in dbar, or is the bottom of each column.
Reference = ArrayLike | Literal["bottom"]

# The part of an anomaly that a kernel integrates is numbered as in the Fortran constants
# eos_steric, eos_thermosteric and eos_halosteric.
_WHOLE_ANOMALY, _THERMAL_PART, _HALINE_PART = 0, 1, 2
_AT_BOTTOM = sys.float_info.max  # This p_ref is the Fortran constant eos_at_bottom.


def _montgomery_kernel(fit: int, upward: int, *tiles: Array) -> int:
    """Fill a tile with the Montgomery potential, evaluated at the top of each layer."""
    sa, ct, p, anchor, montgomery = tiles
    phi = np.empty(p.shape, order="F")
    status: int = kernels.fortran.geopotential(fit, upward, sa, ct, p, anchor, phi)
    at_layer_tops = (tile.ravel("F") for tile in (sa, ct, p[:, :-1], phi[:, :-1], montgomery))
    kernels.fortran.montgomery_potential_array(fit, *at_layer_tops)
    # A layer with a known top and an unknown bottom is dry, or lies at a gap.
    montgomery[np.isnan(phi[:, 1:])] = np.nan
    return status


def _divide_by_gravity(_fit: int, geopotential: Array, gravity: Array, height: Array) -> None:
    if (gravity <= 0).any():
        raise ValueError(f"gravity must be positive, not {np.nanmin(gravity):g}")
    np.divide(geopotential, gravity, out=height)


_WATER_INPUTS = {"SA": LAYERS, "CT": LAYERS}
# Each end of the column has a function, so that an error names the argument that the caller gave.
_GEOPOTENTIAL_FROM = {
    end: Columnwise(
        "geopotential",
        {**_WATER_INPUTS, "p": INTERFACES, end: COLUMNS},
        {"geopotential": INTERFACES},
    )
    for end in ("top", "bottom")
}
_MONTGOMERY_FROM = {
    end: Columnwise(
        "montgomery",
        geopotential.inputs,
        {"montgomery_potential": LAYERS},
        kernel=_montgomery_kernel,
    )
    for end, geopotential in _GEOPOTENTIAL_FROM.items()
}
_INTERFACE_PRESSURE = Columnwise(
    "interface_pressure",
    {**_WATER_INPUTS, "geopotential": INTERFACES, "top": COLUMNS},
    {"interface_pressure": INTERFACES},
    unit_kinds=(("top", "pressure"),),
)
_ANOMALY_INPUTS = {
    **_WATER_INPUTS,
    "p": INTERFACES,
    "SA_ref": LAYERS,
    "CT_ref": LAYERS,
    "p_ref": COLUMNS,
}
_DYNAMIC_HEIGHT = Columnwise("dynamic_height", _ANOMALY_INPUTS, {"dynamic_height": INTERFACES})
_STANDARD_DYNAMIC_HEIGHT = Columnwise(
    "standard_height",
    {**_WATER_INPUTS, "p": INTERFACES, "p_ref": COLUMNS},
    {"dynamic_height": INTERFACES},
)
_STERIC_HEIGHT = Columnwise("steric_height", _ANOMALY_INPUTS, {"steric_height": INTERFACES})
_THERMOSTERIC_HEIGHT = Columnwise(
    "steric_height", _ANOMALY_INPUTS, {"thermosteric_height": INTERFACES}
)
_HALOSTERIC_HEIGHT = Columnwise("steric_height", _ANOMALY_INPUTS, {"halosteric_height": INTERFACES})
_DYN_HEIGHT_PC = Columnwise(
    "geo_strf_dyn_height_pc",
    {**_WATER_INPUTS, "delta_p": LAYERS, "p_ref": COLUMNS, "p_top": COLUMNS},
    {"dynamic_height": LAYERS, "p_mid": LAYERS},
)
_ISOPYCNAL_PC = Columnwise(
    "geo_strf_isopycnal_pc",
    {**_WATER_INPUTS, "delta_p": LAYERS}
    | dict.fromkeys(["SA_iso", "CT_iso", "p_iso", "p_top"], COLUMNS),
    {"geo_strf_isopycnal": LAYERS, "p_mid": LAYERS},
)
_HEIGHT_BY_LATITUDE = Pointwise("interface_height", inputs="geopotential lat")
_HEIGHT_BY_GRAVITY = Pointwise(
    "interface_height", inputs="geopotential gravity", kernel=_divide_by_gravity
)


def _anchor(top: ArrayLike | None, bottom: ArrayLike | None) -> tuple[str, ArrayLike]:
    """Return the end of the column at which the sum starts, and the geopotential at that end."""
    if bottom is None:
        return "top", 0.0 if top is None else top
    if top is not None:
        raise ValueError("give top or bottom, not both: the layers set the difference")
    return "bottom", bottom


def p_ref_for_kernels(p_ref: Reference) -> ArrayLike:
    """Return p_ref as numbers, with "bottom" replaced by the number that the kernels know it by."""
    if not isinstance(p_ref, str):
        return p_ref
    if p_ref != "bottom":
        raise ValueError(f"p_ref must be in dbar, or 'bottom', not {p_ref!r}")
    return _AT_BOTTOM


class ColumnMethods:
    """Functions of columns, whose layers run downward along `axis`, or `dim` of DataArrays.

    NaN or masked layers at either end of a column are dry, and results there are NaN. A layer of
    no thickness adds nothing, whatever it holds. Any other NaN is a gap, which no sum crosses.
    """

    _kernel_args: tuple[int]  # `EOS` sets this to the number of its fit

    def geopotential(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        p: ArrayLike,
        *,
        top: ArrayLike | None = None,
        bottom: ArrayLike | None = None,
        axis: int = 0,
        dim: Hashable | None = None,
    ) -> Any:
        """Return geopotential [m2/s2] at the interfaces, as a sum of enthalpy differences.

        Parameters
        ----------
        SA, CT
            Absolute Salinity [g/kg] and Conservative Temperature [degC] of n layers.
        p
            Sea pressure [dbar] at the n + 1 interfaces: a field, or one profile for all columns.
        top, bottom
            Geopotential at the top, or at the bottom, of each column. The default is top=0.
        axis, dim
            The vertical axis, or for DataArrays the name of the layers' dimension.
        """
        end, anchor = _anchor(top, bottom)
        upward = end == "bottom"
        return _GEOPOTENTIAL_FROM[end](
            (*self._kernel_args, upward), SA, CT, p, anchor, axis=axis, dim=dim
        )

    def interface_pressure(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        geopotential: ArrayLike,
        *,
        top: ArrayLike = 0,
        axis: int = 0,
        dim: Hashable | None = None,
    ) -> Any:
        """Return sea pressure [dbar] at the interfaces: the inverse of `geopotential`.

        Parameters
        ----------
        SA, CT, axis, dim
            As for `geopotential`.
        geopotential
            Geopotential at the n + 1 interfaces [m2/s2].
        top
            Sea pressure at the top of each column [dbar].
        """
        return _INTERFACE_PRESSURE(self._kernel_args, SA, CT, geopotential, top, axis=axis, dim=dim)

    def interface_height(
        self,
        geopotential: ArrayLike,
        *,
        lat: ArrayLike | None = None,
        gravity: ArrayLike | None = None,
    ) -> Any:
        """Return height [m] from geopotential, given either `lat` or `gravity`.

        Parameters
        ----------
        geopotential
            Geopotential [m2/s2], which is zero at a height of 0.
        lat
            Latitude [degrees north], for gravity that varies with latitude and height.
        gravity
            A model's constant g [m/s2].
        """
        if (lat is None) == (gravity is None):
            raise ValueError("give either lat, for the Earth's gravity, or a model's own gravity")
        if lat is None:
            return _HEIGHT_BY_GRAVITY(self._kernel_args, geopotential, gravity)
        constant_gravity = False
        return _HEIGHT_BY_LATITUDE((*self._kernel_args, constant_gravity), geopotential, lat)

    def montgomery_potential(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        p: ArrayLike,
        *,
        top: ArrayLike | None = None,
        bottom: ArrayLike | None = None,
        axis: int = 0,
        dim: Hashable | None = None,
    ) -> Any:
        """Return geopotential plus dynamic enthalpy [m2/s2], which is constant within a layer.

        Parameters
        ----------
        SA, CT, p, top, bottom, axis, dim
            As for `geopotential`.
        """
        end, anchor = _anchor(top, bottom)
        upward = end == "bottom"
        return _MONTGOMERY_FROM[end](
            (*self._kernel_args, upward), SA, CT, p, anchor, axis=axis, dim=dim
        )

    def dynamic_height(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        p: ArrayLike,
        *,
        p_ref: Reference = 0,
        SA_ref: ArrayLike = SSO,
        CT_ref: ArrayLike = 0,
        axis: int = 0,
        dim: Hashable | None = None,
    ) -> Any:
        """Return dynamic height [m2/s2] at the interfaces.

        Parameters
        ----------
        SA, CT, p, axis, dim
            As for `geopotential`.
        p_ref
            Where the result is zero [dbar]: a number, one for each column, or "bottom". A column
            whose water does not include that pressure gives NaN.
        SA_ref, CT_ref
            The reference state: numbers, profiles or fields. The default is the Standard Ocean.
        """
        if SA_ref is SSO and isinstance(CT_ref, int) and CT_ref == 0:
            # The reference state was left at its default, for which there is a special kernel.
            inputs = SA, CT, p, p_ref_for_kernels(p_ref)
            return _STANDARD_DYNAMIC_HEIGHT(self._kernel_args, *inputs, axis=axis, dim=dim)
        values = SA, CT, p, SA_ref, CT_ref, p_ref_for_kernels(p_ref)
        return _DYNAMIC_HEIGHT((*self._kernel_args, _WHOLE_ANOMALY), *values, axis=axis, dim=dim)

    def steric_height(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        p: ArrayLike,
        *,
        p_ref: Reference = 0,
        SA_ref: ArrayLike = SSO,
        CT_ref: ArrayLike = 0,
        axis: int = 0,
        dim: Hashable | None = None,
    ) -> Any:
        """Return steric height [m] at the interfaces: dynamic height divided by 9.7963 m/s2.

        Parameters
        ----------
        SA, CT, p, p_ref, SA_ref, CT_ref, axis, dim
            As for `dynamic_height`.
        """
        values = SA, CT, p, SA_ref, CT_ref, p_ref_for_kernels(p_ref)
        return _STERIC_HEIGHT((*self._kernel_args, _WHOLE_ANOMALY), *values, axis=axis, dim=dim)

    def thermosteric_height(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        p: ArrayLike,
        *,
        p_ref: Reference = 0,
        SA_ref: ArrayLike = SSO,
        CT_ref: ArrayLike = 0,
        axis: int = 0,
        dim: Hashable | None = None,
    ) -> Any:
        """Return the steric height [m] that is due to CT alone, with SA held at SA_ref.

        Parameters
        ----------
        SA, CT, p, p_ref, SA_ref, CT_ref, axis, dim
            As for `dynamic_height`.
        """
        values = SA, CT, p, SA_ref, CT_ref, p_ref_for_kernels(p_ref)
        return _THERMOSTERIC_HEIGHT(
            (*self._kernel_args, _THERMAL_PART), *values, axis=axis, dim=dim
        )

    def halosteric_height(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        p: ArrayLike,
        *,
        p_ref: Reference = 0,
        SA_ref: ArrayLike = SSO,
        CT_ref: ArrayLike = 0,
        axis: int = 0,
        dim: Hashable | None = None,
    ) -> Any:
        """Return the steric height [m] that is due to SA alone, with CT held at CT_ref.

        Parameters
        ----------
        SA, CT, p, p_ref, SA_ref, CT_ref, axis, dim
            As for `dynamic_height`.
        """
        values = SA, CT, p, SA_ref, CT_ref, p_ref_for_kernels(p_ref)
        return _HALOSTERIC_HEIGHT((*self._kernel_args, _HALINE_PART), *values, axis=axis, dim=dim)

    def geo_strf_dyn_height_pc(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        delta_p: ArrayLike,
        *,
        p_ref: Reference = 0,
        p_top: ArrayLike = 0,
        axis: int = 0,
        dim: Hashable | None = None,
    ) -> tuple[Any, ...]:
        """Return dynamic height [m2/s2] and pressure [dbar] at the middle of each layer.

        Parameters
        ----------
        SA, CT, p_ref, axis, dim
            As for `dynamic_height`.
        delta_p
            The thickness of each layer [dbar].
        p_top
            Sea pressure above the first layer that has a thickness [dbar].
        """
        values = SA, CT, delta_p, p_ref_for_kernels(p_ref), p_top
        return as_tuple(_DYN_HEIGHT_PC(self._kernel_args, *values, axis=axis, dim=dim))

    def geo_strf_isopycnal_pc(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        delta_p: ArrayLike,
        SA_iso: ArrayLike,
        CT_iso: ArrayLike,
        p_iso: ArrayLike,
        *,
        p_top: ArrayLike = 0,
        axis: int = 0,
        dim: Hashable | None = None,
    ) -> tuple[Any, ...]:
        """Return the isopycnal geostrophic streamfunction [m2/s2] at mid-layer, and p_mid [dbar].

        This is equation 3.30.1 of the TEOS-10 Manual, with its integral from each column's top.

        Parameters
        ----------
        SA, CT, delta_p, p_top, axis, dim
            As for `geo_strf_dyn_height_pc`.
        SA_iso, CT_iso, p_iso
            The isopycnal's reference water [g/kg, degC, dbar]: numbers, or one for each column.
        """
        values = SA, CT, delta_p, SA_iso, CT_iso, p_iso, p_top
        return as_tuple(_ISOPYCNAL_PC(self._kernel_args, *values, axis=axis, dim=dim))
