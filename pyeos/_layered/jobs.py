"""What every job for a block has in common: it fills some variables, a piece at a time."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from .._core import Array
from .._ocean.block import Block
from .agreement import Agreement
from .baseline import Baseline
from .checks import Check

Location = Literal["interfaces", "layers", "columns"]


class Result(NamedTuple):
    """One block of each variable, in the files' order, and some sums over it."""

    arrays: dict[str, Array]
    counts: Counter[str]
    # For each area mean, at the block's times: the sum of area times value, and that of area
    sums: dict[str, Array]
    extremes: dict[str, Array]  # For each check, at the block's times: the rows of its Agreement


class Job(ABC):
    """Fills some variables, a piece of a block at a time."""

    dtype: str = "f8"
    checks: tuple[Check, ...] = ()

    @property
    @abstractmethod
    def locations(self) -> Mapping[str, Location]:
        """Where each of its variables lies."""

    @property
    def means(self) -> tuple[str, ...]:
        """The area means that it gives."""
        return ()

    @abstractmethod
    def compute(
        self, piece: Block, baseline: Baseline | None, counts: Counter[str]
    ) -> Mapping[str, Array]:
        """Return each variable on a piece, and add to any counts.

        Under a mean's name it gives two rows: area times value, and area. Under the key of a
        check it gives the rows of its Agreement.
        """

    def __call__(self, block: Block, baseline: Baseline | None = None) -> Result:
        levels, width = block.shape
        shapes = {"interfaces": (levels + 1, width), "layers": (levels, width), "columns": (width,)}
        arrays = {
            name: np.empty(shapes[location], self.dtype)
            for name, location in self.locations.items()
        }
        terms = {name: np.empty((2, width)) for name in self.means}
        rows = {check.key: np.empty((len(Agreement._fields), width)) for check in self.checks}
        counts, plan = Counter[str](), block.plan
        for piece in block.pieces():
            for name, values in self.compute(piece, baseline, counts).items():
                (arrays | terms | rows)[name][..., piece.columns] = values
        space = tuple(k for k, dim in enumerate(plan.grid.across, 1) if dim not in plan.grid.times)
        sums = {name: x.reshape(2, *plan.across).sum(space) for name, x in terms.items()}
        extremes = {
            key: np.fmax.reduce(x.reshape(len(x), *plan.across), space) for key, x in rows.items()
        }
        arrays = {name: plan.as_in_files(x) for name, x in arrays.items()}
        return Result(arrays, counts, sums, extremes)


def area_mean(*sums: Array) -> Array:
    """Return the mean from the sums of some blocks. It is NaN where no column has a value."""
    total = np.sum(sums, 0)
    with np.errstate(invalid="ignore"):
        return np.asarray(total[0] / total[1])
