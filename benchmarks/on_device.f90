!> Times the export for devices on a GPU, and compares its results with those of the CPU.
!> Build it with OpenACC or with OpenMP, as docs/fortran.md says. Without a GPU it runs on the CPU.
program on_device
  use, intrinsic :: iso_fortran_env, only: int64
  use pyeos, only: wp => eos_wp, eos_t, eos_select, eos_rho, eos_rho_array, &
                   eos_rho_first_derivatives, eos_rho_first_derivatives_array, &
                   eos_enthalpy_diff, eos_enthalpy_diff_array
  implicit none (type, external)

  integer, parameter :: n = 50000000
  integer, parameter :: density = 1, derivatives = 2, layer = 3
  character(len=*), parameter :: names(3) = [character(len=25) :: "eos_rho", &
    "eos_rho_first_derivatives", "eos_enthalpy_diff"]
  character(len=6), parameter :: fits(2) = ["teos75", "teos48"]
  real(wp), allocatable :: sa(:), ct(:), p(:), p_deep(:), a(:), b(:), c(:), on_cpu(:)
  real(wp) :: resident_seconds, copying_seconds
  type(eos_t) :: eos
  integer :: fit, job, status

  allocate (sa(n), ct(n), p(n), p_deep(n), a(n), b(n), c(n), on_cpu(n))
  call random_number(sa)
  call random_number(ct)
  call random_number(p)
  sa = 30 + 8*sa
  ct = 25*ct
  p = 5000*p
  p_deep = p + 100

  print "(a)", "Routine|Device [ns]|With copies [ns]|Other bits [%]|Largest error"
  do fit = 1, 2
    call eos_select(eos, fits(fit), status)
    do job = density, layer
      call run_on_cpu(job)
      copying_seconds = best(job)
      !$acc data copyin(sa, ct, p, p_deep) copyout(a, b, c)
      !$omp target data map(to: sa, ct, p, p_deep) map(from: a, b, c)
      resident_seconds = best(job)
      !$omp end target data
      !$acc end data
      print "(3a, 3('|', f7.3), '|', es8.1)", trim(names(job)), ", ", fits(fit), &
        1e9_wp*[resident_seconds, copying_seconds]/n, &
        100*real(count(a /= on_cpu), wp)/n, maxval(abs(a/on_cpu - 1))
    end do
  end do

contains

  !> The shortest of several runs on the device [s].
  function best(job) result(seconds)
    integer, intent(in) :: job
    real(wp) :: seconds
    integer(int64) :: start, finish, rate
    integer :: round

    seconds = huge(seconds)
    do round = 1, 5
      call system_clock(start, rate)
      call run_on_device(job)
      call system_clock(finish)
      seconds = min(seconds, real(finish - start, wp)/rate)
    end do
  end function best

  subroutine run_on_cpu(job)
    integer, intent(in) :: job

    select case (job)
    case (density)
      call eos_rho_array(eos, n, sa, ct, p, on_cpu)
    case (derivatives)
      call eos_rho_first_derivatives_array(eos, n, sa, ct, p, on_cpu, b, c)
    case default
      call eos_enthalpy_diff_array(eos, n, sa, ct, p, p_deep, on_cpu)
    end select
  end subroutine run_on_cpu

  !> The OpenMP loops have no `simd`, under which gfortran gives each thread too small a stack.
  subroutine run_on_device(job)
    integer, intent(in) :: job
    integer :: i

    select case (job)
    case (density)
      !$acc parallel loop copyin(eos, sa, ct, p) copyout(a)
      !$omp target teams distribute parallel do map(to: eos, sa, ct, p) map(from: a)
      do i = 1, n
        a(i) = eos_rho(eos, sa(i), ct(i), p(i))
      end do
    case (derivatives)
      !$acc parallel loop copyin(eos, sa, ct, p) copyout(a, b, c)
      !$omp target teams distribute parallel do map(to: eos, sa, ct, p) map(from: a, b, c)
      do i = 1, n
        call eos_rho_first_derivatives(eos, sa(i), ct(i), p(i), a(i), b(i), c(i))
      end do
    case default
      !$acc parallel loop copyin(eos, sa, ct, p, p_deep) copyout(a)
      !$omp target teams distribute parallel do map(to: eos, sa, ct, p, p_deep) map(from: a)
      do i = 1, n
        a(i) = eos_enthalpy_diff(eos, sa(i), ct(i), p(i), p_deep(i))
      end do
    end select
  end subroutine run_on_device

end program on_device
