"""Water that is lost must not pass for land, and land must not pass for lost water."""

import warnings

import gsw
import numpy as np
import pytest
import xarray as xr
from runs import codes

import pyeos
from pyeos._core import tuning
from pyeos._validation import passes

FIELDS = ["SA", "CT", "rho"]
FACES = np.array([0.0, 4, 30, 100, 300, 700, 1500])
# From west to east there are land, a tidal flat, and floors within each of the deeper levels.
FLOOR = np.array([np.nan, 3, 90, 280, 650, 1500, 1500, 1500])


def ocean(records=3, floor=True, members=0):
    """Return a run on depth levels, with density by gsw."""
    depth = (FACES[1:] + FACES[:-1]) / 2
    run = xr.Dataset(
        coords={
            "time": ("time", np.arange(records), {"units": "days since 2000-01-01"}),
            "depth": ("depth", depth, {"units": "m", "positive": "down", "bounds": "bounds"}),
            "lat": ("lat", np.arange(4.0), {"units": "degrees_north"}),
            "lon": ("lon", np.arange(8.0), {"units": "degrees_east"}),
        }
    )
    label = {"units": "m", "standard_name": "sea_floor_depth_below_geoid"}
    deptho = xr.DataArray(np.tile(FLOOR, (4, 1)), dims=("lat", "lon"), attrs=label)
    noise = xr.DataArray(np.random.default_rng(1).random((records, 6, 4, 8)), run.coords)
    noise = noise.where(run.depth < deptho)
    sa, ct = 35 + noise / 10, noise + 20 * np.exp(-run.depth / 300)
    for name, values, units, standard_name in (
        ("SA", sa, "g/kg", "absolute_salinity"),
        ("CT", ct, "degC", "conservative_temperature"),
        ("rho", gsw.rho(sa, ct, run.depth), "kg m-3", "density"),
    ):
        values = values.expand_dims(member=members) if members else values
        attrs = {"units": units, "standard_name": f"sea_water_{standard_name}"}
        run[name] = values.dims, values.values, attrs
    run["p"] = "depth", depth, {"units": "dbar", "standard_name": "sea_water_pressure"}
    run["bounds"] = ("depth", "side"), np.stack([FACES[:-1], FACES[1:]], 1), {"units": "m"}
    return run.assign(deptho=deptho) if floor else run


def with_thickness(run):
    """Return a run whose layers are placed by their thickness, which is missing on land."""
    top, bottom = run.bounds[:, 0], run.bounds[:, 1]
    thickness = (np.minimum(bottom, run.deptho) - top).where(run.SA.notnull())
    attrs = {"units": "m", "standard_name": "cell_thickness"}
    return run.assign(thkcello=(run.SA.dims, thickness.transpose(*run.SA.dims).values, attrs))


def without(run, names=FIELDS, fill=np.nan, **place):
    """Return a run that has lost some variables at some indices, and the number of lost cells."""
    lost_count, run = int(run.SA[place].count()), run.copy(deep=True)
    for name in names:
        run[name][place] = fill
    return run, lost_count


LOSSES = {
    "a level": {"depth": 3},
    "the top level": {"depth": 0, "lon": slice(2, None)},
    "the lowest levels": {"depth": slice(4, None)},
    "a tile": {"lat": slice(2, None), "lon": slice(4, None)},
    "one cell of the last record": {"time": -1, "depth": 5, "lat": 1, "lon": 7},
}


@pytest.mark.parametrize("block_cells", [20, 10**6])
@pytest.mark.parametrize("records", [1, 3])
@pytest.mark.parametrize("loss", LOSSES)
def test_water_above_the_floor_is_counted_as_lost(monkeypatch, block_cells, records, loss):
    monkeypatch.setattr(tuning, "VALIDATE_BLOCK_CELLS", block_cells)
    run, lost_count = without(ocean(records), **LOSSES[loss])
    report = pyeos.validate(run)
    assert (report.verdict, codes(report)) == ("mismatch", ["nan_in_wet_cell"])
    assert (report.cells, report.cells_over_tolerance) == (ocean(records).SA.count(), lost_count)


