"""Transport through a section, against the thermal wind of a front that is integrated finely."""

import re

import casts
import dask
import gsw
import numpy as np
import pytest
import xarray as xr
from grids import EAST, LAT, LON, NORTH, as_curvilinear, ocean
from oceans import DOWN, computed

import pyeos

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

LEVELS = np.r_[0:1000:25, 1000:2001:100].astype(float)
FRONT_LON, FRONT_LAT = np.linspace(-62, -58, 9), 38.0
SA = 35.2


def front(lon, p):
    """Return CT, whose thermocline deepens eastward across a front."""
    return 3 + 17 * np.exp(-p / (450 + 200 * np.tanh(lon + 60)))


def by_thermal_wind(top=0.0, bottom=2000.0, p_ref=2000.0, lon=FRONT_LON):
    """Return each pair's transport, from gsw's specific volume in steps of 0.5 dbar."""
    p = np.arange(top + 0.25, bottom, 0.5)[:, None]
    rises = gsw.specvol(SA, front(lon, p), p) * 5000  # Of geopotential, through each step
    steps = np.diff(rises)
    from_bottom = steps[::-1].cumsum(axis=0)[::-1] - steps / 2
    difference = from_bottom - steps[p[:, 0] > p_ref].sum(axis=0)
    heights = (rises[:, 1:] + rises[:, :-1]) / 2 / gsw.grav(FRONT_LAT, p)
    return (difference * heights).sum(axis=0) / gsw.f(FRONT_LAT)


def model(floors=2100.0):
    """Return the front as a model's output, on two rows of which the first is the section."""
    faces = np.arange(0.0, 2101, 10)
    depth = (faces[:-1] + faces[1:])[:, None, None] / 2
    p = gsw.p_from_z(-depth, FRONT_LAT) + np.zeros((2, len(FRONT_LON)))
    for _ in range(3):  # The front is given in pressure, which depends on the water's own weight.
        weights = gsw.rho(SA, front(FRONT_LON, p), p) * gsw.grav(FRONT_LAT, p) * 10 / 1e4
        p = weights.cumsum(axis=0) - weights / 2
    ct = front(FRONT_LON, p)
    ct, dims = np.where(depth < floors, ct, np.nan), ("lev", "lat", "lon")
    return xr.Dataset(
        {
            "SA": (dims, SA + 0 * ct, {"units": "g/kg"}),
            "CT": (dims, ct, {"units": "degC"}),
            "lev_bnds": (("lev", "bnds"), np.c_[faces[:-1], faces[1:]]),
        },
        {
            "lev": ("lev", depth.ravel(), DOWN),
            "lat": ("lat", [FRONT_LAT, FRONT_LAT + 1], NORTH),
            "lon": ("lon", FRONT_LON, EAST),
        },
    )


def section(data=None, **options):
    data = model() if data is None else data
    return computed(data, **{"levels": LEVELS, **options})[0].isel(lat=0)


@pytest.fixture(scope="module")
def line():
    return section()


def assert_near(found, expected):
    np.testing.assert_allclose(found, expected, rtol=2e-3)


def test_the_transport_through_a_front_is_that_of_its_thermal_wind(line):
    found = pyeos.geostrophic_transport(line, "lon")
    assert_near(found, by_thermal_wind())
    assert found.sum() > 1e7  # Warm water to the east makes it northward, and so to the left.
    assert found.attrs["units"] == "m3 s-1"
    np.testing.assert_allclose(found.lon, FRONT_LON[:-1] + 0.25)
    assert (found.lat, *np.unique(found.reference_pressure)) == (FRONT_LAT, 2000)
    backwards = pyeos.geostrophic_transport(line.isel(lon=slice(None, None, -1)), "lon")
    np.testing.assert_allclose(backwards[::-1], -found, rtol=1e-12)


