"""What a file states outranks its name and the defaults, and a word in a label decides nothing."""

import numpy as np
import pytest
import runs
import xarray as xr
from grids import LAT, LON, NORTH, band_areas, change, ocean, weighted
from oceans import CENTRES, DIMS, FACES, computed
from writers import mom6, roms

import pyeos

SERIES = ocean(LAT[:4], LON[:5])


def heights(data, **options):
    return computed(data, variables="interface_height", **options)[0].interface_height


@pytest.mark.parametrize(
    ("long_name", "is_middle"),
    [
        ("depth from surface to midpoint of layer", True),
        ("Mid-layer depth (m)", True),
        ("depth in the Mid-Atlantic run", False),
        ("depth of the pyramid grid", False),
        ("depth at the midpoint of the cruise", False),
    ],
)
def test_only_a_whole_label_makes_levels_midpoints(long_name, is_middle):
    data = SERIES.drop_vars("lev_bnds")
    data = data.assign_coords(lev=data.lev.assign_attrs(long_name=long_name))
    expected = FACES[1:-1] if is_middle else (CENTRES[1:] + CENTRES[:-1]) / 2
    np.testing.assert_allclose(-heights(data).min(DIMS[2:])[0, 1:-1], expected)


@pytest.mark.parametrize(
    ("long_name", "is_absolute"),
    [
        ("Reference Salinity", True),
        ("Salinity, Absolute [g/kg]", True),
        ("absolute sea water salinity", True),
        ("salinity of the reference run", False),
        ("salinity at absolute depths", False),
    ],
)
def test_a_kind_must_qualify_the_quantity(long_name, is_absolute):
    data = SERIES.rename(SA="so")
    data["so"] = data.so.assign_attrs(long_name=long_name)
    unchanged = np.allclose(pyeos.open_dataset(data).SA, data.so, equal_nan=True)
    assert unchanged == is_absolute


def test_heights_are_not_depths_for_a_word_in_their_label():
    attrs = {"units": "m", "positive": "up", "long_name": "height above the greatest depth"}
    data = SERIES.drop_vars("lev_bnds").assign_coords(lev=("lev", CENTRES[::-1], attrs))
    with pytest.raises(pyeos.InputError, match="above the sea"):
        heights(data)


def test_a_dimension_of_time_series_is_not_time():
    stations = SERIES.isel(lat=0).rename(lon="timeseries")
    expected = change(SERIES).steric_height.isel(lat=0)
    np.testing.assert_allclose(change(stations).steric_height, expected, rtol=0, atol=1e-12)


@pytest.mark.parametrize(
    "encoding",
    [{}, {"dtype": "i2", "scale_factor": 1e-3, "add_offset": 285.0, "_FillValue": -32768}],
)
@pytest.mark.parametrize("limits", [np.float32([-5, 45]), np.int16([-5, 45])])
def test_a_valid_range_in_other_units_is_not_applied(tmp_path, encoding, limits):
    kelvin = (SERIES.CT + 273.15).assign_attrs(units="K", valid_min=limits[0], valid_max=limits[1])
    SERIES.assign(CT=kelvin).to_netcdf(tmp_path / "in.nc", encoding={"CT": encoding})
    np.testing.assert_allclose(pyeos.open_dataset(tmp_path).CT, SERIES.CT, rtol=0, atol=6e-4)


def test_land_of_zeros_is_known_in_kelvin():
    kelvin = (SERIES.CT.fillna(0) + 273.15).astype("f4").assign_attrs(units="K")
    data = SERIES.assign(CT=kelvin, SA=SERIES.SA.fillna(0))
    with pytest.raises(pyeos.InputError, match="--fill-value 0"):
        heights(data)
    np.testing.assert_array_equal(heights(data, fill_value=0), heights(SERIES))


def test_land_of_zeros_in_kelvin_is_no_mismatch():
    run = runs.cf()
    kelvin = (run.CT.fillna(0) + 273.15).astype("f4").assign_attrs(run.CT.attrs, units="K")
    run = run.assign(CT=kelvin, SA=run.SA.fillna(0), rho=run.rho.fillna(0))
    with pytest.raises(pyeos.InputError, match="--fill-value 0"):
        pyeos.validate(run, eos=75)
    assert pyeos.validate(run, eos=75, fill_value=0).verdict == "match"


