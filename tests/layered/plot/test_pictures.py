"""The map shows each column where it is, whatever the grid."""

import numpy as np
import pytest
import xarray as xr
from grids import LAT, LON, as_curvilinear, as_mesh, ocean
from matplotlib.figure import Figure

import pyeos
from pyeos._layered.plan.request import diagnostics_of
from pyeos._layered.plot.plot import draw
from pyeos._models import read_options
from pyeos._ocean.water.raster import by_index


def drawn(data, **options):
    """Return the axes of the map."""
    figure = Figure()
    draw(figure, diagnostics_of(data, read_options(None, {}), p_ref=500, **options), {})
    return figure.axes[0]


@pytest.mark.parametrize("layout", ["regular", "mesh", "folded"])
def test_each_column_is_at_its_longitude_and_latitude(layout):
    data = ocean(LAT, LON).isel(time=[2])
    grid = as_curvilinear(data)
    folded = grid.coarsen(i=4).construct(i=("part", "x")).stack(y=("j", "part"), create_index=False)
    given = {"regular": data, "mesh": as_mesh(grid), "folded": folded}[layout]
    mesh = drawn(given).collections[0]
    corners, image = mesh.get_coordinates(), mesh.get_array().filled(np.nan)
    rows = np.searchsorted(corners[:, 0, 1], LAT) - 1
    columns = np.argmin(abs((corners[0, :-1, 0] - LON[:, None] + 180) % 360 - 180), 1)
    expected = pyeos.geopotential_dataset(data, p_ref=500, surface=True).steric_height[0]
    np.testing.assert_array_equal(image[rows][:, columns], expected)


def test_an_outlier_does_not_stretch_the_colours():
    data = ocean(LAT, LON).isel(time=[2])
    usual = drawn(data).collections[0].get_clim()
    data.CT[0, :, 3, np.flatnonzero(data.CT[0, 0, 3].notnull())[0]] += 10
    assert np.ptp(drawn(data).collections[0].get_clim()) < 1.2 * np.ptp(usual)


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


def test_folded_facets_without_a_position_are_unfolded():
    # Two square facets of 8 by 8 come first. Then a facet of 8 by 24 has its rows folded in three.
    plain = np.arange(8.0 * 16).reshape(16, 8) // 8
    wide = np.add.outer(np.arange(8), 5.0 * np.arange(24))
    values = np.concatenate([plain, wide.reshape(24, 8)])
    found = values.ravel()[by_index(values, may_be_folded=True).columns]
    np.testing.assert_array_equal(found, np.concatenate([plain, *np.split(wide, 3, 1)]))
