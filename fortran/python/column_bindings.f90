! f2py wrappers of the routines that take whole levels or columns. Fields are (ni, nk, nj): Python
! views any array so, with the axes that vary faster than the vertical in ni and the others in nj.

subroutine rho_levels(fit, sa, ct, p, rho, ni, nk)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_t, eos_rho_level_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk
  integer(c_int), intent(in) :: fit, ni, nk
  real(c_double), intent(in) :: sa(ni, nk), ct(ni, nk), p(nk)
  real(c_double), intent(inout) :: rho(ni, nk)
  type(eos_t) :: eos
  integer :: k

  eos = chosen(fit)
  do k = 1, nk
    call eos_rho_level_array(eos, ni, sa(:, k), ct(:, k), p(k), rho(:, k))
  end do
end subroutine rho_levels

subroutine geopotential(fit, upward, sa, ct, p, anchor, phi, status, ni, nk, nj)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_t, eos_geopotential
  use pyeos_along, only: geopotential_along
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk, nj
  integer(c_int), intent(in) :: fit, upward, ni, nk, nj
  real(c_double), intent(in) :: sa(ni, nk, nj), ct(ni, nk, nj), p(ni, nk + 1, nj)
  real(c_double), intent(in) :: anchor(ni, nj)
  real(c_double), intent(inout) :: phi(ni, nk + 1, nj)
  integer(c_int), intent(out) :: status
  type(eos_t) :: eos
  integer :: j

  eos = chosen(fit)
  if (ni == 1) then
    call geopotential_along(eos, nk, nj, sa, ct, p, upward /= 0, anchor, phi, status)
    return
  end if
  do j = 1, nj
    if (upward /= 0) then
      call eos_geopotential(eos, ni, nk, sa(:, :, j), ct(:, :, j), p(:, :, j), &
          phi(:, :, j), status, bottom=anchor(:, j))
    else
      call eos_geopotential(eos, ni, nk, sa(:, :, j), ct(:, :, j), p(:, :, j), &
          phi(:, :, j), status, top=anchor(:, j))
    end if
    if (status /= 0) return
  end do
end subroutine geopotential

subroutine interface_pressure(fit, sa, ct, phi, top, p, status, ni, nk, nj)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_t, eos_interface_pressure
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk, nj
  integer(c_int), intent(in) :: fit, ni, nk, nj
  real(c_double), intent(in) :: sa(ni, nk, nj), ct(ni, nk, nj), phi(ni, nk + 1, nj)
  real(c_double), intent(in) :: top(ni, nj)
  real(c_double), intent(inout) :: p(ni, nk + 1, nj)
  integer(c_int), intent(out) :: status
  type(eos_t) :: eos
  integer :: j

  eos = chosen(fit)
  do j = 1, nj
    call eos_interface_pressure(eos, ni, nk, sa(:, :, j), ct(:, :, j), phi(:, :, j), &
        p(:, :, j), status, top(:, j))
    if (status /= 0) return
  end do
end subroutine interface_pressure

subroutine dynamic_height(fit, part, sa, ct, p, sa_ref, ct_ref, p_ref, psi, status, ni, nk, nj)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_t, eos_dynamic_height
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk, nj
  integer(c_int), intent(in) :: fit, part, ni, nk, nj
  real(c_double), intent(in) :: sa(ni, nk, nj), ct(ni, nk, nj), p(ni, nk + 1, nj)
  real(c_double), intent(in) :: sa_ref(ni, nk, nj), ct_ref(ni, nk, nj), p_ref(ni, nj)
  real(c_double), intent(inout) :: psi(ni, nk + 1, nj)
  integer(c_int), intent(out) :: status
  type(eos_t) :: eos
  integer :: j

  eos = chosen(fit)
  do j = 1, nj
    call eos_dynamic_height(eos, ni, nk, sa(:, :, j), ct(:, :, j), p(:, :, j), &
        psi(:, :, j), status, p_ref(:, j), sa_ref(:, :, j), ct_ref(:, :, j), part=part)
    if (status /= 0) return
  end do
end subroutine dynamic_height

! Against the Standard Ocean, which then need not be spread over every cell.
subroutine standard_height(fit, sa, ct, p, p_ref, psi, status, ni, nk, nj)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_t, eos_dynamic_height
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk, nj
  integer(c_int), intent(in) :: fit, ni, nk, nj
  real(c_double), intent(in) :: sa(ni, nk, nj), ct(ni, nk, nj), p(ni, nk + 1, nj), p_ref(ni, nj)
  real(c_double), intent(inout) :: psi(ni, nk + 1, nj)
  integer(c_int), intent(out) :: status
  type(eos_t) :: eos
  integer :: j

  eos = chosen(fit)
  do j = 1, nj
    call eos_dynamic_height(eos, ni, nk, sa(:, :, j), ct(:, :, j), p(:, :, j), &
        psi(:, :, j), status, p_ref(:, j))
    if (status /= 0) return
  end do
