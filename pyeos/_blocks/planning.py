"""Puts a pass's blocks in order, and makes the task for each.

The problem
-----------
Blocks have two kinds of work in common. Those of one footprint share what does not change with
time, such as the salinity atlas. Those of one time may share compressed chunks, as when a chunk is
a whole level. Each kind of work should be done once, and its result kept for as short as can be.

The method
----------
The footprints are grouped into patches, such that no two patches share a chunk. A patch is swept
through time, with all of its footprints at each step. Its blocks keep values on three kinds of
shelf, each of which vanishes with the last task that refers to it:

- The patch has a shelf for what does not change with time.
- The bundles of chunks that start at each step have a shelf, which lasts until they are used up.
- The whole pass has a shelf for the bundles of variables that are small, or that lack time.

If every block holds whole chunks, a patch is a few footprints, and only the first shelf is used.
If a chunk is a whole level, the patch is the whole grid. But a run of a few records takes less room
than such a patch's shelves would. All its bundles then go on the shelf of the pass, and each patch
is again a few footprints.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from math import prod
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from .._core import tuning
from .._core.arrays.heap import reuse_freed_memory
from .._core.threads import serial
from .._files.series.window import Index, WindowPlanner, sample_indices
from .._files.variables.stored import Stored
from .block import Block, BlockPlan
from .bundles import with_bundles
from .cutting import Blocking
from .grid import Grid
from .neighbours import Neighbours
from .parts import leaves, variables, with_variables
from .pool import Task, stop_if_asked
from .sharing import has_shared_chunks, joined_spans, shelf_records, stored_bytes
from .shelves import STEPS_AT_ONCE, NewShelf, ShelfOrder

# A job is a frozen dataclass, whose variables are what is read. It is called with a block, and then
# any further arguments of its task.
BlockFunction = Callable[..., Any]

# A small sample may cost the inflating of a whole record, so it is kept as long as its variable.
_SAMPLES: WeakKeyDictionary[Stored, dict[str, Any]] = WeakKeyDictionary()


def _length(span: slice) -> int:
    return int(span.stop - span.start)


def _lengths(index: Index) -> dict[str, int]:
    return {dim: _length(span) for dim, span in index.items()}


@dataclass
class Patch:
    """Some footprints, and the shelves of their blocks. Under dask, a shelf is a task's key."""

    footprints: list[Index]  # Each has a span along every dimension but those of time
    shelf: Any  # For what does not change with time. It is None if no block would use it again
    pass_shelf: Any
    new_shelf: NewShelf
    # A shelf of bundles is made only once these exist. Dask may otherwise take the blocks of one
    # footprint at all times, and so keep the bundles of all times at once.
    prerequisites: list[Any] = field(default_factory=list)
    _bundle_shelves: dict[int, Any] = field(default_factory=dict)

    def bundle_shelves(self, labels: Sequence[int], size: int) -> dict[int, Any]:
        """Return the shelves for a step in time, by their labels, and let go of all the others."""
        order = ShelfOrder(size, is_short_lived=True)
        after = [x for x in (self.shelf, self.pass_shelf, *self.prerequisites) if x is not None]
        self._bundle_shelves = {
            label: self._bundle_shelves.get(label) or self.new_shelf(order, *after)
            for label in dict.fromkeys(labels)
        }
        return self._bundle_shelves


