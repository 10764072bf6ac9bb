!> Salinity or temperature from density or enthalpy, and the temperature of maximum density.
!>
!> Kernels of at most max_block points. Each takes a fixed count of Newton steps, so that a point
!> does not depend on its neighbours, and keeps its iterates in range, so that none overflows.
module pyeos_inverses
  use pyeos_constants, only: wp, max_block, cp0, pa_per_dbar, nan, zeros
  use pyeos_selection, only: eos_t
  use pyeos_fit, only: specvol_block, specvol_sa_ct, specvol_second_block, enthalpy_diff_block
  implicit none
  private
  public :: sa_from_rho_block, ct_from_rho_block, ct_from_enthalpy_block, ct_maxdensity_block

  real(wp), parameter :: saltiest = 50, warmest = 40
  !> A root closes if it gives v within this, which is a dozen roundings [m3/kg]
  real(wp), parameter :: closed = 2.5e-18_wp

contains

  !> The SA from 0 to 50 g/kg that has this density.
  pure subroutine sa_from_rho_block(eos, n, rho, ct, p, sa)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: rho(n), ct(n), p(n)
    real(wp), intent(out) :: sa(n)
    real(wp), dimension(max_block) :: wanted, v, density, v_sa, v_ct
    integer :: step

    wanted(:n) = volume_of(rho)
    sa = 35
    do step = 1, 4
      call specvol_sa_ct(eos, n, sa, ct, p, v, density, v_sa, v_ct)
      sa = within(sa + (wanted(:n) - v(:n))/v_sa(:n), 0.0_wp, saltiest)
    end do
    call specvol_block(eos, n, sa, ct, p, v)
    sa = merge(sa, nan, abs(v(:n) - wanted(:n)) <= closed)
  end subroutine sa_from_rho_block

  !> The CT from freezing to 40 degC that has this density; and in brackish water the second, colder
  !> one, below the temperature of maximum density.
  pure subroutine ct_from_rho_block(eos, n, rho, sa, p, ct, ct_multiple)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: rho(n), sa(n), p(n)
    real(wp), intent(out) :: ct(n), ct_multiple(n)
    real(wp), dimension(max_block) :: wanted, cold, warm, densest, v, v_ct, v_ct_ct, reach
    integer :: step

    wanted(:n) = volume_of(rho)
    cold(:n) = coldest(sa, p)
    warm(:n) = warmest
    densest(:n) = cold(:n)
    do step = 1, 4
      call curve(eos, n, sa, densest, p, v, v_ct, v_ct_ct)
      if (step == 4 .or. count(v_ct(:n) < 0 .or. densest(:n) > cold(:n)) == 0) exit
      densest(:n) = within(densest(:n) - v_ct(:n)/v_ct_ct(:n), cold(:n), warmest)
    end do
    ! Both roots of the parabola through the densest liquid water are the first guesses.
    reach(:n) = sqrt(max(v_ct(:n)**2 + 2*v_ct_ct(:n)*(wanted(:n) - v(:n)), 0.0_wp))
    ct = densest(:n) + (reach(:n) - v_ct(:n))/v_ct_ct(:n)
    call refine(eos, n, sa, p, wanted, 1.0_wp, densest, warm, ct)
    ct_multiple = nan
    if (count(densest(:n) > cold(:n)) == 0) return
    ct_multiple = densest(:n) - (reach(:n) + v_ct(:n))/v_ct_ct(:n)
    call refine(eos, n, sa, p, wanted, -1.0_wp, cold, densest, ct_multiple)
    ct_multiple = merge(ct_multiple, nan, densest(:n) > cold(:n))
  end subroutine ct_from_rho_block

  !> The CT from 1 K below freezing to 40 degC that has this enthalpy.
  pure subroutine ct_from_enthalpy_block(eos, n, sa, h, p, ct)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), h(n), p(n)
    real(wp), intent(out) :: ct(n)
    real(wp), dimension(max_block) :: cold, middle, dynamic, change, per_slope, v, rho, v_sa, v_ct
    integer :: step

    cold(:n) = coldest(sa, p) - 1
    middle(:n) = 0.5_wp*p
    per_slope(:n) = 1/cp0
    ct = 10
    do step = 1, 5
      if (step == 2) then  ! dh/dCT by the midpoint rule, which gains over four digits a step
        call specvol_sa_ct(eos, n, sa, ct, middle, v, rho, v_sa, v_ct)
        per_slope(:n) = 1/(cp0 + (pa_per_dbar*p)*v_ct(:n))
      end if
      call enthalpy_diff_block(eos, n, sa, ct, zeros, p, dynamic)
      change(:n) = ((h - dynamic(:n)) - cp0*ct)*per_slope(:n)
      ct = within(ct + change(:n), cold(:n), warmest)
    end do
    ct = merge(ct, nan, abs(change(:n)) <= 1.0e-10_wp)
  end subroutine ct_from_enthalpy_block

  !> The CT at which v_CT is 0. In sea water it is below freezing, where the fit is extrapolated.
  pure subroutine ct_maxdensity_block(eos, n, sa, p, ct)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n)
    real(wp), intent(out) :: ct(n)
    real(wp), parameter :: least = -40
    real(wp), dimension(max_block) :: change, v, v_ct, v_ct_ct
    integer :: step

    ct = within(4 - 0.22_wp*sa - 0.0022_wp*p, least, warmest)
    do step = 1, 5
      call curve(eos, n, sa, ct, p, v, v_ct, v_ct_ct)
      change(:n) = -v_ct(:n)/v_ct_ct(:n)
      ct = within(ct + change(:n), least, warmest)
    end do
    ct = merge(ct, nan, abs(change(:n)) <= 1.0e-6_wp)
  end subroutine ct_maxdensity_block

  !> Solve v = wanted between low and high, where v rises (side 1) or falls (-1) with CT.
  pure subroutine refine(eos, n, sa, p, wanted, side, low, high, ct)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n), wanted(n), side, low(n), high(n)
    real(wp), intent(inout) :: ct(n)
    real(wp), parameter :: least_slope = 1.0e-13_wp  ! So that round-off stays so at a double root
    real(wp), dimension(max_block) :: v, rho, v_sa, v_ct
    integer :: step

    ct = within(ct, low, high)
    do step = 1, 4
      call specvol_sa_ct(eos, n, sa, ct, p, v, rho, v_sa, v_ct)
      ct = within(ct + side*(wanted - v(:n))/max(side*v_ct(:n), least_slope), low, high)
    end do
    call specvol_block(eos, n, sa, ct, p, v)
    ct = merge(ct, nan, abs(v(:n) - wanted) <= closed)
  end subroutine refine

  !> v and its first two derivatives in CT. The second is kept positive, as it is in liquid water.
  pure subroutine curve(eos, n, sa, ct, p, v, v_ct, v_ct_ct)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n), v_ct(n), v_ct_ct(n)
    real(wp), dimension(max_block) :: rho, v_sa, v_sa_sa, v_sa_ct, v_sa_p, v_ct_p

    call specvol_sa_ct(eos, n, sa, ct, p, v, rho, v_sa, v_ct)
    call specvol_second_block(eos, n, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    v_ct_ct = max(v_ct_ct, 1.0e-9_wp)
  end subroutine curve

  !> Up to 0.1 K below the freezing CT: a least-squares fit to 42 g/kg and 10000 dbar, lowered.
  elemental function coldest(sa, p) result(ct)
    real(wp), intent(in) :: sa, p
    real(wp) :: ct

    ct = 0.012_wp - sa*(0.05465_wp + 3.358e-5_wp*sa) &
         - p*((7.608e-4_wp + 1.736e-8_wp*p) + 2.286e-7_wp*sa)
  end function coldest

  !> 1/rho. Land of zeros gives a volume that no water has; abs() keeps a NaN, as max() may not.
  elemental function volume_of(rho) result(v)
    real(wp), intent(in) :: rho
    real(wp) :: v

    v = 1/(0.5_wp*(rho + abs(rho)) + 1.0e-30_wp)
  end function volume_of

  elemental function within(x, low, high) result(y)
    real(wp), intent(in) :: x, low, high
    real(wp) :: y

    y = min(max(x, low), high)
  end function within
end module pyeos_inverses
