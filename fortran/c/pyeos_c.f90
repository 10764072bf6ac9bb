! Written by tools/generate.py; change that, not this.

!> What pyeos.h declares.
module pyeos_c
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_constants, only: nan
  use pyeos_selection, only: teos48, teos75
  use pyeos, only: eos_t, eos_teos48, eos_teos75, eos_selfcheck, &
      eos_specvol_array, eos_success, eos_bad_arguments, &
      eos_not_selected, eos_rho_array, eos_alpha_array, eos_beta_array, &
      eos_alpha_on_beta_array, eos_rho_alpha_beta_array, &
      eos_specvol_alpha_beta_array, eos_specvol_anom_standard_array, &
      eos_sigma0_array, eos_sigma1_array, eos_sigma2_array, &
      eos_sigma3_array, eos_sigma4_array, eos_specvol_anomaly_array, &
      eos_layer_specvol_array, eos_linear_layer_specvol_array, &
      eos_rho_anomaly_array, eos_layer_rho_array, &
      eos_linear_layer_rho_array, eos_specvol_first_array, &
      eos_specvol_second_array, eos_rho_first_derivatives_array, &
      eos_rho_second_array, eos_sound_speed_array, eos_kappa_array, &
      eos_cabbeling_array, eos_thermobaric_array, eos_enthalpy_array, &
      eos_dynamic_enthalpy_array
  use pyeos, only: eos_enthalpy_diff_array, eos_enthalpy_first_array, &
      eos_enthalpy_second_array, eos_internal_energy_array, &
      eos_specvol_sso_0_array, eos_enthalpy_sso_0_array, &
      eos_sa_from_rho_array, eos_ct_from_rho_array, &
      eos_ct_from_enthalpy_array, eos_ct_maxdensity_array, &
      eos_montgomery_potential_array, eos_z_from_p_array, &
      eos_p_from_z_array, eos_interface_height_array, eos_grav_array, &
      eos_nsquared_array, eos_ct_from_pt_array, eos_pt_from_ct_array, &
      eos_ct_from_t_array, eos_t_from_ct_array, eos_pt0_from_t_array, &
      eos_ct_freezing_poly_array, eos_t_freezing_poly_array, &
      eos_sr_from_sp_array, eos_sp_from_sr_array, eos_rho_level_array, &
      eos_rho_at_pressures, eos_geopotential, eos_interface_pressure, &
      eos_dynamic_height, eos_steric_height, &
      eos_geo_strf_dyn_height_pc, eos_geo_strf_isopycnal_pc, &
      eos_geo_strf_dyn_height, eos_geo_strf_steric_height
  implicit none (type, external)
  private
  public :: c_selfcheck, c_specvol, c_rho, c_alpha, c_beta, &
      c_alpha_on_beta, c_rho_alpha_beta, c_specvol_alpha_beta, &
      c_specvol_anom_standard, c_sigma0, c_sigma1, c_sigma2, c_sigma3, &
      c_sigma4, c_specvol_anomaly, c_layer_specvol, &
      c_linear_layer_specvol, c_rho_anomaly, c_layer_rho, &
      c_linear_layer_rho, c_specvol_first_derivatives, &
      c_specvol_second_derivatives, c_rho_first_derivatives, &
      c_rho_second_derivatives, c_sound_speed, c_kappa, c_cabbeling, &
      c_thermobaric, c_enthalpy, c_dynamic_enthalpy, c_enthalpy_diff, &
      c_enthalpy_first_derivatives, c_enthalpy_second_derivatives, &
      c_internal_energy, c_specvol_sso_0, c_enthalpy_sso_0
  public :: c_sa_from_rho, c_ct_from_rho, c_ct_from_enthalpy, &
      c_ct_maxdensity, c_montgomery_potential, c_z_from_p, c_p_from_z, &
      c_interface_height, c_grav, c_nsquared, c_ct_from_pt, &
      c_pt_from_ct, c_ct_from_t, c_t_from_ct, c_pt0_from_t, &
      c_ct_freezing_poly, c_t_freezing_poly, c_sr_from_sp, &
      c_sp_from_sr, c_rho_level, c_rho_at_pressures, c_geopotential, &
      c_interface_pressure, c_dynamic_height, c_steric_height, &
      c_geo_strf_dyn_height_pc, c_geo_strf_isopycnal_pc, &
      c_geo_strf_dyn_height, c_geo_strf_steric_height

