"""Runs a command or a function many times, with a signal at another seeded moment in each.

    python interrupting.py WORK TRIALS MOMENTS

A moment is a number of steps of the main thread, so it falls inside the standard library's locks
as readily as anywhere. The program prints how each trial ended. On a deadlock it prints each
thread's stack, and exits.
"""

import faulthandler
import gc
import io
import json
import os
import random
import signal
import sys
import threading
from functools import partial

import netCDF4
import numpy as np
import xarray as xr
from xarray.backends.netCDF4_ import NETCDF4_PYTHON_LOCK

import pyeos
from pyeos import _cli
from pyeos._core import tuning
from pyeos._files.formats import handles

tuning.WRITE_BLOCK_CELLS = tuning.VALIDATE_BLOCK_CELLS = 200  # So that there are several blocks
pyeos.set_num_threads(2)
POINTS = np.full(1 << 18, 10.0)  # Enough for two threads to share
SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP
# Only the calls and returns in these files count as steps.
LOCKING_FILES = ("threading.py", "contextlib.py", "interrupts.py", "handles.py", "atomic.py")
LAST_STEPS = 350  # The files are closed within this many steps of the end.
DEADLOCK_SECONDS = 60


def command(output):
    return _cli.main(["geopotential", "in.nc", "-o", output, "--overwrite"])


def validate_a_dataset():
    return int(pyeos.validate(DATASET).verdict != "match")


DATASET = xr.open_dataset("in.nc", decode_times=False, cache=False)
WORK = {
    "netcdf": lambda: command("out.nc"),
    "zarr": lambda: command("out.zarr"),
    "validate": lambda: int(pyeos.validate("in.nc").verdict != "match"),
    "dataset": validate_a_dataset,
    "threads": lambda: int(pyeos.rho(35, POINTS, 0).std() > 1e-9),
}


def run(work, moments, signal_number):
    """Do the work, with a signal at each of the moments. Return its exit code and its steps."""
    steps = 0

    def step(frame, *_):
        nonlocal steps
        # This hook runs even as an unfinished expression is dropped, which no signal can cut.
        code = frame.f_code
        if os.path.basename(code.co_filename) in LOCKING_FILES and code.co_name != "<genexpr>":
            steps += 1
            if steps in moments:
                os.kill(os.getpid(), signal_number)

    try:
        sys.setprofile(step)
        try:
            code = work()
        finally:
            sys.setprofile(None)
    except KeyboardInterrupt:
        code = 130
    return code, steps


def open_files():
    """Return how many NetCDF files are open, of those that came after `gc.freeze`."""
    return sum(type(x) is netCDF4.Dataset and x.isopen() for x in gc.get_objects())


def anywhere(steps, trials, rng):
    """Yield the moments of two signals in quick succession."""
    for _ in range(trials):
        first = rng.randrange(1, steps)
        yield first, first + rng.randrange(1, 60)


def at_the_end(steps, trials, rng):
    """Yield moments of one signal, at even intervals over the steps in which files are closed."""
    for moment in np.linspace(steps - LAST_STEPS, steps, trials, dtype=int):
        yield (moment,)


def twice_at_the_end(steps, trials, rng):
    """Yield the moments of `at_the_end`, each with a second signal soon after it."""
    for (first,) in at_the_end(steps, trials, rng):
        yield first, first + rng.randrange(1, 20)


MOMENTS = {x.__name__: x for x in (anywhere, at_the_end, twice_at_the_end)}


def main(work, trials, moments):
    for number in SIGNALS:
        signal.signal(number, signal.default_int_handler)
    report, sys.stdout = partial(print, file=sys.stdout, flush=True), io.StringIO()
    work()  # The first call takes more steps, since it imports modules.
    _, steps = run(work, moments=(), signal_number=0)
    rng = random.Random(0)
    gc.collect()
    gc.freeze()
    gc.disable()  # So that what an interrupt leaves to the collector can be counted
    for chosen in moments(steps, trials, rng):
        faulthandler.dump_traceback_later(DEADLOCK_SECONDS, exit=True)
        code, _ = run(work, chosen, rng.choice(SIGNALS))
        for thread in threading.enumerate():
            if thread.name.startswith("pyeos") and work is not WORK["threads"]:
                thread.join()
        is_locked = handles._LOCK.locked() or any(
            lock.locked() for lock in NETCDF4_PYTHON_LOCK.locks
        )
        end = {
            "code": code,
            "locked": is_locked,
            "files": sorted(os.listdir()),
            "open": open_files(),
        }
        gc.collect()
        report(json.dumps(end | {"collected": end["open"] - open_files()}))
    report(json.dumps({"code": work()}))


if __name__ == "__main__":
    main(WORK[sys.argv[1]], int(sys.argv[2]), MOMENTS[sys.argv[3]])
