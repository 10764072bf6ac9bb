"""A report for the terminal: the verdict, the fields, the worst cells, findings, assumptions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from rich.console import RenderableType
from rich.text import Text

from ..._core import FITS
from ..._output.tables import assumption_table, table

if TYPE_CHECKING:  # The methods of Report call this module
    from .report import Cell, FieldReport, Report

_RELATIONS = {"match": "matches", "consistent": "is consistent with", "mismatch": "does not match"}
_STYLES = {"match": "bold green", "consistent": "bold yellow", "mismatch": "bold red"}


def headline(report: Report) -> str:
    """Return the verdict as one line."""
    relation = f"{_RELATIONS[report.verdict]} {report.eos}"
    return f"{report.verdict}: {report.model} output {relation} ({report.cells:,} wet cells)"


def _location(cell: Cell) -> str:
    parts = [f"{dim}[{k}]" for dim, k in cell.index.items() if dim not in cell.coordinates]
    along_axes = [value for name, value in cell.coordinates.items() if name in cell.index]
    for name, value in cell.coordinates.items():
        if name in cell.index or name == "depth" or value not in along_axes:
            parts.append(f"{name}={value:.7g}" if isinstance(value, float) else f"{name}={value}")
    return " ".join(parts)


def _cell_row(cell: Cell) -> list[str]:
    water = f"{cell.SA:.3f}", f"{cell.CT:.3f}", f"{cell.p:.1f}"
    return [_location(cell), *water, f"{cell.error:+.2e}", f"{cell.tolerance:.1e}"]


def _field_row(field: FieldReport) -> list[str]:
    errors = f"{field.max_abs_error:.2e}", f"{field.rms_error:.2e}"
    return [field.name, field.verdict, f"{field.cells_over_tolerance:,}", *errors, field.units]


def render(report: Report) -> Iterator[RenderableType]:
    """Yield the parts of the report."""
    yield Text(headline(report), _STYLES[report.verdict])
    header = ["field", "verdict", ">over tolerance", ">max error", ">rms error", "units"]
    yield table(header, map(_field_row, report.fields))
    failing = [cell for cell in report.worst_cells if not abs(cell.error) <= cell.tolerance]
    if report.verdict == "mismatch" and failing:
        title = f"worst cells of {report.worst_cells[0].field}"
        yield table(
            [title, ">SA", ">CT", ">p", ">error", ">tolerance"], map(_cell_row, failing[:3])
        )
    findings = [[finding.code, finding.message] for finding in report.findings]
    outside, told = report.cells_outside_funnel, any(x == "outside_funnel" for x, _ in findings)
    if report.eos in FITS and outside and not told:
        findings.append(["", f"{outside:,} cells are outside the funnel: supercooled."])
    if findings:
        yield table(["finding", ""], findings)
    if report.assumptions:
        yield assumption_table(report.assumptions)
