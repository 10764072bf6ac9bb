! f2py wrappers of the commands' passes over cells. Fields are (ni, nk): columns, then levels.

subroutine unshuffle(planes, values, n, width)
  use, intrinsic :: iso_c_binding, only: c_int
  use pyeos_stored, only: unshuffle_bytes
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n, width
  integer(c_int), intent(in) :: n, width
  integer(1), intent(in) :: planes(n, width)
  integer(1), intent(inout) :: values(width, n)

  call unshuffle_bytes(n, width, planes, values)
end subroutine unshuffle

! Columns first + 1 to first + ni of a block that is mi wide.
subroutine decode_float32(raw, first, coding, values, mi, ni, nk)
  use, intrinsic :: iso_c_binding, only: c_double, c_float, c_int
  use pyeos_stored, only: decode_single
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) mi, ni, nk
  integer(c_int), intent(in) :: first, mi, ni, nk
  real(c_float), intent(in) :: raw(mi, nk)
  real(c_double), intent(in) :: coding(4)
  real(c_double), intent(inout) :: values(ni, nk)
  integer :: k

  do k = 1, nk
    call decode_single(ni, raw(first + 1:first + ni, k), coding(1), coding(2), coding(3), &
        coding(4), values(:, k))
  end do
end subroutine decode_float32

subroutine decode_float64(raw, first, coding, values, mi, ni, nk)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_stored, only: decode_double
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) mi, ni, nk
  integer(c_int), intent(in) :: first, mi, ni, nk
  real(c_double), intent(in) :: raw(mi, nk), coding(4)
  real(c_double), intent(inout) :: values(ni, nk)
  integer :: k

  do k = 1, nk
    call decode_double(ni, raw(first + 1:first + ni, k), coding(1), coding(2), coding(3), &
        coding(4), values(:, k))
  end do
end subroutine decode_float64

subroutine to_centres(amount, factor, above, centres, ni, nk)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_stored, only: sum_to_centres
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk
  integer(c_int), intent(in) :: ni, nk
  real(c_double), intent(in) :: amount(ni, nk), factor
  real(c_double), intent(inout) :: above(ni), centres(ni, nk)

  call sum_to_centres(ni, nk, amount, factor, above, centres)
end subroutine to_centres

subroutine of_heights(z, gravity, gamma, phi, ni, nk)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_sweeps, only: geopotential_at
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk
  integer(c_int), intent(in) :: ni, nk
  real(c_double), intent(in) :: z(ni, nk), gravity(ni), gamma
  real(c_double), intent(inout) :: phi(ni, nk)
  integer :: k

  do k = 1, nk
    phi(:, k) = geopotential_at(z(:, k), gravity, gamma)
  end do
end subroutine of_heights

subroutine known_water(sal, temp, limits, known, beyond, fresh, n)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_screen, only: screen_stored, longest_row
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: n
  real(c_double), intent(in) :: sal(n), temp(n), limits(4)
  integer(1), intent(inout) :: known(n)
  integer(c_int), intent(out) :: beyond, fresh
  integer :: i, j

  beyond = 0
  fresh = 0
  do i = 1, n, longest_row
    j = min(i + (longest_row - 1), n)
    call screen_stored(j - i + 1, sal(i:j), temp(i:j), limits, known(i:j), beyond, fresh)
  end do
end subroutine known_water

! A slope of another length than n is absent.
subroutine sa_and_ct(usable, sal, temp, slope, is_potential, sa, ct, known, fresh, n, m)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_convert, only: convert_water
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n, m
  integer(c_int), intent(in) :: is_potential, n, m
  integer(1), intent(in) :: usable(n)
  real(c_double), intent(in) :: sal(n), temp(n), slope(m)
  real(c_double), intent(inout) :: sa(n), ct(n)
  integer(c_int), intent(out) :: known, fresh

  if (m == n) then
    call convert_water(n, usable, sal, temp, is_potential /= 0, sa, ct, known, fresh, slope)
  else
    call convert_water(n, usable, sal, temp, is_potential /= 0, sa, ct, known, fresh)
  end if
end subroutine sa_and_ct

