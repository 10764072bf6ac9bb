"""How a report is shown in a terminal and in a notebook."""

import io
import re
from types import SimpleNamespace

import pytest
from rich.console import Console

import pyeos
from pyeos._cli.synthetic import ocean
from pyeos._output.tables import print_parts
from pyeos._validation.report.render import render


@pytest.fixture(scope="module")
def report():
    return pyeos.validate(ocean(pyeos.EOS(75), fault=True))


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
