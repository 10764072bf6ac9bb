"""Results on pressure surfaces and of a range of depths, for every vertical coordinate."""

import gsw
import numpy as np
import oceans
import pytest
import xarray as xr
from commands import cf_errors
from grids import LAT, LON, change, ocean
from oceans import CENTRES, COORDINATES, FACES, G, computed, options_of

import pyeos

LEVELS = np.array([3.0, 50, 333.3, 1000, 2500])
LAYERED = [x for x in COORDINATES if x not in ("pressure_layers", "points")]
HEIGHTS = "steric_height,thermosteric_height,halosteric_height"


def enthalpy_below(true, p):
    """Return the integral of volume from the floor up to a pressure, and its anomaly."""
    top, bottom = np.maximum(true.p[:-1], p), np.maximum(true.p[1:], p)
    of_water, standard = (
        gsw.enthalpy(*x, bottom) - gsw.enthalpy(*x, top)
        for x in ((true.sa, true.ct), (35.16504, 0))
    )
    return [
        np.where(p <= np.fmax.reduce(true.p), np.nansum(x, 0), np.nan)
        for x in (of_water, of_water - standard)
    ]


@pytest.mark.parametrize("coordinate", LAYERED)
def test_pressure_surfaces_are_exact(coordinate):
    run, true = oceans.ocean(coordinate, np.random.default_rng(0))
    options = options_of(coordinate) | {"variables": "geopotential,z,dynamic_height"}
    if coordinate == "levels":  # Its interfaces are only guessed, so the truth is pyeos's layers
        layers = computed(run, **options_of(coordinate))[0]
        true = true._replace(p=layers.interface_pressure.values.swapaxes(0, 1))
    result = computed(run, levels=LEVELS, p_ref=200, **options)[0]
    assert result.z.dims == ("time", "pressure", "lat", "lon")
    for k, level in enumerate(LEVELS):
        whole, anomaly = enthalpy_below(true, level)
        np.testing.assert_allclose(
            result.geopotential[:, k], whole - G * true.floor, rtol=0, atol=1e-6
        )
        expected = anomaly - enthalpy_below(true, 200)[1]
        np.testing.assert_allclose(result.dynamic_height[:, k], expected, rtol=0, atol=1e-7)
    np.testing.assert_allclose(result.z * G, result.geopotential, rtol=1e-15)


def test_profiles_on_pressure_surfaces_agree_with_gsw():
    run, true = oceans.ocean("points", np.random.default_rng(0))
    found = computed(run, levels=LEVELS[:4], p_ref=1500)[0].dynamic_height[0, :, 0, 1]
    fine = np.union1d(np.arange(CENTRES[0], CENTRES[-1], 0.25), LEVELS[:4])
    water = (gsw.pchip_interp(CENTRES, x[:, 0, 0, 1], fine) for x in (true.sa, true.ct))
    expected = gsw.geo_strf_dyn_height(*water, fine, 1500)[np.searchsorted(fine, LEVELS[:4])]
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-6)


@pytest.mark.parametrize("coordinate", COORDINATES)
@pytest.mark.parametrize("reference", ["standard", "mean"])
def test_a_level_is_where_that_reference_pressure_would_be(coordinate, reference):
    run = oceans.ocean(coordinate, np.random.default_rng(1))[0]
    options = options_of(coordinate) | {"variables": HEIGHTS, "reference": reference}
    found = computed(run, levels=[100, 650], p_ref=650, **options)[0]
    tops = [computed(run, p_ref=p, surface=True, **options)[0] for p in (650, 100)]
    for name in HEIGHTS.split(","):
        np.testing.assert_allclose(
            found[name][:, 0], tops[0][name] - tops[1][name], rtol=0, atol=1e-12
        )
        assert not found[name][:, 1].fillna(0).any()