contains

  function c_selfcheck(fit) result(status) bind(c, name="pyeos_selfcheck")
    integer(c_int), value, intent(in) :: fit
    integer(c_int) :: status

    call eos_selfcheck(chosen(fit), status)
  end function c_selfcheck

  function c_specvol(fit, n, sa, ct, p, v) result(status) bind(c, name="pyeos_specvol")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: v(n)
    integer(c_int) :: status

    call eos_specvol_array(chosen(fit), n, sa, ct, p, v)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_specvol

  function c_rho(fit, n, sa, ct, p, rho) result(status) bind(c, name="pyeos_rho")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: rho(n)
    integer(c_int) :: status

    call eos_rho_array(chosen(fit), n, sa, ct, p, rho)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_rho

  function c_alpha(fit, n, sa, ct, p, alpha) result(status) bind(c, name="pyeos_alpha")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: alpha(n)
    integer(c_int) :: status

    call eos_alpha_array(chosen(fit), n, sa, ct, p, alpha)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_alpha

  function c_beta(fit, n, sa, ct, p, beta) result(status) bind(c, name="pyeos_beta")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: beta(n)
    integer(c_int) :: status

    call eos_beta_array(chosen(fit), n, sa, ct, p, beta)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_beta

  function c_alpha_on_beta(fit, n, sa, ct, p, ratio) result(status) &
      bind(c, name="pyeos_alpha_on_beta")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: ratio(n)
    integer(c_int) :: status

    call eos_alpha_on_beta_array(chosen(fit), n, sa, ct, p, ratio)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_alpha_on_beta

  function c_rho_alpha_beta(fit, n, sa, ct, p, rho, alpha, beta) &
      result(status) bind(c, name="pyeos_rho_alpha_beta")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: rho(n)
    real(c_double), intent(inout) :: alpha(n)
    real(c_double), intent(inout) :: beta(n)
    integer(c_int) :: status

    call eos_rho_alpha_beta_array(chosen(fit), n, sa, ct, p, rho, alpha, beta)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_rho_alpha_beta

  function c_specvol_alpha_beta(fit, n, sa, ct, p, v, alpha, beta) &
      result(status) bind(c, name="pyeos_specvol_alpha_beta")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: v(n)
    real(c_double), intent(inout) :: alpha(n)
    real(c_double), intent(inout) :: beta(n)
    integer(c_int) :: status

    call eos_specvol_alpha_beta_array(chosen(fit), n, sa, ct, p, v, alpha, beta)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_specvol_alpha_beta

  function c_specvol_anom_standard(fit, n, sa, ct, p, delta) &
      result(status) bind(c, name="pyeos_specvol_anom_standard")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: delta(n)
    integer(c_int) :: status

    call eos_specvol_anom_standard_array(chosen(fit), n, sa, ct, p, delta)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_specvol_anom_standard

  function c_sigma0(fit, n, sa, ct, sigma) result(status) bind(c, name="pyeos_sigma0")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(inout) :: sigma(n)
    integer(c_int) :: status

    call eos_sigma0_array(chosen(fit), n, sa, ct, sigma)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_sigma0

  function c_sigma1(fit, n, sa, ct, sigma) result(status) bind(c, name="pyeos_sigma1")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(inout) :: sigma(n)
    integer(c_int) :: status

    call eos_sigma1_array(chosen(fit), n, sa, ct, sigma)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_sigma1

  function c_sigma2(fit, n, sa, ct, sigma) result(status) bind(c, name="pyeos_sigma2")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(inout) :: sigma(n)
    integer(c_int) :: status

    call eos_sigma2_array(chosen(fit), n, sa, ct, sigma)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_sigma2

  function c_sigma3(fit, n, sa, ct, sigma) result(status) bind(c, name="pyeos_sigma3")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(inout) :: sigma(n)
    integer(c_int) :: status

    call eos_sigma3_array(chosen(fit), n, sa, ct, sigma)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_sigma3

  function c_sigma4(fit, n, sa, ct, sigma) result(status) bind(c, name="pyeos_sigma4")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(inout) :: sigma(n)
    integer(c_int) :: status

    call eos_sigma4_array(chosen(fit), n, sa, ct, sigma)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_sigma4

  function c_specvol_anomaly(fit, n, sa, ct, p, v_ref, anomaly) &
      result(status) bind(c, name="pyeos_specvol_anomaly")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), value, intent(in) :: v_ref
    real(c_double), intent(inout) :: anomaly(n)
    integer(c_int) :: status

    call eos_specvol_anomaly_array(chosen(fit), n, sa, ct, p, v_ref, anomaly)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_specvol_anomaly

  function c_layer_specvol(fit, n, sa, ct, p_top, p_bottom, v_ref, &
      mean, moment) result(status) bind(c, name="pyeos_layer_specvol")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p_top(n)
    real(c_double), intent(in) :: p_bottom(n)
    real(c_double), value, intent(in) :: v_ref
    real(c_double), intent(inout) :: mean(n)
    real(c_double), intent(inout) :: moment(n)
    integer(c_int) :: status

    call eos_layer_specvol_array(chosen(fit), n, sa, ct, p_top, p_bottom, v_ref, mean, moment)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_layer_specvol

  function c_linear_layer_specvol(fit, n, sa_top, sa_bottom, ct_top, &
      ct_bottom, p_top, p_bottom, v_ref, mean, moment) result(status) &
      bind(c, name="pyeos_linear_layer_specvol")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa_top(n)
    real(c_double), intent(in) :: sa_bottom(n)
    real(c_double), intent(in) :: ct_top(n)
    real(c_double), intent(in) :: ct_bottom(n)
    real(c_double), intent(in) :: p_top(n)
    real(c_double), intent(in) :: p_bottom(n)
    real(c_double), value, intent(in) :: v_ref
    real(c_double), intent(inout) :: mean(n)
    real(c_double), intent(inout) :: moment(n)
    integer(c_int) :: status

    call eos_linear_layer_specvol_array(chosen(fit), n, sa_top, &
        sa_bottom, ct_top, ct_bottom, p_top, p_bottom, v_ref, mean, &
        moment)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_linear_layer_specvol

  function c_rho_anomaly(fit, n, sa, ct, p, rho_ref, anomaly) &
      result(status) bind(c, name="pyeos_rho_anomaly")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), value, intent(in) :: rho_ref
    real(c_double), intent(inout) :: anomaly(n)
    integer(c_int) :: status

    call eos_rho_anomaly_array(chosen(fit), n, sa, ct, p, rho_ref, anomaly)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_rho_anomaly

  function c_layer_rho(fit, n, sa, ct, p_top, p_bottom, rho_ref, mean, &
      moment) result(status) bind(c, name="pyeos_layer_rho")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p_top(n)
    real(c_double), intent(in) :: p_bottom(n)
    real(c_double), value, intent(in) :: rho_ref
    real(c_double), intent(inout) :: mean(n)
    real(c_double), intent(inout) :: moment(n)
    integer(c_int) :: status

    call eos_layer_rho_array(chosen(fit), n, sa, ct, p_top, p_bottom, rho_ref, mean, moment)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_layer_rho

  function c_linear_layer_rho(fit, n, sa_top, sa_bottom, ct_top, &
      ct_bottom, p_top, p_bottom, rho_ref, mean, moment) result(status) &
      bind(c, name="pyeos_linear_layer_rho")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa_top(n)
    real(c_double), intent(in) :: sa_bottom(n)
    real(c_double), intent(in) :: ct_top(n)
    real(c_double), intent(in) :: ct_bottom(n)
    real(c_double), intent(in) :: p_top(n)
    real(c_double), intent(in) :: p_bottom(n)
    real(c_double), value, intent(in) :: rho_ref
    real(c_double), intent(inout) :: mean(n)
    real(c_double), intent(inout) :: moment(n)
    integer(c_int) :: status

    call eos_linear_layer_rho_array(chosen(fit), n, sa_top, sa_bottom, &
        ct_top, ct_bottom, p_top, p_bottom, rho_ref, mean, moment)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_linear_layer_rho

  function c_specvol_first_derivatives(fit, n, sa, ct, p, v_sa, v_ct, &
      v_p) result(status) bind(c, name="pyeos_specvol_first_derivatives")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: v_sa(n)
    real(c_double), intent(inout) :: v_ct(n)
    real(c_double), intent(inout) :: v_p(n)
    integer(c_int) :: status

    call eos_specvol_first_array(chosen(fit), n, sa, ct, p, v_sa, v_ct, v_p)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_specvol_first_derivatives

  function c_specvol_second_derivatives(fit, n, sa, ct, p, v_sa_sa, &
      v_sa_ct, v_ct_ct, v_sa_p, v_ct_p) result(status) bind(c, &
      name="pyeos_specvol_second_derivatives")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: v_sa_sa(n)
    real(c_double), intent(inout) :: v_sa_ct(n)
    real(c_double), intent(inout) :: v_ct_ct(n)
    real(c_double), intent(inout) :: v_sa_p(n)
    real(c_double), intent(inout) :: v_ct_p(n)
    integer(c_int) :: status

    call eos_specvol_second_array(chosen(fit), n, sa, ct, p, v_sa_sa, &
        v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_specvol_second_derivatives

  function c_rho_first_derivatives(fit, n, sa, ct, p, rho_sa, rho_ct, &
      rho_p) result(status) bind(c, name="pyeos_rho_first_derivatives")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: rho_sa(n)
    real(c_double), intent(inout) :: rho_ct(n)
    real(c_double), intent(inout) :: rho_p(n)
    integer(c_int) :: status

    call eos_rho_first_derivatives_array(chosen(fit), n, sa, ct, p, rho_sa, rho_ct, rho_p)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_rho_first_derivatives

  function c_rho_second_derivatives(fit, n, sa, ct, p, rho_sa_sa, &
      rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p) result(status) bind(c, &
      name="pyeos_rho_second_derivatives")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: rho_sa_sa(n)
    real(c_double), intent(inout) :: rho_sa_ct(n)
    real(c_double), intent(inout) :: rho_ct_ct(n)
    real(c_double), intent(inout) :: rho_sa_p(n)
    real(c_double), intent(inout) :: rho_ct_p(n)
    integer(c_int) :: status

    call eos_rho_second_array(chosen(fit), n, sa, ct, p, rho_sa_sa, &
        rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_rho_second_derivatives

  function c_sound_speed(fit, n, sa, ct, p, c) result(status) bind(c, name="pyeos_sound_speed")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: c(n)
    integer(c_int) :: status

    call eos_sound_speed_array(chosen(fit), n, sa, ct, p, c)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_sound_speed

  function c_kappa(fit, n, sa, ct, p, kappa) result(status) bind(c, name="pyeos_kappa")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: kappa(n)
    integer(c_int) :: status

    call eos_kappa_array(chosen(fit), n, sa, ct, p, kappa)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_kappa

  function c_cabbeling(fit, n, sa, ct, p, cabbeling) result(status) bind(c, name="pyeos_cabbeling")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: cabbeling(n)
    integer(c_int) :: status

    call eos_cabbeling_array(chosen(fit), n, sa, ct, p, cabbeling)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_cabbeling

  function c_thermobaric(fit, n, sa, ct, p, thermobaric) result(status) &
      bind(c, name="pyeos_thermobaric")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: thermobaric(n)
    integer(c_int) :: status

    call eos_thermobaric_array(chosen(fit), n, sa, ct, p, thermobaric)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_thermobaric

  function c_enthalpy(fit, n, sa, ct, p, h) result(status) bind(c, name="pyeos_enthalpy")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: h(n)
    integer(c_int) :: status

    call eos_enthalpy_array(chosen(fit), n, sa, ct, p, h)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_enthalpy

  function c_dynamic_enthalpy(fit, n, sa, ct, p, h) result(status) &
      bind(c, name="pyeos_dynamic_enthalpy")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: h(n)
    integer(c_int) :: status

    call eos_dynamic_enthalpy_array(chosen(fit), n, sa, ct, p, h)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_dynamic_enthalpy

  function c_enthalpy_diff(fit, n, sa, ct, p_shallow, p_deep, dh) &
      result(status) bind(c, name="pyeos_enthalpy_diff")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p_shallow(n)
    real(c_double), intent(in) :: p_deep(n)
    real(c_double), intent(inout) :: dh(n)
    integer(c_int) :: status

    call eos_enthalpy_diff_array(chosen(fit), n, sa, ct, p_shallow, p_deep, dh)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_enthalpy_diff

  function c_enthalpy_first_derivatives(fit, n, sa, ct, p, h_sa, h_ct) &
      result(status) bind(c, name="pyeos_enthalpy_first_derivatives")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: h_sa(n)
    real(c_double), intent(inout) :: h_ct(n)
    integer(c_int) :: status

    call eos_enthalpy_first_array(chosen(fit), n, sa, ct, p, h_sa, h_ct)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_enthalpy_first_derivatives

  function c_enthalpy_second_derivatives(fit, n, sa, ct, p, h_sa_sa, &
      h_sa_ct, h_ct_ct) result(status) bind(c, &
      name="pyeos_enthalpy_second_derivatives")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: h_sa_sa(n)
    real(c_double), intent(inout) :: h_sa_ct(n)
    real(c_double), intent(inout) :: h_ct_ct(n)
    integer(c_int) :: status

    call eos_enthalpy_second_array(chosen(fit), n, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_enthalpy_second_derivatives

  function c_internal_energy(fit, n, sa, ct, p, u) result(status) &
      bind(c, name="pyeos_internal_energy")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: u(n)
    integer(c_int) :: status

    call eos_internal_energy_array(chosen(fit), n, sa, ct, p, u)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_internal_energy

  function c_specvol_sso_0(fit, n, p, v) result(status) bind(c, name="pyeos_specvol_sso_0")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: v(n)
    integer(c_int) :: status

    call eos_specvol_sso_0_array(chosen(fit), n, p, v)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_specvol_sso_0

  function c_enthalpy_sso_0(fit, n, p, h) result(status) bind(c, name="pyeos_enthalpy_sso_0")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: h(n)
    integer(c_int) :: status

    call eos_enthalpy_sso_0_array(chosen(fit), n, p, h)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_enthalpy_sso_0

  function c_sa_from_rho(fit, n, rho, ct, p, sa) result(status) bind(c, name="pyeos_sa_from_rho")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: rho(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: sa(n)
    integer(c_int) :: status

    call eos_sa_from_rho_array(chosen(fit), n, rho, ct, p, sa)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_sa_from_rho

  function c_ct_from_rho(fit, n, rho, sa, p, ct, ct_multiple) &
      result(status) bind(c, name="pyeos_ct_from_rho")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: rho(n)
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: ct(n)
    real(c_double), intent(inout) :: ct_multiple(n)
    integer(c_int) :: status

    call eos_ct_from_rho_array(chosen(fit), n, rho, sa, p, ct, ct_multiple)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_ct_from_rho

  function c_ct_from_enthalpy(fit, n, sa, h, p, ct) result(status) &
      bind(c, name="pyeos_ct_from_enthalpy")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: h(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: ct(n)
    integer(c_int) :: status

    call eos_ct_from_enthalpy_array(chosen(fit), n, sa, h, p, ct)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_ct_from_enthalpy

  function c_ct_maxdensity(fit, n, sa, p, ct) result(status) bind(c, name="pyeos_ct_maxdensity")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: ct(n)
    integer(c_int) :: status

    call eos_ct_maxdensity_array(chosen(fit), n, sa, p, ct)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_ct_maxdensity

  function c_montgomery_potential(fit, n, sa, ct, p, phi, m) &
      result(status) bind(c, name="pyeos_montgomery_potential")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(in) :: phi(n)
    real(c_double), intent(inout) :: m(n)
    integer(c_int) :: status

    call eos_montgomery_potential_array(chosen(fit), n, sa, ct, p, phi, m)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_montgomery_potential

  function c_z_from_p(fit, n, p, lat, z, dyn_height, &
      surface_geopotential, constant_gravity) result(status) bind(c, &
      name="pyeos_z_from_p")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(in) :: lat(n)
    real(c_double), intent(inout) :: z(n)
    real(c_double), intent(in), optional :: dyn_height(n)
    real(c_double), intent(in), optional :: surface_geopotential(n)
    integer(c_int), value, intent(in) :: constant_gravity
    integer(c_int) :: status

    call eos_z_from_p_array(chosen(fit), n, p, lat, z, dyn_height, &
        surface_geopotential, constant_gravity /= 0)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_z_from_p

  function c_p_from_z(fit, n, z, lat, p, dyn_height, &
      surface_geopotential, constant_gravity) result(status) bind(c, &
      name="pyeos_p_from_z")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: z(n)
    real(c_double), intent(in) :: lat(n)
    real(c_double), intent(inout) :: p(n)
    real(c_double), intent(in), optional :: dyn_height(n)
    real(c_double), intent(in), optional :: surface_geopotential(n)
    integer(c_int), value, intent(in) :: constant_gravity
    integer(c_int) :: status

    call eos_p_from_z_array(chosen(fit), n, z, lat, p, dyn_height, &
        surface_geopotential, constant_gravity /= 0)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_p_from_z

  function c_interface_height(n, phi, lat, z, constant_gravity) &
      result(status) bind(c, name="pyeos_interface_height")
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: phi(n)
    real(c_double), intent(in) :: lat(n)
    real(c_double), intent(inout) :: z(n)
    integer(c_int), value, intent(in) :: constant_gravity
    integer(c_int) :: status

    call eos_interface_height_array(n, phi, lat, z, constant_gravity /= 0)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
  end function c_interface_height

  function c_grav(fit, n, lat, p, g) result(status) bind(c, name="pyeos_grav")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: lat(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: g(n)
    integer(c_int) :: status

    call eos_grav_array(chosen(fit), n, lat, p, g)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_grav

  function c_nsquared(fit, n, sa_shallow, ct_shallow, p_shallow, &
      sa_deep, ct_deep, p_deep, n2, p_mid, lat) result(status) bind(c, &
      name="pyeos_nsquared")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa_shallow(n)
    real(c_double), intent(in) :: ct_shallow(n)
    real(c_double), intent(in) :: p_shallow(n)
    real(c_double), intent(in) :: sa_deep(n)
    real(c_double), intent(in) :: ct_deep(n)
    real(c_double), intent(in) :: p_deep(n)
    real(c_double), intent(inout) :: n2(n)
    real(c_double), intent(inout) :: p_mid(n)
    real(c_double), intent(in), optional :: lat(n)
    integer(c_int) :: status

    call eos_nsquared_array(chosen(fit), n, sa_shallow, ct_shallow, &
        p_shallow, sa_deep, ct_deep, p_deep, n2, p_mid, lat)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_nsquared

  function c_ct_from_pt(n, sa, pt, ct) result(status) bind(c, name="pyeos_ct_from_pt")
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: pt(n)
    real(c_double), intent(inout) :: ct(n)
    integer(c_int) :: status

    call eos_ct_from_pt_array(n, sa, pt, ct)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
  end function c_ct_from_pt

  function c_pt_from_ct(n, sa, ct, pt) result(status) bind(c, name="pyeos_pt_from_ct")
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(inout) :: pt(n)
    integer(c_int) :: status

    call eos_pt_from_ct_array(n, sa, ct, pt)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
  end function c_pt_from_ct

  function c_ct_from_t(n, sa, t, p, ct) result(status) bind(c, name="pyeos_ct_from_t")
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: t(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: ct(n)
    integer(c_int) :: status

    call eos_ct_from_t_array(n, sa, t, p, ct)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
  end function c_ct_from_t

  function c_t_from_ct(n, sa, ct, p, t) result(status) bind(c, name="pyeos_t_from_ct")
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: t(n)
    integer(c_int) :: status

    call eos_t_from_ct_array(n, sa, ct, p, t)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
  end function c_t_from_ct

  function c_pt0_from_t(n, sa, t, p, pt) result(status) bind(c, name="pyeos_pt0_from_t")
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: t(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(inout) :: pt(n)
    integer(c_int) :: status

    call eos_pt0_from_t_array(n, sa, t, p, pt)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
  end function c_pt0_from_t

  function c_ct_freezing_poly(n, sa, p, saturation_fraction, ct) &
      result(status) bind(c, name="pyeos_ct_freezing_poly")
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(in) :: saturation_fraction(n)
    real(c_double), intent(inout) :: ct(n)
    integer(c_int) :: status

    call eos_ct_freezing_poly_array(n, sa, p, saturation_fraction, ct)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
  end function c_ct_freezing_poly

  function c_t_freezing_poly(n, sa, p, saturation_fraction, t) &
      result(status) bind(c, name="pyeos_t_freezing_poly")
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: p(n)
    real(c_double), intent(in) :: saturation_fraction(n)
    real(c_double), intent(inout) :: t(n)
    integer(c_int) :: status

    call eos_t_freezing_poly_array(n, sa, p, saturation_fraction, t)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
  end function c_t_freezing_poly

  function c_sr_from_sp(n, sp, sr) result(status) bind(c, name="pyeos_sr_from_sp")
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sp(n)
    real(c_double), intent(inout) :: sr(n)
    integer(c_int) :: status

    call eos_sr_from_sp_array(n, sp, sr)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
  end function c_sr_from_sp

  function c_sp_from_sr(n, sr, sp) result(status) bind(c, name="pyeos_sp_from_sr")
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sr(n)
    real(c_double), intent(inout) :: sp(n)
    integer(c_int) :: status

    call eos_sp_from_sr_array(n, sr, sp)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
  end function c_sp_from_sr

  function c_rho_level(fit, n, sa, ct, p, rho) result(status) bind(c, name="pyeos_rho_level")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), value, intent(in) :: p
    real(c_double), intent(inout) :: rho(n)
    integer(c_int) :: status

    call eos_rho_level_array(chosen(fit), n, sa, ct, p, rho)
    status = merge(eos_success, eos_bad_arguments, n >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_rho_level

  function c_rho_at_pressures(fit, n, m, sa, ct, p, rho) result(status) &
      bind(c, name="pyeos_rho_at_pressures")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: n
    integer(c_int), value, intent(in) :: m
    real(c_double), intent(in) :: sa(n)
    real(c_double), intent(in) :: ct(n)
    real(c_double), intent(in) :: p(n, m)
    real(c_double), intent(inout) :: rho(n, m)
    integer(c_int) :: status

    call eos_rho_at_pressures(chosen(fit), n, m, sa, ct, p, rho)
    status = merge(eos_success, eos_bad_arguments, min(n, m) >= 0)
    if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected
  end function c_rho_at_pressures

  function c_geopotential(fit, ncol, nk, sa, ct, p, phi, top, bottom, &
      k_top, k_bottom, fill) result(status) bind(c, &
      name="pyeos_geopotential")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: ncol
    integer(c_int), value, intent(in) :: nk
    real(c_double), intent(in) :: sa(ncol, nk)
    real(c_double), intent(in) :: ct(ncol, nk)
    real(c_double), intent(in) :: p(ncol, nk + 1)
    real(c_double), intent(inout) :: phi(ncol, nk + 1)
    real(c_double), intent(in), optional :: top(ncol)
    real(c_double), intent(in), optional :: bottom(ncol)
    integer(c_int), intent(in), optional :: k_top(ncol)
    integer(c_int), intent(in), optional :: k_bottom(ncol)
    real(c_double), value, intent(in) :: fill
    integer(c_int) :: status

    status = eos_bad_arguments
    if (min(ncol, nk) < 0) return
    if (counts_from_0(ncol, k_top, k_bottom)) then
      phi = nan
      return
    end if
    call eos_geopotential(chosen(fit), ncol, nk, sa, ct, p, phi, &
        status, top, bottom, k_top, k_bottom, fill)
  end function c_geopotential

  function c_interface_pressure(fit, ncol, nk, sa, ct, phi, p, top, &
      k_top, k_bottom, fill) result(status) bind(c, &
      name="pyeos_interface_pressure")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: ncol
    integer(c_int), value, intent(in) :: nk
    real(c_double), intent(in) :: sa(ncol, nk)
    real(c_double), intent(in) :: ct(ncol, nk)
    real(c_double), intent(in) :: phi(ncol, nk + 1)
    real(c_double), intent(inout) :: p(ncol, nk + 1)
    real(c_double), intent(in), optional :: top(ncol)
    integer(c_int), intent(in), optional :: k_top(ncol)
    integer(c_int), intent(in), optional :: k_bottom(ncol)
    real(c_double), value, intent(in) :: fill
    integer(c_int) :: status

    status = eos_bad_arguments
    if (min(ncol, nk) < 0) return
    if (counts_from_0(ncol, k_top, k_bottom)) then
      p = nan
      return
    end if
    call eos_interface_pressure(chosen(fit), ncol, nk, sa, ct, phi, p, &
        status, top, k_top, k_bottom, fill)
  end function c_interface_pressure

  function c_dynamic_height(fit, ncol, nk, sa, ct, p, psi, p_ref, &
      sa_ref, ct_ref, part, k_top, k_bottom, fill) result(status) &
      bind(c, name="pyeos_dynamic_height")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: ncol
    integer(c_int), value, intent(in) :: nk
    real(c_double), intent(in) :: sa(ncol, nk)
    real(c_double), intent(in) :: ct(ncol, nk)
    real(c_double), intent(in) :: p(ncol, nk + 1)
    real(c_double), intent(inout) :: psi(ncol, nk + 1)
    real(c_double), intent(in), optional :: p_ref(ncol)
    real(c_double), intent(in), optional :: sa_ref(ncol, nk)
    real(c_double), intent(in), optional :: ct_ref(ncol, nk)
    integer(c_int), value, intent(in) :: part
    integer(c_int), intent(in), optional :: k_top(ncol)
    integer(c_int), intent(in), optional :: k_bottom(ncol)
    real(c_double), value, intent(in) :: fill
    integer(c_int) :: status

    status = eos_bad_arguments
    if (min(ncol, nk) < 0) return
    if (counts_from_0(ncol, k_top, k_bottom)) then
      psi = nan
      return
    end if
    call eos_dynamic_height(chosen(fit), ncol, nk, sa, ct, p, psi, &
        status, p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
  end function c_dynamic_height

  function c_steric_height(fit, ncol, nk, sa, ct, p, height, p_ref, &
      sa_ref, ct_ref, part, k_top, k_bottom, fill) result(status) &
      bind(c, name="pyeos_steric_height")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: ncol
    integer(c_int), value, intent(in) :: nk
    real(c_double), intent(in) :: sa(ncol, nk)
    real(c_double), intent(in) :: ct(ncol, nk)
    real(c_double), intent(in) :: p(ncol, nk + 1)
    real(c_double), intent(inout) :: height(ncol, nk + 1)
    real(c_double), intent(in), optional :: p_ref(ncol)
    real(c_double), intent(in), optional :: sa_ref(ncol, nk)
    real(c_double), intent(in), optional :: ct_ref(ncol, nk)
    integer(c_int), value, intent(in) :: part
    integer(c_int), intent(in), optional :: k_top(ncol)
    integer(c_int), intent(in), optional :: k_bottom(ncol)
    real(c_double), value, intent(in) :: fill
    integer(c_int) :: status

    status = eos_bad_arguments
    if (min(ncol, nk) < 0) return
    if (counts_from_0(ncol, k_top, k_bottom)) then
      height = nan
      return
    end if
    call eos_steric_height(chosen(fit), ncol, nk, sa, ct, p, height, &
        status, p_ref, sa_ref, ct_ref, part, k_top, k_bottom, fill)
  end function c_steric_height

  function c_geo_strf_dyn_height_pc(fit, ncol, nk, sa, ct, delta_p, &
      psi, p_mid, p_ref, p_top, k_top, k_bottom, fill) result(status) &
      bind(c, name="pyeos_geo_strf_dyn_height_pc")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: ncol
    integer(c_int), value, intent(in) :: nk
    real(c_double), intent(in) :: sa(ncol, nk)
    real(c_double), intent(in) :: ct(ncol, nk)
    real(c_double), intent(in) :: delta_p(ncol, nk)
    real(c_double), intent(inout) :: psi(ncol, nk)
    real(c_double), intent(inout) :: p_mid(ncol, nk)
    real(c_double), intent(in), optional :: p_ref(ncol)
    real(c_double), intent(in), optional :: p_top(ncol)
    integer(c_int), intent(in), optional :: k_top(ncol)
    integer(c_int), intent(in), optional :: k_bottom(ncol)
    real(c_double), value, intent(in) :: fill
    integer(c_int) :: status

    status = eos_bad_arguments
    if (min(ncol, nk) < 0) return
    if (counts_from_0(ncol, k_top, k_bottom)) then
      psi = nan
      p_mid = nan
      return
    end if
    call eos_geo_strf_dyn_height_pc(chosen(fit), ncol, nk, sa, ct, &
        delta_p, psi, p_mid, status, p_ref, p_top, k_top, k_bottom, fill)
  end function c_geo_strf_dyn_height_pc

  function c_geo_strf_isopycnal_pc(fit, ncol, nk, sa, ct, delta_p, &
      sa_iso, ct_iso, p_iso, psi, p_mid, p_top, k_top, k_bottom, fill) &
      result(status) bind(c, name="pyeos_geo_strf_isopycnal_pc")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: ncol
    integer(c_int), value, intent(in) :: nk
    real(c_double), intent(in) :: sa(ncol, nk)
    real(c_double), intent(in) :: ct(ncol, nk)
    real(c_double), intent(in) :: delta_p(ncol, nk)
    real(c_double), intent(in) :: sa_iso(ncol)
    real(c_double), intent(in) :: ct_iso(ncol)
    real(c_double), intent(in) :: p_iso(ncol)
    real(c_double), intent(inout) :: psi(ncol, nk)
    real(c_double), intent(inout) :: p_mid(ncol, nk)
    real(c_double), intent(in), optional :: p_top(ncol)
    integer(c_int), intent(in), optional :: k_top(ncol)
    integer(c_int), intent(in), optional :: k_bottom(ncol)
    real(c_double), value, intent(in) :: fill
    integer(c_int) :: status

    status = eos_bad_arguments
    if (min(ncol, nk) < 0) return
    if (counts_from_0(ncol, k_top, k_bottom)) then
      psi = nan
      p_mid = nan
      return
    end if
    call eos_geo_strf_isopycnal_pc(chosen(fit), ncol, nk, sa, ct, &
        delta_p, sa_iso, ct_iso, p_iso, psi, p_mid, status, p_top, &
        k_top, k_bottom, fill)
  end function c_geo_strf_isopycnal_pc

  function c_geo_strf_dyn_height(fit, ncol, nk, sa, ct, p, psi, p_ref, &
      linear, k_top, k_bottom, fill) result(status) bind(c, &
      name="pyeos_geo_strf_dyn_height")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: ncol
    integer(c_int), value, intent(in) :: nk
    real(c_double), intent(in) :: sa(ncol, nk)
    real(c_double), intent(in) :: ct(ncol, nk)
    real(c_double), intent(in) :: p(ncol, nk)
    real(c_double), intent(inout) :: psi(ncol, nk)
    real(c_double), intent(in), optional :: p_ref(ncol)
    integer(c_int), value, intent(in) :: linear
    integer(c_int), intent(in), optional :: k_top(ncol)
    integer(c_int), intent(in), optional :: k_bottom(ncol)
    real(c_double), value, intent(in) :: fill
    integer(c_int) :: status

    status = eos_bad_arguments
    if (min(ncol, nk) < 0) return
    if (counts_from_0(ncol, k_top, k_bottom)) then
      psi = nan
      return
    end if
    call eos_geo_strf_dyn_height(chosen(fit), ncol, nk, sa, ct, p, psi, &
        status, p_ref, linear /= 0, k_top, k_bottom, fill)
  end function c_geo_strf_dyn_height

  function c_geo_strf_steric_height(fit, ncol, nk, sa, ct, p, height, &
      p_ref, linear, k_top, k_bottom, fill) result(status) bind(c, &
      name="pyeos_geo_strf_steric_height")
    integer(c_int), value, intent(in) :: fit
    integer(c_int), value, intent(in) :: ncol
    integer(c_int), value, intent(in) :: nk
    real(c_double), intent(in) :: sa(ncol, nk)
    real(c_double), intent(in) :: ct(ncol, nk)
    real(c_double), intent(in) :: p(ncol, nk)
    real(c_double), intent(inout) :: height(ncol, nk)
    real(c_double), intent(in), optional :: p_ref(ncol)
    integer(c_int), value, intent(in) :: linear
    integer(c_int), intent(in), optional :: k_top(ncol)
    integer(c_int), intent(in), optional :: k_bottom(ncol)
    real(c_double), value, intent(in) :: fill
    integer(c_int) :: status

    status = eos_bad_arguments
    if (min(ncol, nk) < 0) return
    if (counts_from_0(ncol, k_top, k_bottom)) then
      height = nan
      return
    end if
    call eos_geo_strf_steric_height(chosen(fit), ncol, nk, sa, ct, p, &
        height, status, p_ref, linear /= 0, k_top, k_bottom, fill)
  end function c_geo_strf_steric_height

  pure function chosen(fit) result(eos)
    integer(c_int), intent(in) :: fit
    type(eos_t) :: eos, neither

    eos = neither
    if (fit == teos48) eos = eos_teos48
    if (fit == teos75) eos = eos_teos75
  end function chosen

  !> Fortran takes a k_top of 0 as 1. From C it is a sign that every level is one too low.
  pure function counts_from_0(ncol, k_top, k_bottom) result(found)
    integer(c_int), intent(in) :: ncol
    integer(c_int), intent(in), optional :: k_top(ncol), k_bottom(ncol)
    logical :: found

    found = .false.
    if (.not. present(k_top)) return
    found = any(k_top == 0)
    if (present(k_bottom)) found = any(k_top == 0 .and. k_bottom > 0)
  end function counts_from_0
end module pyeos_c