@pytest.mark.parametrize("loss", LOSSES)
def test_the_worst_cells_are_among_the_gaps_of_the_state(loss):
    run, _ = without(ocean(), **LOSSES[loss])
    with warnings.catch_warnings(action="ignore"):
        state = pyeos.open_dataset(run).load()
    cell = pyeos.validate(run).worst_cells[0]
    assert np.isnan(state.SA[cell.index])
    assert np.isfinite(ocean().SA[cell.index])


@pytest.mark.parametrize("loss", ["a level", "the top level", "the lowest levels"])
def test_a_loss_is_found_whatever_the_order_of_levels_and_dimensions(monkeypatch, loss):
    monkeypatch.setattr(tuning, "VALIDATE_BLOCK_CELLS", 50)
    run, lost_count = without(ocean(), **LOSSES[loss])
    run = run.isel(depth=slice(None, None, -1)).transpose("lon", "depth", "time", ...)
    assert pyeos.validate(run).cells_over_tolerance == lost_count


@pytest.mark.parametrize("place", [{"depth": 3, "lon": slice(4, None)}, {"time": 1, "lon": 6}])
def test_without_a_floor_other_levels_and_records_show_the_water(place):
    run, lost_count = without(ocean(floor=False), **place)
    report = pyeos.validate(run)
    assert (report.verdict, report.cells_over_tolerance) == ("mismatch", lost_count)


def test_a_gap_that_holds_the_fill_value_is_missing():
    run, lost_count = without(ocean(), fill=0.0, **LOSSES["the lowest levels"])
    report = pyeos.validate(run, fill_value=0)
    assert (codes(report), report.cells_over_tolerance) == (["nan_in_wet_cell"], lost_count)


@pytest.mark.parametrize("names", [FIELDS, [*FIELDS, "thkcello"]])
def test_layers_that_end_above_the_floor_have_lost_their_water(names):
    run, _ = without(with_thickness(ocean(1)), names, depth=slice(4, None))
    assert pyeos.validate(run).verdict == "mismatch"


@pytest.mark.parametrize("left_out", [[], ["deptho"]])
def test_a_vanished_layer_needs_no_water(left_out):
    run, _ = without(with_thickness(ocean()).drop_vars(left_out), time=1, depth=3, lon=6)
    run.thkcello[1, 2, :, 6] += run.thkcello[1, 3, :, 6]
    run.thkcello[1, 3, :, 6] = 0
    report = pyeos.validate(run)
    assert (report.verdict, report.cells, codes(report)) == ("match", run.SA.count(), [])


@pytest.mark.parametrize("floor", [True, False])
@pytest.mark.parametrize("name", ["member", "forecast"])
@pytest.mark.parametrize("member", [0, 2])
def test_a_lost_member_is_a_mismatch(floor, name, member):
    run, lost_count = without(ocean(floor=floor, members=3), member=member)
    report = pyeos.validate(run.rename(member=name))
    assert (report.verdict, report.cells_over_tolerance) == ("mismatch", lost_count)
    assert f"{name}[{member}] time[0]" in report.findings[0].message


@pytest.mark.parametrize(
    ("members", "place"),
    [
        (2, {"member": 1, "depth": 5}),
        (0, {"time": [0, 2], "depth": 5}),
        (0, {"depth": slice(0, 2)}),
    ],
)
def test_a_loss_that_nothing_confirms_is_no_match(members, place):
    report = pyeos.validate(without(ocean(floor=False, members=members), **place)[0])
    assert (report.verdict, codes(report)) == ("consistent", ["not_checked"])


