"""Profiles that others published, against their listed dynamic heights."""

import gsw
import numpy as np
import pytest
import xarray as xr
from casts import NAN
from oceans import computed

import pyeos

RAW = {"temperature": "TEMP", "salinity": "PSAL", "pressure": "PRES"}


@pytest.mark.parametrize(
    ("folder", "options", "profile", "listed"),
    [
        ("argo_flagged", {"p_ref": 900}, 1, 14.689),
        ("argo_flagged", {"p_ref": 900, **RAW}, 1, 14.686),
        ("argo_flagged", {"p_ref": 900, "keep_flagged": True, **RAW}, 1, 15.977),
        ("argo_cycles", {"p_ref": 900}, slice(None), [NAN, 12.073, 12.001]),
        ("ragged_casts", {}, 0, 1.074),
        ("ctd_with_gaps", {}, 0, 7.835),
        ("glider_in_bar", {}, ..., 1.246),
    ],
)
def test_published_profiles_have_their_listed_dynamic_heights(
    shared, folder, options, profile, listed
):
    result = computed(shared / "public_files" / folder, surface=True, **options)[0]
    # The listed values are rounded to three decimals.
    np.testing.assert_allclose(result.dynamic_height.values[profile], listed, rtol=0, atol=6e-4)


def test_a_published_glider_with_gaps_keeps_its_good_samples(shared):
    with pytest.warns(UserWarning, match="gaps in 1 of 1"):
        assert pyeos.open_dataset(shared / "public_files" / "glider_gaps").SA.count() == 53


def test_a_published_argo_profile_has_its_listed_dynamic_height(shared):
    result = pyeos.geopotential_dataset(shared / "public_files" / "argo", p_ref=1000)
    assert float(result.dynamic_height[0, 0]) == pytest.approx(9.9707, abs=1e-4)


@pytest.mark.parametrize(
    ("folder", "number", "listed"), [("og1_seaglider", 19, 11.630), ("og1_spray", 35, 2.733)]
)
def test_a_published_gliders_profile_has_its_listed_dynamic_height(shared, folder, number, listed):
    result = computed(shared / "faults" / "files" / folder, surface=True)[0]
    assert float(result.dynamic_height.sel(profile=number)) == pytest.approx(listed, abs=6e-4)


@pytest.mark.parametrize(
    ("folder", "column", "listed"),
    [("hycom", (0, 0, 7), 31.470), ("copernicus_split", (0, 0, 0), 31.336)],
)
def test_a_published_analysis_has_its_listed_dynamic_height(shared, folder, column, listed):
    result = computed(shared / "faults" / "files" / folder, surface=True)[0]
    # Levels are read as layers, whereas gsw interpolates between them.
    assert float(result.dynamic_height[column]) == pytest.approx(listed, rel=2e-4)


def test_the_world_ocean_atlas_has_its_listed_dynamic_height(shared, tmp_path):
    path = shared / "faults" / "files" / "woa_salinity" / "woa18_salinity.nc"
    twin = xr.load_dataset(path, decode_times=False)
    for name in [str(name) for name in twin if str(name).startswith("s_")]:
        twin = twin.rename({name: f"t{name[1:]}"})
        attrs = twin[f"t{name[1:]}"].attrs
        if attrs.get("standard_name") == "sea_water_salinity":
            attrs.update(standard_name="sea_water_temperature", units="degrees_celsius")
        else:
            attrs.pop("standard_name", None)
    twin.t_an[:] = 20
    twin.to_netcdf(tmp_path / "woa18_temperature.nc")
    result, warned = computed([path, tmp_path / "woa18_temperature.nc"], surface=True)
    assert float(result.dynamic_height[0, 0, 0]) == pytest.approx(0.1227, abs=6e-5)
    assert "steric_height may be off by about 0.05 m2/s2 or 5 mm" in warned


def test_a_published_sea_bird_record_is_in_celsius_and_decibars(shared):
    folder = shared / "faults" / "files" / "seabird_units"
    raw = xr.load_dataset(folder / "test_data_raw.nc", decode_times=False).astype(float)
    state = pyeos.open_dataset(folder)
    sr = gsw.SR_from_SP(raw.salinity.values)
    ct = gsw.CT_from_t(sr, raw.temperature.values, raw.pressure.values)
    np.testing.assert_allclose(state.CT, ct, rtol=0, atol=1e-9)
    np.testing.assert_allclose(abs(state.p), abs(raw.pressure), rtol=0, atol=1e-9)
