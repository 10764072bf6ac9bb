"""Area means: the areas of every kind of grid, regions, ensembles, and the share covered."""

import gsw
import numpy as np
import pytest
import xarray as xr
from commands import cf_errors
from grids import (
    CURVILINEAR,
    LAT,
    LON,
    as_curvilinear,
    as_mesh,
    band_areas,
    change,
    ocean,
    weighted,
)
from oceans import CENTRES, DZ, computed

import pyeos

EARTH = 6.371e6
GLOBE = ocean(LAT, LON)
AREAS = EARTH**2 * band_areas(LAT, 10) * np.radians(30) + 0 * LON
RISE = change(GLOBE).steric_height.values
MEAN = weighted(RISE, AREAS)


def assert_mean(data, expected=MEAN, rtol=1e-12, **options):
    np.testing.assert_allclose(
        change(data, **options).steric_height_mean, expected, rtol=rtol, atol=1e-18
    )


def with_corners(data, lon, lat, half):
    east, north = np.array([-1, 1, 1, -1]), np.array([-1, -1, 1, 1])
    data["lon_v"] = (*data.longitude.dims, "v"), lon[..., None] + half[0] * east
    data["lat_v"] = (*data.longitude.dims, "v"), lat[..., None] + half[1] * north
    data.longitude.attrs["bounds"], data.latitude.attrs["bounds"] = "lon_v", "lat_v"
    return data


def test_one_ocean_has_one_mean_on_every_grid():
    grid = as_curvilinear(GLOBE).assign(areacello=(CURVILINEAR, AREAS, {"units": "m2"}))
    order = np.random.default_rng(0).permutation(AREAS.size)
    for data in (GLOBE, grid, grid.isel(i=[11, *range(12), 0]), as_mesh(grid).isel(cell=order)):
        assert_mean(data)


@pytest.mark.parametrize(
    "metrics",
    [
        {"e1t": AREAS / 5e5, "e2t": 5e5 + 0 * AREAS},
        {"pm": 5e5 / AREAS, "pn": 1 / (5e5 + 0 * AREAS)},
        {"tarea": AREAS, "areacello": 1 + 0 * AREAS},
    ],
)
def test_areas_come_from_a_models_metrics_or_cell_measures(metrics):
    grid = as_curvilinear(GLOBE).assign({name: (CURVILINEAR, x) for name, x in metrics.items()})
    grid.CT.attrs["cell_measures"] = "volume: volcello area: tarea"
    assert_mean(grid)


def test_the_area_option_comes_before_the_files_areas():
    grid = as_curvilinear(GLOBE).assign(
        mine=(CURVILINEAR, AREAS), areacello=(CURVILINEAR, 1 + 0 * AREAS)
    )
    assert_mean(grid, area="mine")


def test_fesoms_areas_by_level_give_the_area_under_ice_too():
    mesh = as_mesh(as_curvilinear(GLOBE))
    under_ice = np.arange(AREAS.size) % 2
    assert_mean(
        mesh.assign(
            nod_area=(
                ("nz", "cell"),
                np.outer([1, 1, 0.5], AREAS) * [under_ice, 1 + 0 * under_ice, under_ice],
            )
        )
    )


def test_areas_come_from_the_corners_or_spacing_of_a_curvilinear_grid():
    lat, lon = np.arange(20.25, 30, 0.5), np.arange(175.25, 185, 0.5)
    data = ocean(lat, lon)
    expected = weighted(change(data).steric_height.values, band_areas(lat, 0.5) + 0 * lon)
    grid = as_curvilinear(data)
    grid["longitude"] = grid.longitude.copy(
        data=(grid.longitude + 1e-3 * grid.latitude + 180) % 360 - 180
    )
    assert_mean(grid, expected, 1e-5)
    cornered = with_corners(grid, grid.longitude.values, grid.latitude.values, (0.25, 0.25))
    assert_mean(cornered, expected, 1e-6)
    mesh = as_mesh(grid.drop_vars(["lon_v", "lat_v"], errors="ignore"))
    assert "steric_height_mean" not in change(mesh)
    assert_mean(
        with_corners(mesh, mesh.longitude.values, mesh.latitude.values, (0.25, 0.25)),
        expected,
        1e-6,
    )


