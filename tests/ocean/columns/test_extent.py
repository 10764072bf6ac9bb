"""Which cells of a column are water, and what a gap leaves, against gsw's hydrostatic pressure.

The flat ocean has 7 levels, and 12 columns at each of 2 times. Warnings count 24 columns in all.
"""

import json

import numpy as np
import pytest
import runs
import xarray as xr
from flat_ocean import (
    BOUNDS,
    CT,
    ENDS,
    FLAT,
    FLOOR,
    SA,
    assert_column,
    cells,
    column,
    flat,
    stretched,
)
from oceans import DIMS, DZ, FACES, METRES, computed, hydrostatic

import pyeos

RUN = runs.cf().drop_vars(["rho", "p"])


def test_a_gap_leaves_what_does_not_depend_on_it():
    run = flat(**BOUNDS, **FLOOR)
    run.SA[1, 4, 1, 1] = run.CT[1, 4, 1, 1] = np.nan
    result, warned = computed(run, gravity=9.8, p_ref=50, variables=f"{ENDS},dynamic_height")
    harmed = result.isel(time=1, lat=1, lon=1)
    np.testing.assert_array_equal(harmed.interface_height, -FACES)
    np.testing.assert_allclose(
        harmed.interface_pressure[:5], hydrostatic(SA, CT, FACES)[:5], atol=1e-7
    )
    assert harmed.interface_pressure.isnull().values.tolist() == [False] * 5 + [True] * 3
    np.testing.assert_array_equal(harmed.dynamic_height[:5], result.dynamic_height[0, :5, 0, 0])
    assert result.bottom_pressure_mean.isnull().values.tolist() == [False, True]
    assert "gaps in 1 of 24 wet columns" in warned


def test_a_lost_column_has_no_water_below_its_floor():
    run = flat(**BOUNDS, deptho=(DIMS[2:], np.full((3, 4), FACES[4]), METRES))
    assert "water below the floor in 24 of 24" in computed(run, gravity=9.8)[1]
    run.SA[:, 4:] = run.CT[:, 4:] = run.SA[1] = run.CT[1] = np.nan
    warned = computed(run, gravity=9.8)[1]
    assert ("gaps in 12 of 24" in warned, "below the floor" in warned) == (True, False)


@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
def test_gaps_are_counted_in_the_summary_the_json_and_the_file(cli, tmp_path, name):
    run = flat(**BOUNDS, **FLOOR)
    run.SA[0, -1, 0, :3] = run.CT[0, -1, 0, :3] = np.nan
    run.to_netcdf(tmp_path / "in.nc")
    command = "geopotential", tmp_path / "in.nc", "-o", tmp_path / name, "--overwrite"
    code, out, err = cli(*command)
    assert (code, "gaps in 3 of them" in out, "gaps in 3 of 24" in err) == (0, True, True)
    assert json.loads(cli(*command, "--json")[1])["columns_with_gaps"] == 3
    written = xr.load_dataset(tmp_path / name, engine="zarr" if "zarr" in name else "netcdf4")
    assert (written.columns_with_gaps, "gaps in 3 of 24" in written.comment) == (3, True)
    assert int(written.dynamic_height[:, 0].isnull().sum()) == 3


@pytest.mark.parametrize("reference", ["standard", "first", "mean"])
@pytest.mark.parametrize("record", [0, 1])
def test_other_records_show_that_one_has_lost_its_deep_levels(record, reference):
    run = flat(**BOUNDS)
    run.SA[record, 5:] = run.CT[record, 5:] = np.nan
    names = "steric_height,bottom_pressure"
    result, _ = computed(run, gravity=9.8, reference=reference, variables=names)
    expected = np.where(np.arange(2) == record, np.nan, hydrostatic(SA, CT, FACES)[-1])
    np.testing.assert_allclose(result.bottom_pressure_mean, expected, rtol=0, atol=1e-7)
    other_is_lost = reference == "mean" or (reference, record) == ("first", 0)
    assert result.steric_height_mean.isnull().values[[record, 1 - record]].tolist() == [
        True,
        other_is_lost,
    ]


def test_a_change_needs_the_same_extent_at_both_times():
    run = xr.concat(
        [flat(**BOUNDS), flat().isel(time=[0]).assign_coords(time=[2.0])], "time", "minimal"
    )
    run.SA[::2, 6, 0, 0] = run.CT[::2, 6, 0, 0] = np.nan  # Only the middle record has that cell.
    result, warned = computed(run, reference="first", surface=True)
    assert result.steric_height[:, 0, 0].values.tolist() == pytest.approx(
        [0, np.nan, 0], nan_ok=True
    )
    assert "gaps in 1 of 36" in warned


def test_the_upper_levels_give_all_but_the_bottom():
    run, names = flat(**BOUNDS, **FLOOR), "dynamic_height,bottom_pressure"
    with pytest.raises(pyeos.InputError, match=r"no finite value .* lacks its lower levels"):
        computed(run.isel(lev=slice(4)), variables=names)
    upper, warned = computed(run.isel(lev=slice(4)), variables=f"{names},geopotential")
    assert (upper.dynamic_height.count(), upper.bottom_pressure.count()) == (0, 0)
    assert "gaps in 24 of 24" in warned
    found, whole = (computed(x, p_ref=200)[0] for x in (run.isel(lev=slice(4)), run))
    np.testing.assert_array_equal(found.dynamic_height, whole.dynamic_height[:, :5])
    assert computed(run.isel(lev=slice(4)), floor_depth="none", surface_height="none")[1] == ""


