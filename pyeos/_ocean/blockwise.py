"""Runs a function over the blocks of a run, on whichever dask scheduler is active."""

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from itertools import islice, product
from math import prod
from typing import Any, TypeVar

import dask
import numpy as np
from dask.base import compute
from dask.delayed import delayed

from .._core.errors import InputError
from .._core.threads import get_num_threads, serial
from .._files.stored import Index, Stored
from .._models.cf import Run
from .._models.state import Block

Result = TypeVar("Result")
Progress = Callable[[int, int], None]

_GROWTH = 2  # How far beyond its target a block may grow to hold a file's chunk whole


def cuts(run: Run, target: int) -> dict[str, list[slice]]:
    """Return the cuts along each dimension, for blocks of about `target` cells.

    A compressed chunk is read whole, so blocks are multiples of chunks where memory allows.
    """
    sizes, chunks = run.grid.sizes, run.grid.chunks
    whole = run.settings.vertical if run.settings.whole_columns else None
    steps = {dim: size if dim == whole else min(chunks[dim], size) for dim, size in sizes.items()}
    free = [dim for dim in sizes if dim != whole]
    for dim in free:
        excess = -(-prod(steps.values()) // (_GROWTH * target))
        steps[dim] = -(-steps[dim] // excess)
    for dim in reversed(free):
        steps[dim] = min(sizes[dim], steps[dim] * max(target // prod(steps.values()), 1))
    return {
        dim: [slice(i, min(i + steps[dim], size)) for i in range(0, size, steps[dim])]
        for dim, size in sizes.items()
    }


def _work(function: Callable[[Block], Result], plan: Callable[..., Block], data: Any) -> Result:
    with serial(), np.errstate(all="ignore"):  # Land holds anything; NaN is dealt with by name
        return function(plan(data))


def task(run: Run, function: Callable[[Block], Any], index: Index) -> Any:
    """Return the task that reads one block and applies the function to it."""
    inputs: Mapping[str, Stored] = run.inputs
    pairs = {role: stored.window(index) for role, stored in inputs.items()}
    plan = partial(Block, run.settings, index, {role: pair[0] for role, pair in pairs.items()})
    data = {role: pair[1] for role, pair in pairs.items()}
    return delayed(partial(_work, function, plan), name="pyeos-block", pure=False)(data)


def _client() -> Any:
    try:
        return sys.modules["distributed"].default_client()
    except (KeyError, ValueError):
        return None


def stream(
    run: Run,
    function: Callable[[Block], Result],
    target: int,
    per_thread: int,
    progress: Progress | None = None,
) -> Iterator[tuple[Index, Result]]:
    """Yield each block's result, in an order that no scheduler changes.

    Blocks go to dask a batch at a time, so neither the graph nor the results grow with the data.
    """
    spans = cuts(run, target)
    indices = (dict(zip(spans, parts, strict=True)) for parts in product(*spans.values()))
    done, total = 0, prod(map(len, spans.values()))
    client = _client()
    threads = max(sum(client.nthreads().values()), 1) if client else get_num_threads()
    keywords = {} if client else {"num_workers": dask.config.get("num_workers", threads)}
    while batch := list(islice(indices, per_thread * threads)):
        if progress:
            progress(done, total)
        tasks = [task(run, function, index) for index in batch]
        yield from zip(batch, compute(*tasks, **keywords), strict=True)
        done += len(batch)
    if progress:
        progress(done, total)


@contextmanager
def cluster(address: str | None) -> Iterator[None]:
    """Work on the dask.distributed cluster at an address, if one is given."""
    if address is None:
        yield
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs dask.distributed: pip install distributed") from None
    try:
        client = Client(address, timeout=dask.config.get("distributed.comm.timeouts.connect"))
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: no scheduler answers ({error}); check the address") from None
    with client:
        yield
