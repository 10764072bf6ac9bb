!> Dynamic height of water that is given at points: casts, floats and climatologies.
!>
!> SA and CT are interpolated in pressure, and Gauss's rule integrates the interpolant between each
!> two samples. A sample with a NaN is passed over, and its result is fill (NaN if absent), as it is
!> outside k_top to k_bottom. Above the first sample the water is that of the first.
module pyeos_profiles
  use pyeos_constants, only: wp, max_block, pa_per_dbar, mean_gravity, nan, zeros, standard_sa
  use pyeos_selection, only: eos_t, eos_success, eos_inverted_layer
  use pyeos_fit, only: specvol_block, enthalpy_diff_block
  use pyeos_runs, only: is_set
  use pyeos_tiles, only: column_status, fill_value, padded
  use pyeos_anomalies, only: eos_at_bottom
  implicit none
  private
  public :: eos_geo_strf_dyn_height, eos_geo_strf_steric_height

  ! The 6-point Gauss-Legendre rule on (0, 1). With cubics in it, v is nearly of degree 12.
  real(wp), parameter :: half_nodes(3) = (/ &
    0.119309593041598454_wp, 0.330604693233132257_wp, 0.466234757101576014_wp/)
  real(wp), parameter :: half_weights(3) = (/ &
    0.233956967286345524_wp, 0.180380786524069304_wp, 0.0856622461895851725_wp/)
  real(wp), parameter :: nodes(6) = (/0.5_wp - half_nodes, 0.5_wp + half_nodes/)
  real(wp), parameter :: weights(6) = (/half_weights, half_weights/)

  !> Consecutive samples of one profile. A longer profile takes several windows, which overlap.
  type :: window_t
    integer :: m = 0
    integer :: level(max_block)
    real(wp) :: p(max_block), sa(max_block), ct(max_block)
  end type window_t

