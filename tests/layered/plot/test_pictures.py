"""The map shows each column where it is, whatever the grid, and the series have their dates."""

import numpy as np
import pytest
import xarray as xr
from grids import LAT, LON, as_curvilinear, as_mesh, change, ocean
from matplotlib.figure import Figure
from oceans import FACES

import pyeos
from pyeos._cli.synthetic import warming
from pyeos._layered.plan.request import diagnostics_of
from pyeos._layered.plot.plot import draw
from pyeos._models import read_options
from pyeos._ocean.water.raster import NO_COLUMN, by_index, by_position


def drawn(data, p_ref=500, **options):
    """Return the axes of the map."""
    figure = Figure(layout="constrained")
    draw(figure, diagnostics_of(data, read_options(None, {}), p_ref=p_ref, **options), {})
    return figure.axes[0]


def in_columns_of(mesh):
    """Return what a map shows at each of LAT and LON."""
    corners, image = mesh.get_coordinates(), mesh.get_array().filled(np.nan)
    rows = np.searchsorted(corners[:, 0, 1], LAT) - 1
    columns = np.argmin(abs((corners[0, :-1, 0] - LON[:, None] + 180) % 360 - 180), 1)
    return image[rows][:, columns]


@pytest.mark.parametrize("layout", ["regular", "mesh", "folded"])
def test_each_column_is_at_its_longitude_and_latitude(layout):
    data = ocean(LAT, LON).isel(time=[2])
    grid = as_curvilinear(data)
    folded = grid.coarsen(i=4).construct(i=("part", "x")).stack(y=("j", "part"), create_index=False)
    given = {"regular": data, "mesh": as_mesh(grid), "folded": folded}[layout]
    expected = pyeos.geopotential_dataset(data, p_ref=500, surface=True).steric_height[0]
    np.testing.assert_array_equal(in_columns_of(drawn(given).collections[0]), expected)


def test_an_outlier_does_not_stretch_the_colours():
    data = ocean(LAT, LON).isel(time=[2])
    usual = drawn(data).collections[0].get_clim()
    data.CT[0, :, 3, np.flatnonzero(data.CT[0, 0, 3].notnull())[0]] += 10
    assert np.ptp(drawn(data).collections[0].get_clim()) < 1.2 * np.ptp(usual)


def test_a_change_has_diverging_colours_that_are_centred_on_zero():
    data = ocean(LAT, LON)
    in_map, in_section = drawn(data, reference="first").figure.axes[:2]
    for mesh in (in_map.collections[0], in_section.collections[0]):
        low, high = mesh.get_clim()
        assert low == -high
        assert min(mesh.to_rgba(0.0)[:3]) > 0.95  # White
    rise = 1000 * change(data, p_ref=500).steric_height[-1]
    assert in_map.collections[0].get_clim()[1] == pytest.approx(np.nanpercentile(rise, 98))
    assert "(2002-07-02 12:00)" in in_map.get_title().replace("\n", " ")


@pytest.mark.parametrize(
    "options", [{"p_ref": FACES[-2] + 200}, {"depth_range": (FACES[-2] + 1, 9000)}]
)
def test_sea_that_is_too_shallow_is_told_from_land(options):
    data = ocean(LAT, LON).isel(time=[2])
    axes = drawn(data, **{"p_ref": None, **options})
    blanks = axes.collections[1]
    is_shallow = (data.CT.notnull().sum("lev") == data.sizes["lev"] - 1)[0]
    assert is_shallow.any()
    np.testing.assert_array_equal(np.isfinite(in_columns_of(blanks)), is_shallow)
    assert tuple(blanks.to_rgba(0.0)) != axes.get_facecolor()
    assert "sea that does not reach" in axes.figure.legends[0].get_texts()[1].get_text()


@pytest.mark.parametrize(
    ("units", "calendar", "times", "ticks"),
    [
        (
            "days since 2000-01-01",
            "360_day",
            [58, 62],
            {0: "2000-02-29", 1: "2000-02-30", 2: "2000-03-01"},
        ),
        ("days since 2000-01-01", "noleap", [15, 350], {44: "2000-03", 105: "2000-05"}),
        ("days since 2000-01-01", "standard", [15, 350], {45: "2000-03", 106: "2000-05"}),
        ("days since 0001-01-01", "noleap", [0, 365 * 500], {365 * 99: "0100", 365 * 199: "0200"}),
        ("months since 1960-01-01", "standard", [0.5, 71.5], {345: "1961", 705: "1962"}),
        ("hours since 1999-12-31", "julian", [21, 25], {0: "21:00\n1999-12-31", 1 / 24: "22:00"}),
    ],
)
def test_the_time_axis_has_dates_in_the_calendar_of_the_run(units, calendar, times, ticks):
    attrs = {"units": units, "calendar": calendar}
    data = ocean(LAT, LON, times=2).assign_coords(time=("time", np.array(times, float), attrs))
    product = diagnostics_of(data, read_options(None, {}), reference="first")
    figure = Figure(layout="constrained")
    draw(figure, product, {"steric_height_mean": np.array([0, 0.002])})
    (axes,) = (axes for axes in figure.axes if axes.get_title().startswith("Area means"))
    found = zip(axes.get_xticks(), (x.get_text() for x in axes.get_xticklabels()), strict=True)
    assert list(found)[: len(ticks)] == list(ticks.items())
    days_per_unit = {"days": 1, "months": 30, "hours": 1 / 24}[units.split()[0]]
    np.testing.assert_allclose(
        axes.lines[0].get_xydata(), [[0, 0], [np.ptp(times) * days_per_unit, 2]]
    )


