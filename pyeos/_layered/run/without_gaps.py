"""Makes a lazy Dataset's means leave out the columns that have a gap at any time.

Which columns those are is known only once every record has been read. So a first lazy pass marks
the gaps, and its maximum over time becomes a map that each block of the second pass reads.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from ..._blocks.block import Block
from ..._core import InputError
from ..._files.variables.stored import Stored
from ..._ocean.evidence import Assumption, Part
from ..checks.column_counts import add_counts
from ..integrals.baseline import Baseline
from ..plan.diagnostics_job import DiagnosticsJob
from ..plan.jobs import ColumnValues, Job
from ..plan.product import DiagnosticsProduct, Product
from ..plan.variables import Location
from .graph import as_dataset

_HAS_GAP = "has_gap"


@dataclass(frozen=True)
class _GapJob(Job):
    """Marks the columns in which another job finds a gap, in the state or in the baseline."""

    of_results: DiagnosticsJob
    dtype: str = "i1"

    @property
    def locations(self) -> Mapping[str, Location]:
        return {_HAS_GAP: "columns"}

    @property
    def parts_by_result(self) -> dict[str, set[Part]]:
        return {_HAS_GAP: set()}

    def attributes(self) -> dict[str, dict[str, str]]:
        return {_HAS_GAP: {}}

    def compute(
        self, piece: Block, baseline: Baseline | None, counts: Counter[str]
    ) -> ColumnValues:
        columns, *_ = self.of_results.integrals(piece, baseline)
        add_counts(piece, {"with_water": columns.state.span.is_sea}, counts)
        return ColumnValues.of({_HAS_GAP: columns.incomplete})


def without_gaps_in_means(product: DiagnosticsProduct) -> DiagnosticsProduct:
    """Return a product whose means are all of the columns that never have a gap."""
    job, run = product.job, product.run
    if not (job.averaging and job.means):
        raise InputError(
            "skip_gaps is for area means, and this result has none; add a reference, a region or "
            "an area, and a variable such as steric_height"
        )
    gap_job = _GapJob(replace(job, checks=(), averaging=None, budget=None))
    first_pass = Product(run, gap_job, product.eos, (), baseline_job=product.baseline_job)
    has_gap = as_dataset(first_pass)[_HAS_GAP].max(run.grid.times)
    dims = [str(dim) for dim in has_gap.dims]
    left_out = Stored.of(_HAS_GAP, dims, has_gap.data, run.water.temperature.path)
    note = Assumption("means", "without the columns that have a gap at any time", "skip_gaps")
    return replace(
        product,
        job=replace(job, averaging=replace(job.averaging, left_out=left_out)),
        evidence=(*product.evidence, note),
    )
