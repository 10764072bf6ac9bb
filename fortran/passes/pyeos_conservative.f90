!> Conservative Temperature from potential temperature: potential enthalpy over cp0 (3.3.1).
!>
!> Potential enthalpy follows from the Gibbs function of TEOS-10 (IOC, SCOR and IAPSO 2010) as a
!> polynomial in x = sqrt(SA/Su) and y = pt/(40 degC). It has no term in the first power of x.
module pyeos_conservative
  use pyeos_constants, only: wp, cp0
  implicit none
  private
  public :: ct_from_pt

  real(wp), parameter :: per_sa_unit = 0.0248826675584615_wp  !< 1/Su [kg/g]
  real(wp), parameter :: per_pt_unit = 0.025_wp               !< [1/K]

  ! hN(j) multiplies x**N y**j, and isothermal(i) multiplies x**i alone [J/kg].
  real(wp), parameter :: h0(0:7) = [61.01362420681071_wp, 168776.46138048015_wp, &
      -2735.2785605119625_wp, 2574.2164453821433_wp, -1536.6644434977543_wp, &
      545.7340497931629_wp, -50.91091728474331_wp, -18.30489878927802_wp]
  real(wp), parameter :: h2(0:6) = [268.5520265845071_wp, -12019.028203559312_wp, &
      3734.858026725145_wp, -2046.7671145057618_wp, 465.28655623826234_wp, &
      -0.6370820302376359_wp, -10.650848542359153_wp]
  real(wp), parameter :: h3(0:4) = [937.2099110620707_wp, 588.1802812170108_wp, &
      248.39476522971285_wp, -3.871557904936333_wp, -2.6268019854268356_wp]
  real(wp), parameter :: h4(1:5) = [936.3206544460336_wp, -942.7827304544439_wp, &
      369.4389437509002_wp, -33.83664947895248_wp, -9.987880382780322_wp]
  real(wp), parameter :: isothermal(4:7) = [-1687.914374187449_wp, 246.9598888781377_wp, &
      123.59576582457964_wp, -48.5891069025409_wp]

contains

  !> Conservative Temperature [degC]. Negative salinity counts as 0.
  pure subroutine ct_from_pt(n, sa, pt, ct)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n)  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: pt(n)  !< Potential temperature [degC]
    real(wp), intent(out) :: ct(n)
    real(wp) :: x, x2, y, c0, c2, c3, c4
    integer :: i

    do i = 1, n
      x2 = per_sa_unit*merge(0.0_wp, sa(i), sa(i) < 0)
      x = sqrt(x2)
      y = per_pt_unit*pt(i)
      c0 = h0(0) + y*(h0(1) + y*(h0(2) + y*(h0(3) + y*(h0(4) + y*(h0(5) + y*(h0(6) + y*h0(7)))))))
      c2 = h2(0) + y*(h2(1) + y*(h2(2) + y*(h2(3) + y*(h2(4) + y*(h2(5) + y*h2(6))))))
      c3 = h3(0) + y*(h3(1) + y*(h3(2) + y*(h3(3) + y*h3(4))))
      c4 = isothermal(4) + x*(isothermal(5) + x*(isothermal(6) + x*isothermal(7)))
      c4 = c4 + y*(h4(1) + y*(h4(2) + y*(h4(3) + y*(h4(4) + y*h4(5)))))
      ct(i) = (c0 + x2*(c2 + x*(c3 + x*c4)))/cp0
    end do
  end subroutine ct_from_pt
end module pyeos_conservative
