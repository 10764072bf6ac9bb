"""Chooses where a command works: on the cores that --workers allows, or on a cluster."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from .._core import InputError, cleaning_up, uninterrupted
from .._core.threads import get_num_threads


@contextmanager
def workers(count: int | None, address: str | None) -> Iterator[None]:
    """Work on the cluster at an address if one is given, and otherwise on this machine."""
    from .._blocks.pool import as_command

    if count is not None and count < 1:
        raise InputError(f"--workers is {count}; give a number of cores, of at least 1")
    cluster = nullcontext() if address is None else _cluster(address)
    with as_command(count or get_num_threads()), cluster:
        yield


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
