! Written by tools/generate.py; change that, not this.

subroutine specvol_point(fit, sa, ct, p, v)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: v
  v = eos_specvol(chosen(fit), sa, ct, p)
end subroutine specvol_point

subroutine specvol_array(fit, n, sa, ct, p, v)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: v(n)
  call eos_specvol_array(chosen(fit), n, sa, ct, p, v)
end subroutine specvol_array

subroutine rho_point(fit, sa, ct, p, rho)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_rho
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: rho
  rho = eos_rho(chosen(fit), sa, ct, p)
end subroutine rho_point

subroutine rho_array(fit, n, sa, ct, p, rho)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_rho_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: rho(n)
  call eos_rho_array(chosen(fit), n, sa, ct, p, rho)
end subroutine rho_array

subroutine alpha_point(fit, sa, ct, p, alpha)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_alpha
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: alpha
  alpha = eos_alpha(chosen(fit), sa, ct, p)
end subroutine alpha_point

subroutine alpha_array(fit, n, sa, ct, p, alpha)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_alpha_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: alpha(n)
  call eos_alpha_array(chosen(fit), n, sa, ct, p, alpha)
end subroutine alpha_array

subroutine beta_point(fit, sa, ct, p, beta)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_beta
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: beta
  beta = eos_beta(chosen(fit), sa, ct, p)
end subroutine beta_point

subroutine beta_array(fit, n, sa, ct, p, beta)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_beta_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: beta(n)
  call eos_beta_array(chosen(fit), n, sa, ct, p, beta)
end subroutine beta_array

subroutine alpha_on_beta_point(fit, sa, ct, p, ratio)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_alpha_on_beta
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: ratio
  ratio = eos_alpha_on_beta(chosen(fit), sa, ct, p)
end subroutine alpha_on_beta_point

subroutine alpha_on_beta_array(fit, n, sa, ct, p, ratio)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_alpha_on_beta_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: ratio(n)
  call eos_alpha_on_beta_array(chosen(fit), n, sa, ct, p, ratio)
end subroutine alpha_on_beta_array

subroutine rho_alpha_beta_point(fit, sa, ct, p, rho, alpha, beta)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_rho_alpha_beta
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: rho, alpha, beta
  call eos_rho_alpha_beta(chosen(fit), sa, ct, p, rho, alpha, beta)
end subroutine rho_alpha_beta_point

subroutine rho_alpha_beta_array(fit, n, sa, ct, p, rho, alpha, beta)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_rho_alpha_beta_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: rho(n), alpha(n), beta(n)
  call eos_rho_alpha_beta_array(chosen(fit), n, sa, ct, p, rho, alpha, beta)
end subroutine rho_alpha_beta_array

subroutine specvol_alpha_beta_point(fit, sa, ct, p, v, alpha, beta)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol_alpha_beta
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: v, alpha, beta
  call eos_specvol_alpha_beta(chosen(fit), sa, ct, p, v, alpha, beta)
end subroutine specvol_alpha_beta_point

subroutine specvol_alpha_beta_array(fit, n, sa, ct, p, v, alpha, beta)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol_alpha_beta_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: v(n), alpha(n), beta(n)
  call eos_specvol_alpha_beta_array(chosen(fit), n, sa, ct, p, v, alpha, beta)
end subroutine specvol_alpha_beta_array

subroutine specvol_anom_standard_point(fit, sa, ct, p, delta)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol_anom_standard
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: delta
  delta = eos_specvol_anom_standard(chosen(fit), sa, ct, p)
end subroutine specvol_anom_standard_point

subroutine specvol_anom_standard_array(fit, n, sa, ct, p, delta)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol_anom_standard_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: delta(n)
  call eos_specvol_anom_standard_array(chosen(fit), n, sa, ct, p, delta)
end subroutine specvol_anom_standard_array

subroutine sigma0_point(fit, sa, ct, sigma)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sigma0
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct
  real(c_double), intent(out) :: sigma
  sigma = eos_sigma0(chosen(fit), sa, ct)
end subroutine sigma0_point

subroutine sigma0_array(fit, n, sa, ct, sigma)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sigma0_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n)
  real(c_double), intent(inout) :: sigma(n)
  call eos_sigma0_array(chosen(fit), n, sa, ct, sigma)
end subroutine sigma0_array

subroutine sigma1_point(fit, sa, ct, sigma)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sigma1
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct
  real(c_double), intent(out) :: sigma
  sigma = eos_sigma1(chosen(fit), sa, ct)
end subroutine sigma1_point

subroutine sigma1_array(fit, n, sa, ct, sigma)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sigma1_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n)
  real(c_double), intent(inout) :: sigma(n)
  call eos_sigma1_array(chosen(fit), n, sa, ct, sigma)
