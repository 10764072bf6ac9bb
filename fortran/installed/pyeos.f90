! Written by tools/generate.py; change that, not this.

!> The module pyeos of the installed library, with the names and bits of fortran/src/pyeos.f90.
!>
!> Each routine for arrays or columns calls the copy that was compiled for this processor's widest
!> vectors. tools/variant.sh makes those copies. The elemental forms are scalar, and exist once.
module pyeos
  use, intrinsic :: iso_c_binding, only: c_int
  use pyeos_constants, only: wp
  use pyeos_constants, only: eos_wp => wp, eos_cp0 => cp0
  use pyeos_selection, only: eos_t, eos_teos48, eos_teos75, eos_select, &
      eos_name, eos_message, eos_success, eos_unknown_name, &
      eos_missing_file, eos_unreadable_file, eos_missing_group, &
      eos_missing_name, eos_bad_group, eos_repeated_name, &
      eos_not_selected, eos_inverted_layer, eos_bad_arguments, &
      eos_other_bits, eos_wrong_values
  use pyeos_namelist, only: eos_read_namelist
  use pyeos_points, only: eos_specvol, eos_rho, eos_alpha, eos_beta, &
      eos_alpha_on_beta, eos_rho_alpha_beta, eos_specvol_alpha_beta, &
      eos_specvol_anom_standard, eos_sigma0, eos_sigma1, eos_sigma2, &
      eos_sigma3, eos_sigma4, eos_specvol_anomaly, eos_layer_specvol, &
      eos_linear_layer_specvol, eos_rho_anomaly, eos_layer_rho, &
      eos_linear_layer_rho, eos_specvol_first_derivatives, &
      eos_specvol_second_derivatives, eos_rho_first_derivatives, &
      eos_rho_second_derivatives, eos_sound_speed, eos_kappa, &
      eos_cabbeling, eos_thermobaric, eos_enthalpy, &
      eos_dynamic_enthalpy, eos_enthalpy_diff, &
      eos_enthalpy_first_derivatives, eos_enthalpy_second_derivatives, &
      eos_internal_energy, eos_specvol_sso_0, eos_enthalpy_sso_0, &
      eos_sa_from_rho
  use pyeos_points, only: eos_ct_from_rho, eos_ct_from_enthalpy, &
      eos_ct_maxdensity, eos_montgomery_potential, eos_z_from_p, &
      eos_p_from_z, eos_interface_height, eos_grav, eos_nsquared, &
      eos_ct_from_pt, eos_pt_from_ct, eos_ct_from_t, eos_t_from_ct, &
      eos_pt0_from_t, eos_ct_freezing_poly, eos_t_freezing_poly, &
      eos_sr_from_sp, eos_sp_from_sr
  use pyeos_avx512_points, only: avx512_specvol_array => &
      eos_specvol_array, avx512_rho_array => eos_rho_array, &
      avx512_alpha_array => eos_alpha_array, avx512_beta_array => &
      eos_beta_array, avx512_alpha_on_beta_array => &
      eos_alpha_on_beta_array, avx512_rho_alpha_beta_array => &
      eos_rho_alpha_beta_array, avx512_specvol_alpha_beta_array => &
      eos_specvol_alpha_beta_array, avx512_specvol_anom_standard_array &
      => eos_specvol_anom_standard_array, avx512_sigma0_array => &
      eos_sigma0_array, avx512_sigma1_array => eos_sigma1_array, &
      avx512_sigma2_array => eos_sigma2_array, avx512_sigma3_array => &
      eos_sigma3_array, avx512_sigma4_array => eos_sigma4_array, &
      avx512_specvol_anomaly_array => eos_specvol_anomaly_array, &
      avx512_layer_specvol_array => eos_layer_specvol_array, &
      avx512_linear_layer_specvol_array => &
      eos_linear_layer_specvol_array, avx512_rho_anomaly_array => &
      eos_rho_anomaly_array, avx512_layer_rho_array => &
      eos_layer_rho_array, avx512_linear_layer_rho_array => &
      eos_linear_layer_rho_array, avx512_specvol_first_array => &
      eos_specvol_first_array, avx512_specvol_second_array => &
      eos_specvol_second_array, avx512_rho_first_derivatives_array => &
      eos_rho_first_derivatives_array, avx512_rho_second_array => &
      eos_rho_second_array, avx512_sound_speed_array => &
      eos_sound_speed_array, avx512_kappa_array => eos_kappa_array, &
      avx512_cabbeling_array => eos_cabbeling_array, &
      avx512_thermobaric_array => eos_thermobaric_array, &
      avx512_enthalpy_array => eos_enthalpy_array, &
      avx512_dynamic_enthalpy_array => eos_dynamic_enthalpy_array, &
      avx512_enthalpy_diff_array => eos_enthalpy_diff_array, &
      avx512_enthalpy_first_array => eos_enthalpy_first_array, &
      avx512_enthalpy_second_array => eos_enthalpy_second_array, &
      avx512_internal_energy_array => eos_internal_energy_array, &
      avx512_specvol_sso_0_array => eos_specvol_sso_0_array, &
      avx512_enthalpy_sso_0_array => eos_enthalpy_sso_0_array, &
      avx512_sa_from_rho_array => eos_sa_from_rho_array
  use pyeos_avx512_points, only: avx512_ct_from_rho_array => &
      eos_ct_from_rho_array, avx512_ct_from_enthalpy_array => &
      eos_ct_from_enthalpy_array, avx512_ct_maxdensity_array => &
      eos_ct_maxdensity_array, avx512_montgomery_potential_array => &
      eos_montgomery_potential_array, avx512_z_from_p_array => &
      eos_z_from_p_array, avx512_p_from_z_array => eos_p_from_z_array, &
      avx512_interface_height_array => eos_interface_height_array, &
      avx512_grav_array => eos_grav_array, avx512_nsquared_array => &
      eos_nsquared_array, avx512_ct_from_pt_array => &
      eos_ct_from_pt_array, avx512_pt_from_ct_array => &
      eos_pt_from_ct_array, avx512_ct_from_t_array => &
      eos_ct_from_t_array, avx512_t_from_ct_array => &
      eos_t_from_ct_array, avx512_pt0_from_t_array => &
      eos_pt0_from_t_array, avx512_ct_freezing_poly_array => &
      eos_ct_freezing_poly_array, avx512_t_freezing_poly_array => &
      eos_t_freezing_poly_array, avx512_sr_from_sp_array => &
      eos_sr_from_sp_array, avx512_sp_from_sr_array => &
      eos_sp_from_sr_array, avx512_rho_level_array => &
      eos_rho_level_array, avx512_rho_at_pressures => &
      eos_rho_at_pressures
  use pyeos_avx2_points, only: avx2_specvol_array => eos_specvol_array, &
      avx2_rho_array => eos_rho_array, avx2_alpha_array => &
      eos_alpha_array, avx2_beta_array => eos_beta_array, &
      avx2_alpha_on_beta_array => eos_alpha_on_beta_array, &
      avx2_rho_alpha_beta_array => eos_rho_alpha_beta_array, &
      avx2_specvol_alpha_beta_array => eos_specvol_alpha_beta_array, &
      avx2_specvol_anom_standard_array => &
      eos_specvol_anom_standard_array, avx2_sigma0_array => &
      eos_sigma0_array, avx2_sigma1_array => eos_sigma1_array, &
      avx2_sigma2_array => eos_sigma2_array, avx2_sigma3_array => &
      eos_sigma3_array, avx2_sigma4_array => eos_sigma4_array, &
      avx2_specvol_anomaly_array => eos_specvol_anomaly_array, &
      avx2_layer_specvol_array => eos_layer_specvol_array, &
      avx2_linear_layer_specvol_array => &
      eos_linear_layer_specvol_array, avx2_rho_anomaly_array => &
      eos_rho_anomaly_array, avx2_layer_rho_array => &
      eos_layer_rho_array, avx2_linear_layer_rho_array => &
      eos_linear_layer_rho_array, avx2_specvol_first_array => &
      eos_specvol_first_array, avx2_specvol_second_array => &
      eos_specvol_second_array, avx2_rho_first_derivatives_array => &
      eos_rho_first_derivatives_array, avx2_rho_second_array => &
      eos_rho_second_array, avx2_sound_speed_array => &
      eos_sound_speed_array, avx2_kappa_array => eos_kappa_array, &
      avx2_cabbeling_array => eos_cabbeling_array, &
      avx2_thermobaric_array => eos_thermobaric_array, &
      avx2_enthalpy_array => eos_enthalpy_array, &
      avx2_dynamic_enthalpy_array => eos_dynamic_enthalpy_array, &
      avx2_enthalpy_diff_array => eos_enthalpy_diff_array, &
      avx2_enthalpy_first_array => eos_enthalpy_first_array, &
      avx2_enthalpy_second_array => eos_enthalpy_second_array, &
      avx2_internal_energy_array => eos_internal_energy_array, &
      avx2_specvol_sso_0_array => eos_specvol_sso_0_array, &
      avx2_enthalpy_sso_0_array => eos_enthalpy_sso_0_array, &
      avx2_sa_from_rho_array => eos_sa_from_rho_array
  use pyeos_avx2_points, only: avx2_ct_from_rho_array => &
      eos_ct_from_rho_array, avx2_ct_from_enthalpy_array => &
      eos_ct_from_enthalpy_array, avx2_ct_maxdensity_array => &
      eos_ct_maxdensity_array, avx2_montgomery_potential_array => &
      eos_montgomery_potential_array, avx2_z_from_p_array => &
      eos_z_from_p_array, avx2_p_from_z_array => eos_p_from_z_array, &
      avx2_interface_height_array => eos_interface_height_array, &
      avx2_grav_array => eos_grav_array, avx2_nsquared_array => &
      eos_nsquared_array, avx2_ct_from_pt_array => &
      eos_ct_from_pt_array, avx2_pt_from_ct_array => &
      eos_pt_from_ct_array, avx2_ct_from_t_array => &
      eos_ct_from_t_array, avx2_t_from_ct_array => eos_t_from_ct_array, &
      avx2_pt0_from_t_array => eos_pt0_from_t_array, &
      avx2_ct_freezing_poly_array => eos_ct_freezing_poly_array, &
      avx2_t_freezing_poly_array => eos_t_freezing_poly_array, &
      avx2_sr_from_sp_array => eos_sr_from_sp_array, &
      avx2_sp_from_sr_array => eos_sp_from_sr_array, &
      avx2_rho_level_array => eos_rho_level_array, &
      avx2_rho_at_pressures => eos_rho_at_pressures
  use pyeos_points, only: baseline_specvol_array => eos_specvol_array, &
      baseline_rho_array => eos_rho_array, baseline_alpha_array => &
      eos_alpha_array, baseline_beta_array => eos_beta_array, &
      baseline_alpha_on_beta_array => eos_alpha_on_beta_array, &
      baseline_rho_alpha_beta_array => eos_rho_alpha_beta_array, &
      baseline_specvol_alpha_beta_array => &
      eos_specvol_alpha_beta_array, &
      baseline_specvol_anom_standard_array => &
      eos_specvol_anom_standard_array, baseline_sigma0_array => &
      eos_sigma0_array, baseline_sigma1_array => eos_sigma1_array, &
      baseline_sigma2_array => eos_sigma2_array, baseline_sigma3_array &
      => eos_sigma3_array, baseline_sigma4_array => eos_sigma4_array, &
      baseline_specvol_anomaly_array => eos_specvol_anomaly_array, &
      baseline_layer_specvol_array => eos_layer_specvol_array, &
      baseline_linear_layer_specvol_array => &
      eos_linear_layer_specvol_array, baseline_rho_anomaly_array => &
      eos_rho_anomaly_array, baseline_layer_rho_array => &
      eos_layer_rho_array, baseline_linear_layer_rho_array => &
      eos_linear_layer_rho_array, baseline_specvol_first_array => &
      eos_specvol_first_array, baseline_specvol_second_array => &
      eos_specvol_second_array, baseline_rho_first_derivatives_array => &
      eos_rho_first_derivatives_array, baseline_rho_second_array => &
      eos_rho_second_array, baseline_sound_speed_array => &
      eos_sound_speed_array, baseline_kappa_array => eos_kappa_array, &
      baseline_cabbeling_array => eos_cabbeling_array, &
      baseline_thermobaric_array => eos_thermobaric_array, &
      baseline_enthalpy_array => eos_enthalpy_array, &
      baseline_dynamic_enthalpy_array => eos_dynamic_enthalpy_array, &
      baseline_enthalpy_diff_array => eos_enthalpy_diff_array, &
      baseline_enthalpy_first_array => eos_enthalpy_first_array, &
      baseline_enthalpy_second_array => eos_enthalpy_second_array, &
      baseline_internal_energy_array => eos_internal_energy_array, &
      baseline_specvol_sso_0_array => eos_specvol_sso_0_array, &
      baseline_enthalpy_sso_0_array => eos_enthalpy_sso_0_array, &
      baseline_sa_from_rho_array => eos_sa_from_rho_array
  use pyeos_points, only: baseline_ct_from_rho_array => &
      eos_ct_from_rho_array, baseline_ct_from_enthalpy_array => &
      eos_ct_from_enthalpy_array, baseline_ct_maxdensity_array => &
      eos_ct_maxdensity_array, baseline_montgomery_potential_array => &
      eos_montgomery_potential_array, baseline_z_from_p_array => &
      eos_z_from_p_array, baseline_p_from_z_array => &
      eos_p_from_z_array, baseline_interface_height_array => &
      eos_interface_height_array, baseline_grav_array => &
      eos_grav_array, baseline_nsquared_array => eos_nsquared_array, &
      baseline_ct_from_pt_array => eos_ct_from_pt_array, &
      baseline_pt_from_ct_array => eos_pt_from_ct_array, &
      baseline_ct_from_t_array => eos_ct_from_t_array, &
      baseline_t_from_ct_array => eos_t_from_ct_array, &
      baseline_pt0_from_t_array => eos_pt0_from_t_array, &
      baseline_ct_freezing_poly_array => eos_ct_freezing_poly_array, &
      baseline_t_freezing_poly_array => eos_t_freezing_poly_array, &
      baseline_sr_from_sp_array => eos_sr_from_sp_array, &
      baseline_sp_from_sr_array => eos_sp_from_sr_array, &
      baseline_rho_level_array => eos_rho_level_array, &
      baseline_rho_at_pressures => eos_rho_at_pressures
  use pyeos_avx512_hydrostatic, only: avx512_geopotential => &
      eos_geopotential, avx512_interface_pressure => &
      eos_interface_pressure
  use pyeos_avx2_hydrostatic, only: avx2_geopotential => &
      eos_geopotential, avx2_interface_pressure => eos_interface_pressure
  use pyeos_hydrostatic, only: baseline_geopotential => &
      eos_geopotential, baseline_interface_pressure => &
      eos_interface_pressure
  use pyeos_anomalies, only: eos_at_bottom, eos_steric, eos_thermosteric, eos_halosteric
  use pyeos_avx512_anomalies, only: avx512_dynamic_height => &
      eos_dynamic_height, avx512_steric_height => eos_steric_height, &
      avx512_geo_strf_dyn_height_pc => eos_geo_strf_dyn_height_pc, &
      avx512_geo_strf_isopycnal_pc => eos_geo_strf_isopycnal_pc
  use pyeos_avx2_anomalies, only: avx2_dynamic_height => &
      eos_dynamic_height, avx2_steric_height => eos_steric_height, &
      avx2_geo_strf_dyn_height_pc => eos_geo_strf_dyn_height_pc, &
      avx2_geo_strf_isopycnal_pc => eos_geo_strf_isopycnal_pc
  use pyeos_anomalies, only: baseline_dynamic_height => &
      eos_dynamic_height, baseline_steric_height => eos_steric_height, &
      baseline_geo_strf_dyn_height_pc => eos_geo_strf_dyn_height_pc, &
      baseline_geo_strf_isopycnal_pc => eos_geo_strf_isopycnal_pc
  use pyeos_avx512_profiles, only: avx512_geo_strf_dyn_height => &
      eos_geo_strf_dyn_height, avx512_geo_strf_steric_height => &
      eos_geo_strf_steric_height
  use pyeos_avx2_profiles, only: avx2_geo_strf_dyn_height => &
      eos_geo_strf_dyn_height, avx2_geo_strf_steric_height => &
      eos_geo_strf_steric_height
  use pyeos_profiles, only: baseline_geo_strf_dyn_height => &
      eos_geo_strf_dyn_height, baseline_geo_strf_steric_height => &
      eos_geo_strf_steric_height
  use pyeos_avx512_check, only: avx512_selfcheck => eos_selfcheck
  use pyeos_avx2_check, only: avx2_selfcheck => eos_selfcheck
  use pyeos_check, only: baseline_selfcheck => eos_selfcheck
  implicit none
  private
  public :: eos_wp, eos_cp0, eos_t, eos_teos48, eos_teos75, eos_select, &
      eos_name, eos_message, eos_success, eos_unknown_name, &
      eos_missing_file, eos_unreadable_file, eos_missing_group, &
      eos_missing_name, eos_bad_group, eos_repeated_name, &
      eos_not_selected, eos_inverted_layer, eos_bad_arguments, &
      eos_other_bits, eos_wrong_values, eos_read_namelist, eos_specvol, &
      eos_rho, eos_alpha, eos_beta, eos_alpha_on_beta, &
      eos_rho_alpha_beta, eos_specvol_alpha_beta, &
      eos_specvol_anom_standard, eos_sigma0, eos_sigma1, eos_sigma2, &
      eos_sigma3, eos_sigma4, eos_specvol_anomaly
  public :: eos_layer_specvol, eos_linear_layer_specvol, &
      eos_rho_anomaly, eos_layer_rho, eos_linear_layer_rho, &
      eos_specvol_first_derivatives, eos_specvol_second_derivatives, &
      eos_rho_first_derivatives, eos_rho_second_derivatives, &
      eos_sound_speed, eos_kappa, eos_cabbeling, eos_thermobaric, &
      eos_enthalpy, eos_dynamic_enthalpy, eos_enthalpy_diff, &
      eos_enthalpy_first_derivatives, eos_enthalpy_second_derivatives, &
      eos_internal_energy, eos_specvol_sso_0, eos_enthalpy_sso_0, &
      eos_sa_from_rho, eos_ct_from_rho, eos_ct_from_enthalpy, &
      eos_ct_maxdensity, eos_montgomery_potential, eos_z_from_p, &
      eos_p_from_z, eos_interface_height, eos_grav, eos_nsquared, &
      eos_ct_from_pt, eos_pt_from_ct, eos_ct_from_t, eos_t_from_ct, &
      eos_pt0_from_t
  public :: eos_ct_freezing_poly, eos_t_freezing_poly, eos_sr_from_sp, &
      eos_sp_from_sr, eos_specvol_array, eos_rho_array, &
      eos_alpha_array, eos_beta_array, eos_alpha_on_beta_array, &
      eos_rho_alpha_beta_array, eos_specvol_alpha_beta_array, &
      eos_specvol_anom_standard_array, eos_sigma0_array, &
      eos_sigma1_array, eos_sigma2_array, eos_sigma3_array, &
      eos_sigma4_array, eos_specvol_anomaly_array, &
      eos_layer_specvol_array, eos_linear_layer_specvol_array, &
      eos_rho_anomaly_array, eos_layer_rho_array, &
      eos_linear_layer_rho_array, eos_specvol_first_array, &
      eos_specvol_second_array, eos_rho_first_derivatives_array, &
      eos_rho_second_array, eos_sound_speed_array, eos_kappa_array, &
      eos_cabbeling_array, eos_thermobaric_array, eos_enthalpy_array, &
      eos_dynamic_enthalpy_array, eos_enthalpy_diff_array, &
      eos_enthalpy_first_array, eos_enthalpy_second_array
  public :: eos_internal_energy_array, eos_specvol_sso_0_array, &
      eos_enthalpy_sso_0_array, eos_sa_from_rho_array, &
      eos_ct_from_rho_array, eos_ct_from_enthalpy_array, &
      eos_ct_maxdensity_array, eos_montgomery_potential_array, &
      eos_z_from_p_array, eos_p_from_z_array, &
      eos_interface_height_array, eos_grav_array, eos_nsquared_array, &
      eos_ct_from_pt_array, eos_pt_from_ct_array, eos_ct_from_t_array, &
      eos_t_from_ct_array, eos_pt0_from_t_array, &
      eos_ct_freezing_poly_array, eos_t_freezing_poly_array, &
      eos_sr_from_sp_array, eos_sp_from_sr_array, eos_rho_level_array, &
      eos_rho_at_pressures, eos_geopotential, eos_interface_pressure, &
      eos_dynamic_height, eos_steric_height, &
      eos_geo_strf_dyn_height_pc, eos_geo_strf_isopycnal_pc, &
      eos_at_bottom, eos_steric, eos_thermosteric, eos_halosteric, &
      eos_geo_strf_dyn_height, eos_geo_strf_steric_height
  public :: eos_selfcheck

  interface
    pure function vector_bits() result(bits) bind(c, name="pyeos_vector_bits")
      import :: c_int
      implicit none
      integer(c_int) :: bits
    end function vector_bits
  end interface

