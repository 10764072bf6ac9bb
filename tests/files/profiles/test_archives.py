"""Profiles as gliders, EN4 and Sea-Bird's software lay them out and label them."""

import gsw
import netCDF4
import numpy as np
import pytest
import xarray as xr
from casts import DIMS, LABELS, LAT, LON, NAN, RIGHT, P, argo, assert_top, by_gsw, save, water
from oceans import computed

import pyeos

WARMINGS = 0.0, 1.0, 2.0, 3.0
OF_GLIDER = [by_gsw(*water(P, warming), P)[0] for warming in WARMINGS]


def glider(dim="N_MEASUREMENTS", number="PROFILE_NUMBER", between=NAN, first=7):
    """Return two dives and two climbs. After each comes a sample that is in no profile."""
    p = np.concatenate([np.r_[P[::step], 500] for step in (1, -1, 1, -1)])
    s, t = water(p, np.repeat(WARMINGS, len(P) + 1))
    numbers = np.repeat(first + np.arange(4.0), len(P) + 1)
    numbers[p == 500], t[p == 500] = between, 30
    drift = 1e-7 * np.arange(len(p))
    columns = {"PRES": p, "TEMP": t, "PSAL": s, "LATITUDE": LAT + drift, "LONGITUDE": LON + drift}
    columns["LATITUDE"][0] = NAN
    fields = {name: (dim, values, LABELS[name]) for name, values in columns.items()}
    fields["time"] = dim, first + np.arange(len(p)) / 100, LABELS["JULD"]
    return xr.Dataset(fields | {number: (dim, numbers)}, attrs={"featureType": "trajectory"})


@pytest.mark.parametrize(
    "layout",
    [
        {},
        {"between": -9999},
        {"between": 0, "number": "profile_index"},
        {"between": 7.5, "number": "profile_id", "dim": "time"},
    ],
)
def test_a_glider_is_split_by_the_numbers_of_its_profiles(layout):
    data = glider(**layout)
    assert_top(data, OF_GLIDER)
    result = computed(data)[0]
    assert list(result.profile) == [7, 8, 9, 10]
    np.testing.assert_allclose(result.latitude, [LAT] * 4, atol=1e-5)
    assert pyeos.open_dataset(data).SA.shape == data.PSAL.shape


def test_a_gliders_files_are_joined(tmp_path):
    for first in (11, 7):
        glider(first=first).to_netcdf(tmp_path / f"segment_{first}.nc")
    assert_top(tmp_path, OF_GLIDER * 2)


def test_numbers_that_start_again_are_other_profiles():
    later = glider(first=11).assign(PROFILE_NUMBER=glider().PROFILE_NUMBER)
    assert_top(xr.concat([glider(), later], "N_MEASUREMENTS"), OF_GLIDER * 2)


def test_stations_that_each_have_a_first_cast_are_told_apart_by_time():
    table = argo().stack(row=DIMS, create_index=False)
    table["cast"] = "row", np.ones(table.PRES.size)
    assert_top(table.assign_attrs(featureType="trajectoryProfile"), [RIGHT] * 3)


def test_a_ragged_trajectory_is_split_too():
    data = glider()
    data["rowSize"] = "trajectory", [data.PRES.size], {"sample_dimension": "N_MEASUREMENTS"}
    assert_top(data, OF_GLIDER)


def test_a_missing_position_costs_a_glider_no_sample():
    data = glider()
    flags = {"flag_values": [1, 9], "flag_meanings": "good missing"}
    data["LATITUDE_QC"] = data.PRES.dims, np.where(data.LATITUDE.isnull(), 9, 1), flags
    assert_top(data, OF_GLIDER)


def test_a_glider_without_numbers_is_refused():
    with pytest.raises(pyeos.InputError, match="split it into profiles"):
        computed(glider().drop_vars("PROFILE_NUMBER"))


@pytest.mark.parametrize("options", [{}, {"temperature": "TEMP"}])
def test_en4s_profiles_have_their_flags_and_fill_values(tmp_path, options):
    data = argo(np.tile(P, (7, 1)))
    sa = gsw.SA_from_SP(data.PSAL.values, P, LON, LAT)
    data["POTM_CORRECTED"] = DIMS, gsw.pt0_from_t(sa, data.TEMP.values, P)
    data["DEPH_CORRECTED"] = DIMS, -gsw.z_from_p(data.PRES.values, LAT)
    data = data.drop_vars("PRES").rename(PSAL="PSAL_CORRECTED")
    for stem in ("DEPH", "POTM", "PSAL"):
        data[f"{stem}_CORRECTED_QC"] = DIMS, np.full((7, len(P)), b"1")
        data[f"PROFILE_{stem}_QC"] = DIMS[0], np.full(7, b"1")
    data.TEMP[1, 3], data.POTM_CORRECTED[1, 3], data.POTM_CORRECTED_QC[1, 3] = 30, 30, b"4"
    data.PROFILE_PSAL_QC[2] = b"4"
    data.PSAL_CORRECTED[3:] = 99999  # Most of the archive's profiles have no salinity.
    units = {"TEMP": "degree_celsius", "POTM_CORRECTED": "degree_celsius"}
    units |= {"PSAL_CORRECTED": "psu", "DEPH_CORRECTED": "metre"}
    for name in units:
        data[name].attrs = {"units": units[name]}
    path = save(data, tmp_path / "EN.4.2.2.f.profiles.g10.200001.nc")
    with netCDF4.Dataset(path, "a") as file:
        for name in units:
            file[name].setncattr("_fillvalue", 99999.0)
    result = computed(path, surface=True, layers="points", p_ref=1000, **options)[0]
    p = np.delete(P, 3)
    expected = [RIGHT, by_gsw(*water(p), p)[0], *[NAN] * 5]
    np.testing.assert_allclose(result.dynamic_height, expected, rtol=0, atol=2e-5)


@pytest.mark.parametrize(
    ("units", "from_celsius"),
    [
        ("ITS-90, deg C", lambda t: t),
        ("ITS-90", lambda t: t),
        ("degrees C (ITS-90)", lambda t: t),
        ("ITS-90, deg F", lambda t: 1.8 * t + 32),
        ("IPTS-68, deg C", lambda t: 1.00024 * t),
        ("ITS-68, deg F", lambda t: 1.8 * 1.00024 * t + 32),
    ],
)
def test_sea_birds_names_and_units_are_known(units, from_celsius):
    s, t = water(P)
    cast = {"t090C": (from_celsius(t), units), "sal00": (s, "PSU"), "prDM": (P, "db")}
    cast["depth"] = -gsw.z_from_p(P, LAT), "salt water, m"
    fields = {name: ("scan", values, {"units": x}) for name, (values, x) in cast.items()}
    place = {name: ((), x, LABELS[name]) for name, x in (("LATITUDE", LAT), ("LONGITUDE", LON))}
    assert_top(xr.Dataset(fields | place), RIGHT, layers="points")


@pytest.mark.parametrize(("units", "kind"), [("", "practical"), ("g/kg", "absolute")])
def test_beside_an_older_temperature_a_bare_salinity_is_guessed_to_be_practical(units, kind):
    data = argo().rename(TEMP="PTEMP", PSAL="SALT")
    data.PTEMP.attrs, data.SALT.attrs = {}, {"units": units}
    result, warned = computed(data)
    assert f"guess that 'SALT' is {kind.title()}" in warned
    stated = computed(data, temperature_kind="potential", salinity_kind=kind)[0]
    np.testing.assert_array_equal(result.dynamic_height, stated.dynamic_height)
