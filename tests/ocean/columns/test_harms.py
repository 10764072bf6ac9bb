"""One harm to an ocean leaves its result the same, or NaN with a count, or is refused.

It never gives another number without a warning.
"""

import numpy as np
import oceans
import pytest
import xarray as xr
from oceans import COORDINATES, METRES, RHO0, SERIES, G, computed, options_of

import pyeos

SEEDS = range(4)  # Each harm is done to each ocean with each of these seeds.


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def victims(run, rng):
    """Return the variables that lose something: a tracer, both, the layers, or all of them."""
    layered = [name for name in run.data_vars if run[name].dims == oceans.DIMS]
    return pick(rng, ["SA"], ["CT"], ["SA", "CT"], ["SA", "CT"], layered, layered[-1:])


def lose(run, names, **where):
    """Put NaN in some variables at an index, along whichever of its dimensions each has."""
    for name in names:
        run[name][{dim: at for dim, at in where.items() if dim in run[name].dims}] = np.nan
    return run


def a_wet_cell(run, rng):
    """Return the index of a wet cell, which is often the top or the bottom of its column."""
    at = dict(zip(run.SA.dims, pick(rng, *np.argwhere(run.SA.notnull().values)), strict=True))
    lowest = int(run.SA.isel({dim: k for dim, k in at.items() if dim != "lev"}).count()) - 1
    return at | {"lev": pick(rng, at["lev"], 0, lowest)}


# A harm is called with the run, a random generator, the true ocean and an empty folder.


def lose_a_cell(run, rng, *_):
    return lose(run, victims(run, rng), **a_wet_cell(run, rng))


def lose_a_column(run, rng, *_):
    return lose(run, victims(run, rng), **a_wet_cell(run, rng) | {"lev": slice(None)})


def lose_a_level(run, rng, *_):
    levels = pick(rng, int(rng.integers(7)), slice(2), slice(5, None))
    return lose(run, victims(run, rng), lev=levels, time=int(rng.integers(3)))


def lose_a_level_at_all_times(run, rng, *_):
    # Without a floor, nothing could tell the loss of the lowest level from a shallower sea.
    return lose(run, ["SA", "CT"], lev=int(rng.integers(7 if "deptho" in run else 3)))


def lose_a_record(run, rng, *_):
    return lose(run, victims(run, rng), time=int(rng.integers(3)))


def lose_an_end(run, rng, *_):
    name = pick(rng, *(name for name in ("ssh", "pso", "deptho", "zw") if name in run))
    at = a_wet_cell(run, rng)
    return lose(run, [name], **at, face=at["lev"])


def lose_a_chunk(run, rng, _, folder):
    chunks = {"time": 1, "lev": 3, "lat": 2, "lon": 5}
    fill = pick(rng, np.nan, None)  # Without a fill value, Zarr reads an absent chunk as zeros.
    encoding = {
        name: {"chunks": tuple(chunks.values()), "_FillValue": fill} for name in ("SA", "CT")
    }
    run.to_zarr(folder / "run.zarr", zarr_format=2, encoding=encoding, consolidated=False)
    key = f"{rng.integers(3)}.{rng.integers(2)}.{rng.integers(2)}.0"
    for name in pick(rng, ["SA"], ["CT"], ["SA", "CT"]):
        (folder / "run.zarr" / name / key).unlink()
    return folder / "run.zarr"


def keep_some_levels(run, rng, *_):
    first, end = pick(rng, (3, 7), (4, 7), *([(0, 5), (0, 3)] if "deptho" in run else []))
    faces = {dim: slice(first, end + 1) for dim in ("face", "w") if dim in run.dims}
    return run.isel(lev=slice(first, end), **faces)


def mislabel(run, rng, *_):
    wrong = {
        "CT": ("K", "m"),
        "SA": ("kg/kg", "m"),
        "ssh": ("Pa", "km"),
        "pso": ("kg m-2", "dbar"),
        "deptho": ("km", "Pa", "m" if "w" in run else "cm"),  # Sigma levels would fit any floor
        "thkcello": ("kg", "cm", "km"),
        "masscello": ("m",),
        "zw": ("dbar", "cm"),
    }
    name = pick(rng, *(name for name in wrong if name in run))
    run[name].attrs["units"] = pick(rng, *wrong[name])
    return run


def add_a_rival(run, rng, *_):
    """Add a second variable with the same standard name, and the same or nearly the same values."""
    standard = {
        "SA": "sea_water_absolute_salinity",
        "pso": "sea_water_pressure_at_sea_water_surface",
        "thkcello": "cell_thickness",
        "deptho": "sea_floor_depth_below_geoid",
        "ssh": "sea_surface_height_above_geoid",
    }
    name = pick(rng, *(name for name in standard if name in run))
    run[name].attrs["standard_name"] = standard[name]
    return run.assign(other=run[name].copy(data=run[name].values * pick(rng, 1, 1.01)))


