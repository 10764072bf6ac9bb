"""The methods of EOS that convert temperature and salinity. They are named as in gsw."""

from __future__ import annotations  # This makes help() show ArrayLike by its name.

from typing import Any

from numpy.typing import ArrayLike

from .arrays.pointwise import Pointwise

CP0 = 3991.86795711963  # Potential enthalpy for each K of Conservative Temperature [J/(kg K)]

_CT_FROM_PT = Pointwise("ct_from_pt", inputs="SA pt", results="CT")
_PT_FROM_CT = Pointwise("pt_from_ct", inputs="SA CT", results="pt")
_CT_FROM_T = Pointwise("ct_from_t", inputs="SA t p", results="CT")
_T_FROM_CT = Pointwise("t_from_ct", inputs="SA CT p", results="t")
_PT0_FROM_T = Pointwise("pt0_from_t", inputs="SA t p", results="pt")
_CT_FREEZING = Pointwise(
    "ct_freezing_poly", inputs="SA p saturation_fraction", results="CT_freezing"
)
_T_FREEZING = Pointwise("t_freezing_poly", inputs="SA p saturation_fraction", results="t_freezing")
_SR_FROM_SP = Pointwise("sr_from_sp", inputs="SP", results="SR")
_SP_FROM_SR = Pointwise("sp_from_sr", inputs="SR", results="SP")


class WaterMethods:
    """Conversions and freezing points. They follow from the Gibbs function, not from either fit."""

    _kernel_args: tuple[int]  # `EOS` sets this to the number of its fit

    def CT_from_pt(self, SA: ArrayLike, pt: ArrayLike) -> Any:
        """Return Conservative Temperature [degC] from potential temperature.

        Parameters
        ----------
        SA, pt
            Absolute Salinity [g/kg], potential temperature at 0 dbar [degC].
        """
        return _CT_FROM_PT(self._kernel_args, SA, pt)

    def pt_from_CT(self, SA: ArrayLike, CT: ArrayLike) -> Any:
        """Return potential temperature at 0 dbar [degC] from Conservative Temperature.

        Parameters
        ----------
        SA, CT
            Absolute Salinity [g/kg], Conservative Temperature [degC].
        """
        return _PT_FROM_CT(self._kernel_args, SA, CT)

    def CT_from_t(self, SA: ArrayLike, t: ArrayLike, p: ArrayLike) -> Any:
        """Return Conservative Temperature [degC] from in-situ temperature.

        Parameters
        ----------
        SA, t, p
            Absolute Salinity [g/kg], in-situ temperature [degC], sea pressure [dbar].
        """
        return _CT_FROM_T(self._kernel_args, SA, t, p)

    def t_from_CT(self, SA: ArrayLike, CT: ArrayLike, p: ArrayLike) -> Any:
        """Return in-situ temperature [degC] from Conservative Temperature.

        Parameters
        ----------
        SA, CT, p
            Absolute Salinity [g/kg], Conservative Temperature [degC], sea pressure [dbar].
        """
        return _T_FROM_CT(self._kernel_args, SA, CT, p)

    def pt0_from_t(self, SA: ArrayLike, t: ArrayLike, p: ArrayLike) -> Any:
        """Return potential temperature at 0 dbar [degC] from in-situ temperature.

        Parameters
        ----------
        SA, t, p
            Absolute Salinity [g/kg], in-situ temperature [degC], sea pressure [dbar].
        """
        return _PT0_FROM_T(self._kernel_args, SA, t, p)

    def CT_freezing_poly(self, SA: ArrayLike, p: ArrayLike, saturation_fraction: ArrayLike) -> Any:
        """Return the Conservative Temperature [degC] of freezing, by TEOS-10's polynomial.

        Parameters
        ----------
        SA, p, saturation_fraction
            Absolute Salinity [g/kg], sea pressure [dbar], dissolved air from 0 (none) to 1.
        """
        return _CT_FREEZING(self._kernel_args, SA, p, saturation_fraction)

    def t_freezing_poly(self, SA: ArrayLike, p: ArrayLike, saturation_fraction: ArrayLike) -> Any:
        """Return the in-situ temperature [degC] of freezing that matches ``CT_freezing_poly``.

        Parameters
        ----------
        SA, p, saturation_fraction
            Absolute Salinity [g/kg], sea pressure [dbar], dissolved air from 0 (none) to 1.
        """
        return _T_FREEZING(self._kernel_args, SA, p, saturation_fraction)

    def SR_from_SP(self, SP: ArrayLike) -> Any:
        """Return Reference Salinity [g/kg]: the Absolute Salinity of water of standard composition.

        Parameters
        ----------
        SP
            Practical Salinity.
        """
        return _SR_FROM_SP(self._kernel_args, SP)

    def SP_from_SR(self, SR: ArrayLike) -> Any:
        """Return Practical Salinity from Reference Salinity.

        Parameters
        ----------
        SR
            Reference Salinity [g/kg].
        """
        return _SP_FROM_SR(self._kernel_args, SR)
