"""The methods of EOS that solve for salinity or temperature. They are named as in gsw."""

from __future__ import annotations  # This makes help() show ArrayLike by its name.

from typing import Any

from numpy.typing import ArrayLike

from .arrays.containers import as_tuple
from .arrays.pointwise import Pointwise

_SA_FROM_RHO = Pointwise("sa_from_rho", inputs="rho CT p", results="SA")
_CT_FROM_RHO = Pointwise("ct_from_rho", inputs="rho SA p", results="CT CT_multiple")
_CT_FROM_ENTHALPY = Pointwise("ct_from_enthalpy", inputs="SA h p", results="CT")
_CT_MAXDENSITY = Pointwise("ct_maxdensity", inputs="SA p", results="CT_maxdensity")


class InverseMethods:
    """Inverses of the fit. Each is exact to round-off, and gives NaN where there is no root."""

    _kernel_args: tuple[int]  # `EOS` sets this to the number of its fit

    def SA_from_rho(self, rho: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return the Absolute Salinity [g/kg], from 0 to 50, that has this density.

        Parameters
        ----------
        rho, CT, p
            In-situ density [kg/m3], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _SA_FROM_RHO(self._kernel_args, rho, CT, p)

    def CT_from_rho(self, rho: ArrayLike, SA: ArrayLike, p: ArrayLike) -> tuple[Any, ...]:
        """Return the Conservative Temperature [degC], from freezing to 40, that has this density.

        Brackish water may have a second, colder root. The second result is that root, or else NaN.

        Parameters
        ----------
        rho, SA, p
            In-situ density [kg/m3], Absolute Salinity [g/kg], sea pressure [dbar].
        """
        return as_tuple(_CT_FROM_RHO(self._kernel_args, rho, SA, p))

    def CT_from_enthalpy(self, SA: ArrayLike, h: ArrayLike, p: ArrayLike) -> Any:
        """Return the Conservative Temperature [degC], from 1 K below freezing to 40, of enthalpy h.

        Parameters
        ----------
        SA, h, p
            Absolute Salinity [g/kg], specific enthalpy [J/kg], sea pressure [dbar].
        """
        return _CT_FROM_ENTHALPY(self._kernel_args, SA, h, p)

    def CT_maxdensity(self, SA: ArrayLike, p: ArrayLike) -> Any:
        """Return the Conservative Temperature [degC] at which density is greatest.

        For seawater this temperature is below freezing, where the fit is extrapolated.

        Parameters
        ----------
        SA, p
            Absolute Salinity [g/kg], sea pressure [dbar].
        """
        return _CT_MAXDENSITY(self._kernel_args, SA, p)