def use_an_equivalent(run, rng, true, _):
    """Give the load as an absolute pressure, or give the surface as another kind of height."""
    corrected = true.eta + (true.load * 1e4 / (RHO0 * G) if "pso" in run else 0)
    dynamic = corrected - np.nanmean(corrected, (1, 2), keepdims=True)
    if "pso" in run and rng.random() < 0.3:
        return run.assign(pso=run.pso.copy(data=run.pso.values + 101325))
    name, values = pick(rng, ("zos", dynamic), ("zeta", true.eta), ("sea_level", corrected))
    named = {"standard_name": "sea_surface_height_above_geoid"} if name == "sea_level" else {}
    run = run.assign({name: (SERIES, values, METRES | named)})
    # Pressure levels have no load, so a surface without its mean is only another datum there.
    swapped = rng.random() < 0.6 and "w" not in run and ("pso" in run or name != "zos")
    return run.drop_vars("ssh", errors="ignore") if swapped else run


HARMS = [
    lose_a_cell, lose_a_column, lose_a_level, lose_a_level_at_all_times, lose_a_record,
    lose_an_end, lose_a_chunk, keep_some_levels, mislabel, add_a_rival, use_an_equivalent,
]  # fmt: skip


def on_the_same_levels(result, whole, run):
    """Return the part of the whole run's results that lies on the levels of `result`."""
    dim = "lev_interface" if "lev_interface" in result.dims else "lev"
    first = int(np.flatnonzero(run.lev.values == result.lev.values[0])[0])
    return whole.isel({dim: slice(first, first + result.sizes[dim])})


@pytest.mark.parametrize("coordinate", COORDINATES)
def test_the_unharmed_ocean_is_right_and_gives_no_warning(coordinate):
    run, true = oceans.ocean(coordinate, np.random.default_rng(0))
    result, warned = computed(run, **options_of(coordinate))
    # Two of the oceans lack a part, and so have its warning.
    absent = {"levels": "No bounds or thicknesses are found", "bounds": "No floor is found"}
    assert warned.partition(",")[0] == absent.get(coordinate, "")
    # These three have only levels, so their interfaces are not those of the true ocean.
    if coordinate not in ("levels", "pressure_layers", "points"):
        found = result.transpose("lev_interface", ...)
        np.testing.assert_allclose(found.interface_height, true.z, rtol=0, atol=1e-7)
        np.testing.assert_allclose(found.interface_pressure, true.p, rtol=0, atol=1e-7)


@pytest.mark.slow
@pytest.mark.parametrize("harm", HARMS)
@pytest.mark.parametrize("coordinate", COORDINATES)
def test_one_harm_never_changes_a_number_without_a_warning(coordinate, harm, tmp_path):
    for seed in SEEDS:
        rng = np.random.default_rng([seed, COORDINATES.index(coordinate), HARMS.index(harm)])
        run, true = oceans.ocean(coordinate, rng)
        options = options_of(coordinate) | {
            "p_ref": pick(rng, "bottom", "bottom", 50),
            "reference": pick(rng, "standard", "standard", "first", "mean"),
        }
        whole = computed(run, **options)[0]
        (folder := tmp_path / str(seed)).mkdir()
        harmed = harm(run.copy(deep=True), rng, true, folder)
        try:
            result, warned = computed(harmed, **options)
        except pyeos.InputError:
            continue
        whole = on_the_same_levels(result, whole, run)
        for name in (x for x in whole.data_vars if not x.endswith("_coverage")):
            found, expected = result[name].values, whole[name].values
            same = np.isclose(found, expected, rtol=0, atol=1e-7, equal_nan=True)
            case = f"{name}, seed {seed}: {warned}"
            assert same.all() or warned, case
            # Only samples are passed over. In layers a loss leaves no number that it changes.
            if harm.__name__.startswith("lose") and coordinate != "points":
                assert "floating ice" in warned or (same | np.isnan(found)).all(), case
                assert "floating ice" in warned or same.all() or "gaps in" in warned, case


@pytest.mark.slow
@pytest.mark.parametrize("coordinate", COORDINATES)
def test_no_column_depends_on_another(coordinate):
    rng = np.random.default_rng(1)
    run = lose_a_cell(oceans.ocean(coordinate, rng)[0], rng)
    whole = computed(run, **options_of(coordinate))[0]
    for at in ({"lat": [0], "lon": [1]}, {"lat": [2, 3]}, {"lon": [0, 4]}):
        part = computed(run.isel(at), **options_of(coordinate))[0]
        names = [name for name in part.data_vars if "_mean" not in name]
        xr.testing.assert_allclose(part[names], whole[names].isel(at), rtol=0, atol=1e-9)
