!> Writes the results of the elemental and array routines for the points in input.bin.
program bits
  use pyeos, only: wp => eos_wp, eos_t, eos_teos48, eos_teos75, eos_rho, eos_rho_array, &
                   eos_enthalpy_diff, eos_enthalpy_diff_array, eos_rho_level_array, &
                   eos_sound_speed, eos_cabbeling, eos_p_from_z, eos_z_from_p_array, &
                   eos_enthalpy_second_array, eos_geopotential, eos_geo_strf_dyn_height_pc, &
                   eos_interface_pressure, eos_geo_strf_dyn_height, eos_ct_from_rho_array, &
                   eos_sa_from_rho, eos_ct_maxdensity, eos_selfcheck, eos_success
  implicit none (type, external)

  integer, parameter :: ncol = 250, nk = 4, n = ncol*nk
  type(eos_t), parameter :: fits(2) = [eos_teos48, eos_teos75]
  real(wp), dimension(n) :: sa, ct, p, p_deep, lat, a, b, c
  real(wp) :: faces(ncol, nk + 1), phi(ncol, nk + 1)
  integer :: unit, fit, status

  open (newunit=unit, file="input.bin", access="stream", action="read")
  read (unit) sa, ct, p, p_deep, lat, faces
  close (unit)
  open (newunit=unit, file="output.bin", access="stream", action="write", status="replace")
  do fit = 1, 2
    call eos_rho_array(fits(fit), n, sa, ct, p, a)
    call eos_enthalpy_diff_array(fits(fit), n, sa, ct, p, p_deep, b)
    write (unit) eos_rho(fits(fit), sa, ct, p), a
    write (unit) eos_enthalpy_diff(fits(fit), sa, ct, p, p_deep), b
    call eos_rho_level_array(fits(fit), n, sa, ct, p(1), a)
    call eos_z_from_p_array(fits(fit), n, p, lat, b)
    write (unit) a, b, eos_p_from_z(fits(fit), -p, lat, 2.0_wp, constant_gravity=.true.)
    write (unit) eos_sound_speed(fits(fit), sa, ct, p), eos_cabbeling(fits(fit), sa, ct, p)
    call eos_enthalpy_second_array(fits(fit), n, sa, ct, p, a, b, c)
    write (unit) a, b, c
    call eos_geopotential(fits(fit), ncol, nk, sa, ct, faces, phi, status)
    call eos_geo_strf_dyn_height_pc(fits(fit), ncol, nk, sa, ct, p, a, b, status)
    write (unit) phi(:, 2:), a
    call eos_interface_pressure(fits(fit), ncol, nk, sa, ct, -9.8_wp*faces, phi, status)
    call eos_geo_strf_dyn_height(fits(fit), ncol, nk, sa, ct, faces(:, 2:), a, status)
    write (unit) phi(:, 2:), a
    a = eos_rho(fits(fit), sa, ct, p)
    call eos_ct_from_rho_array(fits(fit), n, a, sa, p, b, c)
    write (unit) b, c, eos_sa_from_rho(fits(fit), a, ct, p), eos_ct_maxdensity(fits(fit), sa, p)
    call eos_selfcheck(fits(fit), status)
    if (status /= eos_success) error stop 1
  end do
  close (unit)
end program bits
