"""Numbers that were rounded when they were stored neither cause a mismatch nor hide one."""

import gsw
import numpy as np
import pytest
import runs
import xarray as xr
from densities import rho48
from runs import codes

import pyeos

RUN = runs.cf()


@pytest.mark.parametrize("key", ["_QuantizeBitRoundNumberOfSignificantBits", "quantization_nsb"])
def test_quantization_is_stored_precision(key):
    fraction, exponent = np.frexp(RUN.rho.values)
    rho = RUN.rho.copy(data=np.ldexp(np.round(fraction * 2**17), exponent - 17))
    assert pyeos.validate(RUN.assign(rho=rho.assign_attrs({key: 16})), eos=75).verdict == "match"
    assert pyeos.validate(RUN.assign(rho=rho), eos=75).verdict == "mismatch"


@pytest.mark.parametrize("names", [["rho"], ["rho", "SA", "CT"], ["SA", "CT"]])
def test_rounding_to_decimals_is_stored_precision(names):
    run = RUN.assign({name: RUN[name].copy(data=RUN[name].values.round(4)) for name in names})
    assert pyeos.validate(run, eos=75).verdict == "match"
    run["rho"] = run.rho.copy(data=(run.rho.values + 0.002).round(4))
    assert codes(pyeos.validate(run, eos=75)) == ["density_offset"]


def test_round_inputs_do_not_hide_a_fault():
    run = RUN.assign(
        {name: RUN[name].copy(data=RUN[name].values.round(3)) for name in ("SA", "CT")}
    )
    run["rho"] = run.rho.copy(data=rho48(run.SA.values, run.CT.values, run.p.values[:, None, None]))
    assert codes(pyeos.validate(run, eos=75)) == ["other_fit"]


@pytest.mark.parametrize("seed", range(5))
def test_noise_does_not_choose_the_equation(tmp_path, seed):
    sa, ct, p = np.random.default_rng(seed).uniform((34, 2, 0), (36, 12, 2000), (20_000, 3)).T
    run = xr.Dataset(
        {
            name: ("n", x)
            for name, x in {"SA": sa, "CT": ct, "p": p, "rho": gsw.rho(sa, ct, p)}.items()
        }
    )
    packing = {"dtype": "i2", "scale_factor": 0.01, "add_offset": 1035.0, "_FillValue": -32768}
    run.to_netcdf(tmp_path / "ocean.nc", encoding={"rho": packing})
    for data, alike in (
        (tmp_path, False),
        (
            run.isel(n=slice(6))
            .astype("f4")
            .assign(rho=run.rho[:6].round(1).assign_attrs(least_significant_digit=1)),
            True,
        ),
    ):
        report = pyeos.validate(data)
        assert (report.verdict, report.eos) == ("match", "teos75")
        assert not alike or "cannot be told apart" in report.findings[0].message


@pytest.mark.filterwarnings("ignore:.*(Numcodecs|Consolidated)")
@pytest.mark.parametrize("version", [2, 3])
def test_zarrs_rounding_is_stored_precision(tmp_path, version):
    import numcodecs

    codec = numcodecs.BitRound(20)
    if version == 3:  # The oldest zarr cannot use numcodecs in this format
        codec = pytest.importorskip("numcodecs.zarr3", exc_type=ImportError).BitRound(keepbits=20)
    RUN.to_zarr(tmp_path / "a.zarr", zarr_format=version, encoding={"rho": {"filters": [codec]}})
    report = pyeos.validate(tmp_path / "a.zarr", eos=75)
    assert (report.verdict, report.max_abs_error > 1e-4) == ("match", True)
