"""Without a mask, water that a record has lost must not pass for land."""

import numpy as np
import pytest
import runs
from runs import codes

import pyeos
from pyeos._core import tuning

RUN = runs.cf(shape=(5, 8, 6, 10))
WET_PER_RECORD = int(RUN.rho[0].count())


def run_without(names, where):
    """Return the run with NaN in the named variables, wherever `where` is True."""
    return RUN.assign({name: RUN[name].where(~where) for name in names})


@pytest.mark.parametrize("block_cells", [100, 480, 1000, 10**6])
@pytest.mark.parametrize("names", [["SA", "CT"], ["SA", "CT", "rho"]])
@pytest.mark.parametrize("time_last", [False, True])
def test_a_record_without_water_is_a_mismatch(monkeypatch, block_cells, names, time_last):
    monkeypatch.setattr(tuning, "VALIDATE_BLOCK_CELLS", block_cells)
    run = run_without(names, RUN.time.isin([0, 90]))
    report = pyeos.validate(run.transpose(..., "time") if time_last else run)
    assert (report.verdict, codes(report)) == ("mismatch", ["nan_in_wet_cell"])
    assert (report.cells, report.cells_over_tolerance) == (5 * WET_PER_RECORD, 2 * WET_PER_RECORD)
    assert "in 2 of 5 records, at the time index 0, 3" in report.findings[0].message
    assert pyeos.validate(run, time="0001-02/0001-03").verdict == "match"


def test_a_mask_of_columns_does_not_hide_a_record_without_water():
    run = run_without(["SA", "CT", "rho"], RUN.time == 60)
    run["wet"] = ("lat", "lon"), RUN.rho[0, 0].notnull().values * 1.0
    assert pyeos.validate(run, mask="wet").cells_over_tolerance == WET_PER_RECORD


def test_a_mask_that_changes_says_what_is_dry():
    run = run_without(["SA", "CT", "rho"], RUN.time == 60)
    run["wet"] = ("time", "lat", "lon"), np.isfinite(run.rho[:, 0].values) * 1.0
    assert runs.summary(pyeos.validate(run, mask="wet")) == ("match", "teos75", [])


@pytest.mark.parametrize("block_cells", [100, 10**6])
@pytest.mark.parametrize(
    ("times", "words"),
    [([120], "the last of 5 records"), ([30, 90], "2 of 5 records, at the time index 1, 3")],
)
def test_the_records_that_lack_density_are_named(monkeypatch, block_cells, times, words):
    monkeypatch.setattr(tuning, "VALIDATE_BLOCK_CELLS", block_cells)
    (finding,) = pyeos.validate(run_without(["rho"], RUN.time.isin(times))).findings
    assert (words in finding.message, "--time" in finding.message) == (True, True)


def test_time_is_not_suggested_if_every_record_lacks_some_density():
    (finding,) = pyeos.validate(run_without(["rho"], RUN.lat > 30)).findings
    assert (finding.code, "--time" in finding.message) == ("nan_in_wet_cell", False)


@pytest.mark.parametrize("in_same_files", [True, False])
@pytest.mark.parametrize(
    ("with_density", "words"),
    [
        ([0, 1, 2, 3, 4, 5, 6], []),
        ([1, 2, 3, 4, 5, 6], []),
        ([0, 2, 4, 6], []),
        ([2, 5], []),
        ([0, 1, 3, 4, 5, 6], ["rho skips 1 record(s) of CT, the first at its time index 2"]),
        ([0, 2, 6], ["rho skips 3 record(s) of CT, the first at its time index 3"]),
        ([0, 1], ["rho ends 5 record(s) before CT does"]),
        ([3, 4], ["rho starts 3 record(s) after CT does", "rho ends 2 record(s) before CT does"]),
    ],
)
def test_only_records_whose_density_was_due_are_named(tmp_path, in_same_files, with_density, words):
    run = runs.cf(shape=(7, 3, 2, 2))
    for k in range(7):
        has_density = in_same_files and k in with_density
        run.isel(time=[k]).drop_vars([] if has_density else "rho").to_netcdf(tmp_path / f"{k}.nc")
    if not in_same_files:
        run[["rho"]].isel(time=with_density).to_netcdf(tmp_path / "rho.nc")
    report = pyeos.validate(tmp_path)
    skipped = [x.message.split(", so ")[0] for x in report.findings if x.code == "not_checked"]
    assert (report.verdict, skipped) == ("match", words)
