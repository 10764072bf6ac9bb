! Written by tools/generate.py; change that, not this.

!> The mean and the first moment of specific volume or density f over a layer.
!>
!> With x from 0 at the layer's top to 1 at its bottom, mean is the integral of f - ref, and moment
!> that of x (f - ref). Both come from Gauss's rule at x = 1/2 -+ outer and 1/2 -+ inner.
!> The rule is exact up to the seventh power of x, and so for the 75-term volume of constant water.
!>
!> Constant water enters a fit only through seven coefficients of pressure, which are found once for
!> the four points. Units are as in pyeos_fit; n is at most max_block.
module pyeos_layers
  use pyeos_constants, only: wp, max_block, nan
  use pyeos_teos48_table, only: b_000, b_010, b_020, b_030, b_200, &
      b_210, b_220, b_300, b_310, b_320, b_330, b_001, b_011, b_021, &
      b_201, b_211, b_002, b_012, b_022, b_202, a_000, a_010, a_020, &
      a_030, a_040, a_200, a_210, a_220, a_230, a_240, a_300, a_310, &
      a_320, a_330, a_340, a_400
  use pyeos_teos48_table, only: a_001, a_011, a_021, a_031, a_201, &
      a_211, a_002, a_012, a_022, a_212, a_003, a_013
  use pyeos_teos75_table, only: sa_offset, per_sa_unit, per_ct_unit, &
      per_p_unit, v_000, v_100, v_200, v_300, v_400, v_500, v_600, &
      v_010, v_110, v_210, v_310, v_410, v_510, v_020, v_120, v_220, &
      v_320, v_420, v_030, v_130, v_230, v_330, v_040, v_140, v_240, &
      v_050, v_150, v_060, v_001, v_101, v_201, v_301
  use pyeos_teos75_table, only: v_401, v_501, v_011, v_111, v_211, &
      v_311, v_411, v_021, v_121, v_221, v_321, v_031, v_131, v_231, &
      v_041, v_141, v_051, v_002, v_102, v_202, v_302, v_402, v_012, &
      v_112, v_212, v_312, v_022, v_122, v_222, v_032, v_132, v_042, &
      v_003, v_103, v_203, v_013
  use pyeos_teos75_table, only: v_113, v_023, v_004, v_104, v_014, v_005, v_006
  use pyeos_selection, only: eos_t, fit_of, no_fit, teos48
  use pyeos_fit, only: specvol_block, rho_block
  implicit none
  private
  public :: layer_specvol_block, layer_rho_block, linear_layer_specvol_block, linear_layer_rho_block

  real(wp), parameter :: outer = 0.430568155797026288_wp
  real(wp), parameter :: inner = 0.169990521792428132_wp
  real(wp), parameter :: outer_weight = 0.173927422568726929_wp
  real(wp), parameter :: inner_weight = 0.5_wp - outer_weight

