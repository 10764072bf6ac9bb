"""Lays out a report as text: the verdict, fields, worst cells, findings and assumptions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from rich.console import RenderableType
from rich.text import Text

from ..._core import FITS
from ..._output.tables import assumption_table, table

if TYPE_CHECKING:  # Report's methods call this module, so a real import would form a circle.
    from .report import Cell, FieldReport, Report

_VERB_OF_VERDICT = {
    "match": "matches",
    "consistent": "is consistent with",
    "mismatch": "does not match",
}
_STYLE_OF_VERDICT = {"match": "bold green", "consistent": "bold yellow", "mismatch": "bold red"}
_SHOWN_CELLS = 3  # The text shows at most this many of the worst cells.


def headline(report: Report) -> str:
    """Return the verdict as one line."""
    relation = f"{_VERB_OF_VERDICT[report.verdict]} {report.eos}"
    if report.model == "routine":
        return f"{report.verdict}: the routine {relation} ({report.cells:,} points)"
    return f"{report.verdict}: {report.model} output {relation} ({report.cells:,} wet cells)"


def _location(cell: Cell) -> str:
    """Return a cell's place: by its coordinates, and by its index where an axis has none."""
    parts = [f"{dim}[{k}]" for dim, k in cell.index.items() if dim not in cell.coordinates]
    axis_coordinates = [value for name, value in cell.coordinates.items() if name in cell.index]
    for name, value in cell.coordinates.items():
        # A latitude or longitude that only repeats the coordinate of an axis is left out.
        if name in cell.index or name == "depth" or value not in axis_coordinates:
            parts.append(f"{name}={value:.7g}" if isinstance(value, float) else f"{name}={value}")
    return " ".join(parts)


def _cell_row(cell: Cell) -> list[str]:
    water = f"{cell.SA:.3f}", f"{cell.CT:.3f}", f"{cell.p:.1f}"
    return [_location(cell), *water, f"{cell.error:+.2e}", f"{cell.tolerance:.1e}"]


def _field_row(field: FieldReport) -> list[str]:
    errors = f"{field.max_abs_error:.2e}", f"{field.rms_error:.2e}"
    return [field.name, field.verdict, f"{field.cells_over_tolerance:,}", *errors, field.units]


def render(report: Report) -> Iterator[RenderableType]:
    """Yield the headline and the tables. A heading that starts with > marks numbers."""
    yield Text(headline(report), _STYLE_OF_VERDICT[report.verdict])
    header = ["field", "verdict", ">over tolerance", ">max error", ">rms error", "units"]
    yield table(header, map(_field_row, report.fields))
    # The test is "not within", so that a NaN error fails.
    failing = [cell for cell in report.worst_cells if not abs(cell.error) <= cell.tolerance]
    wrong_fields = {field.name for field in report.fields if field.verdict == "mismatch"}
    if failing and failing[0].field in wrong_fields:
        title = f"worst cells of {report.worst_cells[0].field}"
        header = [title, ">SA", ">CT", ">p", ">error", ">tolerance"]
        yield table(header, map(_cell_row, failing[:_SHOWN_CELLS]))
    findings = [[finding.code, finding.message] for finding in report.findings]
    # Water that is only supercooled gives no finding, so its count is explained here.
    outside = report.cells_outside_funnel
    is_reported = any(finding.code == "outside_funnel" for finding in report.findings)
    if report.eos in FITS and outside and not is_reported and report.model != "routine":
        findings.append(["", f"{outside:,} cells are outside the funnel: supercooled."])
    if findings:
        yield table(["finding", ""], findings)
    if report.assumptions:
        yield assumption_table(report.assumptions)
