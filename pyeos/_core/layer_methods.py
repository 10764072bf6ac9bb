"""The methods of EOS that a layered model needs: anomalies, and their integrals over one layer."""

from __future__ import annotations  # This makes help() show ArrayLike by its name.

from typing import Any

from numpy.typing import ArrayLike

from .arrays.containers import as_tuple
from .arrays.pointwise import Pointwise

_UNIFORM_LAYER = "SA CT p_top p_bottom"
_LINEAR_LAYER = "SA_top SA_bottom CT_top CT_bottom p_top p_bottom"
_SPECVOL_RESULTS = "specvol_mean specvol_moment"
_RHO_RESULTS = "rho_mean rho_moment"

_SPECVOL_ANOMALY = Pointwise("specvol_anomaly", inputs="SA CT p v_ref")
_RHO_ANOMALY = Pointwise("rho_anomaly", inputs="SA CT p rho_ref")
_LAYER_SPECVOL = Pointwise(
    "layer_specvol", inputs=f"{_UNIFORM_LAYER} v_ref", results=_SPECVOL_RESULTS
)
_LAYER_RHO = Pointwise("layer_rho", inputs=f"{_UNIFORM_LAYER} rho_ref", results=_RHO_RESULTS)
_LINEAR_LAYER_SPECVOL = Pointwise(
    "linear_layer_specvol", inputs=f"{_LINEAR_LAYER} v_ref", results=_SPECVOL_RESULTS
)
_LINEAR_LAYER_RHO = Pointwise(
    "linear_layer_rho", inputs=f"{_LINEAR_LAYER} rho_ref", results=_RHO_RESULTS
)


class LayerMethods:
    """Pointwise functions, in which a point may stand for one layer of one column."""

    _kernel_args: tuple[int]  # `EOS` sets this to the number of its fit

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
        """Return the mean and the moment of specific volume in a layer of uniform water [m3/kg].

        With x linear in pressure, from 0 at the top to 1 at the bottom, the mean is the integral of
        v - v_ref over x, and the moment is the integral of x (v - v_ref).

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
        """Return the mean and moment of ``layer_specvol``, with SA and CT linear in pressure.

        Parameters
        ----------
        SA_top, SA_bottom
            Absolute Salinity at the layer's top and bottom [g/kg].
        CT_top, CT_bottom
            Conservative Temperature at the layer's top and bottom [degC].
        p_top, p_bottom
            Sea pressure at the layer's top and bottom [dbar].
        v_ref
            The specific volume to subtract [m3/kg].
        """
        layer = SA_top, SA_bottom, CT_top, CT_bottom, p_top, p_bottom
        return as_tuple(_LINEAR_LAYER_SPECVOL(self._kernel_args, *layer, v_ref))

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
        """Return the mean and the moment of density in a layer of uniform water [kg/m3].

        With x linear in pressure, from 0 at the top to 1 at the bottom, the mean is the integral of
        rho - rho_ref over x, and the moment is the integral of x (rho - rho_ref).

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
        """Return the mean and moment of ``layer_rho``, with SA and CT linear in pressure.

        Parameters
        ----------
        SA_top, SA_bottom
            Absolute Salinity at the layer's top and bottom [g/kg].
        CT_top, CT_bottom
            Conservative Temperature at the layer's top and bottom [degC].
        p_top, p_bottom
            Sea pressure at the layer's top and bottom [dbar].
        rho_ref
            The density to subtract [kg/m3].
        """
        layer = SA_top, SA_bottom, CT_top, CT_bottom, p_top, p_bottom
        return as_tuple(_LINEAR_LAYER_RHO(self._kernel_args, *layer, rho_ref))
