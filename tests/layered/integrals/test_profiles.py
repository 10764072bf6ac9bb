"""pyeos geopotential, of water that is given at points."""

import gsw
import numpy as np
import pytest
import runs
import xarray as xr
from oceans import computed
from samples import CHECK_CASTS

import pyeos

SA, CT, P = CHECK_CASTS


def floats():
    lat, lon = np.array([11.0, 9.5, 59]), np.array([142.0, 183, 20])
    t, sp, dims = (
        gsw.t_from_CT(*CHECK_CASTS),
        gsw.SP_from_SA(SA, P, lon, lat),
        ("N_PROF", "N_LEVELS"),
    )
    return xr.Dataset(
        {
            "TEMP": (dims, t.T, {"standard_name": "sea_water_temperature"}),
            "PSAL": (dims, sp.T, {"units": "psu"}),
            "PRES": (dims, P.T, {"units": "decibar"}),
        },
        {"LATITUDE": ("N_PROF", lat), "LONGITUDE": ("N_PROF", lon)},
    )


def test_the_command_gives_results_at_the_samples(cli, tmp_path):
    floats().to_netcdf(tmp_path / "in.nc")
    flags = "-o", tmp_path / "out.nc", "--p-ref", 1000, "--plot", tmp_path / "out.png"
    code, out, _ = cli("geopotential", tmp_path / "in.nc", *flags)
    assert (code, "NaN in the 1 that miss p_ref" in out) == (0, True)
    result = xr.load_dataset(tmp_path / "out.nc").transpose()
    expected = gsw.geo_strf_dyn_height(*CHECK_CASTS, 1000, max_dp=0.1)
    np.testing.assert_allclose(result.dynamic_height, expected, rtol=0, atol=1e-5)
    z = gsw.z_from_p(P, result.latitude.values, gsw.geo_strf_dyn_height(*CHECK_CASTS, max_dp=0.1))
    np.testing.assert_allclose(result.z, z, rtol=0, atol=1e-5)


def test_the_heights_of_samples_are_counted_from_the_sea_surface():
    surface = np.array([0.8, -1.2, 0.3])
    run = floats().assign(ssh=("N_PROF", surface, {"units": "m"}))
    lat, dynamic_height = run.LATITUDE.values, gsw.geo_strf_dyn_height(*CHECK_CASTS, max_dp=0.1)
    expected = gsw.z_from_p(P, lat, dynamic_height, gsw.grav(lat, 0) * surface)
    np.testing.assert_allclose(computed(run)[0].z.T, expected, rtol=0, atol=1e-5)


def test_depth_levels_are_layers_unless_points_are_asked_for():
    run = runs.cf().drop_vars("p")
    assert "depth_interface" in pyeos.geopotential_dataset(run).dims
    found = pyeos.geopotential_dataset(run, layers="points", p_ref=0).dynamic_height
    p = gsw.p_from_z(-run.depth, run.lat).broadcast_like(run.SA).transpose(*run.SA.dims).values
    expected = gsw.geo_strf_dyn_height(run.SA.values, run.CT.values, p, axis=1, max_dp=2)
    np.testing.assert_allclose(found, expected, rtol=0, atol=2e-3)


def test_what_profiles_cannot_give_is_refused():
    with pytest.raises(pyeos.InputError, match="there is no 'bottom_pressure'"):
        pyeos.geopotential_dataset(floats(), variables="bottom_pressure")