end subroutine sigma1_array

subroutine sigma2_point(fit, sa, ct, sigma)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sigma2
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct
  real(c_double), intent(out) :: sigma
  sigma = eos_sigma2(chosen(fit), sa, ct)
end subroutine sigma2_point

subroutine sigma2_array(fit, n, sa, ct, sigma)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sigma2_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n)
  real(c_double), intent(inout) :: sigma(n)
  call eos_sigma2_array(chosen(fit), n, sa, ct, sigma)
end subroutine sigma2_array

subroutine sigma3_point(fit, sa, ct, sigma)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sigma3
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct
  real(c_double), intent(out) :: sigma
  sigma = eos_sigma3(chosen(fit), sa, ct)
end subroutine sigma3_point

subroutine sigma3_array(fit, n, sa, ct, sigma)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sigma3_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n)
  real(c_double), intent(inout) :: sigma(n)
  call eos_sigma3_array(chosen(fit), n, sa, ct, sigma)
end subroutine sigma3_array

subroutine sigma4_point(fit, sa, ct, sigma)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sigma4
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct
  real(c_double), intent(out) :: sigma
  sigma = eos_sigma4(chosen(fit), sa, ct)
end subroutine sigma4_point

subroutine sigma4_array(fit, n, sa, ct, sigma)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sigma4_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n)
  real(c_double), intent(inout) :: sigma(n)
  call eos_sigma4_array(chosen(fit), n, sa, ct, sigma)
end subroutine sigma4_array

subroutine specvol_anomaly_point(fit, sa, ct, p, v_ref, anomaly)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol_anomaly
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p, v_ref
  real(c_double), intent(out) :: anomaly
  anomaly = eos_specvol_anomaly(chosen(fit), sa, ct, p, v_ref)
end subroutine specvol_anomaly_point

subroutine specvol_anomaly_array(fit, n, sa, ct, p, v_ref, anomaly)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol_anomaly_array
  use pyeos_binding, only: chosen, last_of_same
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n), v_ref(n)
  real(c_double), intent(inout) :: anomaly(n)
  integer :: i, j
  j = 0
  do while (j < n)
    i = j + 1
    j = last_of_same(n, v_ref, i)
    call eos_specvol_anomaly_array(chosen(fit), j - i + 1, sa(i:j), &
        ct(i:j), p(i:j), v_ref(i), anomaly(i:j))
  end do
end subroutine specvol_anomaly_array

subroutine layer_specvol_point(fit, sa, ct, p_top, p_bottom, v_ref, mean, moment)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_layer_specvol
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p_top, p_bottom, v_ref
  real(c_double), intent(out) :: mean, moment
  call eos_layer_specvol(chosen(fit), sa, ct, p_top, p_bottom, v_ref, mean, moment)
end subroutine layer_specvol_point

subroutine layer_specvol_array(fit, n, sa, ct, p_top, p_bottom, v_ref, mean, moment)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_layer_specvol_array
  use pyeos_binding, only: chosen, last_of_same
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), v_ref(n)
  real(c_double), intent(inout) :: mean(n), moment(n)
  integer :: i, j
  j = 0
  do while (j < n)
    i = j + 1
    j = last_of_same(n, v_ref, i)
    call eos_layer_specvol_array(chosen(fit), j - i + 1, sa(i:j), &
        ct(i:j), p_top(i:j), p_bottom(i:j), v_ref(i), mean(i:j), &
        moment(i:j))
  end do
end subroutine layer_specvol_array

subroutine linear_layer_specvol_point(fit, sa_top, sa_bottom, ct_top, &
    ct_bottom, p_top, p_bottom, v_ref, mean, moment)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_linear_layer_specvol
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa_top, sa_bottom, ct_top, ct_bottom, p_top, p_bottom, v_ref
  real(c_double), intent(out) :: mean, moment
  call eos_linear_layer_specvol(chosen(fit), sa_top, sa_bottom, ct_top, &
      ct_bottom, p_top, p_bottom, v_ref, mean, moment)
end subroutine linear_layer_specvol_point

subroutine linear_layer_specvol_array(fit, n, sa_top, sa_bottom, &
    ct_top, ct_bottom, p_top, p_bottom, v_ref, mean, moment)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_linear_layer_specvol_array
  use pyeos_binding, only: chosen, last_of_same
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa_top(n), sa_bottom(n), ct_top(n), &
      ct_bottom(n), p_top(n), p_bottom(n), v_ref(n)
  real(c_double), intent(inout) :: mean(n), moment(n)
  integer :: i, j
  j = 0
  do while (j < n)
    i = j + 1
    j = last_of_same(n, v_ref, i)
    call eos_linear_layer_specvol_array(chosen(fit), j - i + 1, &
        sa_top(i:j), sa_bottom(i:j), ct_top(i:j), ct_bottom(i:j), &
        p_top(i:j), p_bottom(i:j), v_ref(i), mean(i:j), moment(i:j))
  end do
