"""A child that is forked while another thread holds one of pyeos's locks can still work."""

import subprocess
import sys

import pytest
import runs

# A thread holds a lock until the fork has begun. It then uses h5py, which has its own lock.
PROGRAM = """
import faulthandler, os, signal, sys, threading
import pyeos
from pyeos._core import units
from pyeos._files.formats import handles
from pyeos._layered.run import graph
import h5py
from xarray.backends.netCDF4_ import NETCDF4_PYTHON_LOCK

def hold(lock, is_held, is_forking):
    with lock:
        is_held.set()
        is_forking.wait()
        if uses_library:
            h5py.File("in.nc").close()

LOCKS = [
    (handles.netcdf_lock, True), (lambda: NETCDF4_PYTHON_LOCK, True),
    (lambda: units._LOADING_LOCK, False), (lambda: graph._TOTALS_LOCK, False),
]
faulthandler.dump_traceback_later(100, exit=True)
os.register_at_fork(before=lambda: is_forking.set())
sys.setswitchinterval(100)  # So the holder runs on only if the fork waits for it.
for lock, uses_library in LOCKS:
    is_held, is_forking = threading.Event(), threading.Event()
    holder = threading.Thread(target=hold, args=(lock(), is_held, is_forking))
    holder.start()
    is_held.wait()
    if (child := os.fork()) == 0:
        signal.alarm(20)
        with lock():
            pass
        os._exit(pyeos.validate("in.nc").verdict != "match")
    print(os.waitpid(child, 0)[1])
    holder.join()
"""


@pytest.mark.slow
def test_a_fork_waits_for_each_lock(tmp_path):
    runs.cf().to_netcdf(tmp_path / "in.nc")
    command = [sys.executable, "-c", PROGRAM]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode, result.stdout.split()) == (0, ["0"] * 4), result.stderr
