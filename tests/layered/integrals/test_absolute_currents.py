"""Absolute velocity, against seas at rest, and the pressure and the velocity of real models."""

import gsw
import numpy as np
import pytest
import xarray as xr
from flows import EARTH, GRAVITY, error_of_slope, flow_of, hills, uniform_sea
from grids import EAST, NORTH
from oceans import METRES

import pyeos

LAT, LON = np.arange(30.0, 42), np.arange(10.0, 20)
MAP, PLACE = ("lat", "lon"), {"lat": ("lat", LAT, NORTH), "lon": ("lon", LON, EAST)}
HILLS = hills(LON, LAT[:, None])
RHO = gsw.rho(35, 10, 0)


def rms(values):
    return np.sqrt(np.nanmean(abs(np.asarray(values)) ** 2))


@pytest.mark.parametrize("gravity", [None, GRAVITY])
def test_a_level_sea_is_at_rest_whatever_its_gravity(gravity):
    data = uniform_sea(0 * HILLS, MAP, **PLACE)
    assert abs(flow_of(data, gravity=gravity)[0]).max() < 1e-10


def test_layers_on_geopotential_surfaces_are_at_rest_under_the_earths_gravity():
    p = np.array([0.0, 200, 1000])[:, None, None] + 0 * HILLS
    data = uniform_sea(0 * HILLS, MAP, **PLACE).drop_vars(["lev", "lev_bnds"])
    data = data.assign(CT=data.CT + xr.DataArray([10, -5], dims="lev"))
    data["zw"] = ("w", *MAP), gsw.z_from_p(p, LAT[:, None]), METRES
    assert abs(flow_of(data, gravity=None, interface_height="zw", levels=[700])[0]).max() < 1e-7


@pytest.mark.parametrize("level", [0, 50])
def test_a_load_drives_the_flow_that_its_height_of_water_would(level):
    data = uniform_sea(0 * HILLS, MAP, **PLACE)
    data["pso"] = MAP, RHO * GRAVITY * (HILLS + 1), {"units": "Pa"}
    expected, _ = flow_of(uniform_sea(HILLS, MAP, **PLACE))
    np.testing.assert_allclose(flow_of(data, levels=[level])[0], expected, rtol=1e-4)


@pytest.mark.parametrize("kind", ["actual", "corrected", "dynamic"])
@pytest.mark.parametrize("has_load", [True, False])
def test_a_surface_that_yields_to_sea_ice_adds_no_flow(kind, has_load):
    dip = np.random.default_rng(0).uniform(0, 2, HILLS.shape) * has_load
    surface = {"actual": HILLS - dip, "corrected": HILLS, "dynamic": HILLS - HILLS.mean()}[kind]
    data = uniform_sea(surface, MAP, **PLACE)
    if has_load:
        data["pso"] = MAP, RHO * GRAVITY * dip, {"units": "Pa"}
    flow, _ = flow_of(data, surface_height_kind=kind, rho0=RHO)
    # The dip alone would drive about 1 m/s.
    np.testing.assert_allclose(flow, flow_of(uniform_sea(HILLS, MAP, **PLACE))[0], atol=2e-4)


@pytest.mark.parametrize("has_weight", [True, False])
def test_the_flow_under_an_ice_shelf_needs_its_weight(has_weight):
    draft = np.where(LON >= 15, 20 + 10 * (LON - 15), 0) + 0 * HILLS
    data = uniform_sea(0 * HILLS, MAP, **PLACE).assign(draft=(MAP, draft, METRES))
    if has_weight:
        mass = gsw.rho(35, 10, draft / 2) * draft
        data["shelf_mass"] = MAP, mass, {"units": "kg m-2"}
    flow, one_sided = flow_of(data, ice_base="draft", levels=[200])
    np.testing.assert_array_equal(np.isfinite(flow), has_weight | (draft == 0))
    assert np.nanmax(abs(flow)) < 1e-4
    assert (one_sided[1:-1, 4] == (not has_weight)).all()


