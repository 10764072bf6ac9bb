"""The report that `pyeos.validate` returns, and the plain values in it."""

import math
import os
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from ..._ocean.evidence import Assumption
from ..._output.pictures import save_picture
from ..._output.tables import as_text
from .picture import Picture
from .plot import draw
from .render import render

Verdict = Literal["match", "consistent", "mismatch"]


@dataclass(frozen=True)
class Coefficient:
    """A term that is wrong. If it has another power of a variable, it is `found` as 0."""

    name: str
    expected: float
    found: float


@dataclass(frozen=True)
class Finding:
    """Something that the user should know. Programs go by the code, people by the message."""

    code: str
    message: str
    terms: list[Coefficient] = field(default_factory=list, hash=False)  # Of wrong_coefficient


@dataclass(frozen=True)
class FieldReport:
    """The result for one field. Errors are the model's value less the equation's, in `units`."""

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
class Report:
    """The result of `pyeos.validate`. The attributes are the keys of ``pyeos validate --json``.

    `verdict` is "match", "consistent" or "mismatch": the worst over all fields. The counts and
    errors are those of in-situ density, or else of the first field. Where a density cannot be
    checked exactly, `largest_unseen_fault` is the largest error that could pass [kg/m3].
    """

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

    def to_dict(self) -> dict[str, Any]:
        """Return the report as JSON can hold it, with None for what is not a number."""
        content = {key: value for key, value in vars(self).items() if not key.startswith("_")}
        return {key: _for_json(value) for key, value in content.items()}

    def raise_for_mismatch(self) -> None:
        """Raise AssertionError, with the report as its message, if the verdict is "mismatch"."""
        if self.verdict == "mismatch":
            raise AssertionError(str(self))

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Save a picture of the residuals. This needs matplotlib."""
        save_picture(lambda figure: draw(figure, self, self._picture), path)

    def __str__(self) -> str:
        return as_text(render(self))

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        """Show the text of the report in IPython and in notebooks."""
        printer.text(str(self))


def _for_json(value: Any) -> Any:
    if isinstance(value, Assumption):
        return value._asdict()
    if isinstance(value, Finding) and value.code != "wrong_coefficient":
        return {"code": value.code, "message": value.message}
    if isinstance(value, Finding | FieldReport | Cell):
        return _for_json(asdict(value))
    if isinstance(value, dict):
        return {key: _for_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_for_json(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
