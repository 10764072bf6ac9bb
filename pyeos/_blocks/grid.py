"""The dimensions that all of a run's variables share, and how they are cut into blocks."""

from collections.abc import Container, Mapping
from dataclasses import dataclass
from math import prod

import numpy as np

from .._core import Array


@dataclass(frozen=True)
class Grid:
    """Dimensions are in the files' order."""

    label: str  # The file and the variable that set it
    sizes: Mapping[str, int]
    times: tuple[str, ...]
    vertical: str | None
    bottom_first: bool = False
    margins: tuple[str, ...] = ()  # Along these a block is read with a neighbour on each side
    uncut: tuple[str, ...] = ()  # Along these it is whole

    @property
    def levels(self) -> int:
        """The number of levels, which is 1 where there is no vertical."""
        return self.sizes[self.vertical] if self.vertical else 1

    @property
    def across(self) -> dict[str, int]:
        """The sizes of the dimensions that number the columns, time included."""
        return {dim: size for dim, size in self.sizes.items() if dim != self.vertical}

    @property
    def columns(self) -> int:
        """The number of columns at all times."""
        return prod(self.across.values())

    @property
    def cells(self) -> int:
        """The number of cells at all times."""
        return self.levels * self.columns

    @property
    def map_dims(self) -> tuple[str, ...]:
        """The last two dimensions that are neither vertical nor time."""
        return tuple(dim for dim in self.across if dim not in self.times)[-2:]

    def has_time(self, dims: Container[str | None]) -> bool:
        """Return whether any of a variable's dimensions is time."""
        return any(dim in dims for dim in self.times)

    def indices(self, columns: Array) -> dict[str, Array]:
        """Return the index of some numbered columns along each dimension but the vertical."""
        found = np.unravel_index(columns, tuple(self.across.values())) if self.across else ()
        return dict(zip(self.across, found, strict=True))

    def top_first(self, values: Array) -> Array:
        """Return values along the files' vertical with the top first, or the reverse."""
        return values[::-1] if self.bottom_first else values

    def level_in_files(self, level: Array) -> Array:
        """Return the files' index of levels that are counted from the top."""
        return self.levels - 1 - level if self.bottom_first else level

    def repeats(self, chunk: Mapping[str, int], block: Mapping[str, int]) -> int:
        """Return how often a compressed chunk is decompressed, for blocks of these sizes."""
        return prod(-(-min(chunk[dim], size) // block[dim]) for dim, size in self.sizes.items())

    def cuts(
        self, chunk: Mapping[str, int], usual: int, most: int, whole_columns: bool
    ) -> dict[str, list[slice]]:
        """Return the cuts along each dimension, for blocks of about `usual` cells.

        A compressed chunk is read whole, so a block grows to `most` cells to hold whole chunks.
        """
        sizes, whole = self.sizes, {*self.uncut, self.vertical if whole_columns else None}
        steps = {d: size if d in whole else min(chunk[d], size) for d, size in sizes.items()}
        free = [dim for dim in sizes if dim not in whole]
        for dim in free:
            excess = -(-prod(steps.values()) // most)
            steps[dim] = -(-steps[dim] // excess)
        for dim in reversed(free):
            steps[dim] = min(sizes[dim], steps[dim] * max(usual // prod(steps.values()), 1))
            if steps[dim] < sizes[dim] and chunk[dim] == 1:  # Leave no sliver at the end
                steps[dim] = -(-sizes[dim] // -(-sizes[dim] // steps[dim]))
        return {
            dim: [slice(i, min(i + steps[dim], size)) for i in range(0, size, steps[dim])]
            for dim, size in sizes.items()
        }