def test_a_difference_beside_land_or_a_gap_is_one_sided_and_marked():
    data = uniform_sea(HILLS, MAP, **PLACE)
    data["deptho"] = MAP, 300 + 0 * HILLS, METRES
    data.deptho[3, 3] = data.deptho[3, 5] = 0  # Two islands with a strait between them
    data.deptho[6, 7] = 100  # A bank
    data["CT"] = data.CT.where(data.lev < data.deptho)
    data.CT[0, 8, 2] = np.nan  # A gap above the level
    flow, one_sided = flow_of(data, levels=[200])

    is_absent = np.pad(data.CT.isnull().any("lev").values, 1, constant_values=True)
    lacking_in_y = 1 * is_absent[2:, 1:-1] + is_absent[:-2, 1:-1]
    lacking_in_x = 1 * is_absent[1:-1, 2:] + is_absent[1:-1, :-2]
    has_flow = ~is_absent[1:-1, 1:-1] & (lacking_in_x < 2) & (lacking_in_y < 2)
    np.testing.assert_array_equal(
        one_sided, np.where(has_flow, lacking_in_x + lacking_in_y, np.nan)
    )
    np.testing.assert_array_equal(np.isfinite(flow), has_flow)
    error = error_of_slope(flow, LON, LAT[:, None])
    assert error[one_sided == 0].max() < 1e-3
    assert np.nanmax(error) < 0.05


def test_absolute_velocity_is_refused_without_a_surface():
    with pytest.raises(pyeos.InputError, match="no height of the sea surface"):
        flow_of(uniform_sea(HILLS, MAP, **PLACE).drop_vars("ssh"))


def test_the_flow_is_near_that_of_copernicus(output):
    flow, one_sided = flow_of(output / "copernicus_ibi", levels=[100], gravity=None)
    model = xr.load_dataset(next((output / "copernicus_ibi").glob("*.nc")))
    model = model.interp(depth=-gsw.z_from_p(100, 44))
    assert np.isfinite(one_sided).all()
    assert rms(model.uo) > 0.06
    assert rms(flow.real - model.uo) < 0.02
    assert rms(flow.imag - model.vo) < 0.02


@pytest.mark.parametrize("level", [-2, -6, -9])
def test_the_flow_balances_the_pressure_of_veros(output, level):
    model = xr.load_dataset(output / "veros" / "basin.snapshot.nc", decode_times=False)
    flow, _ = flow_of(output / "veros", levels=[-1.01 * float(model.zt[level])])
    potential = model.p_hydro[:, level] + GRAVITY * model.ssh
    north, east = (potential.shift({x: -1}) - potential.shift({x: 1}) for x in ("yt", "xt"))
    slope = (east / np.cos(np.radians(model.yt)) + 1j * north) / (2 * np.radians(EARTH))
    expected = (1j * slope / gsw.f(model.yt)).values
    assert rms(flow - expected) < 0.005 * rms(expected)


def test_the_flow_balances_the_pressure_of_mitgcm_on_its_cube(output):
    # Below the first level, the model sums density between the centres, and not through the layers.
    folder, level, depth = output / "mitgcm_cube_dumps", 0, 25.0
    lon, lat, potential, wet, eta, floor = (
        np.fromfile(folder / f"{name}.data", ">f4").reshape(-1, 32, 192).astype(float)
        for name in ("XC", "YC", "PH.0000000011", "hFacC", "Eta.0000000010", "Depth")
    )
    # Under r*, the model's pressure is that of a point which rises and falls with the surface.
    rise = eta[0] * (1 - depth / np.where(wet[level] == 1, floor[0], np.nan))
    head = potential[level] / GRAVITY + rise
    dims = "j", "i"
    expected, one_sided = flow_of(
        uniform_sea(head, dims, lon=(dims, lon[0], EAST), lat=(dims, lat[0], NORTH))
    )
    flow, _ = flow_of(folder, levels=[1.01 * depth])
    is_compared = one_sided == 0
    assert rms((flow - expected)[is_compared]) < 0.02 * rms(expected[is_compared])