@pytest.mark.parametrize(
    ("coordinates", "warns"),
    [
        ("geolon_t geolat_t", True),
        ("TLONG TLAT z_t", True),
        ("time latitude longitude", False),
        ("platform", False),
    ],
)
def test_an_axis_that_stands_for_absent_positions_is_warned_of(coordinates, warns):
    data = SERIES.assign(CT=SERIES.CT.assign_attrs(coordinates=coordinates))
    assert ("the true latitude" in computed(data)[1]) == warns


@pytest.mark.parametrize("northernmost", [55, 80])
def test_the_nominal_axis_of_mom6_is_warned_of_only_in_the_arctic(northernmost):
    attrs = NORTH | {"long_name": "h point nominal latitude"}
    data = SERIES.rename(lat="yh", lon="xh", SA="absso", CT="bigthetao")
    data = data.assign_coords(yh=("yh", np.linspace(20, northernmost, 4), attrs))
    assert ("'geolat'" in computed(data)[1]) == (northernmost == 80)


def test_widths_at_the_equator_shrink_with_latitude():
    widths = {"dxt": ("lon", np.full(5, 3e6)), "dyt": ("lat", np.full(4, 1e6))}
    result = change(SERIES.assign(widths))
    expected = weighted(result.steric_height.values, band_areas(LAT[:4], 10))
    np.testing.assert_allclose(result.steric_height_mean, expected, rtol=0, atol=1e-12)


@pytest.mark.parametrize(
    ("attrs", "ending", "of_another_model"),
    [
        ({"model_id": "M1.1(m)"}, "fx_M1-1-m_historical_r0i0p0", "fx_M2_historical_r0i0p0"),
        (
            {"source_id": "M-1", "grid_label": "g101"},
            "ti-u-hxy-u_fx_glb_g101_M-1_historical_r1i1p1f1",
            "ti-u-hxy-u_fx_glb_g102_M-1_historical_r1i1p1f1",
        ),
    ],
)
def test_cmip_areas_are_found_beside_a_named_file(tmp_path, attrs, ending, of_another_model):
    SERIES.assign_attrs(attrs).to_netcdf(tmp_path / "thetao.nc")
    own, other = np.random.default_rng(0).uniform(1, 9, (2, 4, 5))
    for name, areas in ((ending, own), (of_another_model, other)):
        xr.Dataset({"areacello": (DIMS[2:], areas)}).to_netcdf(tmp_path / f"areacello_{name}.nc")
    result = change(tmp_path / "thetao.nc")
    expected = weighted(result.steric_height.values, own)
    np.testing.assert_allclose(result.steric_height_mean, expected, rtol=0, atol=1e-12)


@pytest.mark.parametrize("name", ["c.mom6.r.0001-01-01-00000.nc", "saved.nc"])
def test_a_saved_state_of_mom6_yields_to_remapped_output(tmp_path, name):
    mom6.write(tmp_path)
    run = xr.load_dataset(tmp_path / "ocean_snap.nc", decode_times=False)
    run[["thetao", "so"]].rename(zl="z_l").to_netcdf(tmp_path / "ocean_snap.nc")
    state = run[["thetao", "so", "h"]].isel(time=[0])
    state.rename(zl="Layer", time="Time", thetao="Temp", so="Salt").to_netcdf(tmp_path / name)
    assert heights(tmp_path).sizes["time"] == run.sizes["time"]


def test_the_type_of_a_roms_file_outranks_its_name(tmp_path):
    roms.write(tmp_path)
    (path,) = tmp_path.glob("*his*.nc")
    run = xr.load_dataset(path, decode_times=False)
    path.unlink()
    history = run.isel(ocean_time=[0]).assign_attrs(type="ROMS/TOMS history file")
    history.to_netcdf(tmp_path / "virginia_first.nc")
    run.assign_attrs(type="ROMS/TOMS restart file").to_netcdf(tmp_path / "saved.nc")
    assert heights(tmp_path).sizes["ocean_time"] == 1


def test_means_are_no_restart_whatever_their_name(tmp_path):
    means = SERIES.assign(
        {x: SERIES[x].assign_attrs(cell_methods="time: mean") for x in ("SA", "CT")}
    )
    means.isel(time=[0]).to_netcdf(tmp_path / "ocean.nc")
    means.isel(time=[1, 2]).to_netcdf(tmp_path / "ocean_after_restart.nc")
    assert heights(tmp_path).sizes["time"] == 3