def test_every_form_of_the_result_gives_the_same(line, tmp_path):
    expected = pyeos.geostrophic_transport(line, "lon")
    line.to_netcdf(tmp_path / "line.nc")
    in_pascal = line.assign_coords(pressure=("pressure", 1e4 * LEVELS, {"units": "Pa"}))
    with xr.open_dataset(tmp_path / "line.nc", chunks={"lon": 2, "pressure": 7}) as reopened:
        for form in (
            reopened,
            in_pascal,
            line.dynamic_height.T,
            line.geopotential.drop_attrs().rename(None),
            line.isel(pressure=np.random.default_rng(0).permutation(len(LEVELS))),
            section(levels=LEVELS[::-1]),
            section(p_ref=500).dynamic_height,
        ):
            found = pyeos.geostrophic_transport(form, "lon")
            np.testing.assert_allclose(found, expected, rtol=1e-7)
    assert_near(pyeos.geostrophic_transport(section(float32=True), "lon"), expected)


@pytest.mark.parametrize("p_ref", [0, 700, 710])
def test_the_water_below_p_ref_counts_too(line, p_ref):
    found, expected = (
        pyeos.geostrophic_transport(line, "lon", p_ref=p_ref),
        by_thermal_wind(p_ref=p_ref),
    )
    np.testing.assert_allclose(found, expected, atol=2e-3 * abs(expected).max())
    assert (*np.unique(found.reference_pressure), *np.unique(found.deepest_pressure)) == (
        p_ref,
        2000,
    )


def test_each_pair_has_its_deepest_common_level_and_land_has_none():
    floors = np.array([2100, 0, 300, 610, 2100, 2100, 2100, 2100, 2100])
    expected = by_thermal_wind()
    expected[:4] = np.nan, np.nan, *(by_thermal_wind(0, p, p)[k] for k, p in ((2, 300), (3, 600)))
    for options in ({}, {"p_ref": 1000}):  # Geopotential keeps the stations that p_ref blanks.
        found = pyeos.geostrophic_transport(section(model(floors), **options), "lon")
        np.testing.assert_allclose(found, expected, rtol=4e-3)
        np.testing.assert_array_equal(
            found.reference_pressure[:5], [np.nan, np.nan, 300, 600, 2000]
        )
    with pytest.warns(UserWarning, match="do not reach the result's --p-ref, 1000 dbar"):
        pyeos.geostrophic_transport(section(model(floors), p_ref=1000).dynamic_height, "lon")
    with pytest.warns(UserWarning, match="do not both reach p_ref"):
        found = pyeos.geostrophic_transport(section(model(floors)), "lon", p_ref=1000)
    assert found.notnull().values.tolist() == [False] * 4 + [True] * 4
    with pytest.warns(UserWarning, match="No pair of stations has a transport"):
        pyeos.geostrophic_transport(section(model(floors)).isel(lon=[0, 1]), "lon")


@pytest.mark.parametrize(
    ("options", "words"),
    [({"reference": "first"}, "a change against"), ({"depth_range": (0, 700)}, "--depth-range")],
)
def test_a_part_of_dynamic_height_is_never_taken_for_the_whole(line, options, words):
    time = {"time": ("time", [0.0, 1], {"units": "days since 2000-01-01"})}
    series = model()
    series = series.assign(series[["SA", "CT"]].expand_dims(time=2)).assign_coords(time)
    partial = section(series, **options).isel(time=1)
    found = pyeos.geostrophic_transport(partial, "lon")
    np.testing.assert_allclose(found, pyeos.geostrophic_transport(line, "lon"), rtol=1e-7)
    for without_geopotential in (partial.dynamic_height, partial.astype("f4")):
        with pytest.raises(pyeos.InputError, match=words):
            pyeos.geostrophic_transport(without_geopotential, "lon")


