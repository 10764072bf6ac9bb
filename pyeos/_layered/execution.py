"""Runs a product's job over its blocks, for a writer, and keeps the sums over all of them."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from functools import reduce
from math import prod
from operator import itemgetter
from typing import Any

import numpy as np

from .._core import Array, InputError
from .._core.progress import report_progress
from .._files.window import Index
from .._ocean.block import StaticCache
from .._ocean.blockwise import Cuts, stream
from .agreement import Agreement
from .baseline import Baseline, Sums
from .checks import Outcome
from .jobs import Result
from .means import change_of_coverage, coverage_of, mean_of
from .metadata import global_attributes
from .product import Product, region_in
from .tally import outcomes, warnings_of


def _mean(parts: Iterator[tuple[Index, Sums]]) -> Baseline:
    return reduce(Sums.add, map(itemgetter(1), parts)).as_mean()


class Execution:
    """One pass over a product."""

    def __init__(self, product: Product, cuts: Cuts) -> None:
        self._product, self._cuts, self.counts = product, cuts, Counter[str]()
        self._streams = ExitStack()
        shape = [product.sizes[dim] for dim in product.run.grid.times]
        self._sums = {
            name: np.zeros((3, *product.mean_sizes.values())) for name in product.job.means
        }
        rows = len(Agreement._fields)
        self._extremes = {x.key: np.full((rows, *shape), np.nan) for x in product.job.checks}

    def blocks(self, job: Callable[..., Result]) -> Iterator[tuple[Index, dict[str, Array]]]:
        """Yield each block's index and arrays. A run with no water is an error."""
        times, total = self._product.run.grid.times, prod(map(len, self._cuts.values()))
        for done, (index, result) in enumerate(self._results(job), 1):
            self.counts.update(result.counts)
            when = slice(None), *(index[dim] for dim in times)
            for name, sums in result.sums.items():
                at = region_in(self._product.mean_sizes, index, self._product.run.grid)
                self._sums[name][:, *at] += sums
            for key, rows in result.extremes.items():
                self._extremes[key][when] = np.fmax(self._extremes[key][when], rows)
            report_progress("Computing", done, total)
            yield index, result.arrays
        if not self.counts["with_water"]:
            label = self._product.run.grid.label
            raise InputError(f"{label} has no wet cell; check the mask, fill values and flags")

    def _results(self, job: Callable[..., Result]) -> Iterator[tuple[Index, Result]]:
        product = self._product
        # Sending whole columns back from a process takes longer than computing them.
        is_large = job is product.job and bool(
            {"layers", "interfaces"} & {*product.job.locations.values()}
        )
        for of_baseline, stage in product.stages(self._cuts):
            shared, cache = [], StaticCache() if of_baseline else None
            if (summing := product.baseline_job) and of_baseline:
                parts = stream(summing.grid, summing, of_baseline, cache=cache, sums=True)
                shared.append(_mean(self._streams.enter_context(closing(parts))))
            results = stream(
                product.run.grid, job, stage, *shared, cache=cache, has_large_results=is_large
            )
            yield from self._streams.enter_context(closing(results))

    def close(self) -> None:
        """Wait for the blocks that are under way, and start no others."""
        self._streams.close()

    def means(self) -> dict[str, Array]:
        """Return each area mean, and the share of the area that it covers."""
        both = (("", mean_of), ("_coverage", coverage_of))
        return {name + end: of(sums) for name, sums in self._sums.items() for end, of in both}

    def checks(self) -> list[Outcome]:
        """Return how each check came out."""
        return outcomes(self._product.job.checks, self._extremes)

    def warnings(self) -> list[str]:
        """Return what the pass found that the user must know."""
        checked = self.checks()
        texts = [text for _, text in warnings_of(self.counts, checked)]
        first = self._product.first_record_of_means
        changes = (change_of_coverage(name, x[first], x) for name, x in self._sums.items())
        texts += list(filter(None, changes))[:1]
        if self.counts["wet_columns"] > self.counts["columns_with_gaps"]:
            done = {outcome.name for outcome in checked}
            idle = (check.against for check in self._product.job.checks if check.name not in done)
            texts += [
                f"{name!r} is missing wherever there is water, so it checks nothing."
                for name in idle
            ]
        return texts

    def attributes(self) -> dict[str, Any]:
        """Return the global attributes that are known only after the pass."""
        attrs: dict[str, Any] = {"columns_with_gaps": self.counts["columns_with_gaps"]}
        if checks := self.checks():
            attrs["checks"] = "\n".join(outcome.text for outcome in checks)
        if warnings := self.warnings():
            before = global_attributes(self._product).get("comment", "")
            attrs["comment"] = " ".join([before, *warnings]).strip()
        return attrs
