"""CROCO, where it differs from ROMS."""

import numpy as np
import pytest
import xarray as xr
from commands import refusal
from folders import change
from oceans import computed
from runs import codes
from writers import croco

import pyeos


def test_a_published_run_is_read_as_crocos_on_request(shared):
    result = computed(shared / "public_files" / "croco", model="croco")[0]
    assert "CROCO" in result.title


def test_the_stated_coefficients_are_not_fitted(tmp_path):
    croco.write(tmp_path, linear=True)
    change(tmp_path / "croco_his.nc", "rho", lambda rho: 1.01 * rho)
    assert pyeos.validate(tmp_path).verdict == "mismatch"


def test_through_xios_density_is_less_rho0(tmp_path):
    croco.write(tmp_path)
    run = xr.load_dataset(tmp_path / "croco_his.nc", decode_times=False)
    # The writer subtracted 1000, and rho0 is 1025.
    run["rho"] = run.rho.copy(data=run.rho - 25).assign_attrs(online_operation="instant")
    assert pyeos.validate(run.rename(time="time_counter")).verdict == "match"


def test_an_offset_is_named(tmp_path):
    croco.write(tmp_path)
    change(tmp_path / "croco_his.nc", "rho", lambda rho: rho - 0.5)
    assert codes(pyeos.validate(tmp_path)) == ["density_offset"]


@pytest.mark.parametrize("flags", ["--depth h", "--thickness h", "--depth s_rho"])
def test_flags_that_cannot_be_true_are_refused(cli, tmp_path, flags):
    croco.write(tmp_path)
    flags = *flags.split(), "--fill-value", 0
    err = refusal(cli, "geopotential", tmp_path, "-o", tmp_path / "o.nc", *flags)
    assert "cannot be" in err or "not a depth" in err


def test_coefficients_in_float32_are_the_decimals_that_the_model_read(tmp_path):
    croco.write(tmp_path, linear=True)
    run = xr.load_dataset(tmp_path / "croco_his.nc", decode_times=False)
    run.attrs |= {key: np.float32(x) for key, x in croco.LINEAR.items()}
    assert pyeos.validate(run).verdict == "match"
