"""Where a report places a wrong cell, and how it is shown in a terminal and in a notebook."""

import io
import re
from types import SimpleNamespace

import gsw
import numpy as np
import pytest
import runs
from rich.console import Console

import pyeos
from pyeos._cli.synthetic import ocean
from pyeos._output.tables import print_parts
from pyeos._validation.report.render import render


@pytest.fixture(scope="module")
def report():
    return pyeos.validate(ocean(pyeos.EOS(75), fault=True))


@pytest.mark.parametrize("step", [1, -1], ids=["top first", "bottom first"])
def test_the_worst_cell_has_the_indices_and_the_water_that_it_has_in_the_files(step):
    run = runs.cf().isel(depth=slice(None, None, step)).copy(deep=True)
    lat, lon = np.argwhere(run.rho[0].notnull().all("depth").values)[-1]
    index = {"time": 1, "depth": 2, "lat": lat, "lon": lon}
    run.rho[index] += 0.01
    worst, cell = pyeos.validate(run, eos=75).worst_cells[0], run[index]
    assert worst.index == index
    assert {dim: worst.coordinates[dim] for dim in index} == {dim: cell[dim] for dim in index}
    assert (worst.SA, worst.CT, worst.p) == (cell.SA, cell.CT, cell.p)
    assert worst.error == pytest.approx(0.01, abs=1e-11)


@pytest.mark.parametrize("width", [50, 60, 80])
def test_a_narrow_terminal_keeps_the_verdict_and_the_numbers_whole(report, width):
    text = io.StringIO()
    print_parts(Console(file=text, width=width, color_system=None), render(report))
    row = r"^rho +mismatch +24,270 +1\.30e-02 +1\.84e-03 +kg/m3"
    assert re.search(row, text.getvalue(), re.MULTILINE)
    assert "…" not in text.getvalue()


def test_a_notebook_shows_the_report_as_text(report):
    shown = []
    report._repr_pretty_(SimpleNamespace(text=shown.append), False)
    assert shown[0].startswith("mismatch: CF output does not match teos75")
    assert max(map(len, shown[0].splitlines())) <= 100


def test_the_picture_has_signed_errors_what_the_cause_leaves_and_the_grids_positions():
    run = runs.cf(lambda sa, ct, p: gsw.rho(sa, ct + 0.5, p))
    picture = pyeos.validate(run, eos=75)._picture
    t, s, p = picture.inputs.values()
    expected = gsw.rho(s, t + 0.5, p) - gsw.rho(s, t, p)
    np.testing.assert_allclose(picture.errors.residual, expected, rtol=0, atol=1e-11)
    assert abs(picture.remaining.residual).max() < 1e-11
    lon, lat = np.meshgrid(run.lon, run.lat)
    np.testing.assert_array_equal(picture.map_positions(), [lon.ravel(), lat.ravel()])
