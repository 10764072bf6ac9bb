!> Integrals of specific volume anomaly in columns of uniform layers: dynamic height and its kin.
!>
!> The anomaly is formed layer by layer and summed outward from the reference pressure, so no two
!> large sums are subtracted. A column whose wet layers do not reach that pressure is NaN.
!> k_top, k_bottom and fill are as in pyeos_hydrostatic.
module pyeos_anomalies
  use pyeos_constants, only: wp, max_block, sso, pa_per_dbar, mean_gravity, nan
  use pyeos_selection, only: eos_t, eos_success, eos_inverted_layer, eos_bad_arguments
  use pyeos_fit, only: specvol_block
  use pyeos_runs, only: next_run, run_or_zero
  use pyeos_tiles, only: tile_t, column_status, find_wet, wet_at, layer_integral, fill_value
  implicit none
  private
  public :: eos_dynamic_height, eos_steric_height
  public :: eos_geo_strf_dyn_height_pc, eos_geo_strf_isopycnal_pc

  !> As p_ref: each column's own bottom
  real(wp), parameter, public :: eos_at_bottom = huge(1.0_wp)
  !> As part: which properties depart from the reference state
  integer, parameter, public :: eos_steric = 0, eos_thermosteric = 1, eos_halosteric = 2

  !> One integration over a tile.
  type :: path_t
    real(wp) :: p_top(max_block)  !< The pressure above layer 1 [dbar]
    real(wp) :: p_ref(max_block)  !< Where the integral is zero [dbar]
    real(wp) :: sa(max_block)     !< The reference water [g/kg], unless given by layer
    real(wp) :: ct(max_block)     !< [degC]
    integer :: part
  end type path_t

