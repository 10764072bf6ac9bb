"""Chooses where a command works: on the cores that --workers allows, or on a cluster."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from .._core import InputError, printable, uninterrupted
from .._core.threads import get_num_threads, using_threads


@contextmanager
def workers(count: int | None, address: str | None) -> Iterator[None]:
    """Work on the cluster at an address if one is given, and else on this machine."""
    from .._ocean.processes import with_processes

    if count is not None and count < 1:
        raise InputError(f"--workers is {count}; give a number of cores, of at least 1")
    count = count or get_num_threads()
    with using_threads(count), with_processes(count) if address is None else _cluster(address):
        yield


@contextmanager
def _cluster(address: str) -> Iterator[None]:
    import dask

    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs dask.distributed: pip install distributed") from None
    try:
        client = Client(address, timeout=dask.config.get("distributed.comm.timeouts.connect"))
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: no scheduler answers ({error}); check the address") from None
    try:
        with uninterrupted():
            idle = not client.nthreads()
        if idle:  # An adaptive cluster starts its workers only when there is work
            text = f"the scheduler at {address} has no workers; waiting for one"
            print(f"pyeos: warning: {printable(text)}", file=sys.stderr, flush=True)
        yield
    finally:
        with uninterrupted():
            client.close()
