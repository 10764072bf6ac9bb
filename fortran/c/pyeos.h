/* Written by tools/generate.py; change that, not this. */

/* TEOS-10's 48-term and 75-term equations of state, for C and C++.
 *
 * pyeos_NAME is the Fortran library's eos_NAME_array or eos_NAME, with the same bits. Each returns
 * a status, keeps no state, and may be called from any thread. A result must not share memory with
 * an input. If the fit is neither of the two, results are NaN.
 *
 * The functions of columns take layers as [nk][ncol] and interfaces as [nk + 1][ncol], from the top
 * down. k_top and k_bottom are each column's first and last wet layer, counted from 1; k_bottom is
 * 0 on land, and NULL means all layers. Results outside them are fill. A k_top of 0 in a wet
 * column is refused.
 */
#ifndef PYEOS_H
#define PYEOS_H

#include <float.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As fit */
enum { PYEOS_TEOS48 = 48, PYEOS_TEOS75 = 75 };

/* What a function returns */
enum {
  PYEOS_SUCCESS = 0,
  PYEOS_NOT_SELECTED = 8,
  PYEOS_INVERTED_LAYER = 9,
  PYEOS_BAD_ARGUMENTS = 10,
  PYEOS_OTHER_BITS = 11,
  PYEOS_WRONG_VALUES = 12
};

/* As part: which properties depart from the reference water */
enum { PYEOS_STERIC = 0, PYEOS_THERMOSTERIC = 1, PYEOS_HALOSTERIC = 2 };

/* Potential enthalpy for each K of Conservative Temperature [J/(kg K)] */
#define PYEOS_CP0 3991.86795711963

/* In p_ref: the column's own bottom */
#define PYEOS_AT_BOTTOM DBL_MAX

/* Whether this build meets TEOS-10's check values, and has the bits of other builds. */
int pyeos_selfcheck(int fit);

/* Specific volume.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   v: Specific volume [m3/kg] */
int pyeos_specvol(int fit, int n, const double *sa, const double *ct, const double *p, double *v);

/* In-situ density.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   rho: In-situ density [kg/m3] */
int pyeos_rho(int fit, int n, const double *sa, const double *ct, const double *p, double *rho);

/* Thermal expansion with respect to CT.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   alpha: Thermal expansion [1/K] */
int pyeos_alpha(int fit, int n, const double *sa, const double *ct, const double *p, double *alpha);

/* Saline contraction at constant CT.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   beta: Saline contraction [kg/g] */
int pyeos_beta(int fit, int n, const double *sa, const double *ct, const double *p, double *beta);

/* The ratio of alpha to beta.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   ratio: alpha/beta [g/(kg K)] */
int pyeos_alpha_on_beta(int fit, int n, const double *sa, const double *ct, const double *p,
    double *ratio);

/* Density, expansion and contraction.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   rho: In-situ density [kg/m3]
 *   alpha: Thermal expansion [1/K]
 *   beta: Saline contraction [kg/g] */
int pyeos_rho_alpha_beta(int fit, int n, const double *sa, const double *ct, const double *p,
    double *rho, double *alpha, double *beta);

/* Specific volume, expansion and contraction.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   v: Specific volume [m3/kg]
 *   alpha: Thermal expansion [1/K]
 *   beta: Saline contraction [kg/g] */
int pyeos_specvol_alpha_beta(int fit, int n, const double *sa, const double *ct, const double *p,
    double *v, double *alpha, double *beta);

/* Specific volume anomaly.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   delta: v less that of the Standard Ocean [m3/kg] */
int pyeos_specvol_anom_standard(int fit, int n, const double *sa, const double *ct, const double *p,
    double *delta);

/* Potential density anomaly at 0 dbar.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   sigma: Potential density less 1000 [kg/m3] */
int pyeos_sigma0(int fit, int n, const double *sa, const double *ct, double *sigma);

