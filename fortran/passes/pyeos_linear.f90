!> Layers within which SA and CT are linear in pressure.
!>
!> A layer's change is the value at its bottom less that at its top. Two Gauss points integrate
!> specific volume over the layer, with an error that is of fourth order in the changes. The four of
!> eos_linear_layer_specvol would take twice as long, and gain far less than the slopes are good to.
module pyeos_linear
  use pyeos_constants, only: wp, max_block, pa_per_dbar
  use pyeos_selection, only: eos_t
  use pyeos_fit, only: specvol_block, pressure_coefficients, specvol_from, enthalpy_diff_block
  implicit none
  private
  public :: find_changes, sum_rises, add_weight

  !> Each Gauss point is this share of a layer from its middle: 1/sqrt(12).
  real(wp), parameter :: gauss = 0.28867513459481288_wp
  !> In a thicker layer, Gauss's error for uniform water exceeds 5e-9 m2/s2, and is taken off [Pa].
  real(wp), parameter :: thick = 300*pa_per_dbar
  !> Columns that are computed together, or skipped if all dry. Two points of each fit in a block.
  integer, parameter :: run = 32

contains

  !> The changes of SA and CT across each layer.
  !>
  !> A layer that is no thicker than `vanished` is passed over. Any other that lacks a value ends
  !> a stretch of water, as the surface and the floor do. Both kinds get changes of zero.
  pure subroutine find_changes(n, nk, h, vanished, sa, ct, sa_change, ct_change)
    integer, intent(in) :: n, nk
    real(wp), intent(in) :: h(n, nk), vanished  !< Thickness [m]
    real(wp), intent(in) :: sa(n, nk), ct(n, nk)
    real(wp), intent(out) :: sa_change(n, nk), ct_change(n, nk)
    ! For each column: its first and last layer of water, and how many it has
    real(wp) :: first(n), last(n), known(n), is_known
    integer :: i, k

    ! Adding zero times the water makes the comparison false wherever a value is NaN.
    first = nk
    last = 0
    known = 0
    do k = 1, nk
      do i = 1, n
        is_known = merge(1.0_wp, 0.0_wp, h(i, k) + 0*(sa(i, k) + ct(i, k)) > vanished)
        first(i) = min(first(i), nk + is_known*(k - nk))
        last(i) = max(last(i), is_known*k)
        known(i) = known(i) + is_known
      end do
    end do
    ! Most columns are one stretch with no vanished layer, and are done a level at a time.
    sa_change(:, 1) = 0
    ct_change(:, 1) = 0
    do k = 2, nk - 1
      call inner_changes(n, n, h(:, k - 1:k + 1), sa(:, k - 1:k + 1), ct(:, k - 1:k + 1), &
                         sa_change(:, k), ct_change(:, k))
      sa_change(:, k) = merge(sa_change(:, k), 0.0_wp, min(k - first, last - k) > 0)
      ct_change(:, k) = merge(ct_change(:, k), 0.0_wp, min(k - first, last - k) > 0)
    end do
    sa_change(:, nk) = 0
    ct_change(:, nk) = 0
    do i = 1, n
      if (known(i) <= last(i) - first(i)) then
        call column_changes(h(i, :), vanished, sa(i, :), ct(i, :), sa_change(i, :), ct_change(i, :))
      else if (known(i) >= 3) then
        call end_changes(int(first(i)), int(last(i)), h(i, :), sa(i, :), ct(i, :), &
                         sa_change(i, :), ct_change(i, :))
      end if
    end do
  end subroutine find_changes

  !> The same for any one column, whose stretches of water are gathered in turn.
  pure subroutine column_changes(h, vanished, sa, ct, sa_change, ct_change)
    real(wp), intent(in) :: h(:), vanished, sa(:), ct(:)
    real(wp), intent(out) :: sa_change(:), ct_change(:)
    real(wp), dimension(size(h)) :: d, s, t, ds, dt
    integer :: level(size(h)), j, k, m

    sa_change = 0
    ct_change = 0
    m = 0
    do k = 1, size(h)
      if (h(k) + 0*(sa(k) + ct(k)) > vanished) then
        m = m + 1
        level(m) = k
        d(m) = h(k)
        s(m) = sa(k)
        t(m) = ct(k)
        if (k < size(h)) cycle
      else if (h(k) <= vanished .and. k < size(h)) then
        cycle
      end if
      if (m >= 3) then
        call inner_changes(m - 2, 1, d, s, t, ds(2:), dt(2:))
        call end_changes(1, m, d, s, t, ds, dt)
        do j = 1, m
          sa_change(level(j)) = ds(j)
          ct_change(level(j)) = dt(j)
        end do
      end if
      m = 0
    end do
  end subroutine column_changes

  !> The changes across n layers, which lie between n layers above and n below.
  !>
  !> Each is that of the parabola which has the means of three layers (Colella and Woodward 1984,
  !> equation 1.7). It is limited so that no edge passes the mean of the layer beyond that edge.
  pure subroutine inner_changes(n, step, h, s, t, ds, dt)
    integer, intent(in) :: n, step  !< The values of the next layer down come `step` places later.
    real(wp), intent(in) :: h(1 - step:n + step), s(1 - step:n + step), t(1 - step:n + step)
    real(wp), intent(out) :: ds(n), dt(n)
    real(wp) :: upper, lower, factor, of_above, of_below, above, below
    integer :: i

    do i = 1, n
      upper = h(i - step) + h(i)
      lower = h(i) + h(i + step)
      factor = h(i)/((upper + h(i + step))*(upper*lower))
      of_above = factor*((lower + h(i + step))*lower)
      of_below = factor*((upper + h(i - step))*upper)
      above = s(i) - s(i - step)
      below = s(i + step) - s(i)
      ds(i) = minmod(of_above*above + of_below*below, 2*above, 2*below)
      above = t(i) - t(i - step)
      below = t(i + step) - t(i)
      dt(i) = minmod(of_above*above + of_below*below, 2*above, 2*below)
    end do
  end subroutine inner_changes

  !> The changes across layers k and m, which are the first and the last of a stretch.
  pure subroutine end_changes(k, m, h, s, t, ds, dt)
    integer, intent(in) :: k, m
    real(wp), intent(in) :: h(:), s(:), t(:)
    real(wp), intent(inout) :: ds(:), dt(:)

    ds(k) = end_change(s(k + 1) - s(k), s(k + 2) - s(k + 1), h(k), h(k + 1), h(k + 2))
    dt(k) = end_change(t(k + 1) - t(k), t(k + 2) - t(k + 1), h(k), h(k + 1), h(k + 2))
    ds(m) = end_change(s(m) - s(m - 1), s(m - 1) - s(m - 2), h(m), h(m - 1), h(m - 2))
    dt(m) = end_change(t(m) - t(m - 1), t(m - 1) - t(m - 2), h(m), h(m - 1), h(m - 2))
    ! Nothing else keeps salinity from falling below zero at the two outer edges.
    ds(k) = min(ds(k), 2*max(s(k), 0.0_wp))
    ds(m) = max(ds(m), -2*max(s(m), 0.0_wp))
  end subroutine end_changes

  !> The change across a first or last layer, from the two nearest steps of the mean.
  !>
  !> Its gradient is at most twice that of the farther step, so a lone step stays a step.
  elemental function end_change(near, far, h, h_next, h_beyond) result(change)
    real(wp), intent(in) :: near, far, h, h_next, h_beyond
    real(wp) :: change, by_near, by_far, by_parabola

    by_near = 2*near*h/(h + h_next)
    by_far = 2*far*h/(h_next + h_beyond)
    by_parabola = by_near + (by_near - by_far)*(h_next + h/2)/(h + h_next + h_beyond)
    change = minmod(by_parabola, 2*near, 2*by_far)
  end function end_change

  !> The one of three numbers that is nearest to zero, or zero if their signs differ.
  elemental function minmod(a, b, c) result(least)
    real(wp), intent(in) :: a, b, c
    real(wp) :: least

    least = max(min(a, b, c), 0.0_wp) + min(max(a, b, c), 0.0_wp)
  end function minmod

  !> The rise of geopotential from the floor to each interface, or with nf = 1 to the top [m2/s2].
  !> A layer adds nothing if any of its values is missing.
  pure subroutine sum_rises(eos, n, nk, nf, sa, ct, sa_change, ct_change, p, total)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n, nk, nf
    real(wp), intent(in) :: sa(n, nk), ct(n, nk), sa_change(n, nk), ct_change(n, nk)
    real(wp), intent(in) :: p(n, nk + 1)  !< [dbar]
    real(wp), intent(out) :: total(n, nf)
    real(wp), dimension(run) :: weight, v, uniform, fall, exact
    integer :: i, j, k, m, face

    total(:, nf) = 0
    do k = nk, 1, -1
      face = min(k, nf)
      if (nf > 1) total(:, k) = total(:, k + 1)
      do i = 1, n, run
        j = min(i + (run - 1), n)
        m = j - i + 1
        weight(:m) = pa_per_dbar*(p(i:j, k + 1) - p(i:j, k))
        if (count(weight(:m) > 0) == 0) cycle
        call linear_mean(eos, m, sa(i:j, k), ct(i:j, k), sa_change(i:j, k), ct_change(i:j, k), &
                         p(i:j, k), p(i:j, k + 1), v)
        v(:m) = v(:m)*weight(:m)
        if (count(weight(:m) > thick) > 0) then
          call uniform_mean(eos, m, sa(i:j, k), ct(i:j, k), p(i:j, k), p(i:j, k + 1), uniform, fall)
          call enthalpy_diff_block(eos, m, sa(i:j, k), ct(i:j, k), p(i:j, k), p(i:j, k + 1), exact)
          v(:m) = merge(exact(:m) + (v(:m) - uniform(:m)*weight(:m)), v(:m), weight(:m) > thick)
        end if
        total(i:j, face) = total(i:j, face) + merge(v(:m), 0.0_wp, v(:m) > 0)
      end do
    end do
  end subroutine sum_rises

  !> Turn the pressures of uniform layers at known heights into those of linear layers.
  !>
  !> Geopotential falls across a layer as before, so to first order in the shifts of pressure,
  !> v_bottom shift_bottom = v_top shift_top - (v_linear - v_uniform) (p_bottom - p_top).
  pure subroutine add_weight(eos, n, nk, sa, ct, sa_change, ct_change, p)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n, nk
    real(wp), intent(in) :: sa(n, nk), ct(n, nk), sa_change(n, nk), ct_change(n, nk)
    real(wp), intent(inout) :: p(n, nk + 1)  !< [dbar]
    real(wp) :: linear(run), uniform(run), fall(run), thickness(run), step(run), shift(n)
    integer :: i, j, k, m

    shift = 0
    do k = 1, nk
      do i = 1, n, run
        j = min(i + (run - 1), n)
        m = j - i + 1
        thickness(:m) = p(i:j, k + 1) - p(i:j, k)
        if (count(thickness(:m) > 0) == 0) then
          p(i:j, k) = p(i:j, k) + shift(i:j)
          cycle
        end if
        call linear_mean(eos, m, sa(i:j, k), ct(i:j, k), sa_change(i:j, k), ct_change(i:j, k), &
                         p(i:j, k), p(i:j, k + 1), linear)
        call uniform_mean(eos, m, sa(i:j, k), ct(i:j, k), p(i:j, k), p(i:j, k + 1), uniform, fall)
        step(:m) = (fall(:m)*shift(i:j) - (linear(:m) - uniform(:m))*thickness(:m)) &
                   /(uniform(:m) - fall(:m)/2)
        step(:m) = merge(step(:m), 0.0_wp, thickness(:m) > 0)
        p(i:j, k) = p(i:j, k) + shift(i:j)
        shift(i:j) = shift(i:j) + step(:m)
      end do
    end do
    p(:, nk + 1) = p(:, nk + 1) + shift
  end subroutine add_weight

  !> The mean specific volume of some linear layers, by two Gauss points [m3/kg].
  pure subroutine linear_mean(eos, n, sa, ct, sa_change, ct_change, p_top, p_bottom, v)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), sa_change(n), ct_change(n), p_top(n), p_bottom(n)
    real(wp), intent(out) :: v(n)
    real(wp), dimension(2*run) :: s, t, p, at_points

    s(:n) = sa - gauss*sa_change
    t(:n) = ct - gauss*ct_change
    p(:n) = p_top + (0.5_wp - gauss)*(p_bottom - p_top)
    s(n + 1:2*n) = sa + gauss*sa_change
    t(n + 1:2*n) = ct + gauss*ct_change
    p(n + 1:2*n) = p_top + (0.5_wp + gauss)*(p_bottom - p_top)
    call specvol_block(eos, 2*n, s, t, p, at_points)
    v = (at_points(:n) + at_points(n + 1:2*n))/2
  end subroutine linear_mean

  !> The same for uniform layers.
  pure subroutine uniform_mean(eos, n, sa, ct, p_top, p_bottom, v, fall)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n)
    real(wp), intent(out) :: v(n)
    real(wp), intent(out) :: fall(n)  !< How much less v is at the bottom than at the top
    real(wp) :: c(max_block, 0:6), p(run), upper(run), lower(run)

    call pressure_coefficients(eos, n, sa, ct, c)
    p(:n) = p_top + (0.5_wp - gauss)*(p_bottom - p_top)
    call specvol_from(eos, n, c, p, upper)
    p(:n) = p_top + (0.5_wp + gauss)*(p_bottom - p_top)
    call specvol_from(eos, n, c, p, lower)
    v = (upper(:n) + lower(:n))/2
    fall = (upper(:n) - lower(:n))*(0.5_wp/gauss)
  end subroutine uniform_mean
end module pyeos_linear
