! Written by tools/generate.py; change that, not this.

!> The names of the module pyeos, for a host whose reals have 32 bits.
!>
!> Each result is computed in double precision, and rounded once.
module pyeos_single
  use pyeos_constants, only: dp => wp, max_block, sso, nan
  use pyeos_widening, only: wp => single, wet_levels, widened, widen, narrow
  use pyeos_runs, only: next_run
  use pyeos_tiles, only: column_status
  use pyeos, only: eos_t, eos_teos48, eos_teos75, eos_select, eos_name, &
      eos_message, eos_success, eos_unknown_name, eos_missing_file, &
      eos_unreadable_file, eos_missing_group, eos_missing_name, &
      eos_bad_group, eos_repeated_name, eos_not_selected, &
      eos_inverted_layer, eos_bad_arguments, eos_other_bits, &
      eos_wrong_values, eos_read_namelist, eos_steric, &
      eos_thermosteric, eos_halosteric, eos_selfcheck
  use pyeos, only: dp_at_bottom => eos_at_bottom
  use pyeos, only: dp_specvol => eos_specvol
  use pyeos, only: dp_specvol_array => eos_specvol_array
  use pyeos, only: dp_rho => eos_rho
  use pyeos, only: dp_rho_array => eos_rho_array
  use pyeos, only: dp_alpha => eos_alpha
  use pyeos, only: dp_alpha_array => eos_alpha_array
  use pyeos, only: dp_beta => eos_beta
  use pyeos, only: dp_beta_array => eos_beta_array
  use pyeos, only: dp_alpha_on_beta => eos_alpha_on_beta
  use pyeos, only: dp_alpha_on_beta_array => eos_alpha_on_beta_array
  use pyeos, only: dp_rho_alpha_beta => eos_rho_alpha_beta
  use pyeos, only: dp_rho_alpha_beta_array => eos_rho_alpha_beta_array
  use pyeos, only: dp_specvol_alpha_beta => eos_specvol_alpha_beta
  use pyeos, only: dp_specvol_alpha_beta_array => eos_specvol_alpha_beta_array
  use pyeos, only: dp_specvol_anom_standard => eos_specvol_anom_standard
  use pyeos, only: dp_specvol_anom_standard_array => eos_specvol_anom_standard_array
  use pyeos, only: dp_sigma0 => eos_sigma0
  use pyeos, only: dp_sigma0_array => eos_sigma0_array
  use pyeos, only: dp_sigma1 => eos_sigma1
  use pyeos, only: dp_sigma1_array => eos_sigma1_array
  use pyeos, only: dp_sigma2 => eos_sigma2
  use pyeos, only: dp_sigma2_array => eos_sigma2_array
  use pyeos, only: dp_sigma3 => eos_sigma3
  use pyeos, only: dp_sigma3_array => eos_sigma3_array
  use pyeos, only: dp_sigma4 => eos_sigma4
  use pyeos, only: dp_sigma4_array => eos_sigma4_array
  use pyeos, only: dp_specvol_anomaly => eos_specvol_anomaly
  use pyeos, only: dp_specvol_anomaly_array => eos_specvol_anomaly_array
  use pyeos, only: dp_layer_specvol => eos_layer_specvol
  use pyeos, only: dp_layer_specvol_array => eos_layer_specvol_array
  use pyeos, only: dp_linear_layer_specvol => eos_linear_layer_specvol
  use pyeos, only: dp_linear_layer_specvol_array => eos_linear_layer_specvol_array
  use pyeos, only: dp_rho_anomaly => eos_rho_anomaly
  use pyeos, only: dp_rho_anomaly_array => eos_rho_anomaly_array
  use pyeos, only: dp_layer_rho => eos_layer_rho
  use pyeos, only: dp_layer_rho_array => eos_layer_rho_array
  use pyeos, only: dp_linear_layer_rho => eos_linear_layer_rho
  use pyeos, only: dp_linear_layer_rho_array => eos_linear_layer_rho_array
  use pyeos, only: dp_specvol_first_derivatives => eos_specvol_first_derivatives
  use pyeos, only: dp_specvol_first_array => eos_specvol_first_array
  use pyeos, only: dp_specvol_second_derivatives => eos_specvol_second_derivatives
  use pyeos, only: dp_specvol_second_array => eos_specvol_second_array
  use pyeos, only: dp_rho_first_derivatives => eos_rho_first_derivatives
  use pyeos, only: dp_rho_first_derivatives_array => eos_rho_first_derivatives_array
  use pyeos, only: dp_rho_second_derivatives => eos_rho_second_derivatives
  use pyeos, only: dp_rho_second_array => eos_rho_second_array
  use pyeos, only: dp_sound_speed => eos_sound_speed
  use pyeos, only: dp_sound_speed_array => eos_sound_speed_array
  use pyeos, only: dp_kappa => eos_kappa
  use pyeos, only: dp_kappa_array => eos_kappa_array
  use pyeos, only: dp_cabbeling => eos_cabbeling
  use pyeos, only: dp_cabbeling_array => eos_cabbeling_array
  use pyeos, only: dp_thermobaric => eos_thermobaric
  use pyeos, only: dp_thermobaric_array => eos_thermobaric_array
  use pyeos, only: dp_enthalpy => eos_enthalpy
  use pyeos, only: dp_enthalpy_array => eos_enthalpy_array
  use pyeos, only: dp_dynamic_enthalpy => eos_dynamic_enthalpy
  use pyeos, only: dp_dynamic_enthalpy_array => eos_dynamic_enthalpy_array
  use pyeos, only: dp_enthalpy_diff => eos_enthalpy_diff
  use pyeos, only: dp_enthalpy_diff_array => eos_enthalpy_diff_array
  use pyeos, only: dp_enthalpy_first_derivatives => eos_enthalpy_first_derivatives
  use pyeos, only: dp_enthalpy_first_array => eos_enthalpy_first_array
  use pyeos, only: dp_enthalpy_second_derivatives => eos_enthalpy_second_derivatives
  use pyeos, only: dp_enthalpy_second_array => eos_enthalpy_second_array
  use pyeos, only: dp_internal_energy => eos_internal_energy
  use pyeos, only: dp_internal_energy_array => eos_internal_energy_array
  use pyeos, only: dp_specvol_sso_0 => eos_specvol_sso_0
  use pyeos, only: dp_specvol_sso_0_array => eos_specvol_sso_0_array
  use pyeos, only: dp_enthalpy_sso_0 => eos_enthalpy_sso_0
  use pyeos, only: dp_enthalpy_sso_0_array => eos_enthalpy_sso_0_array
  use pyeos, only: dp_sa_from_rho => eos_sa_from_rho
  use pyeos, only: dp_sa_from_rho_array => eos_sa_from_rho_array
  use pyeos, only: dp_ct_from_rho => eos_ct_from_rho
  use pyeos, only: dp_ct_from_rho_array => eos_ct_from_rho_array
  use pyeos, only: dp_ct_from_enthalpy => eos_ct_from_enthalpy
  use pyeos, only: dp_ct_from_enthalpy_array => eos_ct_from_enthalpy_array
  use pyeos, only: dp_ct_maxdensity => eos_ct_maxdensity
  use pyeos, only: dp_ct_maxdensity_array => eos_ct_maxdensity_array
  use pyeos, only: dp_montgomery_potential => eos_montgomery_potential
  use pyeos, only: dp_montgomery_potential_array => eos_montgomery_potential_array
  use pyeos, only: dp_z_from_p => eos_z_from_p
  use pyeos, only: dp_z_from_p_array => eos_z_from_p_array
  use pyeos, only: dp_p_from_z => eos_p_from_z
  use pyeos, only: dp_p_from_z_array => eos_p_from_z_array
  use pyeos, only: dp_interface_height => eos_interface_height
  use pyeos, only: dp_interface_height_array => eos_interface_height_array
  use pyeos, only: dp_grav => eos_grav
  use pyeos, only: dp_grav_array => eos_grav_array
  use pyeos, only: dp_nsquared => eos_nsquared
  use pyeos, only: dp_nsquared_array => eos_nsquared_array
  use pyeos, only: dp_ct_from_pt => eos_ct_from_pt
  use pyeos, only: dp_ct_from_pt_array => eos_ct_from_pt_array
  use pyeos, only: dp_pt_from_ct => eos_pt_from_ct
  use pyeos, only: dp_pt_from_ct_array => eos_pt_from_ct_array
  use pyeos, only: dp_ct_from_t => eos_ct_from_t
  use pyeos, only: dp_ct_from_t_array => eos_ct_from_t_array
  use pyeos, only: dp_t_from_ct => eos_t_from_ct
  use pyeos, only: dp_t_from_ct_array => eos_t_from_ct_array
  use pyeos, only: dp_pt0_from_t => eos_pt0_from_t
  use pyeos, only: dp_pt0_from_t_array => eos_pt0_from_t_array
  use pyeos, only: dp_ct_freezing_poly => eos_ct_freezing_poly
  use pyeos, only: dp_ct_freezing_poly_array => eos_ct_freezing_poly_array
  use pyeos, only: dp_t_freezing_poly => eos_t_freezing_poly
  use pyeos, only: dp_t_freezing_poly_array => eos_t_freezing_poly_array
  use pyeos, only: dp_sr_from_sp => eos_sr_from_sp
  use pyeos, only: dp_sr_from_sp_array => eos_sr_from_sp_array
  use pyeos, only: dp_sp_from_sr => eos_sp_from_sr
  use pyeos, only: dp_sp_from_sr_array => eos_sp_from_sr_array
  use pyeos, only: dp_rho_level_array => eos_rho_level_array
  use pyeos, only: dp_rho_at_pressures => eos_rho_at_pressures
  use pyeos, only: dp_geopotential => eos_geopotential
  use pyeos, only: dp_interface_pressure => eos_interface_pressure
  use pyeos, only: dp_dynamic_height => eos_dynamic_height
  use pyeos, only: dp_steric_height => eos_steric_height
  use pyeos, only: dp_geo_strf_dyn_height_pc => eos_geo_strf_dyn_height_pc
  use pyeos, only: dp_geo_strf_isopycnal_pc => eos_geo_strf_isopycnal_pc
  use pyeos, only: dp_geo_strf_dyn_height => eos_geo_strf_dyn_height
  use pyeos, only: dp_geo_strf_steric_height => eos_geo_strf_steric_height
  implicit none
  private
  public :: eos_specvol, eos_specvol_array, eos_rho, eos_rho_array, &
      eos_alpha, eos_alpha_array, eos_beta, eos_beta_array, &
      eos_alpha_on_beta, eos_alpha_on_beta_array, eos_rho_alpha_beta, &
      eos_rho_alpha_beta_array, eos_specvol_alpha_beta, &
      eos_specvol_alpha_beta_array, eos_specvol_anom_standard, &
      eos_specvol_anom_standard_array, eos_sigma0, eos_sigma0_array, &
      eos_sigma1, eos_sigma1_array, eos_sigma2, eos_sigma2_array, &
      eos_sigma3, eos_sigma3_array, eos_sigma4, eos_sigma4_array, &
      eos_specvol_anomaly, eos_specvol_anomaly_array, &
      eos_layer_specvol, eos_layer_specvol_array, &
      eos_linear_layer_specvol, eos_linear_layer_specvol_array, &
      eos_rho_anomaly, eos_rho_anomaly_array, eos_layer_rho, &
      eos_layer_rho_array
  public :: eos_linear_layer_rho, eos_linear_layer_rho_array, &
      eos_specvol_first_derivatives, eos_specvol_first_array, &
      eos_specvol_second_derivatives, eos_specvol_second_array, &
      eos_rho_first_derivatives, eos_rho_first_derivatives_array, &
      eos_rho_second_derivatives, eos_rho_second_array, &
      eos_sound_speed, eos_sound_speed_array, eos_kappa, &
      eos_kappa_array, eos_cabbeling, eos_cabbeling_array, &
      eos_thermobaric, eos_thermobaric_array, eos_enthalpy, &
      eos_enthalpy_array, eos_dynamic_enthalpy, &
      eos_dynamic_enthalpy_array, eos_enthalpy_diff, &
      eos_enthalpy_diff_array, eos_enthalpy_first_derivatives, &
      eos_enthalpy_first_array, eos_enthalpy_second_derivatives, &
      eos_enthalpy_second_array, eos_internal_energy, &
      eos_internal_energy_array, eos_specvol_sso_0, &
      eos_specvol_sso_0_array, eos_enthalpy_sso_0, &
      eos_enthalpy_sso_0_array, eos_sa_from_rho, eos_sa_from_rho_array
  public :: eos_ct_from_rho, eos_ct_from_rho_array, &
      eos_ct_from_enthalpy, eos_ct_from_enthalpy_array, &
      eos_ct_maxdensity, eos_ct_maxdensity_array, &
      eos_montgomery_potential, eos_montgomery_potential_array, &
      eos_z_from_p, eos_z_from_p_array, eos_p_from_z, &
      eos_p_from_z_array, eos_interface_height, &
      eos_interface_height_array, eos_grav, eos_grav_array, &
      eos_nsquared, eos_nsquared_array, eos_ct_from_pt, &
      eos_ct_from_pt_array, eos_pt_from_ct, eos_pt_from_ct_array, &
      eos_ct_from_t, eos_ct_from_t_array, eos_t_from_ct, &
      eos_t_from_ct_array, eos_pt0_from_t, eos_pt0_from_t_array, &
      eos_ct_freezing_poly, eos_ct_freezing_poly_array, &
      eos_t_freezing_poly, eos_t_freezing_poly_array, eos_sr_from_sp, &
      eos_sr_from_sp_array, eos_sp_from_sr, eos_sp_from_sr_array
  public :: eos_rho_level_array, eos_rho_at_pressures, &
      eos_geopotential, eos_interface_pressure, eos_dynamic_height, &
      eos_steric_height, eos_geo_strf_dyn_height_pc, &
      eos_geo_strf_isopycnal_pc, eos_geo_strf_dyn_height, &
      eos_geo_strf_steric_height

  public :: eos_t, eos_teos48, eos_teos75, eos_select, eos_name, &
      eos_message, eos_success, eos_unknown_name, eos_missing_file, &
      eos_unreadable_file, eos_missing_group, eos_missing_name, &
      eos_bad_group, eos_repeated_name, eos_not_selected, &
      eos_inverted_layer, eos_bad_arguments, eos_other_bits, &
      eos_wrong_values, eos_read_namelist, eos_steric, &
      eos_thermosteric, eos_halosteric, eos_selfcheck

  integer, parameter, public :: eos_wp = wp
  real(wp), parameter, public :: eos_cp0 = 3991.86795711963_wp
  real(wp), parameter, public :: eos_at_bottom = huge(1.0_wp)
  !> Columns that are widened at a time
  integer, parameter :: abreast = 16