/* Potential density anomaly at 1000 dbar.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   sigma: Potential density less 1000 [kg/m3] */
int pyeos_sigma1(int fit, int n, const double *sa, const double *ct, double *sigma);

/* Potential density anomaly at 2000 dbar.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   sigma: Potential density less 1000 [kg/m3] */
int pyeos_sigma2(int fit, int n, const double *sa, const double *ct, double *sigma);

/* Potential density anomaly at 3000 dbar.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   sigma: Potential density less 1000 [kg/m3] */
int pyeos_sigma3(int fit, int n, const double *sa, const double *ct, double *sigma);

/* Potential density anomaly at 4000 dbar.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   sigma: Potential density less 1000 [kg/m3] */
int pyeos_sigma4(int fit, int n, const double *sa, const double *ct, double *sigma);

/* The specific volume less a reference.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   v_ref: A specific volume to subtract [m3/kg]
 *   anomaly: In the units of the reference */
int pyeos_specvol_anomaly(int fit, int n, const double *sa, const double *ct, const double *p,
    double v_ref, double *anomaly);

/* The mean and moment of specific volume in a constant layer.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p_top: Sea pressure at the layer's top [dbar]
 *   p_bottom: Sea pressure at the layer's bottom [dbar]
 *   v_ref: A specific volume to subtract [m3/kg]
 *   mean: Of the anomaly, over pressure
 *   moment: The mean of x times the anomaly; x is 0 to 1, down */
int pyeos_layer_specvol(int fit, int n, const double *sa, const double *ct, const double *p_top,
    const double *p_bottom, double v_ref, double *mean, double *moment);

/* The mean and moment of specific volume in a linear layer.
 *   sa_top: Absolute Salinity at the layer's top [g/kg]
 *   sa_bottom: Absolute Salinity at the layer's bottom [g/kg]
 *   ct_top: Conservative Temperature at the layer's top [degC]
 *   ct_bottom: Conservative Temperature at the layer's bottom [degC]
 *   p_top: Sea pressure at the layer's top [dbar]
 *   p_bottom: Sea pressure at the layer's bottom [dbar]
 *   v_ref: A specific volume to subtract [m3/kg]
 *   mean: Of the anomaly, over pressure
 *   moment: The mean of x times the anomaly; x is 0 to 1, down */
int pyeos_linear_layer_specvol(int fit, int n, const double *sa_top, const double *sa_bottom,
    const double *ct_top, const double *ct_bottom, const double *p_top, const double *p_bottom,
    double v_ref, double *mean, double *moment);

/* The density less a reference.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   rho_ref: A density to subtract [kg/m3]
 *   anomaly: In the units of the reference */
int pyeos_rho_anomaly(int fit, int n, const double *sa, const double *ct, const double *p,
    double rho_ref, double *anomaly);

/* The mean and moment of density in a constant layer.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p_top: Sea pressure at the layer's top [dbar]
 *   p_bottom: Sea pressure at the layer's bottom [dbar]
 *   rho_ref: A density to subtract [kg/m3]
 *   mean: Of the anomaly, over pressure
 *   moment: The mean of x times the anomaly; x is 0 to 1, down */
int pyeos_layer_rho(int fit, int n, const double *sa, const double *ct, const double *p_top,
    const double *p_bottom, double rho_ref, double *mean, double *moment);

/* The mean and moment of density in a linear layer.
 *   sa_top: Absolute Salinity at the layer's top [g/kg]
 *   sa_bottom: Absolute Salinity at the layer's bottom [g/kg]
 *   ct_top: Conservative Temperature at the layer's top [degC]
 *   ct_bottom: Conservative Temperature at the layer's bottom [degC]
 *   p_top: Sea pressure at the layer's top [dbar]
 *   p_bottom: Sea pressure at the layer's bottom [dbar]
 *   rho_ref: A density to subtract [kg/m3]
 *   mean: Of the anomaly, over pressure
 *   moment: The mean of x times the anomaly; x is 0 to 1, down */
