"""Joins the dask.distributed cluster that --scheduler names."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from .._core import InputError, printable, uninterrupted


@contextmanager
def cluster(address: str | None) -> Iterator[None]:
    """Work on the cluster at an address, if one is given."""
    if address is None:
        yield
        return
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