end subroutine linear_layer_specvol_array

subroutine rho_anomaly_point(fit, sa, ct, p, rho_ref, anomaly)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_rho_anomaly
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p, rho_ref
  real(c_double), intent(out) :: anomaly
  anomaly = eos_rho_anomaly(chosen(fit), sa, ct, p, rho_ref)
end subroutine rho_anomaly_point

subroutine rho_anomaly_array(fit, n, sa, ct, p, rho_ref, anomaly)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_rho_anomaly_array
  use pyeos_binding, only: chosen, last_of_same
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n), rho_ref(n)
  real(c_double), intent(inout) :: anomaly(n)
  integer :: i, j
  j = 0
  do while (j < n)
    i = j + 1
    j = last_of_same(n, rho_ref, i)
    call eos_rho_anomaly_array(chosen(fit), j - i + 1, sa(i:j), &
        ct(i:j), p(i:j), rho_ref(i), anomaly(i:j))
  end do
end subroutine rho_anomaly_array

subroutine layer_rho_point(fit, sa, ct, p_top, p_bottom, rho_ref, mean, moment)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_layer_rho
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p_top, p_bottom, rho_ref
  real(c_double), intent(out) :: mean, moment
  call eos_layer_rho(chosen(fit), sa, ct, p_top, p_bottom, rho_ref, mean, moment)
end subroutine layer_rho_point

subroutine layer_rho_array(fit, n, sa, ct, p_top, p_bottom, rho_ref, mean, moment)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_layer_rho_array
  use pyeos_binding, only: chosen, last_of_same
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), rho_ref(n)
  real(c_double), intent(inout) :: mean(n), moment(n)
  integer :: i, j
  j = 0
  do while (j < n)
    i = j + 1
    j = last_of_same(n, rho_ref, i)
    call eos_layer_rho_array(chosen(fit), j - i + 1, sa(i:j), ct(i:j), &
        p_top(i:j), p_bottom(i:j), rho_ref(i), mean(i:j), moment(i:j))
  end do
end subroutine layer_rho_array

subroutine linear_layer_rho_point(fit, sa_top, sa_bottom, ct_top, &
    ct_bottom, p_top, p_bottom, rho_ref, mean, moment)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_linear_layer_rho
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa_top, sa_bottom, ct_top, ct_bottom, p_top, p_bottom, rho_ref
  real(c_double), intent(out) :: mean, moment
  call eos_linear_layer_rho(chosen(fit), sa_top, sa_bottom, ct_top, &
      ct_bottom, p_top, p_bottom, rho_ref, mean, moment)
end subroutine linear_layer_rho_point

subroutine linear_layer_rho_array(fit, n, sa_top, sa_bottom, ct_top, &
    ct_bottom, p_top, p_bottom, rho_ref, mean, moment)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_linear_layer_rho_array
  use pyeos_binding, only: chosen, last_of_same
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa_top(n), sa_bottom(n), ct_top(n), &
      ct_bottom(n), p_top(n), p_bottom(n), rho_ref(n)
  real(c_double), intent(inout) :: mean(n), moment(n)
  integer :: i, j
  j = 0
  do while (j < n)
    i = j + 1
    j = last_of_same(n, rho_ref, i)
    call eos_linear_layer_rho_array(chosen(fit), j - i + 1, &
        sa_top(i:j), sa_bottom(i:j), ct_top(i:j), ct_bottom(i:j), &
        p_top(i:j), p_bottom(i:j), rho_ref(i), mean(i:j), moment(i:j))
  end do
end subroutine linear_layer_rho_array