@pytest.mark.parametrize("levels", [LEVELS[::6], [0, 500, 1000, 2000], [0, 25, 2000]])
def test_too_few_levels_give_a_warning_with_the_size_of_the_error(line, levels):
    with pytest.warns(UserWarning, match="too far apart") as caught:
        found = pyeos.geostrophic_transport(line.sel(pressure=levels), "lon").sum()
    error = abs(1 - by_thermal_wind(0, levels[-1], levels[-1]).sum() / found)
    stated = float(str(caught[0].message).partition("about ")[2].partition("%")[0]) / 100
    assert error / 2.5 < stated < error * 2.5


def test_missing_levels_give_warnings(line):
    with pytest.warns(UserWarning, match="only two levels"):
        pyeos.geostrophic_transport(line.sel(pressure=[0, 2000]), "lon")
    with pytest.warns(UserWarning, match="start at 200 dbar"):
        found = pyeos.geostrophic_transport(line.sel(pressure=slice(200, None)), "lon")
    np.testing.assert_allclose(found, by_thermal_wind(top=200), rtol=4e-3)

    is_last = line.lon == line.lon[-1]
    with pytest.warns(UserWarning, match="under ice"):
        found = pyeos.geostrophic_transport(line.where(~is_last | (line.pressure >= 200)), "lon")
    assert_near(found, [*by_thermal_wind()[:-1], by_thermal_wind(top=200)[-1]])
    assert found.shallowest_pressure.values[-2:].tolist() == [0, 200]
    with pytest.warns(UserWarning, match="lack a level between"):
        found = pyeos.geostrophic_transport(line.where(~is_last | (line.pressure != 200)), "lon")
    assert_near(found, [*by_thermal_wind()[:-1], np.nan])


def test_a_repeated_station_adds_nothing(line):
    found = pyeos.geostrophic_transport(line.isel(lon=[0, 4, 4, 8]), "lon")
    assert found[1] == 0
    assert_near(found.sum(), by_thermal_wind().sum())
    revisited = line.isel(lon=[0, 4, 5, 8]).assign_coords(lon=[-62, -60, -60, -58])
    with pytest.warns(UserWarning, match="at one place"):
        assert_near(pyeos.geostrophic_transport(revisited, "lon").sum(), found.sum())


@pytest.mark.parametrize(
    ("lon", "middles"), [([178, 179, -177], [178.5, -179]), ([357, 359, 3], [358, 1])]
)
def test_the_middle_of_a_pair_is_found_across_the_seam_of_longitude(line, lon, middles):
    moved = line.isel(lon=[0, 1, 2]).assign_coords(lon=("lon", lon, EAST))
    assert pyeos.geostrophic_transport(moved, "lon").lon.values.tolist() == middles


def test_the_coriolis_parameter_is_that_of_each_pair_or_is_given(line):
    bare, expected = line.drop_vars("lat"), by_thermal_wind() * gsw.f(FRONT_LAT)
    lat = np.array([-40, -36, -20, 10, 2, 1, 30, 32, np.nan])
    with pytest.warns(UserWarning, match="equator"), pytest.warns(match="lack a latitude"):
        found = pyeos.geostrophic_transport(bare.assign_coords(lat=("lon", lat)), "lon")
    mid_lat = np.array([-38, -28, np.nan, 6, np.nan, 15.5, 31, np.nan])
    in_gravity = gsw.grav(FRONT_LAT, 0) / gsw.grav(mid_lat, 0)
    assert_near(found, expected / gsw.f(mid_lat) * in_gravity)

    with pytest.raises(pyeos.InputError, match=r"no latitude.*coriolis="):
        pyeos.geostrophic_transport(bare, "lon")
    assert_near(pyeos.geostrophic_transport(bare, "lon", coriolis=-1e-4), expected / -1e-4)
    f = 1e-4 + 1e-5 * np.arange(9)
    for given in (f, xr.DataArray(f, dims="lon")):
        found = pyeos.geostrophic_transport(bare, "lon", coriolis=given)
        assert_near(found, expected / (f[:-1] + 5e-6))


