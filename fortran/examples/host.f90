!> The finite-volume pressure force of Adcroft, Hallberg and Harrison (2008), along a channel.
!>
!> The force on the water between two columns is the integral of geopotential over pressure, around
!> the edge of that water. Each side needs a layer's moment, and the top and bottom need its mean.
!> These follow the compression of the water, so steep layers feel no false force.
module host_pressure_force
  use pyeos, only: wp => eos_wp, eos_t, eos_layer_specvol_array
  implicit none (type, external)
  private
  public :: pressure_force

  real(wp), parameter :: pa_per_dbar = 1.0e4_wp
  !> Water of this specific volume feels no force, so it is left out to keep more digits [m3/kg].
  real(wp), parameter :: v_ref = 1/1035.0_wp
  ! Gauss's rule from one column, at 0, to the next, at 1
  real(wp), parameter :: nodes(4) = 0.5_wp + [-0.430568155797026288_wp, -0.169990521792428132_wp, &
                                              0.169990521792428132_wp, 0.430568155797026288_wp]
  real(wp), parameter :: weights(4) = [0.173927422568726929_wp, 0.326072577431273071_wp, &
                                       0.326072577431273071_wp, 0.173927422568726929_wp]

contains

  pure function pressure_force(eos, dx, phi_floor, sa, ct, p) result(acceleration)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: dx                  !< The distance between columns [m]
    real(wp), intent(in) :: phi_floor(:)        !< Geopotential of the sea floor [m2/s2]
    real(wp), intent(in) :: sa(:, :), ct(:, :)  !< Of (column, layer) [g/kg], [degC]
    real(wp), intent(in) :: p(:, :)             !< Sea pressure of (column, interface) [dbar]
    real(wp) :: acceleration(size(sa, 1) - 1, size(sa, 2))  !< Between the columns [m/s2]
    real(wp), dimension(size(sa, 1), size(sa, 2)) :: dp, mean, moment, side
    real(wp), dimension(size(sa, 1) - 1, size(sa, 2)) :: drop, node_mean, unused
    real(wp) :: phi(size(sa, 1)), phi_edge(size(sa, 1) - 1), along(size(sa, 1) - 1, size(p, 2))
    integer :: n, nk, k, node

    n = size(sa, 1)
    nk = size(sa, 2)
    dp = pa_per_dbar*(p(:, 2:) - p(:, :nk))

    ! Up each column: phi is geopotential plus v_ref P, and side is its integral over the layer.
    call eos_layer_specvol_array(eos, n*nk, sa, ct, p(:, :nk), p(:, 2:), v_ref, mean, moment)
    phi = phi_floor + v_ref*(pa_per_dbar*p(:, nk + 1))
    do k = nk, 1, -1
      side(:, k) = dp(:, k)*(phi + dp(:, k)*moment(:, k))
      phi = phi + dp(:, k)*mean(:, k)
    end do

    ! Between two columns: drop is the mean fall of phi through the layer.
    drop = 0
    do node = 1, size(nodes)
      associate (x => nodes(node))
        call eos_layer_specvol_array(eos, (n - 1)*nk, between(sa, x), between(ct, x), &
            between(p(:, :nk), x), between(p(:, 2:), x), v_ref, node_mean, unused)
        drop = drop + weights(node)*between(dp, x)*node_mean
      end associate
    end do

    ! Down from the surface, where phi is linear: along is its integral along each interface.
    phi_edge = (phi(:n - 1) + phi(2:))/2
    do k = 1, nk + 1
      along(:, k) = phi_edge*(pa_per_dbar*(p(2:, k) - p(:n - 1, k)))
      if (k <= nk) phi_edge = phi_edge - drop(:, k)
    end do

    acceleration = ((side(:n - 1, :) - side(2:, :)) + (along(:, 2:) - along(:, :nk))) &
                   /(dx*between(dp, 0.5_wp))
  end function pressure_force

  !> A field at the part x of the way from each column to the next.
  pure function between(field, x) result(values)
    real(wp), intent(in) :: field(:, :), x
    real(wp) :: values(size(field, 1) - 1, size(field, 2))

    associate (left => field(:size(field, 1) - 1, :), right => field(2:, :))
      values = left + x*(right - left)
    end associate
  end function between
end module host_pressure_force

!> A small layered model: chooses its fit from a namelist, cools its surface until ice forms,
!> computes density and geopotential, and writes NetCDF that "pyeos validate" accepts. Then it tries
!> its pressure force on a seamount.
!>
!>     host NAMELIST OUTPUT.nc
program host
  use, intrinsic :: iso_fortran_env, only: error_unit
  use netcdf, only: nf90_create, nf90_def_dim, nf90_def_var, nf90_put_att, nf90_enddef, &
                    nf90_put_var, nf90_inq_varid, nf90_close, nf90_strerror, nf90_clobber, &
                    nf90_double, nf90_global, nf90_noerr
  use pyeos, only: wp => eos_wp, eos_t, eos_success, eos_read_namelist, eos_message, eos_name, &
                   eos_rho_alpha_beta_array, eos_rho_first_derivatives_array, eos_geopotential, &
                   eos_ct_from_pt, eos_pt_from_ct, eos_ct_freezing_poly, eos_sr_from_sp, eos_cp0, &
                   eos_interface_pressure
  use host_pressure_force, only: pressure_force
  implicit none (type, external)

  integer, parameter :: nx = 24, ny = 16, nz = 12
  real(wp), parameter :: land = -1.0e34_wp, day = 86400, gravity = 9.81_wp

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
  print "(a, es10.2, a)", "Over a seamount, a level sea reaches", &
    fastest(0.0_wp, day), " m/s in a day"
  print "(a, es18.10, a)", "A slope of 1e-6 gives it", fastest(1.0e-6_wp, 20.0_wp), " m/s in 20 s"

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

  !> Release uniform water in a closed channel, with layers that follow a steep seamount.
  function fastest(slope, duration) result(speed)
    real(wp), intent(in) :: slope     !< Of the sea surface at the start
    real(wp), intent(in) :: duration  !< [s]
    real(wp) :: speed                 !< The greatest at the end [m/s]
    real(wp), parameter :: dx = 1.0e4_wp, dt = 20  ! [m], [s]
    real(wp) :: x(nx), phi_floor(nx), salt(nx, nz), heat(nx, nz), u(nx - 1, nz), flux(0:nx, nz)
    real(wp) :: phi_faces(nx, nz + 1), faces(nx, nz + 1), dp(nx, nz)
    integer :: i, k, step

    x = dx*[(i - nx/2, i=1, nx)]
    phi_floor = gravity*(-4000 + 3000*exp(-(x/(3*dx))**2))
    salt = 35
    heat = 4
    do k = 0, nz
      phi_faces(:, k + 1) = (gravity*slope*x*(nz - k) + phi_floor*k)/nz
    end do
    call eos_interface_pressure(eos, nx, nz, salt, heat, phi_faces, faces, status)
    if (status /= eos_success) call fail(eos_message(status))
    dp = faces(:, 2:) - faces(:, :nz)

    u = 0
    flux = 0
    do step = 1, nint(duration/dt)
      u = u + dt*pressure_force(eos, dx, phi_floor, salt, heat, faces)
      flux(1:nx - 1, :) = u*(dp(:nx - 1, :) + dp(2:, :))/2
      dp = dp - (dt/dx)*(flux(1:, :) - flux(:nx - 1, :))
      do k = 1, nz
        faces(:, k + 1) = faces(:, k) + dp(:, k)
      end do
    end do
    speed = maxval(abs(u))
  end function fastest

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
