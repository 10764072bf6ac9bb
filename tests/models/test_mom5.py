"""MOM5's parameters, salinities and derivatives."""

import numpy as np
import pytest
import runs
import xarray as xr
from densities import rho48
from runs import codes, summary
from saving import each_saving

import pyeos


@each_saving
def test_input_nml_is_read_however_it_was_saved(tmp_path, encode):
    sa, ct, dz, wet = runs.water()
    p = 1.01 * (dz.cumsum(1) - dz / 2)
    fields = {
        "temp": (ct + 273.15, "degrees K"),
        "eos_salinity": (sa, "g/kg"),
        "salt": (sa - 0.01, "psu"),
        # It includes press_standard, and has changed a little since the step before.
        "press": (p + 10.1325 + 0.01, "dbar"),
        "rho": (rho48(sa, ct, p), "kg/m^3"),
        "pot_rho": (rho48(sa, ct, 1500), "kg/m^3"),
        "pot_rho_4": (rho48(sa, ct, 4000), "kg/m^3"),
    }
    dims = ("time", "st_ocean", "yt_ocean", "xt_ocean")
    run = xr.Dataset(
        {
            k: (dims, np.where(wet, x, -1e20), {"units": u, "missing_value": -1e20})
            for k, (x, u) in fields.items()
        }
    )
    run.to_netcdf(tmp_path / "ocean.nc")
    text = "&coupler_nml a='x/y' /\n&ocean_density_nml\n eos_teos10=.true.\n"
    text += " potrho_press=1.5e3, press_standard=10.1325\n/\n"
    (tmp_path / "input.nml").write_bytes(encode(text))
    report = pyeos.validate(tmp_path)
    assert summary(report) == ("consistent", "teos48", ["lagged_pressure", "not_checked"])
    assert {f.name: f.verdict for f in report.fields} == {
        "rho": "consistent",
        "pot_rho": "match",
        "pot_rho_4": "match",
    }


def unlabelled_run(**fields):
    dims = ("time", "st_ocean", "yt_ocean", "xt_ocean")
    return xr.Dataset({name: (dims, values) for name, values in fields.items()})


def test_preformed_salinity_and_mislabelled_kelvin_are_converted(tmp_path):
    sa, ct, dz, _ = runs.water()
    p, ratio = dz.cumsum(1), 2e-7 * dz.cumsum(1)
    run = unlabelled_run(
        temp=ct + 273.15,
        salt=sa / (1 + ratio),
        Fdelta=ratio,
        press=p,
        pot_rho_2=rho48(sa, ct, 2000),
    )
    run.temp.attrs["units"] = "degC"
    run.to_netcdf(tmp_path / "ocean.nc")
    (tmp_path / "input.nml").write_text("&ocean_density_nml eos_teos10=.true. /")
    # Without the supergrid, press itself is not checked.
    assert summary(pyeos.validate(tmp_path)) == ("match", "teos48", ["not_checked"])


def test_derivative_in_pressure_has_a_factor_too_many(tmp_path):
    sa, ct, dz, _ = runs.water()
    p = dz.cumsum(1)
    # As MOM5 does, the run has drhodpress 1e4 too small and sound_speed2 1e4 too large.
    per_dbar = (rho48(sa, ct, p + 1) - rho48(sa, ct, p - 1)) / 2
    run = unlabelled_run(
        temp=ct, eos_salinity=sa, press=p, drhodpress=1e-4 * per_dbar, sound_speed2=1e8 / per_dbar
    )
    report = pyeos.validate(run, eos=48)
    assert (report.verdict, codes(report)[0]) == ("mismatch", "unit_factor")
    assert all(
        words in report.findings[0].message
        for words in ("1e4 times too small", "1e4 times too large")
    )


@pytest.mark.parametrize(("factor", "verdict"), [(1.00002, "consistent"), (1.0025, "mismatch")])
def test_a_derivative_may_be_off_only_as_far_as_one_step_moves_it(factor, verdict):
    sa, ct, dz, _ = runs.water()
    p = dz.cumsum(1)
    per_salinity = (rho48(sa + 1e-3, ct, p) - rho48(sa - 1e-3, ct, p)) / 2e-3
    run = unlabelled_run(temp=ct, eos_salinity=sa, press=p, drhodsalinity=factor * per_salinity)
    assert pyeos.validate(run, eos=48).verdict == verdict


@pytest.mark.parametrize(("record", "verdict"), [(0, "consistent"), (2, "mismatch")])
def test_only_a_cold_start_is_allowed_a_larger_error_in_a_derivative(output, record, verdict):
    run = xr.load_dataset(output / "mom5_teos10" / "ocean.nc", decode_times=False)
    run = run[["temp", "eos_salinity", "press", "dzt", "rho", "drhodsalinity"]].isel(time=[record])
    run["drhodsalinity"] = run.drhodsalinity.copy(data=run.drhodsalinity.values * 1.001)
    assert pyeos.validate(run).verdict == verdict
