!> Geopotential for columns that each lie along memory, with the bits of eos_geopotential.
!>
!> The kernel runs on to a whole number of vectors, into the land or the next column, and over
!> vanished layers. That is quicker than keeping it off them, and safe only where nothing traps.
module pyeos_along
  use pyeos_constants, only: wp, max_block, nan
  use pyeos_selection, only: eos_t, eos_success, eos_inverted_layer
  use pyeos_fit, only: enthalpy_diff_block
  use pyeos_tiles, only: padded
  use pyeos_hydrostatic, only: eos_geopotential
  implicit none
  private
  public :: geopotential_along

contains

  pure subroutine geopotential_along(eos, nk, ncol, sa, ct, p, upward, anchor, phi, status)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: nk, ncol
    real(wp), intent(in) :: sa(nk, ncol)        !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct(nk, ncol)        !< Conservative Temperature [degC]
    real(wp), intent(in) :: p(nk + 1, ncol)     !< Sea pressure at the interfaces [dbar]
    logical, intent(in) :: upward               !< Whether anchor is at the bottom, or at the top
    real(wp), intent(in) :: anchor(ncol)        !< [m2/s2]
    real(wp), intent(out) :: phi(nk + 1, ncol)  !< Geopotential [m2/s2]
    integer, intent(out) :: status
    real(wp) :: ends
    integer :: j, m

    status = eos_success
    do j = 1, ncol
      do m = nk, 1, -1
        if (sa(m, j) == sa(m, j)) exit
      end do
      if (m == 0) then
        phi(:, j) = nan
        cycle
      end if
      ! Columns with a NaN at either end, and those with fewer than 7 values after them, go the
      ! general way.
      ends = (sa(1, j) + ct(1, j)) + (p(1, j) + p(2, j)) + (ct(m, j) + (p(m, j) + p(m + 1, j)))
      if (ends == ends .and. m <= max_block .and. ncol - j > 6/nk) then
        call sum_padded(eos, m, sa(1, j), ct(1, j), p(1, j), upward, anchor(j), phi(:, j), status)
        phi(m + 2:, j) = nan
      else if (upward) then
        call eos_geopotential(eos, 1, nk, sa(:, j), ct(:, j), p(:, j), phi(:, j), status, &
                              bottom=anchor(j:j))
      else
        call eos_geopotential(eos, 1, nk, sa(:, j), ct(:, j), p(:, j), phi(:, j), status, &
                              top=anchor(j:j))
      end if
      if (status /= eos_success) return
    end do
  end subroutine geopotential_along

  !> One column of m wet layers. Its inputs are read up to 7 values beyond them.
  pure subroutine sum_padded(eos, m, sa, ct, p, upward, anchor, phi, status)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: m
    real(wp), intent(in) :: sa(padded(m)), ct(padded(m)), p(padded(m) + 1), anchor
    logical, intent(in) :: upward
    real(wp), intent(out) :: phi(m + 1)
    integer, intent(inout) :: status
    integer :: k, n
    real(wp), parameter :: layer(max_block) = [(real(k, wp), k = 1, max_block)]
    real(wp) :: dh(max_block), own, total

    n = padded(m)
    call enthalpy_diff_block(eos, n, sa, ct, p, p(2:), dh)
    do k = 1, n
      own = merge(0.0_wp, dh(k), p(k) == p(k + 1))
      dh(k) = merge(own, 0.0_wp, layer(k) <= m)
    end do
    if (count(dh(:n) < 0) > 0) status = eos_inverted_layer
    total = anchor
    if (upward) then
      phi(m + 1) = total
      do k = m, 1, -1
        total = total + dh(k)
        phi(k) = total
      end do
    else
      phi(1) = total
      do k = 1, m
        total = total - dh(k)
        phi(k + 1) = total
      end do
    end if
  end subroutine sum_padded
end module pyeos_along
