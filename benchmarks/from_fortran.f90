!> Times the library from Fortran, and the two limits of one core: arithmetic and memory.
program from_fortran
  use, intrinsic :: iso_fortran_env, only: int64
  use pyeos, only: wp => eos_wp, eos_t, eos_select, eos_rho, eos_rho_array, eos_rho_level_array, &
                   eos_rho_alpha_beta_array, eos_enthalpy_diff_array, eos_geopotential, &
                   eos_rho_first_derivatives, eos_rho_first_derivatives_array, eos_enthalpy_diff, &
                   eos_layer_specvol_array, eos_layer_rho_array, eos_linear_layer_specvol_array, &
                   eos_linear_layer_rho_array, eos_rho_at_pressures
  use pyeos_single, only: single => eos_wp, single_rho_array => eos_rho_array
  implicit none (type, external)

  integer, parameter :: ncol = 20000, nk = 50, n = ncol*nk, long = 10*n
  character(len=*), parameter :: names(15) = [character(len=36) :: "eos_rho_array", &
    "eos_rho_level_array", "eos_rho, elemental", "eos_rho_alpha_beta_array", &
    "eos_enthalpy_diff_array", "eos_geopotential", "eos_rho_first_derivatives, elemental", &
    "eos_enthalpy_diff, elemental", "eos_rho_array, pyeos_single", &
    "eos_rho_first_derivatives_array", "eos_layer_specvol_array", "eos_layer_rho_array", &
    "eos_linear_layer_specvol_array", "eos_linear_layer_rho_array", "eos_rho_at_pressures, five"]
  integer, parameter :: arithmetic = -1, short_stream = -2, long_stream = -3
  character(len=6), parameter :: fits(2) = ["teos75", "teos48"]
  real(wp), allocatable :: sa(:), ct(:), p(:), a(:), b(:), c(:)
  real(single), allocatable :: state(:, :)
  type(eos_t) :: eos
  integer :: fit, job, i, status

  allocate (sa(long), ct(long), p(long), a(long), b(n), c(n))
  call random_number(sa)
  call random_number(ct)
  sa = 30 + 8*sa
  ct = 25*ct
  do i = 1, long
    p(i) = 5000.0_wp*i/n
  end do
  state = real(reshape([sa(:n), ct(:n), p(:n), p(:n)], [n, 4]), single)
  do fit = 1, 2
    call eos_select(eos, fits(fit), status)
    do job = 1, size(names)
      print "(5a, f6.2, a)", "`", trim(names(job)), "`, ", fits(fit), "|", 1e9_wp*best(job)/n, " ns"
    end do
  end do
  print "(a, f6.1, a)", "Peak of separate multiplies and adds|", 0.192_wp*n*1e-6_wp &
    /best(arithmetic), " Gflop/s"
  print "(a, f6.1, a)", "Three arrays in and one out, 1e6 points|", &
    32e-9_wp*n/best(short_stream), " GB/s"
  print "(a, f6.1, a)", "Three arrays in and one out, 1e7 points|", &
    32e-9_wp*long/best(long_stream), " GB/s"

contains

  !> The shortest of several runs [s].
  function best(job) result(seconds)
    integer, intent(in) :: job
    real(wp) :: seconds
    integer(int64) :: start, finish, rate
    integer :: round

    seconds = huge(seconds)
    do round = 1, 30
      call system_clock(start, rate)
      call run(job)
      call system_clock(finish)
      seconds = min(seconds, real(finish - start, wp)/rate)
    end do
  end function best

  subroutine run(job)
    integer, intent(in) :: job
    real(wp) :: chains(96)  ! Enough independent ones to hide the latency, all in registers
    integer :: k

    select case (job)
    case (1)
      call eos_rho_array(eos, n, sa, ct, p, a)
    case (2)
      call eos_rho_level_array(eos, n, sa, ct, 2000.0_wp, a)
    case (3)
      a(:n) = eos_rho(eos, sa(:n), ct(:n), p(:n))
    case (4)
      call eos_rho_alpha_beta_array(eos, n, sa, ct, p, a, b, c)
    case (5)
      call eos_enthalpy_diff_array(eos, n, sa, ct, p, p(ncol + 1:), a)
    case (6)
      call eos_geopotential(eos, ncol, nk, sa, ct, p, a, status)
    case (7)
      call eos_rho_first_derivatives(eos, sa(:n), ct(:n), p(:n), a(:n), b, c)
    case (8)
      a(:n) = eos_enthalpy_diff(eos, sa(:n), ct(:n), p(:n), p(ncol + 1:ncol + n))
    case (9)
      call single_rho_array(eos, n, state(:, 1), state(:, 2), state(:, 3), state(:, 4))
    case (10)
      call eos_rho_first_derivatives_array(eos, n, sa, ct, p, a, b, c)
    case (11)
      call eos_layer_specvol_array(eos, n, sa, ct, p, p(ncol + 1:), 1.0e-3_wp, a, b)
    case (12)
      call eos_layer_rho_array(eos, n, sa, ct, p, p(ncol + 1:), 1035.0_wp, a, b)
    case (13)
      call eos_linear_layer_specvol_array(eos, n, sa, sa(2:), ct, ct(2:), p, p(ncol + 1:), &
                                          1.0e-3_wp, a, b)
    case (14)
      call eos_linear_layer_rho_array(eos, n, sa, sa(2:), ct, ct(2:), p, p(ncol + 1:), &
                                      1035.0_wp, a, b)
    case (15)
      call eos_rho_at_pressures(eos, n/5, 5, sa, ct, p, a)
    case (arithmetic)
      chains = sa(:96)
      do k = 1, n
        !GCC$ unroll 96
        do i = 1, 96
          chains(i) = 0.999_wp*chains(i) + 0.5_wp
        end do
      end do
      a(:96) = chains
    case (short_stream)
      a(:n) = sa(:n) + ct(:n)*p(:n)
    case default
      a = sa + ct*p
    end select
  end subroutine run
end program from_fortran
