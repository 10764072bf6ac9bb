"""Which fields are checked, against what, and which are only listed."""

import gsw
import numpy as np
import pytest
import runs
import xarray as xr
from runs import codes

import pyeos
from pyeos._cli.synthetic import ocean
from pyeos._ocean.density import eos80

P = np.linspace(5, 3000, 40)
T = 2 + 20 * np.exp(-P / 400)
S = 34.6 + np.exp(-P / 300)
UNESCO = pyeos.ModelEOS("unesco81")


def cast(salinity=S, kind="practical", **fields):
    """Return a cast of in-situ temperature, with fields that have no attributes."""
    inputs = {
        "t": ("n", T, {"standard_name": "sea_water_temperature", "units": "degC"}),
        "s": ("n", salinity, {"standard_name": f"sea_water_{kind}_salinity"}),
        "p": ("n", P, {"standard_name": "sea_water_pressure", "units": "dbar"}),
    }
    return xr.Dataset(inputs | {name: ("n", values) for name, values in fields.items()})


def test_sound_speed_has_the_check_value_of_fofonoff_and_millard():
    speed = eos80.sound_speed(np.array(40.0), np.array(40.0), np.array(10000.0))
    assert speed == pytest.approx(1731.995, abs=5e-4)


@pytest.mark.parametrize("others", [{}, {"DENS": UNESCO.rho(S, T, P)}])
@pytest.mark.parametrize("factor", [1, 1.00024])
def test_chen_and_milleros_sound_speed_is_right_beside_eos80(others, factor):
    speed = eos80.sound_speed(S, factor * T, P)
    report = pyeos.validate(cast(sound_velocity=speed, **others))
    assert runs.summary(report) == ("match", "unesco81", [])
    assert len(report.fields) == 1 + len(others)
    wrong = speed + 0.01 * np.sin(P)
    assert pyeos.validate(cast(sound_velocity=wrong, **others)).verdict == "mismatch"


@pytest.mark.parametrize("name", ["sigma_t", "SIGT", "sigma-t00"])
def test_sigma_t_is_at_the_in_situ_temperature(name):
    report = pyeos.validate(cast(**{name: UNESCO.rho(S, T, 0) - 1000}), eos="unesco81")
    assert report.verdict == "match"
    of_theta = UNESCO.rho(S, gsw.pt0_from_t(S, T, P), 0) - 1000
    assert pyeos.validate(cast(**{name: of_theta}), eos="unesco81").verdict == "mismatch"


def test_sigma_t_by_teos10():
    run = cast(kind="absolute", sigma_t=gsw.rho(S, gsw.CT_from_t(S, T, 0), 0) - 1000)
    assert pyeos.validate(run, eos="teos75").verdict == "match"


def test_output_that_is_not_checked_is_listed():
    run = runs.cf()
    run["N2"] = run.rho.dims, 0 * run.rho.values
    report = pyeos.validate(run)
    assert (report.verdict, codes(report)) == ("match", ["not_checked"])
    assert "N2" in report.findings[0].message
    assert codes(pyeos.validate(run.drop_vars("N2"))) == []


def test_density_that_ends_before_the_water_is_reported(tmp_path):
    run = runs.cf(shape=(4, 8, 6, 10))
    run.drop_vars("rho").to_netcdf(tmp_path / "water.nc")
    run[["rho"]].isel(time=[0, 1, 2]).to_netcdf(tmp_path / "rho.nc")
    assert "ends 1 record" in pyeos.validate(tmp_path).findings[0].message
    run[["rho"]].isel(time=[0, 2]).to_netcdf(tmp_path / "rho.nc")
    assert codes(pyeos.validate(tmp_path)) == []


@pytest.mark.parametrize(("fit", "other"), [("teos75", "teos48"), ("teos48", "teos75")])
def test_either_fit_may_have_made_the_pressure(fit, other):
    run = ocean(pyeos.EOS(fit)).drop_vars("p").isel(lat=slice(0, None, 4))
    assert runs.summary(pyeos.validate(run)) == ("match", fit, [])
    assert runs.summary(pyeos.validate(run, eos=other)) == ("mismatch", other, ["other_fit"])


def test_the_picture_is_of_the_field_that_is_wrong():
    run = runs.cf()
    run["sigma0"] = run.rho.dims, gsw.sigma0(run.SA.values, run.CT.values) + 0.25
    picture = pyeos.validate(run)._picture
    assert (picture.field, np.nanmax(picture.worst_map)) == ("sigma0", pytest.approx(0.25))
