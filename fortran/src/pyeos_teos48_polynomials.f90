! Written by tools/generate.py; change that, not this.

!> The polynomials of the 48-term fit (A.30.2), as pyeos_teos48 lays them out.
!>
!> Negative SA counts as 0, by way of abs(): max() may lose a NaN, and after a comparison
!> vectorised code takes the root of the negative value too, which a host may trap.
module pyeos_teos48_polynomials
  use pyeos_constants, only: wp, max_block, dbar_per_pa
  use pyeos_teos48_table, only: b_000, b_010, b_020, b_030, b_200, &
      b_210, b_220, b_300, b_310, b_320, b_330, b_001, b_011, b_021, &
      b_201, b_211, b_002, b_012, b_022, b_202, a_000, a_010, a_020, &
      a_030, a_040, a_200, a_210, a_220, a_230, a_240, a_300, a_310, &
      a_320, a_330, a_340, a_400
  use pyeos_teos48_table, only: a_001, a_011, a_021, a_031, a_201, &
      a_211, a_002, a_012, a_022, a_212, a_003, a_013
  implicit none
  private
  public :: teos48_specvol, teos48_rho, teos48_rho_level, &
      teos48_specvol_sa_ct, teos48_specvol_sa_ct_p, teos48_specvol_p, &
      teos48_rho_sa, teos48_rho_ct, teos48_coefficients, &
      teos48_specvol_from, teos48_rho_from, teos48_first_coefficients, &
      teos48_second_coefficients

