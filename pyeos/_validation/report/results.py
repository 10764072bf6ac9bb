"""What a validation found, as plain values."""

from dataclasses import dataclass, field
from typing import Any, Literal

from ..._blocks.evidence import Assumption
from ..._core import Array

Verdict = Literal["match", "consistent", "mismatch"]


@dataclass(frozen=True)
class Finding:
    """Something that the user should know. Programs go by the code, people by the message."""

    code: str
    message: str


@dataclass(frozen=True)
class FieldReport:
    """The check of one variable. Errors are the model's value less the equation's, in `units`."""

    name: str
    quantity: str
    units: str
    verdict: Verdict
    cells: int
    cells_over_tolerance: int
    max_abs_error: float
    rms_error: float


@dataclass(frozen=True)
class Cell:
    """One cell: its place by index and by coordinate, its water, and its error."""

    field: str
    index: dict[str, int]
    coordinates: dict[str, Any]
    SA: float
    CT: float
    p: float
    error: float
    tolerance: float


@dataclass(frozen=True)
class Picture:
    """What the plot shows of the leading field."""

    sa: Array
    ct: Array
    p: Array
    depth: Array | None
    failing: Array
    residuals: dict[str, Array]
    tolerance: Array
    worst: Array  # The largest residual in each column
    axes: list[tuple[str, Array]]  # The name and the values along each side of `worst`


@dataclass(frozen=True)
class Results:
    """The attributes of a `Report`."""

    verdict: Verdict
    eos: str
    model: str
    cells: int
    cells_over_tolerance: int
    max_abs_error: float
    rms_error: float
    cells_outside_funnel: int
    cells_negative_salinity: int
    findings: list[Finding]
    fields: list[FieldReport]
    worst_cells: list[Cell]
    assumptions: list[Assumption]
    _picture: Picture = field(repr=False, compare=False)
    largest_unseen_fault: float | None = None
