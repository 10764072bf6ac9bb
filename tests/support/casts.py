"""Profiles as archives publish them, and their dynamic height by gsw."""

import gsw
import netCDF4
import numpy as np
import xarray as xr
from oceans import computed

P = np.array([4.9, 10, 30, 60, 100, 200, 400, 700, 1000, 1500, 2000])
DIMS = "N_PROF", "N_LEVELS"
LAT, LON = 30.0, -40.0


def water(p, warming=0.0):
    """Return SP and in-situ temperature at some pressures."""
    return 34.7 + 0.8 * np.exp(-p / 300), 2 + warming + 20 * np.exp(-p / 500)


def by_gsw(sp, t, p, p_ref=1000):
    """Return a profile's dynamic height, integrated by gsw in fine steps."""
    sa = gsw.SA_from_SP(sp, p, LON, LAT)
    return gsw.geo_strf_dyn_height(sa, gsw.CT_from_t(sa, t, p), p, p_ref, max_dp=0.1)


RIGHT = by_gsw(*water(P), P)[0]  # The dynamic height at the top of the whole profile
NAN = np.nan


def label(standard_name, units, **more):
    return {"standard_name": standard_name, "units": units, **more}


LABELS = {
    "PRES": label("sea_water_pressure", "decibar", axis="Z"),
    "TEMP": label("sea_water_temperature", "degree_Celsius"),
    "PSAL": label("sea_water_salinity", "psu"),
    "LATITUDE": label("latitude", "degree_north"),
    "LONGITUDE": label("longitude", "degree_east"),
    "JULD": label("time", "days since 1950-01-01"),
}


def argo(p=None, warming=0.0, first_day=25000.0):
    """Return profiles as Argo lays them out, ten days apart. By default there are three, on P."""
    p = np.tile(P, (3, 1)) if p is None else p
    s, t = water(p, warming)
    per_profile = {"LATITUDE": LAT, "LONGITUDE": LON, "JULD": first_day + 10 * np.arange(len(p))}
    fields = {k: (DIMS, x.copy(), LABELS[k]) for k, x in (("PRES", p), ("TEMP", t), ("PSAL", s))}
    for name, values in per_profile.items():
        fields[name] = DIMS[0], np.full(len(p), values), LABELS[name]
    return xr.Dataset(fields)


def save(data, path):
    """Write a file. As in Argo's, single characters get no dimension for their length."""
    text = [name for name in data.data_vars if data[name].dtype.kind == "S"]
    data.drop_vars(text).to_netcdf(path, format="NETCDF3_CLASSIC")
    with netCDF4.Dataset(path, "a") as file:
        for name in text:
            file.createVariable(name, "S1", data[name].dims, fill_value=b" ")[:] = data[name].values
    return path


def assert_top(data, expected, warns="", **options):
    """Check the dynamic height at the top, and that a warning has `warns`, or that none came."""
    result, warned = computed(data, surface=True, **{"p_ref": 1000, **options})
    np.testing.assert_allclose(result.dynamic_height, expected, rtol=0, atol=2e-5)
    assert warns in warned if warns else warned == ""


def without(level):
    """Return the dynamic height at the top of the profile on P, less some of its levels."""
    p = np.delete(P, level)
    return by_gsw(*water(p), p)[0]


def cast_on_depth(depth):
    """Return one CF profile whose vertical coordinate is depth."""
    sp, t = water(gsw.p_from_z(-depth, LAT))
    fields = {"temp": ("z", t, {"units": "degC"}), "sal": ("z", sp, {"units": "psu"})}
    place = {name: ((), x, LABELS[name]) for name, x in (("LATITUDE", LAT), ("LONGITUDE", LON))}
    coords = {"z": ("z", depth, {"units": "m", "positive": "down"})}
    return xr.Dataset(fields | place, coords, {"featureType": "profile"})
