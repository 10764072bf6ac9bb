"""The dimensions that all of a run's variables share, and how they are cut into blocks."""

from collections.abc import Container, Mapping
from dataclasses import dataclass
from math import prod

import numpy as np

from .._core import Array


def divide_rounding_up(numerator: int, denominator: int) -> int:
    """Return the ceiling of a quotient, exactly, however large the integers are."""
    return -(-numerator // denominator)


def _length_of_part(length: int, parts: int, *, should_divide: bool) -> int:
    """Return the length of the parts into which a chunk is cut, for about that many parts.

    If it `should_divide` the chunk's length, up to twice as many parts are tried. No block then
    straddles two chunks, and fewer chunks are in use at once.
    """
    tried = range(parts, 2 * parts + 1) if should_divide else ()
    return divide_rounding_up(length, next((n for n in tried if length % n == 0), parts))


@dataclass(frozen=True)
class Grid:
    """A run's dimensions, in the files' order, and which of them are time and the vertical."""

    label: str  # The file and the variable that set the grid
    sizes: Mapping[str, int]
    times: tuple[str, ...]
    vertical: str | None
    bottom_first: bool = False
    margins: tuple[str, ...] = ()  # Dimensions along which a block also reads its neighbours
    linked: tuple[str, ...] = ()  # Dimensions along which a block's neighbours may lie anywhere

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
        """The number of columns, summed over all times."""
        return prod(self.across.values())

    @property
    def cells(self) -> int:
        """The number of cells, summed over all times."""
        return self.levels * self.columns

    @property
    def map_dims(self) -> tuple[str, ...]:
        """The last two dimensions that are neither vertical nor time."""
        return tuple(dim for dim in self.across if dim not in self.times)[-2:]

    def has_time(self, dims: Container[str | None]) -> bool:
        """Return whether any of a variable's dimensions is time."""
        return any(dim in dims for dim in self.times)

    def with_margins(self, dim: str, span: slice) -> slice:
        """Return what a block reads along a dimension, if `span` is its own part."""
        if dim not in self.margins:
            return span
        return slice(max(span.start - 1, 0), min(span.stop + 1, self.sizes[dim]))

    def indices(self, columns: Array) -> dict[str, Array]:
        """Return the index of some numbered columns along each dimension but the vertical."""
        by_dim = np.unravel_index(columns, tuple(self.across.values())) if self.across else ()
        return dict(zip(self.across, by_dim, strict=True))

    def top_first(self, values: Array) -> Array:
        """Turn the first axis from the files' order of levels to top first, or back again."""
        return values[::-1] if self.bottom_first else values

    def level_in_files(self, level: Array) -> Array:
        """Return the files' index of levels that are counted from the top."""
        return self.levels - 1 - level if self.bottom_first else level

    def cuts(
        self, chunk: Mapping[str, int], target_cells: int, max_cells: int, whole_columns: bool
    ) -> dict[str, list[slice]]:
        """Return the cuts along each dimension, for blocks of about `target_cells`.

        A block starts as one compressed chunk, extended to whole columns if those are needed.
        If that is above `max_cells` it is divided, along the outer dimensions first. If it is below
        `target_cells` it is multiplied, along the inner dimensions first, whose values lie together
        in a file.
        """
        sizes = self.sizes
        whole_dim = self.vertical if whole_columns else None
        block = {
            dim: size if dim == whole_dim else min(chunk[dim], size) for dim, size in sizes.items()
        }
        cuttable_dims = [dim for dim in sizes if dim != whole_dim]
        if prod(block.values()) > max_cells:
            for dim in cuttable_dims:
                parts = divide_rounding_up(prod(block.values()), target_cells)
                has_more_chunks = block[dim] < sizes[dim]
                block[dim] = _length_of_part(block[dim], parts, should_divide=has_more_chunks)
                if block[dim] > 1:  # This dimension has taken all the parts
                    break
        else:
            for dim in reversed(cuttable_dims):
                multiple = max(target_cells // prod(block.values()), 1)
                block[dim] = min(sizes[dim], block[dim] * multiple)
                if block[dim] < sizes[dim] and chunk[dim] == 1:
                    # No chunk fixes where these cuts fall, so even them out and leave no sliver.
                    block_count = divide_rounding_up(sizes[dim], block[dim])
                    block[dim] = divide_rounding_up(sizes[dim], block_count)
        return {
            dim: [slice(i, min(i + block[dim], size)) for i in range(0, size, block[dim])]
            for dim, size in sizes.items()
        }