int pyeos_linear_layer_rho(int fit, int n, const double *sa_top, const double *sa_bottom,
    const double *ct_top, const double *ct_bottom, const double *p_top, const double *p_bottom,
    double rho_ref, double *mean, double *moment);

/* First derivatives of v.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   v_sa: [m3/g]
 *   v_ct: [m3/(kg K)]
 *   v_p: [m3/(kg Pa)] */
int pyeos_specvol_first_derivatives(int fit, int n, const double *sa, const double *ct,
    const double *p, double *v_sa, double *v_ct, double *v_p);

/* Second derivatives of v.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   v_sa_sa: [m3 kg/g2]
 *   v_sa_ct: [m3/(g K)]
 *   v_ct_ct: [m3/(kg K2)]
 *   v_sa_p: [m3/(g Pa)]
 *   v_ct_p: [m3/(kg K Pa)] */
int pyeos_specvol_second_derivatives(int fit, int n, const double *sa, const double *ct,
    const double *p, double *v_sa_sa, double *v_sa_ct, double *v_ct_ct, double *v_sa_p,
    double *v_ct_p);

/* First derivatives of rho.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   rho_sa: [kg2/(m3 g)]
 *   rho_ct: [kg/(m3 K)]
 *   rho_p: [kg/(m3 Pa)] */
int pyeos_rho_first_derivatives(int fit, int n, const double *sa, const double *ct, const double *p,
    double *rho_sa, double *rho_ct, double *rho_p);

/* Second derivatives of rho.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   rho_sa_sa: [kg3/(m3 g2)]
 *   rho_sa_ct: [kg2/(m3 g K)]
 *   rho_ct_ct: [kg/(m3 K2)]
 *   rho_sa_p: [kg2/(m3 g Pa)]
 *   rho_ct_p: [kg/(m3 K Pa)] */
int pyeos_rho_second_derivatives(int fit, int n, const double *sa, const double *ct,
    const double *p, double *rho_sa_sa, double *rho_sa_ct, double *rho_ct_ct, double *rho_sa_p,
    double *rho_ct_p);

/* Sound speed.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   c: Sound speed [m/s] */
int pyeos_sound_speed(int fit, int n, const double *sa, const double *ct, const double *p,
    double *c);

/* Isentropic compressibility.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   kappa: Isentropic compressibility [1/Pa] */
int pyeos_kappa(int fit, int n, const double *sa, const double *ct, const double *p, double *kappa);

/* Cabbeling coefficient.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   cabbeling: Cabbeling coefficient [1/K2] */
int pyeos_cabbeling(int fit, int n, const double *sa, const double *ct, const double *p,
    double *cabbeling);

/* Thermobaric coefficient.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   thermobaric: Thermobaric coefficient [1/(K Pa)] */
int pyeos_thermobaric(int fit, int n, const double *sa, const double *ct, const double *p,
    double *thermobaric);

/* Specific enthalpy.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   h: [J/kg] */
int pyeos_enthalpy(int fit, int n, const double *sa, const double *ct, const double *p, double *h);

/* Enthalpy less potential enthalpy.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   h: [J/kg] */
int pyeos_dynamic_enthalpy(int fit, int n, const double *sa, const double *ct, const double *p,
    double *h);

/* The difference of enthalpy between two pressures.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p_shallow: Sea pressure above [dbar]
 *   p_deep: Sea pressure below [dbar]
 *   dh: h(p_deep) - h(p_shallow) [J/kg] */
int pyeos_enthalpy_diff(int fit, int n, const double *sa, const double *ct, const double *p_shallow,
    const double *p_deep, double *dh);

/* First derivatives of enthalpy.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   h_sa: [J/g]
 *   h_ct: [J/(kg K)] */
int pyeos_enthalpy_first_derivatives(int fit, int n, const double *sa, const double *ct,
    const double *p, double *h_sa, double *h_ct);

/* Second derivatives of enthalpy.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   h_sa_sa: [J kg/g2]
 *   h_sa_ct: [J/(g K)]
 *   h_ct_ct: [J/(kg K2)] */
