"""Steric change against a run's own state, and its area means."""

import gsw
import numpy as np
import pytest
import xarray as xr
from oracle import Oracle

import pyeos
from pyeos._core import tuning

PARTS = ["steric_height", "thermosteric_height", "halosteric_height", "bottom_pressure"]
DIMS = ("time", "lev", "lat", "lon")
SA, CT, DP = np.array([[35.5, 35, 34.7], [20, 8, 2], [100, 900, 3000]])
LAT = np.array([-60.0, -20, 20, 60])


def ocean(warming=0.0, salting=0.0, sizes=DP, **more):
    """Three times of three layers, whose masses give pressures of `sizes` under g = 10."""
    full = np.zeros((3, 3, 4, 5))
    step = np.arange(3)[:, None, None, None] + full
    fields = {
        "SA": (DIMS, SA[:, None, None] + salting * step),
        "CT": (DIMS, CT[:, None, None] + warming * step),
        "masscello": (DIMS, 1000 * np.array(sizes)[..., None, None] + full),
    }
    coords = {
        "time": ("time", [0.0, 1, 2], {"units": "days since 2000-01-01"}),
        "lev": ("lev", [50.0, 550, 2500], {"units": "m", "positive": "down"}),
        "lat": ("lat", LAT, {"units": "degrees_north"}),
        "lon": ("lon", [350.0, 355, 0, 5, 10], {"units": "degrees_east"}),
    }
    return xr.Dataset(fields | more, coords)


def change(run, reference="first", **options):
    options = {"variables": PARTS, "gravity": 10} | options
    return pyeos.geopotential_dataset(run, reference=reference, **options).load()


def rise(name, sa, ct, sizes=DP, sa_ref=SA, ct_ref=CT):
    """Return the steric height of some layers against others, by the oracle's fit `name` [m]."""
    oracle, p = Oracle(name), np.r_[0, np.cumsum(sizes)]
    layers = zip(sa, ct, sa_ref, ct_ref, p, p[1:], strict=False)
    parts = (
        oracle.enthalpy_diff(s, t, *x) - oracle.enthalpy_diff(a, b, *x) for s, t, a, b, *x in layers
    )
    return float(sum(parts)) / 9.7963


@pytest.mark.slow
@pytest.mark.parametrize("moving", [False, True])
def test_a_uniform_warming_gives_the_oracles_rise(eos, moving):
    run = ocean(warming=0.5)
    run = run if moving else run.assign(masscello=run.masscello.isel(time=0, drop=True))
    found, expected = change(run, eos=eos), [rise(eos.name, SA, CT + x) for x in (0, 0.5, 1)]
    for name in PARTS[:2]:
        np.testing.assert_allclose(found[f"{name}_mean"], expected, rtol=0, atol=1e-11)
        np.testing.assert_allclose(found[name][:, 0, 1, 1], expected, rtol=0, atol=1e-11)
    assert abs(found.halosteric_height).max() < 1e-11
    np.testing.assert_allclose(found.bottom_pressure_mean, 4000, rtol=1e-15)


def test_change_against_the_mean_is_the_oracles():
    found = change(ocean(0.5, -0.1), "mean", surface=True).isel(lat=0, lon=0, time=0)
    middle = {"sa_ref": SA - 0.1, "ct_ref": CT + 0.5}
    waters = (SA, CT), (SA - 0.1, CT), (SA, CT + 0.5)
    expected = [rise("teos75", *water, **middle) for water in waters]
    np.testing.assert_allclose([found[name] for name in PARTS[:3]], expected, rtol=0, atol=1e-11)


def test_isopycnal_layers_are_compared_at_the_same_depth():
    found = change(ocean(sizes=[DP, [300, 700, 3000], [0, 1500, 2500]])).steric_height[:, 0, 0, 0]
    deeper = rise("teos75", SA[[0, 0]], CT[[0, 0]], [100, 200], SA[:2], CT[:2])
    outcropped = rise("teos75", SA[[1, 1, 1]], CT[[1, 1, 1]], [100, 900, 500])
    np.testing.assert_allclose(found, [0, deeper, outcropped], rtol=0, atol=1e-11)