def test_a_result_carries_the_coriolis_parameter_that_it_was_made_with(cli, tmp_path):
    expected = by_thermal_wind() * gsw.f(FRONT_LAT) / -1e-4
    model().to_netcdf(tmp_path / "in.nc")
    flags = "--levels", ",".join(map(str, LEVELS)), "--coriolis=-1e-4"
    assert cli("geopotential", tmp_path / "in.nc", "-o", tmp_path / "out.nc", *flags)[0] == 0
    for line in (section(coriolis=-1e-4), xr.load_dataset(tmp_path / "out.nc").isel(lat=0)):
        assert_near(pyeos.geostrophic_transport(line.dynamic_height, "lon"), expected)
        assert_near(pyeos.geostrophic_transport(line, "lon", coriolis=1e-4), -expected)
    with pytest.raises(pyeos.InputError, match="no Coriolis parameter"):
        section(coriolis=35)


def test_the_coriolis_parameter_of_a_run_is_carried_unless_it_is_that_of_the_earth():
    def with_f(f):
        return section(model().assign(ff=("lat", f, {"standard_name": "coriolis_parameter"})))

    of_earth = gsw.f(model().lat.values)
    assert "coriolis_parameter" not in with_f(of_earth).coords
    assert_near(pyeos.geostrophic_transport(with_f(2 * of_earth), "lon"), by_thermal_wind() / 2)


def test_the_nominal_latitude_of_a_plane_is_used_with_a_warning():
    widths = ("y", "x"), np.full((2, len(FRONT_LON)), 5e3), {"units": "m"}
    data = model().rename_dims(lat="y", lon="x").assign(e1t=widths, e2t=widths)
    data = data.drop_indexes(["lat", "lon"])
    line = computed(data, levels=LEVELS, model="nemo", temperature_kind="conservative")[0]
    with pytest.warns(UserWarning, match="the grid is a plane.*pass coriolis="):
        pyeos.geostrophic_transport(line.isel(y=0), "x")
    assert pyeos.geostrophic_transport(line.isel(y=0), "x", coriolis=1e-4).notnull().all()


@pytest.mark.parametrize(("short", "end"), [([4], 100), ([4], 10), ([3, 4, 5], 1000), ([1], 0)])
def test_a_short_cast_is_named(short, end):
    ends = np.where(np.isin(np.arange(len(FRONT_LON)), short), end, 2005)
    levels = computed(front_of_casts(ends), levels=LEVELS)[0]
    with pytest.warns(UserWarning, match="leave them out") as caught:
        pyeos.geostrophic_transport(levels.dynamic_height, "N_PROF")
    assert re.findall(r"station (\d)", str(caught[0].message)) == list(map(str, short))
    found = pyeos.geostrophic_transport(levels.drop_isel(N_PROF=short), "N_PROF")
    assert_near(found.sum(), by_thermal_wind().sum())


def test_the_warning_of_casts_that_start_far_down_gives_the_deepest_start():
    data = front_of_casts()
    data.PRES[2, :40] = data.PRES[5, :150] = np.nan
    warned = computed(data, levels=LEVELS)[1]
    assert "in 2 of 9 wet columns, and as far down as 1,202 dbar" in warned
    assert "any transport beside such a profile, are invented" in warned


def test_casts_on_a_slope_and_a_ridge_of_a_model_draw_no_warning():
    ends = np.array([110, 310, 610, 1010, 2005, 2005, 1810, 2005, 510])
    found = pyeos.geostrophic_transport(computed(front_of_casts(ends), levels=LEVELS)[0], "N_PROF")
    assert found.deepest_pressure.values.tolist() == [100, 300, 600, 1000, 2000, 1800, 1800, 500]
    ridge = section(model(np.where(FRONT_LON == -60, 610, 2100)))
    assert pyeos.geostrophic_transport(ridge, "lon").deepest_pressure[3] == 600


