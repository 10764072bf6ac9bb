"""FVCOM's equations, and its builds in single precision."""

import numpy as np
import pytest
import xarray as xr
from densities import eos80_theta
from runs import summary
from writers import fvcom

import pyeos


def test_the_writers_equations_have_their_check_values():
    assert fvcom.knudsen(35, 25) == pytest.approx(1023.36276296, abs=5e-9)
    assert eos80_theta(40, 40, 10000) == pytest.approx(36.89073, abs=5e-6)


@pytest.mark.parametrize("choice", fvcom.DENSITIES)
def test_the_equation_is_found_without_the_namelist(tmp_path, choice):
    eos = fvcom.write(tmp_path, choice).eos
    (tmp_path / "basin_run.nml").unlink()
    assert summary(pyeos.validate(tmp_path)) == ("match", eos, [])


def test_another_equation_than_the_stated_one_is_a_mismatch(tmp_path):
    fvcom.write(tmp_path, "dens2")
    (tmp_path / "basin_run.nml").write_text("&NML_PHYSICS SEA_WATER_DENSITY_FUNCTION='dens3' /")
    assert pyeos.validate(tmp_path / "output").verdict == "mismatch"


def test_single_precision_is_no_fault_and_hides_no_large_one(tmp_path):
    fvcom.write(tmp_path)
    run = xr.load_dataset(tmp_path / "output" / "basin_0001.nc", decode_times=False)
    run["rho1"] = (np.float32(1000) * (1 + run.rho1).astype("f4") - 1000) * np.float32(1e-3)
    report = pyeos.validate(run)
    assert (report.verdict, "single precision" in str(report)) == ("match", True)
    run["rho1"] += np.float32(1e-5)
    # Under float32's noise, so small an offset is the same as a wrong constant of the equation.
    report = pyeos.validate(run)
    assert summary(report) == ("mismatch", "jmd95", ["unexplained"])
    assert "its reference density is 999.99, not 1000" in report.findings[0].message
    run["rho1"] += np.float32(1e-4)
    assert summary(pyeos.validate(run)) == ("mismatch", "jmd95", ["density_offset"])


def test_times_are_the_exact_ones(tmp_path):
    fvcom.write(tmp_path)
    run = xr.load_dataset(tmp_path / "output" / "basin_0001.nc", decode_times=False)
    days = 58849 + np.arange(3) / 720  # Two minutes apart, which float32 cannot resolve
    run = run.assign_coords(time=run.time.copy(data=np.float32(days)))
    run["Itime"] = "time", [58849] * 3, run.time.attrs
    run["Itime2"] = "time", 120_000 * np.arange(3)
    np.testing.assert_array_equal(pyeos.open_dataset(run).time, days)