contains

  !> Specific volume.
  elemental function eos_specvol(eos, sa, ct, p) result(v)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: v  !< Specific volume [m3/kg]
    real(dp) :: v_dp
    ! Also on a device

    v_dp = dp_specvol(eos, real(sa, dp), real(ct, dp), real(p, dp))
    v = real(v_dp, wp)
  end function eos_specvol

  !> Specific volume, for n points.
  pure subroutine eos_specvol_array(eos, n, sa, ct, p, v, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: v(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), v_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_specvol_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, v_dp)
      v(i:j) = real(v_dp(:j - i + 1), wp)
    end do
  end subroutine eos_specvol_array

  !> In-situ density.
  elemental function eos_rho(eos, sa, ct, p) result(rho)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: rho  !< In-situ density [kg/m3]
    real(dp) :: rho_dp
    ! Also on a device

    rho_dp = dp_rho(eos, real(sa, dp), real(ct, dp), real(p, dp))
    rho = real(rho_dp, wp)
  end function eos_rho

  !> In-situ density, for n points.
  pure subroutine eos_rho_array(eos, n, sa, ct, p, rho, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: rho(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), rho_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_rho_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, rho_dp)
      rho(i:j) = real(rho_dp(:j - i + 1), wp)
    end do
  end subroutine eos_rho_array

  !> Thermal expansion with respect to CT.
  elemental function eos_alpha(eos, sa, ct, p) result(alpha)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: alpha  !< Thermal expansion [1/K]
    real(dp) :: alpha_dp
    ! Also on a device

    alpha_dp = dp_alpha(eos, real(sa, dp), real(ct, dp), real(p, dp))
    alpha = real(alpha_dp, wp)
  end function eos_alpha

  !> Thermal expansion with respect to CT, for n points.
  pure subroutine eos_alpha_array(eos, n, sa, ct, p, alpha, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: alpha(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), alpha_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_alpha_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, alpha_dp)
      alpha(i:j) = real(alpha_dp(:j - i + 1), wp)
    end do
  end subroutine eos_alpha_array

  !> Saline contraction at constant CT.
  elemental function eos_beta(eos, sa, ct, p) result(beta)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: beta  !< Saline contraction [kg/g]
    real(dp) :: beta_dp
    ! Also on a device

    beta_dp = dp_beta(eos, real(sa, dp), real(ct, dp), real(p, dp))
    beta = real(beta_dp, wp)
  end function eos_beta

  !> Saline contraction at constant CT, for n points.
  pure subroutine eos_beta_array(eos, n, sa, ct, p, beta, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: beta(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), beta_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_beta_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, beta_dp)
      beta(i:j) = real(beta_dp(:j - i + 1), wp)
    end do
  end subroutine eos_beta_array

  !> The ratio of alpha to beta.
  elemental function eos_alpha_on_beta(eos, sa, ct, p) result(ratio)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: ratio  !< alpha/beta [g/(kg K)]
    real(dp) :: ratio_dp
    ! Also on a device

    ratio_dp = dp_alpha_on_beta(eos, real(sa, dp), real(ct, dp), real(p, dp))
    ratio = real(ratio_dp, wp)
  end function eos_alpha_on_beta

  !> The ratio of alpha to beta, for n points.
  pure subroutine eos_alpha_on_beta_array(eos, n, sa, ct, p, ratio, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: ratio(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), ratio_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_alpha_on_beta_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, ratio_dp)
      ratio(i:j) = real(ratio_dp(:j - i + 1), wp)
    end do
  end subroutine eos_alpha_on_beta_array

  !> Density, expansion and contraction.
  elemental subroutine eos_rho_alpha_beta(eos, sa, ct, p, rho, alpha, beta)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: rho  !< In-situ density [kg/m3]
    real(wp), intent(out) :: alpha  !< Thermal expansion [1/K]
    real(wp), intent(out) :: beta  !< Saline contraction [kg/g]
    real(dp) :: rho_dp, alpha_dp, beta_dp
    ! Also on a device

    call dp_rho_alpha_beta(eos, real(sa, dp), real(ct, dp), real(p, dp), rho_dp, alpha_dp, beta_dp)
    rho = real(rho_dp, wp)
    alpha = real(alpha_dp, wp)
    beta = real(beta_dp, wp)
  end subroutine eos_rho_alpha_beta

  !> Density, expansion and contraction, for n points.
  pure subroutine eos_rho_alpha_beta_array(eos, n, sa, ct, p, rho, alpha, beta, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: rho(n), alpha(n), beta(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), &
        rho_dp(max_block), alpha_dp(max_block), beta_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_rho_alpha_beta_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, rho_dp, alpha_dp, beta_dp)
      rho(i:j) = real(rho_dp(:j - i + 1), wp)
      alpha(i:j) = real(alpha_dp(:j - i + 1), wp)
      beta(i:j) = real(beta_dp(:j - i + 1), wp)
    end do
  end subroutine eos_rho_alpha_beta_array

  !> Specific volume, expansion and contraction.
  elemental subroutine eos_specvol_alpha_beta(eos, sa, ct, p, v, alpha, beta)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: v  !< Specific volume [m3/kg]
    real(wp), intent(out) :: alpha  !< Thermal expansion [1/K]
    real(wp), intent(out) :: beta  !< Saline contraction [kg/g]
    real(dp) :: v_dp, alpha_dp, beta_dp
    ! Also on a device

    call dp_specvol_alpha_beta(eos, real(sa, dp), real(ct, dp), real(p, &
        dp), v_dp, alpha_dp, beta_dp)
    v = real(v_dp, wp)
    alpha = real(alpha_dp, wp)
    beta = real(beta_dp, wp)
  end subroutine eos_specvol_alpha_beta

  !> Specific volume, expansion and contraction, for n points.
  pure subroutine eos_specvol_alpha_beta_array(eos, n, sa, ct, p, v, alpha, beta, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: v(n), alpha(n), beta(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), &
        v_dp(max_block), alpha_dp(max_block), beta_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_specvol_alpha_beta_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, v_dp, alpha_dp, beta_dp)
      v(i:j) = real(v_dp(:j - i + 1), wp)
      alpha(i:j) = real(alpha_dp(:j - i + 1), wp)
      beta(i:j) = real(beta_dp(:j - i + 1), wp)
    end do
  end subroutine eos_specvol_alpha_beta_array

  !> Specific volume anomaly.
  elemental function eos_specvol_anom_standard(eos, sa, ct, p) result(delta)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: delta  !< v less that of the Standard Ocean [m3/kg]
    real(dp) :: delta_dp
    ! Also on a device

    delta_dp = dp_specvol_anom_standard(eos, real(sa, dp), real(ct, dp), real(p, dp))
    delta = real(delta_dp, wp)
  end function eos_specvol_anom_standard

  !> Specific volume anomaly, for n points.
  pure subroutine eos_specvol_anom_standard_array(eos, n, sa, ct, p, delta, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: delta(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), delta_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_specvol_anom_standard_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, delta_dp)
      delta(i:j) = real(delta_dp(:j - i + 1), wp)
    end do
  end subroutine eos_specvol_anom_standard_array

  !> Potential density anomaly at 0 dbar.
  elemental function eos_sigma0(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    real(dp) :: sigma_dp
    ! Also on a device

    sigma_dp = dp_sigma0(eos, real(sa, dp), real(ct, dp))
    sigma = real(sigma_dp, wp)
  end function eos_sigma0

  !> Potential density anomaly at 0 dbar, for n points.
  pure subroutine eos_sigma0_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), sigma_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      call dp_sigma0_array(eos, j - i + 1, sa_dp, ct_dp, sigma_dp)
      sigma(i:j) = real(sigma_dp(:j - i + 1), wp)
    end do
  end subroutine eos_sigma0_array

  !> Potential density anomaly at 1000 dbar.
  elemental function eos_sigma1(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    real(dp) :: sigma_dp
    ! Also on a device

    sigma_dp = dp_sigma1(eos, real(sa, dp), real(ct, dp))
    sigma = real(sigma_dp, wp)
  end function eos_sigma1

  !> Potential density anomaly at 1000 dbar, for n points.
  pure subroutine eos_sigma1_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), sigma_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      call dp_sigma1_array(eos, j - i + 1, sa_dp, ct_dp, sigma_dp)
      sigma(i:j) = real(sigma_dp(:j - i + 1), wp)
    end do
  end subroutine eos_sigma1_array

  !> Potential density anomaly at 2000 dbar.
  elemental function eos_sigma2(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    real(dp) :: sigma_dp
    ! Also on a device

    sigma_dp = dp_sigma2(eos, real(sa, dp), real(ct, dp))
    sigma = real(sigma_dp, wp)
  end function eos_sigma2

  !> Potential density anomaly at 2000 dbar, for n points.
  pure subroutine eos_sigma2_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), sigma_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      call dp_sigma2_array(eos, j - i + 1, sa_dp, ct_dp, sigma_dp)
      sigma(i:j) = real(sigma_dp(:j - i + 1), wp)
    end do
  end subroutine eos_sigma2_array

  !> Potential density anomaly at 3000 dbar.
  elemental function eos_sigma3(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    real(dp) :: sigma_dp
    ! Also on a device

    sigma_dp = dp_sigma3(eos, real(sa, dp), real(ct, dp))
    sigma = real(sigma_dp, wp)
  end function eos_sigma3

  !> Potential density anomaly at 3000 dbar, for n points.
  pure subroutine eos_sigma3_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), sigma_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      call dp_sigma3_array(eos, j - i + 1, sa_dp, ct_dp, sigma_dp)
      sigma(i:j) = real(sigma_dp(:j - i + 1), wp)
    end do
  end subroutine eos_sigma3_array

  !> Potential density anomaly at 4000 dbar.
  elemental function eos_sigma4(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    real(dp) :: sigma_dp
    ! Also on a device

    sigma_dp = dp_sigma4(eos, real(sa, dp), real(ct, dp))
    sigma = real(sigma_dp, wp)
  end function eos_sigma4

  !> Potential density anomaly at 4000 dbar, for n points.
  pure subroutine eos_sigma4_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), sigma_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      call dp_sigma4_array(eos, j - i + 1, sa_dp, ct_dp, sigma_dp)
      sigma(i:j) = real(sigma_dp(:j - i + 1), wp)
    end do
  end subroutine eos_sigma4_array

  !> The specific volume less a reference.
  elemental function eos_specvol_anomaly(eos, sa, ct, p, v_ref) result(anomaly)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: v_ref  !< A specific volume to subtract [m3/kg]
    real(wp) :: anomaly  !< In the units of the reference
    real(dp) :: anomaly_dp
    ! Also on a device

    anomaly_dp = dp_specvol_anomaly(eos, real(sa, dp), real(ct, dp), real(p, dp), real(v_ref, dp))
    anomaly = real(anomaly_dp, wp)
  end function eos_specvol_anomaly

  !> The specific volume less a reference, for n points.
  pure subroutine eos_specvol_anomaly_array(eos, n, sa, ct, p, v_ref, anomaly, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n), v_ref
    real(wp), intent(inout) :: anomaly(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), anomaly_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_specvol_anomaly_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, real(v_ref, dp), anomaly_dp)
      anomaly(i:j) = real(anomaly_dp(:j - i + 1), wp)
    end do
  end subroutine eos_specvol_anomaly_array

  !> The mean and moment of specific volume in a constant layer.
  elemental subroutine eos_layer_specvol(eos, sa, ct, p_top, p_bottom, v_ref, mean, moment)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p_top  !< Sea pressure at the layer's top [dbar]
    real(wp), intent(in) :: p_bottom  !< Sea pressure at the layer's bottom [dbar]
    real(wp), intent(in) :: v_ref  !< A specific volume to subtract [m3/kg]
    real(wp), intent(out) :: mean  !< Of the anomaly, over pressure
    real(wp), intent(out) :: moment  !< The mean of x times the anomaly; x is 0 to 1, down
    real(dp) :: mean_dp, moment_dp
    ! Also on a device

    call dp_layer_specvol(eos, real(sa, dp), real(ct, dp), real(p_top, &
        dp), real(p_bottom, dp), real(v_ref, dp), mean_dp, moment_dp)
    mean = real(mean_dp, wp)
    moment = real(moment_dp, wp)
  end subroutine eos_layer_specvol

  !> The mean and moment of specific volume in a constant layer, for n points.
  pure subroutine eos_layer_specvol_array(eos, n, sa, ct, p_top, &
      p_bottom, v_ref, mean, moment, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), v_ref
    real(wp), intent(inout) :: mean(n), moment(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), &
        p_top_dp(max_block), p_bottom_dp(max_block), &
        mean_dp(max_block), moment_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_top_dp(:j - i + 1) = real(p_top(i:j), dp)
      p_bottom_dp(:j - i + 1) = real(p_bottom(i:j), dp)
      call dp_layer_specvol_array(eos, j - i + 1, sa_dp, ct_dp, &
          p_top_dp, p_bottom_dp, real(v_ref, dp), mean_dp, moment_dp)
      mean(i:j) = real(mean_dp(:j - i + 1), wp)
      moment(i:j) = real(moment_dp(:j - i + 1), wp)
    end do
  end subroutine eos_layer_specvol_array

  !> The mean and moment of specific volume in a linear layer.
  elemental subroutine eos_linear_layer_specvol(eos, sa_top, sa_bottom, &
      ct_top, ct_bottom, p_top, p_bottom, v_ref, mean, moment)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa_top  !< Absolute Salinity at the layer's top [g/kg]
    real(wp), intent(in) :: sa_bottom  !< Absolute Salinity at the layer's bottom [g/kg]
    real(wp), intent(in) :: ct_top  !< Conservative Temperature at the layer's top [degC]
    real(wp), intent(in) :: ct_bottom  !< Conservative Temperature at the layer's bottom [degC]
    real(wp), intent(in) :: p_top  !< Sea pressure at the layer's top [dbar]
    real(wp), intent(in) :: p_bottom  !< Sea pressure at the layer's bottom [dbar]
    real(wp), intent(in) :: v_ref  !< A specific volume to subtract [m3/kg]
    real(wp), intent(out) :: mean  !< Of the anomaly, over pressure
    real(wp), intent(out) :: moment  !< The mean of x times the anomaly; x is 0 to 1, down
    real(dp) :: mean_dp, moment_dp
    ! Also on a device

    call dp_linear_layer_specvol(eos, real(sa_top, dp), real(sa_bottom, &
        dp), real(ct_top, dp), real(ct_bottom, dp), real(p_top, dp), &
        real(p_bottom, dp), real(v_ref, dp), mean_dp, moment_dp)
    mean = real(mean_dp, wp)
    moment = real(moment_dp, wp)
  end subroutine eos_linear_layer_specvol

  !> The mean and moment of specific volume in a linear layer, for n points.
  pure subroutine eos_linear_layer_specvol_array(eos, n, sa_top, &
      sa_bottom, ct_top, ct_bottom, p_top, p_bottom, v_ref, mean, &
      moment, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa_top(n), sa_bottom(n), ct_top(n), &
        ct_bottom(n), p_top(n), p_bottom(n), v_ref
    real(wp), intent(inout) :: mean(n), moment(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_top_dp(max_block), sa_bottom_dp(max_block), &
        ct_top_dp(max_block), ct_bottom_dp(max_block), &
        p_top_dp(max_block), p_bottom_dp(max_block), &
        mean_dp(max_block), moment_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_top_dp(:j - i + 1) = real(sa_top(i:j), dp)
      sa_bottom_dp(:j - i + 1) = real(sa_bottom(i:j), dp)
      ct_top_dp(:j - i + 1) = real(ct_top(i:j), dp)
      ct_bottom_dp(:j - i + 1) = real(ct_bottom(i:j), dp)
      p_top_dp(:j - i + 1) = real(p_top(i:j), dp)
      p_bottom_dp(:j - i + 1) = real(p_bottom(i:j), dp)
      call dp_linear_layer_specvol_array(eos, j - i + 1, sa_top_dp, &
          sa_bottom_dp, ct_top_dp, ct_bottom_dp, p_top_dp, p_bottom_dp, &
          real(v_ref, dp), mean_dp, moment_dp)
      mean(i:j) = real(mean_dp(:j - i + 1), wp)
      moment(i:j) = real(moment_dp(:j - i + 1), wp)
    end do
  end subroutine eos_linear_layer_specvol_array

  !> The density less a reference.
  elemental function eos_rho_anomaly(eos, sa, ct, p, rho_ref) result(anomaly)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: rho_ref  !< A density to subtract [kg/m3]
    real(wp) :: anomaly  !< In the units of the reference
    real(dp) :: anomaly_dp
    ! Also on a device

    anomaly_dp = dp_rho_anomaly(eos, real(sa, dp), real(ct, dp), real(p, dp), real(rho_ref, dp))
    anomaly = real(anomaly_dp, wp)
  end function eos_rho_anomaly

  !> The density less a reference, for n points.
  pure subroutine eos_rho_anomaly_array(eos, n, sa, ct, p, rho_ref, anomaly, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n), rho_ref
    real(wp), intent(inout) :: anomaly(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), anomaly_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_rho_anomaly_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, real(rho_ref, dp), anomaly_dp)
      anomaly(i:j) = real(anomaly_dp(:j - i + 1), wp)
    end do
  end subroutine eos_rho_anomaly_array

  !> The mean and moment of density in a constant layer.
  elemental subroutine eos_layer_rho(eos, sa, ct, p_top, p_bottom, rho_ref, mean, moment)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p_top  !< Sea pressure at the layer's top [dbar]
    real(wp), intent(in) :: p_bottom  !< Sea pressure at the layer's bottom [dbar]
    real(wp), intent(in) :: rho_ref  !< A density to subtract [kg/m3]
    real(wp), intent(out) :: mean  !< Of the anomaly, over pressure
    real(wp), intent(out) :: moment  !< The mean of x times the anomaly; x is 0 to 1, down
    real(dp) :: mean_dp, moment_dp
    ! Also on a device

    call dp_layer_rho(eos, real(sa, dp), real(ct, dp), real(p_top, dp), &
        real(p_bottom, dp), real(rho_ref, dp), mean_dp, moment_dp)
    mean = real(mean_dp, wp)
    moment = real(moment_dp, wp)
  end subroutine eos_layer_rho

  !> The mean and moment of density in a constant layer, for n points.
  pure subroutine eos_layer_rho_array(eos, n, sa, ct, p_top, p_bottom, rho_ref, mean, moment, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), rho_ref
    real(wp), intent(inout) :: mean(n), moment(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), &
        p_top_dp(max_block), p_bottom_dp(max_block), &
        mean_dp(max_block), moment_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_top_dp(:j - i + 1) = real(p_top(i:j), dp)
      p_bottom_dp(:j - i + 1) = real(p_bottom(i:j), dp)
      call dp_layer_rho_array(eos, j - i + 1, sa_dp, ct_dp, p_top_dp, &
          p_bottom_dp, real(rho_ref, dp), mean_dp, moment_dp)
      mean(i:j) = real(mean_dp(:j - i + 1), wp)
      moment(i:j) = real(moment_dp(:j - i + 1), wp)
    end do
  end subroutine eos_layer_rho_array

  !> The mean and moment of density in a linear layer.
  elemental subroutine eos_linear_layer_rho(eos, sa_top, sa_bottom, &
      ct_top, ct_bottom, p_top, p_bottom, rho_ref, mean, moment)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa_top  !< Absolute Salinity at the layer's top [g/kg]
    real(wp), intent(in) :: sa_bottom  !< Absolute Salinity at the layer's bottom [g/kg]
    real(wp), intent(in) :: ct_top  !< Conservative Temperature at the layer's top [degC]
    real(wp), intent(in) :: ct_bottom  !< Conservative Temperature at the layer's bottom [degC]
    real(wp), intent(in) :: p_top  !< Sea pressure at the layer's top [dbar]
    real(wp), intent(in) :: p_bottom  !< Sea pressure at the layer's bottom [dbar]
    real(wp), intent(in) :: rho_ref  !< A density to subtract [kg/m3]
    real(wp), intent(out) :: mean  !< Of the anomaly, over pressure
    real(wp), intent(out) :: moment  !< The mean of x times the anomaly; x is 0 to 1, down
    real(dp) :: mean_dp, moment_dp
    ! Also on a device

    call dp_linear_layer_rho(eos, real(sa_top, dp), real(sa_bottom, &
        dp), real(ct_top, dp), real(ct_bottom, dp), real(p_top, dp), &
        real(p_bottom, dp), real(rho_ref, dp), mean_dp, moment_dp)
    mean = real(mean_dp, wp)
    moment = real(moment_dp, wp)
  end subroutine eos_linear_layer_rho

  !> The mean and moment of density in a linear layer, for n points.
  pure subroutine eos_linear_layer_rho_array(eos, n, sa_top, sa_bottom, &
      ct_top, ct_bottom, p_top, p_bottom, rho_ref, mean, moment, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa_top(n), sa_bottom(n), ct_top(n), &
        ct_bottom(n), p_top(n), p_bottom(n), rho_ref
    real(wp), intent(inout) :: mean(n), moment(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_top_dp(max_block), sa_bottom_dp(max_block), &
        ct_top_dp(max_block), ct_bottom_dp(max_block), &
        p_top_dp(max_block), p_bottom_dp(max_block), &
        mean_dp(max_block), moment_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_top_dp(:j - i + 1) = real(sa_top(i:j), dp)
      sa_bottom_dp(:j - i + 1) = real(sa_bottom(i:j), dp)
      ct_top_dp(:j - i + 1) = real(ct_top(i:j), dp)
      ct_bottom_dp(:j - i + 1) = real(ct_bottom(i:j), dp)
      p_top_dp(:j - i + 1) = real(p_top(i:j), dp)
      p_bottom_dp(:j - i + 1) = real(p_bottom(i:j), dp)
      call dp_linear_layer_rho_array(eos, j - i + 1, sa_top_dp, &
          sa_bottom_dp, ct_top_dp, ct_bottom_dp, p_top_dp, p_bottom_dp, &
          real(rho_ref, dp), mean_dp, moment_dp)
      mean(i:j) = real(mean_dp(:j - i + 1), wp)
      moment(i:j) = real(moment_dp(:j - i + 1), wp)
    end do
  end subroutine eos_linear_layer_rho_array

  !> First derivatives of v.
  elemental subroutine eos_specvol_first_derivatives(eos, sa, ct, p, v_sa, v_ct, v_p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: v_sa  !< [m3/g]
    real(wp), intent(out) :: v_ct  !< [m3/(kg K)]
    real(wp), intent(out) :: v_p  !< [m3/(kg Pa)]
    real(dp) :: v_sa_dp, v_ct_dp, v_p_dp
    ! Also on a device

    call dp_specvol_first_derivatives(eos, real(sa, dp), real(ct, dp), &
        real(p, dp), v_sa_dp, v_ct_dp, v_p_dp)
    v_sa = real(v_sa_dp, wp)
    v_ct = real(v_ct_dp, wp)
    v_p = real(v_p_dp, wp)
  end subroutine eos_specvol_first_derivatives

  !> First derivatives of v, for n points.
  pure subroutine eos_specvol_first_array(eos, n, sa, ct, p, v_sa, v_ct, v_p, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: v_sa(n), v_ct(n), v_p(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), &
        v_sa_dp(max_block), v_ct_dp(max_block), v_p_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_specvol_first_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, v_sa_dp, v_ct_dp, v_p_dp)
      v_sa(i:j) = real(v_sa_dp(:j - i + 1), wp)
      v_ct(i:j) = real(v_ct_dp(:j - i + 1), wp)
      v_p(i:j) = real(v_p_dp(:j - i + 1), wp)
    end do
  end subroutine eos_specvol_first_array

  !> Second derivatives of v.
  elemental subroutine eos_specvol_second_derivatives(eos, sa, ct, p, &
      v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: v_sa_sa  !< [m3 kg/g2]
    real(wp), intent(out) :: v_sa_ct  !< [m3/(g K)]
    real(wp), intent(out) :: v_ct_ct  !< [m3/(kg K2)]
    real(wp), intent(out) :: v_sa_p  !< [m3/(g Pa)]
    real(wp), intent(out) :: v_ct_p  !< [m3/(kg K Pa)]
    real(dp) :: v_sa_sa_dp, v_sa_ct_dp, v_ct_ct_dp, v_sa_p_dp, v_ct_p_dp
    ! Also on a device

    call dp_specvol_second_derivatives(eos, real(sa, dp), real(ct, dp), &
        real(p, dp), v_sa_sa_dp, v_sa_ct_dp, v_ct_ct_dp, v_sa_p_dp, &
        v_ct_p_dp)
    v_sa_sa = real(v_sa_sa_dp, wp)
    v_sa_ct = real(v_sa_ct_dp, wp)
    v_ct_ct = real(v_ct_ct_dp, wp)
    v_sa_p = real(v_sa_p_dp, wp)
    v_ct_p = real(v_ct_p_dp, wp)
  end subroutine eos_specvol_second_derivatives

  !> Second derivatives of v, for n points.
  pure subroutine eos_specvol_second_array(eos, n, sa, ct, p, v_sa_sa, &
      v_sa_ct, v_ct_ct, v_sa_p, v_ct_p, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: v_sa_sa(n), v_sa_ct(n), v_ct_ct(n), v_sa_p(n), v_ct_p(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), &
        v_sa_sa_dp(max_block), v_sa_ct_dp(max_block), &
        v_ct_ct_dp(max_block), v_sa_p_dp(max_block), v_ct_p_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_specvol_second_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, &
          v_sa_sa_dp, v_sa_ct_dp, v_ct_ct_dp, v_sa_p_dp, v_ct_p_dp)
      v_sa_sa(i:j) = real(v_sa_sa_dp(:j - i + 1), wp)
      v_sa_ct(i:j) = real(v_sa_ct_dp(:j - i + 1), wp)
      v_ct_ct(i:j) = real(v_ct_ct_dp(:j - i + 1), wp)
      v_sa_p(i:j) = real(v_sa_p_dp(:j - i + 1), wp)
      v_ct_p(i:j) = real(v_ct_p_dp(:j - i + 1), wp)
    end do
  end subroutine eos_specvol_second_array

  !> First derivatives of rho.
  elemental subroutine eos_rho_first_derivatives(eos, sa, ct, p, rho_sa, rho_ct, rho_p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: rho_sa  !< [kg2/(m3 g)]
    real(wp), intent(out) :: rho_ct  !< [kg/(m3 K)]
    real(wp), intent(out) :: rho_p  !< [kg/(m3 Pa)]
    real(dp) :: rho_sa_dp, rho_ct_dp, rho_p_dp
    ! Also on a device

    call dp_rho_first_derivatives(eos, real(sa, dp), real(ct, dp), &
        real(p, dp), rho_sa_dp, rho_ct_dp, rho_p_dp)
    rho_sa = real(rho_sa_dp, wp)
    rho_ct = real(rho_ct_dp, wp)
    rho_p = real(rho_p_dp, wp)
  end subroutine eos_rho_first_derivatives

  !> First derivatives of rho, for n points.
  pure subroutine eos_rho_first_derivatives_array(eos, n, sa, ct, p, rho_sa, rho_ct, rho_p, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: rho_sa(n), rho_ct(n), rho_p(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), &
        rho_sa_dp(max_block), rho_ct_dp(max_block), rho_p_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_rho_first_derivatives_array(eos, j - i + 1, sa_dp, ct_dp, &
          p_dp, rho_sa_dp, rho_ct_dp, rho_p_dp)
      rho_sa(i:j) = real(rho_sa_dp(:j - i + 1), wp)
      rho_ct(i:j) = real(rho_ct_dp(:j - i + 1), wp)
      rho_p(i:j) = real(rho_p_dp(:j - i + 1), wp)
    end do
  end subroutine eos_rho_first_derivatives_array

  !> Second derivatives of rho.
  elemental subroutine eos_rho_second_derivatives(eos, sa, ct, p, &
      rho_sa_sa, rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: rho_sa_sa  !< [kg3/(m3 g2)]
    real(wp), intent(out) :: rho_sa_ct  !< [kg2/(m3 g K)]
    real(wp), intent(out) :: rho_ct_ct  !< [kg/(m3 K2)]
    real(wp), intent(out) :: rho_sa_p  !< [kg2/(m3 g Pa)]
    real(wp), intent(out) :: rho_ct_p  !< [kg/(m3 K Pa)]
    real(dp) :: rho_sa_sa_dp, rho_sa_ct_dp, rho_ct_ct_dp, rho_sa_p_dp, rho_ct_p_dp
    ! Also on a device

    call dp_rho_second_derivatives(eos, real(sa, dp), real(ct, dp), &
        real(p, dp), rho_sa_sa_dp, rho_sa_ct_dp, rho_ct_ct_dp, &
        rho_sa_p_dp, rho_ct_p_dp)
    rho_sa_sa = real(rho_sa_sa_dp, wp)
    rho_sa_ct = real(rho_sa_ct_dp, wp)
    rho_ct_ct = real(rho_ct_ct_dp, wp)
    rho_sa_p = real(rho_sa_p_dp, wp)
    rho_ct_p = real(rho_ct_p_dp, wp)
  end subroutine eos_rho_second_derivatives

  !> Second derivatives of rho, for n points.
  pure subroutine eos_rho_second_array(eos, n, sa, ct, p, rho_sa_sa, &
      rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: rho_sa_sa(n), rho_sa_ct(n), rho_ct_ct(n), rho_sa_p(n), rho_ct_p(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), &
        rho_sa_sa_dp(max_block), rho_sa_ct_dp(max_block), &
        rho_ct_ct_dp(max_block), rho_sa_p_dp(max_block), &
        rho_ct_p_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_rho_second_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, &
          rho_sa_sa_dp, rho_sa_ct_dp, rho_ct_ct_dp, rho_sa_p_dp, &
          rho_ct_p_dp)
      rho_sa_sa(i:j) = real(rho_sa_sa_dp(:j - i + 1), wp)
      rho_sa_ct(i:j) = real(rho_sa_ct_dp(:j - i + 1), wp)
      rho_ct_ct(i:j) = real(rho_ct_ct_dp(:j - i + 1), wp)
      rho_sa_p(i:j) = real(rho_sa_p_dp(:j - i + 1), wp)
      rho_ct_p(i:j) = real(rho_ct_p_dp(:j - i + 1), wp)
    end do
  end subroutine eos_rho_second_array

  !> Sound speed.
  elemental function eos_sound_speed(eos, sa, ct, p) result(c)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: c  !< Sound speed [m/s]
    real(dp) :: c_dp
    ! Also on a device

    c_dp = dp_sound_speed(eos, real(sa, dp), real(ct, dp), real(p, dp))
    c = real(c_dp, wp)
  end function eos_sound_speed

  !> Sound speed, for n points.
  pure subroutine eos_sound_speed_array(eos, n, sa, ct, p, c, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: c(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), c_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_sound_speed_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, c_dp)
      c(i:j) = real(c_dp(:j - i + 1), wp)
    end do
  end subroutine eos_sound_speed_array

  !> Isentropic compressibility.
  elemental function eos_kappa(eos, sa, ct, p) result(kappa)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: kappa  !< Isentropic compressibility [1/Pa]
    real(dp) :: kappa_dp
    ! Also on a device

    kappa_dp = dp_kappa(eos, real(sa, dp), real(ct, dp), real(p, dp))
    kappa = real(kappa_dp, wp)
  end function eos_kappa

  !> Isentropic compressibility, for n points.
  pure subroutine eos_kappa_array(eos, n, sa, ct, p, kappa, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: kappa(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), kappa_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_kappa_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, kappa_dp)
      kappa(i:j) = real(kappa_dp(:j - i + 1), wp)
    end do
  end subroutine eos_kappa_array

  !> Cabbeling coefficient.
  elemental function eos_cabbeling(eos, sa, ct, p) result(cabbeling)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: cabbeling  !< Cabbeling coefficient [1/K2]
    real(dp) :: cabbeling_dp
    ! Also on a device

    cabbeling_dp = dp_cabbeling(eos, real(sa, dp), real(ct, dp), real(p, dp))
    cabbeling = real(cabbeling_dp, wp)
  end function eos_cabbeling

  !> Cabbeling coefficient, for n points.
  pure subroutine eos_cabbeling_array(eos, n, sa, ct, p, cabbeling, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: cabbeling(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), cabbeling_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_cabbeling_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, cabbeling_dp)
      cabbeling(i:j) = real(cabbeling_dp(:j - i + 1), wp)
    end do
  end subroutine eos_cabbeling_array

  !> Thermobaric coefficient.
  elemental function eos_thermobaric(eos, sa, ct, p) result(thermobaric)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: thermobaric  !< Thermobaric coefficient [1/(K Pa)]
    real(dp) :: thermobaric_dp
    ! Also on a device

    thermobaric_dp = dp_thermobaric(eos, real(sa, dp), real(ct, dp), real(p, dp))
    thermobaric = real(thermobaric_dp, wp)
  end function eos_thermobaric

  !> Thermobaric coefficient, for n points.
  pure subroutine eos_thermobaric_array(eos, n, sa, ct, p, thermobaric, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: thermobaric(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), thermobaric_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_thermobaric_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, thermobaric_dp)
      thermobaric(i:j) = real(thermobaric_dp(:j - i + 1), wp)
    end do
  end subroutine eos_thermobaric_array

  !> Specific enthalpy.
  elemental function eos_enthalpy(eos, sa, ct, p) result(h)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: h  !< [J/kg]
    real(dp) :: h_dp
    ! Also on a device

    h_dp = dp_enthalpy(eos, real(sa, dp), real(ct, dp), real(p, dp))
    h = real(h_dp, wp)
  end function eos_enthalpy

  !> Specific enthalpy, for n points.
  pure subroutine eos_enthalpy_array(eos, n, sa, ct, p, h, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: h(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), h_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_enthalpy_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, h_dp)
      h(i:j) = real(h_dp(:j - i + 1), wp)
    end do
  end subroutine eos_enthalpy_array

  !> Enthalpy less potential enthalpy.
  elemental function eos_dynamic_enthalpy(eos, sa, ct, p) result(h)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: h  !< [J/kg]
    real(dp) :: h_dp
    ! Also on a device

    h_dp = dp_dynamic_enthalpy(eos, real(sa, dp), real(ct, dp), real(p, dp))
    h = real(h_dp, wp)
  end function eos_dynamic_enthalpy

  !> Enthalpy less potential enthalpy, for n points.
  pure subroutine eos_dynamic_enthalpy_array(eos, n, sa, ct, p, h, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: h(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), h_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_dynamic_enthalpy_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, h_dp)
      h(i:j) = real(h_dp(:j - i + 1), wp)
    end do
  end subroutine eos_dynamic_enthalpy_array

  !> The difference of enthalpy between two pressures.
  elemental function eos_enthalpy_diff(eos, sa, ct, p_shallow, p_deep) result(dh)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p_shallow  !< Sea pressure above [dbar]
    real(wp), intent(in) :: p_deep  !< Sea pressure below [dbar]
    real(wp) :: dh  !< h(p_deep) - h(p_shallow) [J/kg]
    real(dp) :: dh_dp
    ! Also on a device

    dh_dp = dp_enthalpy_diff(eos, real(sa, dp), real(ct, dp), real(p_shallow, dp), real(p_deep, dp))
    dh = real(dh_dp, wp)
  end function eos_enthalpy_diff

  !> The difference of enthalpy between two pressures, for n points.
  pure subroutine eos_enthalpy_diff_array(eos, n, sa, ct, p_shallow, p_deep, dh, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_shallow(n), p_deep(n)
    real(wp), intent(inout) :: dh(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), &
        p_shallow_dp(max_block), p_deep_dp(max_block), dh_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_shallow_dp(:j - i + 1) = real(p_shallow(i:j), dp)
      p_deep_dp(:j - i + 1) = real(p_deep(i:j), dp)
      call dp_enthalpy_diff_array(eos, j - i + 1, sa_dp, ct_dp, p_shallow_dp, p_deep_dp, dh_dp)
      dh(i:j) = real(dh_dp(:j - i + 1), wp)
    end do
  end subroutine eos_enthalpy_diff_array

  !> First derivatives of enthalpy.
  elemental subroutine eos_enthalpy_first_derivatives(eos, sa, ct, p, h_sa, h_ct)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: h_sa  !< [J/g]
    real(wp), intent(out) :: h_ct  !< [J/(kg K)]
    real(dp) :: h_sa_dp, h_ct_dp
    ! Also on a device

    call dp_enthalpy_first_derivatives(eos, real(sa, dp), real(ct, dp), &
        real(p, dp), h_sa_dp, h_ct_dp)
    h_sa = real(h_sa_dp, wp)
    h_ct = real(h_ct_dp, wp)
  end subroutine eos_enthalpy_first_derivatives

  !> First derivatives of enthalpy, for n points.
  pure subroutine eos_enthalpy_first_array(eos, n, sa, ct, p, h_sa, h_ct, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: h_sa(n), h_ct(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), &
        h_sa_dp(max_block), h_ct_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_enthalpy_first_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, h_sa_dp, h_ct_dp)
      h_sa(i:j) = real(h_sa_dp(:j - i + 1), wp)
      h_ct(i:j) = real(h_ct_dp(:j - i + 1), wp)
    end do
  end subroutine eos_enthalpy_first_array

  !> Second derivatives of enthalpy.
  elemental subroutine eos_enthalpy_second_derivatives(eos, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: h_sa_sa  !< [J kg/g2]
    real(wp), intent(out) :: h_sa_ct  !< [J/(g K)]
    real(wp), intent(out) :: h_ct_ct  !< [J/(kg K2)]
    real(dp) :: h_sa_sa_dp, h_sa_ct_dp, h_ct_ct_dp
    ! Also on a device

    call dp_enthalpy_second_derivatives(eos, real(sa, dp), real(ct, &
        dp), real(p, dp), h_sa_sa_dp, h_sa_ct_dp, h_ct_ct_dp)
    h_sa_sa = real(h_sa_sa_dp, wp)
    h_sa_ct = real(h_sa_ct_dp, wp)
    h_ct_ct = real(h_ct_ct_dp, wp)
  end subroutine eos_enthalpy_second_derivatives

  !> Second derivatives of enthalpy, for n points.
  pure subroutine eos_enthalpy_second_array(eos, n, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: h_sa_sa(n), h_sa_ct(n), h_ct_ct(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), &
        h_sa_sa_dp(max_block), h_sa_ct_dp(max_block), &
        h_ct_ct_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_enthalpy_second_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, &
          h_sa_sa_dp, h_sa_ct_dp, h_ct_ct_dp)
      h_sa_sa(i:j) = real(h_sa_sa_dp(:j - i + 1), wp)
      h_sa_ct(i:j) = real(h_sa_ct_dp(:j - i + 1), wp)
      h_ct_ct(i:j) = real(h_ct_ct_dp(:j - i + 1), wp)
    end do
  end subroutine eos_enthalpy_second_array

  !> Specific internal energy.
  elemental function eos_internal_energy(eos, sa, ct, p) result(u)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: u  !< [J/kg]
    real(dp) :: u_dp
    ! Also on a device

    u_dp = dp_internal_energy(eos, real(sa, dp), real(ct, dp), real(p, dp))
    u = real(u_dp, wp)
  end function eos_internal_energy

  !> Specific internal energy, for n points.
  pure subroutine eos_internal_energy_array(eos, n, sa, ct, p, u, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: u(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), u_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_internal_energy_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, u_dp)
      u(i:j) = real(u_dp(:j - i + 1), wp)
    end do
  end subroutine eos_internal_energy_array

  !> Specific volume of the Standard Ocean.
  elemental function eos_specvol_sso_0(eos, p) result(v)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: v  !< Specific volume [m3/kg]
    real(dp) :: v_dp
    ! Also on a device

    v_dp = dp_specvol_sso_0(eos, real(p, dp))
    v = real(v_dp, wp)
  end function eos_specvol_sso_0

  !> Specific volume of the Standard Ocean, for n points.
  pure subroutine eos_specvol_sso_0_array(eos, n, p, v, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n)
    real(wp), intent(inout) :: v(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: p_dp(max_block), v_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_specvol_sso_0_array(eos, j - i + 1, p_dp, v_dp)
      v(i:j) = real(v_dp(:j - i + 1), wp)
    end do
  end subroutine eos_specvol_sso_0_array

  !> Enthalpy of the Standard Ocean.
  elemental function eos_enthalpy_sso_0(eos, p) result(h)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: h  !< [J/kg]
    real(dp) :: h_dp
    ! Also on a device

    h_dp = dp_enthalpy_sso_0(eos, real(p, dp))
    h = real(h_dp, wp)
  end function eos_enthalpy_sso_0

  !> Enthalpy of the Standard Ocean, for n points.
  pure subroutine eos_enthalpy_sso_0_array(eos, n, p, h, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n)
    real(wp), intent(inout) :: h(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: p_dp(max_block), h_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_enthalpy_sso_0_array(eos, j - i + 1, p_dp, h_dp)
      h(i:j) = real(h_dp(:j - i + 1), wp)
    end do
  end subroutine eos_enthalpy_sso_0_array

  !> SA from density; NaN outside 0 to 50 g/kg.
  elemental function eos_sa_from_rho(eos, rho, ct, p) result(sa)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: rho  !< In-situ density [kg/m3]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: sa  !< Absolute Salinity [g/kg]
    real(dp) :: sa_dp
    ! Also on a device

    sa_dp = dp_sa_from_rho(eos, real(rho, dp), real(ct, dp), real(p, dp))
    sa = real(sa_dp, wp)
  end function eos_sa_from_rho

  !> SA from density; NaN outside 0 to 50 g/kg, for n points.
  pure subroutine eos_sa_from_rho_array(eos, n, rho, ct, p, sa, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: rho(n), ct(n), p(n)
    real(wp), intent(inout) :: sa(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: rho_dp(max_block), ct_dp(max_block), p_dp(max_block), sa_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      rho_dp(:j - i + 1) = real(rho(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_sa_from_rho_array(eos, j - i + 1, rho_dp, ct_dp, p_dp, sa_dp)
      sa(i:j) = real(sa_dp(:j - i + 1), wp)
    end do
  end subroutine eos_sa_from_rho_array

  !> CT from density; NaN outside freezing to 40 degC.
  elemental subroutine eos_ct_from_rho(eos, rho, sa, p, ct, ct_multiple)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: rho  !< In-situ density [kg/m3]
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(out) :: ct_multiple  !< A colder root, if there is one [degC]
    real(dp) :: ct_dp, ct_multiple_dp
    ! Also on a device

    call dp_ct_from_rho(eos, real(rho, dp), real(sa, dp), real(p, dp), ct_dp, ct_multiple_dp)
    ct = real(ct_dp, wp)
    ct_multiple = real(ct_multiple_dp, wp)
  end subroutine eos_ct_from_rho

  !> CT from density; NaN outside freezing to 40 degC, for n points.
  pure subroutine eos_ct_from_rho_array(eos, n, rho, sa, p, ct, ct_multiple, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: rho(n), sa(n), p(n)
    real(wp), intent(inout) :: ct(n), ct_multiple(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: rho_dp(max_block), sa_dp(max_block), p_dp(max_block), &
        ct_dp(max_block), ct_multiple_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      rho_dp(:j - i + 1) = real(rho(i:j), dp)
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_ct_from_rho_array(eos, j - i + 1, rho_dp, sa_dp, p_dp, ct_dp, ct_multiple_dp)
      ct(i:j) = real(ct_dp(:j - i + 1), wp)
      ct_multiple(i:j) = real(ct_multiple_dp(:j - i + 1), wp)
    end do
  end subroutine eos_ct_from_rho_array

  !> CT from enthalpy; NaN outside 1 K below freezing to 40 degC.
  elemental function eos_ct_from_enthalpy(eos, sa, h, p) result(ct)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: h  !< [J/kg]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: ct  !< Conservative Temperature [degC]
    real(dp) :: ct_dp
    ! Also on a device

    ct_dp = dp_ct_from_enthalpy(eos, real(sa, dp), real(h, dp), real(p, dp))
    ct = real(ct_dp, wp)
  end function eos_ct_from_enthalpy

  !> CT from enthalpy; NaN outside 1 K below freezing to 40 degC, for n points.
  pure subroutine eos_ct_from_enthalpy_array(eos, n, sa, h, p, ct, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), h(n), p(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), h_dp(max_block), p_dp(max_block), ct_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      h_dp(:j - i + 1) = real(h(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_ct_from_enthalpy_array(eos, j - i + 1, sa_dp, h_dp, p_dp, ct_dp)
      ct(i:j) = real(ct_dp(:j - i + 1), wp)
    end do
  end subroutine eos_ct_from_enthalpy_array

  !> The CT of maximum density.
  elemental function eos_ct_maxdensity(eos, sa, p) result(ct)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: ct  !< Conservative Temperature [degC]
    real(dp) :: ct_dp
    ! Also on a device

    ct_dp = dp_ct_maxdensity(eos, real(sa, dp), real(p, dp))
    ct = real(ct_dp, wp)
  end function eos_ct_maxdensity

  !> The CT of maximum density, for n points.
  pure subroutine eos_ct_maxdensity_array(eos, n, sa, p, ct, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), p_dp(max_block), ct_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_ct_maxdensity_array(eos, j - i + 1, sa_dp, p_dp, ct_dp)
      ct(i:j) = real(ct_dp(:j - i + 1), wp)
    end do
  end subroutine eos_ct_maxdensity_array

  !> Montgomery potential of a layer, from phi at any p in it.
  elemental function eos_montgomery_potential(eos, sa, ct, p, phi) result(m)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: phi  !< Geopotential [m2/s2]
    real(wp) :: m  !< [m2/s2]
    real(dp) :: m_dp
    ! Also on a device

    m_dp = dp_montgomery_potential(eos, real(sa, dp), real(ct, dp), real(p, dp), real(phi, dp))
    m = real(m_dp, wp)
  end function eos_montgomery_potential

  !> Montgomery potential of a layer, from phi at any p in it, for n points.
  pure subroutine eos_montgomery_potential_array(eos, n, sa, ct, p, phi, m, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n), phi(n)
    real(wp), intent(inout) :: m(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), &
        phi_dp(max_block), m_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      phi_dp(:j - i + 1) = real(phi(i:j), dp)
      call dp_montgomery_potential_array(eos, j - i + 1, sa_dp, ct_dp, p_dp, phi_dp, m_dp)
      m(i:j) = real(m_dp(:j - i + 1), wp)
    end do
  end subroutine eos_montgomery_potential_array

  !> Height from sea pressure.
  elemental function eos_z_from_p(eos, p, lat, dyn_height, &
      surface_geopotential, constant_gravity) result(z)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: lat  !< Latitude [degrees north]
    real(wp) :: z  !< Height, positive up [m]
    real(wp), intent(in), optional :: dyn_height  !< Dynamic height from p = 0; 0 if absent [m2/s2]
    real(wp), intent(in), optional :: surface_geopotential  !< At p = 0; 0 if absent [m2/s2]
    logical, intent(in), optional :: constant_gravity  !< Whether g is the same at every depth
    real(dp) :: dyn_height_dp, surface_geopotential_dp, z_dp
    ! Also on a device

    if (present(dyn_height) .or. present(surface_geopotential)) then
      dyn_height_dp = 0
      if (present(dyn_height)) dyn_height_dp = real(dyn_height, dp)
      surface_geopotential_dp = 0
      if (present(surface_geopotential)) surface_geopotential_dp = real(surface_geopotential, dp)
      z_dp = dp_z_from_p(eos, real(p, dp), real(lat, dp), &
          dyn_height_dp, surface_geopotential_dp, &
          constant_gravity=constant_gravity)
    else
      z_dp = dp_z_from_p(eos, real(p, dp), real(lat, dp), constant_gravity=constant_gravity)
    end if
    z = real(z_dp, wp)
  end function eos_z_from_p

  !> Height from sea pressure, for n points.
  pure subroutine eos_z_from_p_array(eos, n, p, lat, z, dyn_height, &
      surface_geopotential, constant_gravity, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n), lat(n)
    real(wp), intent(inout) :: z(n)
    real(wp), intent(in), optional :: dyn_height(n), surface_geopotential(n)
    logical, intent(in), optional :: constant_gravity, mask(n)
    real(dp) :: p_dp(max_block), lat_dp(max_block), &
        dyn_height_dp(max_block), surface_geopotential_dp(max_block), &
        z_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      p_dp(:j - i + 1) = real(p(i:j), dp)
      lat_dp(:j - i + 1) = real(lat(i:j), dp)
      if (present(dyn_height) .or. present(surface_geopotential)) then
        dyn_height_dp = 0
        if (present(dyn_height)) dyn_height_dp(:j - i + 1) = real(dyn_height(i:j), dp)
        surface_geopotential_dp = 0
        if (present(surface_geopotential)) surface_geopotential_dp(:j - &
            i + 1) = real(surface_geopotential(i:j), dp)
        call dp_z_from_p_array(eos, j - i + 1, p_dp, lat_dp, z_dp, &
            dyn_height_dp, surface_geopotential_dp, &
            constant_gravity=constant_gravity)
      else
        call dp_z_from_p_array(eos, j - i + 1, p_dp, lat_dp, z_dp, &
            constant_gravity=constant_gravity)
      end if
      z(i:j) = real(z_dp(:j - i + 1), wp)
    end do
  end subroutine eos_z_from_p_array

  !> Sea pressure from height.
  elemental function eos_p_from_z(eos, z, lat, dyn_height, &
      surface_geopotential, constant_gravity) result(p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: z  !< Height, positive up [m]
    real(wp), intent(in) :: lat  !< Latitude [degrees north]
    real(wp) :: p  !< Sea pressure [dbar]
    real(wp), intent(in), optional :: dyn_height  !< Dynamic height from p = 0; 0 if absent [m2/s2]
    real(wp), intent(in), optional :: surface_geopotential  !< At p = 0; 0 if absent [m2/s2]
    logical, intent(in), optional :: constant_gravity  !< Whether g is the same at every depth
    real(dp) :: dyn_height_dp, surface_geopotential_dp, p_dp
    ! Also on a device

    if (present(dyn_height) .or. present(surface_geopotential)) then
      dyn_height_dp = 0
      if (present(dyn_height)) dyn_height_dp = real(dyn_height, dp)
      surface_geopotential_dp = 0
      if (present(surface_geopotential)) surface_geopotential_dp = real(surface_geopotential, dp)
      p_dp = dp_p_from_z(eos, real(z, dp), real(lat, dp), &
          dyn_height_dp, surface_geopotential_dp, &
          constant_gravity=constant_gravity)
    else
      p_dp = dp_p_from_z(eos, real(z, dp), real(lat, dp), constant_gravity=constant_gravity)
    end if
    p = real(p_dp, wp)
  end function eos_p_from_z

  !> Sea pressure from height, for n points.
  pure subroutine eos_p_from_z_array(eos, n, z, lat, p, dyn_height, &
      surface_geopotential, constant_gravity, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: z(n), lat(n)
    real(wp), intent(inout) :: p(n)
    real(wp), intent(in), optional :: dyn_height(n), surface_geopotential(n)
    logical, intent(in), optional :: constant_gravity, mask(n)
    real(dp) :: z_dp(max_block), lat_dp(max_block), &
        dyn_height_dp(max_block), surface_geopotential_dp(max_block), &
        p_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      z_dp(:j - i + 1) = real(z(i:j), dp)
      lat_dp(:j - i + 1) = real(lat(i:j), dp)
      if (present(dyn_height) .or. present(surface_geopotential)) then
        dyn_height_dp = 0
        if (present(dyn_height)) dyn_height_dp(:j - i + 1) = real(dyn_height(i:j), dp)
        surface_geopotential_dp = 0
        if (present(surface_geopotential)) surface_geopotential_dp(:j - &
            i + 1) = real(surface_geopotential(i:j), dp)
        call dp_p_from_z_array(eos, j - i + 1, z_dp, lat_dp, p_dp, &
            dyn_height_dp, surface_geopotential_dp, &
            constant_gravity=constant_gravity)
      else
        call dp_p_from_z_array(eos, j - i + 1, z_dp, lat_dp, p_dp, &
            constant_gravity=constant_gravity)
      end if
      p(i:j) = real(p_dp(:j - i + 1), wp)
    end do
  end subroutine eos_p_from_z_array

  !> Height from geopotential.
  elemental function eos_interface_height(phi, lat, constant_gravity) result(z)
    real(wp), intent(in) :: phi  !< Geopotential [m2/s2]
    real(wp), intent(in) :: lat  !< Latitude [degrees north]
    real(wp) :: z  !< Height, positive up [m]
    logical, intent(in), optional :: constant_gravity  !< Whether g is the same at every depth
    real(dp) :: z_dp
    ! Also on a device

    z_dp = dp_interface_height(real(phi, dp), real(lat, dp), constant_gravity=constant_gravity)
    z = real(z_dp, wp)
  end function eos_interface_height

  !> Height from geopotential, for n points.
  pure subroutine eos_interface_height_array(n, phi, lat, z, constant_gravity, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: phi(n), lat(n)
    real(wp), intent(inout) :: z(n)
    logical, intent(in), optional :: constant_gravity, mask(n)
    real(dp) :: phi_dp(max_block), lat_dp(max_block), z_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      phi_dp(:j - i + 1) = real(phi(i:j), dp)
      lat_dp(:j - i + 1) = real(lat(i:j), dp)
      call dp_interface_height_array(j - i + 1, phi_dp, lat_dp, z_dp, &
          constant_gravity=constant_gravity)
      z(i:j) = real(z_dp(:j - i + 1), wp)
    end do
  end subroutine eos_interface_height_array

  !> Gravitational acceleration.
  elemental function eos_grav(eos, lat, p) result(g)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: lat  !< Latitude [degrees north]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: g  !< [m/s2]
    real(dp) :: g_dp
    ! Also on a device

    g_dp = dp_grav(eos, real(lat, dp), real(p, dp))
    g = real(g_dp, wp)
  end function eos_grav

  !> Gravitational acceleration, for n points.
  pure subroutine eos_grav_array(eos, n, lat, p, g, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: lat(n), p(n)
    real(wp), intent(inout) :: g(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: lat_dp(max_block), p_dp(max_block), g_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      lat_dp(:j - i + 1) = real(lat(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_grav_array(eos, j - i + 1, lat_dp, p_dp, g_dp)
      g(i:j) = real(g_dp(:j - i + 1), wp)
    end do
  end subroutine eos_grav_array

  !> Squared buoyancy frequency; g is 9.7963 m/s2 if lat is absent.
  elemental subroutine eos_nsquared(eos, sa_shallow, ct_shallow, &
      p_shallow, sa_deep, ct_deep, p_deep, n2, p_mid, lat)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa_shallow  !< Absolute Salinity above [g/kg]
    real(wp), intent(in) :: ct_shallow  !< Conservative Temperature above [degC]
    real(wp), intent(in) :: p_shallow  !< Sea pressure above [dbar]
    real(wp), intent(in) :: sa_deep  !< Absolute Salinity below [g/kg]
    real(wp), intent(in) :: ct_deep  !< Conservative Temperature below [degC]
    real(wp), intent(in) :: p_deep  !< Sea pressure below [dbar]
    real(wp), intent(out) :: n2  !< [1/s2]
    real(wp), intent(out) :: p_mid  !< The mean of the two pressures [dbar]
    real(wp), intent(in), optional :: lat  !< Latitude [degrees north]
    real(dp) :: lat_dp, n2_dp, p_mid_dp
    ! Also on a device

    if (present(lat)) then
      lat_dp = 0
      if (present(lat)) lat_dp = real(lat, dp)
      call dp_nsquared(eos, real(sa_shallow, dp), real(ct_shallow, dp), &
          real(p_shallow, dp), real(sa_deep, dp), real(ct_deep, dp), &
          real(p_deep, dp), n2_dp, p_mid_dp, lat_dp)
    else
      call dp_nsquared(eos, real(sa_shallow, dp), real(ct_shallow, dp), &
          real(p_shallow, dp), real(sa_deep, dp), real(ct_deep, dp), &
          real(p_deep, dp), n2_dp, p_mid_dp)
    end if
    n2 = real(n2_dp, wp)
    p_mid = real(p_mid_dp, wp)
  end subroutine eos_nsquared

  !> Squared buoyancy frequency; g is 9.7963 m/s2 if lat is absent, for n points.
  pure subroutine eos_nsquared_array(eos, n, sa_shallow, ct_shallow, &
      p_shallow, sa_deep, ct_deep, p_deep, n2, p_mid, lat, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa_shallow(n), ct_shallow(n), p_shallow(n), &
        sa_deep(n), ct_deep(n), p_deep(n)
    real(wp), intent(inout) :: n2(n), p_mid(n)
    real(wp), intent(in), optional :: lat(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_shallow_dp(max_block), ct_shallow_dp(max_block), &
        p_shallow_dp(max_block), sa_deep_dp(max_block), &
        ct_deep_dp(max_block), p_deep_dp(max_block), lat_dp(max_block), &
        n2_dp(max_block), p_mid_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_shallow_dp(:j - i + 1) = real(sa_shallow(i:j), dp)
      ct_shallow_dp(:j - i + 1) = real(ct_shallow(i:j), dp)
      p_shallow_dp(:j - i + 1) = real(p_shallow(i:j), dp)
      sa_deep_dp(:j - i + 1) = real(sa_deep(i:j), dp)
      ct_deep_dp(:j - i + 1) = real(ct_deep(i:j), dp)
      p_deep_dp(:j - i + 1) = real(p_deep(i:j), dp)
      if (present(lat)) then
        lat_dp = 0
        if (present(lat)) lat_dp(:j - i + 1) = real(lat(i:j), dp)
        call dp_nsquared_array(eos, j - i + 1, sa_shallow_dp, &
            ct_shallow_dp, p_shallow_dp, sa_deep_dp, ct_deep_dp, &
            p_deep_dp, n2_dp, p_mid_dp, lat_dp)
      else
        call dp_nsquared_array(eos, j - i + 1, sa_shallow_dp, &
            ct_shallow_dp, p_shallow_dp, sa_deep_dp, ct_deep_dp, &
            p_deep_dp, n2_dp, p_mid_dp)
      end if
      n2(i:j) = real(n2_dp(:j - i + 1), wp)
      p_mid(i:j) = real(p_mid_dp(:j - i + 1), wp)
    end do
  end subroutine eos_nsquared_array

  !> CT from potential temperature.
  elemental function eos_ct_from_pt(sa, pt) result(ct)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: pt  !< Potential temperature at 0 dbar [degC]
    real(wp) :: ct  !< Conservative Temperature [degC]
    real(dp) :: ct_dp
    ! Also on a device

    ct_dp = dp_ct_from_pt(real(sa, dp), real(pt, dp))
    ct = real(ct_dp, wp)
  end function eos_ct_from_pt

  !> CT from potential temperature, for n points.
  pure subroutine eos_ct_from_pt_array(n, sa, pt, ct, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), pt(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), pt_dp(max_block), ct_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      pt_dp(:j - i + 1) = real(pt(i:j), dp)
      call dp_ct_from_pt_array(j - i + 1, sa_dp, pt_dp, ct_dp)
      ct(i:j) = real(ct_dp(:j - i + 1), wp)
    end do
  end subroutine eos_ct_from_pt_array

  !> Potential temperature from CT.
  elemental function eos_pt_from_ct(sa, ct) result(pt)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: pt  !< Potential temperature at 0 dbar [degC]
    real(dp) :: pt_dp
    ! Also on a device

    pt_dp = dp_pt_from_ct(real(sa, dp), real(ct, dp))
    pt = real(pt_dp, wp)
  end function eos_pt_from_ct

  !> Potential temperature from CT, for n points.
  pure subroutine eos_pt_from_ct_array(n, sa, ct, pt, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: pt(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), pt_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      call dp_pt_from_ct_array(j - i + 1, sa_dp, ct_dp, pt_dp)
      pt(i:j) = real(pt_dp(:j - i + 1), wp)
    end do
  end subroutine eos_pt_from_ct_array

  !> CT from in-situ temperature.
  elemental function eos_ct_from_t(sa, t, p) result(ct)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: t  !< In-situ temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: ct  !< Conservative Temperature [degC]
    real(dp) :: ct_dp
    ! Also on a device

    ct_dp = dp_ct_from_t(real(sa, dp), real(t, dp), real(p, dp))
    ct = real(ct_dp, wp)
  end function eos_ct_from_t

  !> CT from in-situ temperature, for n points.
  pure subroutine eos_ct_from_t_array(n, sa, t, p, ct, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), t(n), p(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), t_dp(max_block), p_dp(max_block), ct_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      t_dp(:j - i + 1) = real(t(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_ct_from_t_array(j - i + 1, sa_dp, t_dp, p_dp, ct_dp)
      ct(i:j) = real(ct_dp(:j - i + 1), wp)
    end do
  end subroutine eos_ct_from_t_array

  !> In-situ temperature from CT.
  elemental function eos_t_from_ct(sa, ct, p) result(t)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: t  !< In-situ temperature [degC]
    real(dp) :: t_dp
    ! Also on a device

    t_dp = dp_t_from_ct(real(sa, dp), real(ct, dp), real(p, dp))
    t = real(t_dp, wp)
  end function eos_t_from_ct

  !> In-situ temperature from CT, for n points.
  pure subroutine eos_t_from_ct_array(n, sa, ct, p, t, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: t(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), p_dp(max_block), t_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_t_from_ct_array(j - i + 1, sa_dp, ct_dp, p_dp, t_dp)
      t(i:j) = real(t_dp(:j - i + 1), wp)
    end do
  end subroutine eos_t_from_ct_array

  !> Potential from in-situ temperature.
  elemental function eos_pt0_from_t(sa, t, p) result(pt)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: t  !< In-situ temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: pt  !< Potential temperature at 0 dbar [degC]
    real(dp) :: pt_dp
    ! Also on a device

    pt_dp = dp_pt0_from_t(real(sa, dp), real(t, dp), real(p, dp))
    pt = real(pt_dp, wp)
  end function eos_pt0_from_t

  !> Potential from in-situ temperature, for n points.
  pure subroutine eos_pt0_from_t_array(n, sa, t, p, pt, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), t(n), p(n)
    real(wp), intent(inout) :: pt(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), t_dp(max_block), p_dp(max_block), pt_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      t_dp(:j - i + 1) = real(t(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      call dp_pt0_from_t_array(j - i + 1, sa_dp, t_dp, p_dp, pt_dp)
      pt(i:j) = real(pt_dp(:j - i + 1), wp)
    end do
  end subroutine eos_pt0_from_t_array

  !> The CT of freezing.
  elemental function eos_ct_freezing_poly(sa, p, saturation_fraction) result(ct)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: saturation_fraction  !< Dissolved air, from 0 for none to 1
    real(wp) :: ct  !< Conservative Temperature [degC]
    real(dp) :: ct_dp
    ! Also on a device

    ct_dp = dp_ct_freezing_poly(real(sa, dp), real(p, dp), real(saturation_fraction, dp))
    ct = real(ct_dp, wp)
  end function eos_ct_freezing_poly

  !> The CT of freezing, for n points.
  pure subroutine eos_ct_freezing_poly_array(n, sa, p, saturation_fraction, ct, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n), saturation_fraction(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), p_dp(max_block), &
        saturation_fraction_dp(max_block), ct_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      saturation_fraction_dp(:j - i + 1) = real(saturation_fraction(i:j), dp)
      call dp_ct_freezing_poly_array(j - i + 1, sa_dp, p_dp, saturation_fraction_dp, ct_dp)
      ct(i:j) = real(ct_dp(:j - i + 1), wp)
    end do
  end subroutine eos_ct_freezing_poly_array

  !> In-situ temperature of freezing.
  elemental function eos_t_freezing_poly(sa, p, saturation_fraction) result(t)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: saturation_fraction  !< Dissolved air, from 0 for none to 1
    real(wp) :: t  !< In-situ temperature [degC]
    real(dp) :: t_dp
    ! Also on a device

    t_dp = dp_t_freezing_poly(real(sa, dp), real(p, dp), real(saturation_fraction, dp))
    t = real(t_dp, wp)
  end function eos_t_freezing_poly

  !> In-situ temperature of freezing, for n points.
  pure subroutine eos_t_freezing_poly_array(n, sa, p, saturation_fraction, t, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n), saturation_fraction(n)
    real(wp), intent(inout) :: t(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), p_dp(max_block), &
        saturation_fraction_dp(max_block), t_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      p_dp(:j - i + 1) = real(p(i:j), dp)
      saturation_fraction_dp(:j - i + 1) = real(saturation_fraction(i:j), dp)
      call dp_t_freezing_poly_array(j - i + 1, sa_dp, p_dp, saturation_fraction_dp, t_dp)
      t(i:j) = real(t_dp(:j - i + 1), wp)
    end do
  end subroutine eos_t_freezing_poly_array

  !> Reference from Practical Salinity.
  elemental function eos_sr_from_sp(sp) result(sr)
    real(wp), intent(in) :: sp  !< Practical Salinity
    real(wp) :: sr  !< Reference Salinity [g/kg]
    real(dp) :: sr_dp
    ! Also on a device

    sr_dp = dp_sr_from_sp(real(sp, dp))
    sr = real(sr_dp, wp)
  end function eos_sr_from_sp

  !> Reference from Practical Salinity, for n points.
  pure subroutine eos_sr_from_sp_array(n, sp, sr, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sp(n)
    real(wp), intent(inout) :: sr(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sp_dp(max_block), sr_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sp_dp(:j - i + 1) = real(sp(i:j), dp)
      call dp_sr_from_sp_array(j - i + 1, sp_dp, sr_dp)
      sr(i:j) = real(sr_dp(:j - i + 1), wp)
    end do
  end subroutine eos_sr_from_sp_array

  !> Practical from Reference Salinity.
  elemental function eos_sp_from_sr(sr) result(sp)
    real(wp), intent(in) :: sr  !< Reference Salinity [g/kg]
    real(wp) :: sp  !< Practical Salinity
    real(dp) :: sp_dp
    ! Also on a device

    sp_dp = dp_sp_from_sr(real(sr, dp))
    sp = real(sp_dp, wp)
  end function eos_sp_from_sr

  !> Practical from Reference Salinity, for n points.
  pure subroutine eos_sp_from_sr_array(n, sr, sp, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sr(n)
    real(wp), intent(inout) :: sp(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sr_dp(max_block), sp_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sr_dp(:j - i + 1) = real(sr(i:j), dp)
      call dp_sp_from_sr_array(j - i + 1, sr_dp, sp_dp)
      sp(i:j) = real(sp_dp(:j - i + 1), wp)
    end do
  end subroutine eos_sp_from_sr_array

  !> In-situ density at one pressure, with eos_rho's bits, for n points.
  pure subroutine eos_rho_level_array(eos, n, sa, ct, p, rho, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p
    real(wp), intent(inout) :: rho(n)
    logical, intent(in), optional :: mask(n)
    real(dp) :: sa_dp(max_block), ct_dp(max_block), rho_dp(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      call dp_rho_level_array(eos, j - i + 1, sa_dp, ct_dp, real(p, dp), rho_dp)
      rho(i:j) = real(rho_dp(:j - i + 1), wp)
    end do
  end subroutine eos_rho_level_array

  !> The density of each of n waters at m pressures, which is eos_rho's to round-off.
  pure subroutine eos_rho_at_pressures(eos, n, m, sa, ct, p, rho, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n, m
    real(wp), intent(in) :: sa(n), ct(n)  !< [g/kg], [degC]
    real(wp), intent(in) :: p(n, m)  !< Sea pressure [dbar]
    real(wp), intent(inout) :: rho(n, m)  !< In-situ density [kg/m3]
    logical, intent(in), optional :: mask(n)
    integer, parameter :: at_once = 8  ! Pressures, so that the scratch has a fixed size
    real(dp) :: sa_dp(max_block), ct_dp(max_block)
    real(dp) :: p_dp(max_block*at_once), rho_dp(max_block*at_once)
    integer :: pressures
    integer :: i, j, k

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      sa_dp(:j - i + 1) = real(sa(i:j), dp)
      ct_dp(:j - i + 1) = real(ct(i:j), dp)
      do k = 1, m, at_once
        pressures = min(at_once, m - k + 1)
        call widen(n, pressures, i, j - i + 1, p(1, k), p_dp)
        call dp_rho_at_pressures(eos, j - i + 1, pressures, sa_dp, ct_dp, p_dp, rho_dp)
        call narrow(n, pressures, i, j - i + 1, rho_dp, rho(1, k))
      end do
    end do
  end subroutine eos_rho_at_pressures

  !> Geopotential at the interfaces [m2/s2].
  pure subroutine eos_geopotential(eos, ncol, nk, sa, ct, p, phi, &
      status, top, bottom, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), p(ncol, nk + 1)
    real(wp), intent(out) :: phi(ncol, nk + 1)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: top(ncol), bottom(ncol), fill
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(dp) :: sa_dp(abreast*nk), ct_dp(abreast*nk), p_dp(abreast*(nk &
        + 1)), phi_dp(abreast*(nk + 1)), top_dp(abreast), &
        bottom_dp(abreast)
    real(dp) :: dry
    integer :: tops(abreast), bottoms(abreast), i, m, own_status

    dry = nan
    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (present(top) .and. present(bottom)) status = eos_bad_arguments
    if (status /= eos_success) then
      phi = real(dry, wp)
      return
    end if
    if (present(fill)) dry = widened(fill)
    do i = 1, ncol, abreast
      m = min(abreast, ncol - i + 1)
      call wet_levels(ncol, nk, i, m, tops, bottoms, k_top, k_bottom)
      call widen(ncol, nk, i, m, sa, sa_dp)
      call widen(ncol, nk, i, m, ct, ct_dp)
      call widen(ncol, nk + 1, i, m, p, p_dp)
      top_dp = 0
      if (present(top)) call widen(ncol, 1, i, m, top, top_dp)
      bottom_dp = 0
      if (present(bottom)) call widen(ncol, 1, i, m, bottom, bottom_dp)
      if (present(bottom)) then
        call dp_geopotential(eos, m, nk, sa_dp, ct_dp, p_dp, phi_dp, &
            own_status, bottom=bottom_dp, k_top=tops, k_bottom=bottoms, &
            fill=dry)
      else
        call dp_geopotential(eos, m, nk, sa_dp, ct_dp, p_dp, phi_dp, &
            own_status, top=top_dp, k_top=tops, k_bottom=bottoms, &
            fill=dry)
      end if
      if (own_status /= eos_success) status = own_status
      call narrow(ncol, size(phi, 2), i, m, phi_dp, phi)
    end do
  end subroutine eos_geopotential

  !> Sea pressure at the interfaces [dbar].
  pure subroutine eos_interface_pressure(eos, ncol, nk, sa, ct, phi, p, &
      status, top, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), phi(ncol, nk + 1)
    real(wp), intent(out) :: p(ncol, nk + 1)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: top(ncol), fill
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(dp) :: sa_dp(abreast*nk), ct_dp(abreast*nk), &
        phi_dp(abreast*(nk + 1)), p_dp(abreast*(nk + 1)), top_dp(abreast)
    real(dp) :: dry
    integer :: tops(abreast), bottoms(abreast), i, m, own_status

    dry = nan
    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (status /= eos_success) then
      p = real(dry, wp)
      return
    end if
    if (present(fill)) dry = widened(fill)
    do i = 1, ncol, abreast
      m = min(abreast, ncol - i + 1)
      call wet_levels(ncol, nk, i, m, tops, bottoms, k_top, k_bottom)
      call widen(ncol, nk, i, m, sa, sa_dp)
      call widen(ncol, nk, i, m, ct, ct_dp)
      call widen(ncol, nk + 1, i, m, phi, phi_dp)
      top_dp = 0
      if (present(top)) call widen(ncol, 1, i, m, top, top_dp)
      call dp_interface_pressure(eos, m, nk, sa_dp, ct_dp, phi_dp, &
          p_dp, own_status, top=top_dp, k_top=tops, k_bottom=bottoms, &
          fill=dry)
      if (own_status /= eos_success) status = own_status
      call narrow(ncol, size(p, 2), i, m, p_dp, p)
    end do
  end subroutine eos_interface_pressure

  !> Dynamic height at the interfaces [m2/s2].
  pure subroutine eos_dynamic_height(eos, ncol, nk, sa, ct, p, psi, &
      status, p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), p(ncol, nk + 1)
    real(wp), intent(out) :: psi(ncol, nk + 1)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol), sa_ref(ncol, nk), ct_ref(ncol, nk), fill
    integer, intent(in), optional :: part
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(dp) :: sa_dp(abreast*nk), ct_dp(abreast*nk), p_dp(abreast*(nk &
        + 1)), psi_dp(abreast*(nk + 1)), p_ref_dp(abreast), &
        sa_ref_dp(abreast*nk), ct_ref_dp(abreast*nk)
    real(dp) :: dry
    integer :: tops(abreast), bottoms(abreast), i, m, own_status

    dry = nan
    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (status /= eos_success) then
      psi = real(dry, wp)
      return
    end if
    if (present(fill)) dry = widened(fill)
    do i = 1, ncol, abreast
      m = min(abreast, ncol - i + 1)
      call wet_levels(ncol, nk, i, m, tops, bottoms, k_top, k_bottom)
      call widen(ncol, nk, i, m, sa, sa_dp)
      call widen(ncol, nk, i, m, ct, ct_dp)
      call widen(ncol, nk + 1, i, m, p, p_dp)
      p_ref_dp = 0
      if (present(p_ref)) call widen(ncol, 1, i, m, p_ref, p_ref_dp)
      sa_ref_dp = sso
      if (present(sa_ref)) call widen(ncol, nk, i, m, sa_ref, sa_ref_dp)
      ct_ref_dp = 0
      if (present(ct_ref)) call widen(ncol, nk, i, m, ct_ref, ct_ref_dp)
      where (p_ref_dp == real(eos_at_bottom, dp)) p_ref_dp = dp_at_bottom
      call dp_dynamic_height(eos, m, nk, sa_dp, ct_dp, p_dp, psi_dp, &
          own_status, p_ref=p_ref_dp, sa_ref=sa_ref_dp, &
          ct_ref=ct_ref_dp, part=part, k_top=tops, k_bottom=bottoms, &
          fill=dry)
      if (own_status /= eos_success) status = own_status
      call narrow(ncol, size(psi, 2), i, m, psi_dp, psi)
    end do
  end subroutine eos_dynamic_height

  !> Steric height at the interfaces [m].
  pure subroutine eos_steric_height(eos, ncol, nk, sa, ct, p, height, &
      status, p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), p(ncol, nk + 1)
    real(wp), intent(out) :: height(ncol, nk + 1)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol), sa_ref(ncol, nk), ct_ref(ncol, nk), fill
    integer, intent(in), optional :: part
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(dp) :: sa_dp(abreast*nk), ct_dp(abreast*nk), p_dp(abreast*(nk &
        + 1)), height_dp(abreast*(nk + 1)), p_ref_dp(abreast), &
        sa_ref_dp(abreast*nk), ct_ref_dp(abreast*nk)
    real(dp) :: dry
    integer :: tops(abreast), bottoms(abreast), i, m, own_status

    dry = nan
    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (status /= eos_success) then
      height = real(dry, wp)
      return
    end if
    if (present(fill)) dry = widened(fill)
    do i = 1, ncol, abreast
      m = min(abreast, ncol - i + 1)
      call wet_levels(ncol, nk, i, m, tops, bottoms, k_top, k_bottom)
      call widen(ncol, nk, i, m, sa, sa_dp)
      call widen(ncol, nk, i, m, ct, ct_dp)
      call widen(ncol, nk + 1, i, m, p, p_dp)
      p_ref_dp = 0
      if (present(p_ref)) call widen(ncol, 1, i, m, p_ref, p_ref_dp)
      sa_ref_dp = sso
      if (present(sa_ref)) call widen(ncol, nk, i, m, sa_ref, sa_ref_dp)
      ct_ref_dp = 0
      if (present(ct_ref)) call widen(ncol, nk, i, m, ct_ref, ct_ref_dp)
      where (p_ref_dp == real(eos_at_bottom, dp)) p_ref_dp = dp_at_bottom
      call dp_steric_height(eos, m, nk, sa_dp, ct_dp, p_dp, height_dp, &
          own_status, p_ref=p_ref_dp, sa_ref=sa_ref_dp, &
          ct_ref=ct_ref_dp, part=part, k_top=tops, k_bottom=bottoms, &
          fill=dry)
      if (own_status /= eos_success) status = own_status
      call narrow(ncol, size(height, 2), i, m, height_dp, height)
    end do
  end subroutine eos_steric_height

  !> Dynamic height at mid-layer [m2/s2].
  pure subroutine eos_geo_strf_dyn_height_pc(eos, ncol, nk, sa, ct, &
      delta_p, psi, p_mid, status, p_ref, p_top, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), delta_p(ncol, nk)
    real(wp), intent(out) :: psi(ncol, nk), p_mid(ncol, nk)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol), p_top(ncol), fill
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(dp) :: sa_dp(abreast*nk), ct_dp(abreast*nk), &
        delta_p_dp(abreast*nk), psi_dp(abreast*nk), &
        p_mid_dp(abreast*nk), p_ref_dp(abreast), p_top_dp(abreast)
    real(dp) :: dry
    integer :: tops(abreast), bottoms(abreast), i, m, own_status

    dry = nan
    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (status /= eos_success) then
      psi = real(dry, wp)
      p_mid = real(dry, wp)
      return
    end if
    if (present(fill)) dry = widened(fill)
    do i = 1, ncol, abreast
      m = min(abreast, ncol - i + 1)
      call wet_levels(ncol, nk, i, m, tops, bottoms, k_top, k_bottom)
      call widen(ncol, nk, i, m, sa, sa_dp)
      call widen(ncol, nk, i, m, ct, ct_dp)
      call widen(ncol, nk, i, m, delta_p, delta_p_dp)
      p_ref_dp = 0
      if (present(p_ref)) call widen(ncol, 1, i, m, p_ref, p_ref_dp)
      p_top_dp = 0
      if (present(p_top)) call widen(ncol, 1, i, m, p_top, p_top_dp)
      where (p_ref_dp == real(eos_at_bottom, dp)) p_ref_dp = dp_at_bottom
      call dp_geo_strf_dyn_height_pc(eos, m, nk, sa_dp, ct_dp, &
          delta_p_dp, psi_dp, p_mid_dp, own_status, p_ref=p_ref_dp, &
          p_top=p_top_dp, k_top=tops, k_bottom=bottoms, fill=dry)
      if (own_status /= eos_success) status = own_status
      call narrow(ncol, size(psi, 2), i, m, psi_dp, psi)
      call narrow(ncol, size(p_mid, 2), i, m, p_mid_dp, p_mid)
    end do
  end subroutine eos_geo_strf_dyn_height_pc

  !> The isopycnal streamfunction at mid-layer [m2/s2].
  pure subroutine eos_geo_strf_isopycnal_pc(eos, ncol, nk, sa, ct, &
      delta_p, sa_iso, ct_iso, p_iso, psi, p_mid, status, p_top, k_top, &
      k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), delta_p(ncol, &
        nk), sa_iso(ncol), ct_iso(ncol), p_iso(ncol)
    real(wp), intent(out) :: psi(ncol, nk), p_mid(ncol, nk)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_top(ncol), fill
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(dp) :: sa_dp(abreast*nk), ct_dp(abreast*nk), &
        delta_p_dp(abreast*nk), sa_iso_dp(abreast), ct_iso_dp(abreast), &
        p_iso_dp(abreast), psi_dp(abreast*nk), p_mid_dp(abreast*nk), &
        p_top_dp(abreast)
    real(dp) :: dry
    integer :: tops(abreast), bottoms(abreast), i, m, own_status

    dry = nan
    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (status /= eos_success) then
      psi = real(dry, wp)
      p_mid = real(dry, wp)
      return
    end if
    if (present(fill)) dry = widened(fill)
    do i = 1, ncol, abreast
      m = min(abreast, ncol - i + 1)
      call wet_levels(ncol, nk, i, m, tops, bottoms, k_top, k_bottom)
      call widen(ncol, nk, i, m, sa, sa_dp)
      call widen(ncol, nk, i, m, ct, ct_dp)
      call widen(ncol, nk, i, m, delta_p, delta_p_dp)
      call widen(ncol, 1, i, m, sa_iso, sa_iso_dp)
      call widen(ncol, 1, i, m, ct_iso, ct_iso_dp)
      call widen(ncol, 1, i, m, p_iso, p_iso_dp)
      p_top_dp = 0
      if (present(p_top)) call widen(ncol, 1, i, m, p_top, p_top_dp)
      call dp_geo_strf_isopycnal_pc(eos, m, nk, sa_dp, ct_dp, &
          delta_p_dp, sa_iso_dp, ct_iso_dp, p_iso_dp, psi_dp, p_mid_dp, &
          own_status, p_top=p_top_dp, k_top=tops, k_bottom=bottoms, &
          fill=dry)
      if (own_status /= eos_success) status = own_status
      call narrow(ncol, size(psi, 2), i, m, psi_dp, psi)
      call narrow(ncol, size(p_mid, 2), i, m, p_mid_dp, p_mid)
    end do
  end subroutine eos_geo_strf_isopycnal_pc

  !> Dynamic height at samples [m2/s2].
  pure subroutine eos_geo_strf_dyn_height(eos, ncol, nk, sa, ct, p, &
      psi, status, p_ref, linear, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), p(ncol, nk)
    real(wp), intent(out) :: psi(ncol, nk)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol), fill
    logical, intent(in), optional :: linear
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(dp) :: sa_dp(abreast*nk), ct_dp(abreast*nk), p_dp(abreast*nk), &
        psi_dp(abreast*nk), p_ref_dp(abreast)
    real(dp) :: dry
    integer :: tops(abreast), bottoms(abreast), i, m, own_status

    dry = nan
    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (status /= eos_success) then
      psi = real(dry, wp)
      return
    end if
    if (present(fill)) dry = widened(fill)
    do i = 1, ncol, abreast
      m = min(abreast, ncol - i + 1)
      call wet_levels(ncol, nk, i, m, tops, bottoms, k_top, k_bottom)
      call widen(ncol, nk, i, m, sa, sa_dp)
      call widen(ncol, nk, i, m, ct, ct_dp)
      call widen(ncol, nk, i, m, p, p_dp)
      p_ref_dp = 0
      if (present(p_ref)) call widen(ncol, 1, i, m, p_ref, p_ref_dp)
      where (p_ref_dp == real(eos_at_bottom, dp)) p_ref_dp = dp_at_bottom
      call dp_geo_strf_dyn_height(eos, m, nk, sa_dp, ct_dp, p_dp, &
          psi_dp, own_status, p_ref=p_ref_dp, linear=linear, &
          k_top=tops, k_bottom=bottoms, fill=dry)
      if (own_status /= eos_success) status = own_status
      call narrow(ncol, size(psi, 2), i, m, psi_dp, psi)
    end do
  end subroutine eos_geo_strf_dyn_height

  !> Steric height at samples [m].
  pure subroutine eos_geo_strf_steric_height(eos, ncol, nk, sa, ct, p, &
      height, status, p_ref, linear, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), p(ncol, nk)
    real(wp), intent(out) :: height(ncol, nk)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol), fill
    logical, intent(in), optional :: linear
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(dp) :: sa_dp(abreast*nk), ct_dp(abreast*nk), p_dp(abreast*nk), &
        height_dp(abreast*nk), p_ref_dp(abreast)
    real(dp) :: dry
    integer :: tops(abreast), bottoms(abreast), i, m, own_status

    dry = nan
    status = column_status(eos, ncol, nk, k_top, k_bottom)
    if (status /= eos_success) then
      height = real(dry, wp)
      return
    end if
    if (present(fill)) dry = widened(fill)
    do i = 1, ncol, abreast
      m = min(abreast, ncol - i + 1)
      call wet_levels(ncol, nk, i, m, tops, bottoms, k_top, k_bottom)
      call widen(ncol, nk, i, m, sa, sa_dp)
      call widen(ncol, nk, i, m, ct, ct_dp)
      call widen(ncol, nk, i, m, p, p_dp)
      p_ref_dp = 0
      if (present(p_ref)) call widen(ncol, 1, i, m, p_ref, p_ref_dp)
      where (p_ref_dp == real(eos_at_bottom, dp)) p_ref_dp = dp_at_bottom
      call dp_geo_strf_steric_height(eos, m, nk, sa_dp, ct_dp, p_dp, &
          height_dp, own_status, p_ref=p_ref_dp, linear=linear, &
          k_top=tops, k_bottom=bottoms, fill=dry)
      if (own_status /= eos_success) status = own_status
      call narrow(ncol, size(height, 2), i, m, height_dp, height)
    end do
  end subroutine eos_geo_strf_steric_height
end module pyeos_single
