"""GOTM's one column, its tide, and the equations of gotm.yaml."""

import gsw
import numpy as np
import pytest
import xarray as xr
from densities import rho48
from oceans import computed
from runs import summary

import pyeos

TIDE = np.array([-1.5, 0.0, 1.5])
# Thirty layers in 900 m of water, which are thinnest at the top. Heights run from the bottom up.
ZI = TIDE[:, None] - (TIDE[:, None] + 900) * np.linspace(1, 0, 31) ** 2.5
Z = (ZI[:, 1:] + ZI[:, :-1]) / 2
CT, SA = 4 + 14 * np.exp(Z / 200), 35.2 - 0.6 * np.exp(Z / 90)
LINEAR = """
equation_of_state:
  method: {}
  rho0: 1026
  linear:
    T0: 10
    p0: 500
    alpha: 17e-5
"""


def write(folder, settings, label="temperature (conservative)", **densities):
    def on(dim, values, **attrs):
        return ("time", dim, "lat", "lon"), values[..., None, None], attrs

    up = {"units": "m", "positive": "up", "axis": "Z"}
    run = xr.Dataset(
        {"temp": on("z", CT, units="Celsius", long_name=label), "salt": on("z", SA, units="g/kg")}
        | {name: on("z", x, units="kg/m3") for name, x in densities.items()}
        | {"z": on("z", Z, **up), "zi": on("zi", ZI, **up)},
        {"time": ("time", 3600.0 * np.arange(3), {"units": "seconds since 2010-06-01"})}
        | {"lat": ("lat", [50.0], {"units": "degrees_north"}), "lon": [-145.0]},
        {"comment": "file created by flexout"},
    )
    run.to_netcdf(folder / "gotm.nc")
    run[["temp", "salt"]].isel(time=[-1]).to_netcdf(folder / "restart.nc")
    (folder / "gotm.yaml").write_text(settings)
    return folder


def test_pressure_is_from_mean_sea_level_even_at_high_tide(tmp_path):
    write(tmp_path, "version: 7", rho=gsw.rho(SA, CT, -Z), rho_p=gsw.rho(SA, CT, 0))
    assert Z.max() > 1
    assert summary(pyeos.validate(tmp_path)) == ("match", "teos75", [])
    np.testing.assert_array_equal(pyeos.open_dataset(tmp_path).p[..., 0, 0], -Z)
    result, warned = computed(tmp_path)
    np.testing.assert_allclose(result.interface_height[..., 0, 0], ZI, rtol=0, atol=1e-10)
    assert warned == ""


def test_a_run_with_pyeos_names_its_fit(tmp_path):
    settings = "equation_of_state: {{pyeos: {}}}"
    write(tmp_path, settings.format("TEOS48"), rho=rho48(SA, CT, -Z))
    assert summary(pyeos.validate(tmp_path)) == ("match", "teos48", [])
    (tmp_path / "gotm.yaml").write_text(settings.format("teos75"))
    assert pyeos.validate(tmp_path).verdict == "mismatch"


def test_a_run_with_pyeos_linearises_its_fit(tmp_path):
    eos = pyeos.EOS("teos48")
    change = eos.beta(35, 10, 500) * (SA - 35) - eos.alpha(35, 10, 500) * (CT - 10)
    settings = LINEAR.format("linear_teos-10") + "  pyeos: teos48"
    write(tmp_path, settings, rho_p=eos.rho(35, 10, 0) * (1 + change))
    assert summary(pyeos.validate(tmp_path)) == ("match", "linear", [])


@pytest.mark.parametrize(
    ("method", "rho", "alpha", "beta"),
    [
        ("linear_custom", 1026, 1.7e-4, 7.5e-4),
        ("3", 1026, 1.7e-4, 7.5e-4),
        ("Linear_TEOS-10", gsw.rho(35, 10, 0), gsw.alpha(35, 10, 500), gsw.beta(35, 10, 500)),
    ],
)
def test_each_linear_equation_matches_only_with_its_own_settings(
    tmp_path, method, rho, alpha, beta
):
    write(tmp_path, LINEAR.format(method), rho_p=rho * (1 - alpha * (CT - 10) + beta * (SA - 35)))
    assert summary(pyeos.validate(tmp_path)) == ("match", "linear", [])
    (tmp_path / "gotm.yaml").write_text(LINEAR.format(method).replace("T0: 10", "T0: 11"))
    assert pyeos.validate(tmp_path).verdict == "mismatch"


@pytest.mark.parametrize(
    ("settings", "label", "words"),
    [
        (LINEAR.format("cubic"), "conservative", "cubic: not known"),
        ("equation_of_state: {pyeos: teos57}", "conservative", "make it teos48 or teos75"),
        ("a: [", "conservative", "not valid YAML"),
        ("", "potential temperature", "GOTM 6 or earlier"),
    ],
)
def test_unknown_or_broken_settings_and_old_versions_are_refused(tmp_path, settings, label, words):
    with pytest.raises(pyeos.InputError, match=words):
        pyeos.validate(write(tmp_path, settings, label, rho=gsw.rho(SA, CT, 0)))


def test_a_fixed_grid_matches_by_its_thicknesses_and_sums_are_set_aside(tmp_path):
    write(tmp_path, "", rho=gsw.rho(SA, CT, -Z))
    run = xr.load_dataset(tmp_path / "gotm.nc", decode_times=False)
    run["h"] = run.temp.dims, np.diff(ZI)[..., None, None], {"units": "m"}
    run = run.drop_vars(["z", "zi"]).assign_coords(
        z=("z", Z[1], run.z.attrs), zi=("zi", ZI[1], run.zi.attrs)
    )
    run.to_netcdf(tmp_path / "gotm.nc")
    run.assign(rho=(9 * run.rho).assign_attrs(cell_methods="time: sum")).to_netcdf(
        tmp_path / "sums.nc"
    )
    assert summary(pyeos.validate(tmp_path)) == ("match", "teos75", [])