int pyeos_enthalpy_second_derivatives(int fit, int n, const double *sa, const double *ct,
    const double *p, double *h_sa_sa, double *h_sa_ct, double *h_ct_ct);

/* Specific internal energy.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   u: [J/kg] */
int pyeos_internal_energy(int fit, int n, const double *sa, const double *ct, const double *p,
    double *u);

/* Specific volume of the Standard Ocean.
 *   p: Sea pressure [dbar]
 *   v: Specific volume [m3/kg] */
int pyeos_specvol_sso_0(int fit, int n, const double *p, double *v);

/* Enthalpy of the Standard Ocean.
 *   p: Sea pressure [dbar]
 *   h: [J/kg] */
int pyeos_enthalpy_sso_0(int fit, int n, const double *p, double *h);

/* SA from density; NaN outside 0 to 50 g/kg.
 *   rho: In-situ density [kg/m3]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   sa: Absolute Salinity [g/kg] */
int pyeos_sa_from_rho(int fit, int n, const double *rho, const double *ct, const double *p,
    double *sa);

/* CT from density; NaN outside freezing to 40 degC.
 *   rho: In-situ density [kg/m3]
 *   sa: Absolute Salinity [g/kg]
 *   p: Sea pressure [dbar]
 *   ct: Conservative Temperature [degC]
 *   ct_multiple: A colder root, if there is one [degC] */
int pyeos_ct_from_rho(int fit, int n, const double *rho, const double *sa, const double *p,
    double *ct, double *ct_multiple);

/* CT from enthalpy; NaN outside 1 K below freezing to 40 degC.
 *   sa: Absolute Salinity [g/kg]
 *   h: [J/kg]
 *   p: Sea pressure [dbar]
 *   ct: Conservative Temperature [degC] */
int pyeos_ct_from_enthalpy(int fit, int n, const double *sa, const double *h, const double *p,
    double *ct);

/* The CT of maximum density.
 *   sa: Absolute Salinity [g/kg]
 *   p: Sea pressure [dbar]
 *   ct: Conservative Temperature [degC] */
int pyeos_ct_maxdensity(int fit, int n, const double *sa, const double *p, double *ct);

/* Montgomery potential of a layer, from phi at any p in it.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   phi: Geopotential [m2/s2]
 *   m: [m2/s2] */
int pyeos_montgomery_potential(int fit, int n, const double *sa, const double *ct, const double *p,
    const double *phi, double *m);

/* Height from sea pressure.
 *   p: Sea pressure [dbar]
 *   lat: Latitude [degrees north]
 *   z: Height, positive up [m]
 *   dyn_height: Dynamic height from p = 0; 0 if absent [m2/s2]
 *   surface_geopotential: At p = 0; 0 if absent [m2/s2]
 *   constant_gravity: Whether g is the same at every depth
 * dyn_height and surface_geopotential may be NULL. */
int pyeos_z_from_p(int fit, int n, const double *p, const double *lat, double *z,
    const double *dyn_height, const double *surface_geopotential, int constant_gravity);

/* Sea pressure from height.
 *   z: Height, positive up [m]
 *   lat: Latitude [degrees north]
 *   p: Sea pressure [dbar]
 *   dyn_height: Dynamic height from p = 0; 0 if absent [m2/s2]
 *   surface_geopotential: At p = 0; 0 if absent [m2/s2]
 *   constant_gravity: Whether g is the same at every depth
 * dyn_height and surface_geopotential may be NULL. */
int pyeos_p_from_z(int fit, int n, const double *z, const double *lat, double *p,
    const double *dyn_height, const double *surface_geopotential, int constant_gravity);

/* Height from geopotential.
 *   phi: Geopotential [m2/s2]
 *   lat: Latitude [degrees north]
 *   z: Height, positive up [m]
 *   constant_gravity: Whether g is the same at every depth */
int pyeos_interface_height(int n, const double *phi, const double *lat, double *z,
    int constant_gravity);