def by_command(cli, monkeypatch, folder, *flags):
    """Return the result for the demo's warming ocean, and the picture's panels by their titles."""
    data = xr.concat(list(warming(pyeos.EOS("teos75")))[:3], "time", data_vars="minimal")
    masks = xr.concat([data.lat < 20, data.lat > -20], "basin") & (data.lon > 0)
    data.assign(masks=masks.astype("i1")).to_netcdf(folder / "in.nc")
    figure = Figure(layout="constrained")
    monkeypatch.setattr("matplotlib.figure.Figure", lambda **keywords: figure)
    outputs = "-o", folder / "out.nc", "--plot", folder / "out.png"
    assert cli("geopotential", folder / "in.nc", "--reference", "first", *flags, *outputs)[0] == 0
    panels = {axes.get_title("left")[:3] or axes.get_title()[:4]: axes for axes in figure.axes}
    return xr.load_dataset(folder / "out.nc"), panels


def curves(axes):
    return {line.get_label(): line.get_ydata() for line in axes.lines}


def test_the_budget_has_four_maps_and_their_means(cli, monkeypatch, tmp_path):
    result, panels = by_command(cli, monkeypatch, tmp_path, "--variables", "sea_level_budget")
    names = "surface_height_change", "steric_height", "manometric_height", "budget_residual"
    meshes = [panels[f"({letter})"].collections[0] for letter in "abcd"]
    means = curves(panels["(e)"])
    for name, mesh in zip(names, meshes, strict=True):
        in_mm = 1000 * result[name][-1].values
        shown = np.unique(mesh.get_array().compressed())
        np.testing.assert_allclose(shown, np.unique(in_mm[np.isfinite(in_mm)]))
        np.testing.assert_allclose(means[name.replace("_", " ")], 1000 * result[f"{name}_mean"])
    assert meshes[0].get_clim() == meshes[1].get_clim() == meshes[2].get_clim()
    assert meshes[3].get_clim()[1] < meshes[0].get_clim()[1] / 5
    np.testing.assert_allclose(means["Boussinesq correction"], 1000 * result.boussinesq_correction)


def test_a_tide_leaves_the_steric_part_its_own_scale_and_a_box_is_named():
    data = ocean(LAT, LON)
    tide = np.arange(3)[:, None, None] * np.sin(np.radians(LON)) + 0 * LAT[:, None]
    data["ssh"] = ("time", "lat", "lon"), tide, {"units": "m"}
    options = read_options(None, {"region": "0,90,-10,60"})
    product = diagnostics_of(data, options, variables="sea_level_budget", reference="first")
    means = change(data, variables="sea_level_budget", region="0,90,-10,60")
    figure = Figure(layout="constrained")
    draw(figure, product, {name: means[name].values for name in product.mean_dims})
    panels = {axes.get_title("left")[:3]: axes for axes in figure.axes}
    surface, steric = (panels[x].collections[0].get_clim()[1] for x in ("(a)", "(b)"))
    assert steric < 100 < 1500 < surface
    assert "0 to 90°E, -10 to 60°N" in panels["(e)"].get_title("left")


def test_each_range_of_each_region_has_a_curve(cli, monkeypatch, tmp_path):
    ranges = "--depth-range", "0,700", "--depth-range", "700,2000"
    flags = "--region", "masks", "--variables", "steric_height,bottom_pressure"
    result, panels = by_command(cli, monkeypatch, tmp_path, *ranges, *flags)
    assert "of 0 to 700 m" in panels["Surf"].get_title()
    means = curves(panels["Area"])
    assert len(means) == 2 * 2 + 2
    expected = 1000 * result.steric_height_mean.isel(region=0, depth_range=1)
    np.testing.assert_allclose(means["steric height, region 0, 700 to 2000 m"], expected)


def test_profiles_are_dots():
    water = {
        "TEMP": np.tile([20, 10, 4.0], (2, 1)),
        "PSAL": np.full((2, 3), 35.0),
        "PRES": np.tile([5, 200, 900.0], (2, 1)),
    }
    data = xr.Dataset({name: (("N_PROF", "N_LEVELS"), x) for name, x in water.items()})
    data = data.assign(LONGITUDE=("N_PROF", [179.0, -178]), LATITUDE=("N_PROF", [10.0, 12]))
    np.testing.assert_array_equal(drawn(data).collections[0].get_offsets(), [[179, 10], [182, 12]])


