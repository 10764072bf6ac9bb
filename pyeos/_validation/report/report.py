"""The report that `pyeos.validate` returns."""

import math
import os
from dataclasses import asdict, dataclass
from typing import Any

from ..._blocks.evidence import Assumption
from ..._output.pictures import save
from ..._output.tables import as_text
from .plot import draw
from .render import render
from .results import Cell, FieldReport, Finding, Results


@dataclass(frozen=True)
class Report(Results):
    """The result of `pyeos.validate`. The attributes are the keys of ``pyeos validate --json``.

    `verdict` is "match", "consistent" or "mismatch": the worst over all fields. The counts and
    errors are those of in-situ density, or else of the first field. Where a density cannot be
    checked exactly, `largest_unseen_fault` is the largest error that could pass [kg/m3].
    """

    def to_dict(self) -> dict[str, Any]:
        """Return the report as JSON can hold it, with None for what is not a number."""
        content = {key: value for key, value in vars(self).items() if not key.startswith("_")}
        return {key: _plain(value) for key, value in content.items()}

    def raise_for_mismatch(self) -> None:
        """Raise AssertionError, with the report as its message, if the verdict is "mismatch"."""
        if self.verdict == "mismatch":
            raise AssertionError(str(self))

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Save a picture of the residuals. This needs matplotlib."""
        save(lambda figure: draw(figure, self, self._picture), path)

    def __str__(self) -> str:
        return as_text(render(self))

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        """Show the text of the report in IPython and in notebooks."""
        printer.text(str(self))


def _plain(value: Any) -> Any:
    if isinstance(value, Assumption):
        return value._asdict()
    if isinstance(value, Finding | FieldReport | Cell):
        return _plain(asdict(value))
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
