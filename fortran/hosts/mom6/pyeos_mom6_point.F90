!> The 75-term specific volume at one point, which MOM6 asks for through a call that no compiler
!> can vectorise. Here the sums for two powers of s share each instruction, as two points would.
!> A term that only one of them has is 0 in the other, so the bits are those of pyeos_teos75.
module pyeos_mom6_point
  use pyeos_constants, only: wp
  ! allow(use-all)
  use pyeos_teos75_table
  implicit none
  private
  public :: paired_specvol

  ! wIJK holds the coefficients of s**I and s**(I + 1), each times tau**J pi**K.
  real(wp), parameter :: none = 0
  real(wp), parameter :: &
      w000(2) = (/v_000, v_100/), w001(2) = (/v_001, v_101/), w002(2) = (/v_002, v_102/), &
      w003(2) = (/v_003, v_103/), w004(2) = (/v_004, v_104/), w005(2) = (/v_005, none/), &
      w006(2) = (/v_006, none/), w010(2) = (/v_010, v_110/), w011(2) = (/v_011, v_111/), &
      w012(2) = (/v_012, v_112/), w013(2) = (/v_013, v_113/), w014(2) = (/v_014, none/), &
      w020(2) = (/v_020, v_120/), w021(2) = (/v_021, v_121/), w022(2) = (/v_022, v_122/), &
      w023(2) = (/v_023, none/), w030(2) = (/v_030, v_130/), w031(2) = (/v_031, v_131/), &
      w032(2) = (/v_032, v_132/), w040(2) = (/v_040, v_140/), w041(2) = (/v_041, v_141/), &
      w042(2) = (/v_042, none/), w050(2) = (/v_050, v_150/), w051(2) = (/v_051, none/), &
      w060(2) = (/v_060, none/)
  real(wp), parameter :: &
      w200(2) = (/v_200, v_300/), w201(2) = (/v_201, v_301/), w202(2) = (/v_202, v_302/), &
      w203(2) = (/v_203, none/), w210(2) = (/v_210, v_310/), w211(2) = (/v_211, v_311/), &
      w212(2) = (/v_212, v_312/), w220(2) = (/v_220, v_320/), w221(2) = (/v_221, v_321/), &
      w222(2) = (/v_222, none/), w230(2) = (/v_230, v_330/), w231(2) = (/v_231, none/), &
      w240(2) = (/v_240, none/)
  real(wp), parameter :: &
      w400(2) = (/v_400, v_500/), w401(2) = (/v_401, v_501/), w402(2) = (/v_402, none/), &
      w410(2) = (/v_410, v_510/), w411(2) = (/v_411, none/), w420(2) = (/v_420, none/)

contains

  pure function paired_specvol(sa, ct, p) result(v)
    real(wp), intent(in) :: sa, ct, p  !< [g/kg], [degC], [dbar]
    real(wp) :: v, s, tau, pi, c0, c1, c2, c3, c4, c5, s0(2), s2(2), s4(2)
    integer :: i

    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    pi = per_p_unit*p
    ! Unrolled first, the loop would not be vectorised.
    !GCC$ unroll 1
    !GCC$ vector
    do i = 1, 2
      c0 = w000(i) + pi*(w001(i) + pi*(w002(i) + pi*(w003(i) + pi*(w004(i) + pi*(w005(i) + &
          pi*w006(i))))))
      c1 = w010(i) + pi*(w011(i) + pi*(w012(i) + pi*(w013(i) + pi*w014(i))))
      c2 = w020(i) + pi*(w021(i) + pi*(w022(i) + pi*w023(i)))
      c3 = w030(i) + pi*(w031(i) + pi*w032(i))
      c4 = w040(i) + pi*(w041(i) + pi*w042(i))
      c5 = w050(i) + pi*w051(i)
      s0(i) = c0 + tau*(c1 + tau*(c2 + tau*(c3 + tau*(c4 + tau*(c5 + tau*w060(i))))))
      c0 = w200(i) + pi*(w201(i) + pi*(w202(i) + pi*w203(i)))
      c1 = w210(i) + pi*(w211(i) + pi*w212(i))
      c2 = w220(i) + pi*(w221(i) + pi*w222(i))
      c3 = w230(i) + pi*w231(i)
      s2(i) = c0 + tau*(c1 + tau*(c2 + tau*(c3 + tau*w240(i))))
      c0 = w400(i) + pi*(w401(i) + pi*w402(i))
      c1 = w410(i) + pi*w411(i)
      s4(i) = c0 + tau*(c1 + tau*w420(i))
    end do
    v = s0(1) + s*(s0(2) + s*(s2(1) + s*(s2(2) + s*(s4(1) + s*(s4(2) + s*v_600)))))
  end function paired_specvol
end module pyeos_mom6_point