def test_a_cell_of_an_uneven_curvilinear_grid_reaches_halfway_to_each_neighbour():
    lat, lon = np.arange(20.25, 25, 0.5), np.array([10, 10.2, 10.6, 10.8, 11.1, 11.6])
    data, widths = ocean(lat, lon), np.array([0.2, 0.3, 0.3, 0.25, 0.4, 0.5])
    expected = weighted(change(data).steric_height.values, band_areas(lat, 0.5) * widths)
    assert_mean(data, expected)
    grid = as_curvilinear(data)
    # A slight shear keeps the grid from being taken for a regular one.
    grid["longitude"] = grid.longitude.copy(data=grid.longitude + 1e-3 * grid.latitude)
    assert_mean(grid, expected, 1e-5)


def test_a_row_on_a_pole_has_the_area_of_the_cap_around_it():
    lat, faces = np.arange(-90.0, 91, 30), np.r_[-90, -75:76:30, 90]
    data, areas = ocean(lat, LON), np.diff(np.sin(np.radians(faces)))[:, None] + 0 * LON
    assert_mean(data, weighted(change(data).steric_height.values, areas))


@pytest.mark.parametrize("has_bounds", [True, False])
@pytest.mark.parametrize(
    "lon", [np.r_[-175:-70:10, 105:180:10], np.r_[345:360:10, 5:60:10], np.r_[60:0:-10]]
)
def test_a_grid_that_was_cut_across_any_meridian_has_even_areas(lon, has_bounds):
    data = ocean(LAT, lon * 1.0)
    if has_bounds:
        data["lon_bnds"] = ("lon", "bnds"), np.c_[lon - 5, lon + 5] % 360
    assert_mean(data, weighted(change(data).steric_height.values, band_areas(LAT, 10) + 0 * lon))


def test_bounds_come_before_spacing():
    faces = np.r_[-80, LAT[1:] - np.linspace(1, 9, len(LAT) - 1), 88]
    data = GLOBE.assign(edges=(("lat", "bnds"), np.c_[faces[:-1], faces[1:]]))
    data = data.assign_coords(lat=data.lat.assign_attrs(bounds="edges"))
    assert_mean(data, weighted(RISE, np.diff(np.sin(np.radians(faces)))[:, None] + 0 * LON))


def test_a_repeated_first_longitude_counts_once():
    repeated = GLOBE.isel(lon=[*range(12), 0]).assign_coords(
        lon=("lon", [*LON, LON[0] + 360], GLOBE.lon.attrs)
    )
    assert_mean(repeated)


@pytest.mark.parametrize("masked", [None, slice(6), slice(6, None)])
@pytest.mark.parametrize("pivot", ["T", "F"])
def test_a_tripolar_fold_counts_once(pivot, masked):
    grid = as_curvilinear(GLOBE).assign(areacello=(CURVILINEAR, AREAS.copy()))
    expected = AREAS.copy()
    if pivot == "T":  # The last row runs out and back along the same line
        grid = xr.concat(
            [grid.isel(j=slice(-1)), grid.isel(j=[-1], i=[*range(6), *range(5, -1, -1)])],
            "j",
            data_vars="minimal",
        )
        expected[-1, 6:] = 0
    halo = grid.isel(j=[-2 if pivot == "T" else -1], i=slice(None, None, -1))
    folded = xr.concat([grid, halo], "j", data_vars="minimal").copy(deep=True)
    if masked and pivot == "T":
        folded.CT[:, :, -2, masked] = folded.SA[:, :, -2, masked] = np.nan
    assert_mean(folded.isel(i=[11, *range(12), 0]), weighted(RISE, expected))


def test_areas_are_multiplied_by_the_sea_fraction():
    fraction = np.random.default_rng(1).uniform(1, 100, AREAS.shape)
    data = GLOBE.assign(sftof=(("lat", "lon"), fraction, {"units": "%"}))
    assert_mean(data, weighted(RISE, AREAS * fraction))


