"""A report for the terminal: the verdict, the fields, the worst cells, findings, assumptions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from rich.console import RenderableType
from rich.text import Text

from .._core.eos import FITS
from .._files.tables import assumptions, table

if TYPE_CHECKING:
    from .report import Cell, Report

_STYLES = {"match": "bold green", "consistent": "bold yellow", "mismatch": "bold red"}


def headline(report: Report) -> str:
    """Return the verdict as one line."""
    relation = {
        "match": "matches",
        "consistent": "is consistent with",
        "mismatch": "does not match",
    }
    return (
        f"{report.verdict}: {report.model} output {relation[report.verdict]} {report.eos} "
        f"({report.cells:,} wet cells)"
    )


def _place(cell: Cell) -> str:
    parts = [f"{dim}[{k}]" for dim, k in cell.index.items() if dim not in cell.coordinates]
    along_axes = [value for name, value in cell.coordinates.items() if name in cell.index]
    for name, value in cell.coordinates.items():
        if name in cell.index or name == "depth" or value not in along_axes:
            parts.append(f"{name}={value:.7g}" if isinstance(value, float) else f"{name}={value}")
    return " ".join(parts)


def render(report: Report) -> Iterator[RenderableType]:
    """Yield the parts of the report."""
    yield Text(headline(report), _STYLES[report.verdict])
    yield table(
        ["field", "verdict", ">over tolerance", ">max error", ">rms error", "units"],
        (
            [
                f.name,
                f.verdict,
                f"{f.cells_over_tolerance:,}",
                f"{f.max_abs_error:.2e}",
                f"{f.rms_error:.2e}",
                f.units,
            ]
            for f in report.fields
        ),
    )
    if report.verdict == "mismatch":
        failing = [cell for cell in report.worst_cells if not abs(cell.error) <= cell.tolerance]
        yield table(
            [
                f"worst cells of {report.worst_cells[0].field}",
                ">SA",
                ">CT",
                ">p",
                ">error",
                ">tolerance",
            ],
            (
                [
                    _place(c),
                    f"{c.SA:.3f}",
                    f"{c.CT:.3f}",
                    f"{c.p:.1f}",
                    f"{c.error:+.2e}",
                    f"{c.tolerance:.1e}",
                ]
                for c in failing[:3]
            ),
        )
    findings = [[finding.code, finding.message] for finding in report.findings]
    if (
        report.eos in FITS
        and report.cells_outside_funnel
        and all(code != "outside_funnel" for code, _ in findings)
    ):
        findings.append(
            [
                "",
                f"{report.cells_outside_funnel:,} cells are outside the funnel: supercooled.",
            ]
        )
    if findings:
        yield table(["finding", ""], findings)
    if report.assumptions:
        yield assumptions(report.assumptions)