contains

  !> The specific volume of a layer whose water is constant.
  pure subroutine layer_specvol_block(eos, n, sa, ct, p_top, p_bottom, ref, mean, moment)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), ref
    real(wp), intent(out) :: mean(n), moment(n)

    if (fit_of(eos) == teos48) then
      call teos48_layer_specvol(n, sa, ct, p_top, p_bottom, ref, mean, moment)
    else
      call teos75_layer_specvol(n, sa, ct, p_top, p_bottom, ref, mean, moment)
    end if
    if (fit_of(eos) == no_fit) then
      mean = nan
      moment = nan
    end if
  end subroutine layer_specvol_block

  !> The density of a layer whose water is constant.
  pure subroutine layer_rho_block(eos, n, sa, ct, p_top, p_bottom, ref, mean, moment)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), ref
    real(wp), intent(out) :: mean(n), moment(n)

    if (fit_of(eos) == teos48) then
      call teos48_layer_rho(n, sa, ct, p_top, p_bottom, ref, mean, moment)
    else
      call teos75_layer_rho(n, sa, ct, p_top, p_bottom, ref, mean, moment)
    end if
    if (fit_of(eos) == no_fit) then
      mean = nan
      moment = nan
    end if
  end subroutine layer_rho_block

  !> The specific volume of a layer whose SA and CT are linear in pressure.
  pure subroutine linear_layer_specvol_block(eos, n, sa_top, sa_bottom, &
      ct_top, ct_bottom, p_top, p_bottom, ref, mean, moment)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa_top(n), sa_bottom(n), ct_top(n), &
        ct_bottom(n), p_top(n), p_bottom(n), ref
    real(wp), intent(out) :: mean(n), moment(n)
    real(wp), dimension(max_block) :: sa, ct, p, f1, f2, f3, f4
    real(wp) :: central
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      sa(i) = 0.5_wp*(sa_top(i) + sa_bottom(i)) - outer*(sa_bottom(i) - sa_top(i))
      ct(i) = 0.5_wp*(ct_top(i) + ct_bottom(i)) - outer*(ct_bottom(i) - ct_top(i))
      p(i) = 0.5_wp*(p_top(i) + p_bottom(i)) - outer*(p_bottom(i) - p_top(i))
    end do
    call specvol_block(eos, n, sa, ct, p, f1)
    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      sa(i) = 0.5_wp*(sa_top(i) + sa_bottom(i)) - inner*(sa_bottom(i) - sa_top(i))
      ct(i) = 0.5_wp*(ct_top(i) + ct_bottom(i)) - inner*(ct_bottom(i) - ct_top(i))
      p(i) = 0.5_wp*(p_top(i) + p_bottom(i)) - inner*(p_bottom(i) - p_top(i))
    end do
    call specvol_block(eos, n, sa, ct, p, f2)
    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      sa(i) = 0.5_wp*(sa_top(i) + sa_bottom(i)) + inner*(sa_bottom(i) - sa_top(i))
      ct(i) = 0.5_wp*(ct_top(i) + ct_bottom(i)) + inner*(ct_bottom(i) - ct_top(i))
      p(i) = 0.5_wp*(p_top(i) + p_bottom(i)) + inner*(p_bottom(i) - p_top(i))
    end do
    call specvol_block(eos, n, sa, ct, p, f3)
    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      sa(i) = 0.5_wp*(sa_top(i) + sa_bottom(i)) + outer*(sa_bottom(i) - sa_top(i))
      ct(i) = 0.5_wp*(ct_top(i) + ct_bottom(i)) + outer*(ct_bottom(i) - ct_top(i))
      p(i) = 0.5_wp*(p_top(i) + p_bottom(i)) + outer*(p_bottom(i) - p_top(i))
    end do
    call specvol_block(eos, n, sa, ct, p, f4)
    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      central = f2(i) + f3(i)
      mean(i) = (0.5_wp*central - ref) + outer_weight*((f1(i) + f4(i)) - central)
      moment(i) = 0.5_wp*mean(i) + ((outer*outer_weight)*(f4(i) - &
          f1(i)) + (inner*inner_weight)*(f3(i) - f2(i)))
    end do
  end subroutine linear_layer_specvol_block

  !> The density of a layer whose SA and CT are linear in pressure.
  pure subroutine linear_layer_rho_block(eos, n, sa_top, sa_bottom, &
      ct_top, ct_bottom, p_top, p_bottom, ref, mean, moment)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa_top(n), sa_bottom(n), ct_top(n), &
        ct_bottom(n), p_top(n), p_bottom(n), ref
    real(wp), intent(out) :: mean(n), moment(n)
    real(wp), dimension(max_block) :: sa, ct, p, f1, f2, f3, f4
    real(wp) :: central
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      sa(i) = 0.5_wp*(sa_top(i) + sa_bottom(i)) - outer*(sa_bottom(i) - sa_top(i))
      ct(i) = 0.5_wp*(ct_top(i) + ct_bottom(i)) - outer*(ct_bottom(i) - ct_top(i))
      p(i) = 0.5_wp*(p_top(i) + p_bottom(i)) - outer*(p_bottom(i) - p_top(i))
    end do
    call rho_block(eos, n, sa, ct, p, f1)
    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      sa(i) = 0.5_wp*(sa_top(i) + sa_bottom(i)) - inner*(sa_bottom(i) - sa_top(i))
      ct(i) = 0.5_wp*(ct_top(i) + ct_bottom(i)) - inner*(ct_bottom(i) - ct_top(i))
      p(i) = 0.5_wp*(p_top(i) + p_bottom(i)) - inner*(p_bottom(i) - p_top(i))
    end do
    call rho_block(eos, n, sa, ct, p, f2)
    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      sa(i) = 0.5_wp*(sa_top(i) + sa_bottom(i)) + inner*(sa_bottom(i) - sa_top(i))
      ct(i) = 0.5_wp*(ct_top(i) + ct_bottom(i)) + inner*(ct_bottom(i) - ct_top(i))
      p(i) = 0.5_wp*(p_top(i) + p_bottom(i)) + inner*(p_bottom(i) - p_top(i))
    end do
    call rho_block(eos, n, sa, ct, p, f3)
    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      sa(i) = 0.5_wp*(sa_top(i) + sa_bottom(i)) + outer*(sa_bottom(i) - sa_top(i))
      ct(i) = 0.5_wp*(ct_top(i) + ct_bottom(i)) + outer*(ct_bottom(i) - ct_top(i))
      p(i) = 0.5_wp*(p_top(i) + p_bottom(i)) + outer*(p_bottom(i) - p_top(i))
    end do
    call rho_block(eos, n, sa, ct, p, f4)
    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      central = f2(i) + f3(i)
      mean(i) = (0.5_wp*central - ref) + outer_weight*((f1(i) + f4(i)) - central)
      moment(i) = 0.5_wp*mean(i) + ((outer*outer_weight)*(f4(i) - &
          f1(i)) + (inner*inner_weight)*(f3(i) - f2(i)))
    end do
  end subroutine linear_layer_rho_block

  !> The rule for constant water, in one fit.
  pure subroutine teos48_layer_specvol(n, sa, ct, p_top, p_bottom, ref, mean, moment)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), ref
    real(wp), intent(out) :: mean(n), moment(n)
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, middle, span, q, f1, f2, f3, f4, central
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = 0.5_wp*(sa(i) + abs(sa(i)))
      r = sqrt(s)
      t = ct(i)
      a0 = (a_000 + t*(a_010 + t*(a_020 + t*(a_030 + t*a_040)))) + &
          s*((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
          r*((a_300 + t*(a_310 + t*(a_320 + t*(a_330 + t*a_340)))) + &
          r*a_400))
      a1 = (a_001 + t*(a_011 + t*(a_021 + t*a_031))) + s*((a_201 + t*a_211))
      a2 = (a_002 + t*(a_012 + t*a_022)) + s*(t*a_212)
      a3 = (a_003 + t*a_013)
      b0 = (b_000 + t*(b_010 + t*(b_020 + t*b_030))) + s*((b_200 + &
          t*(b_210 + t*b_220)) + r*(b_300 + t*(b_310 + t*(b_320 + &
          t*b_330))))
      b1 = (b_001 + t*(b_011 + t*b_021)) + s*((b_201 + t*b_211))
      b2 = (b_002 + t*(b_012 + t*b_022)) + s*(b_202)
      middle = (0.5_wp)*(p_top(i) + p_bottom(i))
      span = (p_bottom(i) - p_top(i))
      q = middle - outer*span
      f1 = (a0 + q*(a1 + q*(a2 + q*a3)))/(b0 + q*(b1 + q*b2))
      q = middle - inner*span
      f2 = (a0 + q*(a1 + q*(a2 + q*a3)))/(b0 + q*(b1 + q*b2))
      q = middle + inner*span
      f3 = (a0 + q*(a1 + q*(a2 + q*a3)))/(b0 + q*(b1 + q*b2))
      q = middle + outer*span
      f4 = (a0 + q*(a1 + q*(a2 + q*a3)))/(b0 + q*(b1 + q*b2))
      central = f2 + f3
      mean(i) = (0.5_wp*central - ref) + outer_weight*((f1 + f4) - central)
      moment(i) = 0.5_wp*mean(i) + ((outer*outer_weight)*(f4 - f1) + (inner*inner_weight)*(f3 - f2))
    end do
  end subroutine teos48_layer_specvol

  !> The rule for constant water, in one fit.
  pure subroutine teos48_layer_rho(n, sa, ct, p_top, p_bottom, ref, mean, moment)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), ref
    real(wp), intent(out) :: mean(n), moment(n)
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, middle, span, q, f1, f2, f3, f4, central
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = 0.5_wp*(sa(i) + abs(sa(i)))
      r = sqrt(s)
      t = ct(i)
      a0 = (a_000 + t*(a_010 + t*(a_020 + t*(a_030 + t*a_040)))) + &
          s*((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
          r*((a_300 + t*(a_310 + t*(a_320 + t*(a_330 + t*a_340)))) + &
          r*a_400))
      a1 = (a_001 + t*(a_011 + t*(a_021 + t*a_031))) + s*((a_201 + t*a_211))
      a2 = (a_002 + t*(a_012 + t*a_022)) + s*(t*a_212)
      a3 = (a_003 + t*a_013)
      b0 = (b_000 + t*(b_010 + t*(b_020 + t*b_030))) + s*((b_200 + &
          t*(b_210 + t*b_220)) + r*(b_300 + t*(b_310 + t*(b_320 + &
          t*b_330))))
      b1 = (b_001 + t*(b_011 + t*b_021)) + s*((b_201 + t*b_211))
      b2 = (b_002 + t*(b_012 + t*b_022)) + s*(b_202)
      middle = (0.5_wp)*(p_top(i) + p_bottom(i))
      span = (p_bottom(i) - p_top(i))
      q = middle - outer*span
      f1 = (b0 + q*(b1 + q*b2))/(a0 + q*(a1 + q*(a2 + q*a3)))
      q = middle - inner*span
      f2 = (b0 + q*(b1 + q*b2))/(a0 + q*(a1 + q*(a2 + q*a3)))
      q = middle + inner*span
      f3 = (b0 + q*(b1 + q*b2))/(a0 + q*(a1 + q*(a2 + q*a3)))
      q = middle + outer*span
      f4 = (b0 + q*(b1 + q*b2))/(a0 + q*(a1 + q*(a2 + q*a3)))
      central = f2 + f3
      mean(i) = (0.5_wp*central - ref) + outer_weight*((f1 + f4) - central)
      moment(i) = 0.5_wp*mean(i) + ((outer*outer_weight)*(f4 - f1) + (inner*inner_weight)*(f3 - f2))
    end do
  end subroutine teos48_layer_rho

  !> The rule for constant water, in one fit.
  pure subroutine teos75_layer_specvol(n, sa, ct, p_top, p_bottom, ref, mean, moment)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), ref
    real(wp), intent(out) :: mean(n), moment(n)
    real(wp) :: s, tau, c0, c1, c2, c3, c4, c5, c6, middle, span, q, f1, f2, f3, f4, central
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      c0 = (v_000 + tau*(v_010 + tau*(v_020 + tau*(v_030 + tau*(v_040 + &
          tau*(v_050 + tau*v_060)))))) + s*((v_100 + tau*(v_110 + &
          tau*(v_120 + tau*(v_130 + tau*(v_140 + tau*v_150))))) + &
          s*((v_200 + tau*(v_210 + tau*(v_220 + tau*(v_230 + &
          tau*v_240)))) + s*((v_300 + tau*(v_310 + tau*(v_320 + &
          tau*v_330))) + s*((v_400 + tau*(v_410 + tau*v_420)) + &
          s*((v_500 + tau*v_510) + s*v_600)))))
      c1 = (v_001 + tau*(v_011 + tau*(v_021 + tau*(v_031 + tau*(v_041 + &
          tau*v_051))))) + s*((v_101 + tau*(v_111 + tau*(v_121 + &
          tau*(v_131 + tau*v_141)))) + s*((v_201 + tau*(v_211 + &
          tau*(v_221 + tau*v_231))) + s*((v_301 + tau*(v_311 + &
          tau*v_321)) + s*((v_401 + tau*v_411) + s*v_501))))
      c2 = (v_002 + tau*(v_012 + tau*(v_022 + tau*(v_032 + &
          tau*v_042)))) + s*((v_102 + tau*(v_112 + tau*(v_122 + &
          tau*v_132))) + s*((v_202 + tau*(v_212 + tau*v_222)) + &
          s*((v_302 + tau*v_312) + s*v_402)))
      c3 = (v_003 + tau*(v_013 + tau*v_023)) + s*((v_103 + tau*v_113) + s*v_203)
      c4 = (v_004 + tau*v_014) + s*v_104
      c5 = v_005
      c6 = v_006
      middle = (0.5_wp*per_p_unit)*(p_top(i) + p_bottom(i))
      span = (p_bottom(i) - p_top(i))*per_p_unit
      q = middle - outer*span
      f1 = c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6)))))
      q = middle - inner*span
      f2 = c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6)))))
      q = middle + inner*span
      f3 = c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6)))))
      q = middle + outer*span
      f4 = c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6)))))
      central = f2 + f3
      mean(i) = (0.5_wp*central - ref) + outer_weight*((f1 + f4) - central)
      moment(i) = 0.5_wp*mean(i) + ((outer*outer_weight)*(f4 - f1) + (inner*inner_weight)*(f3 - f2))
    end do
  end subroutine teos75_layer_specvol

  !> The rule for constant water, in one fit.
  pure subroutine teos75_layer_rho(n, sa, ct, p_top, p_bottom, ref, mean, moment)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), ref
    real(wp), intent(out) :: mean(n), moment(n)
    real(wp) :: s, tau, c0, c1, c2, c3, c4, c5, c6, middle, span, q, f1, f2, f3, f4, central
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      c0 = (v_000 + tau*(v_010 + tau*(v_020 + tau*(v_030 + tau*(v_040 + &
          tau*(v_050 + tau*v_060)))))) + s*((v_100 + tau*(v_110 + &
          tau*(v_120 + tau*(v_130 + tau*(v_140 + tau*v_150))))) + &
          s*((v_200 + tau*(v_210 + tau*(v_220 + tau*(v_230 + &
          tau*v_240)))) + s*((v_300 + tau*(v_310 + tau*(v_320 + &
          tau*v_330))) + s*((v_400 + tau*(v_410 + tau*v_420)) + &
          s*((v_500 + tau*v_510) + s*v_600)))))
      c1 = (v_001 + tau*(v_011 + tau*(v_021 + tau*(v_031 + tau*(v_041 + &
          tau*v_051))))) + s*((v_101 + tau*(v_111 + tau*(v_121 + &
          tau*(v_131 + tau*v_141)))) + s*((v_201 + tau*(v_211 + &
          tau*(v_221 + tau*v_231))) + s*((v_301 + tau*(v_311 + &
          tau*v_321)) + s*((v_401 + tau*v_411) + s*v_501))))
      c2 = (v_002 + tau*(v_012 + tau*(v_022 + tau*(v_032 + &
          tau*v_042)))) + s*((v_102 + tau*(v_112 + tau*(v_122 + &
          tau*v_132))) + s*((v_202 + tau*(v_212 + tau*v_222)) + &
          s*((v_302 + tau*v_312) + s*v_402)))
      c3 = (v_003 + tau*(v_013 + tau*v_023)) + s*((v_103 + tau*v_113) + s*v_203)
      c4 = (v_004 + tau*v_014) + s*v_104
      c5 = v_005
      c6 = v_006
      middle = (0.5_wp*per_p_unit)*(p_top(i) + p_bottom(i))
      span = (p_bottom(i) - p_top(i))*per_p_unit
      q = middle - outer*span
      f1 = 1/(c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6))))))
      q = middle - inner*span
      f2 = 1/(c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6))))))
      q = middle + inner*span
      f3 = 1/(c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6))))))
      q = middle + outer*span
      f4 = 1/(c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6))))))
      central = f2 + f3
      mean(i) = (0.5_wp*central - ref) + outer_weight*((f1 + f4) - central)
      moment(i) = 0.5_wp*mean(i) + ((outer*outer_weight)*(f4 - f1) + (inner*inner_weight)*(f3 - f2))
    end do
  end subroutine teos75_layer_rho
end module pyeos_layers