/* Gravitational acceleration.
 *   lat: Latitude [degrees north]
 *   p: Sea pressure [dbar]
 *   g: [m/s2] */
int pyeos_grav(int fit, int n, const double *lat, const double *p, double *g);

/* Squared buoyancy frequency; g is 9.7963 m/s2 if lat is absent.
 *   sa_shallow: Absolute Salinity above [g/kg]
 *   ct_shallow: Conservative Temperature above [degC]
 *   p_shallow: Sea pressure above [dbar]
 *   sa_deep: Absolute Salinity below [g/kg]
 *   ct_deep: Conservative Temperature below [degC]
 *   p_deep: Sea pressure below [dbar]
 *   n2: [1/s2]
 *   p_mid: The mean of the two pressures [dbar]
 *   lat: Latitude [degrees north]
 * lat may be NULL. */
int pyeos_nsquared(int fit, int n, const double *sa_shallow, const double *ct_shallow,
    const double *p_shallow, const double *sa_deep, const double *ct_deep, const double *p_deep,
    double *n2, double *p_mid, const double *lat);

/* CT from potential temperature.
 *   sa: Absolute Salinity [g/kg]
 *   pt: Potential temperature at 0 dbar [degC]
 *   ct: Conservative Temperature [degC] */
int pyeos_ct_from_pt(int n, const double *sa, const double *pt, double *ct);

/* Potential temperature from CT.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   pt: Potential temperature at 0 dbar [degC] */
int pyeos_pt_from_ct(int n, const double *sa, const double *ct, double *pt);

/* CT from in-situ temperature.
 *   sa: Absolute Salinity [g/kg]
 *   t: In-situ temperature [degC]
 *   p: Sea pressure [dbar]
 *   ct: Conservative Temperature [degC] */
int pyeos_ct_from_t(int n, const double *sa, const double *t, const double *p, double *ct);

/* In-situ temperature from CT.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   t: In-situ temperature [degC] */
int pyeos_t_from_ct(int n, const double *sa, const double *ct, const double *p, double *t);

/* Potential from in-situ temperature.
 *   sa: Absolute Salinity [g/kg]
 *   t: In-situ temperature [degC]
 *   p: Sea pressure [dbar]
 *   pt: Potential temperature at 0 dbar [degC] */
int pyeos_pt0_from_t(int n, const double *sa, const double *t, const double *p, double *pt);

/* The CT of freezing.
 *   sa: Absolute Salinity [g/kg]
 *   p: Sea pressure [dbar]
 *   saturation_fraction: Dissolved air, from 0 for none to 1
 *   ct: Conservative Temperature [degC] */
int pyeos_ct_freezing_poly(int n, const double *sa, const double *p,
    const double *saturation_fraction, double *ct);

/* In-situ temperature of freezing.
 *   sa: Absolute Salinity [g/kg]
 *   p: Sea pressure [dbar]
 *   saturation_fraction: Dissolved air, from 0 for none to 1
 *   t: In-situ temperature [degC] */
int pyeos_t_freezing_poly(int n, const double *sa, const double *p,
    const double *saturation_fraction, double *t);

/* Reference from Practical Salinity.
 *   sp: Practical Salinity
 *   sr: Reference Salinity [g/kg] */
int pyeos_sr_from_sp(int n, const double *sp, double *sr);

/* Practical from Reference Salinity.
 *   sr: Reference Salinity [g/kg]
 *   sp: Practical Salinity */
int pyeos_sp_from_sr(int n, const double *sr, double *sp);

/* In-situ density at one pressure, with eos_rho's bits.
 *   sa: Absolute Salinity [g/kg]
 *   ct: Conservative Temperature [degC]
 *   p: Sea pressure [dbar]
 *   rho: In-situ density [kg/m3] */
int pyeos_rho_level(int fit, int n, const double *sa, const double *ct, double p, double *rho);

/* The density of each of n waters at m pressures, which is eos_rho's to round-off.
 *   sa, ct: [n]
 *   p, rho: [m][n] */