def test_currents_are_arrows():
    axes = drawn(ocean(LAT, LON).isel(time=[2]), levels=[0], variables="geostrophic_velocity")
    assert [type(x).__name__ for x in axes.collections] == ["QuadMesh", "Quiver"]


def plane():
    """Return level water under a surface that rises along x, and twice as fast along y."""
    x, y = 5.0 * np.arange(12), 4.0 * np.arange(9) ** 1.2
    level = np.ones((3, len(y), len(x)))
    fields = {
        "CT": (("depth", "y", "x"), 10 * level, {"units": "degC"}),
        "SA": (("depth", "y", "x"), 35 * level, {"units": "g/kg"}),
        "ssh": (("y", "x"), 1e-3 * (x + 2 * y[:, None]), {"units": "m"}),
    }
    depth = "depth", [50.0, 150, 250], {"units": "m", "positive": "down"}
    in_km = {name: (name, values, {"units": "km"}) for name, values in (("x", x), ("y", y))}
    return xr.Dataset(fields, {"depth": depth, **in_km})


def with_currents(data, **options):
    """Return the axes of a map with the absolute flow at 100 dbar, where f is 1e-4 1/s."""
    figure = Figure(layout="constrained")
    options = read_options(None, {"coriolis": 1e-4, "gravity": 10, **options})
    draw(figure, diagnostics_of(data, options, levels=[100], variables="geostrophic_velocity"), {})
    return figure.axes[0]


@pytest.mark.parametrize("order", ["yx", "xy"])
@pytest.mark.parametrize("falling", ["", "x", "y", "xy"])
def test_a_plane_is_drawn_over_its_axes_however_it_is_stored(order, falling):
    data = plane().isel(dict.fromkeys(falling, slice(None, None, -1))).transpose("depth", *order)
    axes = with_currents(data)
    mesh, arrows = axes.collections
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("x [km]", "y [km]")
    assert axes.get_xlim() == pytest.approx((-2.5, 57.5))
    np.testing.assert_allclose([arrows.U, arrows.V] / np.array([[-0.2], [0.1]]), 1, rtol=1e-3)
    upright = with_currents(plane()).collections[0]
    np.testing.assert_allclose(mesh.get_array(), upright.get_array(), rtol=1e-12)


def test_the_arrows_of_a_turned_grid_follow_the_lines_by_which_it_is_drawn():
    data, across = plane().isel(y=[0, 1]), ("eta_rho", "xi_rho")
    data = data.drop_vars(["x", "y"]).rename(y="eta_rho", x="xi_rho")
    metrics = {"pm": 1 / 5e3, "pn": 1 / 4e3, "angle": 2.0, "x_rho": 0.0}
    data = data.assign({name: (across, np.full((2, 12), x)) for name, x in metrics.items()})
    options = {"temperature": "CT", "salinity": "SA", "surface_height": "ssh", "layers": "depth"}
    arrows = with_currents(data, model="roms", **options).collections[1]
    np.testing.assert_allclose([arrows.U, arrows.V] / np.array([[-0.2], [0.1]]), 1, rtol=1e-3)


def test_a_map_that_is_wide_and_low_has_many_rows_of_arrows():
    lon = "x", np.arange(0.0, 360, 30), {"units": "degrees_east"}
    lat = "y", np.arange(70.0, 88, 2), {"units": "degrees_north"}
    arrows = with_currents(plane().assign_coords(x=lon, y=lat)).collections[-1]
    assert len(np.unique(arrows.Y.round(3))) >= 9


@pytest.mark.parametrize(
    ("lon_step", "lat_step"), [(1, 1), (0.5, 0.5), (2, 0.7), (0.25, 4), (10, 0.5)]
)
def test_narrow_cells_leave_no_false_land(lon_step, lat_step):
    lon, lat = np.meshgrid(np.arange(0, 360, lon_step), np.arange(-80, 90.1, lat_step))
    raster = by_position(lon.ravel(), lat.ravel(), lon.shape)
    assert (raster.columns[raster.y > -80] != NO_COLUMN).all()


def test_folded_facets_without_a_position_are_unfolded():
    # Two square facets of 8 by 8 come first. Then a facet of 8 by 24 has its rows folded in three.
    plain = np.arange(8.0 * 16).reshape(16, 8) // 8
    wide = np.add.outer(np.arange(8), 5.0 * np.arange(24))
    values = np.concatenate([plain, wide.reshape(24, 8)])
    found = values.ravel()[by_index(values, may_be_folded=True).columns]
    np.testing.assert_array_equal(found, np.concatenate([plain, *np.split(wide, 3, 1)]))
