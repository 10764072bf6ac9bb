"""The velocity across a section of DataArrays, against gsw's for one section at a time."""

import dask
import gsw
import numpy as np
import pytest
import xarray as xr

import pyeos

LON, LAT, P = (
    np.array([176.0, 179, -177, -175]),
    np.array([30.0, 31, 33, 33]),
    np.array([0.0, 1000, 4000]),
)


@pytest.fixture
def psi():
    values = np.random.default_rng(0).uniform(0, 20, (2, 4, 3))
    coords = {"lon": ("station", LON), "lat": ("station", LAT), "pressure": P, "time": [5, 6]}
    return xr.DataArray(values, coords, ("time", "station", "pressure"))


def by_gsw(section, lon=LON, lat=LAT):
    return gsw.geostrophic_velocity(section.values.T, lon, lat, P[:, None] + 0 * lon)[0].T


def test_other_dimensions_are_kept_lazily(psi):
    def refuse(*args, **kwargs):
        raise AssertionError("computed")

    lazy = psi.chunk(time=1, station=2)
    with dask.config.set(scheduler=refuse):
        v, mid_lon, mid_lat = pyeos.geostrophic_velocity(lazy, lazy.lon, lazy.lat, lazy.pressure)
    assert (v.dims, v.attrs["units"], v.time.values.tolist()) == (psi.dims, "m s-1", [5, 6])
    np.testing.assert_allclose(v, [by_gsw(section) for section in psi], rtol=1e-12)
    assert mid_lon.values.tolist() == v.lon.values.tolist() == [177.5, -179, -176]
    assert mid_lat.values.tolist() == v.lat.values.tolist() == [30.5, 32, 33]


def test_each_row_of_a_map_is_a_section(psi):
    rows = psi.drop_vars(["lon", "lat"]).rename(time="lat", station="lon")
    rows = rows.assign_coords(lat=[20.0, 50], lon=LON)
    with pytest.raises(ValueError, match="dim="):
        pyeos.geostrophic_velocity(rows, rows.lon, rows.lat)
    v = pyeos.geostrophic_velocity(rows, rows.lon, rows.lat, rows.pressure, dim="lon")[0]
    for k, row in enumerate(rows):
        expected = by_gsw(row, lat=np.full(4, row.lat))
        np.testing.assert_allclose(v[k], expected, rtol=1e-12)
        alone = pyeos.geostrophic_velocity(row, row.lon, row.lat, row.pressure)[0]
        np.testing.assert_allclose(alone, expected, rtol=1e-12)


def test_bare_arguments_beside_a_data_array_go_by_position(psi):
    section = psi[0]
    v = pyeos.geostrophic_velocity(section, LON, list(LAT), P, axis=1)[0]
    assert type(v) is np.ndarray  # Release 0.2.0 gave that.
    np.testing.assert_allclose(v, by_gsw(section), rtol=1e-12)
    with pytest.raises(ValueError, match="3 stations"):
        pyeos.geostrophic_velocity(section, LON, LAT)
    with pytest.raises(ValueError, match="make it a DataArray"):
        pyeos.geostrophic_velocity(psi, psi.lon, psi.lat, P)


def test_stated_units_are_converted(psi):
    in_cm = (1e4 * psi).assign_attrs(units="cm2/s2")
    in_radians = np.radians(psi.lat).assign_attrs(units="rad")
    in_pascal = (1e4 * psi.pressure).assign_attrs(units="Pa")
    v = pyeos.geostrophic_velocity(in_cm, psi.lon, in_radians, in_pascal)[0]
    np.testing.assert_allclose(v[1], by_gsw(psi[1]), rtol=1e-12)