class JobPlanner:
    """Makes the tasks of one job."""

    def __init__(self, grid: Grid, job: BlockFunction, blocking: Blocking) -> None:
        self.grid, self.blocking = grid, blocking
        self._job = with_variables(job, Stored.without_data)  # Each task has its own block's data
        self._windows = WindowPlanner()
        self._neighbours = next((x for x in leaves(job) if isinstance(x, Neighbours)), None)
        self._inputs: list[Stored] = []
        self.bundled_by_step: list[Stored] = []  # Their bundles lie on the shelves of the steps
        self.bundled_for_pass: list[Stored] = []  # And theirs on the shelf of the pass
        for stored in variables(job):
            if has_shared_chunks(stored, grid, blocking.cuts):
                is_large = stored_bytes(stored, {}) > tuning.MAX_WHOLE_VARIABLE_BYTES
                is_by_step = is_large and grid.has_time(stored.sizes)
                stored = with_bundles(stored, grid)
                (self.bundled_by_step if is_by_step else self.bundled_for_pass).append(stored)
            self._inputs.append(stored)
        self._shelf_labels = {
            stored.key: shelf_records(stored, grid, dim, blocking.cuts[dim])
            for stored in self.bundled_by_step
            for dim in grid.times[:1]
        }

    def keep_all_bundles_for_pass(self) -> None:
        """Put every bundle on the shelf of the pass, so that the footprints may go in any order."""
        self.bundled_for_pass += self.bundled_by_step
        self.bundled_by_step, self._shelf_labels = [], {}

    @property
    def steps(self) -> list[Index]:
        """The span of each step along the dimensions of time."""
        times = self.grid.times
        all_spans = product(*(self.blocking.cuts[dim] for dim in times))
        return [dict(zip(times, spans, strict=True)) for spans in all_spans]

    def cells(self, footprints: Sequence[Index]) -> int:
        """Return the number of cells that some footprints have at the longest step."""
        step = {dim: self.blocking.cuts[dim][0] for dim in self.grid.times}
        return sum(prod(_lengths({**x, **step}).values()) for x in footprints)

    def static_bytes(self, footprints: Sequence[Index]) -> int:
        """Return the size of the variables that lack time, in some footprints."""
        grid, size = self.grid, 0
        levels = _length(self.blocking.cuts[grid.vertical][0]) if grid.vertical else 1
        for stored in self._inputs:
            # A block repeats a variable in each of its columns, unless that has only the levels.
            if not grid.has_time(stored.sizes) and stored.sizes.keys() - {grid.vertical}:
                values = self.cells(footprints) // (1 if grid.vertical in stored.sizes else levels)
                size += values * stored.value_bytes
        return size

    def bundle_bytes(self, footprints: Sequence[Index]) -> int:
        """Return the size of the bundles that may start in one step."""
        size = 0
        for stored in self.bundled_by_step:
            dim = self.grid.times[0]
            bundle_records = max(shape.get(dim, 1) for shape in stored.chunk_shapes)
            records = {dim: max(bundle_records, _length(self.blocking.cuts[dim][0]))}
            size += sum(stored_bytes(stored, _lengths(x) | records) for x in footprints)
        return size

    def tasks(self, patch: Patch) -> Iterator[tuple[Index, Task]]:
        """Yield the index of each block of a patch, and the task that reads it and runs the job."""
        step_bytes = self.bundle_bytes(patch.footprints)
        boxes_beyond = [
            [(box, WindowPlanner()) for box in self._boxes_beyond(x)] for x in patch.footprints
        ]
        without_margins = replace(self.grid, margins=())
        for step in self.steps:
            shelves, shelf_numbers = self._shelves(patch, step, step_bytes)
            plan_of = partial(
                BlockPlan.of,
                variables=self._inputs,
                piece_rows=self.blocking.piece_rows,
                shelf_numbers=shelf_numbers,
            )
            for footprint, boxes in zip(patch.footprints, boxes_beyond, strict=True):
                index = {dim: {**footprint, **step}[dim] for dim in self.grid.sizes}
                plan, data = plan_of(self.grid, index, window_of=self._windows)
                for box, windows in boxes:
                    box_plan, box_data = plan_of(
                        without_margins, {**index, **box}, window_of=windows
                    )
                    plan, data = replace(plan, beyond=(*plan.beyond, box_plan)), data + box_data
                yield index, (partial(_read_and_run, self._job, plan), [*data, list(shelves)])

    def _boxes_beyond(self, footprint: Index) -> list[Index]:
        """Return where the neighbours of a footprint lie, if its margins do not hold them."""
        if self._neighbours is None:
            return []
        dims = self._neighbours.dims
        own = tuple(range(footprint[dim].start, footprint[dim].stop) for dim in dims)
        read = (self.grid.with_margins(dim, footprint[dim]) for dim in dims)
        boxes = self._neighbours.boxes_beyond(own, tuple(range(x.start, x.stop) for x in read))
        return [
            {dim: slice(span.start, span.stop) for dim, span in zip(dims, box, strict=True)}
            for box in boxes
        ]

    def _shelves(
        self, patch: Patch, step: Index, step_bytes: int
    ) -> tuple[list[Any], dict[Hashable, tuple[int, int]]]:
        """Return the shelves of a step, and which two of them each bundled variable uses."""
        labels = {key: x[step[self.grid.times[0]].start] for key, x in self._shelf_labels.items()}
        by_label = patch.bundle_shelves([x for pair in labels.values() for x in pair], step_bytes)
        shelves = [patch.shelf, patch.pass_shelf]
        numbers = {stored.key: (1, 1) for stored in self.bundled_for_pass}
        number_of = {label: len(shelves) + k for k, label in enumerate(by_label)}
        for key, (earlier, current) in labels.items():
            numbers[key] = number_of[earlier], number_of[current]
        return [*shelves, *by_label.values()], numbers


