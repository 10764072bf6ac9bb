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


@pytest.mark.parametrize(
    "attribute",
    [
        "_QuantizeBitRoundNumberOfSignificantBits",
        "QuantizeBitRoundNumberOfSignificantBits",
        "QuantizeHalfShaveNumberOfSignificantDigits",
        "quantization_nsb",
    ],
)
def test_declared_quantization_counts_as_stored_precision(attribute):
    fraction, exponent = np.frexp(RUN.rho.values)
    rho = RUN.rho.copy(data=np.ldexp(np.round(fraction * 2**17), exponent - 17))
    declared = rho.assign_attrs({attribute: 16})
    assert pyeos.validate(RUN.assign(rho=declared), eos=75).verdict == "match"
    assert pyeos.validate(RUN.assign(rho=rho), eos=75).verdict == "mismatch"


@pytest.mark.parametrize(
    "attribute",
    ["QuantizeGranularBitRoundNumberOfSignificantDigits", "number_of_significant_digits"],
)
def test_ncos_significant_digits_count_as_stored_precision(attribute):
    rho = RUN.rho.copy(data=(RUN.rho.values * 16).round() / 16)
    for digits, verdict in ((5, "match"), (7, "mismatch")):
        declared = rho.assign_attrs({attribute: digits})
        assert pyeos.validate(RUN.assign(rho=declared), eos=75).verdict == verdict


def test_a_few_unpacked_values_show_their_step_or_get_advice():
    step, offset = 3.0517e-4 / 0.7, 1027.123456789
    unpacked = offset + step * ((RUN.rho.values - offset) / step).round()
    run = RUN.assign(rho=RUN.rho.copy(data=unpacked))
    across = [dim for dim in run.rho.dims if dim not in run.p.dims]
    few = run.isel({dim: slice(0, 3) for dim in across})
    assert pyeos.validate(few, eos=75).verdict == "match"
    off_the_ladder = few.rho.values + 1e-7 * np.sin(1e3 * few.rho.values)
    report = pyeos.validate(few.assign(rho=few.rho.copy(data=off_the_ladder)), eos=75)
    assert codes(report) == ["unexplained"]
    assert "packed and unpacked" in report.findings[0].message


