"""ROMS's ice shelves, and runs with pyeos. Its levels are tested with the other verticals."""

import gsw
import numpy as np
import pytest
import xarray as xr
from densities import rho48
from flat_ocean import FLAT, UNIFORM, cells, column, weight_of_shelf
from oceans import FACES
from runs import summary
from writers import roms as writer

import pyeos


def test_under_an_ice_shelf_the_surface_is_counted_from_the_draft():
    s_w = -FACES[::-1] / FACES[-1]
    dims = "time", "s_rho", "eta_rho", "xi_rho"
    water = {"temp": (dims, cells(UNIFORM[1])), "salt": (dims, cells(UNIFORM[0]))}
    kinds = {"temperature_kind": "conservative", "salinity_kind": "absolute"}
    maps = {name: (dims[2:], np.full((3, 4), x)) for name, x in (("h", 900.0), ("zice", -300.0))}
    terms = {"Cs_w": ("s_w", s_w), "Cs_r": ("s_rho", (s_w[1:] + s_w[:-1]) / 2), "hc": 0.0}
    roms = xr.Dataset(water | maps | terms | {"zeta": (dims[:1] + dims[2:], -1.5 * FLAT)})
    z, p = column(roms, **kinds)
    assert (z[-1], p[-1]) == pytest.approx((-301.5, weight_of_shelf(9.81, draft=300)), abs=1e-7)


@pytest.mark.parametrize(
    ("fit", "rho", "other"), [("teos48", rho48, "teos75"), ("teos75", gsw.rho, "teos48")]
)
def test_a_run_with_pyeos_lists_its_fit_and_carries_ct_and_sa(tmp_path, fit, rho, other):
    p, path = writer.write(tmp_path).p[:, ::-1], tmp_path / "roms_his.nc"
    run = xr.load_dataset(path, decode_times=False)
    run.temp.attrs["long_name"] = "potential temperature"
    run.rho.values = rho(run.salt.values, run.temp.values, p) - 1000
    run.assign_attrs(CPP_options=f"NONLIN_EOS, SALINITY, PYEOS_{fit}").to_netcdf(path)
    assert summary(pyeos.validate(tmp_path)) == ("match", fit, [])
    run.assign_attrs(CPP_options=f"NONLIN_EOS, SALINITY, PYEOS_{other}").to_netcdf(path)
    assert pyeos.validate(tmp_path).verdict == "mismatch"


def test_density_shows_ct_and_sa_where_the_options_do_not(tmp_path):
    p, path = writer.write(tmp_path).p[:, ::-1], tmp_path / "roms_his.nc"
    run = xr.load_dataset(path, decode_times=False)
    assert np.nanmax(pyeos.open_dataset(tmp_path).SA.values - run.salt.values) > 0.1
    run.rho.values = gsw.rho(run.salt.values, run.temp.values, p) - 1000
    run.to_netcdf(path)
    report = pyeos.validate(tmp_path, eos="teos75")
    assert summary(report) == ("match", "teos75", ["taken_as_teos10", "parameters_disagree"])
    assumed = {row.subject: row.value for row in report.assumptions}
    assert assumed["temperature is"] == "Conservative Temperature"
    kinds = {"temperature_kind": "conservative", "salinity_kind": "absolute"}
    assert pyeos.validate(tmp_path, eos="teos75", **kinds).verdict == "match"
    assert np.nanmax(abs(pyeos.open_dataset(tmp_path).SA.values - run.salt.values)) == 0
