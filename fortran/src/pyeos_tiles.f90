!> What the column routines share: which layers of each column are wet, a tile of columns at a time.
!>
!> Fields are (ncol, nk), layers from top to bottom. A column's wet layers lie between the host's
!> k_top and k_bottom, less any at either end that hold a NaN. Vanished layers on top of the water,
!> such as outcropped isopycnals, count as wet whatever they hold. No other layer is computed on.
module pyeos_tiles
  use pyeos_constants, only: wp, max_block, nan
  use pyeos_selection, only: eos_t, fit_of, no_fit, eos_success, &
      eos_not_selected, eos_bad_arguments
  use pyeos_fit, only: enthalpy_diff_block
  implicit none
  private
  public :: column_status, find_wet, wet_at, layer_integral, fill_value, padded, pad

  !> Columns i0 to i1, at most max_block of them. The arrays count from column i0.
  type, public :: tile_t
    integer :: i0, i1, m
    integer :: top(max_block)     !< The first wet layer; nk + 2 on land
    integer :: bottom(max_block)  !< The last wet layer; 0 on land
    integer :: lowest_top, highest_bottom  !< Between these layers every column is wet
  end type tile_t

contains

  !> Whether a column routine can start.
  pure function column_status(eos, ncol, nk, k_top, k_bottom) result(status)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    integer :: status

    status = eos_success
    if (present(k_top)) then
      if (any(k_top < 0)) status = eos_bad_arguments
    end if
    if (present(k_bottom)) then
      if (any(k_bottom > nk)) status = eos_bad_arguments
    end if
    if (fit_of(eos) == no_fit) status = eos_not_selected
  end function column_status

  !> The tile that starts at column i0.
  pure subroutine find_wet(ncol, nk, i0, sa, ct, upper, tile, k_top, k_bottom, lower)
    integer, intent(in) :: ncol, nk, i0
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk)
    real(wp), intent(in) :: upper(ncol, nk)  !< What places each top face; without lower, thickness
    type(tile_t), intent(out) :: tile
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(wp), intent(in), optional :: lower(ncol, nk)
    integer :: i, highest, top, bottom

    tile%m = min(max_block, ncol - i0 + 1)
    tile%i0 = i0
    tile%i1 = i0 + (tile%m - 1)
    do i = i0, tile%i1
      highest = 1
      bottom = nk
      if (present(k_top)) highest = max(k_top(i), 1)
      if (present(k_bottom)) bottom = k_bottom(i)
      top = highest
      do while (top <= bottom)
        if (sa(i, bottom) == sa(i, bottom)) then  ! Alone, this is all that land costs
          if (known(bottom)) exit
        end if
        bottom = bottom - 1
      end do
      do while (top < bottom)
        if (known(top)) exit
        top = top + 1
      end do
      do while (top > highest)
        if (upper(i, top - 1) /= below(top - 1)) exit
        top = top - 1
      end do
      tile%top(i - i0 + 1) = merge(top, nk + 2, top <= bottom)
      tile%bottom(i - i0 + 1) = merge(bottom, 0, top <= bottom)
    end do
    tile%lowest_top = maxval(tile%top(:tile%m))
    tile%highest_bottom = minval(tile%bottom(:tile%m))

  contains

    !> What upper equals in a vanished layer of column i.
    pure function below(k) result(face)
      integer, intent(in) :: k
      real(wp) :: face

      face = 0
      if (present(lower)) face = lower(i, k)
    end function below

    pure function known(k) result(no_nan)
      integer, intent(in) :: k
      logical :: no_nan
      real(wp) :: face

      face = below(k)
      no_nan = sa(i, k) == sa(i, k) .and. ct(i, k) == ct(i, k) &
          .and. upper(i, k) == upper(i, k) .and. face == face
    end function known
  end subroutine find_wet

  !> Whether any of the layers k1 to k2 is wet: (k, k) asks of a layer, (k - 1, k) of an interface.
  elemental function wet_at(top, bottom, k1, k2) result(wet)
    integer, intent(in) :: top, bottom, k1, k2
    logical :: wet

    wet = top <= k2 .and. k1 <= bottom
  end function wet_at

  !> The integral of v from p1 to p2 [J/kg] where wet is 1. Zero elsewhere and in a vanished layer.
  pure subroutine layer_integral(eos, n, wet, sa, ct, p1, p2, dh)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n       !< At most max_block
    integer, intent(in) :: wet(n)  !< 1 or 0: gfortran does not vectorise loops over logicals
    real(wp), intent(in) :: sa(n), ct(n), p1(n), p2(n)
    real(wp), intent(out) :: dh(n)
    real(wp), dimension(max_block) :: sa_wet, ct_wet, p1_wet, p2_wet, dh_wet
    integer :: at(max_block), i, m

    if (sum(wet) == n) then
      if (count(p1 == p2) == 0) then
        call enthalpy_diff_block(eos, n, sa, ct, p1, p2, dh)
        return
      end if
    end if
    m = 0
    do i = 1, n
      if (wet(i) == 0) cycle
      if (p1(i) == p2(i)) cycle
      m = m + 1
      at(m) = i
      sa_wet(m) = sa(i)
      ct_wet(m) = ct(i)
      p1_wet(m) = p1(i)
      p2_wet(m) = p2(i)
    end do
    call pad(m, sa_wet, ct_wet, p1_wet, p2_wet)
    call enthalpy_diff_block(eos, padded(m), sa_wet, ct_wet, p1_wet, p2_wet, dh_wet)
    dh = 0
    do i = 1, m
      dh(at(i)) = dh_wet(i)
    end do
  end subroutine layer_integral

  !> m, rounded up to whole vectors, which are quicker than a scalar remainder.
  pure function padded(m) result(n)
    integer, intent(in) :: m
    integer :: n

    n = 8*((m + 7)/8)
  end function padded

  !> Fill the inputs of a kernel with zeros, from m to padded(m).
  pure subroutine pad(m, a, b, c, d)
    integer, intent(in) :: m
    real(wp), intent(inout), dimension(max_block) :: a, b, c, d
    integer :: i

    do i = m + 1, padded(m)
      a(i) = 0
      b(i) = 0
      c(i) = 0
      d(i) = 0
    end do
  end subroutine pad

  !> What results hold outside the wet layers.
  pure function fill_value(fill) result(dry)
    real(wp), intent(in), optional :: fill
    real(wp) :: dry

    dry = nan
    if (present(fill)) dry = fill
  end function fill_value
end module pyeos_tiles