@pytest.mark.parametrize("names", [["rho"], ["rho", "SA", "CT"], ["SA", "CT"]])
def test_rounding_to_decimals_counts_as_stored_precision(names):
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
    for data, is_ambiguous in (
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
        assert not is_ambiguous or "cannot be told apart" in report.findings[0].message


@pytest.mark.filterwarnings("ignore:.*(Numcodecs|Consolidated)")
@pytest.mark.parametrize("zarr_format", [2, 3])
def test_rounding_by_a_zarr_filter_counts_as_stored_precision(tmp_path, zarr_format):
    import numcodecs

    codec = numcodecs.BitRound(20)
    if zarr_format == 3:  # The oldest zarr cannot use numcodecs in this format.
        codec = pytest.importorskip("numcodecs.zarr3", exc_type=ImportError).BitRound(keepbits=20)
    RUN.to_zarr(
        tmp_path / "a.zarr", zarr_format=zarr_format, encoding={"rho": {"filters": [codec]}}
    )
    report = pyeos.validate(tmp_path / "a.zarr", eos=75)
    assert (report.verdict, report.max_abs_error > 1e-4) == ("match", True)


PACKED = {"dtype": "i2", "scale_factor": 0.001, "add_offset": 1035.0, "_FillValue": -32768}


@pytest.mark.parametrize(
    "coarse_encoding",
    [{"rho": PACKED}, {"rho": {"dtype": "f4"}}, {"SA": PACKED | {"add_offset": 35.0}}],
    ids=["packed", "float32", "salinity"],
)
@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_a_coarse_file_hides_no_fault_in_a_fine_file(tmp_path, coarse_encoding, order):
    RUN.isel(time=[order[0]]).to_netcdf(tmp_path / "a_1.nc", encoding=coarse_encoding)
    fine = RUN.isel(time=[order[1]])
    fine.to_netcdf(tmp_path / "a_2.nc")
    assert pyeos.validate(tmp_path, eos=75).verdict == "match"
    fine.assign(rho=fine.rho.copy(data=fine.rho.values + 2e-5)).to_netcdf(tmp_path / "a_2.nc")
    for options in ({}, {"time": f"0001-0{order[1] + 1}"}):
        report = pyeos.validate(tmp_path, eos=75, **options)
        assert report.verdict == "mismatch"
        assert report.cells_over_tolerance >= fine.rho.count()
        assert {cell.index["time"] for cell in report.worst_cells} == {0 if options else order[1]}


def test_a_packed_file_matches_beside_a_file_that_was_unpacked(tmp_path):
    for k in range(2):
        RUN.isel(time=[k]).to_netcdf(tmp_path / f"a_{k}.nc", encoding={"rho": PACKED})
    xr.load_dataset(tmp_path / "a_1.nc").drop_encoding().to_netcdf(tmp_path / "a_1.nc")
    assert pyeos.validate(tmp_path, eos=75).verdict == "match"


def test_a_coarse_tile_hides_no_fault_in_a_fine_tile(tmp_path):
    west, east = RUN.isel(lon=slice(4)), RUN.isel(lon=slice(4, None))
    west.to_netcdf(tmp_path / "a_0.nc", encoding={"rho": PACKED})
    for fault, wrong_cells in ((0, 0), (2e-5, east.rho.count())):
        east.assign(rho=east.rho.copy(data=east.rho.values + fault)).to_netcdf(tmp_path / "a_1.nc")
        report = pyeos.validate(tmp_path, eos=75)
        assert (report.cells, report.cells_over_tolerance) == (RUN.rho.count(), wrong_cells)


@pytest.mark.parametrize(("fault", "verdict"), [(0, "match"), (1e-3, "mismatch")])
def test_packed_values_are_allowed_an_earlier_rounding_to_float32(tmp_path, fault, verdict):
    rho = (RUN.rho.values + fault).astype("f4").astype("f8")
    packing = {"rho": PACKED | {"scale_factor": 5e-4}}
    RUN.assign(rho=RUN.rho.copy(data=rho)).to_netcdf(tmp_path / "a.nc", encoding=packing)
    assert pyeos.validate(tmp_path, eos=75).verdict == verdict


@pytest.mark.parametrize("fault", [0, 0.003])
def test_packed_values_are_allowed_half_a_step_and_no_more(tmp_path, fault):
    packing = {"rho": PACKED | {"scale_factor": 0.01}}
    run = RUN.assign(rho=RUN.rho.copy(data=RUN.rho.values + fault))
    run.to_netcdf(tmp_path / "a.nc", encoding=packing)
    report = pyeos.validate(tmp_path, eos=75)
    assert report.verdict == ("mismatch" if fault else "match")
    assert report.max_abs_error == pytest.approx(0.005 + fault, rel=0.02)


@pytest.mark.parametrize(
    ("literals", "words"),
    [
        ({"p": 0.1}, "pressure by 0.1."),
        ({"p": 1e-4}, "pressure by 0.0001, or"),
        ({"SA": 0.0248826675584615}, "salinity by 0.0248826675584615."),
        ({"CT": 0.025, "p": 1e-4}, "temperature by 0.025 and pressure by 0.0001."),
    ],
)
def test_float32_literals_that_scale_the_inputs_are_named(literals, words):
    factors = [float(np.float32(x)) / x for x in (literals.get(k, 1) for k in ("SA", "CT", "p"))]

    def rho(sa, ct, p):
        return gsw.rho(*(x * factor for x, factor in zip((sa, ct, p), factors, strict=True)))

    water = (x.values for x in xr.broadcast(RUN.SA, RUN.CT, RUN.p))
    of_run = pyeos.validate(RUN.assign(rho=RUN.rho.copy(data=rho(*water))), eos=75)
    for report in (of_run, pyeos.validate_routine(rho, eos=75)):
        assert codes(report) == ["single_precision_constants"]
        assert words in report.findings[0].message
