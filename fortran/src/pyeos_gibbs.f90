! Written by tools/generate.py; change that, not this.

!> Polynomials that follow from the Gibbs function. c(i, j) is the coefficient of y**j at point i.
!>
!> Negative SA counts as 0, in the same way as in pyeos_teos48_polynomials.
module pyeos_gibbs
  use pyeos_constants, only: wp, max_block, cp0, sso
  use pyeos_gibbs_table, only: per_gibbs_sa, per_gibbs_t, per_gibbs_p, &
      y_of_celsius_zero, g_000, g_010, g_011, g_012, g_013, g_014, &
      g_015, g_020, g_021, g_022, g_023, g_024, g_025, g_030, g_031, &
      g_032, g_033, g_034, g_035, g_040, g_041, g_042, g_043, g_044, &
      g_050, g_051, g_052, g_053, g_054, g_060, g_061, g_062
  use pyeos_gibbs_table, only: g_063, g_070, g_071, g_200, g_210, &
      g_211, g_212, g_213, g_214, g_215, g_220, g_221, g_222, g_223, &
      g_224, g_225, g_230, g_231, g_232, g_233, g_234, g_240, g_241, &
      g_242, g_243, g_250, g_260, g_300, g_310, g_311, g_312, g_313, &
      g_320, g_321, g_322, g_323
  use pyeos_gibbs_table, only: g_330, g_331, g_340, g_341, g_400, &
      g_410, g_411, g_420, g_430, g_440, g_450, g_500, g_510, g_600, &
      g_610, g_700, per_freezing_sa, f_000, f_001, f_002, f_003, f_200, &
      f_201, f_202, f_203, f_300, f_301, f_302, f_303, f_400, f_401, &
      f_402, f_403, f_500, f_501, f_502
  use pyeos_gibbs_table, only: f_600, f_601, f_700, f_701, air_fresh, air_per_sa, air_ratio
  implicit none
  private
  public :: ct_from_pt_block, ct_coefficients, entropy_coefficients, &
      surface_coefficients, ct_freezing_poly_block

