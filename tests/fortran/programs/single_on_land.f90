!> Calls pyeos_single on fields whose land would trap if it were read. Prints "ok" or stops.
program single_on_land
  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_signaling_nan
  use pyeos, only: dp => eos_wp, in_double => eos_dynamic_height, phi_in_double => eos_geopotential
  use pyeos, only: rho_in_double => eos_rho
  use pyeos_single, only: wp => eos_wp, eos_teos48, eos_rho, eos_rho_array, eos_rho_level_array, &
                          eos_dynamic_height, eos_geopotential, eos_success, eos_bad_arguments, &
                          eos_inverted_layer, eos_cp0, eos_rho_at_pressures, eos_rho_anomaly
  implicit none (type, external)

  integer, parameter :: nx = 37, nk = 5
  real(wp), parameter :: land = -1.0e34_wp
  real(wp), dimension(nx, nk) :: sa, ct, rho
  real(wp) :: faces(nx, nk + 1), psi(nx, nk + 1), p_ref(nx)
  real(dp) :: wide_sa(nx, nk), wide_ct(nx, nk), wide_faces(nx, nk + 1), expected(nx, nk + 1)
  real(dp) :: wide_top(nx)
  real(wp), dimension(nx, 19) :: pressures, densities  ! More than are widened at a time
  logical :: wet(nx, nk)
  integer :: top(nx), bottom(nx), status, i, k

  sa = ieee_value(land, ieee_signaling_nan)
  ct = sa
  faces = sa(1, 1)
  p_ref = sa(1, 1)
  wide_sa = 0
  wide_ct = 0
  wide_faces = 0
  do i = 1, nx
    top(i) = merge(2, 1, mod(i, 5) == 0)
    bottom(i) = mod(i, nk + 1)
    wet(i, :) = [(k >= top(i) .and. k <= bottom(i), k=1, nk)]
    do k = top(i), bottom(i)
      sa(i, k) = 34 + 0.1_wp*k
      ct(i, k) = 20 - 3*k + 0.01_wp*i
      faces(i, k:k + 1) = [300*k, 300*k + 300]
      wide_sa(i, k) = sa(i, k)
      wide_ct(i, k) = ct(i, k)
      wide_faces(i, k:k + 1) = faces(i, k:k + 1)
    end do
    if (bottom(i) > 0) p_ref(i) = 600
  end do

  rho = land
  call eos_rho_array(eos_teos48, nx*nk, sa, ct, faces, rho, mask=wet)
  if (any((rho == land) .eqv. wet)) error stop "mask"
  call eos_rho_level_array(eos_teos48, nx*nk, sa, ct, 20.0_wp, rho, mask=wet)
  if (any(pack(rho, wet) /= eos_rho(eos_teos48, pack(sa, wet), pack(ct, wet), 20.0_wp))) error stop

  pressures = sa(6, 1)
  do k = 1, size(pressures, 2)
    where (wet(:, 2)) pressures(:, k) = 300*k + faces(:, 2)
  end do
  densities = land
  call eos_rho_at_pressures(eos_teos48, nx, size(pressures, 2), sa(:, 2), ct(:, 2), pressures, &
                            densities, mask=wet(:, 2))
  do k = 1, size(pressures, 2)
    rho(:, 1) = land
    call eos_rho_array(eos_teos48, nx, sa(:, 2), ct(:, 2), pressures(:, k), rho, mask=wet(:, 2))
    if (any(densities(:, k) /= rho(:, 1))) error stop "several pressures"
  end do
  ! A rounded density has steps of 1.2e-4, and its anomaly of about 2 has steps of 2.4e-7.
  if (abs(eos_rho_anomaly(eos_teos48, 35.0_wp, 10.0_wp, 0.0_wp, 1025.0_wp) &
          - (rho_in_double(eos_teos48, 35.0_dp, 10.0_dp, 0.0_dp) - 1025)) > 1.2e-7_dp) error stop

  call eos_dynamic_height(eos_teos48, nx, nk, sa, ct, faces, psi, status, p_ref, k_top=top, &
                          k_bottom=bottom, fill=land)
  if (status /= eos_success) error stop "status"
  call in_double(eos_teos48, nx, nk, wide_sa, wide_ct, wide_faces, expected, status, &
                 spread(600.0_dp, 1, nx), k_top=top, k_bottom=bottom, fill=real(land, dp))
  if (any(psi /= real(expected, wp))) error stop "columns"

  faces(3, 3) = faces(3, 2)  ! A vanished layer may hold anything, and so may fill
  sa(3, 2) = sa(6, 1)
  call eos_geopotential(eos_teos48, nx, nk, sa, ct, faces, psi, status, p_ref, k_top=top, &
                        k_bottom=bottom, fill=sa(6, 1))
  if (status /= eos_success .or. psi(3, 3) /= psi(3, 2)) error stop "a vanished layer"
  wide_top = ieee_value(0.0_dp, ieee_signaling_nan)
  where (bottom > 0) wide_top = 5
  call phi_in_double(eos_teos48, nx, nk, wide_sa, wide_ct, wide_faces, expected, status, wide_top, &
                     k_top=top, k_bottom=bottom)
  if (status /= eos_success .or. expected(1, 1) /= 5) error stop "the anchor on land"

  faces(1, 2) = 0  ! Of the first columns to be widened, so that later ones must not hide it
  call eos_geopotential(eos_teos48, nx, nk, sa, ct, faces, psi, status, k_top=top, k_bottom=bottom)
  if (status /= eos_inverted_layer) error stop "an inverted layer"
  call eos_geopotential(eos_teos48, nx, nk, sa, ct, faces, psi, status, p_ref, p_ref)
  if (status /= eos_bad_arguments .or. any(psi == psi)) error stop "both anchors"
  if (storage_size(eos_cp0) /= 32 .or. abs(eos_cp0 - 3991.868_wp) > 1e-3_wp) error stop "cp0"
  print "(a)", "ok"
end program single_on_land
