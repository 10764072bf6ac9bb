"""Runs a command or a function many times, with a signal at another seeded moment in each.

    python interrupting.py WORK TRIALS MOMENTS

A moment is a number of steps of the main thread, so it falls inside the standard library's locks
as readily as anywhere. The program prints what each trial ended with. It never ends on a deadlock.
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

tuning.WRITE_BLOCK_CELLS = tuning.VALIDATE_BLOCK_CELLS = 200
pyeos.set_num_threads(2)
POINTS = np.full(1 << 18, 10.0)
SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP
LOCKING = ("threading.py", "contextlib.py", "interrupts.py", "handles.py", "atomic.py")
LAST_STEPS = 350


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


def run(work, moments, number):
    """Return the exit code, and how many calls and returns there were in code that takes locks."""
    steps = 0

    def step(frame, *_):
        nonlocal steps
        # This hook runs even as an unfinished expression is dropped, which no signal can cut.
        code = frame.f_code
        if os.path.basename(code.co_filename) in LOCKING and code.co_name != "<genexpr>":
            steps += 1
            if steps in moments:
                os.kill(os.getpid(), number)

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


def anywhere(steps, trials, draw):
    """Yield the moments of two signals in quick succession."""
    for _ in range(trials):
        first = draw.randrange(1, steps)
        yield first, first + draw.randrange(1, 60)


def at_the_end(steps, trials, draw):
    """Yield moments of one signal, at even intervals over the steps in which files are closed."""
    for moment in np.linspace(steps - LAST_STEPS, steps, trials, dtype=int):
        yield (moment,)


def twice_at_the_end(steps, trials, draw):
    for (first,) in at_the_end(steps, trials, draw):
        yield first, first + draw.randrange(1, 20)


MOMENTS = {x.__name__: x for x in (anywhere, at_the_end, twice_at_the_end)}


def main(work, trials, moments):
    for number in SIGNALS:
        signal.signal(number, signal.default_int_handler)
    report, sys.stdout = partial(print, file=sys.stdout, flush=True), io.StringIO()
    work()
    steps, draw = run(work, (), 0)[1], random.Random(0)
    gc.collect()
    gc.freeze()
    gc.disable()  # So that what an interrupt leaves to the collector can be counted
    for chosen in moments(steps, trials, draw):
        faulthandler.dump_traceback_later(60, exit=True)
        code, _ = run(work, chosen, draw.choice(SIGNALS))
        for thread in threading.enumerate():
            if thread.name.startswith("pyeos") and work is not WORK["threads"]:
                thread.join()
        held = handles._LOCK.locked() or any(lock.locked() for lock in NETCDF4_PYTHON_LOCK.locks)
        end = {"code": code, "held": held, "files": sorted(os.listdir()), "open": open_files()}
        gc.collect()
        report(json.dumps(end | {"collected": end["open"] - open_files()}))
    report(json.dumps({"code": work()}))


if __name__ == "__main__":
    main(WORK[sys.argv[1]], int(sys.argv[2]), MOMENTS[sys.argv[3]])