@pytest.mark.parametrize("level", [0, 3])
def test_a_lost_level_is_no_match_where_the_layers_cannot_be_placed(level):
    run, _ = without(ocean(), depth=level)
    report = pyeos.validate(run.assign(rival_floor=run.deptho.copy(data=run.deptho + 1)))
    assert (report.verdict, codes(report)) == ("consistent", ["not_checked"])
    assert any("rival_floor" in row.source for row in report.assumptions)


def test_a_tidal_flat_may_fall_dry():
    run, dry_count = without(ocean(), time=1, lon=1)
    report = pyeos.validate(run)
    assert (report.verdict, codes(report)) == ("match", ["not_checked"])
    assert report.findings[0].message.startswith(f"{dry_count} cells")
    assert pyeos.validate(run.isel(lat=[0], lon=[1])).verdict == "match"


def test_a_named_ice_shelf_is_no_gap():
    run, _ = without(ocean(), depth=slice(0, 3), lon=7)
    run["roof"] = ("lat", "lon"), np.tile(100.0 * (run.lon.values == 7), (4, 1)), {"units": "m"}
    assert pyeos.validate(run).verdict == "mismatch"
    report = pyeos.validate(run, ice_base="roof")
    assert (report.verdict, codes(report)) == ("match", [])


@pytest.mark.parametrize("block_cells", [20, 10**6])
@pytest.mark.parametrize(
    ("place", "fill", "column_count"),
    [
        ({"member": 0, "depth": slice(4, None)}, np.nan, 16),
        ({"member": 1, "lat": 1}, np.nan, 6),
        ({"time": 1, "depth": 5}, 0, 12),
    ],
)
def test_layers_that_are_lost_with_their_water_are_no_match(
    monkeypatch, block_cells, place, fill, column_count
):
    monkeypatch.setattr(tuning, "VALIDATE_BLOCK_CELLS", block_cells)
    run, _ = without(with_thickness(ocean(members=2)).drop_vars("deptho"), **place)
    run.thkcello[place] = fill
    report = pyeos.validate(run)
    assert (report.verdict, codes(report)) == ("consistent", ["not_checked"])
    assert report.findings[0].message.startswith(f"The layers of {column_count} columns")


@pytest.mark.parametrize(
    ("levels", "absent"),
    [
        (slice(None), ""),
        (slice(0, 3), "below 100 m, where 'deptho' shows a deeper sea"),
        (slice(3, None), "above 100 m"),
        ([0], "below 4 m, where 'deptho' shows a deeper sea"),
        ([4], "above 300 m, and below 700 m, where 'deptho' shows a deeper sea"),
        ([0, 2, 5], "from 4 to 30 m and in other gaps"),
    ],
)
@pytest.mark.parametrize("make", [ocean, lambda: with_thickness(ocean()), lambda: ocean(members=2)])
def test_a_sound_run_matches_with_any_of_its_levels(make, levels, absent):
    run = make().isel(depth=levels)
    report = pyeos.validate(run)
    assert (report.verdict, report.cells) == ("match", run.SA.count())
    expected = [("not_checked", f"The files lack the water {absent}, so that is not checked.")]
    assert [(x.code, x.message) for x in report.findings] == (expected if absent else [])


def test_levels_that_are_cut_off_are_named_beside_a_mask_and_without_bounds():
    run = ocean().isel(depth=slice(0, 3)).drop_vars("bounds")
    run["wet"] = run.SA[0].notnull().drop_vars("time").drop_attrs(deep=False) * 1.0
    (finding,) = pyeos.validate(run, mask="wet").findings
    assert "'deptho' shows a deeper sea" in finding.message


def test_a_sound_run_is_surveyed_once_and_not_in_whole_columns(monkeypatch):
    surveyed, survey_run = [], passes.survey_run

    def counted(checked, *others):
        surveyed.append(checked.whole_columns)
        return survey_run(checked, *others)

    monkeypatch.setattr(passes, "survey_run", counted)
    assert (pyeos.validate(ocean()).verdict, surveyed) == ("match", [False])
