!> Calls the library as ocean models do, under floating-point traps. Prints "ok" or stops.
program as_hosts_are
  ! Under ifx, a comparison with NaN is itself a trap.
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
  ! allow(use-all)
  use pyeos
  implicit none (type, external)

  integer, parameter :: wp = eos_wp, nx = 301, nk = 5, n = nx*nk
  real(wp), parameter :: land = -1.0e34_wp
  real(wp), dimension(nx, nk) :: sa, ct, p, dp, a, b, c, d, e
  real(wp), dimension(nx, nk + 1) :: faces, phi, other
  logical :: wet(nx, nk)
  integer :: top(nx), bottom(nx), status, i, k
  type(eos_t) :: eos, unset

  call eos_select(eos, "teos10", status)
  call expect(status == eos_unknown_name .and. eos_name(eos) == "none", "an unknown name")
  call expect(ieee_is_nan(eos_rho(unset, 35.0_wp, 0.0_wp, 0.0_wp)), "no silent default")
  call each_fit("TEOS48")
  call each_fit(" teos75")
  print "(a)", "ok"

contains

  subroutine each_fit(name)
    character(len=*), intent(in) :: name

    call eos_select(eos, name, status)
    call expect(status == eos_success, "a known name")
    call unmasked_land()
    call masked_land()
    call several_pressures()
    call columns()
    call large_and_threaded()
  end subroutine each_fit

  subroutine expect(condition, what)
    logical, intent(in) :: condition
    character(len=*), intent(in) :: what

    if (condition) return
    print "(3a)", eos_name(eos), " failed: ", what
    error stop 1
  end subroutine expect

  !> Land of zeros and slightly negative salinity go through every function without a trap.
  subroutine unmasked_land()
    sa = 0
    ct = 0
    p = 0
    sa(::3, :) = -0.5_wp
    p(::2, :) = 100
    call eos_rho_alpha_beta_array(eos, n, sa, ct, p, a, b, c)
    call expect(all(abs(a - 1000) < 1), "fresh water")
    call eos_rho_second_array(eos, n, sa, ct, p, a, b, c, d, e)
    call eos_enthalpy_second_array(eos, n, sa, ct, p, a, b, c)
    call eos_enthalpy_first_array(eos, n, sa, ct, p, a, b)
    call eos_nsquared_array(eos, n, sa, ct, p, sa, ct, p, a, b, lat=ct)
    call eos_ct_from_rho_array(eos, n, p, sa, p, a, b)
    call eos_sa_from_rho_array(eos, n, p, ct, p, a)
    call eos_ct_from_enthalpy_array(eos, n, sa, p, p, a)
    call eos_ct_maxdensity_array(eos, n, sa, p, a)
    call eos_layer_rho_array(eos, n, sa, ct, p, p, 0.0_wp, a, b)
    call eos_linear_layer_specvol_array(eos, n, sa, ct, ct, ct, ct, p, 0.0_wp, a, b)
    a = eos_cabbeling(eos, sa, ct, p)
    a = eos_thermobaric(eos, sa, ct, p) + eos_sound_speed(eos, sa, ct, p) &
        + eos_internal_energy(eos, sa, ct, p) + eos_p_from_z(eos, -p, ct) + eos_grav(eos, ct, p)
    call expect(all(eos_enthalpy_diff(eos, sa, ct, p, p) == 0), "a vanished layer")
  end subroutine unmasked_land

  !> Ragged floors, cavities, land and a vanished layer, with a fill value where there is no water.
  subroutine masked_land()
    sa = land
    ct = land
    p = land
    dp = land
    faces = land
    do i = 1, nx
      top(i) = merge(2, 1, mod(i, 5) == 0)
      bottom(i) = mod(i/3, nk + 1)
      wet(i, :) = [(k >= top(i) .and. k <= bottom(i), k=1, nk)]
      faces(i, top(i)) = 0
      do k = top(i), bottom(i)
        sa(i, k) = 34 + 0.1_wp*k
        ct(i, k) = 20 - 3*k + 0.01_wp*i
        dp(i, k) = merge(0, 300, k == 3)
        faces(i, k + 1) = faces(i, k) + dp(i, k)
        p(i, k) = faces(i, k) + dp(i, k)/2
      end do
    end do
    a = 7
    call eos_rho_array(eos, n, sa, ct, p, a, mask=wet)
    call expect(all(pack(a, .not. wet) == 7), "masked results are left alone")
    call expect(all(pack(a, wet) == eos_rho(eos, pack(sa, wet), pack(ct, wet), pack(p, wet))), &
                "mask")
    call eos_z_from_p_array(eos, n, p, ct, a, surface_geopotential=sa, mask=wet)
    call expect(all(pack(a, wet) == eos_z_from_p(eos, pack(p, wet), pack(ct, wet), 0.0_wp, &
                                                 pack(sa, wet))), "optional arrays")
    call eos_rho_array(eos, 0, sa, ct, p, a)
    call eos_rho_array(eos, 0, sa, ct, p, a, mask=wet)
    a = 7  ! The interior of a field with a halo
    call eos_rho_array(eos, 3*2, sa(16:18, 2:3), ct(16:18, 2:3), p(16:18, 2:3), a(16:18, 2:3), &
                       mask=wet(16:18, 2:3))
    call expect(count(a /= 7) == count(wet(16:18, 2:3)), "a halo")
  end subroutine masked_land

  !> The water of the second layer, where that is wet, at five pressures.
  subroutine several_pressures()
    b = land
    do k = 1, nk
      where (wet(:, 2)) b(:, k) = p(:, 2) + 1500*(k - 1)
    end do
    a = 7
    call eos_rho_at_pressures(eos, nx, nk, sa(:, 2), ct(:, 2), b, a, mask=wet(:, 2))
    do k = 1, nk
      c(:, k) = 7
      call eos_rho_array(eos, nx, sa(:, 2), ct(:, 2), b(:, k), c(:, k), mask=wet(:, 2))
    end do
    call expect(all(abs(a - c) < 4e-12_wp), "one water at several pressures")
    call eos_rho_at_pressures(unset, 1, 1, sa(4, 1), ct(4, 1), p(4, 1), a)
    call expect(ieee_is_nan(a(1, 1)), "several pressures and no fit")
  end subroutine several_pressures

  subroutine columns()
    real(wp) :: column(nk + 1), floor(nx)

    sa(:, 3) = land  ! A vanished layer may hold anything
    call eos_geopotential(eos, nx, nk, sa, ct, faces, phi, status, k_top=top, k_bottom=bottom, &
                          fill=land)
    call expect(status == eos_success, "geopotential")
    do i = 1, nx
      call expect(count(phi(i, :) /= land) == count(wet(i, :)) + min(count(wet(i, :)), 1), "fill")
      call eos_geopotential(eos, 1, nk, sa(i, :), ct(i, :), faces(i, :), column, status, &
                            k_top=top(i:i), k_bottom=bottom(i:i), fill=land)
      call expect(all(column == phi(i, :)), "one column")
    end do
    call eos_interface_pressure(eos, nx, nk, sa, ct, phi, other, status, k_top=top, &
                                k_bottom=bottom, fill=land)
    call expect(all(abs(other - faces) < 1e-11_wp .or. phi == land), "the inverse")

    floor = eos_at_bottom
    call eos_dynamic_height(eos, nx, nk, sa, ct, faces, phi, status, p_ref=floor, k_top=top, &
                            k_bottom=bottom, fill=land)
    call eos_steric_height(eos, nx, nk, sa, ct, faces, other, status, p_ref=floor, k_top=top, &
                           k_bottom=bottom, fill=land)
    call expect(all(merge(other == land, other == phi/9.7963_wp, phi == land)), "steric height")
    call eos_geo_strf_dyn_height_pc(eos, nx, nk, sa, ct, dp, a, b, status, k_top=top, &
                                    k_bottom=bottom, fill=land)
    call expect(all(b == p) .and. all((a /= land) .eqv. wet), "mid-layer dynamic height")
    floor = 4
    where (wet) sa = 35  ! This result is that of each layer's own water, vanished or not
    call eos_geo_strf_isopycnal_pc(eos, nx, nk, sa, ct, dp, floor + 31, floor, floor, a, b, &
                                   status, k_top=top, k_bottom=bottom, fill=land)
    call expect(status == eos_success .and. all(b == p), "the isopycnal streamfunction")
    floor = eos_at_bottom
    call eos_geo_strf_steric_height(eos, nx, nk, sa, ct, p, a, status, floor, k_top=top, &
                                    k_bottom=bottom, fill=land)
    where (ieee_is_nan(a)) a = 0  ! A profile of one sample has no result
    call expect(status == eos_success .and. all((a /= land) .eqv. wet), "profiles")

    call eos_geopotential(eos, 0, nk, sa, ct, faces, phi, status)
    call expect(status == eos_success, "no column")
    call eos_geopotential(eos, nx, nk, sa, ct, -faces, phi, status, k_top=top, k_bottom=bottom)
    call expect(status == eos_inverted_layer, "an inverted layer")
    call eos_geopotential(eos, nx, nk, sa, ct, faces, phi, status, k_bottom=bottom + 1)
    call expect(status == eos_bad_arguments, "too many wet layers")
    call eos_geopotential(unset, nx, nk, sa, ct, faces, phi, status)
    call expect(status == eos_not_selected, "no fit")
  end subroutine columns

  !> Arrays far larger than a thread's stack, which the test sets to 256 kB.
  subroutine large_and_threaded()
    integer, parameter :: long = 40000, rows = 6
    real(wp), allocatable, dimension(:, :) :: x, serial, threaded
    integer :: row, row_status

    allocate (x(long + long/4, rows), serial(long + long/4, rows), threaded(long + long/4, rows))
    do i = 1, size(x, 1)
      x(i, :) = [(row + 30.0_wp*i/long, row=1, rows)]
    end do
    do row = 1, rows
      call work(x(:, row), serial(:, row), row_status)
    end do
    !$omp parallel do private(row_status)
    do row = 1, rows
      call work(x(:, row), threaded(:, row), row_status)
    end do
    call expect(all(serial == threaded), "OpenMP")
  end subroutine large_and_threaded

  pure subroutine work(x, y, row_status)
    real(wp), intent(in), contiguous :: x(:)
    real(wp), intent(out), contiguous :: y(:)
    integer, intent(out) :: row_status

    call eos_dynamic_height(eos, size(x)/5, 4, x, x, x, y, row_status, p_ref=x, fill=0.0_wp)
    call eos_cabbeling_array(eos, size(x)/2, x, x, x, y)
  end subroutine work
end program as_hosts_are
