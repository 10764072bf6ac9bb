! Written by tools/generate.py; change that, not this.

subroutine model_rho_point(equation, sal, temp, p, rho)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_model_equations, only: model_rho
  implicit none (type, external)
  integer(c_int), intent(in) :: equation
  real(c_double), intent(in) :: sal, temp, p
  real(c_double), intent(out) :: rho
  real(c_double) :: y(1)
  call model_rho(equation, 1, [sal], [temp], [p], y(1))
  rho = y(1)
end subroutine model_rho_point

subroutine model_rho_array(equation, n, sal, temp, p, rho)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_model_equations, only: model_rho
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: equation, n
  real(c_double), intent(in) :: sal(n), temp(n), p(n)
  real(c_double), intent(inout) :: rho(n)
  call model_rho(equation, n, sal, temp, p, rho)
end subroutine model_rho_array

subroutine model_specvol_point(equation, sal, temp, p, v)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_model_properties, only: model_specvol
  implicit none (type, external)
  integer(c_int), intent(in) :: equation
  real(c_double), intent(in) :: sal, temp, p
  real(c_double), intent(out) :: v
  real(c_double) :: y(1)
  call model_specvol(equation, 1, [sal], [temp], [p], y(1))
  v = y(1)
end subroutine model_specvol_point

subroutine model_specvol_array(equation, n, sal, temp, p, v)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_model_properties, only: model_specvol
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: equation, n
  real(c_double), intent(in) :: sal(n), temp(n), p(n)
  real(c_double), intent(inout) :: v(n)
  call model_specvol(equation, n, sal, temp, p, v)
end subroutine model_specvol_array

subroutine model_alpha_point(equation, sal, temp, p, alpha)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_model_properties, only: model_alpha
  implicit none (type, external)
  integer(c_int), intent(in) :: equation
  real(c_double), intent(in) :: sal, temp, p
  real(c_double), intent(out) :: alpha
  real(c_double) :: y(1)
  call model_alpha(equation, 1, [sal], [temp], [p], y(1))
  alpha = y(1)
end subroutine model_alpha_point

subroutine model_alpha_array(equation, n, sal, temp, p, alpha)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_model_properties, only: model_alpha
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: equation, n
  real(c_double), intent(in) :: sal(n), temp(n), p(n)
  real(c_double), intent(inout) :: alpha(n)
  call model_alpha(equation, n, sal, temp, p, alpha)
end subroutine model_alpha_array

subroutine model_beta_point(equation, sal, temp, p, beta)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_model_properties, only: model_beta
  implicit none (type, external)
  integer(c_int), intent(in) :: equation
  real(c_double), intent(in) :: sal, temp, p
  real(c_double), intent(out) :: beta
  real(c_double) :: y(1)
  call model_beta(equation, 1, [sal], [temp], [p], y(1))
  beta = y(1)
end subroutine model_beta_point

subroutine model_beta_array(equation, n, sal, temp, p, beta)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_model_properties, only: model_beta
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: equation, n
  real(c_double), intent(in) :: sal(n), temp(n), p(n)
  real(c_double), intent(inout) :: beta(n)
  call model_beta(equation, n, sal, temp, p, beta)
end subroutine model_beta_array

subroutine model_rho_first_point(equation, sal, temp, p, rho_s, rho_t, rho_p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_model_properties, only: model_rho_first
  implicit none (type, external)
  integer(c_int), intent(in) :: equation
  real(c_double), intent(in) :: sal, temp, p
  real(c_double), intent(out) :: rho_s, rho_t, rho_p
  real(c_double) :: y(3)
  call model_rho_first(equation, 1, [sal], [temp], [p], y(1), y(2), y(3))
  rho_s = y(1)
  rho_t = y(2)
  rho_p = y(3)
end subroutine model_rho_first_point

subroutine model_rho_first_array(equation, n, sal, temp, p, rho_s, rho_t, rho_p)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use pyeos_model_properties, only: model_rho_first
  implicit none (type, external)
  !f2py threadsafe
  !f2py intent(hide) n
  integer(c_int), intent(in) :: equation, n
  real(c_double), intent(in) :: sal(n), temp(n), p(n)
  real(c_double), intent(inout) :: rho_s(n), rho_t(n), rho_p(n)
  call model_rho_first(equation, n, sal, temp, p, rho_s, rho_t, rho_p)
end subroutine model_rho_first_array