def patches(
    planners: Sequence[JobPlanner],
    new_shelf: NewShelf,
    min_footprints: int | None,
    *,
    cached_bytes: float,
    baseline_bytes: float = 0,
) -> Iterator[Patch]:
    """Yield the patches of a pass, in which some jobs run on the same footprints.

    The last job gives the results. For each cell of a patch, it caches `cached_bytes` besides its
    variables, and needs `baseline_bytes` from the jobs before it. With None for `min_footprints`,
    each patch is as small as the chunks allow.
    """
    last = planners[-1]
    is_series = sum(len(planner.steps) for planner in planners) > 1
    first_patch = next(_grouped_footprints(planners, min_footprints=1))
    sweep_bytes = STEPS_AT_ONCE * last.bundle_bytes(first_patch)
    if is_series:
        sweep_bytes += int((cached_bytes + baseline_bytes) * last.cells(first_patch))
    if _bundled_bytes(x for job in planners for x in job.bundled_by_step) <= sweep_bytes:
        for planner in planners:
            planner.keep_all_bundles_for_pass()
    pass_bytes = _bundled_bytes(x for job in planners for x in job.bundled_for_pass)
    pass_shelf = new_shelf(ShelfOrder(pass_bytes)) if pass_bytes else None

    def shelf_bytes(footprints: list[Index]) -> int:
        return int(cached_bytes * last.cells(footprints)) + last.static_bytes(footprints)

    if min_footprints:
        # Each patch opens the files again, so one with small shelves takes more footprints.
        first = first_patch[:1]
        footprint_bytes = shelf_bytes(first) + int(baseline_bytes * last.cells(first))
        footprint_bytes += STEPS_AT_ONCE * last.bundle_bytes(first)
        min_footprints = max(min_footprints, tuning.SMALL_PATCH_BYTES // max(footprint_bytes, 1))
    for footprints in _grouped_footprints(planners, min_footprints or 1):
        shelf = new_shelf(ShelfOrder(shelf_bytes(footprints))) if is_series else None
        yield Patch(footprints, shelf, pass_shelf, new_shelf)


def _bundled_bytes(bundled: Iterable[Stored]) -> int:
    """Return the size of some variables' bundles. Selections from one variable mostly overlap."""
    largest: dict[tuple[str, str], int] = defaultdict(int)
    for stored in bundled:
        key = stored.path, stored.name
        largest[key] = max(largest[key], stored_bytes(stored, {}))
    return sum(largest.values())


def _grouped_footprints(
    planners: Sequence[JobPlanner], min_footprints: int
) -> Iterator[list[Index]]:
    """Yield groups of footprints that share no bundle, with at least `min_footprints` in each."""
    grid, cuts = planners[-1].grid, planners[-1].blocking.cuts
    bundled = [stored for planner in planners for stored in planner.bundled_by_step]
    dims = [dim for dim in cuts if dim not in grid.times]
    group: list[Index] = []
    for joined in product(*(joined_spans(bundled, grid, dim, cuts[dim]) for dim in dims)):
        group += (dict(zip(dims, spans, strict=True)) for spans in product(*joined))
        if len(group) >= min_footprints:
            yield group
            group = []
    if group:
        yield group


def _read_and_run(
    job: BlockFunction, plan: BlockPlan, data: Sequence[Sequence[Any]], *arguments: Any
) -> Any:
    stop_if_asked()
    reuse_freed_memory()
    *variable_data, shelves = data
    with serial(), np.errstate(all="ignore"):  # Land may hold anything, and NaN is handled
        return job(plan.read(variable_data, shelves), *arguments)


def sample_blocks(grid: Grid, *parts: Any) -> Iterator[Block]:
    """Yield a few small blocks of whole columns from across the grid, read in this thread."""
    kept = {stored: _SAMPLES.setdefault(stored, {}) for stored in variables(*parts)}
    for index in sample_indices(grid.sizes, grid.vertical):
        place = repr((index, grid.bottom_first))
        unread = [stored for stored, samples in kept.items() if place not in samples]
        plan, data = BlockPlan.of(grid, index, unread, piece_rows=grid.levels)
        block = plan.read(data)
        for stored in unread:
            kept[stored][place] = block.raw[stored.key]
        yield replace(block, raw={stored.key: samples[place] for stored, samples in kept.items()})
