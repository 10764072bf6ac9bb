! Written by tools/generate.py; change that, not this.

!> The 75-term fit. Units are as in pyeos_fit.
!>
!> cIJ is the sum over the powers of pi that multiplies s**I tau**J, and cI the sum of these
!> over tau. A d marks a derivative in pi, and each _t one in tau.
module pyeos_teos75
  use pyeos_constants, only: wp, max_block, sso, pa_per_dbar, dbar_per_pa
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
  implicit none
  private
  public :: teos75_specvol, teos75_rho, teos75_rho_level, &
      teos75_specvol_sa_ct, teos75_specvol_sa_ct_p, teos75_rho_sa, &
      teos75_rho_ct, teos75_specvol_p, teos75_specvol_second, &
      teos75_enthalpy_diff, teos75_coefficients, teos75_specvol_from, &
      teos75_rho_from, teos75_enthalpy_diff_from, &
      teos75_enthalpy_first, teos75_enthalpy_second, &
      teos75_standard_specvol, teos75_standard_enthalpy

contains

  !> v (A.30.3).
  pure subroutine teos75_specvol(n, sa, ct, p, v)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n)
    real(wp) :: s, tau, pi, c00, c01, c02, c03, c04, c05, c06, c10, &
        c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, c31, &
        c32, c33, c40, c41, c42, c50, c51, c60, c0, c1, c2, c3, c4, c5, &
        c6
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      pi = per_p_unit*p(i)
      c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
      c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
      c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
      c03 = v_030 + pi*(v_031 + pi*v_032)
      c04 = v_040 + pi*(v_041 + pi*v_042)
      c05 = v_050 + pi*v_051
      c06 = v_060
      c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
      c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
      c12 = v_120 + pi*(v_121 + pi*v_122)
      c13 = v_130 + pi*(v_131 + pi*v_132)
      c14 = v_140 + pi*v_141
      c15 = v_150
      c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
      c21 = v_210 + pi*(v_211 + pi*v_212)
      c22 = v_220 + pi*(v_221 + pi*v_222)
      c23 = v_230 + pi*v_231
      c24 = v_240
      c30 = v_300 + pi*(v_301 + pi*v_302)
      c31 = v_310 + pi*(v_311 + pi*v_312)
      c32 = v_320 + pi*v_321
      c33 = v_330
      c40 = v_400 + pi*(v_401 + pi*v_402)
      c41 = v_410 + pi*v_411
      c42 = v_420
      c50 = v_500 + pi*v_501
      c51 = v_510
      c60 = v_600
      c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
      c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
      c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
      c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
      c4 = c40 + tau*(c41 + tau*c42)
      c5 = c50 + tau*c51
      c6 = c60
      v(i) = c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6)))))
    end do
  end subroutine teos75_specvol

  !> 1/v.
  pure subroutine teos75_rho(n, sa, ct, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, tau, pi, c00, c01, c02, c03, c04, c05, c06, c10, &
        c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, c31, &
        c32, c33, c40, c41, c42, c50, c51, c60, c0, c1, c2, c3, c4, c5, &
        c6
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      pi = per_p_unit*p(i)
      c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
      c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
      c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
      c03 = v_030 + pi*(v_031 + pi*v_032)
      c04 = v_040 + pi*(v_041 + pi*v_042)
      c05 = v_050 + pi*v_051
      c06 = v_060
      c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
      c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
      c12 = v_120 + pi*(v_121 + pi*v_122)
      c13 = v_130 + pi*(v_131 + pi*v_132)
      c14 = v_140 + pi*v_141
      c15 = v_150
      c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
      c21 = v_210 + pi*(v_211 + pi*v_212)
      c22 = v_220 + pi*(v_221 + pi*v_222)
      c23 = v_230 + pi*v_231
      c24 = v_240
      c30 = v_300 + pi*(v_301 + pi*v_302)
      c31 = v_310 + pi*(v_311 + pi*v_312)
      c32 = v_320 + pi*v_321
      c33 = v_330
      c40 = v_400 + pi*(v_401 + pi*v_402)
      c41 = v_410 + pi*v_411
      c42 = v_420
      c50 = v_500 + pi*v_501
      c51 = v_510
      c60 = v_600
      c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
      c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
      c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
      c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
      c4 = c40 + tau*(c41 + tau*c42)
      c5 = c50 + tau*c51
      c6 = c60
      rho(i) = 1/(c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6))))))
    end do
  end subroutine teos75_rho

  !> 1/v at one pressure.
  pure subroutine teos75_rho_level(n, sa, ct, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p
    real(wp), intent(out) :: rho(n)
    real(wp) :: pi, c00, c01, c02, c03, c04, c05, c06, c10, c11, c12, &
        c13, c14, c15, c20, c21, c22, c23, c24, c30, c31, c32, c33, &
        c40, c41, c42, c50, c51, c60, s, tau, c0, c1, c2, c3, c4, c5, c6
    integer :: i

    pi = per_p_unit*p
    c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
    c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
    c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
    c03 = v_030 + pi*(v_031 + pi*v_032)
    c04 = v_040 + pi*(v_041 + pi*v_042)
    c05 = v_050 + pi*v_051
    c06 = v_060
    c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
    c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
    c12 = v_120 + pi*(v_121 + pi*v_122)
    c13 = v_130 + pi*(v_131 + pi*v_132)
    c14 = v_140 + pi*v_141
    c15 = v_150
    c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
    c21 = v_210 + pi*(v_211 + pi*v_212)
    c22 = v_220 + pi*(v_221 + pi*v_222)
    c23 = v_230 + pi*v_231
    c24 = v_240
    c30 = v_300 + pi*(v_301 + pi*v_302)
    c31 = v_310 + pi*(v_311 + pi*v_312)
    c32 = v_320 + pi*v_321
    c33 = v_330
    c40 = v_400 + pi*(v_401 + pi*v_402)
    c41 = v_410 + pi*v_411
    c42 = v_420
    c50 = v_500 + pi*v_501
    c51 = v_510
    c60 = v_600
    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
      c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
      c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
      c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
      c4 = c40 + tau*(c41 + tau*c42)
      c5 = c50 + tau*c51
      c6 = c60
      rho(i) = 1/(c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6))))))
    end do
  end subroutine teos75_rho_level

  !> v, 1/v, and v's derivatives in SA and CT.
  pure subroutine teos75_specvol_sa_ct(n, sa, ct, p, v, rho, v_sa, v_ct)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n), rho(n), v_sa(n), v_ct(n)
    real(wp) :: s, tau, pi, s_sa, c00, c01, c02, c03, c04, c05, c06, &
        c10, c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, &
        c31, c32, c33, c40, c41, c42, c50, c51, c60, c0, c1, c2, c3, &
        c4, c5, c6, c0_t, c1_t, c2_t, c3_t, c4_t, c5_t
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      pi = per_p_unit*p(i)
      s_sa = (0.5_wp*per_sa_unit)/s
      c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
      c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
      c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
      c03 = v_030 + pi*(v_031 + pi*v_032)
      c04 = v_040 + pi*(v_041 + pi*v_042)
      c05 = v_050 + pi*v_051
      c06 = v_060
      c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
      c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
      c12 = v_120 + pi*(v_121 + pi*v_122)
      c13 = v_130 + pi*(v_131 + pi*v_132)
      c14 = v_140 + pi*v_141
      c15 = v_150
      c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
      c21 = v_210 + pi*(v_211 + pi*v_212)
      c22 = v_220 + pi*(v_221 + pi*v_222)
      c23 = v_230 + pi*v_231
      c24 = v_240
      c30 = v_300 + pi*(v_301 + pi*v_302)
      c31 = v_310 + pi*(v_311 + pi*v_312)
      c32 = v_320 + pi*v_321
      c33 = v_330
      c40 = v_400 + pi*(v_401 + pi*v_402)
      c41 = v_410 + pi*v_411
      c42 = v_420
      c50 = v_500 + pi*v_501
      c51 = v_510
      c60 = v_600
      c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
      c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
      c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
      c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
      c4 = c40 + tau*(c41 + tau*c42)
      c5 = c50 + tau*c51
      c6 = c60
      c0_t = c01 + tau*((2*c02) + tau*((3*c03) + tau*((4*c04) + tau*((5*c05) + tau*(6*c06)))))
      c1_t = c11 + tau*((2*c12) + tau*((3*c13) + tau*((4*c14) + tau*(5*c15))))
      c2_t = c21 + tau*((2*c22) + tau*((3*c23) + tau*(4*c24)))
      c3_t = c31 + tau*((2*c32) + tau*(3*c33))
      c4_t = c41 + tau*(2*c42)
      c5_t = c51
      v(i) = c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6)))))
      v_sa(i) = s_sa*(c1 + s*((2*c2) + s*((3*c3) + s*((4*c4) + s*((5*c5) + s*(6*c6))))))
      v_ct(i) = per_ct_unit*(c0_t + s*(c1_t + s*(c2_t + s*(c3_t + s*(c4_t + s*c5_t)))))
      rho(i) = 1/v(i)
    end do
  end subroutine teos75_specvol_sa_ct

  !> v, 1/v, and all three derivatives of v.
  pure subroutine teos75_specvol_sa_ct_p(n, sa, ct, p, v, rho, v_sa, v_ct, v_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n), rho(n), v_sa(n), v_ct(n), v_p(n)
    real(wp) :: s, tau, pi, s_sa, c00, c01, c02, c03, c04, c05, c06, &
        c10, c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, &
        c31, c32, c33, c40, c41, c42, c50, c51, c60, c0, c1, c2, c3, &
        c4, c5, c6, c0_t, c1_t, c2_t, c3_t, c4_t, c5_t, d00, d01, d02, &
        d03, d04, d05, d10, d11, d12, d13, d14, d20, d21, d22, d23, &
        d30, d31, d32, d40, d41, d50, d0, d1, d2, d3, d4, d5
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      pi = per_p_unit*p(i)
      s_sa = (0.5_wp*per_sa_unit)/s
      c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
      c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
      c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
      c03 = v_030 + pi*(v_031 + pi*v_032)
      c04 = v_040 + pi*(v_041 + pi*v_042)
      c05 = v_050 + pi*v_051
      c06 = v_060
      c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
      c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
      c12 = v_120 + pi*(v_121 + pi*v_122)
      c13 = v_130 + pi*(v_131 + pi*v_132)
      c14 = v_140 + pi*v_141
      c15 = v_150
      c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
      c21 = v_210 + pi*(v_211 + pi*v_212)
      c22 = v_220 + pi*(v_221 + pi*v_222)
      c23 = v_230 + pi*v_231
      c24 = v_240
      c30 = v_300 + pi*(v_301 + pi*v_302)
      c31 = v_310 + pi*(v_311 + pi*v_312)
      c32 = v_320 + pi*v_321
      c33 = v_330
      c40 = v_400 + pi*(v_401 + pi*v_402)
      c41 = v_410 + pi*v_411
      c42 = v_420
      c50 = v_500 + pi*v_501
      c51 = v_510
      c60 = v_600
      c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
      c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
      c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
      c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
      c4 = c40 + tau*(c41 + tau*c42)
      c5 = c50 + tau*c51
      c6 = c60
      c0_t = c01 + tau*((2*c02) + tau*((3*c03) + tau*((4*c04) + tau*((5*c05) + tau*(6*c06)))))
      c1_t = c11 + tau*((2*c12) + tau*((3*c13) + tau*((4*c14) + tau*(5*c15))))
      c2_t = c21 + tau*((2*c22) + tau*((3*c23) + tau*(4*c24)))
      c3_t = c31 + tau*((2*c32) + tau*(3*c33))
      c4_t = c41 + tau*(2*c42)
      c5_t = c51
      v(i) = c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6)))))
      v_sa(i) = s_sa*(c1 + s*((2*c2) + s*((3*c3) + s*((4*c4) + s*((5*c5) + s*(6*c6))))))
      v_ct(i) = per_ct_unit*(c0_t + s*(c1_t + s*(c2_t + s*(c3_t + s*(c4_t + s*c5_t)))))
      rho(i) = 1/v(i)
      d00 = v_001 + pi*((2*v_002) + pi*((3*v_003) + pi*((4*v_004) + pi*((5*v_005) + pi*(6*v_006)))))
      d01 = v_011 + pi*((2*v_012) + pi*((3*v_013) + pi*(4*v_014)))
      d02 = v_021 + pi*((2*v_022) + pi*(3*v_023))
      d03 = v_031 + pi*(2*v_032)
      d04 = v_041 + pi*(2*v_042)
      d05 = v_051
      d10 = v_101 + pi*((2*v_102) + pi*((3*v_103) + pi*(4*v_104)))
      d11 = v_111 + pi*((2*v_112) + pi*(3*v_113))
      d12 = v_121 + pi*(2*v_122)
      d13 = v_131 + pi*(2*v_132)
      d14 = v_141
      d20 = v_201 + pi*((2*v_202) + pi*(3*v_203))
      d21 = v_211 + pi*(2*v_212)
      d22 = v_221 + pi*(2*v_222)
      d23 = v_231
      d30 = v_301 + pi*(2*v_302)
      d31 = v_311 + pi*(2*v_312)
      d32 = v_321
      d40 = v_401 + pi*(2*v_402)
      d41 = v_411
      d50 = v_501
      d0 = d00 + tau*(d01 + tau*(d02 + tau*(d03 + tau*(d04 + tau*d05))))
      d1 = d10 + tau*(d11 + tau*(d12 + tau*(d13 + tau*d14)))
      d2 = d20 + tau*(d21 + tau*(d22 + tau*d23))
      d3 = d30 + tau*(d31 + tau*d32)
      d4 = d40 + tau*d41
      d5 = d50
      v_p(i) = (dbar_per_pa*per_p_unit)*(d0 + s*(d1 + s*(d2 + s*(d3 + s*(d4 + s*d5)))))
    end do
  end subroutine teos75_specvol_sa_ct_p

  !> The derivative of rho in SA alone.
  pure subroutine teos75_rho_sa(n, sa, ct, p, slope)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: slope(n)
    real(wp) :: s, tau, pi, s_sa, c00, c01, c02, c03, c04, c05, c06, &
        c10, c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, &
        c31, c32, c33, c40, c41, c42, c50, c51, c60, c0, c1, c2, c3, &
        c4, c5, c6, rho, v_x
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      pi = per_p_unit*p(i)
      s_sa = (0.5_wp*per_sa_unit)/s
      c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
      c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
      c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
      c03 = v_030 + pi*(v_031 + pi*v_032)
      c04 = v_040 + pi*(v_041 + pi*v_042)
      c05 = v_050 + pi*v_051
      c06 = v_060
      c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
      c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
      c12 = v_120 + pi*(v_121 + pi*v_122)
      c13 = v_130 + pi*(v_131 + pi*v_132)
      c14 = v_140 + pi*v_141
      c15 = v_150
      c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
      c21 = v_210 + pi*(v_211 + pi*v_212)
      c22 = v_220 + pi*(v_221 + pi*v_222)
      c23 = v_230 + pi*v_231
      c24 = v_240
      c30 = v_300 + pi*(v_301 + pi*v_302)
      c31 = v_310 + pi*(v_311 + pi*v_312)
      c32 = v_320 + pi*v_321
      c33 = v_330
      c40 = v_400 + pi*(v_401 + pi*v_402)
      c41 = v_410 + pi*v_411
      c42 = v_420
      c50 = v_500 + pi*v_501
      c51 = v_510
      c60 = v_600
      c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
      c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
      c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
      c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
      c4 = c40 + tau*(c41 + tau*c42)
      c5 = c50 + tau*c51
      c6 = c60
      rho = 1/(c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6))))))
      v_x = s_sa*(c1 + s*((2*c2) + s*((3*c3) + s*((4*c4) + s*((5*c5) + s*(6*c6))))))
      slope(i) = (-rho*rho)*v_x
    end do
  end subroutine teos75_rho_sa

  !> The derivative of rho in CT alone.
  pure subroutine teos75_rho_ct(n, sa, ct, p, slope)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: slope(n)
    real(wp) :: s, tau, pi, c00, c01, c02, c03, c04, c05, c06, c10, &
        c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, c31, &
        c32, c33, c40, c41, c42, c50, c51, c60, c0, c1, c2, c3, c4, c5, &
        c6, c0_t, c1_t, c2_t, c3_t, c4_t, c5_t, rho, v_x
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      pi = per_p_unit*p(i)
      c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
      c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
      c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
      c03 = v_030 + pi*(v_031 + pi*v_032)
      c04 = v_040 + pi*(v_041 + pi*v_042)
      c05 = v_050 + pi*v_051
      c06 = v_060
      c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
      c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
      c12 = v_120 + pi*(v_121 + pi*v_122)
      c13 = v_130 + pi*(v_131 + pi*v_132)
      c14 = v_140 + pi*v_141
      c15 = v_150
      c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
      c21 = v_210 + pi*(v_211 + pi*v_212)
      c22 = v_220 + pi*(v_221 + pi*v_222)
      c23 = v_230 + pi*v_231
      c24 = v_240
      c30 = v_300 + pi*(v_301 + pi*v_302)
      c31 = v_310 + pi*(v_311 + pi*v_312)
      c32 = v_320 + pi*v_321
      c33 = v_330
      c40 = v_400 + pi*(v_401 + pi*v_402)
      c41 = v_410 + pi*v_411
      c42 = v_420
      c50 = v_500 + pi*v_501
      c51 = v_510
      c60 = v_600
      c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
      c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
      c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
      c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
      c4 = c40 + tau*(c41 + tau*c42)
      c5 = c50 + tau*c51
      c6 = c60
      c0_t = c01 + tau*((2*c02) + tau*((3*c03) + tau*((4*c04) + tau*((5*c05) + tau*(6*c06)))))
      c1_t = c11 + tau*((2*c12) + tau*((3*c13) + tau*((4*c14) + tau*(5*c15))))
      c2_t = c21 + tau*((2*c22) + tau*((3*c23) + tau*(4*c24)))
      c3_t = c31 + tau*((2*c32) + tau*(3*c33))
      c4_t = c41 + tau*(2*c42)
      c5_t = c51
      rho = 1/(c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6))))))
      v_x = per_ct_unit*(c0_t + s*(c1_t + s*(c2_t + s*(c3_t + s*(c4_t + s*c5_t)))))
      slope(i) = (-rho*rho)*v_x
    end do
  end subroutine teos75_rho_ct

  !> v and its derivative in P.
  pure subroutine teos75_specvol_p(n, sa, ct, p, v, v_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n), v_p(n)
    real(wp) :: s, tau, pi, c00, c01, c02, c03, c04, c05, c06, c10, &
        c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, c31, &
        c32, c33, c40, c41, c42, c50, c51, c60, c0, c1, c2, c3, c4, c5, &
        c6, d00, d01, d02, d03, d04, d05, d10, d11, d12, d13, d14, d20, &
        d21, d22, d23, d30, d31, d32, d40, d41, d50, d0, d1, d2, d3, &
        d4, d5
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      pi = per_p_unit*p(i)
      c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
      c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
      c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
      c03 = v_030 + pi*(v_031 + pi*v_032)
      c04 = v_040 + pi*(v_041 + pi*v_042)
      c05 = v_050 + pi*v_051
      c06 = v_060
      c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
      c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
      c12 = v_120 + pi*(v_121 + pi*v_122)
      c13 = v_130 + pi*(v_131 + pi*v_132)
      c14 = v_140 + pi*v_141
      c15 = v_150
      c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
      c21 = v_210 + pi*(v_211 + pi*v_212)
      c22 = v_220 + pi*(v_221 + pi*v_222)
      c23 = v_230 + pi*v_231
      c24 = v_240
      c30 = v_300 + pi*(v_301 + pi*v_302)
      c31 = v_310 + pi*(v_311 + pi*v_312)
      c32 = v_320 + pi*v_321
      c33 = v_330
      c40 = v_400 + pi*(v_401 + pi*v_402)
      c41 = v_410 + pi*v_411
      c42 = v_420
      c50 = v_500 + pi*v_501
      c51 = v_510
      c60 = v_600
      c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
      c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
      c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
      c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
      c4 = c40 + tau*(c41 + tau*c42)
      c5 = c50 + tau*c51
      c6 = c60
      v(i) = c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6)))))
      d00 = v_001 + pi*((2*v_002) + pi*((3*v_003) + pi*((4*v_004) + pi*((5*v_005) + pi*(6*v_006)))))
      d01 = v_011 + pi*((2*v_012) + pi*((3*v_013) + pi*(4*v_014)))
      d02 = v_021 + pi*((2*v_022) + pi*(3*v_023))
      d03 = v_031 + pi*(2*v_032)
      d04 = v_041 + pi*(2*v_042)
      d05 = v_051
      d10 = v_101 + pi*((2*v_102) + pi*((3*v_103) + pi*(4*v_104)))
      d11 = v_111 + pi*((2*v_112) + pi*(3*v_113))
      d12 = v_121 + pi*(2*v_122)
      d13 = v_131 + pi*(2*v_132)
      d14 = v_141
      d20 = v_201 + pi*((2*v_202) + pi*(3*v_203))
      d21 = v_211 + pi*(2*v_212)
      d22 = v_221 + pi*(2*v_222)
      d23 = v_231
      d30 = v_301 + pi*(2*v_302)
      d31 = v_311 + pi*(2*v_312)
      d32 = v_321
      d40 = v_401 + pi*(2*v_402)
      d41 = v_411
      d50 = v_501
      d0 = d00 + tau*(d01 + tau*(d02 + tau*(d03 + tau*(d04 + tau*d05))))
      d1 = d10 + tau*(d11 + tau*(d12 + tau*(d13 + tau*d14)))
      d2 = d20 + tau*(d21 + tau*(d22 + tau*d23))
      d3 = d30 + tau*(d31 + tau*d32)
      d4 = d40 + tau*d41
      d5 = d50
      v_p(i) = (dbar_per_pa*per_p_unit)*(d0 + s*(d1 + s*(d2 + s*(d3 + s*(d4 + s*d5)))))
    end do
  end subroutine teos75_specvol_p

  !> The second derivatives of v.
  pure subroutine teos75_specvol_second(n, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v_sa_sa(n), v_sa_ct(n), v_ct_ct(n), v_sa_p(n), v_ct_p(n)
    real(wp) :: s, tau, pi, s_sa, c01, c02, c03, c04, c05, c06, c10, &
        c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, c31, &
        c32, c33, c40, c41, c42, c50, c51, c60, c1, c2, c3, c4, c5, c6, &
        c1_t, c2_t, c3_t, c4_t, c5_t, c0_tt, c1_tt, c2_tt, c3_tt, &
        c4_tt, y_s, d01, d02, d03, d04, d05, d10, d11, d12, d13, d14, &
        d20, d21, d22, d23, d30, d31, d32, d40, d41, d50, d1, d2, d3, &
        d4, d5, d0_t, d1_t, d2_t, d3_t, d4_t
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      pi = per_p_unit*p(i)
      s_sa = (0.5_wp*per_sa_unit)/s
      c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
      c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
      c03 = v_030 + pi*(v_031 + pi*v_032)
      c04 = v_040 + pi*(v_041 + pi*v_042)
      c05 = v_050 + pi*v_051
      c06 = v_060
      c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
      c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
      c12 = v_120 + pi*(v_121 + pi*v_122)
      c13 = v_130 + pi*(v_131 + pi*v_132)
      c14 = v_140 + pi*v_141
      c15 = v_150
      c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
      c21 = v_210 + pi*(v_211 + pi*v_212)
      c22 = v_220 + pi*(v_221 + pi*v_222)
      c23 = v_230 + pi*v_231
      c24 = v_240
      c30 = v_300 + pi*(v_301 + pi*v_302)
      c31 = v_310 + pi*(v_311 + pi*v_312)
      c32 = v_320 + pi*v_321
      c33 = v_330
      c40 = v_400 + pi*(v_401 + pi*v_402)
      c41 = v_410 + pi*v_411
      c42 = v_420
      c50 = v_500 + pi*v_501
      c51 = v_510
      c60 = v_600
      c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
      c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
      c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
      c4 = c40 + tau*(c41 + tau*c42)
      c5 = c50 + tau*c51
      c6 = c60
      c1_t = c11 + tau*((2*c12) + tau*((3*c13) + tau*((4*c14) + tau*(5*c15))))
      c2_t = c21 + tau*((2*c22) + tau*((3*c23) + tau*(4*c24)))
      c3_t = c31 + tau*((2*c32) + tau*(3*c33))
      c4_t = c41 + tau*(2*c42)
      c5_t = c51
      c0_tt = (2*c02) + tau*((6*c03) + tau*((12*c04) + tau*((20*c05) + tau*(30*c06))))
      c1_tt = (2*c12) + tau*((6*c13) + tau*((12*c14) + tau*(20*c15)))
      c2_tt = (2*c22) + tau*((6*c23) + tau*(12*c24))
      c3_tt = (2*c32) + tau*(6*c33)
      c4_tt = (2*c42)
      y_s = c1 + s*((2*c2) + s*((3*c3) + s*((4*c4) + s*((5*c5) + s*(6*c6)))))
      v_sa_sa(i) = ((s_sa*s_sa))*(((2*c2) + s*((6*c3) + s*((12*c4) + &
          s*((20*c5) + s*(30*c6))))) - y_s/s)
      v_sa_ct(i) = ((s_sa*per_ct_unit))*(c1_t + s*((2*c2_t) + &
          s*((3*c3_t) + s*((4*c4_t) + s*(5*c5_t)))))
      v_ct_ct(i) = ((per_ct_unit*per_ct_unit))*(c0_tt + s*(c1_tt + s*(c2_tt + s*(c3_tt + s*c4_tt))))
      d01 = v_011 + pi*((2*v_012) + pi*((3*v_013) + pi*(4*v_014)))
      d02 = v_021 + pi*((2*v_022) + pi*(3*v_023))
      d03 = v_031 + pi*(2*v_032)
      d04 = v_041 + pi*(2*v_042)
      d05 = v_051
      d10 = v_101 + pi*((2*v_102) + pi*((3*v_103) + pi*(4*v_104)))
      d11 = v_111 + pi*((2*v_112) + pi*(3*v_113))
      d12 = v_121 + pi*(2*v_122)
      d13 = v_131 + pi*(2*v_132)
      d14 = v_141
      d20 = v_201 + pi*((2*v_202) + pi*(3*v_203))
      d21 = v_211 + pi*(2*v_212)
      d22 = v_221 + pi*(2*v_222)
      d23 = v_231
      d30 = v_301 + pi*(2*v_302)
      d31 = v_311 + pi*(2*v_312)
      d32 = v_321
      d40 = v_401 + pi*(2*v_402)
      d41 = v_411
      d50 = v_501
      d1 = d10 + tau*(d11 + tau*(d12 + tau*(d13 + tau*d14)))
      d2 = d20 + tau*(d21 + tau*(d22 + tau*d23))
      d3 = d30 + tau*(d31 + tau*d32)
      d4 = d40 + tau*d41
      d5 = d50
      d0_t = d01 + tau*((2*d02) + tau*((3*d03) + tau*((4*d04) + tau*(5*d05))))
      d1_t = d11 + tau*((2*d12) + tau*((3*d13) + tau*(4*d14)))
      d2_t = d21 + tau*((2*d22) + tau*(3*d23))
      d3_t = d31 + tau*(2*d32)
      d4_t = d41
      v_sa_p(i) = ((dbar_per_pa*per_p_unit)*s_sa)*(d1 + s*((2*d2) + &
          s*((3*d3) + s*((4*d4) + s*(5*d5)))))
      v_ct_p(i) = ((dbar_per_pa*per_p_unit)*per_ct_unit)*(d0_t + &
          s*(d1_t + s*(d2_t + s*(d3_t + s*d4_t))))
    end do
  end subroutine teos75_specvol_second

  !> The thickness times the mean of v; w_k/(k + 1) is the mean of pi**k.
  pure subroutine teos75_enthalpy_diff(n, sa, ct, p1, p2, dh)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p1(n), p2(n)
    real(wp), intent(out) :: dh(n)
    real(wp) :: s, tau, top, bottom, power, w1, w2, w3, w4, w5, w6, &
        c00, c01, c02, c03, c04, c05, c06, c10, c11, c12, c13, c14, &
        c15, c20, c21, c22, c23, c24, c30, c31, c32, c33, c40, c41, &
        c42, c50, c51, c60, c0, c1, c2, c3, c4, c5, c6
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      top = per_p_unit*p1(i)
      bottom = per_p_unit*p2(i)
      power = top
      w1 = bottom + top
      power = power*top
      w2 = bottom*w1 + power
      power = power*top
      w3 = bottom*w2 + power
      power = power*top
      w4 = bottom*w3 + power
      power = power*top
      w5 = bottom*w4 + power
      power = power*top
      w6 = bottom*w5 + power
      c00 = v_000 + ((v_001/2)*w1 + ((v_002/3)*w2 + ((v_003/4)*w3 + &
          ((v_004/5)*w4 + ((v_005/6)*w5 + (v_006/7)*w6)))))
      c01 = v_010 + ((v_011/2)*w1 + ((v_012/3)*w2 + ((v_013/4)*w3 + (v_014/5)*w4)))
      c02 = v_020 + ((v_021/2)*w1 + ((v_022/3)*w2 + (v_023/4)*w3))
      c03 = v_030 + ((v_031/2)*w1 + (v_032/3)*w2)
      c04 = v_040 + ((v_041/2)*w1 + (v_042/3)*w2)
      c05 = v_050 + (v_051/2)*w1
      c06 = v_060
      c10 = v_100 + ((v_101/2)*w1 + ((v_102/3)*w2 + ((v_103/4)*w3 + (v_104/5)*w4)))
      c11 = v_110 + ((v_111/2)*w1 + ((v_112/3)*w2 + (v_113/4)*w3))
      c12 = v_120 + ((v_121/2)*w1 + (v_122/3)*w2)
      c13 = v_130 + ((v_131/2)*w1 + (v_132/3)*w2)
      c14 = v_140 + (v_141/2)*w1
      c15 = v_150
      c20 = v_200 + ((v_201/2)*w1 + ((v_202/3)*w2 + (v_203/4)*w3))
      c21 = v_210 + ((v_211/2)*w1 + (v_212/3)*w2)
      c22 = v_220 + ((v_221/2)*w1 + (v_222/3)*w2)
      c23 = v_230 + (v_231/2)*w1
      c24 = v_240
      c30 = v_300 + ((v_301/2)*w1 + (v_302/3)*w2)
      c31 = v_310 + ((v_311/2)*w1 + (v_312/3)*w2)
      c32 = v_320 + (v_321/2)*w1
      c33 = v_330
      c40 = v_400 + ((v_401/2)*w1 + (v_402/3)*w2)
      c41 = v_410 + (v_411/2)*w1
      c42 = v_420
      c50 = v_500 + (v_501/2)*w1
      c51 = v_510
      c60 = v_600
      c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
      c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
      c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
      c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
      c4 = c40 + tau*(c41 + tau*c42)
      c5 = c50 + tau*c51
      c6 = c60
      dh(i) = (pa_per_dbar*(p2(i) - p1(i)))*(c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6))))))
    end do
  end subroutine teos75_enthalpy_diff

  !> The coefficients of pi in v.
  pure subroutine teos75_coefficients(n, sa, ct, c)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(out) :: c(max_block, 0:6)
    real(wp) :: s, tau
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      c(i, 0) = (v_000 + tau*(v_010 + tau*(v_020 + tau*(v_030 + &
          tau*(v_040 + tau*(v_050 + tau*v_060)))))) + s*((v_100 + &
          tau*(v_110 + tau*(v_120 + tau*(v_130 + tau*(v_140 + &
          tau*v_150))))) + s*((v_200 + tau*(v_210 + tau*(v_220 + &
          tau*(v_230 + tau*v_240)))) + s*((v_300 + tau*(v_310 + &
          tau*(v_320 + tau*v_330))) + s*((v_400 + tau*(v_410 + &
          tau*v_420)) + s*((v_500 + tau*v_510) + s*v_600)))))
      c(i, 1) = (v_001 + tau*(v_011 + tau*(v_021 + tau*(v_031 + &
          tau*(v_041 + tau*v_051))))) + s*((v_101 + tau*(v_111 + &
          tau*(v_121 + tau*(v_131 + tau*v_141)))) + s*((v_201 + &
          tau*(v_211 + tau*(v_221 + tau*v_231))) + s*((v_301 + &
          tau*(v_311 + tau*v_321)) + s*((v_401 + tau*v_411) + s*v_501))))
      c(i, 2) = (v_002 + tau*(v_012 + tau*(v_022 + tau*(v_032 + &
          tau*v_042)))) + s*((v_102 + tau*(v_112 + tau*(v_122 + &
          tau*v_132))) + s*((v_202 + tau*(v_212 + tau*v_222)) + &
          s*((v_302 + tau*v_312) + s*v_402)))
      c(i, 3) = (v_003 + tau*(v_013 + tau*v_023)) + s*((v_103 + tau*v_113) + s*v_203)
      c(i, 4) = (v_004 + tau*v_014) + s*v_104
      c(i, 5) = v_005
      c(i, 6) = v_006
    end do
  end subroutine teos75_coefficients

  !> v, from its coefficients of pi.
  pure subroutine teos75_specvol_from(n, c, p, v)
    integer, intent(in) :: n
    real(wp), intent(in) :: c(max_block, 0:6), p(n)
    real(wp), intent(out) :: v(n)
    real(wp) :: pi
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      pi = per_p_unit*p(i)
      v(i) = c(i, 0) + pi*(c(i, 1) + pi*(c(i, 2) + pi*(c(i, 3) + &
          pi*(c(i, 4) + pi*(c(i, 5) + pi*c(i, 6))))))
    end do
  end subroutine teos75_specvol_from

  !> 1/v, from the coefficients of pi in v.
  pure subroutine teos75_rho_from(n, c, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: c(max_block, 0:6), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: pi
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      pi = per_p_unit*p(i)
      rho(i) = 1/(c(i, 0) + pi*(c(i, 1) + pi*(c(i, 2) + pi*(c(i, 3) + &
          pi*(c(i, 4) + pi*(c(i, 5) + pi*c(i, 6)))))))
    end do
  end subroutine teos75_rho_from

  !> The integral of v, from its coefficients of pi.
  pure subroutine teos75_enthalpy_diff_from(n, c, p1, p2, dh)
    integer, intent(in) :: n
    real(wp), intent(in) :: c(max_block, 0:6), p1(n), p2(n)
    real(wp), intent(out) :: dh(n)
    real(wp) :: top, bottom, power, w1, w2, w3, w4, w5, w6
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      top = per_p_unit*p1(i)
      bottom = per_p_unit*p2(i)
      power = top
      w1 = bottom + top
      power = power*top
      w2 = bottom*w1 + power
      power = power*top
      w3 = bottom*w2 + power
      power = power*top
      w4 = bottom*w3 + power
      power = power*top
      w5 = bottom*w4 + power
      power = power*top
      w6 = bottom*w5 + power
      dh(i) = (pa_per_dbar*(p2(i) - p1(i)))*(c(i, 0) + &
          (((1/2.0_wp)*c(i, 1))*w1 + (((1/3.0_wp)*c(i, 2))*w2 + &
          (((1/4.0_wp)*c(i, 3))*w3 + (((1/5.0_wp)*c(i, 4))*w4 + &
          (((1/6.0_wp)*c(i, 5))*w5 + ((1/7.0_wp)*c(i, 6))*w6))))))
    end do
  end subroutine teos75_enthalpy_diff_from

  !> The first derivatives of dynamic enthalpy.
  pure subroutine teos75_enthalpy_first(n, sa, ct, p, h_sa, h_ct)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: h_sa(n), h_ct(n)
    real(wp) :: s, tau, pi, s_sa, pa, c01, c02, c03, c04, c05, c06, &
        c10, c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, &
        c31, c32, c33, c40, c41, c42, c50, c51, c60, c1, c2, c3, c4, &
        c5, c6, c0_t, c1_t, c2_t, c3_t, c4_t, c5_t
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      pi = per_p_unit*p(i)
      s_sa = (0.5_wp*per_sa_unit)/s
      pa = pa_per_dbar*p(i)
      c01 = v_010 + pi*((v_011/2) + pi*((v_012/3) + pi*((v_013/4) + pi*(v_014/5))))
      c02 = v_020 + pi*((v_021/2) + pi*((v_022/3) + pi*(v_023/4)))
      c03 = v_030 + pi*((v_031/2) + pi*(v_032/3))
      c04 = v_040 + pi*((v_041/2) + pi*(v_042/3))
      c05 = v_050 + pi*(v_051/2)
      c06 = v_060
      c10 = v_100 + pi*((v_101/2) + pi*((v_102/3) + pi*((v_103/4) + pi*(v_104/5))))
      c11 = v_110 + pi*((v_111/2) + pi*((v_112/3) + pi*(v_113/4)))
      c12 = v_120 + pi*((v_121/2) + pi*(v_122/3))
      c13 = v_130 + pi*((v_131/2) + pi*(v_132/3))
      c14 = v_140 + pi*(v_141/2)
      c15 = v_150
      c20 = v_200 + pi*((v_201/2) + pi*((v_202/3) + pi*(v_203/4)))
      c21 = v_210 + pi*((v_211/2) + pi*(v_212/3))
      c22 = v_220 + pi*((v_221/2) + pi*(v_222/3))
      c23 = v_230 + pi*(v_231/2)
      c24 = v_240
      c30 = v_300 + pi*((v_301/2) + pi*(v_302/3))
      c31 = v_310 + pi*((v_311/2) + pi*(v_312/3))
      c32 = v_320 + pi*(v_321/2)
      c33 = v_330
      c40 = v_400 + pi*((v_401/2) + pi*(v_402/3))
      c41 = v_410 + pi*(v_411/2)
      c42 = v_420
      c50 = v_500 + pi*(v_501/2)
      c51 = v_510
      c60 = v_600
      c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
      c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
      c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
      c4 = c40 + tau*(c41 + tau*c42)
      c5 = c50 + tau*c51
      c6 = c60
      c0_t = c01 + tau*((2*c02) + tau*((3*c03) + tau*((4*c04) + tau*((5*c05) + tau*(6*c06)))))
      c1_t = c11 + tau*((2*c12) + tau*((3*c13) + tau*((4*c14) + tau*(5*c15))))
      c2_t = c21 + tau*((2*c22) + tau*((3*c23) + tau*(4*c24)))
      c3_t = c31 + tau*((2*c32) + tau*(3*c33))
      c4_t = c41 + tau*(2*c42)
      c5_t = c51
      h_sa(i) = (pa*s_sa)*(c1 + s*((2*c2) + s*((3*c3) + s*((4*c4) + s*((5*c5) + s*(6*c6))))))
      h_ct(i) = (pa*per_ct_unit)*(c0_t + s*(c1_t + s*(c2_t + s*(c3_t + s*(c4_t + s*c5_t)))))
    end do
  end subroutine teos75_enthalpy_first

  !> The second derivatives of enthalpy.
  pure subroutine teos75_enthalpy_second(n, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: h_sa_sa(n), h_sa_ct(n), h_ct_ct(n)
    real(wp) :: s, tau, pi, s_sa, pa, c01, c02, c03, c04, c05, c06, &
        c10, c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, &
        c31, c32, c33, c40, c41, c42, c50, c51, c60, c1, c2, c3, c4, &
        c5, c6, c1_t, c2_t, c3_t, c4_t, c5_t, c0_tt, c1_tt, c2_tt, &
        c3_tt, c4_tt, y_s
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(per_sa_unit*(sa(i) + sa_offset))
      tau = per_ct_unit*ct(i)
      pi = per_p_unit*p(i)
      s_sa = (0.5_wp*per_sa_unit)/s
      pa = pa_per_dbar*p(i)
      c01 = v_010 + pi*((v_011/2) + pi*((v_012/3) + pi*((v_013/4) + pi*(v_014/5))))
      c02 = v_020 + pi*((v_021/2) + pi*((v_022/3) + pi*(v_023/4)))
      c03 = v_030 + pi*((v_031/2) + pi*(v_032/3))
      c04 = v_040 + pi*((v_041/2) + pi*(v_042/3))
      c05 = v_050 + pi*(v_051/2)
      c06 = v_060
      c10 = v_100 + pi*((v_101/2) + pi*((v_102/3) + pi*((v_103/4) + pi*(v_104/5))))
      c11 = v_110 + pi*((v_111/2) + pi*((v_112/3) + pi*(v_113/4)))
      c12 = v_120 + pi*((v_121/2) + pi*(v_122/3))
      c13 = v_130 + pi*((v_131/2) + pi*(v_132/3))
      c14 = v_140 + pi*(v_141/2)
      c15 = v_150
      c20 = v_200 + pi*((v_201/2) + pi*((v_202/3) + pi*(v_203/4)))
      c21 = v_210 + pi*((v_211/2) + pi*(v_212/3))
      c22 = v_220 + pi*((v_221/2) + pi*(v_222/3))
      c23 = v_230 + pi*(v_231/2)
      c24 = v_240
      c30 = v_300 + pi*((v_301/2) + pi*(v_302/3))
      c31 = v_310 + pi*((v_311/2) + pi*(v_312/3))
      c32 = v_320 + pi*(v_321/2)
      c33 = v_330
      c40 = v_400 + pi*((v_401/2) + pi*(v_402/3))
      c41 = v_410 + pi*(v_411/2)
      c42 = v_420
      c50 = v_500 + pi*(v_501/2)
      c51 = v_510
      c60 = v_600
      c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
      c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
      c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
      c4 = c40 + tau*(c41 + tau*c42)
      c5 = c50 + tau*c51
      c6 = c60
      c1_t = c11 + tau*((2*c12) + tau*((3*c13) + tau*((4*c14) + tau*(5*c15))))
      c2_t = c21 + tau*((2*c22) + tau*((3*c23) + tau*(4*c24)))
      c3_t = c31 + tau*((2*c32) + tau*(3*c33))
      c4_t = c41 + tau*(2*c42)
      c5_t = c51
      c0_tt = (2*c02) + tau*((6*c03) + tau*((12*c04) + tau*((20*c05) + tau*(30*c06))))
      c1_tt = (2*c12) + tau*((6*c13) + tau*((12*c14) + tau*(20*c15)))
      c2_tt = (2*c22) + tau*((6*c23) + tau*(12*c24))
      c3_tt = (2*c32) + tau*(6*c33)
      c4_tt = (2*c42)
      y_s = c1 + s*((2*c2) + s*((3*c3) + s*((4*c4) + s*((5*c5) + s*(6*c6)))))
      h_sa_sa(i) = (pa*(s_sa*s_sa))*(((2*c2) + s*((6*c3) + s*((12*c4) + &
          s*((20*c5) + s*(30*c6))))) - y_s/s)
      h_sa_ct(i) = (pa*(s_sa*per_ct_unit))*(c1_t + s*((2*c2_t) + &
          s*((3*c3_t) + s*((4*c4_t) + s*(5*c5_t)))))
      h_ct_ct(i) = (pa*(per_ct_unit*per_ct_unit))*(c0_tt + s*(c1_tt + &
          s*(c2_tt + s*(c3_tt + s*c4_tt))))
    end do
  end subroutine teos75_enthalpy_second

  !> v(SSO, 0 degC, p), with teos75_specvol's bits.
  pure subroutine teos75_standard_specvol(n, p, v)
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n)
    real(wp), intent(out) :: v(n)
    real(wp) :: s, pi, c00, c10, c20, c30, c40, c50, c60, c0, c1, c2, c3, c4, c5, c6
    integer :: i

    s = sqrt(per_sa_unit*(sso + sa_offset))
    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      pi = per_p_unit*p(i)
      c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
      c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
      c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
      c30 = v_300 + pi*(v_301 + pi*v_302)
      c40 = v_400 + pi*(v_401 + pi*v_402)
      c50 = v_500 + pi*v_501
      c60 = v_600
      c0 = c00
      c1 = c10
      c2 = c20
      c3 = c30
      c4 = c40
      c5 = c50
      c6 = c60
      v(i) = c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6)))))
    end do
  end subroutine teos75_standard_specvol

  !> h(SSO, 0 degC, p).
  pure subroutine teos75_standard_enthalpy(n, p, h)
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n)
    real(wp), intent(out) :: h(n)
    real(wp) :: s, c0, c1, c2, c3, c4, c5, c6, pi
    integer :: i

    s = sqrt(per_sa_unit*(sso + sa_offset))
    c0 = (v_000 + s*(v_100 + s*(v_200 + s*(v_300 + s*(v_400 + s*(v_500 + s*v_600))))))/1
    c1 = (v_001 + s*(v_101 + s*(v_201 + s*(v_301 + s*(v_401 + s*v_501)))))/2
    c2 = (v_002 + s*(v_102 + s*(v_202 + s*(v_302 + s*v_402))))/3
    c3 = (v_003 + s*(v_103 + s*v_203))/4
    c4 = (v_004 + s*v_104)/5
    c5 = (v_005)/6
    c6 = (v_006)/7
    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      pi = per_p_unit*p(i)
      h(i) = (pa_per_dbar*p(i))*(c0 + pi*(c1 + pi*(c2 + pi*(c3 + pi*(c4 + pi*(c5 + pi*c6))))))
    end do
  end subroutine teos75_standard_enthalpy
end module pyeos_teos75
