"""Velocity at the sides of tiles, facets and folds, against the exact slope of a surface."""

import numpy as np
import pytest
import xarray as xr
from distributed import LocalCluster
from flows import GRAVITY, error_of_slope, flow_of, hills, hilly_sea, uniform_sea
from grids import EAST, NORTH
from oceans import computed

from pyeos._blocks.block import BlockPlan


def cube(n):
    """Return the longitudes and latitudes of six faces side by side, whose lines bend at seams."""
    a, b = np.meshgrid(*[np.tan((np.arange(n) + 0.5 - n / 2) * np.pi / (2 * n))] * 2)
    one = 1 + 0 * a
    faces = (one, a, b), (-a, one, b), (-b, -a, one), (-one, -b, -a), (b, -one, -a), (b, a, -one)
    x, y, z = np.concatenate(faces, 2)
    return np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])


def as_faces(values):
    return np.stack(np.split(values, 6, axis=1))


def as_turned_tiles(values):
    """Cut each face into four tiles, as ECCO cuts its facets, and turn or mirror each."""
    tiles = [
        x for face in as_faces(values) for half in np.split(face, 2) for x in np.hsplit(half, 2)
    ]
    return np.stack([np.rot90(x.T if k % 3 else x, k) for k, x in enumerate(tiles)])


def as_folded_facets(values):
    """Stack the faces as in an LLC grid's files, with two pairs of them as wide, folded facets."""
    n, faces = len(values), as_faces(values)
    facets = faces[4], np.hstack(faces[:2]), faces[5], np.hstack(faces[2:4])
    return np.concatenate([facet.reshape(-1, n) for facet in facets])


LAYOUTS = [np.asarray, np.transpose, as_faces, as_turned_tiles, as_folded_facets]


def at_seams(n):
    inner = np.zeros((n - 2, n - 2), bool)
    return np.tile(np.pad(inner, 1, constant_values=True), 6)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_of_a_cube_gives_the_same_centred_velocity(layout):
    lon, lat = cube(16)
    side_by_side, _ = flow_of(hilly_sea(lon, lat))
    flow, one_sided = flow_of(hilly_sea(layout(lon), layout(lat)))
    np.testing.assert_array_equal(one_sided, layout(np.where(abs(lat) >= 3, 0, np.nan)))
    np.testing.assert_allclose(flow, layout(side_by_side), rtol=0, atol=1e-13)
    assert np.nanmax(error_of_slope(flow, layout(lon), layout(lat))) < 0.03


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_error_at_the_seams_of_mitgcms_cube_is_like_that_inside(output, layout):
    folder = output / "mitgcm_cube_dumps"
    lon, lat = (
        layout(np.fromfile(folder / f"{name}.data", ">f4").reshape(32, 192).astype(float))
        for name in ("XC", "YC")
    )
    flow, one_sided = flow_of(hilly_sea(lon, lat))
    np.testing.assert_array_equal(one_sided, np.where(abs(lat) >= 3, 0, np.nan))
    error, is_seam = error_of_slope(flow, lon, lat), layout(at_seams(32))
    assert np.nanmax(error) < 0.005
    assert np.nanmean(error[is_seam]) < 1.5 * np.nanmean(error[~is_seam])


def test_rows_that_are_folded_into_three_are_unfolded():
    lon, lat = np.meshgrid(np.arange(170.0, 200), np.arange(30.0, 40))
    folded = flow_of(hilly_sea(lon.reshape(30, 10), lat.reshape(30, 10)))
    for found, expected in zip(folded, flow_of(hilly_sea(lon, lat)), strict=True):
        np.testing.assert_array_equal(found.reshape(10, 30), expected)


def test_a_blank_tile_with_no_position_is_land():
    lon, lat = cube(16)
    blank = np.zeros(lon.shape, bool)
    blank[8:, 32:40] = True
    expected = flow_of(hilly_sea(lon, lat, land=blank))
    found = flow_of(hilly_sea(lon * ~blank, lat * ~blank, land=blank))
    np.testing.assert_array_equal(found, expected)
    assert (found[1] == 1).sum() == 4 * 8


@pytest.mark.parametrize("has_halos", [False, True])
def test_a_tripolar_fold_is_crossed(has_halos):
    # Elliptic coordinates on the stereographic plane have two poles, and a fold between them. With
    # halos, as in ORCA, a row lies on the fold, and the next row and the end columns are copies.
    step = 2 * np.pi / 120
    rows = np.arange(30, -2, -1) if has_halos else np.arange(30, -1, -1) + 0.5
    columns = np.arange(-1, 121) if has_halos else np.arange(120) + 0.5
    plane = 0.25 * np.cosh(step * (rows[:, None] + 1j * columns))
    lon, lat = np.degrees(np.angle(plane)), 90 - 2 * np.degrees(np.arctan(abs(plane)))
    land = np.minimum(abs(plane - 0.25), abs(plane + 0.25)) < 0.03
    flow, one_sided = flow_of(hilly_sea(lon, lat, land))
    is_open = (np.minimum(abs(plane - 0.25), abs(plane + 0.25)) > 0.05) & (lat < 89.9)
    assert (one_sided[1:][is_open[1:]] == 0).all()
    assert (one_sided[0] == 1).all()
    assert error_of_slope(flow, lon, lat)[1:][is_open[1:]].max() < 0.003