contains

  !> Minus the integral of specific volume anomaly from p_ref, at each sample (3.27.1).
  !>
  !> A profile is NaN if it has under two samples, or ends above p_ref.
  pure subroutine eos_geo_strf_dyn_height(eos, ncol, nk, sa, ct, p, &
      psi, status, p_ref, linear, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk)    !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct(ncol, nk)    !< Conservative Temperature [degC]
    real(wp), intent(in) :: p(ncol, nk)     !< Sea pressure, increasing with k [dbar]
    real(wp), intent(out) :: psi(ncol, nk)  !< Dynamic height [m2/s2]
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol)  !< 0 if absent [dbar], or eos_at_bottom
    logical, intent(in), optional :: linear        !< Straight lines, in place of PCHIP
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(wp), intent(in), optional :: fill

    call profiles(eos, ncol, nk, sa, ct, p, 1.0_wp, psi, status, p_ref, &
        linear, k_top, k_bottom, fill)
  end subroutine eos_geo_strf_dyn_height

  !> Steric height [m] at each sample: eos_geo_strf_dyn_height over 9.7963 m/s2.
  pure subroutine eos_geo_strf_steric_height(eos, ncol, nk, sa, ct, p, &
      height, status, p_ref, linear, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), p(ncol, nk)
    real(wp), intent(out) :: height(ncol, nk)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol), fill
    logical, intent(in), optional :: linear
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)

    call profiles(eos, ncol, nk, sa, ct, p, mean_gravity, height, &
        status, p_ref, linear, k_top, k_bottom, fill)
  end subroutine eos_geo_strf_steric_height

  pure subroutine profiles(eos, ncol, nk, sa, ct, p, unit, psi, status, &
      p_ref, linear, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), p(ncol, nk), unit
    real(wp), intent(out) :: psi(ncol, nk)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol), fill
    logical, intent(in), optional :: linear
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(wp) :: reference, at_reference
    integer :: i, k, top, bottom

    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (status /= eos_success) then
      psi = nan
      return
    end if
    psi = fill_value(fill)
    do i = 1, ncol
      top = 1
      bottom = nk
      reference = 0
      if (present(k_top)) top = max(k_top(i), 1)
      if (present(k_bottom)) bottom = k_bottom(i)
      if (present(p_ref)) reference = p_ref(i)
      call sum_downward(eos, sa(i, top:bottom), ct(i, top:bottom), &
          p(i, top:bottom), reference, is_set(linear), &
          psi(i, top:bottom), at_reference, status)
      do k = top, bottom
        if (known(sa(i, k), ct(i, k), p(i, k))) psi(i, k) = (at_reference - psi(i, k))/unit
      end do
    end do
  end subroutine profiles

  !> The integral of the anomaly from one profile's first sample to each other, and to p_ref.
  pure subroutine sum_downward(eos, sa, ct, p, p_ref, linear, total, at_reference, status)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa(:), ct(:), p(:), p_ref
    logical, intent(in) :: linear
    real(wp), intent(inout) :: total(:)
    real(wp), intent(out) :: at_reference
    integer, intent(inout) :: status
    type(window_t) :: w
    real(wp) :: parts(max_block)
    integer :: j, k, first, last, holder

    at_reference = nan
    k = 0
    first = 1
    do
      call fill_window(sa, ct, p, k, w)
      if (w%m < 2) return
      if (count(w%p(2:w%m) <= w%p(:w%m - 1)) > 0) then
        status = eos_inverted_layer
        at_reference = nan
        return
      end if
      last = merge(w%m - 1, w%m - 2, k == size(p))  ! The last span whose slopes are known here
      holder = count(w%p(:w%m) <= p_ref)
      call integrate(eos, w, holder, p_ref, linear, first == 1, parts)
      if (first == 1) total(w%level(1)) = 0
      do j = first, last
        total(w%level(j + 1)) = total(w%level(j)) + parts(j)
      end do
      if (holder <= last .and. (holder >= first .or. first == 1)) then
        at_reference = total(w%level(max(holder, 1))) + parts(w%m)
      end if
      if (k == size(p)) exit
      first = 2
    end do
    if (p_ref == w%p(w%m) .or. p_ref == eos_at_bottom) at_reference = total(w%level(w%m))
  end subroutine sum_downward

  !> Keep a window's last three samples, and add those after level k.
  pure subroutine fill_window(sa, ct, p, k, w)
    real(wp), intent(in) :: sa(:), ct(:), p(:)
    integer, intent(inout) :: k  !< Becomes size(p) when no sample is left
    type(window_t), intent(inout) :: w

    if (w%m > 0) k = w%level(w%m - 2) - 1
    w%m = 0
    do while (k < size(p))
      if (known(sa(k + 1), ct(k + 1), p(k + 1))) then
        if (w%m == max_block) return
        w%m = w%m + 1
        w%level(w%m) = k + 1
        w%sa(w%m) = sa(k + 1)
        w%ct(w%m) = ct(k + 1)
        w%p(w%m) = p(k + 1)
      end if
      k = k + 1
    end do
  end subroutine fill_window

  !> The integral of the anomaly over each span, and last from the sample `holder` to p_ref.
  pure subroutine integrate(eos, w, holder, p_ref, linear, at_top, parts)
    type(eos_t), intent(in) :: eos
    type(window_t), intent(in) :: w
    integer, intent(in) :: holder  !< 0 if p_ref is above the window
    real(wp), intent(in) :: p_ref
    logical, intent(in) :: linear, at_top
    real(wp), intent(out) :: parts(max_block)
    real(wp), dimension(max_block, 0:3) :: s, t  ! Cubics in the pressure below each span's top
    real(wp), dimension(max_block) :: upper, lower, length, sa, ct, p, v
    real(wp) :: x
    integer :: i, m, n, node, own

    m = w%m
    length(:m - 1) = w%p(2:m) - w%p(:m - 1)
    call cubics(m, length, w%sa, linear, at_top .and. holder == 0, s)
    call cubics(m, length, w%ct, linear, at_top .and. holder == 0, t)
    own = min(max(holder, 1), m - 1)
    s(m, :) = s(own, :)
    t(m, :) = t(own, :)
    if (holder == 0) s(m, 1:) = 0
    if (holder == 0) t(m, 1:) = 0
    upper(:m - 1) = w%p(:m - 1)
    lower(:m - 1) = w%p(2:m)
    upper(m) = w%p(own)
    lower(m) = merge(p_ref, upper(m), holder < m)

    n = padded(m)
    s(m + 1:n, :) = 0
    t(m + 1:n, :) = 0
    upper(m + 1:n) = 0
    lower(m + 1:n) = 0
    length(:n) = lower(:n) - upper(:n)
    parts(:n) = 0
    do node = 1, size(nodes)
      do i = 1, n
        x = nodes(node)*length(i)
        sa(i) = s(i, 0) + x*(s(i, 1) + x*(s(i, 2) + x*s(i, 3)))
        ct(i) = t(i, 0) + x*(t(i, 1) + x*(t(i, 2) + x*t(i, 3)))
        p(i) = upper(i) + x
      end do
      call specvol_block(eos, n, sa, ct, p, v)
      parts(:n) = parts(:n) + weights(node)*v(:n)
    end do
    call enthalpy_diff_block(eos, n, standard_sa, zeros, upper, lower, v)
    parts(:n) = (pa_per_dbar*length(:n))*parts(:n) - v(:n)
  end subroutine integrate

  !> The coefficients of y in each span: of straight lines, or of the monotone cubics of PCHIP.
  !>
  !> PCHIP's slope is a weighted harmonic mean of the two secants (Fritsch and Butland, 1984).
  pure subroutine cubics(m, length, y, linear, flat_above, c)
    integer, intent(in) :: m
    real(wp), intent(in) :: length(m - 1), y(m)
    logical, intent(in) :: linear
    logical, intent(in) :: flat_above  !< Whether uniform water continues the profile upward
    real(wp), intent(out) :: c(max_block, 0:3)
    real(wp), dimension(max_block) :: per_length, secant, slope
    real(wp) :: above, below, agreement
    integer :: i

    per_length(:m - 1) = 1/length
    secant(:m - 1) = (y(2:) - y(:m - 1))*per_length(:m - 1)
    c(:m - 1, 0) = y(:m - 1)
    if (linear) then
      c(:m - 1, 1) = secant(:m - 1)
      c(:m - 1, 2:) = 0
      return
    end if
    do i = 2, m - 1
      above = 2*length(i) + length(i - 1)
      below = length(i) + 2*length(i - 1)
      agreement = secant(i - 1)*abs(secant(i)) + abs(secant(i - 1))*secant(i)  ! 0 at an extremum
      slope(i) = (0.5_wp*(above + below)*agreement) &
                 /((above*abs(secant(i)) + below*abs(secant(i - 1))) + tiny(above))
    end do
    slope(1) = secant(1)
    slope(m) = secant(m - 1)
    if (m > 2) then
      slope(1) = end_slope(length(1), length(2), secant(1), secant(2))
      slope(m) = end_slope(length(m - 1), length(m - 2), secant(m - 1), secant(m - 2))
    end if
    if (flat_above) slope(1) = 0
    if (flat_above .and. m == 2) slope(2) = 2*secant(1)  ! The parabola that starts flat
    do i = 1, m - 1
      c(i, 1) = slope(i)
      c(i, 2) = ((3*secant(i) - 2*slope(i)) - slope(i + 1))*per_length(i)
      c(i, 3) = ((slope(i) + slope(i + 1)) - 2*secant(i))*(per_length(i)*per_length(i))
    end do
  end subroutine cubics

  !> The slope of the parabola through the three samples at an end, limited to stay monotone.
  pure function end_slope(near_length, far_length, near, far) result(slope)
    real(wp), intent(in) :: near_length, far_length, near, far
    real(wp) :: slope

    slope = near + (near - far)*(near_length/(near_length + far_length))
    if (slope*near <= 0) slope = 0
    if (abs(slope) > 3*abs(near)) slope = 3*near
  end function end_slope

  elemental function known(sa, ct, p) result(no_nan)
    real(wp), intent(in) :: sa, ct, p
    logical :: no_nan

    no_nan = sa == sa .and. ct == ct .and. p == p
  end function known
end module pyeos_profiles
