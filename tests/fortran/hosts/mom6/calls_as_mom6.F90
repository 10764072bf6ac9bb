!> Calls every hook of MOM6 on the water in points.txt, point by point and then as a row with a
!> halo. It writes both to found.txt: for each point, the columns that test_host_hooks.py names.
program calls_as_mom6
  use MOM_EOS_base_type, only: EOS_base
  use MOM_EOS_TEOS10, only: TEOS10_EOS
  use MOM_EOS_TEOS10, only: gsw_sp_from_sr, gsw_pt_from_ct, gsw_sr_from_sp, gsw_ct_from_pt
  implicit none (type, external)

  integer, parameter :: halo = 3, columns = 15
  real, parameter :: rho_ref = 1035.0, spv_ref = 1.0e-3, untouched = -7.0
  type(TEOS10_EOS), target :: rows
  class(EOS_base), pointer :: eos
  real, allocatable :: S(:), T(:), p(:), y(:, :)
  real :: box(6)
  integer :: unit, n, i, first, last

  open (newunit=unit, file="points.txt", action="read")
  read (unit, *) n
  first = halo + 1
  last = halo + n
  allocate (S(last + halo), T(last + halo), p(last + halo), source=huge(1.0))
  allocate (y(last + halo, columns), source=untouched)
  read (unit, *) (S(i), T(i), p(i), i=first, last)
  close (unit)
  open (newunit=unit, file="found.txt", action="write")

  eos => rows
  do i = first, last
    y(i, 1) = eos%density_elem(T(i), S(i), p(i))
    y(i, 2) = eos%density_anomaly_elem(T(i), S(i), p(i), rho_ref)
    y(i, 3) = eos%spec_vol_elem(T(i), S(i), p(i))
    y(i, 4) = eos%spec_vol_anomaly_elem(T(i), S(i), p(i), spv_ref)
    call eos%calculate_density_derivs_elem(T(i), S(i), p(i), y(i, 6), y(i, 5))
    call eos%calculate_compress_elem(T(i), S(i), p(i), y(i, 8), y(i, 7))
    call eos%calculate_specvol_derivs_elem(T(i), S(i), p(i), y(i, 10), y(i, 9))
    call eos%calculate_density_second_derivs_elem(T(i), S(i), p(i), &
        y(i, 11), y(i, 12), y(i, 13), y(i, 14), y(i, 15))
  end do
  call write_and_clear()

  call rows%calculate_density_array(T, S, p, y(:, 1), first, n)
  call rows%calculate_density_array(T, S, p, y(:, 2), first, n, rho_ref)
  call rows%calculate_spec_vol_array(T, S, p, y(:, 3), first, n)
  call rows%calculate_spec_vol_array(T, S, p, y(:, 4), first, n, spv_ref)
  call rows%calculate_density_derivs_array(T, S, p, y(:, 6), y(:, 5), first, n)
  call rows%calculate_compress_array(T, S, p, y(:, 8), y(:, 7), first, n)
  call rows%calculate_specvol_derivs_array(T, S, p, y(:, 10), y(:, 9), first, n)
  call rows%calculate_density_second_derivs_array(T, S, p, &
      y(:, 11), y(:, 12), y(:, 13), y(:, 14), y(:, 15), first, n)
  call write_and_clear()

  call rows%EOS_fit_range(box(1), box(2), box(3), box(4), box(5), box(6))
  if (any(box(1::2) >= box(2::2))) error stop "the range of the fit is empty"

contains

  subroutine write_and_clear()
    integer :: k

    if (any(y(:halo, :) /= untouched) .or. any(y(last + 1:, :) /= untouched)) then
      error stop "the halo was written"
    end if
    write (unit, "(15es26.16e3)") (y(k, :), k=first, last)
    y = untouched
  end subroutine write_and_clear
end program calls_as_mom6
