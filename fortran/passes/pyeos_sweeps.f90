!> The hydrostatic relation, a whole level at a time, with the bits of pyeos_hydrostatic.
!>
!> The wet layers are given, and nothing is copied. The kernels skip vectors that are all dry, and
!> run over the dry cells of the others, which is safe only where nothing traps.
module pyeos_sweeps
  use pyeos_constants, only: wp, nan
  use pyeos_selection, only: eos_t
  use pyeos_fit, only: enthalpy_diff_block
  use pyeos_hydrostatic, only: descend
  implicit none
  private
  public :: sweep_down, sweep_up, geopotential_at

  integer, parameter :: lanes = 8  !< Columns in a vector
  !> Vectors in a run. In short runs, the wait for the next one's memory overlaps the arithmetic.
  integer, parameter :: longest = 8

contains

  !> Sea pressure at interfaces of known height, with NaN outside the water.
  pure subroutine sweep_down(eos, n, nk, top, bottom, sa, ct, z, gravity, gamma, load, p)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n, nk
    integer, intent(in) :: top(n), bottom(n)   !< The first and last wet layer; bottom is 0 on land
    real(wp), intent(in) :: sa(n, nk), ct(n, nk)
    real(wp), intent(in) :: z(n, nk + 1)       !< [m]
    real(wp), intent(in) :: gravity(n), gamma  !< As for geopotential_at
    real(wp), intent(in) :: load(n)            !< On the top of the water [dbar]
    real(wp), intent(out) :: p(n, nk + 1)      !< [dbar]
    real(wp) :: drop(lanes*longest), below(lanes*longest), now(n)
    integer :: deepest((n + lanes - 1)/lanes), i, j, k, m, done

    deepest = deepest_layers(n, bottom)
    now = load
    p(:, 1) = merge(now, nan, min(1 - top, bottom - 1) >= 0)
    do k = 1, nk
      j = 0
      do
        done = j
        call next_wet_run(n, deepest, k, i, j)
        p(done + 1:i - 1, k + 1) = nan
        if (i > n) exit
        m = j - i + 1
        drop(:m) = geopotential_at(z(i:j, k), gravity(i:j), gamma) &
                   - geopotential_at(z(i:j, k + 1), gravity(i:j), gamma)
        below(:m) = now(i:j)
        call descend(eos, m, sa(i:j, k), ct(i:j, k), drop, below)
        now(i:j) = merge(below(:m), now(i:j), min(k - top(i:j), bottom(i:j) - k) >= 0)
        p(i:j, k + 1) = merge(now(i:j), nan, min(k + 1 - top(i:j), bottom(i:j) - k) >= 0)
      end do
    end do
  end subroutine sweep_down

  !> The rise of geopotential from the floor to each interface, or with nf = 1 to the top [m2/s2].
  !> The water may be some columns of a wider array, whose levels start every `step` values.
  pure subroutine sweep_up(eos, n, nk, nf, top, bottom, sa, sa_step, ct, ct_step, p, rise)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n, nk, nf, top(n), bottom(n), sa_step, ct_step
    real(wp), intent(in) :: sa((nk - 1)*sa_step + n), ct((nk - 1)*ct_step + n)
    real(wp), intent(in) :: p(n, nk + 1)  !< [dbar]
    real(wp), intent(out) :: rise(n, nf)
    real(wp) :: dh(lanes*longest)
    integer :: deepest((n + lanes - 1)/lanes), i, j, k, m, face

    deepest = deepest_layers(n, bottom)
    rise(:, nf) = 0
    do k = nk, 1, -1
      face = min(k, nf)
      if (nf > 1) rise(:, k) = rise(:, k + 1)
      j = 0
      do
        call next_wet_run(n, deepest, k, i, j)
        if (i > n) exit
        m = j - i + 1
        call enthalpy_diff_block(eos, m, sa((k - 1)*sa_step + i:), ct((k - 1)*ct_step + i:), &
                                 p(i:j, k), p(i:j, k + 1), dh)
        dh(:m) = merge(dh(:m), 0.0_wp, min(k - top(i:j), bottom(i:j) - k) >= 0)
        rise(i:j, face) = rise(i:j, face) + dh(:m)
      end do
    end do
  end subroutine sweep_up

  !> The integral of g = gravity (1 - gamma z) from 0 to z [m2/s2].
  elemental function geopotential_at(z, gravity, gamma) result(phi)
    real(wp), intent(in) :: z, gravity, gamma
    real(wp) :: phi

    phi = ((1 - (gamma/2)*z)*z)*gravity
  end function geopotential_at

  !> The deepest wet layer of each vector of columns.
  pure function deepest_layers(n, bottom) result(deepest)
    integer, intent(in) :: n, bottom(n)
    integer :: deepest((n + lanes - 1)/lanes), v

    do v = 1, size(deepest)
      deepest(v) = maxval(bottom(lanes*(v - 1) + 1:min(lanes*v, n)))
    end do
  end function deepest_layers

  !> Find the next run of vectors that reach layer k. Start with last = 0.
  pure subroutine next_wet_run(n, deepest, k, first, last)
    integer, intent(in) :: n, deepest((n + lanes - 1)/lanes), k
    integer, intent(out) :: first   !< Its first column; n + 1 when no run is left
    integer, intent(inout) :: last  !< The last column of the previous run, then of this one
    integer :: v, w

    do v = (last + lanes - 1)/lanes + 1, size(deepest)
      if (deepest(v) >= k) exit
    end do
    do w = v + 1, min(v + longest - 1, size(deepest))
      if (deepest(w) < k) exit
    end do
    first = min(lanes*(v - 1), n) + 1
    last = min(lanes*(w - 1), n)
  end subroutine next_wet_run
end module pyeos_sweeps
