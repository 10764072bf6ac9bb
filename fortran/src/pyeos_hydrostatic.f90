!> The hydrostatic relation in columns of uniform layers, as exact enthalpy differences (3.32.5).
!>
!> For both routines: k_top and k_bottom are each column's first and last wet layer (k_bottom = 0 on
!> land), and results outside them are fill (NaN if absent).
module pyeos_hydrostatic
  use pyeos_constants, only: wp, max_block, pa_per_dbar, nan
  use pyeos_selection, only: eos_t, eos_success, eos_inverted_layer, eos_bad_arguments
  use pyeos_fit, only: enthalpy_diff_block, pressure_coefficients, specvol_from, enthalpy_diff_from
  use pyeos_runs, only: run_or_zero
  use pyeos_tiles, only: tile_t, column_status, find_wet, wet_at, &
      layer_integral, fill_value, padded, pad
  implicit none
  private
  public :: eos_geopotential, eos_interface_pressure, descend

contains

  !> Geopotential at the interfaces, from its value at the top (0 if absent) or at the bottom.
  pure subroutine eos_geopotential(eos, ncol, nk, sa, ct, p, phi, &
      status, top, bottom, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk)        !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct(ncol, nk)        !< Conservative Temperature [degC]
    real(wp), intent(in) :: p(ncol, nk + 1)     !< Sea pressure at the interfaces [dbar]
    real(wp), intent(out) :: phi(ncol, nk + 1)  !< Geopotential [m2/s2]
    integer, intent(out) :: status
    real(wp), intent(in), optional :: top(ncol)     !< phi above the first wet layer [m2/s2]
    real(wp), intent(in), optional :: bottom(ncol)  !< phi below the last wet layer [m2/s2]
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(wp), intent(in), optional :: fill
    ! Tiles advance side by side, so that each level is read in runs long enough to be prefetched.
    ! More would take an array past 32 kB, which older compilers no longer put on the stack.
    integer, parameter :: abreast = 16
    type(tile_t) :: t(abreast)
    real(wp) :: total(max_block, abreast), dry
    integer :: i0, j, k, face, tiles, step
    logical :: upward

    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (present(top) .and. present(bottom)) status = eos_bad_arguments
    if (status /= eos_success) then
      phi = nan
      return
    end if
    upward = present(bottom)
    dry = fill_value(fill)
    do i0 = 1, ncol, abreast*max_block
      tiles = min(abreast, (ncol - i0)/max_block + 1)
      do j = 1, tiles
        call find_wet(ncol, nk, i0 + (j - 1)*max_block, sa, ct, p, t(j), k_top, k_bottom, p(:, 2:))
        call run_or_zero(ncol, t(j)%i0, t(j)%i1, total(:, j), top)
        if (upward) total(:t(j)%m, j) = bottom(t(j)%i0:t(j)%i1)
        where (t(j)%bottom(:t(j)%m) == 0) total(:t(j)%m, j) = 0  ! Land may hold what would trap
      end do
      if (ncol == 1) then
        call sum_column(eos, nk, t(1)%top(1), t(1)%bottom(1), sa, ct, &
            p, upward, total(1, 1), dry, phi, status)
        return
      end if
      face = merge(nk + 1, 1, upward)
      do j = 1, tiles
        call store(ncol, t(j), face, total(:, j), dry, phi(:, face))
      end do
      do step = 1, nk
        k = merge(nk + 1 - step, step, upward)
        face = merge(k, k + 1, upward)
        do j = 1, tiles
          call advance(eos, ncol, t(j), k, sa(:, k), ct(:, k), p(:, k), &
              p(:, k + 1), upward, dry, total(:, j), phi(:, face), status)
        end do
      end do
    end do
  end subroutine eos_geopotential

  !> Carry a tile's sums across layer k, to the interface phi.
  pure subroutine advance(eos, ncol, t, k, sa, ct, p1, p2, upward, dry, total, phi, status)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, k
    type(tile_t), intent(in) :: t
    real(wp), intent(in) :: sa(ncol), ct(ncol), p1(ncol), p2(ncol), dry
    logical, intent(in) :: upward
    real(wp), intent(inout) :: total(t%i0:t%i1), phi(ncol)
    integer, intent(inout) :: status
    ! The search for vanished layers waits for memory. In short runs, arithmetic fills that wait.
    integer, parameter :: run = 32
    integer :: wet(run), i, j, m, before, inverted
    logical :: all_wet, plain

    all_wet = wet_at(t%lowest_top, t%highest_bottom, k, k)
    do before = 0, t%m - 1, run
      m = min(run, t%m - before)
      i = t%i0 + before
      j = i + (m - 1)
      plain = all_wet
      if (plain) plain = count(p1(i:j) == p2(i:j)) == 0
      ! Into phi, so that the wait for its memory overlaps the arithmetic too
      if (plain) then
        call enthalpy_diff_block(eos, m, sa(i:j), ct(i:j), p1(i:j), p2(i:j), phi(i:j))
      else
        wet(:m) = merge(1, 0, min(k - t%top(before + 1:before + m), &
                                  t%bottom(before + 1:before + m) - k) >= 0)
        call layer_integral(eos, m, wet, sa(i:j), ct(i:j), p1(i:j), p2(i:j), phi(i:j))
      end if
    end do
    inverted = 0
    do i = t%i0, t%i1
      inverted = inverted + merge(1, 0, phi(i) < 0)
      total(i) = total(i) + merge(1.0_wp, -1.0_wp, upward)*phi(i)
      phi(i) = total(i)
    end do
    if (inverted > 0) status = eos_inverted_layer
    if (.not. all_wet) call store(ncol, t, merge(k, k + 1, upward), total, dry, phi)
  end subroutine advance

  !> Set one interface of a tile: to values in the water, and elsewhere to dry.
  pure subroutine store(ncol, t, face, values, dry, field)
    integer, intent(in) :: ncol, face
    type(tile_t), intent(in) :: t
    real(wp), intent(in) :: values(t%m), dry
    real(wp), intent(inout) :: field(ncol)

    field(t%i0:t%i1) = merge(values, dry, min(face - t%top(:t%m), t%bottom(:t%m) + 1 - face) >= 0)
  end subroutine store

  !> The same sums for one column, vectorised along it.
  pure subroutine sum_column(eos, nk, top, bottom, sa, ct, p, upward, anchor, dry, phi, status)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: nk, top, bottom
    real(wp), intent(in) :: sa(nk), ct(nk), p(nk + 1), anchor, dry
    logical, intent(in) :: upward
    real(wp), intent(out) :: phi(nk + 1)
    integer, intent(inout) :: status
    integer, parameter :: wet(max_block) = 1
    real(wp) :: total
    integer :: i, j, k, shift

    phi(:top - 1) = dry
    if (top > bottom) return
    phi(bottom + 2:) = dry
    shift = merge(0, 1, upward)  ! Each layer's integral waits at the face that it leads to
    do i = top, bottom, max_block
      j = min(i + (max_block - 1), bottom)
      call layer_integral(eos, j - i + 1, wet, sa(i:j), ct(i:j), &
          p(i:j), p(i + 1:j + 1), phi(i + shift:j + shift))
    end do
    if (count(phi(top + shift:bottom + shift) < 0) > 0) status = eos_inverted_layer
    total = anchor
    if (upward) then
      phi(bottom + 1) = total
      do k = bottom, top, -1
        total = total + phi(k)
        phi(k) = total
      end do
    else
      phi(top) = total
      do k = top + 1, bottom + 1
        total = total - phi(k)
        phi(k) = total
      end do
    end if
  end subroutine sum_column

  !> Sea pressure at the interfaces, from their geopotential: the inverse of eos_geopotential.
  pure subroutine eos_interface_pressure(eos, ncol, nk, sa, ct, phi, p, &
      status, top, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk)       !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct(ncol, nk)       !< Conservative Temperature [degC]
    real(wp), intent(in) :: phi(ncol, nk + 1)  !< Geopotential at the interfaces [m2/s2]
    real(wp), intent(out) :: p(ncol, nk + 1)   !< Sea pressure [dbar]
    integer, intent(out) :: status
    real(wp), intent(in), optional :: top(ncol)  !< p above the first wet layer; 0 if absent [dbar]
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(wp), intent(in), optional :: fill
    type(tile_t) :: t
    real(wp), dimension(max_block) :: pressure, sa_wet, ct_wet, drop, p_wet
    real(wp) :: dry
    integer :: at(max_block), i0, i, j, m, k

    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (status /= eos_success) then
      p = nan
      return
    end if
    dry = fill_value(fill)
    do i0 = 1, ncol, max_block
      call find_wet(ncol, nk, i0, sa, ct, phi, t, k_top, k_bottom, phi(:, 2:))
      call run_or_zero(ncol, i0, t%i1, pressure, top)
      do k = 1, nk + 1
        call store(ncol, t, k, pressure, dry, p(:, k))
        m = 0  ! The wet layers that have a thickness, side by side
        do i = 1, t%m
          if (.not. wet_at(t%top(i), t%bottom(i), k, k)) cycle
          j = i0 + i - 1
          if (phi(j, k) == phi(j, k + 1)) cycle
          m = m + 1
          at(m) = i
          sa_wet(m) = sa(j, k)
          ct_wet(m) = ct(j, k)
          drop(m) = phi(j, k) - phi(j, k + 1)
          p_wet(m) = pressure(i)
        end do
        if (count(drop(:m) < 0) > 0) status = eos_inverted_layer
        call pad(m, sa_wet, ct_wet, drop, p_wet)
        call descend(eos, padded(m), sa_wet, ct_wet, drop, p_wet)
        do i = 1, m
          pressure(at(i)) = p_wet(i)
        end do
      end do
    end do
  end subroutine eos_interface_pressure

  !> Move p down through a layer across which geopotential falls by drop.
  !>
  !> Newton's method, from v at about the layer's middle. In a layer of L dbar that start is within
  !> 5e-8 L**2 dbar, and a step takes an error e to 2e-6 e**2. Each layer stops when its own error
  !> is round-off, which keeps a column independent of its neighbours.
  pure subroutine descend(eos, n, sa, ct, drop, p)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), drop(n)
    real(wp), intent(inout) :: p(n)
    real(wp), parameter :: settled = 2.0e-4_wp  ! After a step this small, 1e-13 dbar are left
    real(wp), dimension(max_block) :: upper, change, dh, v
    real(wp) :: c(max_block, 0:6)
    integer :: step

    call pressure_coefficients(eos, n, sa, ct, c)
    upper(:n) = p
    p = p + (0.05137_wp + 2.25e-7_wp*p)*drop
    call specvol_from(eos, n, c, p, v)
    p = upper(:n) + drop/(pa_per_dbar*v(:n))
    change(:n) = 1
    do step = 1, 3
      call enthalpy_diff_from(eos, n, c, upper, p, dh)
      call specvol_from(eos, n, c, p, v)
      dh(:n) = (drop - dh(:n))/(pa_per_dbar*v(:n))
      change(:n) = merge(dh(:n), 0.0_wp, abs(change(:n)) > settled)
      p = p + change(:n)
      if (count(abs(change(:n)) > settled) == 0) exit
    end do
  end subroutine descend
end module pyeos_hydrostatic
