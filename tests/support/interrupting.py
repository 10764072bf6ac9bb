"""Runs a command or a function many times, with a signal at another seeded moment in each.

    python interrupting.py WORK TRIALS

A moment is a number of steps of the main thread, so it falls inside the standard library's locks
as readily as anywhere. The program prints what each trial ended with. It never ends on a deadlock.
"""

import faulthandler
import io
import json
import os
import random
import signal
import sys
import threading
from functools import partial

import numpy as np
import xarray as xr
from xarray.backends.netCDF4_ import NETCDF4_PYTHON_LOCK

import pyeos
from pyeos import _cli
from pyeos._core import tuning
from pyeos._files import locks

tuning.WRITE_BLOCK_CELLS = tuning.VALIDATE_BLOCK_CELLS = 200
pyeos.set_num_threads(2)
POINTS = np.full(1 << 18, 10.0)
SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP
LOCKING = ("threading.py", "contextlib.py", "locks.py", "interrupts.py", "handles.py", "output.py")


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
        if frame.f_code.co_filename.endswith(LOCKING):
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


def main(work, trials):
    for number in SIGNALS:
        signal.signal(number, signal.default_int_handler)
    report, sys.stdout = partial(print, file=sys.stdout, flush=True), io.StringIO()
    work()
    steps, draw = run(work, (), 0)[1], random.Random(0)
    for _ in range(trials):
        faulthandler.dump_traceback_later(60, exit=True)
        first = draw.randrange(1, steps)
        code, _ = run(work, (first, first + draw.randrange(1, 60)), draw.choice(SIGNALS))
        for thread in threading.enumerate():
            if thread.name.startswith("pyeos") and work is not WORK["threads"]:
                thread.join()
        held = locks._LOCK.locked() or any(lock.locked() for lock in NETCDF4_PYTHON_LOCK.locks)
        report(json.dumps({"code": code, "held": held, "files": sorted(os.listdir())}))
    report(json.dumps({"code": work()}))


if __name__ == "__main__":
    main(WORK[sys.argv[1]], int(sys.argv[2]))