contains

  pure subroutine eos_specvol_array(eos, n, sa, ct, p, v, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: v(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_specvol_array(eos, n, sa, ct, p, v, mask)
    case (256)
      call avx2_specvol_array(eos, n, sa, ct, p, v, mask)
    case default
      call baseline_specvol_array(eos, n, sa, ct, p, v, mask)
    end select
  end subroutine eos_specvol_array

  pure subroutine eos_rho_array(eos, n, sa, ct, p, rho, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: rho(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_rho_array(eos, n, sa, ct, p, rho, mask)
    case (256)
      call avx2_rho_array(eos, n, sa, ct, p, rho, mask)
    case default
      call baseline_rho_array(eos, n, sa, ct, p, rho, mask)
    end select
  end subroutine eos_rho_array

  pure subroutine eos_alpha_array(eos, n, sa, ct, p, alpha, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: alpha(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_alpha_array(eos, n, sa, ct, p, alpha, mask)
    case (256)
      call avx2_alpha_array(eos, n, sa, ct, p, alpha, mask)
    case default
      call baseline_alpha_array(eos, n, sa, ct, p, alpha, mask)
    end select
  end subroutine eos_alpha_array

  pure subroutine eos_beta_array(eos, n, sa, ct, p, beta, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: beta(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_beta_array(eos, n, sa, ct, p, beta, mask)
    case (256)
      call avx2_beta_array(eos, n, sa, ct, p, beta, mask)
    case default
      call baseline_beta_array(eos, n, sa, ct, p, beta, mask)
    end select
  end subroutine eos_beta_array

  pure subroutine eos_alpha_on_beta_array(eos, n, sa, ct, p, ratio, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: ratio(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_alpha_on_beta_array(eos, n, sa, ct, p, ratio, mask)
    case (256)
      call avx2_alpha_on_beta_array(eos, n, sa, ct, p, ratio, mask)
    case default
      call baseline_alpha_on_beta_array(eos, n, sa, ct, p, ratio, mask)
    end select
  end subroutine eos_alpha_on_beta_array

  pure subroutine eos_rho_alpha_beta_array(eos, n, sa, ct, p, rho, alpha, beta, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: rho(n), alpha(n), beta(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_rho_alpha_beta_array(eos, n, sa, ct, p, rho, alpha, beta, mask)
    case (256)
      call avx2_rho_alpha_beta_array(eos, n, sa, ct, p, rho, alpha, beta, mask)
    case default
      call baseline_rho_alpha_beta_array(eos, n, sa, ct, p, rho, alpha, beta, mask)
    end select
  end subroutine eos_rho_alpha_beta_array

  pure subroutine eos_specvol_alpha_beta_array(eos, n, sa, ct, p, v, alpha, beta, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: v(n), alpha(n), beta(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_specvol_alpha_beta_array(eos, n, sa, ct, p, v, alpha, beta, mask)
    case (256)
      call avx2_specvol_alpha_beta_array(eos, n, sa, ct, p, v, alpha, beta, mask)
    case default
      call baseline_specvol_alpha_beta_array(eos, n, sa, ct, p, v, alpha, beta, mask)
    end select
  end subroutine eos_specvol_alpha_beta_array

  pure subroutine eos_specvol_anom_standard_array(eos, n, sa, ct, p, delta, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: delta(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_specvol_anom_standard_array(eos, n, sa, ct, p, delta, mask)
    case (256)
      call avx2_specvol_anom_standard_array(eos, n, sa, ct, p, delta, mask)
    case default
      call baseline_specvol_anom_standard_array(eos, n, sa, ct, p, delta, mask)
    end select
  end subroutine eos_specvol_anom_standard_array

  pure subroutine eos_sigma0_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_sigma0_array(eos, n, sa, ct, sigma, mask)
    case (256)
      call avx2_sigma0_array(eos, n, sa, ct, sigma, mask)
    case default
      call baseline_sigma0_array(eos, n, sa, ct, sigma, mask)
    end select
  end subroutine eos_sigma0_array

  pure subroutine eos_sigma1_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_sigma1_array(eos, n, sa, ct, sigma, mask)
    case (256)
      call avx2_sigma1_array(eos, n, sa, ct, sigma, mask)
    case default
      call baseline_sigma1_array(eos, n, sa, ct, sigma, mask)
    end select
  end subroutine eos_sigma1_array

  pure subroutine eos_sigma2_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_sigma2_array(eos, n, sa, ct, sigma, mask)
    case (256)
      call avx2_sigma2_array(eos, n, sa, ct, sigma, mask)
    case default
      call baseline_sigma2_array(eos, n, sa, ct, sigma, mask)
    end select
  end subroutine eos_sigma2_array

  pure subroutine eos_sigma3_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_sigma3_array(eos, n, sa, ct, sigma, mask)
    case (256)
      call avx2_sigma3_array(eos, n, sa, ct, sigma, mask)
    case default
      call baseline_sigma3_array(eos, n, sa, ct, sigma, mask)
    end select
  end subroutine eos_sigma3_array

  pure subroutine eos_sigma4_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_sigma4_array(eos, n, sa, ct, sigma, mask)
    case (256)
      call avx2_sigma4_array(eos, n, sa, ct, sigma, mask)
    case default
      call baseline_sigma4_array(eos, n, sa, ct, sigma, mask)
    end select
  end subroutine eos_sigma4_array

  pure subroutine eos_specvol_anomaly_array(eos, n, sa, ct, p, v_ref, anomaly, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n), v_ref
    real(wp), intent(inout) :: anomaly(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_specvol_anomaly_array(eos, n, sa, ct, p, v_ref, anomaly, mask)
    case (256)
      call avx2_specvol_anomaly_array(eos, n, sa, ct, p, v_ref, anomaly, mask)
    case default
      call baseline_specvol_anomaly_array(eos, n, sa, ct, p, v_ref, anomaly, mask)
    end select
  end subroutine eos_specvol_anomaly_array

  pure subroutine eos_layer_specvol_array(eos, n, sa, ct, p_top, &
      p_bottom, v_ref, mean, moment, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), v_ref
    real(wp), intent(inout) :: mean(n), moment(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_layer_specvol_array(eos, n, sa, ct, p_top, p_bottom, v_ref, mean, moment, mask)
    case (256)
      call avx2_layer_specvol_array(eos, n, sa, ct, p_top, p_bottom, v_ref, mean, moment, mask)
    case default
      call baseline_layer_specvol_array(eos, n, sa, ct, p_top, p_bottom, v_ref, mean, moment, mask)
    end select
  end subroutine eos_layer_specvol_array

  pure subroutine eos_linear_layer_specvol_array(eos, n, sa_top, &
      sa_bottom, ct_top, ct_bottom, p_top, p_bottom, v_ref, mean, &
      moment, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa_top(n), sa_bottom(n), ct_top(n), &
        ct_bottom(n), p_top(n), p_bottom(n), v_ref
    real(wp), intent(inout) :: mean(n), moment(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_linear_layer_specvol_array(eos, n, sa_top, sa_bottom, &
          ct_top, ct_bottom, p_top, p_bottom, v_ref, mean, moment, mask)
    case (256)
      call avx2_linear_layer_specvol_array(eos, n, sa_top, sa_bottom, &
          ct_top, ct_bottom, p_top, p_bottom, v_ref, mean, moment, mask)
    case default
      call baseline_linear_layer_specvol_array(eos, n, sa_top, &
          sa_bottom, ct_top, ct_bottom, p_top, p_bottom, v_ref, mean, &
          moment, mask)
    end select
  end subroutine eos_linear_layer_specvol_array

  pure subroutine eos_rho_anomaly_array(eos, n, sa, ct, p, rho_ref, anomaly, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n), rho_ref
    real(wp), intent(inout) :: anomaly(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_rho_anomaly_array(eos, n, sa, ct, p, rho_ref, anomaly, mask)
    case (256)
      call avx2_rho_anomaly_array(eos, n, sa, ct, p, rho_ref, anomaly, mask)
    case default
      call baseline_rho_anomaly_array(eos, n, sa, ct, p, rho_ref, anomaly, mask)
    end select
  end subroutine eos_rho_anomaly_array

  pure subroutine eos_layer_rho_array(eos, n, sa, ct, p_top, p_bottom, rho_ref, mean, moment, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), rho_ref
    real(wp), intent(inout) :: mean(n), moment(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_layer_rho_array(eos, n, sa, ct, p_top, p_bottom, rho_ref, mean, moment, mask)
    case (256)
      call avx2_layer_rho_array(eos, n, sa, ct, p_top, p_bottom, rho_ref, mean, moment, mask)
    case default
      call baseline_layer_rho_array(eos, n, sa, ct, p_top, p_bottom, rho_ref, mean, moment, mask)
    end select
  end subroutine eos_layer_rho_array

  pure subroutine eos_linear_layer_rho_array(eos, n, sa_top, sa_bottom, &
      ct_top, ct_bottom, p_top, p_bottom, rho_ref, mean, moment, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa_top(n), sa_bottom(n), ct_top(n), &
        ct_bottom(n), p_top(n), p_bottom(n), rho_ref
    real(wp), intent(inout) :: mean(n), moment(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_linear_layer_rho_array(eos, n, sa_top, sa_bottom, &
          ct_top, ct_bottom, p_top, p_bottom, rho_ref, mean, moment, &
          mask)
    case (256)
      call avx2_linear_layer_rho_array(eos, n, sa_top, sa_bottom, &
          ct_top, ct_bottom, p_top, p_bottom, rho_ref, mean, moment, &
          mask)
    case default
      call baseline_linear_layer_rho_array(eos, n, sa_top, sa_bottom, &
          ct_top, ct_bottom, p_top, p_bottom, rho_ref, mean, moment, &
          mask)
    end select
  end subroutine eos_linear_layer_rho_array

  pure subroutine eos_specvol_first_array(eos, n, sa, ct, p, v_sa, v_ct, v_p, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: v_sa(n), v_ct(n), v_p(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_specvol_first_array(eos, n, sa, ct, p, v_sa, v_ct, v_p, mask)
    case (256)
      call avx2_specvol_first_array(eos, n, sa, ct, p, v_sa, v_ct, v_p, mask)
    case default
      call baseline_specvol_first_array(eos, n, sa, ct, p, v_sa, v_ct, v_p, mask)
    end select
  end subroutine eos_specvol_first_array

  pure subroutine eos_specvol_second_array(eos, n, sa, ct, p, v_sa_sa, &
      v_sa_ct, v_ct_ct, v_sa_p, v_ct_p, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: v_sa_sa(n), v_sa_ct(n), v_ct_ct(n), v_sa_p(n), v_ct_p(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_specvol_second_array(eos, n, sa, ct, p, v_sa_sa, &
          v_sa_ct, v_ct_ct, v_sa_p, v_ct_p, mask)
    case (256)
      call avx2_specvol_second_array(eos, n, sa, ct, p, v_sa_sa, &
          v_sa_ct, v_ct_ct, v_sa_p, v_ct_p, mask)
    case default
      call baseline_specvol_second_array(eos, n, sa, ct, p, v_sa_sa, &
          v_sa_ct, v_ct_ct, v_sa_p, v_ct_p, mask)
    end select
  end subroutine eos_specvol_second_array

  pure subroutine eos_rho_first_derivatives_array(eos, n, sa, ct, p, rho_sa, rho_ct, rho_p, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: rho_sa(n), rho_ct(n), rho_p(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_rho_first_derivatives_array(eos, n, sa, ct, p, rho_sa, rho_ct, rho_p, mask)
    case (256)
      call avx2_rho_first_derivatives_array(eos, n, sa, ct, p, rho_sa, rho_ct, rho_p, mask)
    case default
      call baseline_rho_first_derivatives_array(eos, n, sa, ct, p, rho_sa, rho_ct, rho_p, mask)
    end select
  end subroutine eos_rho_first_derivatives_array

  pure subroutine eos_rho_second_array(eos, n, sa, ct, p, rho_sa_sa, &
      rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: rho_sa_sa(n), rho_sa_ct(n), rho_ct_ct(n), rho_sa_p(n), rho_ct_p(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_rho_second_array(eos, n, sa, ct, p, rho_sa_sa, &
          rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p, mask)
    case (256)
      call avx2_rho_second_array(eos, n, sa, ct, p, rho_sa_sa, &
          rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p, mask)
    case default
      call baseline_rho_second_array(eos, n, sa, ct, p, rho_sa_sa, &
          rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p, mask)
    end select
  end subroutine eos_rho_second_array

  pure subroutine eos_sound_speed_array(eos, n, sa, ct, p, c, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: c(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_sound_speed_array(eos, n, sa, ct, p, c, mask)
    case (256)
      call avx2_sound_speed_array(eos, n, sa, ct, p, c, mask)
    case default
      call baseline_sound_speed_array(eos, n, sa, ct, p, c, mask)
    end select
  end subroutine eos_sound_speed_array

  pure subroutine eos_kappa_array(eos, n, sa, ct, p, kappa, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: kappa(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_kappa_array(eos, n, sa, ct, p, kappa, mask)
    case (256)
      call avx2_kappa_array(eos, n, sa, ct, p, kappa, mask)
    case default
      call baseline_kappa_array(eos, n, sa, ct, p, kappa, mask)
    end select
  end subroutine eos_kappa_array

  pure subroutine eos_cabbeling_array(eos, n, sa, ct, p, cabbeling, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: cabbeling(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_cabbeling_array(eos, n, sa, ct, p, cabbeling, mask)
    case (256)
      call avx2_cabbeling_array(eos, n, sa, ct, p, cabbeling, mask)
    case default
      call baseline_cabbeling_array(eos, n, sa, ct, p, cabbeling, mask)
    end select
  end subroutine eos_cabbeling_array

  pure subroutine eos_thermobaric_array(eos, n, sa, ct, p, thermobaric, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: thermobaric(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_thermobaric_array(eos, n, sa, ct, p, thermobaric, mask)
    case (256)
      call avx2_thermobaric_array(eos, n, sa, ct, p, thermobaric, mask)
    case default
      call baseline_thermobaric_array(eos, n, sa, ct, p, thermobaric, mask)
    end select
  end subroutine eos_thermobaric_array

  pure subroutine eos_enthalpy_array(eos, n, sa, ct, p, h, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: h(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_enthalpy_array(eos, n, sa, ct, p, h, mask)
    case (256)
      call avx2_enthalpy_array(eos, n, sa, ct, p, h, mask)
    case default
      call baseline_enthalpy_array(eos, n, sa, ct, p, h, mask)
    end select
  end subroutine eos_enthalpy_array

  pure subroutine eos_dynamic_enthalpy_array(eos, n, sa, ct, p, h, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: h(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_dynamic_enthalpy_array(eos, n, sa, ct, p, h, mask)
    case (256)
      call avx2_dynamic_enthalpy_array(eos, n, sa, ct, p, h, mask)
    case default
      call baseline_dynamic_enthalpy_array(eos, n, sa, ct, p, h, mask)
    end select
  end subroutine eos_dynamic_enthalpy_array

  pure subroutine eos_enthalpy_diff_array(eos, n, sa, ct, p_shallow, p_deep, dh, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_shallow(n), p_deep(n)
    real(wp), intent(inout) :: dh(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_enthalpy_diff_array(eos, n, sa, ct, p_shallow, p_deep, dh, mask)
    case (256)
      call avx2_enthalpy_diff_array(eos, n, sa, ct, p_shallow, p_deep, dh, mask)
    case default
      call baseline_enthalpy_diff_array(eos, n, sa, ct, p_shallow, p_deep, dh, mask)
    end select
  end subroutine eos_enthalpy_diff_array

  pure subroutine eos_enthalpy_first_array(eos, n, sa, ct, p, h_sa, h_ct, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: h_sa(n), h_ct(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_enthalpy_first_array(eos, n, sa, ct, p, h_sa, h_ct, mask)
    case (256)
      call avx2_enthalpy_first_array(eos, n, sa, ct, p, h_sa, h_ct, mask)
    case default
      call baseline_enthalpy_first_array(eos, n, sa, ct, p, h_sa, h_ct, mask)
    end select
  end subroutine eos_enthalpy_first_array

  pure subroutine eos_enthalpy_second_array(eos, n, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: h_sa_sa(n), h_sa_ct(n), h_ct_ct(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_enthalpy_second_array(eos, n, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct, mask)
    case (256)
      call avx2_enthalpy_second_array(eos, n, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct, mask)
    case default
      call baseline_enthalpy_second_array(eos, n, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct, mask)
    end select
  end subroutine eos_enthalpy_second_array

  pure subroutine eos_internal_energy_array(eos, n, sa, ct, p, u, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: u(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_internal_energy_array(eos, n, sa, ct, p, u, mask)
    case (256)
      call avx2_internal_energy_array(eos, n, sa, ct, p, u, mask)
    case default
      call baseline_internal_energy_array(eos, n, sa, ct, p, u, mask)
    end select
  end subroutine eos_internal_energy_array

  pure subroutine eos_specvol_sso_0_array(eos, n, p, v, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n)
    real(wp), intent(inout) :: v(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_specvol_sso_0_array(eos, n, p, v, mask)
    case (256)
      call avx2_specvol_sso_0_array(eos, n, p, v, mask)
    case default
      call baseline_specvol_sso_0_array(eos, n, p, v, mask)
    end select
  end subroutine eos_specvol_sso_0_array

  pure subroutine eos_enthalpy_sso_0_array(eos, n, p, h, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n)
    real(wp), intent(inout) :: h(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_enthalpy_sso_0_array(eos, n, p, h, mask)
    case (256)
      call avx2_enthalpy_sso_0_array(eos, n, p, h, mask)
    case default
      call baseline_enthalpy_sso_0_array(eos, n, p, h, mask)
    end select
  end subroutine eos_enthalpy_sso_0_array

  pure subroutine eos_sa_from_rho_array(eos, n, rho, ct, p, sa, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: rho(n), ct(n), p(n)
    real(wp), intent(inout) :: sa(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_sa_from_rho_array(eos, n, rho, ct, p, sa, mask)
    case (256)
      call avx2_sa_from_rho_array(eos, n, rho, ct, p, sa, mask)
    case default
      call baseline_sa_from_rho_array(eos, n, rho, ct, p, sa, mask)
    end select
  end subroutine eos_sa_from_rho_array

  pure subroutine eos_ct_from_rho_array(eos, n, rho, sa, p, ct, ct_multiple, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: rho(n), sa(n), p(n)
    real(wp), intent(inout) :: ct(n), ct_multiple(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_ct_from_rho_array(eos, n, rho, sa, p, ct, ct_multiple, mask)
    case (256)
      call avx2_ct_from_rho_array(eos, n, rho, sa, p, ct, ct_multiple, mask)
    case default
      call baseline_ct_from_rho_array(eos, n, rho, sa, p, ct, ct_multiple, mask)
    end select
  end subroutine eos_ct_from_rho_array

  pure subroutine eos_ct_from_enthalpy_array(eos, n, sa, h, p, ct, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), h(n), p(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_ct_from_enthalpy_array(eos, n, sa, h, p, ct, mask)
    case (256)
      call avx2_ct_from_enthalpy_array(eos, n, sa, h, p, ct, mask)
    case default
      call baseline_ct_from_enthalpy_array(eos, n, sa, h, p, ct, mask)
    end select
  end subroutine eos_ct_from_enthalpy_array

  pure subroutine eos_ct_maxdensity_array(eos, n, sa, p, ct, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_ct_maxdensity_array(eos, n, sa, p, ct, mask)
    case (256)
      call avx2_ct_maxdensity_array(eos, n, sa, p, ct, mask)
    case default
      call baseline_ct_maxdensity_array(eos, n, sa, p, ct, mask)
    end select
  end subroutine eos_ct_maxdensity_array

  pure subroutine eos_montgomery_potential_array(eos, n, sa, ct, p, phi, m, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n), phi(n)
    real(wp), intent(inout) :: m(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_montgomery_potential_array(eos, n, sa, ct, p, phi, m, mask)
    case (256)
      call avx2_montgomery_potential_array(eos, n, sa, ct, p, phi, m, mask)
    case default
      call baseline_montgomery_potential_array(eos, n, sa, ct, p, phi, m, mask)
    end select
  end subroutine eos_montgomery_potential_array

  pure subroutine eos_z_from_p_array(eos, n, p, lat, z, dyn_height, &
      surface_geopotential, constant_gravity, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n), lat(n)
    real(wp), intent(inout) :: z(n)
    real(wp), intent(in), optional :: dyn_height(n), surface_geopotential(n)
    logical, intent(in), optional :: constant_gravity, mask(n)

    select case (vector_bits())
    case (512)
      call avx512_z_from_p_array(eos, n, p, lat, z, dyn_height, &
          surface_geopotential, constant_gravity, mask)
    case (256)
      call avx2_z_from_p_array(eos, n, p, lat, z, dyn_height, &
          surface_geopotential, constant_gravity, mask)
    case default
      call baseline_z_from_p_array(eos, n, p, lat, z, dyn_height, &
          surface_geopotential, constant_gravity, mask)
    end select
  end subroutine eos_z_from_p_array

  pure subroutine eos_p_from_z_array(eos, n, z, lat, p, dyn_height, &
      surface_geopotential, constant_gravity, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: z(n), lat(n)
    real(wp), intent(inout) :: p(n)
    real(wp), intent(in), optional :: dyn_height(n), surface_geopotential(n)
    logical, intent(in), optional :: constant_gravity, mask(n)

    select case (vector_bits())
    case (512)
      call avx512_p_from_z_array(eos, n, z, lat, p, dyn_height, &
          surface_geopotential, constant_gravity, mask)
    case (256)
      call avx2_p_from_z_array(eos, n, z, lat, p, dyn_height, &
          surface_geopotential, constant_gravity, mask)
    case default
      call baseline_p_from_z_array(eos, n, z, lat, p, dyn_height, &
          surface_geopotential, constant_gravity, mask)
    end select
  end subroutine eos_p_from_z_array

  pure subroutine eos_interface_height_array(n, phi, lat, z, constant_gravity, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: phi(n), lat(n)
    real(wp), intent(inout) :: z(n)
    logical, intent(in), optional :: constant_gravity, mask(n)

    select case (vector_bits())
    case (512)
      call avx512_interface_height_array(n, phi, lat, z, constant_gravity, mask)
    case (256)
      call avx2_interface_height_array(n, phi, lat, z, constant_gravity, mask)
    case default
      call baseline_interface_height_array(n, phi, lat, z, constant_gravity, mask)
    end select
  end subroutine eos_interface_height_array

  pure subroutine eos_grav_array(eos, n, lat, p, g, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: lat(n), p(n)
    real(wp), intent(inout) :: g(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_grav_array(eos, n, lat, p, g, mask)
    case (256)
      call avx2_grav_array(eos, n, lat, p, g, mask)
    case default
      call baseline_grav_array(eos, n, lat, p, g, mask)
    end select
  end subroutine eos_grav_array

  pure subroutine eos_nsquared_array(eos, n, sa_shallow, ct_shallow, &
      p_shallow, sa_deep, ct_deep, p_deep, n2, p_mid, lat, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa_shallow(n), ct_shallow(n), p_shallow(n), &
        sa_deep(n), ct_deep(n), p_deep(n)
    real(wp), intent(inout) :: n2(n), p_mid(n)
    real(wp), intent(in), optional :: lat(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_nsquared_array(eos, n, sa_shallow, ct_shallow, &
          p_shallow, sa_deep, ct_deep, p_deep, n2, p_mid, lat, mask)
    case (256)
      call avx2_nsquared_array(eos, n, sa_shallow, ct_shallow, &
          p_shallow, sa_deep, ct_deep, p_deep, n2, p_mid, lat, mask)
    case default
      call baseline_nsquared_array(eos, n, sa_shallow, ct_shallow, &
          p_shallow, sa_deep, ct_deep, p_deep, n2, p_mid, lat, mask)
    end select
  end subroutine eos_nsquared_array

  pure subroutine eos_ct_from_pt_array(n, sa, pt, ct, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), pt(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_ct_from_pt_array(n, sa, pt, ct, mask)
    case (256)
      call avx2_ct_from_pt_array(n, sa, pt, ct, mask)
    case default
      call baseline_ct_from_pt_array(n, sa, pt, ct, mask)
    end select
  end subroutine eos_ct_from_pt_array

  pure subroutine eos_pt_from_ct_array(n, sa, ct, pt, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: pt(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_pt_from_ct_array(n, sa, ct, pt, mask)
    case (256)
      call avx2_pt_from_ct_array(n, sa, ct, pt, mask)
    case default
      call baseline_pt_from_ct_array(n, sa, ct, pt, mask)
    end select
  end subroutine eos_pt_from_ct_array

  pure subroutine eos_ct_from_t_array(n, sa, t, p, ct, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), t(n), p(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_ct_from_t_array(n, sa, t, p, ct, mask)
    case (256)
      call avx2_ct_from_t_array(n, sa, t, p, ct, mask)
    case default
      call baseline_ct_from_t_array(n, sa, t, p, ct, mask)
    end select
  end subroutine eos_ct_from_t_array

  pure subroutine eos_t_from_ct_array(n, sa, ct, p, t, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: t(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_t_from_ct_array(n, sa, ct, p, t, mask)
    case (256)
      call avx2_t_from_ct_array(n, sa, ct, p, t, mask)
    case default
      call baseline_t_from_ct_array(n, sa, ct, p, t, mask)
    end select
  end subroutine eos_t_from_ct_array

  pure subroutine eos_pt0_from_t_array(n, sa, t, p, pt, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), t(n), p(n)
    real(wp), intent(inout) :: pt(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_pt0_from_t_array(n, sa, t, p, pt, mask)
    case (256)
      call avx2_pt0_from_t_array(n, sa, t, p, pt, mask)
    case default
      call baseline_pt0_from_t_array(n, sa, t, p, pt, mask)
    end select
  end subroutine eos_pt0_from_t_array

  pure subroutine eos_ct_freezing_poly_array(n, sa, p, saturation_fraction, ct, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n), saturation_fraction(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_ct_freezing_poly_array(n, sa, p, saturation_fraction, ct, mask)
    case (256)
      call avx2_ct_freezing_poly_array(n, sa, p, saturation_fraction, ct, mask)
    case default
      call baseline_ct_freezing_poly_array(n, sa, p, saturation_fraction, ct, mask)
    end select
  end subroutine eos_ct_freezing_poly_array

  pure subroutine eos_t_freezing_poly_array(n, sa, p, saturation_fraction, t, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n), saturation_fraction(n)
    real(wp), intent(inout) :: t(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_t_freezing_poly_array(n, sa, p, saturation_fraction, t, mask)
    case (256)
      call avx2_t_freezing_poly_array(n, sa, p, saturation_fraction, t, mask)
    case default
      call baseline_t_freezing_poly_array(n, sa, p, saturation_fraction, t, mask)
    end select
  end subroutine eos_t_freezing_poly_array

  pure subroutine eos_sr_from_sp_array(n, sp, sr, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sp(n)
    real(wp), intent(inout) :: sr(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_sr_from_sp_array(n, sp, sr, mask)
    case (256)
      call avx2_sr_from_sp_array(n, sp, sr, mask)
    case default
      call baseline_sr_from_sp_array(n, sp, sr, mask)
    end select
  end subroutine eos_sr_from_sp_array

  pure subroutine eos_sp_from_sr_array(n, sr, sp, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sr(n)
    real(wp), intent(inout) :: sp(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_sp_from_sr_array(n, sr, sp, mask)
    case (256)
      call avx2_sp_from_sr_array(n, sr, sp, mask)
    case default
      call baseline_sp_from_sr_array(n, sr, sp, mask)
    end select
  end subroutine eos_sp_from_sr_array

  pure subroutine eos_rho_level_array(eos, n, sa, ct, p, rho, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p
    real(wp), intent(inout) :: rho(n)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_rho_level_array(eos, n, sa, ct, p, rho, mask)
    case (256)
      call avx2_rho_level_array(eos, n, sa, ct, p, rho, mask)
    case default
      call baseline_rho_level_array(eos, n, sa, ct, p, rho, mask)
    end select
  end subroutine eos_rho_level_array

  pure subroutine eos_rho_at_pressures(eos, n, m, sa, ct, p, rho, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n, m
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(in) :: p(n, m)
    real(wp), intent(inout) :: rho(n, m)
    logical, intent(in), optional :: mask(n)

    select case (vector_bits())
    case (512)
      call avx512_rho_at_pressures(eos, n, m, sa, ct, p, rho, mask)
    case (256)
      call avx2_rho_at_pressures(eos, n, m, sa, ct, p, rho, mask)
    case default
      call baseline_rho_at_pressures(eos, n, m, sa, ct, p, rho, mask)
    end select
  end subroutine eos_rho_at_pressures

  pure subroutine eos_geopotential(eos, ncol, nk, sa, ct, p, phi, &
      status, top, bottom, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk)
    real(wp), intent(in) :: ct(ncol, nk)
    real(wp), intent(in) :: p(ncol, nk + 1)
    real(wp), intent(out) :: phi(ncol, nk + 1)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: top(ncol)
    real(wp), intent(in), optional :: bottom(ncol)
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(wp), intent(in), optional :: fill

    select case (vector_bits())
    case (512)
      call avx512_geopotential(eos, ncol, nk, sa, ct, p, phi, status, &
          top, bottom, k_top, k_bottom, fill)
    case (256)
      call avx2_geopotential(eos, ncol, nk, sa, ct, p, phi, status, &
          top, bottom, k_top, k_bottom, fill)
    case default
      call baseline_geopotential(eos, ncol, nk, sa, ct, p, phi, status, &
          top, bottom, k_top, k_bottom, fill)
    end select
  end subroutine eos_geopotential

  pure subroutine eos_interface_pressure(eos, ncol, nk, sa, ct, phi, p, &
      status, top, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk)
    real(wp), intent(in) :: ct(ncol, nk)
    real(wp), intent(in) :: phi(ncol, nk + 1)
    real(wp), intent(out) :: p(ncol, nk + 1)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: top(ncol)
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(wp), intent(in), optional :: fill

    select case (vector_bits())
    case (512)
      call avx512_interface_pressure(eos, ncol, nk, sa, ct, phi, p, &
          status, top, k_top, k_bottom, fill)
    case (256)
      call avx2_interface_pressure(eos, ncol, nk, sa, ct, phi, p, &
          status, top, k_top, k_bottom, fill)
    case default
      call baseline_interface_pressure(eos, ncol, nk, sa, ct, phi, p, &
          status, top, k_top, k_bottom, fill)
    end select
  end subroutine eos_interface_pressure

  pure subroutine eos_dynamic_height(eos, ncol, nk, sa, ct, p, psi, &
      status, p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk)
    real(wp), intent(in) :: ct(ncol, nk)
    real(wp), intent(in) :: p(ncol, nk + 1)
    real(wp), intent(out) :: psi(ncol, nk + 1)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol)
    real(wp), intent(in), optional :: sa_ref(ncol, nk)
    real(wp), intent(in), optional :: ct_ref(ncol, nk)
    integer, intent(in), optional :: part
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(wp), intent(in), optional :: fill

    select case (vector_bits())
    case (512)
      call avx512_dynamic_height(eos, ncol, nk, sa, ct, p, psi, status, &
          p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
    case (256)
      call avx2_dynamic_height(eos, ncol, nk, sa, ct, p, psi, status, &
          p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
    case default
      call baseline_dynamic_height(eos, ncol, nk, sa, ct, p, psi, &
          status, p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
    end select
  end subroutine eos_dynamic_height

  pure subroutine eos_steric_height(eos, ncol, nk, sa, ct, p, height, &
      status, p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), p(ncol, nk + 1)
    real(wp), intent(out) :: height(ncol, nk + 1)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol), sa_ref(ncol, nk), ct_ref(ncol, nk), fill
    integer, intent(in), optional :: part, k_top(ncol), k_bottom(ncol)

    select case (vector_bits())
    case (512)
      call avx512_steric_height(eos, ncol, nk, sa, ct, p, height, &
          status, p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
    case (256)
      call avx2_steric_height(eos, ncol, nk, sa, ct, p, height, status, &
          p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
    case default
      call baseline_steric_height(eos, ncol, nk, sa, ct, p, height, &
          status, p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
    end select
  end subroutine eos_steric_height

  pure subroutine eos_geo_strf_dyn_height_pc(eos, ncol, nk, sa, ct, &
      delta_p, psi, p_mid, status, p_ref, p_top, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk)
    real(wp), intent(in) :: ct(ncol, nk)
    real(wp), intent(in) :: delta_p(ncol, nk)
    real(wp), intent(out) :: psi(ncol, nk)
    real(wp), intent(out) :: p_mid(ncol, nk)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol)
    real(wp), intent(in), optional :: p_top(ncol)
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(wp), intent(in), optional :: fill

    select case (vector_bits())
    case (512)
      call avx512_geo_strf_dyn_height_pc(eos, ncol, nk, sa, ct, &
          delta_p, psi, p_mid, status, p_ref, p_top, k_top, k_bottom, &
          fill)
    case (256)
      call avx2_geo_strf_dyn_height_pc(eos, ncol, nk, sa, ct, delta_p, &
          psi, p_mid, status, p_ref, p_top, k_top, k_bottom, fill)
    case default
      call baseline_geo_strf_dyn_height_pc(eos, ncol, nk, sa, ct, &
          delta_p, psi, p_mid, status, p_ref, p_top, k_top, k_bottom, &
          fill)
    end select
  end subroutine eos_geo_strf_dyn_height_pc

  pure subroutine eos_geo_strf_isopycnal_pc(eos, ncol, nk, sa, ct, &
      delta_p, sa_iso, ct_iso, p_iso, psi, p_mid, status, p_top, k_top, &
      k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk), ct(ncol, nk), delta_p(ncol, nk)
    real(wp), intent(in) :: sa_iso(ncol)
    real(wp), intent(in) :: ct_iso(ncol)
    real(wp), intent(in) :: p_iso(ncol)
    real(wp), intent(out) :: psi(ncol, nk)
    real(wp), intent(out) :: p_mid(ncol, nk)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_top(ncol), fill
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)

    select case (vector_bits())
    case (512)
      call avx512_geo_strf_isopycnal_pc(eos, ncol, nk, sa, ct, delta_p, &
          sa_iso, ct_iso, p_iso, psi, p_mid, status, p_top, k_top, &
          k_bottom, fill)
    case (256)
      call avx2_geo_strf_isopycnal_pc(eos, ncol, nk, sa, ct, delta_p, &
          sa_iso, ct_iso, p_iso, psi, p_mid, status, p_top, k_top, &
          k_bottom, fill)
    case default
      call baseline_geo_strf_isopycnal_pc(eos, ncol, nk, sa, ct, &
          delta_p, sa_iso, ct_iso, p_iso, psi, p_mid, status, p_top, &
          k_top, k_bottom, fill)
    end select
  end subroutine eos_geo_strf_isopycnal_pc

  pure subroutine eos_geo_strf_dyn_height(eos, ncol, nk, sa, ct, p, &
      psi, status, p_ref, linear, k_top, k_bottom, fill)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: sa(ncol, nk)
    real(wp), intent(in) :: ct(ncol, nk)
    real(wp), intent(in) :: p(ncol, nk)
    real(wp), intent(out) :: psi(ncol, nk)
    integer, intent(out) :: status
    real(wp), intent(in), optional :: p_ref(ncol)
    logical, intent(in), optional :: linear
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)
    real(wp), intent(in), optional :: fill

    select case (vector_bits())
    case (512)
      call avx512_geo_strf_dyn_height(eos, ncol, nk, sa, ct, p, psi, &
          status, p_ref, linear, k_top, k_bottom, fill)
    case (256)
      call avx2_geo_strf_dyn_height(eos, ncol, nk, sa, ct, p, psi, &
          status, p_ref, linear, k_top, k_bottom, fill)
    case default
      call baseline_geo_strf_dyn_height(eos, ncol, nk, sa, ct, p, psi, &
          status, p_ref, linear, k_top, k_bottom, fill)
    end select
  end subroutine eos_geo_strf_dyn_height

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

    select case (vector_bits())
    case (512)
      call avx512_geo_strf_steric_height(eos, ncol, nk, sa, ct, p, &
          height, status, p_ref, linear, k_top, k_bottom, fill)
    case (256)
      call avx2_geo_strf_steric_height(eos, ncol, nk, sa, ct, p, &
          height, status, p_ref, linear, k_top, k_bottom, fill)
    case default
      call baseline_geo_strf_steric_height(eos, ncol, nk, sa, ct, p, &
          height, status, p_ref, linear, k_top, k_bottom, fill)
    end select
  end subroutine eos_geo_strf_steric_height

  pure subroutine eos_selfcheck(eos, status)
    type(eos_t), intent(in) :: eos
    integer, intent(out) :: status

    select case (vector_bits())
    case (512)
      call avx512_selfcheck(eos, status)
    case (256)
      call avx2_selfcheck(eos, status)
    case default
      call baseline_selfcheck(eos, status)
    end select
  end subroutine eos_selfcheck
end module pyeos
