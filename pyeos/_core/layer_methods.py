"""The methods of EOS that a layered model needs: anomalies, and their integrals over one layer."""

from __future__ import annotations  # So that help() shows ArrayLike by its name

from typing import Any

from numpy.typing import ArrayLike

from .arrays.containers import as_tuple
from .arrays.pointwise import Pointwise

_CONSTANT = "SA CT p_top p_bottom"
_LINEAR = "SA_top SA_bottom CT_top CT_bottom p_top p_bottom"
_OF_SPECVOL, _OF_RHO = "specvol_mean specvol_moment", "rho_mean rho_moment"

_SPECVOL_ANOMALY = Pointwise("specvol_anomaly", "SA CT p v_ref")
_RHO_ANOMALY = Pointwise("rho_anomaly", "SA CT p rho_ref")
_LAYER_SPECVOL = Pointwise("layer_specvol", f"{_CONSTANT} v_ref", _OF_SPECVOL)
_LAYER_RHO = Pointwise("layer_rho", f"{_CONSTANT} rho_ref", _OF_RHO)
_LINEAR_LAYER_SPECVOL = Pointwise("linear_layer_specvol", f"{_LINEAR} v_ref", _OF_SPECVOL)
_LINEAR_LAYER_RHO = Pointwise("linear_layer_rho", f"{_LINEAR} rho_ref", _OF_RHO)


class LayerMethods:
    """Each works point by point, where a point may stand for one layer of one column."""

    _kernel_args: tuple[int]

    def specvol_anomaly(
        self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike, v_ref: ArrayLike = 0
    ) -> Any:
        """Return specific volume less a reference [m3/kg].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        v_ref
            The specific volume to subtract [m3/kg].
        """
        return _SPECVOL_ANOMALY(self._kernel_args, SA, CT, p, v_ref)

    def layer_specvol(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        p_top: ArrayLike,
        p_bottom: ArrayLike,
        v_ref: ArrayLike = 0,
    ) -> tuple[Any, ...]:
        """Return the mean and the moment of specific volume in a layer of constant water [m3/kg].

        With x linear in pressure, from 0 at the top to 1 at the bottom, the mean is the integral of
        v - v_ref over x, and the moment is that of x (v - v_ref).

        Parameters
        ----------
        SA, CT
            Absolute Salinity [g/kg], Conservative Temperature [degC].
        p_top, p_bottom
            Sea pressure at the layer's top and bottom [dbar], which may be equal.
        v_ref
            The specific volume to subtract [m3/kg].
        """
        return as_tuple(_LAYER_SPECVOL(self._kernel_args, SA, CT, p_top, p_bottom, v_ref))

    def linear_layer_specvol(
        self,
        SA_top: ArrayLike,
        SA_bottom: ArrayLike,
        CT_top: ArrayLike,
        CT_bottom: ArrayLike,
        p_top: ArrayLike,
        p_bottom: ArrayLike,
        v_ref: ArrayLike = 0,
    ) -> tuple[Any, ...]:
        """Return what ``layer_specvol`` does, for water that is linear in pressure.

        Parameters
        ----------
        SA_top, SA_bottom
            Absolute Salinity at the layer's top and bottom [g/kg].
        CT_top, CT_bottom
            Conservative Temperature there [degC].
        p_top, p_bottom
            Sea pressure there [dbar].
        v_ref
            The specific volume to subtract [m3/kg].
        """
        ends = SA_top, SA_bottom, CT_top, CT_bottom, p_top, p_bottom
        return as_tuple(_LINEAR_LAYER_SPECVOL(self._kernel_args, *ends, v_ref))

    def rho_anomaly(
        self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike, rho_ref: ArrayLike = 0
    ) -> Any:
        """Return density less a reference [kg/m3].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        rho_ref
            The density to subtract [kg/m3].
        """
        return _RHO_ANOMALY(self._kernel_args, SA, CT, p, rho_ref)

    def layer_rho(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        p_top: ArrayLike,
        p_bottom: ArrayLike,
        rho_ref: ArrayLike = 0,
    ) -> tuple[Any, ...]:
        """Return the mean and the moment of density in a layer of constant water [kg/m3].

        With x linear in pressure, from 0 at the top to 1 at the bottom, the mean is the integral of
        rho - rho_ref over x, and the moment is that of x (rho - rho_ref).

        Parameters
        ----------
        SA, CT
            Absolute Salinity [g/kg], Conservative Temperature [degC].
        p_top, p_bottom
            Sea pressure at the layer's top and bottom [dbar], which may be equal.
        rho_ref
            The density to subtract [kg/m3].
        """
        return as_tuple(_LAYER_RHO(self._kernel_args, SA, CT, p_top, p_bottom, rho_ref))

    def linear_layer_rho(
        self,
        SA_top: ArrayLike,
        SA_bottom: ArrayLike,
        CT_top: ArrayLike,
        CT_bottom: ArrayLike,
        p_top: ArrayLike,
        p_bottom: ArrayLike,
        rho_ref: ArrayLike = 0,
    ) -> tuple[Any, ...]:
        """Return what ``layer_rho`` does, for water that is linear in pressure.

        Parameters
        ----------
        SA_top, SA_bottom
            Absolute Salinity at the layer's top and bottom [g/kg].
        CT_top, CT_bottom
            Conservative Temperature there [degC].
        p_top, p_bottom
            Sea pressure there [dbar].
        rho_ref
            The density to subtract [kg/m3].
        """
        ends = SA_top, SA_bottom, CT_top, CT_bottom, p_top, p_bottom
        return as_tuple(_LINEAR_LAYER_RHO(self._kernel_args, *ends, rho_ref))