@pytest.mark.parametrize("more", [BOUNDS, {"thkcello": ("lev", DZ)}, {"thkcello": stretched(0.1)}])
def test_files_with_only_the_lower_levels_are_refused(more):
    with pytest.raises(pyeos.InputError, match="give all the levels"):
        computed(flat(**more).isel(lev=slice(2, None)))


def test_a_lost_top_is_ice_only_where_nothing_says_otherwise_and_then_with_a_warning():
    run = flat(**BOUNDS)
    run.SA[:, :3, 1, 1] = run.CT[:, :3, 1, 1] = np.nan
    assert "floating ice" in computed(run)[1]
    result, warned = computed(run.assign(FLOOR))
    assert (result.interface_pressure[:, :, 1, 1].count(), "gaps in 2 of 24" in warned) == (0, True)


def test_a_vanished_layer_needs_no_water():
    run = flat(thkcello=(DIMS, cells(np.r_[DZ[:2], 0, DZ[2] + DZ[3], DZ[4:]]), METRES), **FLOOR)
    run.SA[:, 2] = run.CT[:, 2] = np.nan
    run["lev"] = "lev", 1030.0 + np.arange(7), {"units": "kg m-3", "axis": "Z"}
    assert computed(run, surface_height="none")[1] == ""
    assert_column(column(run, gravity=9.8), FACES[[0, 1, 2, 2, 4, 5, 6, 7]])


def test_mid_layer_depths_of_one_column_do_not_depend_on_another():
    # No layers can have the levels of the last column as their middles.
    depth = np.array([[5, 20, 50, 110.0], [5, 20, 50, 110], [20, 22, 50, 110]]).T
    label = {"units": "m", "positive": "down", "long_name": "mid-layer depth"}
    fields = {"SA": np.full(depth.shape, 35.0), "CT": np.full(depth.shape, 10.0)}
    run = xr.Dataset({k: (("z", "x"), x) for k, x in fields.items()})
    heights = computed(run.assign(depth=(("z", "x"), depth, label)))[0].interface_height
    assert heights.values[:, 0].tolist() == [0, -10, -30, -70, -150]


def test_depth_bounds_show_that_a_mass_is_boussinesq():
    mass = DIMS, 1025 * cells(DZ), {"units": "kg m-2"}
    assert_column(column(flat(masscello=mass, **BOUNDS), gravity=9.8), FACES)


def test_a_boussinesq_mass_under_z_star_is_not_biased_by_the_surface():
    mass = DIMS, 1035 * stretched(-1.5)[1], {"units": "kg m-2"}
    found = column(flat(masscello=mass, ssh=-1.5, **BOUNDS), gravity=9.8)
    assert_column(found, FACES + 1.5 * (1 - FACES / FACES[-1]))


def test_values_that_were_not_written_are_not_taken_in_silence():
    run = flat(thkcello=stretched(0.5), ssh=0.5)
    for name, at, value, words in (
        ("thkcello", 1, 0, "gaps in 12 of 24"),
        ("thkcello", (1, 4, 0, 0), 0, "more or less than in the first record in 1 of 24"),
        ("ssh", (1, 0, 0), -999, "starts far down in 1 of 24"),
        ("SA", 1, 0, "exactly 0 below 100 m in 12 of 24"),
    ):
        harmed = run.copy(deep=True)
        harmed[name][at] = value
        assert words in computed(harmed)[1]


def sigma(levels, h=FACES[-1], eta=0.0):
    """Return some `levels` of the flat ocean on even sigma levels, with its floor at depth h."""
    terms = {
        "standard_name": "ocean_sigma_coordinate",
        "formula_terms": "sigma: lev eta: ssh depth: h",
    }
    run = flat(ssh=eta, h=(DIMS[2:], h * FLAT[0], METRES))
    return run.assign_coords(lev=("lev", -(np.arange(7) + 0.5) / 7, terms)).isel(lev=levels)


@pytest.mark.parametrize("levels", [[0], [6], slice(1, None)])
def test_sigma_levels_without_their_top_or_with_only_one_are_refused(levels):
    with pytest.raises(pyeos.InputError, match=r"give (them )?all"):
        computed(sigma(levels))


def test_sigma_levels_without_their_last_have_no_bottom():
    assert "gaps in 24 of 24" in computed(sigma(slice(6)))[1]


def test_a_tidal_flat_lies_above_sea_level():
    depth, eta = np.array([20, -0.5, 5, 10]), 0.9
    faces = eta - np.linspace(0, 1, 8)[:, None, None] * (depth + eta) * FLAT[:, None]
    unlabelled = flat(deptho=(DIMS[2:], depth * FLAT[0], METRES)).drop_vars("lev")
    by_thickness = unlabelled.assign(thkcello=(DIMS, -np.diff(faces, axis=1)))
    by_heights = unlabelled.assign(e=(("time", "face", *DIMS[2:]), faces))
    for run, options in (
        (sigma(slice(None), depth, eta), {}),
        (by_thickness, {}),
        (by_heights, {"interface_height": "e"}),
    ):
        result, warned = computed(run, **options)
        np.testing.assert_allclose(result.interface_height, faces, rtol=0, atol=1e-12)
        lacks_bounds = run is not by_thickness and run is not by_heights
        assert warned.startswith("No bounds") if lacks_bounds else warned == ""


@pytest.mark.parametrize("name", ["thkcello", "masscello"])
def test_a_cavity_of_unknown_depth_is_refused(name):
    run = RUN.assign({name: xr.full_like(RUN.CT, 100).where(RUN.CT.notnull()).drop_attrs()}).where(
        RUN.depth > RUN.depth[3]
    )
    with pytest.raises(pyeos.InputError, match="how deep the water starts"):
        pyeos.geopotential_dataset(run).load()
