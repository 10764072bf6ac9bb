"""One ocean in many conventions gives one answer, or a refusal.

Each helper takes a function `pick`, which returns one of its arguments at random. So each seed
writes the same ocean with other names, units, kinds of water, layers and files.
"""

from functools import cache

import gsw
import numpy as np
import pytest
import xarray as xr

import pyeos

DZ = np.array([10.0, 30, 90, 270, 600, 1000])
FACES = np.r_[0, DZ.cumsum()]
LAT, LON = np.linspace(-40, 30, 4), np.linspace(160, 230, 6)
DIMS = ("time", "z", "y", "x")
GRAVITY = 9.8  # The run's [m/s2]
STANDARD_SA, STANDARD_GRAVITY = 35.16504, 9.7963  # TEOS-10 defines steric height with these


@cache
def truth():
    """Return SA, CT, pressure at the centres, and the interfaces' heights, with NaN on land."""
    rng = np.random.default_rng(0)
    depth = (FACES[1:] - DZ / 2)[:, None, None]
    ct = 2 + 20 * np.exp(-depth / 400) + rng.uniform(0, 0.3, (2, 6, 4, 6))
    sa = 34.8 + 0.5 * np.exp(-depth / 300) + rng.uniform(0, 0.05, ct.shape)
    # Each column has 2 to 6 wet levels, but the first of each row is land.
    count = rng.integers(2, 8, (4, 6)).clip(0, 6) * (np.arange(6) > 0)
    z = np.broadcast_to(-FACES[:, None, None], (2, 7, 4, 6)).copy()
    z[:, 0] = rng.uniform(-1, 1, (2, 4, 6))
    wet = np.arange(6)[:, None, None] < count
    z = np.where((np.arange(7)[:, None, None] <= count) & (count > 0), z, np.nan)
    return (
        np.where(wet, sa, np.nan),
        np.where(wet, ct, np.nan),
        gsw.p_from_z(-depth, LAT[:, None]),
        z,
    )


def expected_steric_height():
    sa, ct, _, z = truth()
    phi = GRAVITY * z
    p = pyeos.interface_pressure(sa, ct, phi, axis=1)
    layers = gsw.enthalpy_diff(sa, ct, p[:, :-1], p[:, 1:]) - gsw.enthalpy_diff(
        STANDARD_SA, 0, p[:, :-1], p[:, 1:]
    )
    return np.where(np.isnan(z[:, 0]), np.nan, np.nansum(layers, 1) / STANDARD_GRAVITY)


def water(pick):
    """Return the ocean's temperature and salinity, each of some kind and with some labels."""
    sa, ct, p, _ = truth()
    place = p, LON, LAT[:, None]
    t, standard, common_name, words = pick(
        (ct, "conservative_temperature", "bigthetao", "Conservative Temperature"),
        (gsw.pt_from_CT(sa, ct), "potential_temperature", "thetao", "Potential Temperature"),
        (gsw.t_from_CT(sa, ct, p), "temperature", None, "in-situ temperature"),
    )
    t, units = pick((t, "degC"), (t, "degrees_Celsius"), (t + 273.15, "K"), (t * 1.8 + 32, "degF"))
    labels = [
        ("water_t", {"standard_name": f"sea_water_{standard}"}),
        ("temp", {"long_name": words}),
    ]
    name, attrs = pick(*labels, *([(common_name, {})] if common_name else []))
    fields = {name: (DIMS, t, {**attrs, "units": units})}
    s, kind, common_name, units = pick(
        (sa, "absolute", "absso", pick("g/kg", "gram kilogram-1", "1e-3")),
        (sa / 1000, "absolute", "SA", "kg kg-1"),
        (gsw.SP_from_SA(sa, *place), "practical", "so", pick("psu", "1", "0.001")),
        (gsw.Sstar_from_SA(sa, *place), "preformed", None, "g kg-1"),
    )
    labels = [
        ("water_s", {"standard_name": f"sea_water_{kind}_salinity"}),
        ("salt", {"long_name": f"{kind} salinity"}),
    ]
    name, attrs = pick(*labels, *([(common_name, {})] if common_name else []))
    return xr.Dataset(fields | {name: (DIMS, s, {**attrs, "units": units})})


