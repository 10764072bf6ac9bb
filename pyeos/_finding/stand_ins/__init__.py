"""Lists the parts that a run's files lack, each with what stands in for it and its likely error.

The problem
-----------
Files often lack a part, such as the floor or the sea surface, and a result can still be computed
with a default in its place. That result looks as sound as any other, and may be far off.

The method
----------
Whatever can be derived has been by now, such as a load from two surfaces. `find_stand_ins` goes
through the parts of the finished run, and gives a `StandIn` for each that is still a default or a
poorer substitute. It does not know which results are wanted: each result lists the parts that it
depends on, and is named in the warning about those parts alone.

A part that the user gives, or leaves out with "none", is a choice and has no stand-in.
"""

from collections.abc import Iterator

from ..._ocean.evidence import StandIn
from ..._ocean.run import Column, Run
from ..variables.conventions import ColumnConventions
from ..variables.files import Files
from .layers import of_layers, of_lower_levels
from .physics import of_equation, of_parameters, of_position, of_water
from .records import of_origins, of_packing, of_undated
from .surface import of_load, of_surface


def find_stand_ins(files: Files, run: Run, rules: ColumnConventions) -> Iterator[StandIn]:
    """Yield what stands in for each part that the files lack."""
    yield from of_water(files, run)
    yield from of_packing(run)
    yield from of_origins(run)
    yield from of_parameters(files, run)
    yield from of_position(files, run)
    yield from of_equation(files, run)
    if isinstance(run.column, Column) and not run.water.measured:
        yield from of_surface(files, run, run.column, rules)
        yield from of_load(files, run, run.column, rules)
        yield from of_layers(files, run, run.column, rules)
        yield from of_lower_levels(files, run, run.column)
        yield from of_undated(files, run)