contains

  !> Dynamic height at the interfaces: minus the integral of v - v(sa_ref, ct_ref) from p_ref.
  pure subroutine eos_dynamic_height(eos, ncol, nk, sa, ct, p, psi, &
      status, p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk)        !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct(ncol, nk)        !< Conservative Temperature [degC]
    real(wp), intent(in) :: p(ncol, nk + 1)     !< Sea pressure at the interfaces [dbar]
    real(wp), intent(out) :: psi(ncol, nk + 1)  !< Dynamic height [m2/s2]
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol)       !< 0 if absent [dbar], or eos_at_bottom
    real(wp), intent(in), optional :: sa_ref(ncol, nk)  !< SSO if absent [g/kg]
    real(wp), intent(in), optional :: ct_ref(ncol, nk)  !< 0 if absent [degC]
    integer, intent(in), optional :: part               !< eos_steric if absent
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(wp), intent(in), optional :: fill
    type(tile_t) :: t
    type(path_t) :: path
    real(wp) :: dry
    integer :: i0, k

    dry = fill_value(fill)
    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (present(part)) then
      if (part < eos_steric .or. part > eos_halosteric) status = eos_bad_arguments
    end if
    if (status /= eos_success) then
      psi = nan
      return
    end if
    do i0 = 1, ncol, max_block
      call find_wet(ncol, nk, i0, sa, ct, p, t, k_top, k_bottom, p(:, 2:))
      call standard_path(ncol, t, path, p_ref=p_ref)
      path%p_top(:t%m) = p(i0:t%i1, 1)
      if (present(part)) path%part = part
      do k = 1, nk + 1
        psi(i0:t%i1, k) = merge(nan, dry, min(k - t%top(:t%m), t%bottom(:t%m) + 1 - k) >= 0)
      end do
      call integrate(eos, ncol, nk, t, path, sa, ct, p(:, 2:), status, &
          faces=psi, sa_ref=sa_ref, ct_ref=ct_ref)
    end do
  end subroutine eos_dynamic_height

  !> Steric height [m] at the interfaces: eos_dynamic_height over 9.7963 m/s2.
  pure subroutine eos_steric_height(eos, ncol, nk, sa, ct, p, height, &
      status, p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), p(ncol, nk + 1)
    real(wp), intent(out) :: height(ncol, nk + 1)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol), sa_ref(ncol, nk), ct_ref(ncol, nk), fill
    integer, intent(in), optional :: part, k_top(ncol), k_bottom(ncol)
    type(tile_t) :: t
    integer :: i0, k

    call eos_dynamic_height(eos, ncol, nk, sa, ct, p, height, status, &
        p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
    if (status /= eos_success .and. status /= eos_inverted_layer) return
    do i0 = 1, ncol, max_block
      call find_wet(ncol, nk, i0, sa, ct, p, t, k_top, k_bottom, p(:, 2:))
      do k = 1, nk + 1
        where (wet_at(t%top(:t%m), t%bottom(:t%m), k - 1, k))
          height(i0:t%i1, k) = height(i0:t%i1, k)/mean_gravity
        end where
      end do
    end do
  end subroutine eos_steric_height

  !> Dynamic height at the middle of each layer, against the Standard Ocean (3.32.2).
  pure subroutine eos_geo_strf_dyn_height_pc(eos, ncol, nk, sa, ct, &
      delta_p, psi, p_mid, status, p_ref, p_top, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk)       !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct(ncol, nk)       !< Conservative Temperature [degC]
    real(wp), intent(in) :: delta_p(ncol, nk)  !< Thickness [dbar]
    real(wp), intent(out) :: psi(ncol, nk)     !< Dynamic height [m2/s2]
    real(wp), intent(out) :: p_mid(ncol, nk)   !< Sea pressure at the middle of the layer [dbar]
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol)  !< 0 if absent [dbar], or eos_at_bottom
    real(wp), intent(in), optional :: p_top(ncol)  !< Above layer k_top; 0 if absent [dbar]
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(wp), intent(in), optional :: fill
    type(tile_t) :: t
    type(path_t) :: path
    integer :: i0

    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (status /= eos_success) then
      psi = nan
      p_mid = nan
      return
    end if
    do i0 = 1, ncol, max_block
      call find_wet(ncol, nk, i0, sa, ct, delta_p, t, k_top, k_bottom)
      call standard_path(ncol, t, path, p_ref, p_top)
      call stack_layers(ncol, nk, t, path, delta_p, fill_value(fill), p_mid, psi, k_top)
      call integrate(eos, ncol, nk, t, path, sa, ct, p_mid, status, middles=psi)
      call move_to_middles(ncol, nk, t, path, fill_value(fill), p_mid)
    end do
  end subroutine eos_geo_strf_dyn_height_pc

  !> The isopycnal geostrophic streamfunction at the middle of each layer (3.30.1):
  !> (P - P~) delta~/2 - 2.25e-16 (CT - CT~) (P - P~)**2 - the integral of delta~ from the top.
  pure subroutine eos_geo_strf_isopycnal_pc(eos, ncol, nk, sa, ct, &
      delta_p, sa_iso, ct_iso, p_iso, psi, p_mid, status, p_top, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), delta_p(ncol, nk)
    real(wp), intent(in) :: sa_iso(ncol)      !< The reference water: SA~ [g/kg],
    real(wp), intent(in) :: ct_iso(ncol)      !< CT~ [degC],
    real(wp), intent(in) :: p_iso(ncol)       !< and p~ [dbar]
    real(wp), intent(out) :: psi(ncol, nk)    !< Streamfunction [m2/s2]
    real(wp), intent(out) :: p_mid(ncol, nk)  !< Sea pressure at the middle of the layer [dbar]
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_top(ncol), fill
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(wp), parameter :: thermobaric_term = 2.25e-16_wp  ! Tb/(12 rho) [m3/(kg K Pa)]
    type(tile_t) :: t
    type(path_t) :: path
    real(wp), dimension(max_block) :: v, v_iso, dp
    logical :: wet(max_block)
    integer :: i0, i, j, n, k, first, last

    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (status /= eos_success) then
      psi = nan
      p_mid = nan
      return
    end if
    do i0 = 1, ncol, max_block
      call find_wet(ncol, nk, i0, sa, ct, delta_p, t, k_top, k_bottom)
      call standard_path(ncol, t, path, p_top=p_top)
      call stack_layers(ncol, nk, t, path, delta_p, fill_value(fill), p_mid, psi, k_top)
      path%sa(:t%m) = sa_iso(i0:t%i1)
      path%ct(:t%m) = ct_iso(i0:t%i1)
      do i = 1, t%m
        if (t%bottom(i) > 0) path%p_ref(i) = face_above(ncol, nk, t, path, p_mid, i, t%top(i))
      end do
      call integrate(eos, ncol, nk, t, path, sa, ct, p_mid, status, middles=psi)
      call move_to_middles(ncol, nk, t, path, fill_value(fill), p_mid)

      do k = 1, nk
        wet(:t%m) = wet_at(t%top(:t%m), t%bottom(:t%m), k, k)
        last = 0
        do
          call next_run(t%m, first, last, wet)
          if (first == 0) exit
          n = last - first + 1
          i = i0 + (first - 1)
          j = i0 + (last - 1)
          call specvol_block(eos, n, sa(i:j, k), ct(i:j, k), p_mid(i:j, k), v)
          call specvol_block(eos, n, sa_iso(i:j), ct_iso(i:j), p_mid(i:j, k), v_iso)
          dp(:n) = pa_per_dbar*(p_mid(i:j, k) - p_iso(i:j))
          psi(i:j, k) = psi(i:j, k) &
              + dp(:n)*(0.5_wp*(v(:n) - v_iso(:n)) &
              - (thermobaric_term*(ct(i:j, k) - ct_iso(i:j)))*dp(:n))
        end do
      end do
    end do
  end subroutine eos_geo_strf_isopycnal_pc

  pure subroutine standard_path(ncol, t, path, p_ref, p_top)
    integer, intent(in) :: ncol
    type(tile_t), intent(in) :: t
    type(path_t), intent(out) :: path
    real(wp), intent(in), optional :: p_ref(ncol), p_top(ncol)

    call run_or_zero(ncol, t%i0, t%i1, path%p_ref, p_ref)
    call run_or_zero(ncol, t%i0, t%i1, path%p_top, p_top)
    path%sa(:t%m) = sso
    path%ct(:t%m) = 0
    path%part = eos_steric
  end subroutine standard_path

  !> Sum thicknesses into the pressure below each layer, and start psi as NaN where wet.
  !> A layer of unknown water above the wet ones, such as ice, adds its thickness if it has one.
  pure subroutine stack_layers(ncol, nk, t, path, delta_p, dry, lower, psi, k_top)
    integer, intent(in) :: ncol, nk
    type(tile_t), intent(in) :: t
    type(path_t), intent(in) :: path
    real(wp), intent(in) :: delta_p(ncol, nk), dry
    real(wp), intent(inout) :: lower(ncol, nk), psi(ncol, nk)
    integer, intent(in), optional :: k_top(ncol)
    real(wp) :: pressure(max_block), thickness
    integer :: start(max_block), i, k

    pressure(:t%m) = path%p_top(:t%m)
    start(:t%m) = 1
    if (present(k_top)) start(:t%m) = k_top(t%i0:t%i1)
    do k = 1, nk
      do i = 1, t%m
        if (k < start(i) .or. k > t%bottom(i)) cycle
        thickness = delta_p(t%i0 + i - 1, k)
        if (k >= t%top(i) .or. thickness == thickness) pressure(i) = pressure(i) + thickness
      end do
      lower(t%i0:t%i1, k) = pressure(:t%m)
      psi(t%i0:t%i1, k) = merge(nan, dry, wet_at(t%top(:t%m), t%bottom(:t%m), k, k))
    end do
  end subroutine stack_layers

  !> Turn the pressure below each layer into that at its middle.
  pure subroutine move_to_middles(ncol, nk, t, path, dry, p)
    integer, intent(in) :: ncol, nk
    type(tile_t), intent(in) :: t
    type(path_t), intent(in) :: path
    real(wp), intent(in) :: dry
    real(wp), intent(inout) :: p(ncol, nk)
    real(wp) :: middle
    integer :: i, k

    do k = nk, 1, -1
      do i = 1, t%m
        middle = dry
        if (wet_at(t%top(i), t%bottom(i), k, k)) then
          middle = 0.5_wp*(face_above(ncol, nk, t, path, p, i, k) + p(t%i0 + i - 1, k))
        end if
        p(t%i0 + i - 1, k) = middle
      end do
    end do
  end subroutine move_to_middles

  !> The pressure above layer k in the tile's column i [dbar].
  pure function face_above(ncol, nk, t, path, lower, i, k) result(p)
    integer, intent(in) :: ncol, nk, i, k
    type(tile_t), intent(in) :: t
    type(path_t), intent(in) :: path
    real(wp), intent(in) :: lower(ncol, nk)
    real(wp) :: p

    p = path%p_top(i)
    if (k > 1) p = lower(t%i0 + i - 1, k - 1)
  end function face_above

  !> Find the layer that holds each column's reference pressure; 0 where none does.
  pure subroutine find_reference(ncol, nk, t, path, lower, p_ref, k_ref, status)
    integer, intent(in) :: ncol, nk
    type(tile_t), intent(in) :: t
    type(path_t), intent(in) :: path
    real(wp), intent(in) :: lower(ncol, nk)
    real(wp), intent(out) :: p_ref(t%m)
    integer, intent(out) :: k_ref(t%m)
    integer, intent(inout) :: status
    real(wp), parameter :: round_off = 1.0e-13_wp  ! By which a sum of thicknesses may fall short
    real(wp) :: above, below
    integer :: i, k

    k_ref = 0
    p_ref = path%p_ref(:t%m)
    do i = 1, t%m
      if (t%bottom(i) == 0) cycle
      below = lower(t%i0 + i - 1, t%bottom(i))
      if (p_ref(i) == eos_at_bottom) then
        p_ref(i) = below
      else if (abs(p_ref(i) - below) <= round_off*below) then
        p_ref(i) = min(p_ref(i), below)
      end if
    end do
    do k = nk, 1, -1
      do i = 1, t%m
        if (.not. wet_at(t%top(i), t%bottom(i), k, k)) cycle
        above = face_above(ncol, nk, t, path, lower, i, k)
        below = lower(t%i0 + i - 1, k)
        if (below < above) status = eos_inverted_layer
        if (above <= p_ref(i) .and. p_ref(i) <= below) k_ref(i) = k
      end do
    end do
  end subroutine find_reference

  !> Minus the integral of the anomaly from the reference pressure: downward, then upward.
  pure subroutine integrate(eos, ncol, nk, t, path, sa, ct, lower, &
      status, faces, middles, sa_ref, ct_ref)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    type(tile_t), intent(in) :: t
    type(path_t), intent(in) :: path
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk)
    real(wp), intent(in) :: lower(ncol, nk)  !< The pressure below each layer [dbar]
    integer, intent(inout) :: status
    real(wp), intent(inout), optional :: faces(ncol, nk + 1), middles(ncol, nk)
    real(wp), intent(in), optional :: sa_ref(ncol, nk), ct_ref(ncol, nk)
    real(wp), dimension(max_block) :: p_ref, total, upper, near, far, middle, dh, dh_ref
    real(wp), dimension(max_block) :: sa_own, ct_own, sa_other, ct_other
    integer :: k_ref(max_block), wet(max_block), i, j, m, k, step, face
    logical :: down

    i = t%i0
    j = t%i1
    m = t%m
    call find_reference(ncol, nk, t, path, lower, p_ref, k_ref, status)
    sa_other(:m) = path%sa(:m)
    ct_other(:m) = path%ct(:m)
    middle(:m) = 0
    do step = 1, 2*nk
      down = step <= nk
      k = merge(step, 2*nk + 1 - step, down)
      if (step == 1 .or. step == nk + 1) total(:m) = 0
      if (down) then
        wet(:m) = merge(1, 0, min(k_ref(:m) - 1, k - k_ref(:m), t%bottom(:m) - k) >= 0)
      else
        wet(:m) = merge(1, 0, min(k - t%top(:m), k_ref(:m) - k) >= 0)
      end if
      if (sum(wet(:m)) == 0) cycle

      upper(:m) = path%p_top(:m)
      if (k > 1) upper(:m) = lower(i:j, k - 1)
      far(:m) = merge(lower(i:j, k), upper(:m), down)
      near(:m) = merge(upper(:m), lower(i:j, k), down)
      near(:m) = merge(p_ref(:m), near(:m), k_ref(:m) == k)
      if (present(sa_ref)) sa_other(:m) = sa_ref(i:j, k)
      if (present(ct_ref)) ct_other(:m) = ct_ref(i:j, k)
      sa_own(:m) = merge(sa_other(:m), sa(i:j, k), path%part == eos_thermosteric)
      ct_own(:m) = merge(ct_other(:m), ct(i:j, k), path%part == eos_halosteric)

      if (present(middles)) then
        where (wet(:m) == 1) middle(:m) = 0.5_wp*(upper(:m) + lower(i:j, k))
        call layer_integral(eos, m, wet, sa_own, ct_own, near, middle, dh)
        call layer_integral(eos, m, wet, sa_other, ct_other, near, middle, dh_ref)
        where (wet(:m) == 1) middles(i:j, k) = total(:m) - (dh(:m) - dh_ref(:m))
      end if
      call layer_integral(eos, m, wet, sa_own, ct_own, near, far, dh)
      call layer_integral(eos, m, wet, sa_other, ct_other, near, far, dh_ref)
      total(:m) = total(:m) - (dh(:m) - dh_ref(:m))
      if (present(faces)) then
        face = merge(k + 1, k, down)
        faces(i:j, face) = merge(total(:m), faces(i:j, face), wet(:m) == 1)
      end if
    end do
  end subroutine integrate
end module pyeos_anomalies
