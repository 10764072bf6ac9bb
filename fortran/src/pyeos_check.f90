!> Tests the library as a host has built it.
module pyeos_check
  use pyeos_constants, only: wp, nan
  use pyeos_selection, only: eos_t, fit_of, no_fit, teos48, &
      eos_success, eos_not_selected, eos_other_bits, eos_wrong_values
  use pyeos_points, only: eos_rho, eos_rho_array, &
      eos_rho_alpha_beta_array, eos_enthalpy_array, eos_sound_speed_array
  implicit none
  private
  public :: eos_selfcheck, check_points

  integer, parameter :: i8 = selected_int_kind(18)
  integer(i8), parameter :: nan_bits = transfer(nan, 0_i8)  ! Every quiet NaN has these bits set

  ! For each fit, the deepest point of TEOS-10's check casts: SA, CT and p, then its published rho,
  ! alpha, beta, enthalpy and sound speed; and the errors that TEOS-10 accepts in those.
  real(wp), parameter :: published48(8) = (/ &
    34.87022996351554_wp, 1.0149634033235932_wp, 6131.0_wp, &
    1054.894544814968_wp, 0.00021750661605268487_wp, &
    0.000711653445736798_wp, 62912.27253279601_wp, 1559.7075103372556_wp/)
  real(wp), parameter :: published75(8) = (/ &
    34.893910542287834_wp, 1.0146108664670916_wp, 6131.0_wp, &
    1054.9119401072687_wp, 0.00021751712628776694_wp, &
    0.000711680646740574_wp, 62909.80707740312_wp, 1559.7710704904025_wp/)
  real(wp), parameter :: accepted(5) = (/ &
    2.95e-10_wp, 8.25e-15_wp, 1.84e-15_wp, 2.5e-6_wp, 2.59e-9_wp/)

  ! What check_points sums in a build without fused multiply-adds or reordered sums
  integer(i8), parameter :: digest48 = -5710984898637713375_i8, digest75 = 2352708118525561518_i8

contains

  !> Whether this build gives the check values, keeps NaN, and gives the same bits as any other.
  pure subroutine eos_selfcheck(eos, status)
    type(eos_t), intent(in) :: eos
    integer, intent(out) :: status  !< eos_success, eos_other_bits or eos_wrong_values

    call check_points(eos, status)
    if (status /= eos_not_selected .and. .not. keeps_nan(nan)) status = eos_wrong_values
  end subroutine eos_selfcheck

  !> Whether this build allows for NaN. A compiler that takes every number to be finite puts 0 for
  !> x - x. It also takes x == x to be true, and so the column routines miss a NaN.
  !>
  !> Arithmetic on a quiet NaN raises no exception, but under ifx's -fpe0 any comparison of one
  !> traps. So the difference is judged by its bits.
  pure function keeps_nan(x) result(kept)
    real(wp), intent(in) :: x  !< A quiet NaN, as an argument so that the compiler cannot see it
    logical :: kept

    kept = iand(transfer(x - x, nan_bits), nan_bits) == nan_bits
  end function keeps_nan

  !> Whether the functions of a point give the check values, and the bits of any other build.
  pure subroutine check_points(eos, status)
    type(eos_t), intent(in) :: eos
    integer, intent(out) :: status  !< eos_success, eos_other_bits or eos_wrong_values
    integer, parameter :: n = 101   ! Whole vectors and a remainder
    real(wp) :: published(8), sa(n), ct(n), p(n), found(n, 7)
    integer(i8) :: digest
    integer :: i, k

    status = eos_not_selected
    if (fit_of(eos) == no_fit) return
    published = merge(published48, published75, fit_of(eos) == teos48)
    do i = 1, n  ! Whole numbers over powers of two, which no build rounds
      sa(i) = 0.125_wp*mod(37*i, 331)
      ct(i) = 0.0625_wp*mod(53*i, 479)
      p(i) = mod(977*i, 6007)
    end do
    sa(1) = published(1)
    ct(1) = published(2)
    p(1) = published(3)
    call eos_rho_alpha_beta_array(eos, n, sa, ct, p, found(:, 1), found(:, 2), found(:, 3))
    call eos_enthalpy_array(eos, n, sa, ct, p, found(:, 4))
    call eos_sound_speed_array(eos, n, sa, ct, p, found(:, 5))
    call eos_rho_array(eos, n, sa, ct, p, found(:, 6))
    found(:, 7) = eos_rho(eos, sa, ct, p)

    digest = 0
    do k = 1, size(found, 2)
      do i = 1, n
        digest = ieor(ishftc(digest, 7), transfer(found(i, k), digest))
      end do
    end do
    status = eos_success
    if (digest /= merge(digest48, digest75, fit_of(eos) == teos48)) status = eos_other_bits
    if (.not. (all(abs(found(1, :5) - published(4:)) <= accepted) .and. &
               all(abs(found(1, 6:) - published(4)) <= accepted(1)))) status = eos_wrong_values
  end subroutine check_points
end module pyeos_check
