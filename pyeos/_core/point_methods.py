"""The methods of EOS that work point by point. Names and argument order are those of gsw."""

from __future__ import annotations  # This makes help() show ArrayLike by its name.

from collections.abc import Hashable
from typing import Any

from numpy.typing import ArrayLike

from . import funnel
from .arrays.blocks import rho_by_levels
from .arrays.containers import as_tuple
from .arrays.pairs import nsquared
from .arrays.pointwise import Pointwise

_SPECVOL = Pointwise("specvol")
_RHO = Pointwise("rho", shortcut=rho_by_levels)
_ALPHA = Pointwise("alpha")
_BETA = Pointwise("beta")
_ALPHA_ON_BETA = Pointwise("alpha_on_beta")
_RHO_ALPHA_BETA = Pointwise("rho_alpha_beta", results="rho alpha beta")
_SPECVOL_ALPHA_BETA = Pointwise("specvol_alpha_beta", results="specvol alpha beta")
_SPECVOL_ANOM_STANDARD = Pointwise("specvol_anom_standard")
_SIGMA0 = Pointwise("sigma0", inputs="SA CT")
_SIGMA1 = Pointwise("sigma1", inputs="SA CT")
_SIGMA2 = Pointwise("sigma2", inputs="SA CT")
_SIGMA3 = Pointwise("sigma3", inputs="SA CT")
_SIGMA4 = Pointwise("sigma4", inputs="SA CT")
_SPECVOL_FIRST_DERIVATIVES = Pointwise("specvol_first_derivatives", results="v_SA v_CT v_P")
_SPECVOL_SECOND_DERIVATIVES = Pointwise(
    "specvol_second_derivatives", results="v_SA_SA v_SA_CT v_CT_CT v_SA_P v_CT_P"
)
_RHO_FIRST_DERIVATIVES = Pointwise("rho_first_derivatives", results="rho_SA rho_CT rho_P")
_RHO_SECOND_DERIVATIVES = Pointwise(
    "rho_second_derivatives", results="rho_SA_SA rho_SA_CT rho_CT_CT rho_SA_P rho_CT_P"
)
_SOUND_SPEED = Pointwise("sound_speed")
_KAPPA = Pointwise("kappa")
_CABBELING = Pointwise("cabbeling")
_THERMOBARIC = Pointwise("thermobaric")
_ENTHALPY = Pointwise("enthalpy")
_DYNAMIC_ENTHALPY = Pointwise("dynamic_enthalpy")
_ENTHALPY_DIFF = Pointwise("enthalpy_diff", inputs="SA CT p_shallow p_deep")
_ENTHALPY_FIRST_DERIVATIVES = Pointwise("enthalpy_first_derivatives", results="h_SA h_CT")
_ENTHALPY_SECOND_DERIVATIVES = Pointwise(
    "enthalpy_second_derivatives", results="h_SA_SA h_SA_CT h_CT_CT"
)
_INTERNAL_ENERGY = Pointwise("internal_energy")
_SPECVOL_SSO_0 = Pointwise("specvol_sso_0", inputs="p", results="specvol_SSO_0")
_ENTHALPY_SSO_0 = Pointwise("enthalpy_sso_0", inputs="p", results="enthalpy_SSO_0")
_GRAV = Pointwise("grav", inputs="lat p")
# The "full" kernels also take these two terms of the geopotential, which most callers leave out.
_GEOPOTENTIAL_TERMS = "geo_strf_dyn_height sea_surface_geopotential"
_Z_FROM_P = Pointwise("z_from_p", inputs="p lat", results="z")
_Z_FROM_P_FULL = Pointwise("z_from_p_full", inputs=f"p lat {_GEOPOTENTIAL_TERMS}", results="z")
_P_FROM_Z = Pointwise("p_from_z", inputs="z lat", results="p")
_P_FROM_Z_FULL = Pointwise("p_from_z_full", inputs=f"z lat {_GEOPOTENTIAL_TERMS}", results="p")
_INFUNNEL = Pointwise("infunnel", kernel=funnel.infunnel_kernel, dtype=bool)