def layers(run, pick):
    """Return the run with what places its layers, and the options that name what CF cannot."""
    z = truth()[3]
    units, per_metre = pick(("m", 1), ("cm", 100), ("kilometer", 1e-3))
    sign, positive = pick((1, "down"), (-1, "up"))
    length, down = {"units": units}, {"units": units, "positive": positive}
    centres = sign * per_metre * (FACES[1:] - DZ / 2)
    surface = {pick("zos", "ssh", "eta"): (("time", "y", "x"), z[:, 0] * per_metre, length)}
    floor = {"deptho": (("y", "x"), -np.fmin.reduce(z[0]) * per_metre, length)}
    thickness, options = -np.diff(z, axis=1), {}
    faces = sign * per_metre * FACES
    way = pick("bounds", "edges", "resting", "moving", "mass", "heights", "sigma")
    if way == "bounds":
        down["bounds"] = "z_b"
        more = {"z_b": (("z", "nv"), np.c_[faces[:-1], faces[1:]][:, :: pick(1, -1)]), **surface}
    elif way == "edges":
        down["edges"] = "face"
        more = {"face": ("face", faces), **surface}
    elif way == "resting":
        more = {"thkcello": ("z", DZ * per_metre, length), **surface}
    elif way == "moving":
        more = {
            "thkcello": (DIMS, thickness * per_metre, length),
            **pick(surface, floor, surface | floor),
        }
    elif way == "mass":
        more = {"masscello": (DIMS, 1026 * thickness, {"units": "kg m-2"}), **surface, **floor}
    elif way == "heights":
        more = {"zw": (("time", "face", "y", "x"), z * per_metre, length)}
        options = {"interface_height": "zw"}
    else:  # The same layers, as fractions that vary by column and in time
        sigma = (z - z[:, :1]) / (z[:, :1] - np.fmin.reduce(z, 1, keepdims=True))
        ends = f"eta: {next(iter(surface))} depth: deptho"
        more = surface | floor
        for name, dim, values in (
            ("lay", "z", (sigma[:, 1:] + sigma[:, :-1]) / 2),
            ("lev", "face", sigma),
        ):
            attrs = {
                "standard_name": "ocean_sigma_coordinate",
                "formula_terms": f"sigma: {name} {ends}",
            }
            more[name] = ("time", dim, "y", "x"), values, attrs
    run = run.assign(more).assign_coords(z=("z", centres, down))
    if pick(False, True):
        run = run.isel({dim: slice(None, None, -1) for dim in ("z", "face") if dim in run.dims})
    if way in ("moving", "mass", "heights"):
        run = pick(run, run, run.rename_vars(z="depth").drop_indexes("depth"), run.drop_vars("z"))
    return run, options


def write(run, folder, pick):
    """Write the run with its position, in some order and encoding, and split in some way."""
    angle = pick(1, np.pi / 180)
    units = ("degrees_north", "degrees_east") if angle == 1 else ("radian", "radian")
    coords = {
        "time": ("time", [0.0, 1], {"units": "days since 2000-01-01"}),
        "y": np.arange(4.0),
        "x": np.arange(6.0),
    }
    for name, values, unit in zip(
        ("latitude", "longitude"), np.meshgrid(LAT, LON, indexing="ij"), units, strict=True
    ):
        coords[f"grid_{name[:3]}"] = (
            ("y", "x"),
            values * angle,
            {"standard_name": name, "units": unit},
        )
    run = run.assign_coords(coords).transpose(*pick(DIMS, DIMS[::-1], ("y", "time", "x", "z")), ...)
    names = list(run.data_vars)[:2]
    for name in names:
        low, high = run[name].min().item(), run[name].max().item()
        packed = {
            "dtype": "i2",
            "scale_factor": (high - low) / 6e4,  # The range fills most of the 65,536 values
            "add_offset": (high + low) / 2,
            "_FillValue": -32768,
        }
        run[name].encoding = pick(
            {}, {"dtype": "f4", "_FillValue": 1e20}, {"zlib": True, "_FillValue": -999.0}, packed
        )
    parts = pick([run], [run.isel(time=[1]), run.isel(time=[0])])
    parts = pick(parts, [part.isel(x=x) for part in parts for x in (slice(2), slice(2, 6))])
    parts = pick(parts, [x for part in parts for x in (part.drop_vars(names[0]), part[names[:1]])])
    for k, part in enumerate(parts):
        part.to_netcdf(
            folder / f"ocean_{k}.nc", group=pick(None, None, "ocean") if len(parts) == 1 else None
        )


@pytest.mark.slow
def test_one_ocean_in_many_conventions_gives_one_answer(tmp_path):
    refusals, z, steric = [], truth()[3], expected_steric_height()
    for seed in range(100):
        rng = np.random.default_rng(seed)

        def pick(*choices, rng=rng):
            return choices[rng.integers(len(choices))]

        (folder := tmp_path / str(seed)).mkdir()
        run, options = layers(water(pick), pick)
        write(run, folder, pick)
        try:
            result = pyeos.geopotential_dataset(folder, gravity=GRAVITY, **options).load()
        except pyeos.InputError as error:
            refusals.append(str(error))
            continue
        result = result.transpose("time", "z_interface", "y", "x", ...)
        heights = np.sort(result.interface_height, axis=1)
        np.testing.assert_allclose(
            heights, np.sort(z, axis=1), rtol=0, atol=1e-9, err_msg=str(seed)
        )
        np.testing.assert_allclose(
            result.steric_height.max("z_interface"), steric, rtol=0, atol=3e-4, err_msg=str(seed)
        )
    # Only levels that are stored bottom first, with nothing that says so, have to be refused.
    assert [text for text in refusals if "upside down" not in text] == []
    assert len(refusals) < 10
