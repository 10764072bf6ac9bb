"""FVCOM's density, which is in units of its own."""

import xarray as xr
from runs import summary
from writers import fvcom

import pyeos


def test_density_matches_once_it_is_in_kilograms_and_the_pressure_is_named(tmp_path):
    cells = fvcom.write(tmp_path).sea.wet.sum()
    run = xr.load_dataset(tmp_path / "basin_0001.nc")
    run["rho"] = run.rho1.copy(data=1000 * (1 + run.rho1))
    depth = -run.siglay * (run.zeta + run.h)
    run["p"] = 1025 * 9.81e-4 * depth.drop_attrs()
    report = pyeos.validate(run, density="rho", pressure="p")
    assert (*summary(report), report.cells) == ("match", "jmd95", [], cells)