def test_a_missing_area_is_no_silent_loss():
    areas = AREAS.copy()
    areas[np.isfinite(RISE[0])] = [np.nan, *areas[np.isfinite(RISE[0])][1:]]
    result, warned = computed(GLOBE.assign(areacello=(("lat", "lon"), areas)), reference="first")
    assert (result.steric_height_mean.count(), "area is missing" in warned) == (0, True)


def test_members_are_kept_apart():
    members = GLOBE, ocean(LAT, LON, seed=1)
    data = xr.concat(
        [x.assign(areacello=(("lat", "lon"), AREAS)) for x in members],
        "member",
        data_vars=["SA", "CT", "areacello"],
    )
    assert change(data).steric_height_mean.dims == ("time", "member")
    assert_mean(
        data, np.transpose([weighted(change(x).steric_height.values, AREAS) for x in members])
    )


@pytest.mark.parametrize(
    ("box", "inside"),
    [
        ((150, -100, -20, 40), (LON > 150) & (LON < 260)),
        ("-60,50,-20,40", (LON > 300) | (LON < 50)),
        ((300, 50, -20, 40), (LON > 300) | (LON < 50)),
        ((-180, 180, -20, 40), LON > 0),
    ],
)
def test_a_box_may_cross_any_meridian(box, inside):
    assert_mean(GLOBE, weighted(RISE, AREAS * inside * (abs(LAT - 10) < 30)[:, None]), region=box)


@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
def test_each_region_of_a_mask_has_its_mean(cli, small_blocks, tmp_path, name):
    basin = np.where(LON < 100, 2, 5) + 10 * (LAT[:, None] > 0)
    labels = {"flag_values": [2, 5, 12, 15], "flag_meanings": "a b c d"}
    GLOBE.assign(basin=(("lat", "lon"), np.int32(basin), labels)).to_netcdf(tmp_path / "in.nc")
    flags = "-o", tmp_path / name, "--reference", "first", "--region", "basin", "--overwrite"
    for _ in range(2):
        assert cli("geopotential", tmp_path / "in.nc", *flags, "--plot", tmp_path / "a.png")[0] == 0
    found = xr.open_dataset(tmp_path / name).steric_height_mean
    assert (list(found.region), found.region.flag_meanings) == (labels["flag_values"], "a b c d")
    expected = np.transpose([weighted(RISE, AREAS * (basin == k)) for k in labels["flag_values"]])
    np.testing.assert_allclose(found, expected, rtol=1e-12, atol=1e-18)
    assert_mean(tmp_path / "in.nc", expected, region="basin")
    assert name == "out.zarr" or cf_errors(tmp_path / name) == []


@pytest.mark.parametrize(
    ("region", "words"),
    [
        ("0,10,50", "give W,E,S,N"),
        ("0,10,50,20", "with S below N"),
        ("1,2,1,2", "no column within"),
        ("basins", "no variable 'basins'"),
        ("CT", "has levels or times"),
        ("noise", "whole numbers"),
    ],
)
def test_impossible_regions_are_refused(region, words):
    with pytest.raises(pyeos.InputError, match=words):
        change(GLOBE.assign(noise=(("lat", "lon"), AREAS)), region=region)


def test_a_mean_that_a_gap_makes_nan_has_no_change_of_coverage():
    data = GLOBE.copy(deep=True)
    row, column = np.argwhere(data.CT[0, -1].notnull().values)[0]
    data.CT[1, 1, row, column] = np.nan
    result, warned = computed(data, reference="first", variables="steric_height")
    assert np.isnan(result.steric_height_mean[1])
    assert "gaps" in warned
    assert "covers changes" not in warned