def test_the_two_parts_of_a_region_are_joined_and_its_gap_is_not():
    lat, lon = np.arange(30.0, 36), np.r_[0.0:6, 354:360]
    surface = hills(lon, lat[:, None])
    data = uniform_sea(surface, ("lat", "lon"), lat=("lat", lat, NORTH), lon=("lon", lon, EAST))
    flow, one_sided = flow_of(data)
    np.testing.assert_array_equal(one_sided[2], np.isin(lon, [5, 354]))
    assert error_of_slope(flow, lon, lat[:, None]).max() < 0.05


def test_a_row_at_the_pole_has_no_velocity():
    lat, lon = np.arange(70.0, 91, 2), np.arange(0.0, 360, 5)
    surface = hills(lon, lat[:, None]) + 1e-3 * np.random.default_rng(0).random(len(lon))
    data = uniform_sea(surface, ("lat", "lon"), lat=("lat", lat, NORTH), lon=("lon", lon, EAST))
    np.testing.assert_array_equal(np.isnan(flow_of(data)[0]).T, [lat == 90] * len(lon))


def test_members_that_share_their_positions_are_not_joined():
    lon, lat = np.meshgrid(np.arange(0.0, 360, 10), np.arange(20.0, 60, 10))
    data = hilly_sea(np.stack([lon, lon]), np.stack([lat, lat]))
    data["ssh"] = data.ssh + xr.DataArray([0, 1], dims="tile")
    flow, _ = flow_of(data.transpose("lev", "j", "i", "tile", ...))
    for member in range(2):
        np.testing.assert_allclose(flow[..., member], flow_of(hilly_sea(lon, lat))[0], atol=1e-12)


@pytest.mark.parametrize("layout", [np.asarray, as_turned_tiles, as_folded_facets])
@pytest.mark.parametrize("source", ["plain", "compressed", "dask"])
def test_small_blocks_give_the_same_bits_and_read_little_more(
    cli, monkeypatch, tmp_path, layout, source
):
    lon, lat = map(layout, cube(12))
    land = np.random.default_rng(0).random(lon.shape) < 0.1
    first = hilly_sea(lon, lat, land)
    data = xr.concat(
        [first, first.assign(ssh=-first.ssh)], "time", data_vars=["SA", "CT", "ssh"]
    ).assign_coords(time=("time", [0.0, 1], {"units": "days since 2000-01-01"}))
    options = {"variables": "geostrophic_velocity,steric_height", "reference": "mean"}
    options |= {"levels": [0, 150], "gravity": GRAVITY}
    expected = computed(data, **options)[0]

    for key in ("WRITE_BLOCK_CELLS", "LAZY_BLOCK_CELLS"):
        monkeypatch.setattr(f"pyeos._core.tuning.{key}", 40)
    monkeypatch.setattr("pyeos._finding.areas.tiles._MAX_WHOLE_VALUES", 0)
    monkeypatch.setattr("pyeos._blocks.neighbours._SPARE_CELLS", 8)
    columns, read = [], BlockPlan.read

    def counting(plan, *arguments):
        if plan.grid.margins:
            columns.append(sum(np.prod(x.across) for x in (plan, *plan.beyond)))
        return read(plan, *arguments)

    monkeypatch.setattr(BlockPlan, "read", counting)
    if source == "dask":
        found = computed(data.chunk(time=1, j=len(data.j) // 2, i=len(data.i) // 2), **options)[0]
    else:
        chunks = {"zlib": True, "chunksizes": (1, *(max(n // 2, 1) for n in data.SA.shape[1:]))}
        encoding = dict.fromkeys(["SA", "CT"], chunks) if source == "compressed" else None
        data.to_netcdf(tmp_path / "in.nc", encoding=encoding)
        flags = [f"--{key}={value}" for key, value in (options | {"levels": "0,150"}).items()]
        assert cli("geopotential", tmp_path / "in.nc", "-o", tmp_path / "out.nc", *flags)[0] == 0
        found = xr.load_dataset(tmp_path / "out.nc")
    for name in ("u_geostrophic", "v_geostrophic", "one_sided_differences"):
        np.testing.assert_array_equal(found[name], expected[name])
    assert max(columns) < lon.size * (0.5 if source == "plain" else 0.7)


@pytest.mark.slow
def test_a_cluster_gives_the_same_bits(cli, monkeypatch, tmp_path):
    data = hilly_sea(*map(as_faces, cube(12)))
    expected, _ = flow_of(data)
    monkeypatch.setattr("pyeos._core.tuning.WRITE_BLOCK_CELLS", 100)
    data.to_netcdf(tmp_path / "in.nc")
    command = "geopotential", tmp_path / "in.nc", "-o", tmp_path / "out.nc"
    flags = "--variables=geostrophic_velocity", "--levels=50", f"--gravity={GRAVITY}"
    with LocalCluster(
        host="127.0.0.1", n_workers=1, threads_per_worker=2, dashboard_address="127.0.0.1:0"
    ) as cluster:
        assert cli(*command, *flags, "--scheduler", cluster.scheduler_address)[0] == 0
    found = xr.load_dataset(tmp_path / "out.nc").squeeze()
    np.testing.assert_array_equal(found.u_geostrophic + 1j * found.v_geostrophic, expected)