def _is_default_zero(value: ArrayLike) -> bool:
    """Return whether an argument has its default, the integer 0.

    An array of zeros does not count, because its shape and labels belong in the result.
    """
    return type(value) is int and value == 0


class PointMethods:
    """Functions of a point. They broadcast numbers, and NumPy, masked, dask or xarray arrays."""

    _kernel_args: tuple[int]  # `EOS` sets this to the number of its fit

    def specvol(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return specific volume [m3/kg].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _SPECVOL(self._kernel_args, SA, CT, p)

    def rho(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return in-situ density [kg/m3].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _RHO(self._kernel_args, SA, CT, p)

    def alpha(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return the thermal expansion coefficient with respect to CT [1/K].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _ALPHA(self._kernel_args, SA, CT, p)

    def beta(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return the saline contraction coefficient at constant CT [kg/g].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _BETA(self._kernel_args, SA, CT, p)

    def alpha_on_beta(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return alpha/beta [g/(kg K)].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _ALPHA_ON_BETA(self._kernel_args, SA, CT, p)

    def rho_alpha_beta(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> tuple[Any, ...]:
        """Return density [kg/m3], alpha [1/K] and beta [kg/g].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return as_tuple(_RHO_ALPHA_BETA(self._kernel_args, SA, CT, p))

    def specvol_alpha_beta(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> tuple[Any, ...]:
        """Return specific volume [m3/kg], alpha [1/K] and beta [kg/g].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return as_tuple(_SPECVOL_ALPHA_BETA(self._kernel_args, SA, CT, p))

    def specvol_anom_standard(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return specific volume less its value at 35.16504 g/kg, 0 degC and the same p [m3/kg].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _SPECVOL_ANOM_STANDARD(self._kernel_args, SA, CT, p)

    def sigma0(self, SA: ArrayLike, CT: ArrayLike) -> Any:
        """Return potential density at 0 dbar, less 1000 [kg/m3].

        Parameters
        ----------
        SA, CT
            Absolute Salinity [g/kg], Conservative Temperature [degC].
        """
        return _SIGMA0(self._kernel_args, SA, CT)

    def sigma1(self, SA: ArrayLike, CT: ArrayLike) -> Any:
        """Return potential density at 1000 dbar, less 1000 [kg/m3].

        Parameters
        ----------
        SA, CT
            Absolute Salinity [g/kg], Conservative Temperature [degC].
        """
        return _SIGMA1(self._kernel_args, SA, CT)

    def sigma2(self, SA: ArrayLike, CT: ArrayLike) -> Any:
        """Return potential density at 2000 dbar, less 1000 [kg/m3].

        Parameters
        ----------
        SA, CT
            Absolute Salinity [g/kg], Conservative Temperature [degC].
        """
        return _SIGMA2(self._kernel_args, SA, CT)

    def sigma3(self, SA: ArrayLike, CT: ArrayLike) -> Any:
        """Return potential density at 3000 dbar, less 1000 [kg/m3].

        Parameters
        ----------
        SA, CT
            Absolute Salinity [g/kg], Conservative Temperature [degC].
        """
        return _SIGMA3(self._kernel_args, SA, CT)

    def sigma4(self, SA: ArrayLike, CT: ArrayLike) -> Any:
        """Return potential density at 4000 dbar, less 1000 [kg/m3].

        Parameters
        ----------
        SA, CT
            Absolute Salinity [g/kg], Conservative Temperature [degC].
        """
        return _SIGMA4(self._kernel_args, SA, CT)

    def specvol_first_derivatives(
        self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike
    ) -> tuple[Any, ...]:
        """Return the derivatives v_SA, v_CT and v_P, in m3/kg per g/kg, per K and per Pa.

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return as_tuple(_SPECVOL_FIRST_DERIVATIVES(self._kernel_args, SA, CT, p))

    def specvol_second_derivatives(
        self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike
    ) -> tuple[Any, ...]:
        """Return v_SA_SA, v_SA_CT, v_CT_CT, v_SA_P and v_CT_P, in m3/kg, g/kg, K and Pa.

        In the 48-term fit the second derivative in SA is infinite at SA = 0.

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return as_tuple(_SPECVOL_SECOND_DERIVATIVES(self._kernel_args, SA, CT, p))

    def rho_first_derivatives(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> tuple[Any, ...]:
        """Return the derivatives rho_SA, rho_CT and rho_P, in kg/m3 per g/kg, per K and per Pa.

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return as_tuple(_RHO_FIRST_DERIVATIVES(self._kernel_args, SA, CT, p))

    def rho_second_derivatives(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> tuple[Any, ...]:
        """Return rho_SA_SA, rho_SA_CT, rho_CT_CT, rho_SA_P and rho_CT_P, in kg/m3, g/kg, K and Pa.

        In the 48-term fit the second derivative in SA is infinite at SA = 0.

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return as_tuple(_RHO_SECOND_DERIVATIVES(self._kernel_args, SA, CT, p))

    def sound_speed(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return the speed of sound [m/s].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _SOUND_SPEED(self._kernel_args, SA, CT, p)

    def kappa(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return isentropic compressibility [1/Pa].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _KAPPA(self._kernel_args, SA, CT, p)

    def cabbeling(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return the cabbeling coefficient [1/K2].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _CABBELING(self._kernel_args, SA, CT, p)

    def thermobaric(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return the thermobaric coefficient [1/(K Pa)].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _THERMOBARIC(self._kernel_args, SA, CT, p)

    def enthalpy(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return specific enthalpy [J/kg].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _ENTHALPY(self._kernel_args, SA, CT, p)

    def dynamic_enthalpy(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return enthalpy less potential enthalpy [J/kg].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _DYNAMIC_ENTHALPY(self._kernel_args, SA, CT, p)

    def enthalpy_diff(
        self, SA: ArrayLike, CT: ArrayLike, p_shallow: ArrayLike, p_deep: ArrayLike
    ) -> Any:
        """Return h(p_deep) - h(p_shallow) [J/kg], at full precision however thin the layer.

        Parameters
        ----------
        SA
            Absolute Salinity [g/kg].
        CT
            Conservative Temperature [degC].
        p_shallow
            Sea pressure at the top of the layer [dbar].
        p_deep
            Sea pressure at the bottom of the layer [dbar].
        """
        return _ENTHALPY_DIFF(self._kernel_args, SA, CT, p_shallow, p_deep)

    def enthalpy_first_derivatives(
        self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike
    ) -> tuple[Any, ...]:
        """Return the derivatives h_SA and h_CT, in J/kg per g/kg and per K.

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return as_tuple(_ENTHALPY_FIRST_DERIVATIVES(self._kernel_args, SA, CT, p))

    def enthalpy_second_derivatives(
        self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike
    ) -> tuple[Any, ...]:
        """Return h_SA_SA, h_SA_CT and h_CT_CT, in J/kg, g/kg and K.

        In the 48-term fit the second derivative in SA is infinite at SA = 0.

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return as_tuple(_ENTHALPY_SECOND_DERIVATIVES(self._kernel_args, SA, CT, p))

    def specvol_SSO_0(self, p: ArrayLike) -> Any:
        """Return the specific volume [m3/kg] of the Standard Ocean: 35.16504 g/kg and 0 degC.

        Parameters
        ----------
        p
            Sea pressure [dbar].
        """
        return _SPECVOL_SSO_0(self._kernel_args, p)

    def enthalpy_SSO_0(self, p: ArrayLike) -> Any:
        """Return the specific enthalpy [J/kg] of the Standard Ocean: 35.16504 g/kg and 0 degC.

        Parameters
        ----------
        p
            Sea pressure [dbar].
        """
        return _ENTHALPY_SSO_0(self._kernel_args, p)

    def internal_energy(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return specific internal energy [J/kg].

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _INTERNAL_ENERGY(self._kernel_args, SA, CT, p)

    def grav(self, lat: ArrayLike, p: ArrayLike) -> Any:
        """Return gravitational acceleration in the ocean [m/s2].

        Parameters
        ----------
        lat
            Latitude [degrees north].
        p
            Sea pressure [dbar].
        """
        return _GRAV(self._kernel_args, lat, p)

    def z_from_p(
        self,
        p: ArrayLike,
        lat: ArrayLike,
        geo_strf_dyn_height: ArrayLike = 0,
        sea_surface_geopotential: ArrayLike = 0,
        *,
        constant_gravity: bool = False,
    ) -> Any:
        """Return height [m], which is negative in the ocean.

        Parameters
        ----------
        p
            Sea pressure [dbar].
        lat
            Latitude [degrees north].
        geo_strf_dyn_height
            Dynamic height relative to p = 0 [m2/s2]. Omitting it costs up to 4 m in z.
        sea_surface_geopotential
            Geopotential at p = 0 [m2/s2].
        constant_gravity
            Whether gravity has its surface value at every depth.
        """
        kernel_args = (*self._kernel_args, bool(constant_gravity))
        if _is_default_zero(geo_strf_dyn_height) and _is_default_zero(sea_surface_geopotential):
            return _Z_FROM_P(kernel_args, p, lat)
        return _Z_FROM_P_FULL(kernel_args, p, lat, geo_strf_dyn_height, sea_surface_geopotential)

    def p_from_z(
        self,
        z: ArrayLike,
        lat: ArrayLike,
        geo_strf_dyn_height: ArrayLike = 0,
        sea_surface_geopotential: ArrayLike = 0,
        *,
        constant_gravity: bool = False,
    ) -> Any:
        """Return sea pressure [dbar] from height. This is the inverse of `z_from_p`.

        Parameters
        ----------
        z
            Height [m], negative in the ocean. A z above 5 m may be a depth, and raises ValueError.
        lat
            Latitude [degrees north].
        geo_strf_dyn_height
            Dynamic height relative to p = 0 [m2/s2]. Omitting it costs up to 4 m in z.
        sea_surface_geopotential
            Geopotential at p = 0 [m2/s2].
        constant_gravity
            Whether gravity has its surface value at every depth.
        """
        kernel_args = (*self._kernel_args, bool(constant_gravity))
        if _is_default_zero(geo_strf_dyn_height) and _is_default_zero(sea_surface_geopotential):
            return _P_FROM_Z(kernel_args, z, lat)
        return _P_FROM_Z_FULL(kernel_args, z, lat, geo_strf_dyn_height, sea_surface_geopotential)

    def Nsquared(
        self,
        SA: ArrayLike,
        CT: ArrayLike,
        p: ArrayLike,
        lat: ArrayLike | None = None,
        axis: int = 0,
        *,
        dim: Hashable | None = None,
    ) -> tuple[Any, ...]:
        """Return the squared buoyancy frequency [1/s2] between samples, and its pressure [dbar].

        The frequency is NaN between two samples at the same pressure.

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        lat
            Latitude [degrees north]. Without it, gravity is 9.7963 m/s2.
        axis, dim
            The vertical axis, or for DataArrays the name of the vertical dimension.
        """
        values = [SA, CT, p] if lat is None else [SA, CT, p, lat]
        return as_tuple(nsquared(self._kernel_args[0], values, axis, dim))

    def infunnel(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return whether the water is in the range over which the fits were made; False for NaN.

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        if (
            isinstance(SA, float | int)
            and isinstance(CT, float | int)
            and isinstance(p, float | int)
        ):
            return funnel.contains_point(SA, CT, p)
        return _INFUNNEL(self._kernel_args, SA, CT, p)
