"""Packed numbers, valid ranges and fill values."""

import netCDF4
import numpy as np
import pytest
import runs
import xarray as xr

import pyeos

RUN = runs.cf()
CELLS = int(RUN.rho.count())
WATER = RUN[["SA", "CT"]]


def save_packed(path, land, dtype="i2", offset=20.0, **attrs):
    """Write the run with SA and CT packed as integers, and the number `land` in dry cells."""
    RUN.drop_vars(["SA", "CT"]).to_netcdf(path)
    with netCDF4.Dataset(path, "a") as file:
        for name in ("SA", "CT"):
            variable = file.createVariable(name, dtype, RUN[name].dims)
            variable.setncatts(
                RUN[name].attrs | {"scale_factor": 1e-3, "add_offset": offset} | attrs
            )
            variable.set_auto_maskandscale(False)
            numbers = np.round((RUN[name].values - offset) * 1e3)
            variable[:] = np.nan_to_num(numbers, nan=land).astype("i4").astype(dtype)


@pytest.mark.parametrize(
    "coding",
    [
        {"land": -32768, "valid_range": np.int16([-30000, 30000])},
        {"land": -32768, "valid_min": np.int16(-30000)},
        {"land": 32767, "valid_max": np.int16(30000)},
        {"land": -32768, "valid_range": np.float32([-5, 45])},
        {"land": -32767},
        {"land": -2147483647, "dtype": "i4"},
        {"land": 65535, "offset": -5.0, "_Unsigned": "true", "missing_value": np.int16(-1)},
    ],
    ids=lambda coding: " ".join(coding),
)
def test_what_cf_calls_missing_is_land(tmp_path, coding):
    save_packed(tmp_path / "ocean.nc", **coding)
    with xr.open_dataset(tmp_path / "ocean.nc", decode_times=False) as decoded:
        for data in [tmp_path] if "_Unsigned" in coding else [tmp_path, decoded]:
            report = pyeos.validate(data, eos=75)
            assert (report.verdict, report.cells) == ("match", CELLS)


@pytest.mark.parametrize("sign_of_scale", [1, -1])
def test_a_float_range_on_packed_integers_is_in_unpacked_units(tmp_path, sign_of_scale):
    limits = {"valid_min": float(RUN.CT.min()), "valid_max": 20.0}
    encoding = {
        "dtype": "i2",
        "scale_factor": sign_of_scale * 1e-3,
        "add_offset": 10.0,
        "_FillValue": -32767,
    }
    run = WATER.assign(CT=WATER.CT.assign_attrs(limits))
    run.to_netcdf(tmp_path / "in.nc", encoding={"CT": encoding})
    with pytest.warns(UserWarning, match="gaps"):
        temperature = pyeos.open_dataset(tmp_path).CT.values
    np.testing.assert_allclose(temperature, RUN.CT.where(RUN.CT <= 20), rtol=0, atol=6e-4)


@pytest.mark.parametrize("fill", [1e20, -99999.0, -999.9])
def test_a_fill_value_that_the_integers_cannot_hold_is_warned_of(tmp_path, fill):
    save_packed(tmp_path / "in.nc", land=0, missing_value=fill)
    with xr.open_dataset(tmp_path / "in.nc", decode_times=False) as decoded:
        for data in (tmp_path, decoded):
            with pytest.warns(UserWarning, match="'CT'.* cannot hold the fill value"):
                pyeos.geopotential_dataset(data)
            with pytest.raises(pyeos.InputError, match=r"'CT'.* cannot hold the fill value"):
                pyeos.validate(data, eos=75)


def test_a_fill_value_that_fits_makes_up_for_one_that_does_not(tmp_path):
    save_packed(tmp_path / "in.nc", land=-32000, missing_value=[1e20, -32000.0])
    assert runs.summary(pyeos.validate(tmp_path, eos=75)) == ("match", "teos75", [])