def test_coverage_is_the_share_that_reaches_p_ref_and_its_change_warns(cli, small_blocks, tmp_path):
    data = GLOBE.assign(zos=xr.zeros_like(GLOBE.CT.isel(lev=0, drop=True)).drop_attrs())
    result, warned = computed(data, reference="first", p_ref=2000, variables="steric_height")
    deep, sea = (GLOBE.CT[0, k].notnull().values for k in (-1, 0))
    np.testing.assert_allclose(
        result.steric_height_mean_coverage, AREAS[deep].sum() / AREAS[sea].sum()
    )
    assert warned == ""
    # The shallower columns reach this pressure only when the surface is high.
    p_ref = float(computed(data)[0].interface_pressure[0, -2].max()) + 0.5
    data.zos[1] = 3
    assert "covers changes between records" in computed(data, reference="first", p_ref=p_ref)[1]
    data.to_netcdf(tmp_path / "in.nc")
    flags = "-o", tmp_path / "o.nc", "--reference", "first", "--p-ref", p_ref
    _, out, err = cli("geopotential", tmp_path / "in.nc", *flags)
    shares = xr.load_dataset(tmp_path / "o.nc").steric_height_mean_coverage.values
    assert f"covers {100 * shares.min():.4g}% to {100 * shares.max():.4g}% of the sea's" in out
    assert "covers changes" in err


def test_the_thermosteric_mean_is_zostoga():
    """OMIP's is (V/A)(1 - rho/rho0), of mean densities at the first salinity and pressure."""
    sa, ct = GLOBE.SA.values, GLOBE.CT.values
    p = gsw.p_from_z(-CENTRES[:, None, None], LAT[:, None])
    volume = np.where(np.isnan(ct[0]), np.nan, DZ[:, None, None] * AREAS)
    rho = np.nansum(gsw.rho(sa[0], ct, p) * volume, (1, 2, 3))
    zostoga = np.nansum(volume) / AREAS[np.isfinite(RISE[0])].sum() * (1 - rho / rho[0])
    found = change(GLOBE, variables="thermosteric_height").thermosteric_height_mean
    # OMIP divides by the whole ocean's density, and pyeos by that of the lighter water that warms.
    np.testing.assert_allclose(found, zostoga, rtol=6e-3, atol=1e-15)


def test_cell_measures_are_found_after_xarray_has_decoded_them(tmp_path):
    grid = GLOBE.assign(mine=(("lat", "lon"), AREAS * LON))
    grid["CT"] = grid.CT.assign_attrs(cell_measures="area: mine")
    grid.to_netcdf(tmp_path / "in.nc")
    decoded = xr.load_dataset(tmp_path / "in.nc", decode_coords="all")
    assert_mean(decoded, weighted(RISE, AREAS * LON))
    assert "'mine' of" in computed(grid.drop_vars("mine"), reference="first")[1]


def test_cmips_areas_are_found_beside_a_named_file(tmp_path):
    GLOBE.assign_attrs(source_id="A", grid_label="gn").to_netcdf(tmp_path / "thetao_Omon_A.nc")
    for model, name, values in (
        ("A", "areacello", LON),
        ("A", "sftof", 90 + LAT[:, None]),
        ("B", "areacello", 1),
    ):
        fixed = xr.Dataset(
            {name: (("lat", "lon"), values + 0 * AREAS)}, GLOBE[["lat", "lon"]].coords
        )
        fixed.to_netcdf(tmp_path / f"{name}_Ofx_{model}_historical_r1_gn.nc")
    assert_mean(tmp_path / "thetao_Omon_A.nc", weighted(RISE, LON * (90 + LAT[:, None])))


@pytest.mark.parametrize(("area", "warning"), [(1e20, "area is missing"), (0, "area is 0")])
def test_an_impossible_area_warns(area, warning):
    data = GLOBE.assign(areacello=(("lat", "lon"), np.where(LON < 100, area, AREAS)))
    assert warning in computed(data, reference="first")[1]


def test_a_box_includes_its_sides_in_float32():
    lat, lon = np.arange(400, 406) / 10, np.arange(3500, 3506) / 10
    data = ocean(lat.astype("f4"), lon.astype("f4"))
    inside = change(data).steric_height.values[:, 1:4, 1:4]
    expected = weighted(inside, band_areas(lat[1:4], 0.1) + 0 * lon[1:4])
    assert_mean(data, expected, rtol=1e-4, region=(350.1, 350.3, 40.1, 40.3))