subroutine specvol_first_derivatives_point(fit, sa, ct, p, v_sa, v_ct, v_p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol_first_derivatives
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: v_sa, v_ct, v_p
  call eos_specvol_first_derivatives(chosen(fit), sa, ct, p, v_sa, v_ct, v_p)
end subroutine specvol_first_derivatives_point

subroutine specvol_first_derivatives_array(fit, n, sa, ct, p, v_sa, v_ct, v_p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol_first_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: v_sa(n), v_ct(n), v_p(n)
  call eos_specvol_first_array(chosen(fit), n, sa, ct, p, v_sa, v_ct, v_p)
end subroutine specvol_first_derivatives_array

subroutine specvol_second_derivatives_point(fit, sa, ct, p, v_sa_sa, &
    v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol_second_derivatives
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p
  call eos_specvol_second_derivatives(chosen(fit), sa, ct, p, v_sa_sa, &
      v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
end subroutine specvol_second_derivatives_point

subroutine specvol_second_derivatives_array(fit, n, sa, ct, p, v_sa_sa, &
    v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol_second_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: v_sa_sa(n), v_sa_ct(n), v_ct_ct(n), v_sa_p(n), v_ct_p(n)
  call eos_specvol_second_array(chosen(fit), n, sa, ct, p, v_sa_sa, &
      v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
end subroutine specvol_second_derivatives_array

subroutine rho_first_derivatives_point(fit, sa, ct, p, rho_sa, rho_ct, rho_p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_rho_first_derivatives
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: rho_sa, rho_ct, rho_p
  call eos_rho_first_derivatives(chosen(fit), sa, ct, p, rho_sa, rho_ct, rho_p)
end subroutine rho_first_derivatives_point

subroutine rho_first_derivatives_array(fit, n, sa, ct, p, rho_sa, rho_ct, rho_p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_rho_first_derivatives_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: rho_sa(n), rho_ct(n), rho_p(n)
  call eos_rho_first_derivatives_array(chosen(fit), n, sa, ct, p, rho_sa, rho_ct, rho_p)
end subroutine rho_first_derivatives_array

subroutine rho_second_derivatives_point(fit, sa, ct, p, rho_sa_sa, &
    rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_rho_second_derivatives
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: rho_sa_sa, rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p
  call eos_rho_second_derivatives(chosen(fit), sa, ct, p, rho_sa_sa, &
      rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p)
end subroutine rho_second_derivatives_point

subroutine rho_second_derivatives_array(fit, n, sa, ct, p, rho_sa_sa, &
    rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_rho_second_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: rho_sa_sa(n), rho_sa_ct(n), &
      rho_ct_ct(n), rho_sa_p(n), rho_ct_p(n)
  call eos_rho_second_array(chosen(fit), n, sa, ct, p, rho_sa_sa, &
      rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p)
end subroutine rho_second_derivatives_array

subroutine sound_speed_point(fit, sa, ct, p, c)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sound_speed
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: c
  c = eos_sound_speed(chosen(fit), sa, ct, p)
end subroutine sound_speed_point

subroutine sound_speed_array(fit, n, sa, ct, p, c)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sound_speed_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: c(n)
  call eos_sound_speed_array(chosen(fit), n, sa, ct, p, c)
end subroutine sound_speed_array

subroutine kappa_point(fit, sa, ct, p, kappa)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_kappa
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: kappa
  kappa = eos_kappa(chosen(fit), sa, ct, p)
end subroutine kappa_point

subroutine kappa_array(fit, n, sa, ct, p, kappa)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_kappa_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: kappa(n)
  call eos_kappa_array(chosen(fit), n, sa, ct, p, kappa)
end subroutine kappa_array

subroutine cabbeling_point(fit, sa, ct, p, cabbeling)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_cabbeling
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: cabbeling
  cabbeling = eos_cabbeling(chosen(fit), sa, ct, p)
end subroutine cabbeling_point

subroutine cabbeling_array(fit, n, sa, ct, p, cabbeling)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_cabbeling_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: cabbeling(n)
  call eos_cabbeling_array(chosen(fit), n, sa, ct, p, cabbeling)
end subroutine cabbeling_array

subroutine thermobaric_point(fit, sa, ct, p, thermobaric)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_thermobaric
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: thermobaric
  thermobaric = eos_thermobaric(chosen(fit), sa, ct, p)
end subroutine thermobaric_point

subroutine thermobaric_array(fit, n, sa, ct, p, thermobaric)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_thermobaric_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: thermobaric(n)
  call eos_thermobaric_array(chosen(fit), n, sa, ct, p, thermobaric)
end subroutine thermobaric_array

subroutine enthalpy_point(fit, sa, ct, p, h)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_enthalpy
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: h
  h = eos_enthalpy(chosen(fit), sa, ct, p)
end subroutine enthalpy_point

subroutine enthalpy_array(fit, n, sa, ct, p, h)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_enthalpy_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: h(n)
  call eos_enthalpy_array(chosen(fit), n, sa, ct, p, h)
end subroutine enthalpy_array

subroutine dynamic_enthalpy_point(fit, sa, ct, p, h)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_dynamic_enthalpy
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: h
  h = eos_dynamic_enthalpy(chosen(fit), sa, ct, p)
end subroutine dynamic_enthalpy_point

subroutine dynamic_enthalpy_array(fit, n, sa, ct, p, h)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_dynamic_enthalpy_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: h(n)
  call eos_dynamic_enthalpy_array(chosen(fit), n, sa, ct, p, h)
end subroutine dynamic_enthalpy_array

subroutine enthalpy_diff_point(fit, sa, ct, p_shallow, p_deep, dh)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_enthalpy_diff
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p_shallow, p_deep
  real(c_double), intent(out) :: dh
  dh = eos_enthalpy_diff(chosen(fit), sa, ct, p_shallow, p_deep)
end subroutine enthalpy_diff_point

subroutine enthalpy_diff_array(fit, n, sa, ct, p_shallow, p_deep, dh)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_enthalpy_diff_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p_shallow(n), p_deep(n)
  real(c_double), intent(inout) :: dh(n)
  call eos_enthalpy_diff_array(chosen(fit), n, sa, ct, p_shallow, p_deep, dh)
end subroutine enthalpy_diff_array

subroutine enthalpy_first_derivatives_point(fit, sa, ct, p, h_sa, h_ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_enthalpy_first_derivatives
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: h_sa, h_ct
  call eos_enthalpy_first_derivatives(chosen(fit), sa, ct, p, h_sa, h_ct)
end subroutine enthalpy_first_derivatives_point

subroutine enthalpy_first_derivatives_array(fit, n, sa, ct, p, h_sa, h_ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_enthalpy_first_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: h_sa(n), h_ct(n)
  call eos_enthalpy_first_array(chosen(fit), n, sa, ct, p, h_sa, h_ct)
end subroutine enthalpy_first_derivatives_array

subroutine enthalpy_second_derivatives_point(fit, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_enthalpy_second_derivatives
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: h_sa_sa, h_sa_ct, h_ct_ct
  call eos_enthalpy_second_derivatives(chosen(fit), sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
end subroutine enthalpy_second_derivatives_point

subroutine enthalpy_second_derivatives_array(fit, n, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_enthalpy_second_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: h_sa_sa(n), h_sa_ct(n), h_ct_ct(n)
  call eos_enthalpy_second_array(chosen(fit), n, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
end subroutine enthalpy_second_derivatives_array

subroutine internal_energy_point(fit, sa, ct, p, u)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_internal_energy
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: u
  u = eos_internal_energy(chosen(fit), sa, ct, p)
end subroutine internal_energy_point

subroutine internal_energy_array(fit, n, sa, ct, p, u)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_internal_energy_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: u(n)
  call eos_internal_energy_array(chosen(fit), n, sa, ct, p, u)
end subroutine internal_energy_array

subroutine specvol_sso_0_point(fit, p, v)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol_sso_0
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: p
  real(c_double), intent(out) :: v
  v = eos_specvol_sso_0(chosen(fit), p)
end subroutine specvol_sso_0_point

subroutine specvol_sso_0_array(fit, n, p, v)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_specvol_sso_0_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: p(n)
  real(c_double), intent(inout) :: v(n)
  call eos_specvol_sso_0_array(chosen(fit), n, p, v)
end subroutine specvol_sso_0_array

subroutine enthalpy_sso_0_point(fit, p, h)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_enthalpy_sso_0
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: p
  real(c_double), intent(out) :: h
  h = eos_enthalpy_sso_0(chosen(fit), p)
end subroutine enthalpy_sso_0_point

subroutine enthalpy_sso_0_array(fit, n, p, h)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_enthalpy_sso_0_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: p(n)
  real(c_double), intent(inout) :: h(n)
  call eos_enthalpy_sso_0_array(chosen(fit), n, p, h)
end subroutine enthalpy_sso_0_array

subroutine sa_from_rho_point(fit, rho, ct, p, sa)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sa_from_rho
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: rho, ct, p
  real(c_double), intent(out) :: sa
  sa = eos_sa_from_rho(chosen(fit), rho, ct, p)
end subroutine sa_from_rho_point

subroutine sa_from_rho_array(fit, n, rho, ct, p, sa)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sa_from_rho_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: rho(n), ct(n), p(n)
  real(c_double), intent(inout) :: sa(n)
  call eos_sa_from_rho_array(chosen(fit), n, rho, ct, p, sa)
end subroutine sa_from_rho_array

subroutine ct_from_rho_point(fit, rho, sa, p, ct, ct_multiple)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_ct_from_rho
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: rho, sa, p
  real(c_double), intent(out) :: ct, ct_multiple
  call eos_ct_from_rho(chosen(fit), rho, sa, p, ct, ct_multiple)
end subroutine ct_from_rho_point

subroutine ct_from_rho_array(fit, n, rho, sa, p, ct, ct_multiple)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_ct_from_rho_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: rho(n), sa(n), p(n)
  real(c_double), intent(inout) :: ct(n), ct_multiple(n)
  call eos_ct_from_rho_array(chosen(fit), n, rho, sa, p, ct, ct_multiple)
end subroutine ct_from_rho_array

subroutine ct_from_enthalpy_point(fit, sa, h, p, ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_ct_from_enthalpy
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, h, p
  real(c_double), intent(out) :: ct
  ct = eos_ct_from_enthalpy(chosen(fit), sa, h, p)
end subroutine ct_from_enthalpy_point

subroutine ct_from_enthalpy_array(fit, n, sa, h, p, ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_ct_from_enthalpy_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), h(n), p(n)
  real(c_double), intent(inout) :: ct(n)
  call eos_ct_from_enthalpy_array(chosen(fit), n, sa, h, p, ct)
end subroutine ct_from_enthalpy_array

subroutine ct_maxdensity_point(fit, sa, p, ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_ct_maxdensity
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, p
  real(c_double), intent(out) :: ct
  ct = eos_ct_maxdensity(chosen(fit), sa, p)
end subroutine ct_maxdensity_point

subroutine ct_maxdensity_array(fit, n, sa, p, ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_ct_maxdensity_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), p(n)
  real(c_double), intent(inout) :: ct(n)
  call eos_ct_maxdensity_array(chosen(fit), n, sa, p, ct)
end subroutine ct_maxdensity_array

subroutine montgomery_potential_point(fit, sa, ct, p, phi, m)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_montgomery_potential
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p, phi
  real(c_double), intent(out) :: m
  m = eos_montgomery_potential(chosen(fit), sa, ct, p, phi)
end subroutine montgomery_potential_point

subroutine montgomery_potential_array(fit, n, sa, ct, p, phi, m)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_montgomery_potential_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n), phi(n)
  real(c_double), intent(inout) :: m(n)
  call eos_montgomery_potential_array(chosen(fit), n, sa, ct, p, phi, m)
end subroutine montgomery_potential_array

subroutine z_from_p_point(fit, constant_gravity, p, lat, z)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_z_from_p
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit, constant_gravity
  real(c_double), intent(in) :: p, lat
  real(c_double), intent(out) :: z
  z = eos_z_from_p(chosen(fit), p, lat, constant_gravity=constant_gravity /= 0)
end subroutine z_from_p_point

subroutine z_from_p_array(fit, constant_gravity, n, p, lat, z)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_z_from_p_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, constant_gravity, n
  real(c_double), intent(in) :: p(n), lat(n)
  real(c_double), intent(inout) :: z(n)
  call eos_z_from_p_array(chosen(fit), n, p, lat, z, constant_gravity=constant_gravity /= 0)
end subroutine z_from_p_array

subroutine z_from_p_full_point(fit, constant_gravity, p, lat, dyn_height, surface_geopotential, z)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_z_from_p
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit, constant_gravity
  real(c_double), intent(in) :: p, lat, dyn_height, surface_geopotential
  real(c_double), intent(out) :: z
  z = eos_z_from_p(chosen(fit), p, lat, dyn_height=dyn_height, &
      surface_geopotential=surface_geopotential, &
      constant_gravity=constant_gravity /= 0)
end subroutine z_from_p_full_point

subroutine z_from_p_full_array(fit, constant_gravity, n, p, lat, &
    dyn_height, surface_geopotential, z)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_z_from_p_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, constant_gravity, n
  real(c_double), intent(in) :: p(n), lat(n), dyn_height(n), surface_geopotential(n)
  real(c_double), intent(inout) :: z(n)
  call eos_z_from_p_array(chosen(fit), n, p, lat, z, &
      dyn_height=dyn_height, surface_geopotential=surface_geopotential, &
      constant_gravity=constant_gravity /= 0)
end subroutine z_from_p_full_array

subroutine p_from_z_point(fit, constant_gravity, z, lat, p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_p_from_z
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit, constant_gravity
  real(c_double), intent(in) :: z, lat
  real(c_double), intent(out) :: p
  p = eos_p_from_z(chosen(fit), z, lat, constant_gravity=constant_gravity /= 0)
end subroutine p_from_z_point

subroutine p_from_z_array(fit, constant_gravity, n, z, lat, p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_p_from_z_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, constant_gravity, n
  real(c_double), intent(in) :: z(n), lat(n)
  real(c_double), intent(inout) :: p(n)
  call eos_p_from_z_array(chosen(fit), n, z, lat, p, constant_gravity=constant_gravity /= 0)
end subroutine p_from_z_array

subroutine p_from_z_full_point(fit, constant_gravity, z, lat, dyn_height, surface_geopotential, p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_p_from_z
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit, constant_gravity
  real(c_double), intent(in) :: z, lat, dyn_height, surface_geopotential
  real(c_double), intent(out) :: p
  p = eos_p_from_z(chosen(fit), z, lat, dyn_height=dyn_height, &
      surface_geopotential=surface_geopotential, &
      constant_gravity=constant_gravity /= 0)
end subroutine p_from_z_full_point

subroutine p_from_z_full_array(fit, constant_gravity, n, z, lat, &
    dyn_height, surface_geopotential, p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_p_from_z_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, constant_gravity, n
  real(c_double), intent(in) :: z(n), lat(n), dyn_height(n), surface_geopotential(n)
  real(c_double), intent(inout) :: p(n)
  call eos_p_from_z_array(chosen(fit), n, z, lat, p, &
      dyn_height=dyn_height, surface_geopotential=surface_geopotential, &
      constant_gravity=constant_gravity /= 0)
end subroutine p_from_z_full_array

subroutine interface_height_point(fit, constant_gravity, phi, lat, z)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_interface_height
  implicit none (type, external)
  integer(c_int), intent(in) :: fit, constant_gravity
  real(c_double), intent(in) :: phi, lat
  real(c_double), intent(out) :: z
  z = eos_interface_height(phi, lat, constant_gravity=constant_gravity /= 0)
end subroutine interface_height_point

subroutine interface_height_array(fit, constant_gravity, n, phi, lat, z)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_interface_height_array
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, constant_gravity, n
  real(c_double), intent(in) :: phi(n), lat(n)
  real(c_double), intent(inout) :: z(n)
  call eos_interface_height_array(n, phi, lat, z, constant_gravity=constant_gravity /= 0)
end subroutine interface_height_array

subroutine grav_point(fit, lat, p, g)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_grav
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: lat, p
  real(c_double), intent(out) :: g
  g = eos_grav(chosen(fit), lat, p)
end subroutine grav_point

subroutine grav_array(fit, n, lat, p, g)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_grav_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: lat(n), p(n)
  real(c_double), intent(inout) :: g(n)
  call eos_grav_array(chosen(fit), n, lat, p, g)
end subroutine grav_array

subroutine nsquared_point(fit, sa_shallow, ct_shallow, p_shallow, &
    sa_deep, ct_deep, p_deep, n2, p_mid)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_nsquared
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa_shallow, ct_shallow, p_shallow, sa_deep, ct_deep, p_deep
  real(c_double), intent(out) :: n2, p_mid
  call eos_nsquared(chosen(fit), sa_shallow, ct_shallow, p_shallow, &
      sa_deep, ct_deep, p_deep, n2, p_mid)
end subroutine nsquared_point

subroutine nsquared_array(fit, n, sa_shallow, ct_shallow, p_shallow, &
    sa_deep, ct_deep, p_deep, n2, p_mid)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_nsquared_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa_shallow(n), ct_shallow(n), &
      p_shallow(n), sa_deep(n), ct_deep(n), p_deep(n)
  real(c_double), intent(inout) :: n2(n), p_mid(n)
  call eos_nsquared_array(chosen(fit), n, sa_shallow, ct_shallow, &
      p_shallow, sa_deep, ct_deep, p_deep, n2, p_mid)
end subroutine nsquared_array

subroutine nsquared_full_point(fit, sa_shallow, ct_shallow, p_shallow, &
    sa_deep, ct_deep, p_deep, lat, n2, p_mid)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_nsquared
  use pyeos_binding, only: chosen
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa_shallow, ct_shallow, p_shallow, sa_deep, ct_deep, p_deep, lat
  real(c_double), intent(out) :: n2, p_mid
  call eos_nsquared(chosen(fit), sa_shallow, ct_shallow, p_shallow, &
      sa_deep, ct_deep, p_deep, n2, p_mid, lat=lat)
end subroutine nsquared_full_point

subroutine nsquared_full_array(fit, n, sa_shallow, ct_shallow, &
    p_shallow, sa_deep, ct_deep, p_deep, lat, n2, p_mid)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_nsquared_array
  use pyeos_binding, only: chosen
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa_shallow(n), ct_shallow(n), &
      p_shallow(n), sa_deep(n), ct_deep(n), p_deep(n), lat(n)
  real(c_double), intent(inout) :: n2(n), p_mid(n)
  call eos_nsquared_array(chosen(fit), n, sa_shallow, ct_shallow, &
      p_shallow, sa_deep, ct_deep, p_deep, n2, p_mid, lat=lat)
end subroutine nsquared_full_array

subroutine ct_from_pt_point(fit, sa, pt, ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_ct_from_pt
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, pt
  real(c_double), intent(out) :: ct
  ct = eos_ct_from_pt(sa, pt)
end subroutine ct_from_pt_point

subroutine ct_from_pt_array(fit, n, sa, pt, ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_ct_from_pt_array
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), pt(n)
  real(c_double), intent(inout) :: ct(n)
  call eos_ct_from_pt_array(n, sa, pt, ct)
end subroutine ct_from_pt_array

subroutine pt_from_ct_point(fit, sa, ct, pt)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_pt_from_ct
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct
  real(c_double), intent(out) :: pt
  pt = eos_pt_from_ct(sa, ct)
end subroutine pt_from_ct_point

subroutine pt_from_ct_array(fit, n, sa, ct, pt)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_pt_from_ct_array
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n)
  real(c_double), intent(inout) :: pt(n)
  call eos_pt_from_ct_array(n, sa, ct, pt)
end subroutine pt_from_ct_array

subroutine ct_from_t_point(fit, sa, t, p, ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_ct_from_t
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, t, p
  real(c_double), intent(out) :: ct
  ct = eos_ct_from_t(sa, t, p)
end subroutine ct_from_t_point

subroutine ct_from_t_array(fit, n, sa, t, p, ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_ct_from_t_array
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), t(n), p(n)
  real(c_double), intent(inout) :: ct(n)
  call eos_ct_from_t_array(n, sa, t, p, ct)
end subroutine ct_from_t_array

subroutine t_from_ct_point(fit, sa, ct, p, t)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_t_from_ct
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, ct, p
  real(c_double), intent(out) :: t
  t = eos_t_from_ct(sa, ct, p)
end subroutine t_from_ct_point

subroutine t_from_ct_array(fit, n, sa, ct, p, t)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_t_from_ct_array
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), ct(n), p(n)
  real(c_double), intent(inout) :: t(n)
  call eos_t_from_ct_array(n, sa, ct, p, t)
end subroutine t_from_ct_array

subroutine pt0_from_t_point(fit, sa, t, p, pt)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_pt0_from_t
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, t, p
  real(c_double), intent(out) :: pt
  pt = eos_pt0_from_t(sa, t, p)
end subroutine pt0_from_t_point

subroutine pt0_from_t_array(fit, n, sa, t, p, pt)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_pt0_from_t_array
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), t(n), p(n)
  real(c_double), intent(inout) :: pt(n)
  call eos_pt0_from_t_array(n, sa, t, p, pt)
end subroutine pt0_from_t_array

subroutine ct_freezing_poly_point(fit, sa, p, saturation_fraction, ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_ct_freezing_poly
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, p, saturation_fraction
  real(c_double), intent(out) :: ct
  ct = eos_ct_freezing_poly(sa, p, saturation_fraction)
end subroutine ct_freezing_poly_point

subroutine ct_freezing_poly_array(fit, n, sa, p, saturation_fraction, ct)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_ct_freezing_poly_array
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), p(n), saturation_fraction(n)
  real(c_double), intent(inout) :: ct(n)
  call eos_ct_freezing_poly_array(n, sa, p, saturation_fraction, ct)
end subroutine ct_freezing_poly_array

subroutine t_freezing_poly_point(fit, sa, p, saturation_fraction, t)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_t_freezing_poly
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sa, p, saturation_fraction
  real(c_double), intent(out) :: t
  t = eos_t_freezing_poly(sa, p, saturation_fraction)
end subroutine t_freezing_poly_point

subroutine t_freezing_poly_array(fit, n, sa, p, saturation_fraction, t)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_t_freezing_poly_array
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sa(n), p(n), saturation_fraction(n)
  real(c_double), intent(inout) :: t(n)
  call eos_t_freezing_poly_array(n, sa, p, saturation_fraction, t)
end subroutine t_freezing_poly_array

subroutine sr_from_sp_point(fit, sp, sr)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sr_from_sp
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sp
  real(c_double), intent(out) :: sr
  sr = eos_sr_from_sp(sp)
end subroutine sr_from_sp_point

subroutine sr_from_sp_array(fit, n, sp, sr)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sr_from_sp_array
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sp(n)
  real(c_double), intent(inout) :: sr(n)
  call eos_sr_from_sp_array(n, sp, sr)
end subroutine sr_from_sp_array

subroutine sp_from_sr_point(fit, sr, sp)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sp_from_sr
  implicit none (type, external)
  integer(c_int), intent(in) :: fit
  real(c_double), intent(in) :: sr
  real(c_double), intent(out) :: sp
  sp = eos_sp_from_sr(sr)
end subroutine sp_from_sr_point

subroutine sp_from_sr_array(fit, n, sr, sp)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos, only: eos_sp_from_sr_array
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: fit, n
  real(c_double), intent(in) :: sr(n)
  real(c_double), intent(inout) :: sp(n)
  call eos_sp_from_sr_array(n, sr, sp)
end subroutine sp_from_sr_array