contains

  !> CT, which is potential enthalpy over cp0 (3.3.1).
  pure subroutine ct_from_pt_block(n, sa, pt, ct)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), pt(n)
    real(wp), intent(out) :: ct(n)
    real(wp) :: s, x2, x, y, c0, c1, c2, c3, c4, c5, c6, c7
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = 0.5_wp*(sa(i) + abs(sa(i)))
      x2 = per_gibbs_sa*s
      x = sqrt(x2)
      y = per_gibbs_t*pt(i)
      c0 = ((g_000 - y_of_celsius_zero*g_010)/cp0) + x2*(((g_200 - &
          y_of_celsius_zero*g_210)/cp0) + x*(((g_300 - &
          y_of_celsius_zero*g_310)/cp0) + x*(((g_400 - &
          y_of_celsius_zero*g_410)/cp0) + x*(((g_500 - &
          y_of_celsius_zero*g_510)/cp0) + x*(((g_600 - &
          y_of_celsius_zero*g_610)/cp0) + x*((g_700)/cp0))))))
      c1 = ((-y_of_celsius_zero*(2*g_020))/cp0) + &
          x2*(((-y_of_celsius_zero*(2*g_220))/cp0) + &
          x*(((-y_of_celsius_zero*(2*g_320))/cp0) + &
          x*((-y_of_celsius_zero*(2*g_420))/cp0)))
      c2 = ((-g_020 - y_of_celsius_zero*(3*g_030))/cp0) + x2*(((-g_220 &
          - y_of_celsius_zero*(3*g_230))/cp0) + x*(((-g_320 - &
          y_of_celsius_zero*(3*g_330))/cp0) + x*((-g_420 - &
          y_of_celsius_zero*(3*g_430))/cp0)))
      c3 = ((-(2*g_030) - y_of_celsius_zero*(4*g_040))/cp0) + &
          x2*(((-(2*g_230) - y_of_celsius_zero*(4*g_240))/cp0) + &
          x*(((-(2*g_330) - y_of_celsius_zero*(4*g_340))/cp0) + &
          x*((-(2*g_430) - y_of_celsius_zero*(4*g_440))/cp0)))
      c4 = ((-(3*g_040) - y_of_celsius_zero*(5*g_050))/cp0) + &
          x2*(((-(3*g_240) - y_of_celsius_zero*(5*g_250))/cp0) + &
          x*(((-(3*g_340))/cp0) + x*((-(3*g_440) - &
          y_of_celsius_zero*(5*g_450))/cp0)))
      c5 = ((-(4*g_050) - y_of_celsius_zero*(6*g_060))/cp0) + &
          x2*(((-(4*g_250) - y_of_celsius_zero*(6*g_260))/cp0) + &
          x*(x*((-(4*g_450))/cp0)))
      c6 = ((-(5*g_060) - y_of_celsius_zero*(7*g_070))/cp0) + x2*(((-(5*g_260))/cp0))
      c7 = ((-(6*g_070))/cp0)
      ct(i) = c0 + y*(c1 + y*(c2 + y*(c3 + y*(c4 + y*(c5 + y*(c6 + y*c7))))))
    end do
  end subroutine ct_from_pt_block

  !> Of CT in potential temperature.
  pure subroutine ct_coefficients(n, sa, c)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n)
    real(wp), intent(out) :: c(max_block, 0:7)
    real(wp) :: s, x2, x
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = 0.5_wp*(sa(i) + abs(sa(i)))
      x2 = per_gibbs_sa*s
      x = sqrt(x2)
      c(i, 0) = ((g_000 - y_of_celsius_zero*g_010)/cp0) + x2*(((g_200 - &
          y_of_celsius_zero*g_210)/cp0) + x*(((g_300 - &
          y_of_celsius_zero*g_310)/cp0) + x*(((g_400 - &
          y_of_celsius_zero*g_410)/cp0) + x*(((g_500 - &
          y_of_celsius_zero*g_510)/cp0) + x*(((g_600 - &
          y_of_celsius_zero*g_610)/cp0) + x*((g_700)/cp0))))))
      c(i, 1) = ((-y_of_celsius_zero*(2*g_020))/cp0) + &
          x2*(((-y_of_celsius_zero*(2*g_220))/cp0) + &
          x*(((-y_of_celsius_zero*(2*g_320))/cp0) + &
          x*((-y_of_celsius_zero*(2*g_420))/cp0)))
      c(i, 2) = ((-g_020 - y_of_celsius_zero*(3*g_030))/cp0) + &
          x2*(((-g_220 - y_of_celsius_zero*(3*g_230))/cp0) + &
          x*(((-g_320 - y_of_celsius_zero*(3*g_330))/cp0) + x*((-g_420 &
          - y_of_celsius_zero*(3*g_430))/cp0)))
      c(i, 3) = ((-(2*g_030) - y_of_celsius_zero*(4*g_040))/cp0) + &
          x2*(((-(2*g_230) - y_of_celsius_zero*(4*g_240))/cp0) + &
          x*(((-(2*g_330) - y_of_celsius_zero*(4*g_340))/cp0) + &
          x*((-(2*g_430) - y_of_celsius_zero*(4*g_440))/cp0)))
      c(i, 4) = ((-(3*g_040) - y_of_celsius_zero*(5*g_050))/cp0) + &
          x2*(((-(3*g_240) - y_of_celsius_zero*(5*g_250))/cp0) + &
          x*(((-(3*g_340))/cp0) + x*((-(3*g_440) - &
          y_of_celsius_zero*(5*g_450))/cp0)))
      c(i, 5) = ((-(4*g_050) - y_of_celsius_zero*(6*g_060))/cp0) + &
          x2*(((-(4*g_250) - y_of_celsius_zero*(6*g_260))/cp0) + &
          x*(x*((-(4*g_450))/cp0)))
      c(i, 6) = ((-(5*g_060) - y_of_celsius_zero*(7*g_070))/cp0) + x2*(((-(5*g_260))/cp0))
      c(i, 7) = ((-(6*g_070))/cp0)
    end do
  end subroutine ct_coefficients

  !> Of dg/dy, which is -40 K times entropy, less a function of salinity alone.
  pure subroutine entropy_coefficients(n, sa, p, c)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n)
    real(wp), intent(out) :: c(max_block, 0:7)
    real(wp) :: s, x2, x, z
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = 0.5_wp*(sa(i) + abs(sa(i)))
      x2 = per_gibbs_sa*s
      x = sqrt(x2)
      z = per_gibbs_p*p(i)
      c(i, 0) = (z*(g_011 + z*(g_012 + z*(g_013 + z*(g_014 + &
          z*g_015))))) + x2*((z*(g_211 + z*(g_212 + z*(g_213 + z*(g_214 &
          + z*g_215))))) + x*((z*(g_311 + z*(g_312 + z*g_313))) + &
          x*(z*g_411)))
      c(i, 1) = ((2*g_020) + z*((2*g_021) + z*((2*g_022) + z*((2*g_023) &
          + z*((2*g_024) + z*(2*g_025)))))) + x2*(((2*g_220) + &
          z*((2*g_221) + z*((2*g_222) + z*((2*g_223) + z*((2*g_224) + &
          z*(2*g_225)))))) + x*(((2*g_320) + z*((2*g_321) + &
          z*((2*g_322) + z*(2*g_323)))) + x*(2*g_420)))
      c(i, 2) = ((3*g_030) + z*((3*g_031) + z*((3*g_032) + z*((3*g_033) &
          + z*((3*g_034) + z*(3*g_035)))))) + x2*(((3*g_230) + &
          z*((3*g_231) + z*((3*g_232) + z*((3*g_233) + z*(3*g_234))))) &
          + x*(((3*g_330) + z*(3*g_331)) + x*(3*g_430)))
      c(i, 3) = ((4*g_040) + z*((4*g_041) + z*((4*g_042) + z*((4*g_043) &
          + z*(4*g_044))))) + x2*(((4*g_240) + z*((4*g_241) + &
          z*((4*g_242) + z*(4*g_243)))) + x*(((4*g_340) + z*(4*g_341)) &
          + x*(4*g_440)))
      c(i, 4) = ((5*g_050) + z*((5*g_051) + z*((5*g_052) + z*((5*g_053) &
          + z*(5*g_054))))) + x2*((5*g_250) + x*(x*(5*g_450)))
      c(i, 5) = ((6*g_060) + z*((6*g_061) + z*((6*g_062) + z*(6*g_063)))) + x2*((6*g_260))
      c(i, 6) = ((7*g_070) + z*(7*g_071))
      c(i, 7) = 0
    end do
  end subroutine entropy_coefficients

  !> The same at p = 0.
  pure subroutine surface_coefficients(n, sa, c)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n)
    real(wp), intent(out) :: c(max_block, 0:7)
    real(wp) :: s, x2, x
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = 0.5_wp*(sa(i) + abs(sa(i)))
      x2 = per_gibbs_sa*s
      x = sqrt(x2)
      c(i, 0) = 0
      c(i, 1) = (2*g_020) + x2*((2*g_220) + x*((2*g_320) + x*(2*g_420)))
      c(i, 2) = (3*g_030) + x2*((3*g_230) + x*((3*g_330) + x*(3*g_430)))
      c(i, 3) = (4*g_040) + x2*((4*g_240) + x*((4*g_340) + x*(4*g_440)))
      c(i, 4) = (5*g_050) + x2*((5*g_250) + x*(x*(5*g_450)))
      c(i, 5) = (6*g_060) + x2*((6*g_260))
      c(i, 6) = (7*g_070)
      c(i, 7) = 0
    end do
  end subroutine surface_coefficients

  !> The CT of freezing.
  pure subroutine ct_freezing_poly_block(n, sa, p, saturation_fraction, ct)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n), saturation_fraction(n)
    real(wp), intent(out) :: ct(n)
    real(wp) :: s, x2, x, z, air_free, air
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = 0.5_wp*(sa(i) + abs(sa(i)))
      x2 = per_freezing_sa*s
      x = sqrt(x2)
      z = per_gibbs_p*p(i)
      air_free = (f_000 + z*(f_001 + z*(f_002 + z*f_003))) + x2*((f_200 &
          + z*(f_201 + z*(f_202 + z*f_203))) + x*((f_300 + z*(f_301 + &
          z*(f_302 + z*f_303))) + x*((f_400 + z*(f_401 + z*(f_402 + &
          z*f_403))) + x*((f_500 + z*(f_501 + z*f_502)) + x*((f_600 + &
          z*f_601) + x*(f_700 + z*f_701))))))
      air = (air_fresh - air_per_sa*s)*((1 + air_ratio) - (air_ratio/sso)*s)
      ct(i) = air_free - (1.0e-3_wp*saturation_fraction(i))*air
    end do
  end subroutine ct_freezing_poly_block
end module pyeos_gibbs