def test_the_top_water_goes_on_under_sea_ice_but_not_under_a_shelf():
    run, true = oceans.ocean("zstar", np.random.default_rng(0))
    run.pso[0, 0, 1] = 2e6  # An ice shelf of 200 dbar [Pa]
    found = computed(run, levels=[0], gravity=G, variables="z")[0].z.values[:, 0]
    expected = true.eta + 1e4 * true.load / (G * gsw.rho(true.sa[0], true.ct[0], true.load / 2))
    expected[0, 0, 1] = np.nan
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize("coordinate", COORDINATES)
@pytest.mark.parametrize("reference", ["standard", "first"])
def test_ranges_that_tile_a_column_sum_to_the_whole(coordinate, reference):
    run = oceans.ocean(coordinate, np.random.default_rng(2))[0]
    options = options_of(coordinate) | {
        "variables": HEIGHTS,
        "reference": reference,
        "surface": True,
    }
    whole = computed(run, **options)[0]
    ranges = (0, 1.5), (1.5, 700), (700, 2000), (2000, np.inf)
    if coordinate == "points":  # A range above the first sample would be empty, and so refused.
        ranges = (0, 700), *ranges[2:]
    parts = [computed(run, depth_range=ends, **options)[0] for ends in ranges]
    for name in HEIGHTS.split(","):
        total = xr.concat([part[name] for part in parts], "range").sum("range", min_count=1)
        np.testing.assert_allclose(total, whole[name], rtol=0, atol=1e-11)


def test_a_range_is_the_ocean_cut_there_and_a_shelf_gives_what_it_has():
    data = ocean(LAT, LON)
    data.CT[:, 3:, 3] = data.SA[:, 3:, 3] = np.nan
    cut = data.isel(lev=slice(5)).copy(deep=True)
    cut.lev_bnds[-1, 1] = 600
    found, expected = change(data, depth_range="0,600"), change(cut)
    for name in ("steric_height", "steric_height_mean"):
        np.testing.assert_allclose(found[name], expected[name], rtol=0, atol=1e-12)
    deep = change(data, depth_range=(FACES[3], 600))
    assert deep.steric_height[:, 3].count() == 0 < deep.steric_height_mean.count()
    assert (deep.steric_height_mean_coverage < 1).all()


def test_a_gap_counts_only_within_or_above_the_range():
    data = ocean(LAT, LON)
    expected = change(data, depth_range=(0, 700)).steric_height_mean
    data.CT[1, 5] = np.nan  # This level starts at 700 m
    np.testing.assert_array_equal(change(data, depth_range=(0, 700)).steric_height_mean, expected)
    assert np.isnan(change(data, depth_range=(0, 701)).steric_height_mean[1])


def test_interfaces_outside_the_range_keep_the_value_at_its_end():
    found = (
        change(ocean(LAT, LON), depth_range=(50, 700), surface=False)
        .steric_height[-1]
        .dropna("lon", how="all")
    )
    np.testing.assert_array_equal(found[0], found[2])
    assert (abs(found[3]) < abs(found[2])).sum() == found[2].count()
    assert not found[5:].fillna(0).any()


def test_the_file_is_cf_and_bottom_first_levels_do_not_matter(cli, tmp_path):
    data = ocean(LAT, LON)
    data.isel(lev=slice(None, None, -1)).to_netcdf(tmp_path / "in.nc")
    flags = "-o", tmp_path / "o.nc", "--levels", "0,500", "--compress"
    assert cli("geopotential", tmp_path / "in.nc", *flags)[0] == 0
    expected = computed(data, levels=[0, 500])[0]
    xr.testing.assert_equal(xr.load_dataset(tmp_path / "o.nc", decode_times=False), expected)
    # The checker takes any coordinate of this name for the air's.
    assert [x for x in cf_errors(tmp_path / "o.nc") if "air_pressure" not in x] == []


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"levels": "0,500,100"}, "in order"),
        ({"levels": [-5]}, "0 to 12000"),
        ({"levels": [0], "surface": True}, "give one"),
        ({"levels": [0], "variables": "interface_height"}, "on --levels"),
        ({"depth_range": "700,0"}, "the upper first"),
        ({"depth_range": "0,700", "p_ref": 700}, "give one"),
    ],
)
def test_impossible_levels_and_ranges_are_refused(options, words):
    with pytest.raises(pyeos.InputError, match=words):
        pyeos.geopotential_dataset(ocean(LAT, LON), **options)
