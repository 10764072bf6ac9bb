"""Chooses where a command works: on the cores that --workers allows, or on a cluster."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING

from .._core import InputError, cleaning_up, printable, uninterrupted

if TYPE_CHECKING:
    from .._blocks.pool import Usage


@contextmanager
def workers(count: int | None, address: str | None) -> Iterator["Usage"]:
    """Work on the cluster at an address if one is given, and otherwise on this machine."""
    from .._blocks.pool import as_command

    if count is not None and count < 1:
        raise InputError(f"--workers is {count}; give a number of cores, of at least 1")
    cluster = nullcontext() if address is None else _cluster(address)
    with as_command(count) as usage, cluster:
        yield usage


def usage_text(usage: "Usage") -> str:
    """Return the sentences of a summary that say what a command has used, and why."""
    if usage.cluster_threads:
        return f"Workers: the cluster's {usage.cluster_threads:,} threads."
    (count, source), (memory, why_memory) = usage.budget
    kind = "processes" if usage.has_processes else "threads" if count > 1 else "thread"
    text = f"Workers: {count:,} {kind}, set by {source}. "
    text += f"Memory budget: {memory / 1e9:.3g} GB, {why_memory}"
    if usage.scratch_bytes:
        folder = printable(tempfile.gettempdir())
        text += f"; and about {usage.scratch_bytes / 1e9:.2g} GB of scratch files in {folder}"
    return f"{text}."


@contextmanager
def _cluster(address: str) -> Iterator[None]:
    import dask

    from .terminal import warn

    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs dask.distributed: pip install distributed") from None
    try:
        client = Client(address, timeout=dask.config.get("distributed.comm.timeouts.connect"))
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: no scheduler answers ({error}); check the address") from None
    with cleaning_up(client.close):
        with uninterrupted():
            lacks_workers = not client.nthreads()
        if lacks_workers:  # This is no error: an adaptive cluster starts workers on demand.
            warn(f"the scheduler at {address} has no workers; waiting for one")
        yield