! The first `listed` of suspects number the cells from 0.
subroutine residuals(wet, stored, expected, sal, line, bound, largest, squares, suspects, listed, &
    ni, nk)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_screen, only: screen_residuals, longest_row
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk
  integer(c_int), intent(in) :: ni, nk
  integer(1), intent(in) :: wet(ni, nk)
  real(c_double), intent(in) :: stored(ni, nk), expected(ni, nk), sal(ni, nk), line(2), bound(3)
  real(c_double), intent(inout) :: largest(ni), squares(ni)
  integer(c_int), intent(inout) :: suspects(ni*nk)
  integer(c_int), intent(out) :: listed
  integer :: i, j, k, more

  listed = 0
  do k = 1, nk
    do i = 1, ni, longest_row
      j = min(i + (longest_row - 1), ni)
      call screen_residuals(j - i + 1, wet(i:j, k), stored(i:j, k), expected(i:j, k), sal(i:j, k), &
          line, bound, largest(i:j), squares(i:j), (k - 1)*ni + (i - 1), suspects(listed + 1:), &
          more)
      listed = listed + more
    end do
  end do
end subroutine residuals

subroutine odd_water(wet, sa, ct, p, odd, listed, outside, n)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_screen, only: screen_funnel, longest_row
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: n
  integer(1), intent(in) :: wet(n)
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  integer(c_int), intent(inout) :: odd(n)
  integer(c_int), intent(out) :: listed, outside
  integer :: i, j, more

  listed = 0
  outside = 0
  do i = 1, n, longest_row
    j = min(i + (longest_row - 1), n)
    call screen_funnel(j - i + 1, wet(i:j), sa(i:j), ct(i:j), p(i:j), outside, i - 1, &
        odd(listed + 1:), more)
    listed = listed + more
  end do
end subroutine odd_water

subroutine pressure_from_top(fit, top, bottom, sa, ct, z, gravity, gamma, load, p, ni, nk)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_binding, only: chosen
  use pyeos_sweeps, only: sweep_down
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk
  integer(c_int), intent(in) :: fit, ni, nk
  integer(c_int), intent(in) :: top(ni), bottom(ni)
  real(c_double), intent(in) :: sa(ni, nk), ct(ni, nk), z(ni, nk + 1), gravity(ni), gamma, load(ni)
  real(c_double), intent(inout) :: p(ni, nk + 1)

  call sweep_down(chosen(fit), ni, nk, top, bottom, sa, ct, z, gravity, gamma, load, p)
end subroutine pressure_from_top

subroutine rise_from_floor(fit, top, bottom, sa, sa_step, ct, ct_step, p, rise, ns, nc, ni, nk, nf)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_binding, only: chosen
  use pyeos_sweeps, only: sweep_up
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ns, nc, ni, nk, nf
  integer(c_int), intent(in) :: fit, sa_step, ct_step, ns, nc, ni, nk, nf
  integer(c_int), intent(in) :: top(ni), bottom(ni)
  real(c_double), intent(in) :: sa(ns), ct(nc), p(ni, nk + 1)
  real(c_double), intent(inout) :: rise(ni, nf)

  call sweep_up(chosen(fit), ni, nk, nf, top, bottom, sa, sa_step, ct, ct_step, p, rise)
end subroutine rise_from_floor

subroutine linear_changes(h, vanished, sa, ct, sa_change, ct_change, ni, nk)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_linear, only: find_changes
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk
  integer(c_int), intent(in) :: ni, nk
  real(c_double), intent(in) :: h(ni, nk), vanished, sa(ni, nk), ct(ni, nk)
  real(c_double), intent(inout) :: sa_change(ni, nk), ct_change(ni, nk)

  call find_changes(ni, nk, h, vanished, sa, ct, sa_change, ct_change)
end subroutine linear_changes

subroutine linear_rise(fit, sa, ct, sa_change, ct_change, p, total, ni, nk, nf)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_binding, only: chosen
  use pyeos_linear, only: sum_rises
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk, nf
  integer(c_int), intent(in) :: fit, ni, nk, nf
  real(c_double), intent(in) :: sa(ni, nk), ct(ni, nk), sa_change(ni, nk), ct_change(ni, nk)
  real(c_double), intent(in) :: p(ni, nk + 1)
  real(c_double), intent(inout) :: total(ni, nf)

  call sum_rises(chosen(fit), ni, nk, nf, sa, ct, sa_change, ct_change, p, total)
end subroutine linear_rise

subroutine linear_weight(fit, sa, ct, sa_change, ct_change, p, ni, nk)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_binding, only: chosen
  use pyeos_linear, only: add_weight
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk
  integer(c_int), intent(in) :: fit, ni, nk
  real(c_double), intent(in) :: sa(ni, nk), ct(ni, nk), sa_change(ni, nk), ct_change(ni, nk)
  real(c_double), intent(inout) :: p(ni, nk + 1)

  call add_weight(chosen(fit), ni, nk, sa, ct, sa_change, ct_change, p)
end subroutine linear_weight
