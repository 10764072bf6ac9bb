!> What involves gravity: height, pressure and stratification (TEOS-10 Manual, 3.32).
!>
!> Kernels of at most max_block points. pyeos_points gives each its public forms and its units.
module pyeos_heights
  use pyeos_constants, only: wp, max_block, pa_per_dbar, mean_gravity, nan
  use pyeos_selection, only: eos_t
  use pyeos_fit, only: specvol_sa_ct, standard_specvol, standard_enthalpy
  implicit none
  private
  public :: z_from_p_block, p_from_z_block, interface_height_block, grav_block, nsquared_block

  real(wp), parameter :: gamma = 2.26e-7_wp  !< In g = g(lat, 0) (1 - gamma z) [1/m]

contains

  !> The height at which the Standard Ocean has pressure p, shifted by psi and phi0 (3.32.3).
  pure subroutine z_from_p_block(eos, n, p, lat, psi, phi0, constant_gravity, z)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n), lat(n), psi(n), phi0(n)
    logical, intent(in) :: constant_gravity
    real(wp), intent(out) :: z(n)
    real(wp) :: phi(max_block)

    call standard_enthalpy(eos, n, p, phi)
    phi(:n) = (psi + phi0) - phi(:n)
    call interface_height_block(n, phi, lat, constant_gravity, z)
  end subroutine z_from_p_block

  !> The inverse of z_from_p_block: Saunders' (1981) guess and one modified Newton step.
  pure subroutine p_from_z_block(eos, n, z, lat, psi, phi0, constant_gravity, p)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: z(n), lat(n), psi(n), phi0(n)
    logical, intent(in) :: constant_gravity
    real(wp), intent(out) :: p(n)
    real(wp), dimension(max_block) :: sin2, wanted, excess, v, middle
    real(wp) :: gradient, g, depth, linear
    integer :: i

    gradient = merge(0.0_wp, gamma, constant_gravity)
    call sine_squared(n, lat, sin2)
    do i = 1, n
      g = surface_gravity(sin2(i))
      wanted(i) = (psi(i) + phi0(i)) - g*(z(i) - (0.5_wp*gradient)*(z(i)*z(i)))
      ! One step suffices only from the depth at which Saunders' ocean has this enthalpy.
      depth = ((psi(i) + phi0(i))/g - z(i)) - (0.5_wp*(gamma - gradient))*(z(i)*z(i))
      linear = 1 - (5.92e-3_wp + 5.25e-3_wp*sin2(i))
      p(i) = (2*depth)/(linear + sqrt(linear*linear - (4*2.21e-6_wp)*depth))
    end do
    call standard_enthalpy(eos, n, p, excess)
    excess(:n) = excess(:n) - wanted(:n)
    call standard_specvol(eos, n, p, v)
    middle(:n) = p - excess(:n)/((2*pa_per_dbar)*v(:n))
    call standard_specvol(eos, n, middle, v)
    p = p - excess(:n)/(pa_per_dbar*v(:n))
  end subroutine p_from_z_block

  !> z from phi = g(lat, 0) (z - gamma z**2/2), solved for 1/z so that it holds as either nears 0.
  pure subroutine interface_height_block(n, phi, lat, constant_gravity, z)
    integer, intent(in) :: n
    real(wp), intent(in) :: phi(n), lat(n)
    logical, intent(in) :: constant_gravity
    real(wp), intent(out) :: z(n)
    real(wp) :: sin2(max_block), gradient, g
    integer :: i

    gradient = merge(0.0_wp, gamma, constant_gravity)
    call sine_squared(n, lat, sin2)
    do i = 1, n
      g = surface_gravity(sin2(i))
      z(i) = (2*phi(i))/(g + sqrt(g*(g - (2*gradient)*phi(i))))
    end do
  end subroutine interface_height_block

  !> g(lat, 0) (1 - gamma z) at the height of p, which is sqrt(g(lat, 0) (g(lat, 0) + 2 gamma h)).
  pure subroutine grav_block(eos, n, lat, p, g)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: lat(n), p(n)
    real(wp), intent(out) :: g(n)
    real(wp), dimension(max_block) :: sin2, h

    call sine_squared(n, lat, sin2)
    call standard_enthalpy(eos, n, p, h)
    g = surface_gravity(sin2(:n))
    g = sqrt(g*(g + (2*gamma)*h(:n)))
  end subroutine grav_block

  !> N**2 = g**2 rho (beta dSA - alpha dCT)/dP, at the mean of two samples. NaN if dP is zero.
  pure subroutine nsquared_block(eos, n, sa1, ct1, p1, sa2, ct2, p2, lat, has_lat, n2, p_mid)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa1(n), ct1(n), p1(n), sa2(n), ct2(n), p2(n), lat(n)
    logical, intent(in) :: has_lat
    real(wp), intent(out) :: n2(n), p_mid(n)
    real(wp), dimension(max_block) :: sa, ct, v, rho, v_sa, v_ct, g, g2, dp

    g(:n) = mean_gravity
    if (has_lat) then
      call grav_block(eos, n, lat, p1, g)
      call grav_block(eos, n, lat, p2, g2)
      g(:n) = 0.5_wp*(g(:n) + g2(:n))
    end if
    sa(:n) = 0.5_wp*(sa1 + sa2)
    ct(:n) = 0.5_wp*(ct1 + ct2)
    p_mid = 0.5_wp*(p1 + p2)
    dp(:n) = p2 - p1
    dp(:n) = merge(nan, dp(:n), dp(:n) == 0)
    call specvol_sa_ct(eos, n, sa, ct, p_mid, v, rho, v_sa, v_ct)
    n2 = (g(:n)*rho(:n))**2*(v_sa(:n)*(sa1 - sa2) + v_ct(:n)*(ct1 - ct2))/(pa_per_dbar*dp(:n))
  end subroutine nsquared_block

  !> g(lat, 0) [m/s2] (D.3).
  elemental function surface_gravity(sin2) result(g)
    real(wp), intent(in) :: sin2  !< The squared sine of latitude
    real(wp) :: g

    g = 9.780327_wp*(1 + (5.2792e-3_wp + 2.32e-5_wp*sin2)*sin2)
  end function surface_gravity

  !> sin(lat)**2. NaN beyond the poles.
  pure subroutine sine_squared(n, lat, sin2)
    integer, intent(in) :: n
    real(wp), intent(in) :: lat(n)  !< [degrees north]
    real(wp), intent(out) :: sin2(n)

    if (count(lat /= lat(1)) == 0) then  ! Only in a block: a cast, or a row of a regular grid
      call sine_series(1, lat, sin2)
      sin2(2:) = sin2(1)
      return
    end if
    call sine_series(n, lat, sin2)
  end subroutine sine_squared

  !> sin(lat)**2 by its Taylor series, which no C library can change.
  pure subroutine sine_series(n, lat, sin2)
    integer, intent(in) :: n
    real(wp), intent(in) :: lat(n)
    real(wp), intent(out) :: sin2(n)
    real(wp), parameter :: radian = 3.14159265358979323846_wp/180
    real(wp), parameter :: c1 = -1/6.0_wp, c2 = -c1/(4*5), c3 = -c2/(6*7), c4 = -c3/(8*9)
    real(wp), parameter :: c5 = -c4/(10*11), c6 = -c5/(12*13), c7 = -c6/(14*15)
    real(wp), parameter :: c8 = -c7/(16*17), c9 = -c8/(18*19)
    real(wp) :: x2, x4, sinc
    integer :: i

    sin2 = merge(nan, lat, abs(lat) > 90)
    do i = 1, n
      x2 = (radian*sin2(i))**2
      x4 = x2*x2
      sinc = (1 + x4*(c2 + x4*(c4 + x4*(c6 + x4*c8)))) &
             + x2*(c1 + x4*(c3 + x4*(c5 + x4*(c7 + x4*c9))))
      sin2(i) = x2*(sinc*sinc)
    end do
  end subroutine sine_series
end module pyeos_heights
