!> MOM6's TEOS-10 interface, answered by pyeos. The model fixes the names of this module, its type,
!> the bindings and their arguments: T is CT [degC], S is SA [g/kg], and pressure is in Pa.
module MOM_EOS_TEOS10
  use, intrinsic :: iso_c_binding, only: c_int
  use gsw_mod_toolbox, only: gsw_sp_from_sr, gsw_pt_from_ct, gsw_sr_from_sp, gsw_ct_from_pt
  use MOM_EOS_base_type, only: EOS_base  ! pyeos needs a MOM6 of 2024-07-29 or later
  use pyeos, only: eos_t, eos_teos48, eos_teos75, eos_rho, eos_specvol, &
                   eos_rho_first_derivatives, eos_rho_second_derivatives
  use pyeos_constants, only: max_block, dbar_per_pa
  use pyeos_elemental, only: specvol_sa_ct_at
  use pyeos_fit, only: rho_block, specvol_block, specvol_sa_ct, specvol_p
  use pyeos_host, only: terms, lowest_sa
  use pyeos_mom6_fit, only: chosen_terms  ! So that the build links it
  use pyeos_mom6_point, only: paired_specvol
  use pyeos_properties, only: rho_second_block
  use pyeos_selection, only: no_fit, teos48
  implicit none
  private
  public :: gsw_sp_from_sr, gsw_pt_from_ct, gsw_sr_from_sp, gsw_ct_from_pt

  !> For pyeos_mom6_guard, which cannot be compiled against the model's own module
  logical, parameter, public :: pyeos_must_replace_MOM_EOS_TEOS10 = .true.

  !> The 48-term fit's second derivative in SA grows as 1/sqrt(SA), and MOM6 multiplies it by a
  !> variance, on land too. So fresher water has the second derivatives of this SA [g/kg].
  real, parameter :: freshest_sa = 1.0e-3

  type, extends(EOS_base), public :: TEOS10_EOS
  contains
    procedure :: density_elem, density_anomaly_elem, spec_vol_elem, spec_vol_anomaly_elem
    procedure :: calculate_density_derivs_elem, calculate_density_second_derivs_elem
    procedure :: calculate_specvol_derivs_elem, calculate_compress_elem, EOS_fit_range
    procedure :: calculate_density_array, calculate_spec_vol_array
    procedure :: calculate_density_derivs_array, calculate_density_second_derivs_array
    procedure :: calculate_specvol_derivs_array, calculate_compress_array
  end type TEOS10_EOS

  interface
    pure function pyeos_mom6_terms() result(number) bind(c)
      import :: c_int
      implicit none
      integer(c_int) :: number
    end function pyeos_mom6_terms
  end interface

