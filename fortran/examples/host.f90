!> A small layered model: chooses its fit from a namelist, cools its surface until ice forms,
!> computes density and geopotential, and writes NetCDF that "pyeos validate" accepts.
!>
!>     host NAMELIST OUTPUT.nc
program host
  use, intrinsic :: iso_fortran_env, only: error_unit
  use netcdf, only: nf90_create, nf90_def_dim, nf90_def_var, nf90_put_att, nf90_enddef, &
                    nf90_put_var, nf90_inq_varid, nf90_close, nf90_strerror, nf90_clobber, &
                    nf90_double, nf90_global, nf90_noerr
  use pyeos, only: wp => eos_wp, eos_t, eos_success, eos_read_namelist, eos_message, eos_name, &
                   eos_rho_alpha_beta_array, eos_rho_first_derivatives_array, eos_geopotential, &
                   eos_ct_from_pt, eos_pt_from_ct, eos_ct_freezing_poly, eos_sr_from_sp, eos_cp0
  implicit none (type, external)

  integer, parameter :: nx = 24, ny = 16, nz = 12
  real(wp), parameter :: land = -1.0e34_wp

  real(wp), dimension(nx, ny, nz) :: sa, ct, p, rho, alpha, beta, rho_sa, rho_ct, rho_p
  real(wp), dimension(nx, ny, nz + 1) :: p_interface, phi
  real(wp) :: ice(nx, ny)  ! [kg/m2]
  logical :: wet(nx, ny, nz)
  integer :: wet_layers(nx, ny), status, file
  type(eos_t) :: eos
  character(len=1024) :: namelist_path, output_path

  if (command_argument_count() /= 2) call fail("usage: host NAMELIST OUTPUT.nc")
  call get_command_argument(1, namelist_path)
  call get_command_argument(2, output_path)

  call eos_read_namelist(eos, namelist_path, status)
  if (status /= eos_success) call fail(trim(namelist_path)//": "//eos_message(status))
  call make_ocean()
  call one_winter()

  ! Array routines take fields of any rank, and leave results alone where the mask is false.
  call eos_rho_alpha_beta_array(eos, size(sa), sa, ct, p, rho, alpha, beta, mask=wet)
  call eos_rho_first_derivatives_array(eos, size(sa), sa, ct, p, rho_sa, rho_ct, rho_p, mask=wet)
  call eos_geopotential(eos, nx*ny, nz, sa, ct, p_interface, phi, status, k_bottom=wet_layers, &
                        fill=land)
  if (status /= eos_success) call fail(eos_message(status))

  call write_output()
  print "(2a, f9.4, a, f10.2, a)", eos_name(eos), ": rho at the deepest point ", maxval(rho), &
    " kg/m3, geopotential there ", minval(phi, phi > land), " m2/s2"
  print "(a, f7.1, a)", "The thickest ice weighs", maxval(ice), " kg/m2"

contains

  !> A basin that deepens from a western coast and cools to the north.
  !> Like most atlases, it is given in potential temperature and Practical Salinity.
  subroutine make_ocean()
    integer :: i, j, k

    sa = land
    ct = land
    p = land
    p_interface = land
    rho = land
    alpha = land
    beta = land
    rho_sa = land
    rho_ct = land
    do j = 1, ny
      do i = 1, nx
        wet_layers(i, j) = max(0, min(nz, i - 2))
        wet(i, j, :) = [(k <= wet_layers(i, j), k=1, nz)]
        p_interface(i, j, 1) = 0
        do k = 1, wet_layers(i, j)
          p_interface(i, j, k + 1) = 30.0_wp*k**2
          p(i, j, k) = (p_interface(i, j, k) + p_interface(i, j, k + 1))/2
          sa(i, j, k) = eos_sr_from_sp(34.6_wp + (0.05_wp*i)/(1 + p(i, j, k)/500))
          ct(i, j, k) = eos_ct_from_pt(sa(i, j, k), 1 + (27 - j)/(1 + p(i, j, k)/300)**2)
        end do
      end do
    end do
  end subroutine make_ocean

  !> Ninety days of a heat flux into the top layer. Heat lost at the freezing point makes ice.
  subroutine one_winter()
    real(wp), parameter :: day = 86400, gravity = 9.81_wp
    real(wp), parameter :: exchange = 30           ! With the air [W/(m2 K)]
    real(wp), parameter :: latent_heat = 3.34e5_wp  ! Of freezing [J/kg]
    real(wp) :: mass, air, flux, freezing
    integer :: i, j, step

    ice = 0
    do j = 1, ny
      air = 28 - 3*j
      do i = 1, nx
        if (.not. wet(i, j, 1)) cycle
        mass = 1.0e4_wp*p_interface(i, j, 2)/gravity
        freezing = eos_ct_freezing_poly(sa(i, j, 1), 0.0_wp, 1.0_wp)
        do step = 1, 90
          ! The air feels potential temperature, and heat changes Conservative Temperature.
          flux = exchange*(air - eos_pt_from_ct(sa(i, j, 1), ct(i, j, 1)))
          ct(i, j, 1) = ct(i, j, 1) + flux*day/(mass*eos_cp0)
          ice(i, j) = ice(i, j) + max(freezing - ct(i, j, 1), 0.0_wp)*mass*eos_cp0/latent_heat
          ct(i, j, 1) = max(ct(i, j, 1), freezing)
        end do
      end do
    end do
  end subroutine one_winter

  subroutine write_output()
    integer :: x, y, layer, face

    call check(nf90_create(output_path, nf90_clobber, file))
    call check(nf90_put_att(file, nf90_global, "title", "Synthetic ocean with "//eos_name(eos)))
    call check(nf90_def_dim(file, "x", nx, x))
    call check(nf90_def_dim(file, "y", ny, y))
    call check(nf90_def_dim(file, "layer", nz, layer))
    call check(nf90_def_dim(file, "interface", nz + 1, face))
    call define("SA", "g kg-1", [x, y, layer], "sea_water_absolute_salinity")
    call define("CT", "degC", [x, y, layer], "sea_water_conservative_temperature")
    call define("p", "dbar", [x, y, layer], "sea_water_pressure_due_to_sea_water")
    call define("rho", "kg m-3", [x, y, layer], "sea_water_density")
    call define("alpha", "K-1", [x, y, layer])
    call define("beta", "kg g-1", [x, y, layer])
    call define("rho_SA", "kg2 m-3 g-1", [x, y, layer])
    call define("rho_CT", "kg m-3 K-1", [x, y, layer])
    call define("p_interface", "dbar", [x, y, face])
    call define("geopotential", "m2 s-2", [x, y, face], "geopotential")
    call check(nf90_enddef(file))
    call put("SA", sa)
    call put("CT", ct)
    call put("p", p)
    call put("rho", rho)
    call put("alpha", alpha)
    call put("beta", beta)
    call put("rho_SA", rho_sa)
    call put("rho_CT", rho_ct)
    call put("p_interface", p_interface)
    call put("geopotential", phi)
    call check(nf90_close(file))
  end subroutine write_output

  subroutine define(name, units, dims, standard_name)
    character(len=*), intent(in) :: name, units
    integer, intent(in) :: dims(:)
    character(len=*), intent(in), optional :: standard_name
    integer :: id

    call check(nf90_def_var(file, name, nf90_double, dims, id))
    call check(nf90_put_att(file, id, "units", units))
    call check(nf90_put_att(file, id, "_FillValue", land))
    if (present(standard_name)) call check(nf90_put_att(file, id, "standard_name", standard_name))
  end subroutine define

  subroutine put(name, values)
    character(len=*), intent(in) :: name
    real(wp), intent(in) :: values(:, :, :)
    integer :: id

    call check(nf90_inq_varid(file, name, id))
    call check(nf90_put_var(file, id, values))
  end subroutine put

  subroutine check(code)
    integer, intent(in) :: code

    if (code /= nf90_noerr) call fail(trim(output_path)//": "//nf90_strerror(code))
  end subroutine check

  !> The library never stops or prints: that is the host's decision.
  subroutine fail(message)
    character(len=*), intent(in) :: message

    write (error_unit, "(2a)") "host: ", trim(message)
    stop 2
  end subroutine fail
end program host
