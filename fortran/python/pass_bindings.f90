! f2py wrappers of the commands' passes over cells. Fields are (ni, nk): columns, then levels.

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

subroutine to_centres(amount, above, centres, ni, nk)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_stored, only: sum_to_centres
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk
  integer(c_int), intent(in) :: ni, nk
  real(c_double), intent(in) :: amount(ni, nk)
  real(c_double), intent(inout) :: above(ni), centres(ni, nk)

  call sum_to_centres(ni, nk, amount, above, centres)
end subroutine to_centres

subroutine residuals(wet, stored, expected, sal, line, bound, largest, squares, suspect, ni, nk)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_screen, only: screen_residuals
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk
  integer(c_int), intent(in) :: ni, nk
  integer(1), intent(in) :: wet(ni, nk)
  real(c_double), intent(in) :: stored(ni, nk), expected(ni, nk), sal(ni, nk), line(2), bound(3)
  real(c_double), intent(inout) :: largest(ni), squares(ni)
  integer(1), intent(inout) :: suspect(ni, nk)
  integer :: k

  do k = 1, nk
    call screen_residuals(ni, wet(:, k), stored(:, k), expected(:, k), sal(:, k), line, bound, &
        largest, squares, suspect(:, k))
  end do
end subroutine residuals

subroutine odd_water(wet, sa, ct, p, odd, outside, n)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_screen, only: screen_water
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: n
  integer(1), intent(in) :: wet(n)
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  integer(1), intent(inout) :: odd(n)
  integer(c_int), intent(out) :: outside

  call screen_water(n, wet, sa, ct, p, odd, outside)
end subroutine odd_water