end subroutine standard_height

subroutine profile_height(fit, steric, linear, sa, ct, p, p_ref, psi, status, ni, nk, nj)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_t, eos_geo_strf_dyn_height, eos_geo_strf_steric_height
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk, nj
  integer(c_int), intent(in) :: fit, steric, linear, ni, nk, nj
  real(c_double), intent(in) :: sa(ni, nk, nj), ct(ni, nk, nj), p(ni, nk, nj), p_ref(ni, nj)
  real(c_double), intent(inout) :: psi(ni, nk, nj)
  integer(c_int), intent(out) :: status
  type(eos_t) :: eos
  integer :: j

  eos = chosen(fit)
  do j = 1, nj
    if (steric /= 0) then
      call eos_geo_strf_steric_height(eos, ni, nk, sa(:, :, j), ct(:, :, j), p(:, :, j), &
          psi(:, :, j), status, p_ref(:, j), linear /= 0)
    else
      call eos_geo_strf_dyn_height(eos, ni, nk, sa(:, :, j), ct(:, :, j), p(:, :, j), &
          psi(:, :, j), status, p_ref(:, j), linear /= 0)
    end if
    if (status /= 0) return
  end do
end subroutine profile_height

subroutine steric_height(fit, part, sa, ct, p, sa_ref, ct_ref, p_ref, psi, status, ni, nk, nj)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_t, eos_steric_height
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk, nj
  integer(c_int), intent(in) :: fit, part, ni, nk, nj
  real(c_double), intent(in) :: sa(ni, nk, nj), ct(ni, nk, nj), p(ni, nk + 1, nj)
  real(c_double), intent(in) :: sa_ref(ni, nk, nj), ct_ref(ni, nk, nj), p_ref(ni, nj)
  real(c_double), intent(inout) :: psi(ni, nk + 1, nj)
  integer(c_int), intent(out) :: status
  type(eos_t) :: eos
  integer :: j

  eos = chosen(fit)
  do j = 1, nj
    call eos_steric_height(eos, ni, nk, sa(:, :, j), ct(:, :, j), p(:, :, j), &
        psi(:, :, j), status, p_ref(:, j), sa_ref(:, :, j), ct_ref(:, :, j), part=part)
    if (status /= 0) return
  end do
end subroutine steric_height

subroutine geo_strf_dyn_height_pc(fit, sa, ct, delta_p, p_ref, p_top, psi, p_mid, &
    status, ni, nk, nj)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_t, eos_geo_strf_dyn_height_pc
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk, nj
  integer(c_int), intent(in) :: fit, ni, nk, nj
  real(c_double), intent(in) :: sa(ni, nk, nj), ct(ni, nk, nj), delta_p(ni, nk, nj)
  real(c_double), intent(in) :: p_ref(ni, nj), p_top(ni, nj)
  real(c_double), intent(inout) :: psi(ni, nk, nj), p_mid(ni, nk, nj)
  integer(c_int), intent(out) :: status
  type(eos_t) :: eos
  integer :: j

  eos = chosen(fit)
  do j = 1, nj
    call eos_geo_strf_dyn_height_pc(eos, ni, nk, sa(:, :, j), ct(:, :, j), &
        delta_p(:, :, j), psi(:, :, j), p_mid(:, :, j), status, p_ref(:, j), p_top(:, j))
    if (status /= 0) return
  end do
end subroutine geo_strf_dyn_height_pc

subroutine geo_strf_isopycnal_pc(fit, sa, ct, delta_p, sa_iso, ct_iso, p_iso, p_top, psi, p_mid, &
    status, ni, nk, nj)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_t, eos_geo_strf_isopycnal_pc
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) ni, nk, nj
  integer(c_int), intent(in) :: fit, ni, nk, nj
  real(c_double), intent(in) :: sa(ni, nk, nj), ct(ni, nk, nj), delta_p(ni, nk, nj)
  real(c_double), intent(in) :: sa_iso(ni, nj), ct_iso(ni, nj), p_iso(ni, nj)
  real(c_double), intent(in) :: p_top(ni, nj)
  real(c_double), intent(inout) :: psi(ni, nk, nj), p_mid(ni, nk, nj)
  integer(c_int), intent(out) :: status
  type(eos_t) :: eos
  integer :: j

  eos = chosen(fit)
  do j = 1, nj
    call eos_geo_strf_isopycnal_pc(eos, ni, nk, sa(:, :, j), ct(:, :, j), &
        delta_p(:, :, j), sa_iso(:, j), ct_iso(:, j), p_iso(:, j), psi(:, :, j), p_mid(:, :, j), &
        status, p_top(:, j))
    if (status /= 0) return
  end do
end subroutine geo_strf_isopycnal_pc