def front_of_casts(ends=2005):
    """Return the front as Argo's profiles, which end at some pressures."""
    p = np.r_[2:2000:8, 2005.0] + np.zeros((len(FRONT_LON), 1))
    p, lon = np.where(ends >= p.T, p.T, np.nan).T, FRONT_LON[:, None]
    return casts.argo(p).assign(
        TEMP=lambda x: x.TEMP.copy(data=gsw.t_from_CT(SA, front(lon, p), p)),
        PSAL=lambda x: x.PSAL.copy(data=gsw.SP_from_SA(SA, p, lon, FRONT_LAT)),
        LONGITUDE=lambda x: x.LONGITUDE.copy(data=FRONT_LON),
        LATITUDE=lambda x: x.LATITUDE.copy(data=FRONT_LAT + 0 * FRONT_LON),
    )


def test_casts_give_the_transport_of_their_front():
    data = front_of_casts()
    found = pyeos.geostrophic_transport(computed(data, levels=LEVELS)[0], "N_PROF")
    assert_near(found, by_thermal_wind())
    np.testing.assert_allclose(found.longitude, FRONT_LON[:-1] + 0.25)
    np.testing.assert_array_equal(found.JULD, data.JULD[:-1] + 5)


def test_other_dimensions_are_kept_and_nothing_is_computed_early():
    data = as_curvilinear(ocean(LAT, LON))
    ends = {"surface_height": "none", "floor_depth": "none"}
    levels = pyeos.geopotential_dataset(data, levels=LEVELS, **ends).chunk(i=5)

    def refuse(*args, **kwargs):
        raise AssertionError("computed")

    with dask.config.set(scheduler=refuse):
        found = pyeos.geostrophic_transport(levels, "i")
    assert dict(found.sizes) == {"time": 3, "j": len(LAT), "i": len(LON) - 1}
    one = pyeos.geostrophic_transport(levels.isel(time=2, j=3).compute(), "i")
    assert one.notnull().any()
    xr.testing.assert_allclose(found.isel(time=2, j=3).compute(), one, rtol=1e-12)


@pytest.mark.parametrize(
    ("change", "arguments", "words"),
    [
        (lambda x: x, {"dim": "station"}, "not among the dimensions"),
        (lambda x: x, {"dim": "pressure"}, "is the vertical"),
        (lambda x: x, {"p_ref": 2500}, "run from 0 to 2000 dbar"),
        (lambda x: x, {"p_ref": [0, 100]}, "one pressure"),
        (lambda x: x, {"coriolis": [1e-4, 1e-4]}, "9 stations"),
        (lambda x: x, {"coriolis": 35}, "no Coriolis parameter"),
        (lambda x: x, {"coriolis": FRONT_LAT + 0 * FRONT_LON}, "no Coriolis parameter"),
        (lambda x: x, {"coriolis": 0}, "needs at least"),
        (lambda x: x, {"coriolis": np.nan}, "needs at least"),
        (lambda x: x.isel(lon=[0]), {}, "two stations"),
        (lambda x: x.isel(pressure=[0, 1, 1]), {}, "all different"),
        (lambda x: x.rename(pressure="depth"), {}, "--levels"),
        (lambda x: x.assign_coords(pressure=("pressure", LEVELS, DOWN)), {}, "unit of pressure"),
        (lambda x: x.steric_height, {}, "units 'm'"),
        (lambda x: x[["z"]], {}, "no dynamic_height"),
        (lambda x: x.geopotential.astype("f4"), {}, "float32"),
        (lambda x: x.assign_coords(lat=120.0), {}, "beyond 90"),
    ],
)
def test_what_cannot_give_a_transport_is_refused(line, change, arguments, words):
    with pytest.raises(ValueError, match=words):
        pyeos.geostrophic_transport(change(line), **{"dim": "lon", **arguments})
