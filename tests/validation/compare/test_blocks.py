"""A cell is checked in the same way wherever it lies in a block."""

import gsw
import numpy as np
import pytest
import runs
from runs import codes

import pyeos
from pyeos._core import tuning
from pyeos._validation.compare import survey

# The Fortran loops take 512 columns at a time. These 2,055 columns make four such rows and a short
# fifth, and ROW_ENDS are columns at the ends of the rows.
WIDE_SHAPE = (1, 3, 5, 411)
ROW_ENDS = [0, 511, 512, 1023, 1024, 2047, 2048, 2054]


def wide_run():
    """Return a run without land, and views of its SA, CT and rho as (levels, columns)."""
    run = runs.cf(shape=WIDE_SHAPE).fillna({"SA": 35.0, "CT": 2.0})
    run.rho[...] = gsw.rho(run.SA.values, run.CT.values, run.p.values[:, None, None])
    return run, *(run[name].values.reshape(WIDE_SHAPE[1], -1) for name in ("SA", "CT", "rho"))


@pytest.mark.parametrize("error", [1e-7, np.inf, np.nan])
def test_a_wrong_cell_is_found_wherever_it_lies(error):
    run, _, _, rho = wide_run()
    rho[[[0], [2]], ROW_ENDS] += error
    report = pyeos.validate(run, eos=75)
    assert (report.verdict, report.cells_over_tolerance) == ("mismatch", 2 * len(ROW_ENDS))
    listed_cells = {
        (cell.index["depth"], cell.index["lat"] * WIDE_SHAPE[3] + cell.index["lon"])
        for cell in report.worst_cells[: report.cells_over_tolerance]
    }
    assert listed_cells
    assert listed_cells <= {(k, i) for k in (0, 2) for i in ROW_ENDS}


@pytest.mark.parametrize("block_cells", [1 << 21, 200])
@pytest.mark.parametrize("fault", [0, 1e-3])
@pytest.mark.parametrize("missing", [0, 100])
def test_the_errors_are_of_all_the_cells_that_have_numbers(
    block_cells, fault, missing, monkeypatch
):
    monkeypatch.setattr(tuning, "VALIDATE_BLOCK_CELLS", block_cells)
    run, sa, ct, rho = wide_run()
    rho[1, 700] += fault
    rho[0, :missing] = np.nan
    # Rounding to float32 gives each cell an error that is within its tolerance.
    errors = rho.astype("f4") - gsw.rho(sa, ct, run.p.values[:, None])
    report = pyeos.validate(run.assign(rho=run.rho.astype("f4")), eos=75)
    assert report.cells_over_tolerance == (fault > 0) + missing
    assert report.max_abs_error == pytest.approx(np.nanmax(abs(errors)), abs=1e-11)
    assert report.rms_error == pytest.approx(np.sqrt(np.nanmean(errors**2)), abs=1e-11)


def test_odd_water_is_counted_wherever_it_lies():
    run, sa, ct, rho = wide_run()
    sa[0, ROW_ENDS], sa[1, ROW_ENDS], ct[2, ROW_ENDS] = -0.5, 43, -3
    p = run.p.values[:, None]
    rho[...] = gsw.rho(sa, ct, p)
    report = pyeos.validate(run, eos=75)
    assert (report.verdict, codes(report)) == ("match", ["outside_funnel", "negative_salinity"])
    assert report.cells_negative_salinity == len(ROW_ENDS)
    assert report.cells_outside_funnel == np.count_nonzero(gsw.infunnel(sa, ct, p) == 0)


@pytest.mark.parametrize("column", ROW_ENDS)
@pytest.mark.parametrize(("name", "value"), [("SA", -999), ("SA", 999), ("CT", -99), ("CT", 999)])
def test_an_impossible_value_is_refused_wherever_it_lies(name, value, column):
    run, *_ = wide_run()
    run[name].values[0, -1].flat[column] = value
    with pytest.raises(ValueError, match=f"'{name}'.*{value}"):
        pyeos.validate(run, eos=75)


@pytest.mark.parametrize("block_cells", [1 << 21, 200])
@pytest.mark.parametrize("map_side", [360, 7])
def test_the_map_holds_the_worst_residual_of_each_bin(block_cells, map_side, monkeypatch):
    monkeypatch.setattr(tuning, "VALIDATE_BLOCK_CELLS", block_cells)
    monkeypatch.setattr(survey, "_MAP_SIDE", map_side)
    run = runs.cf(shape=(2, 4, 9, 30))
    run.rho[...] += np.random.default_rng(1).uniform(1e-4, 1e-3, run.rho.shape)
    errors = run.rho.values - gsw.rho(run.SA.values, run.CT.values, run.p.values[:, None, None])
    expected = np.full((min(9, map_side), min(30, map_side)), np.nan)
    for (_, _, j, i), error in np.ndenumerate(errors):
        map_bin = j * len(expected) // 9, i * expected.shape[1] // 30
        expected[map_bin] = np.fmax(expected[map_bin], error)
    worst_map = pyeos.validate(run, eos=75)._picture.worst_map
    np.testing.assert_allclose(worst_map, expected, rtol=0, atol=1e-11)