def test_land_is_nan_and_a_shelf_has_only_its_layers():
    run = ocean(warming=1.0)
    run = run.assign(run[["SA", "CT"]].where((run.lat > -60) & ((run.lon > 0) | (run.lev < 600))))
    found = change(run).thermosteric_height[1]
    assert found[:, 0].isnull().all()
    assert found[:, 1, 2].isnull().values.tolist() == [False, False, False, True]
    assert float(found[0, 1, 2]) == pytest.approx(rise("teos75", SA, CT + 1, DP[:2]), abs=1e-11)


def test_areas_come_from_the_files_or_a_regular_grid():
    run = ocean(warming=np.arange(4.0)[:, None] ** 2 / 10)
    areas = xr.DataArray(np.arange(1.0, 21).reshape(4, 5), dims=DIMS[2:])
    for data, weights in ((run, np.cos(np.radians(run.lat))), (run.assign(areacello=areas), areas)):
        found = change(data, surface=True)
        expected = found.steric_height.weighted(weights).mean(DIMS[2:])
        np.testing.assert_allclose(found.steric_height_mean, expected, rtol=1e-13)
    unplaced = change(run.drop_vars(["lat", "lon"]))
    assert (list(unplaced), "there are no means" in unplaced.history) == (PARTS, True)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
@pytest.mark.parametrize("reference", ["first", "mean"])
def test_blocks_order_and_format_change_nothing(cli, tmp_path, monkeypatch, name, reference):
    run = ocean(np.random.default_rng(0).random((4, 5)), 0.1, [DP, DP[::-1], 1.01 * DP])
    expected = change(run, reference)
    monkeypatch.setattr(tuning, "WRITE_BLOCK_CELLS", 30)
    monkeypatch.setattr(tuning, "LAZY_BLOCK_CELLS", 30)
    turned = run.transpose("lat", "time", "lon", "lev")
    turned.to_netcdf(tmp_path / "in.nc")
    flags = "--reference", reference, "--variables", ",".join(PARTS), "--gravity", 10
    files = tmp_path / "in.nc", "-o", tmp_path / name, "--plot", tmp_path / "out.png"
    assert cli("geopotential", *files, *flags, "--floor-depth", "none")[::2] == (0, "")
    engine = "zarr" if "zarr" in name else "netcdf4"
    written = xr.load_dataset(tmp_path / name, engine=engine, decode_times=False)
    for found in (written, change(turned.chunk(time=1), reference)):
        found = found.transpose("time", "lev_interface", ..., "lat", "lon")
        xr.testing.assert_allclose(found, expected, rtol=0, atol=1e-11)


def test_one_column_of_a_lazy_dataset_may_have_a_lazy_position():
    run = ocean(warming=0.5)
    column = run.isel(lat=1, lon=0)
    lazy_position = {name: column[name].variable.chunk() for name in ("lat", "lon")}
    found = change(column.chunk().assign_coords(lazy_position), "first")
    expected = change(run, "first").isel(lat=1, lon=0)
    np.testing.assert_allclose(found.steric_height, expected.steric_height, rtol=0, atol=1e-11)


def test_the_change_of_points_agrees_with_gsw():
    run = ocean(warming=0.5).drop_vars("masscello")
    found = change(run, layers="points", variables=PARTS[:3], surface=True).isel(lat=2, lon=0)
    p = gsw.p_from_z(-run.lev.values, 20)
    first, last = (gsw.geo_strf_dyn_height(SA, CT + x, p, p[-1])[0] / 9.7963 for x in (0, 1))
    np.testing.assert_allclose(found.thermosteric_height[2], last - first, rtol=0, atol=1e-5)
    assert not found.halosteric_height.any()


def test_a_change_needs_time():
    with pytest.raises(pyeos.InputError, match="no dimension of time"):
        change(ocean().isel(time=0, drop=True))
    with pytest.raises(pyeos.InputError, match="reference is 'last'"):
        change(ocean(), "last")
