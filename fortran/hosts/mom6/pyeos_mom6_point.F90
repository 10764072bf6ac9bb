! Written by tools/generate.py; change that, not this.

!> The 75-term specific volume at one point, which MOM6 asks for through a call that no compiler
!> can vectorise. Here the sums for two powers of s share each instruction, as two points would.
!> A term that only one of them has is 0 in the other, so the bits are those of pyeos_teos75.
!>
!> wIJK holds the coefficients of s**I and s**(I + 1), each times tau**J pi**K.
module pyeos_mom6_point
  use pyeos_constants, only: wp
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
  public :: paired_specvol

  real(wp), parameter :: w000(2) = (/v_000, v_100/)
  real(wp), parameter :: w001(2) = (/v_001, v_101/)
  real(wp), parameter :: w002(2) = (/v_002, v_102/)
  real(wp), parameter :: w003(2) = (/v_003, v_103/)
  real(wp), parameter :: w004(2) = (/v_004, v_104/)
  real(wp), parameter :: w005(2) = (/v_005, 0.0_wp/)
  real(wp), parameter :: w006(2) = (/v_006, 0.0_wp/)
  real(wp), parameter :: w010(2) = (/v_010, v_110/)
  real(wp), parameter :: w011(2) = (/v_011, v_111/)
  real(wp), parameter :: w012(2) = (/v_012, v_112/)
  real(wp), parameter :: w013(2) = (/v_013, v_113/)
  real(wp), parameter :: w014(2) = (/v_014, 0.0_wp/)
  real(wp), parameter :: w020(2) = (/v_020, v_120/)
  real(wp), parameter :: w021(2) = (/v_021, v_121/)
  real(wp), parameter :: w022(2) = (/v_022, v_122/)
  real(wp), parameter :: w023(2) = (/v_023, 0.0_wp/)
  real(wp), parameter :: w030(2) = (/v_030, v_130/)
  real(wp), parameter :: w031(2) = (/v_031, v_131/)
  real(wp), parameter :: w032(2) = (/v_032, v_132/)
  real(wp), parameter :: w040(2) = (/v_040, v_140/)
  real(wp), parameter :: w041(2) = (/v_041, v_141/)
  real(wp), parameter :: w042(2) = (/v_042, 0.0_wp/)
  real(wp), parameter :: w050(2) = (/v_050, v_150/)
  real(wp), parameter :: w051(2) = (/v_051, 0.0_wp/)
  real(wp), parameter :: w060(2) = (/v_060, 0.0_wp/)
  real(wp), parameter :: w200(2) = (/v_200, v_300/)
  real(wp), parameter :: w201(2) = (/v_201, v_301/)
  real(wp), parameter :: w202(2) = (/v_202, v_302/)
  real(wp), parameter :: w203(2) = (/v_203, 0.0_wp/)
  real(wp), parameter :: w210(2) = (/v_210, v_310/)
  real(wp), parameter :: w211(2) = (/v_211, v_311/)
  real(wp), parameter :: w212(2) = (/v_212, v_312/)
  real(wp), parameter :: w220(2) = (/v_220, v_320/)
  real(wp), parameter :: w221(2) = (/v_221, v_321/)
  real(wp), parameter :: w222(2) = (/v_222, 0.0_wp/)
  real(wp), parameter :: w230(2) = (/v_230, v_330/)
  real(wp), parameter :: w231(2) = (/v_231, 0.0_wp/)
  real(wp), parameter :: w240(2) = (/v_240, 0.0_wp/)
  real(wp), parameter :: w400(2) = (/v_400, v_500/)
  real(wp), parameter :: w401(2) = (/v_401, v_501/)
  real(wp), parameter :: w402(2) = (/v_402, 0.0_wp/)
  real(wp), parameter :: w410(2) = (/v_410, v_510/)
  real(wp), parameter :: w411(2) = (/v_411, 0.0_wp/)
  real(wp), parameter :: w420(2) = (/v_420, 0.0_wp/)

contains

  pure function paired_specvol(sa, ct, p) result(v)
    real(wp), intent(in) :: sa, ct, p  !< [g/kg], [degC], [dbar]
    real(wp) :: v, s, tau, pi, c0, c1, c2, c3, c4, c5, c6, s0(2), s2(2), s4(2)
    integer :: i

    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    pi = per_p_unit*p
    ! Unrolled first, the loop would not be vectorised.
    !GCC$ unroll 1
    !GCC$ vector
    do i = 1, 2
      c0 = w000(i) + pi*(w001(i) + pi*(w002(i) + pi*(w003(i) + &
          pi*(w004(i) + pi*(w005(i) + pi*w006(i))))))
      c1 = w010(i) + pi*(w011(i) + pi*(w012(i) + pi*(w013(i) + pi*w014(i))))
      c2 = w020(i) + pi*(w021(i) + pi*(w022(i) + pi*w023(i)))
      c3 = w030(i) + pi*(w031(i) + pi*w032(i))
      c4 = w040(i) + pi*(w041(i) + pi*w042(i))
      c5 = w050(i) + pi*w051(i)
      c6 = w060(i)
      s0(i) = c0 + tau*(c1 + tau*(c2 + tau*(c3 + tau*(c4 + tau*(c5 + tau*c6)))))
      c0 = w200(i) + pi*(w201(i) + pi*(w202(i) + pi*w203(i)))
      c1 = w210(i) + pi*(w211(i) + pi*w212(i))
      c2 = w220(i) + pi*(w221(i) + pi*w222(i))
      c3 = w230(i) + pi*w231(i)
      c4 = w240(i)
      s2(i) = c0 + tau*(c1 + tau*(c2 + tau*(c3 + tau*c4)))
      c0 = w400(i) + pi*(w401(i) + pi*w402(i))
      c1 = w410(i) + pi*w411(i)
      c2 = w420(i)
      s4(i) = c0 + tau*(c1 + tau*c2)
    end do
    v = s0(1) + s*(s0(2) + s*(s2(1) + s*(s2(2) + s*(s4(1) + s*(s4(2) + s*v_600)))))
  end function paired_specvol
end module pyeos_mom6_point