contains

  !> v = a/b.
  pure subroutine teos48_specvol(n, sa, ct, p, v)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n)
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b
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
      a = a0 + p(i)*(a1 + p(i)*(a2 + p(i)*a3))
      b = b0 + p(i)*(b1 + p(i)*b2)
      v(i) = a/b
    end do
  end subroutine teos48_specvol

  !> rho = b/a.
  pure subroutine teos48_rho(n, sa, ct, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b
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
      a = a0 + p(i)*(a1 + p(i)*(a2 + p(i)*a3))
      b = b0 + p(i)*(b1 + p(i)*b2)
      rho(i) = b/a
    end do
  end subroutine teos48_rho

  !> rho at one pressure.
  pure subroutine teos48_rho_level(n, sa, ct, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b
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
      a = a0 + p*(a1 + p*(a2 + p*a3))
      b = b0 + p*(b1 + p*b2)
      rho(i) = b/a
    end do
  end subroutine teos48_rho_level

  !> v, rho, and v's derivatives in SA and CT.
  pure subroutine teos48_specvol_sa_ct(n, sa, ct, p, v, rho, v_sa, v_ct)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n), rho(n), v_sa(n), v_ct(n)
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b, ratio, a_x, b_x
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
      a = a0 + p(i)*(a1 + p(i)*(a2 + p(i)*a3))
      b = b0 + p(i)*(b1 + p(i)*b2)
      ratio = a/b
      v(i) = ratio
      rho(i) = b/a
      a0 = ((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
          r*((1.5_wp*a_300) + t*((1.5_wp*a_310) + t*((1.5_wp*a_320) + &
          t*((1.5_wp*a_330) + t*(1.5_wp*a_340)))))) + s*((2*a_400))
      a1 = (a_201 + t*a_211)
      a2 = t*a_212
      a_x = a0 + p(i)*(a1 + p(i)*a2)
      b0 = (b_200 + t*(b_210 + t*b_220)) + r*((1.5_wp*b_300) + &
          t*((1.5_wp*b_310) + t*((1.5_wp*b_320) + t*(1.5_wp*b_330))))
      b1 = (b_201 + t*b_211)
      b2 = b_202
      b_x = b0 + p(i)*(b1 + p(i)*b2)
      v_sa(i) = (a_x - ratio*b_x)*(1/b)
      a0 = (a_010 + t*((2*a_020) + t*((3*a_030) + t*(4*a_040)))) + &
          s*((a_210 + t*((2*a_220) + t*((3*a_230) + t*(4*a_240)))) + &
          r*(a_310 + t*((2*a_320) + t*((3*a_330) + t*(4*a_340)))))
      a1 = (a_011 + t*((2*a_021) + t*(3*a_031))) + s*(a_211)
      a2 = (a_012 + t*(2*a_022)) + s*(a_212)
      a3 = a_013
      a_x = a0 + p(i)*(a1 + p(i)*(a2 + p(i)*a3))
      b0 = (b_010 + t*((2*b_020) + t*(3*b_030))) + s*((b_210 + &
          t*(2*b_220)) + r*(b_310 + t*((2*b_320) + t*(3*b_330))))
      b1 = (b_011 + t*(2*b_021)) + s*(b_211)
      b2 = (b_012 + t*(2*b_022))
      b_x = b0 + p(i)*(b1 + p(i)*b2)
      v_ct(i) = (a_x - ratio*b_x)*(1/b)
    end do
  end subroutine teos48_specvol_sa_ct

  !> v, rho, and all three derivatives of v.
  pure subroutine teos48_specvol_sa_ct_p(n, sa, ct, p, v, rho, v_sa, v_ct, v_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n), rho(n), v_sa(n), v_ct(n), v_p(n)
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b, ratio, a_x, b_x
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
      a = a0 + p(i)*(a1 + p(i)*(a2 + p(i)*a3))
      b = b0 + p(i)*(b1 + p(i)*b2)
      ratio = a/b
      v(i) = ratio
      v_p(i) = dbar_per_pa*(((a1 - ratio*b1) + p(i)*(2*(a2 - ratio*b2) + p(i)*(3*a3)))/b)
      rho(i) = b/a
      a0 = ((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
          r*((1.5_wp*a_300) + t*((1.5_wp*a_310) + t*((1.5_wp*a_320) + &
          t*((1.5_wp*a_330) + t*(1.5_wp*a_340)))))) + s*((2*a_400))
      a1 = (a_201 + t*a_211)
      a2 = t*a_212
      a_x = a0 + p(i)*(a1 + p(i)*a2)
      b0 = (b_200 + t*(b_210 + t*b_220)) + r*((1.5_wp*b_300) + &
          t*((1.5_wp*b_310) + t*((1.5_wp*b_320) + t*(1.5_wp*b_330))))
      b1 = (b_201 + t*b_211)
      b2 = b_202
      b_x = b0 + p(i)*(b1 + p(i)*b2)
      v_sa(i) = (a_x - ratio*b_x)*(1/b)
      a0 = (a_010 + t*((2*a_020) + t*((3*a_030) + t*(4*a_040)))) + &
          s*((a_210 + t*((2*a_220) + t*((3*a_230) + t*(4*a_240)))) + &
          r*(a_310 + t*((2*a_320) + t*((3*a_330) + t*(4*a_340)))))
      a1 = (a_011 + t*((2*a_021) + t*(3*a_031))) + s*(a_211)
      a2 = (a_012 + t*(2*a_022)) + s*(a_212)
      a3 = a_013
      a_x = a0 + p(i)*(a1 + p(i)*(a2 + p(i)*a3))
      b0 = (b_010 + t*((2*b_020) + t*(3*b_030))) + s*((b_210 + &
          t*(2*b_220)) + r*(b_310 + t*((2*b_320) + t*(3*b_330))))
      b1 = (b_011 + t*(2*b_021)) + s*(b_211)
      b2 = (b_012 + t*(2*b_022))
      b_x = b0 + p(i)*(b1 + p(i)*b2)
      v_ct(i) = (a_x - ratio*b_x)*(1/b)
    end do
  end subroutine teos48_specvol_sa_ct_p

  !> v and its derivative in P.
  pure subroutine teos48_specvol_p(n, sa, ct, p, v, v_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n), v_p(n)
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b, ratio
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
      a = a0 + p(i)*(a1 + p(i)*(a2 + p(i)*a3))
      b = b0 + p(i)*(b1 + p(i)*b2)
      ratio = a/b
      v(i) = ratio
      v_p(i) = dbar_per_pa*(((a1 - ratio*b1) + p(i)*(2*(a2 - ratio*b2) + p(i)*(3*a3)))/b)
    end do
  end subroutine teos48_specvol_p

  !> The derivative of rho in SA alone.
  pure subroutine teos48_rho_sa(n, sa, ct, p, slope)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: slope(n)
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b, ratio, rho, a_x, b_x, v_x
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
      a = a0 + p(i)*(a1 + p(i)*(a2 + p(i)*a3))
      b = b0 + p(i)*(b1 + p(i)*b2)
      ratio = a/b
      rho = b/a
      a0 = ((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
          r*((1.5_wp*a_300) + t*((1.5_wp*a_310) + t*((1.5_wp*a_320) + &
          t*((1.5_wp*a_330) + t*(1.5_wp*a_340)))))) + s*((2*a_400))
      a1 = (a_201 + t*a_211)
      a2 = t*a_212
      a_x = a0 + p(i)*(a1 + p(i)*a2)
      b0 = (b_200 + t*(b_210 + t*b_220)) + r*((1.5_wp*b_300) + &
          t*((1.5_wp*b_310) + t*((1.5_wp*b_320) + t*(1.5_wp*b_330))))
      b1 = (b_201 + t*b_211)
      b2 = b_202
      b_x = b0 + p(i)*(b1 + p(i)*b2)
      v_x = (a_x - ratio*b_x)*(1/b)
      slope(i) = (-rho*rho)*v_x
    end do
  end subroutine teos48_rho_sa

  !> The derivative of rho in CT alone.
  pure subroutine teos48_rho_ct(n, sa, ct, p, slope)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: slope(n)
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b, ratio, rho, a_x, b_x, v_x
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
      a = a0 + p(i)*(a1 + p(i)*(a2 + p(i)*a3))
      b = b0 + p(i)*(b1 + p(i)*b2)
      ratio = a/b
      rho = b/a
      a0 = (a_010 + t*((2*a_020) + t*((3*a_030) + t*(4*a_040)))) + &
          s*((a_210 + t*((2*a_220) + t*((3*a_230) + t*(4*a_240)))) + &
          r*(a_310 + t*((2*a_320) + t*((3*a_330) + t*(4*a_340)))))
      a1 = (a_011 + t*((2*a_021) + t*(3*a_031))) + s*(a_211)
      a2 = (a_012 + t*(2*a_022)) + s*(a_212)
      a3 = a_013
      a_x = a0 + p(i)*(a1 + p(i)*(a2 + p(i)*a3))
      b0 = (b_010 + t*((2*b_020) + t*(3*b_030))) + s*((b_210 + &
          t*(2*b_220)) + r*(b_310 + t*((2*b_320) + t*(3*b_330))))
      b1 = (b_011 + t*(2*b_021)) + s*(b_211)
      b2 = (b_012 + t*(2*b_022))
      b_x = b0 + p(i)*(b1 + p(i)*b2)
      v_x = (a_x - ratio*b_x)*(1/b)
      slope(i) = (-rho*rho)*v_x
    end do
  end subroutine teos48_rho_ct

  !> The coefficients of p in a and b.
  pure subroutine teos48_coefficients(n, sa, ct, c)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(out) :: c(max_block, 0:6)
    real(wp) :: s, r, t
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = 0.5_wp*(sa(i) + abs(sa(i)))
      r = sqrt(s)
      t = ct(i)
      c(i, 0) = (a_000 + t*(a_010 + t*(a_020 + t*(a_030 + t*a_040)))) + &
          s*((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
          r*((a_300 + t*(a_310 + t*(a_320 + t*(a_330 + t*a_340)))) + &
          r*a_400))
      c(i, 1) = (a_001 + t*(a_011 + t*(a_021 + t*a_031))) + s*((a_201 + t*a_211))
      c(i, 2) = (a_002 + t*(a_012 + t*a_022)) + s*(t*a_212)
      c(i, 3) = (a_003 + t*a_013)
      c(i, 4) = (b_000 + t*(b_010 + t*(b_020 + t*b_030))) + s*((b_200 + &
          t*(b_210 + t*b_220)) + r*(b_300 + t*(b_310 + t*(b_320 + &
          t*b_330))))
      c(i, 5) = (b_001 + t*(b_011 + t*b_021)) + s*((b_201 + t*b_211))
      c(i, 6) = (b_002 + t*(b_012 + t*b_022)) + s*(b_202)
    end do
  end subroutine teos48_coefficients

  !> v, from those coefficients.
  pure subroutine teos48_specvol_from(n, c, p, v)
    integer, intent(in) :: n
    real(wp), intent(in) :: c(max_block, 0:6), p(n)
    real(wp), intent(out) :: v(n)
    real(wp) :: a0, a1, a2, a3, b0, b1, b2
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      a0 = c(i, 0)
      a1 = c(i, 1)
      a2 = c(i, 2)
      a3 = c(i, 3)
      b0 = c(i, 4)
      b1 = c(i, 5)
      b2 = c(i, 6)
      v(i) = (a0 + p(i)*(a1 + p(i)*(a2 + p(i)*a3)))/(b0 + p(i)*(b1 + p(i)*b2))
    end do
  end subroutine teos48_specvol_from

  !> rho, from those coefficients.
  pure subroutine teos48_rho_from(n, c, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: c(max_block, 0:6), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: a0, a1, a2, a3, b0, b1, b2
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      a0 = c(i, 0)
      a1 = c(i, 1)
      a2 = c(i, 2)
      a3 = c(i, 3)
      b0 = c(i, 4)
      b1 = c(i, 5)
      b2 = c(i, 6)
      rho(i) = (b0 + p(i)*(b1 + p(i)*b2))/(a0 + p(i)*(a1 + p(i)*(a2 + p(i)*a3)))
    end do
  end subroutine teos48_rho_from

  !> Their first derivatives.
  pure subroutine teos48_first_coefficients(n, sa, ct, c_sa, c_ct)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(out) :: c_sa(max_block, 0:6), c_ct(max_block, 0:6)
    real(wp) :: s, r, t
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = 0.5_wp*(sa(i) + abs(sa(i)))
      r = sqrt(s)
      t = ct(i)
      c_sa(i, 0) = ((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + &
          t*a_240)))) + r*((1.5_wp*a_300) + t*((1.5_wp*a_310) + &
          t*((1.5_wp*a_320) + t*((1.5_wp*a_330) + t*(1.5_wp*a_340)))))) &
          + s*((2*a_400))
      c_sa(i, 1) = (a_201 + t*a_211)
      c_sa(i, 2) = t*a_212
      c_sa(i, 3) = 0
      c_sa(i, 4) = (b_200 + t*(b_210 + t*b_220)) + r*((1.5_wp*b_300) + &
          t*((1.5_wp*b_310) + t*((1.5_wp*b_320) + t*(1.5_wp*b_330))))
      c_sa(i, 5) = (b_201 + t*b_211)
      c_sa(i, 6) = b_202
      c_ct(i, 0) = (a_010 + t*((2*a_020) + t*((3*a_030) + &
          t*(4*a_040)))) + s*((a_210 + t*((2*a_220) + t*((3*a_230) + &
          t*(4*a_240)))) + r*(a_310 + t*((2*a_320) + t*((3*a_330) + &
          t*(4*a_340)))))
      c_ct(i, 1) = (a_011 + t*((2*a_021) + t*(3*a_031))) + s*(a_211)
      c_ct(i, 2) = (a_012 + t*(2*a_022)) + s*(a_212)
      c_ct(i, 3) = a_013
      c_ct(i, 4) = (b_010 + t*((2*b_020) + t*(3*b_030))) + s*((b_210 + &
          t*(2*b_220)) + r*(b_310 + t*((2*b_320) + t*(3*b_330))))
      c_ct(i, 5) = (b_011 + t*(2*b_021)) + s*(b_211)
      c_ct(i, 6) = (b_012 + t*(2*b_022))
    end do
  end subroutine teos48_first_coefficients

  !> Their second derivatives; only a0 and b0 are curved in SA.
  pure subroutine teos48_second_coefficients(n, sa, ct, c_sa_sa, c_sa_ct, c_ct_ct)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(out) :: c_sa_sa(max_block, 4), c_sa_ct(max_block, 0:6), c_ct_ct(max_block, 0:6)
    real(wp) :: s, r, t
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = 0.5_wp*(sa(i) + abs(sa(i)))
      r = sqrt(s)
      t = ct(i)
      c_sa_sa(i, 1) = (2*a_400)
      c_sa_sa(i, 2) = 0
      c_sa_sa(i, 3) = ((0.75_wp*a_300) + t*((0.75_wp*a_310) + &
          t*((0.75_wp*a_320) + t*((0.75_wp*a_330) + t*(0.75_wp*a_340)))))
      c_sa_sa(i, 4) = ((0.75_wp*b_300) + t*((0.75_wp*b_310) + &
          t*((0.75_wp*b_320) + t*(0.75_wp*b_330))))
      c_sa_ct(i, 0) = (a_210 + t*((2*a_220) + t*((3*a_230) + &
          t*(4*a_240)))) + r*((1.5_wp*a_310) + t*((3*a_320) + &
          t*((4.5_wp*a_330) + t*(6*a_340))))
      c_sa_ct(i, 1) = a_211
      c_sa_ct(i, 2) = a_212
      c_sa_ct(i, 3) = 0
      c_sa_ct(i, 4) = (b_210 + t*(2*b_220)) + r*((1.5_wp*b_310) + t*((3*b_320) + t*(4.5_wp*b_330)))
      c_sa_ct(i, 5) = b_211
      c_sa_ct(i, 6) = 0
      c_ct_ct(i, 0) = ((2*a_020) + t*((6*a_030) + t*(12*a_040))) + &
          s*(((2*a_220) + t*((6*a_230) + t*(12*a_240))) + r*((2*a_320) &
          + t*((6*a_330) + t*(12*a_340))))
      c_ct_ct(i, 1) = ((2*a_021) + t*(6*a_031))
      c_ct_ct(i, 2) = (2*a_022)
      c_ct_ct(i, 3) = 0
      c_ct_ct(i, 4) = ((2*b_020) + t*(6*b_030)) + s*((2*b_220) + r*((2*b_320) + t*(6*b_330)))
      c_ct_ct(i, 5) = (2*b_021)
      c_ct_ct(i, 6) = (2*b_022)
    end do
  end subroutine teos48_second_coefficients
end module pyeos_teos48_polynomials
