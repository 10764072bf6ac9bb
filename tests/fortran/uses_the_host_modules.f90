!> Calls what MITgcm's hooks call, on more points than one block.
program uses_the_host_modules
  use pyeos, only: wp => eos_wp
  use pyeos_mitgcm, only: pyeos_density, pyeos_slope
  implicit none (type, external)

  integer, parameter :: n = 500
  real(wp), parameter :: sa(n) = 20, ct(n) = 12, pa(n) = 1.0e7_wp
  real(wp) :: found(n, 3)

  call pyeos_density(n, sa, ct, pa, 1000.0_wp, found(:, 1))
  call pyeos_slope(n, sa, ct, pa, .false., found(:, 2))
  call pyeos_slope(n, sa, ct, pa, .true., found(:, 3))
  if (any(found /= spread(found(1, :), 1, n))) error stop 1
  print "(es25.16)", found(n, :)
end program uses_the_host_modules