int pyeos_rho_at_pressures(int fit, int n, int m, const double *sa, const double *ct,
    const double *p, double *rho);

/* Geopotential at the interfaces [m2/s2].
 *   sa, ct: [nk][ncol]
 *   p, phi: [nk + 1][ncol]
 *   top, bottom: [ncol]
 * top, bottom may be NULL. */
int pyeos_geopotential(int fit, int ncol, int nk, const double *sa, const double *ct,
    const double *p, double *phi, const double *top, const double *bottom, const int *k_top,
    const int *k_bottom, double fill);

/* Sea pressure at the interfaces [dbar].
 *   sa, ct: [nk][ncol]
 *   phi, p: [nk + 1][ncol]
 *   top: [ncol]
 * top may be NULL. */
int pyeos_interface_pressure(int fit, int ncol, int nk, const double *sa, const double *ct,
    const double *phi, double *p, const double *top, const int *k_top, const int *k_bottom,
    double fill);

/* Dynamic height at the interfaces [m2/s2].
 *   sa, ct, sa_ref, ct_ref: [nk][ncol]
 *   p, psi: [nk + 1][ncol]
 *   p_ref: [ncol]
 * p_ref, sa_ref, ct_ref may be NULL. */
int pyeos_dynamic_height(int fit, int ncol, int nk, const double *sa, const double *ct,
    const double *p, double *psi, const double *p_ref, const double *sa_ref, const double *ct_ref,
    int part, const int *k_top, const int *k_bottom, double fill);

/* Steric height at the interfaces [m].
 *   sa, ct, sa_ref, ct_ref: [nk][ncol]
 *   p, height: [nk + 1][ncol]
 *   p_ref: [ncol]
 * p_ref, sa_ref, ct_ref may be NULL. */
int pyeos_steric_height(int fit, int ncol, int nk, const double *sa, const double *ct,
    const double *p, double *height, const double *p_ref, const double *sa_ref,
    const double *ct_ref, int part, const int *k_top, const int *k_bottom, double fill);

/* Dynamic height at mid-layer [m2/s2].
 *   sa, ct, delta_p, psi, p_mid: [nk][ncol]
 *   p_ref, p_top: [ncol]
 * p_ref, p_top may be NULL. */
int pyeos_geo_strf_dyn_height_pc(int fit, int ncol, int nk, const double *sa, const double *ct,
    const double *delta_p, double *psi, double *p_mid, const double *p_ref, const double *p_top,
    const int *k_top, const int *k_bottom, double fill);

/* The isopycnal streamfunction at mid-layer [m2/s2].
 *   sa, ct, delta_p, psi, p_mid: [nk][ncol]
 *   sa_iso, ct_iso, p_iso, p_top: [ncol]
 * p_top may be NULL. */
int pyeos_geo_strf_isopycnal_pc(int fit, int ncol, int nk, const double *sa, const double *ct,
    const double *delta_p, const double *sa_iso, const double *ct_iso, const double *p_iso,
    double *psi, double *p_mid, const double *p_top, const int *k_top, const int *k_bottom,
    double fill);

/* Dynamic height at samples [m2/s2].
 *   sa, ct, p, psi: [nk][ncol]
 *   p_ref: [ncol]
 * p_ref may be NULL. */
int pyeos_geo_strf_dyn_height(int fit, int ncol, int nk, const double *sa, const double *ct,
    const double *p, double *psi, const double *p_ref, int linear, const int *k_top,
    const int *k_bottom, double fill);

/* Steric height at samples [m].
 *   sa, ct, p, height: [nk][ncol]
 *   p_ref: [ncol]
 * p_ref may be NULL. */
int pyeos_geo_strf_steric_height(int fit, int ncol, int nk, const double *sa, const double *ct,
    const double *p, double *height, const double *p_ref, int linear, const int *k_top,
    const int *k_bottom, double fill);

#ifdef __cplusplus
}
#endif

#endif