contains

  elemental function density_elem(this, T, S, pressure) result(y)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T, S, pressure
    real :: y

    y = rho_at(T, S, pressure)
  end function density_elem

  elemental function density_anomaly_elem(this, T, S, pressure, rho_ref) result(y)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T, S, pressure, rho_ref
    real :: y

    y = rho_at(T, S, pressure) - rho_ref
  end function density_anomaly_elem

  elemental function spec_vol_elem(this, T, S, pressure) result(y)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T, S, pressure
    real :: y

    y = specvol_at(T, S, pressure)
  end function spec_vol_elem

  elemental function spec_vol_anomaly_elem(this, T, S, pressure, spv_ref) result(y)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T, S, pressure, spv_ref
    real :: y

    y = specvol_at(T, S, pressure) - spv_ref
  end function spec_vol_anomaly_elem

  elemental subroutine calculate_density_derivs_elem(this, T, S, pressure, drho_dT, drho_dS)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T, S, pressure
    real, intent(out) :: drho_dT, drho_dS
    real :: rho, v_sa, v_ct

    call slopes_at(T, S, pressure, rho, v_sa, v_ct)
    drho_dT = (-rho*rho)*v_ct
    drho_dS = (-rho*rho)*v_sa
  end subroutine calculate_density_derivs_elem

  elemental subroutine calculate_density_second_derivs_elem(this, T, S, pressure, &
      drho_ds_ds, drho_ds_dt, drho_dt_dt, drho_ds_dp, drho_dt_dp)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T, S, pressure
    real, intent(inout) :: drho_ds_ds, drho_ds_dt, drho_dt_dt, drho_ds_dp, drho_dt_dp

    call eos_rho_second_derivatives(fit(), salty(S), T, dbar_per_pa*pressure, &
        drho_ds_ds, drho_ds_dt, drho_dt_dt, drho_ds_dp, drho_dt_dp)
  end subroutine calculate_density_second_derivs_elem

  elemental subroutine calculate_specvol_derivs_elem(this, T, S, pressure, dSV_dT, dSV_dS)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T, S, pressure
    real, intent(inout) :: dSV_dT, dSV_dS
    real :: rho

    call slopes_at(T, S, pressure, rho, dSV_dS, dSV_dT)
  end subroutine calculate_specvol_derivs_elem

  elemental subroutine calculate_compress_elem(this, T, S, pressure, rho, drho_dp)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T, S, pressure
    real, intent(out) :: rho, drho_dp
    real :: unused(2)

    rho = rho_at(T, S, pressure)
    call eos_rho_first_derivatives(fit(), usable(S), T, dbar_per_pa*pressure, &
        unused(1), unused(2), drho_dp)
  end subroutine calculate_compress_elem

  !> The box around the funnel, as wide as the model's own tests expect.
  subroutine EOS_fit_range(this, T_min, T_max, S_min, S_max, p_min, p_max)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(out), optional :: T_min, T_max, S_min, S_max, p_min, p_max

    call give(T_min, T_max, -6.0, 40.0)
    call give(S_min, S_max, 0.0, 42.0)
    call give(p_min, p_max, 0.0, 1.0e8)
  end subroutine EOS_fit_range

  subroutine give(low, high, least, most)
    real, intent(out), optional :: low, high
    real, intent(in) :: least, most

    if (present(low)) low = least
    if (present(high)) high = most
  end subroutine give

  subroutine calculate_density_array(this, T, S, pressure, &
      rho, start, npts, rho_ref)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T(:), S(:), pressure(:)
    real, intent(out) :: rho(:)
    integer, intent(in) :: start, npts
    real, intent(in), optional :: rho_ref
    real, dimension(max_block) :: sa, p
    integer :: i, j, n

    do i = start, start + npts - 1, max_block
      call next_block(S, pressure, i, start + npts - 1, j, n, sa, p)
      call rho_block(fit(), n, sa, T(i:j), p, rho(i:j))
      if (present(rho_ref)) rho(i:j) = rho(i:j) - rho_ref
    end do
  end subroutine calculate_density_array

  subroutine calculate_spec_vol_array(this, T, S, pressure, &
      specvol, start, npts, spv_ref)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T(:), S(:), pressure(:)
    real, intent(out) :: specvol(:)
    integer, intent(in) :: start, npts
    real, intent(in), optional :: spv_ref
    real, dimension(max_block) :: sa, p
    integer :: i, j, n

    do i = start, start + npts - 1, max_block
      call next_block(S, pressure, i, start + npts - 1, j, n, sa, p)
      call specvol_block(fit(), n, sa, T(i:j), p, specvol(i:j))
      if (present(spv_ref)) specvol(i:j) = specvol(i:j) - spv_ref
    end do
  end subroutine calculate_spec_vol_array

  subroutine calculate_density_derivs_array(this, T, S, pressure, &
      drho_dT, drho_dS, start, npts)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T(:), S(:), pressure(:)
    real, intent(out) :: drho_dT(:), drho_dS(:)
    integer, intent(in) :: start, npts
    real, dimension(max_block) :: sa, p, v, rho, v_sa, v_ct
    integer :: i, j, n

    do i = start, start + npts - 1, max_block
      call next_block(S, pressure, i, start + npts - 1, j, n, sa, p)
      call specvol_sa_ct(fit(), n, sa, T(i:j), p, v, rho, v_sa, v_ct)
      drho_dT(i:j) = (-rho(:n)*rho(:n))*v_ct(:n)
      drho_dS(i:j) = (-rho(:n)*rho(:n))*v_sa(:n)
    end do
  end subroutine calculate_density_derivs_array

  subroutine calculate_density_second_derivs_array(this, T, S, pressure, &
      drho_ds_ds, drho_ds_dt, drho_dt_dt, drho_ds_dp, drho_dt_dp, start, npts)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T(:), S(:), pressure(:)
    real, intent(out) :: drho_ds_ds(:), drho_ds_dt(:), drho_dt_dt(:), drho_ds_dp(:), drho_dt_dp(:)
    integer, intent(in) :: start, npts
    real, dimension(max_block) :: sa, p
    integer :: i, j, n

    do i = start, start + npts - 1, max_block
      call next_block(S, pressure, i, start + npts - 1, j, n, sa, p)
      sa(:n) = salty(sa(:n))
      call rho_second_block(fit(), n, sa, T(i:j), p, &
          drho_ds_ds(i:j), drho_ds_dt(i:j), drho_dt_dt(i:j), drho_ds_dp(i:j), drho_dt_dp(i:j))
    end do
  end subroutine calculate_density_second_derivs_array

  subroutine calculate_specvol_derivs_array(this, T, S, pressure, &
      dSV_dT, dSV_dS, start, npts)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T(:), S(:), pressure(:)
    real, intent(inout) :: dSV_dT(:), dSV_dS(:)
    integer, intent(in) :: start, npts
    real, dimension(max_block) :: sa, p, v, rho
    integer :: i, j, n

    do i = start, start + npts - 1, max_block
      call next_block(S, pressure, i, start + npts - 1, j, n, sa, p)
      call specvol_sa_ct(fit(), n, sa, T(i:j), p, v, rho, dSV_dS(i:j), dSV_dT(i:j))
    end do
  end subroutine calculate_specvol_derivs_array

  subroutine calculate_compress_array(this, T, S, pressure, &
      rho, drho_dp, start, npts)
    class(TEOS10_EOS), intent(in) :: this
    real, intent(in) :: T(:), S(:), pressure(:)
    real, intent(out) :: rho(:), drho_dp(:)
    integer, intent(in) :: start, npts
    real, dimension(max_block) :: sa, p, v, v_p
    integer :: i, j, n

    do i = start, start + npts - 1, max_block
      call next_block(S, pressure, i, start + npts - 1, j, n, sa, p)
      call rho_block(fit(), n, sa, T(i:j), p, rho(i:j))
      call specvol_p(fit(), n, sa, T(i:j), p, v, v_p)
      drho_dp(i:j) = (-rho(i:j)*rho(i:j))*v_p(:n)
    end do
  end subroutine calculate_compress_array

  pure function rho_at(T, S, pressure) result(rho)
    real, intent(in) :: T, S, pressure
    real :: rho

    if (run_terms() == teos48) then
      rho = eos_rho(eos_teos48, S, T, dbar_per_pa*pressure)
    else
      rho = 1/paired_specvol(usable(S), T, dbar_per_pa*pressure)
    end if
  end function rho_at

  pure function specvol_at(T, S, pressure) result(v)
    real, intent(in) :: T, S, pressure
    real :: v

    if (run_terms() == teos48) then
      v = eos_specvol(eos_teos48, S, T, dbar_per_pa*pressure)
    else
      v = paired_specvol(usable(S), T, dbar_per_pa*pressure)
    end if
  end function specvol_at

  !> The derivatives of v in SA and CT. The library's elemental form adds the one in pressure, which
  !> MOM6 does not ask for, and which would take as long again.
  pure subroutine slopes_at(T, S, pressure, rho, v_sa, v_ct)
    real, intent(in) :: T, S, pressure
    real, intent(out) :: rho, v_sa, v_ct
    real :: v

    call specvol_sa_ct_at(run_terms(), usable(S), T, dbar_per_pa*pressure, v, rho, v_sa, v_ct)
  end subroutine slopes_at

  !> The n points from i to j that a kernel takes at once, their sa, and sea pressure p [dbar].
  subroutine next_block(S, pressure, i, last, j, n, sa, p)
    real, intent(in) :: S(:), pressure(:)
    integer, intent(in) :: i, last
    integer, intent(out) :: j, n
    real, intent(out) :: sa(max_block), p(max_block)
    integer :: k

    j = min(i + max_block - 1, last)
    n = j - i + 1
    !GCC$ vector
    do k = 1, n
      sa(k) = usable(S(i + k - 1))
      p(k) = dbar_per_pa*pressure(i + k - 1)
    end do
  end subroutine next_block

  !> A salinity at which both fits and their first derivatives are finite.
  elemental function usable(S) result(sa)
    real, intent(in) :: S
    real :: sa

    sa = merge(0.0, S, S <= lowest_sa)
  end function usable

  !> A salinity at which the second derivatives of the run's fit are finite.
  elemental function salty(S) result(sa)
    real, intent(in) :: S
    real :: sa

    sa = usable(S)
    if (run_terms() == teos48 .and. sa < freshest_sa) sa = freshest_sa
  end function salty

  pure function run_terms() result(number)
    integer :: number

    number = terms
    if (number == no_fit) number = pyeos_mom6_terms()
  end function run_terms

  pure function fit() result(eos)
    type(eos_t) :: eos

    eos = merge(eos_teos48, eos_teos75, run_terms() == teos48)
  end function fit
end module MOM_EOS_TEOS10
