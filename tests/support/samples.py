"""Seeded inputs that several test files use."""

from pathlib import Path

import gsw
import numpy as np

# TEOS-10's three check casts, with each function's values and its accepted error as <name>_ca.
CHECK_VALUES = np.load(Path(gsw.__file__).parent / "tests" / "gsw_cv_v3_0.npz")
CHECK_CASTS = [CHECK_VALUES[f"{name}_chck_cast"] for name in ("SA", "CT", "p")]

# The functions of SA, CT and p
OF_STATE = [
    "specvol", "rho", "alpha", "beta", "alpha_on_beta", "rho_alpha_beta", "specvol_alpha_beta",
    "specvol_anom_standard", "specvol_first_derivatives", "specvol_second_derivatives",
    "rho_first_derivatives", "rho_second_derivatives", "sound_speed", "kappa", "cabbeling",
    "thermobaric", "enthalpy", "dynamic_enthalpy", "enthalpy_first_derivatives",
    "enthalpy_second_derivatives", "internal_energy",
]  # fmt: skip

# The functions that take no fit, with their arguments
WATER = {
    "CT_from_pt": "SA pt",
    "pt_from_CT": "SA CT",
    "CT_from_t": "SA t p",
    "t_from_CT": "SA CT p",
    "pt0_from_t": "SA t p",
    "CT_freezing_poly": "SA p saturation_fraction",
    "t_freezing_poly": "SA p saturation_fraction",
    "SR_from_SP": "SP",
    "SP_from_SR": "SR",
}

# The functions of layers, which gsw does not have
OF_LAYERS = {
    "specvol_anomaly": "SA CT p v_ref",
    "rho_anomaly": "SA CT p rho_ref",
    "layer_specvol": "SA CT p p_deep v_ref",
    "layer_rho": "SA CT p p_deep rho_ref",
    "linear_layer_specvol": "SA SP CT t p p_deep v_ref",
    "linear_layer_rho": "SA SP CT t p p_deep rho_ref",
}

# Each pointwise function, and which of the arrays of points() it takes.
POINTWISE = {
    **dict.fromkeys(OF_STATE, "SA CT p"),
    **{f"sigma{k}": "SA CT" for k in range(5)},
    "enthalpy_diff": "SA CT p p_deep",
    "z_from_p": "p lat",
    "p_from_z": "z lat",
    "grav": "lat p",
    "specvol_SSO_0": "p",
    "enthalpy_SSO_0": "p",
    "SA_from_rho": "rho CT p",
    "CT_from_rho": "rho SA p",
    "CT_from_enthalpy": "SA h p",
    "CT_maxdensity": "SA p",
    **WATER,
    **OF_LAYERS,
}


def funnel(count, seed=0):
    """Return SA, CT and p at random points of the funnel, by drawing more and keeping some."""
    box = np.random.default_rng(seed).uniform((0, -3, 0), (42, 40, 8000), (5 * count + 50, 3)).T
    return tuple(box[:, gsw.infunnel(*box) == 1][:, :count].copy())


def points(count, seed=0):
    """Return an array for every argument of the pointwise functions."""
    sa, ct, p = funnel(count, seed)
    rng = np.random.default_rng(seed + 1)
    deep, lat = p + 10 ** rng.uniform(-9, 3.7, count), rng.uniform(-90, 90, count)
    # The wrappers treat a run of equal references as one call, so there must be runs and changes.
    rho_ref = rng.choice([1035.0, 1026.0], count, p=[0.9, 0.1])
    return {
        "rho": gsw.rho(sa, ct, p),
        "h": gsw.enthalpy(sa, ct, p),
        "SA": sa,
        "CT": ct,
        "pt": gsw.pt_from_CT(sa, ct),
        "t": gsw.t_from_CT(sa, ct, p),
        "SP": gsw.SP_from_SR(sa),
        "SR": sa,
        "saturation_fraction": rng.uniform(0, 1, count),
        "p": p,
        "p_deep": deep,
        "z": -p,
        "lat": lat,
        "v_ref": 1 / rho_ref,
        "rho_ref": rho_ref,
    }


def columns(shape, seed=0):
    """Return SA, CT and interface pressures, with the layers along axis 0."""
    rng = np.random.default_rng(seed)
    thickness = rng.uniform(0.1, 9000 / shape[0], shape)
    p = np.concatenate([np.zeros((1, *shape[1:])), thickness.cumsum(0)])
    return rng.uniform(33, 37, shape), rng.uniform(-1, 12, shape), p


def assert_same_bits(actual, expected):
    """Check that two arrays are the same to the last bit, except in the bits of their NaNs."""
    actual, expected = (np.array(x, float, order="C") for x in (actual, expected))
    assert actual.shape == expected.shape
    np.testing.assert_array_equal(np.isnan(actual), np.isnan(expected))
    np.testing.assert_array_equal(*(x[~np.isnan(x)].view(np.int64) for x in (actual, expected)))
