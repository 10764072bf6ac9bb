"""No interrupt leaves a lock held or a part of a file behind, wherever it lands."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import runs
import xarray as xr

import pyeos


def ends_of_trials(folder, work, trials, moments):
    """Return how each trial ended, having checked what must hold whenever a signal comes."""
    runs.cf().to_netcdf(folder / "in.nc")
    script = Path(__file__).parents[1] / "support" / "interrupting.py"
    command = [sys.executable, "-X", "faulthandler", script, work, str(trials), moments]
    process = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    errors = process.stderr.replace("pyeos: interrupted\n", "")
    assert process.returncode == 0, errors
    assert work not in ("netcdf", "zarr") or "Traceback" not in errors
    *ends, afterwards = map(json.loads, process.stdout.splitlines())
    assert afterwards == {"code": 0}
    assert {end["code"] for end in ends} <= {0, 130}
    assert not any(end["locked"] for end in ends)
    # The collector would close a file while another thread is in the library, which crashes.
    assert not any(end["collected"] for end in ends)
    return ends


@pytest.mark.slow
@pytest.mark.parametrize(
    ("work", "trials", "output"),
    [
        ("netcdf", 150, "out.nc"),
        ("zarr", 15, "out.zarr"),
        ("validate", 60, None),
        ("dataset", 60, None),
        ("threads", 150, None),
    ],
)
def test_signals_at_seeded_moments_leave_no_partial_output(tmp_path, work, trials, output):
    ends = ends_of_trials(tmp_path, work, trials, "anywhere")
    # Most trials must really be interrupted, or they would show nothing.
    assert sum(end["code"] == 130 for end in ends) > 0.7 * trials
    assert {name for end in ends for name in end["files"]} == {"in.nc", output or "in.nc"}
    if output:
        engine = "zarr" if work == "zarr" else "netcdf4"
        written = xr.load_dataset(tmp_path / output, engine=engine, decode_times=False)
        xr.testing.assert_allclose(written, pyeos.geopotential_dataset(tmp_path / "in.nc").load())


@pytest.mark.slow
@pytest.mark.parametrize("work", ["netcdf", "validate"])
def test_a_signal_as_the_files_are_closed_leaves_none_open(tmp_path, work):
    ends = ends_of_trials(tmp_path, work, 100, "at_the_end")
    assert not any(end["open"] for end in ends)


@pytest.mark.slow
def test_a_file_that_two_signals_leave_open_is_kept_from_the_collector(tmp_path):
    ends = ends_of_trials(tmp_path, "validate", 100, "twice_at_the_end")
    assert any(end["code"] == 130 for end in ends)


# This program gets a signal at its fourth block, or with "full" meets a limit on the size of files.
MIDWAY = """
import os, resource, signal, sys
from pyeos import _cli
from pyeos._core import tuning
from pyeos._layered.run import execution
tuning.WRITE_BLOCK_CELLS, results = 50, execution.block_results
def interrupted(*arguments):
    for k, block in enumerate(results(*arguments)):
        if k == 3 and sys.argv[1] != "full":
            os.kill(os.getpid(), getattr(signal, sys.argv[1]))
        yield block
execution.block_results = interrupted
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)
if sys.argv[1] == "full":
    resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000))
sys.exit(_cli.main(["geopotential", "in.nc", "-o", "out.nc", "--overwrite"]))
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("how", "code"),
    [
        *((name, 130) for name in ("SIGINT", "SIGTERM", "SIGHUP")),
        *((name, 128 + getattr(signal, name)) for name in ("SIGXCPU", "SIGUSR1", "SIGUSR2")),
        ("SIGKILL", -9),
        ("full", 2),
    ],
)
def test_a_run_cut_short_leaves_the_old_file(tmp_path, how, code):
    runs.cf().drop_vars(["rho", "p"]).to_netcdf(tmp_path / "in.nc")
    (tmp_path / "out.nc").write_text("old")
    result = subprocess.run(
        [sys.executable, "-c", MIDWAY, how],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (result.returncode, (tmp_path / "out.nc").read_text()) == (code, "old"), result.stderr
    assert "Traceback" not in result.stderr
    assert how != "full" or "30,000 bytes; raise ulimit -f" in result.stderr
    assert how != "SIGXCPU" or "ulimit -t" in result.stderr
    # Only SIGKILL, which cannot be caught, leaves the temporary file behind.
    assert len(list(tmp_path.iterdir())) == 2 + (how == "SIGKILL")
