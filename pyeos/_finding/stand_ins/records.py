"""The stand-ins for what says how records unpack, and which of them go together."""

from collections.abc import Iterator
from itertools import permutations
from pathlib import Path

import numpy as np

from ..._blocks.parts import variables
from ..._files.variables.stored import Stored
from ..._ocean.evidence import StandIn
from ..._ocean.run import Column, Run
from ..origins import why_mixed, why_spliced
from ..variables.files import Files


def _packing(variable: Stored) -> set[str] | None:
    """Return which attributes unpack a variable, or None unless it is stored as short integers."""
    entry = next(iter(variable.pieces.values()))
    stated = entry.encoding | entry.attrs
    dtype = np.dtype(stated.get("dtype", entry.dtype))
    is_short = dtype.kind in "iu" and dtype.itemsize <= 2
    return {"scale_factor", "add_offset"} & stated.keys() if is_short else None


def of_packing(run: Run) -> Iterator[StandIn]:
    """Yield a stand-in for each attribute that packed integers seem to have lost."""
    advice = "Restore the attribute, even if it changes nothing"
    for tracer, other in permutations((run.water.temperature, run.water.salinity)):
        if _packing(tracer) == {"scale_factor"} and "add_offset" in (_packing(other) or ()):
            what = f"{tracer.name!r} is packed with no add_offset, unlike {other.name!r}"
            yield StandIn("records", what, "any amount", advice)
    surface = run.column.surface if isinstance(run.column, Column) else None
    if surface and _packing(surface.variable) in (set(), {"add_offset"}):
        what = f"{surface.variable.name!r} is stored as integers with no scale_factor"
        yield StandIn("records", what, "any amount", advice)


def of_undated(files: Files, run: Run) -> Iterator[StandIn]:
    """Yield a stand-in if records of different files are paired by their order alone."""
    lead = files.lead

    def is_paired_blindly(variable: Stored) -> bool:
        dims = [dim for dim in files.times if dim in variable.sizes]
        lacks_times = any(x.axis(dim).values is None for dim in dims for x in (variable, lead))
        return lacks_times and variable.path != lead.path

    assert isinstance(run.column, Column)
    used = variables(run.water.salinity, run.column.vertical, run.column.surface, run.column.load)
    if paired := next(filter(is_paired_blindly, used), None):
        yield StandIn(
            "records",
            f"{paired.name!r} in {Path(paired.path).name} and {lead.name!r} are paired by the "
            "order of their records, because a file lacks its times",
            "all that changes between their true times",
            "Add the times",
        )


def of_origins(run: Run) -> Iterator[StandIn]:
    """Yield a stand-in if the files of one run take the place of another's."""
    if what := why_mixed(run) or why_spliced(run):
        yield StandIn("records", what, "all that the runs differ by", "Name the files of one run")
