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
from pyeos._core.interrupts import uninterrupted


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
def test_signals_at_seeded_moments(tmp_path, work, trials, output):
    runs.cf().to_netcdf(tmp_path / "in.nc")
    script = Path(__file__).parents[1] / "support" / "interrupting.py"
    done = subprocess.run(
        [sys.executable, script, work, str(trials)], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert work not in ("netcdf", "zarr") or "Traceback" not in done.stderr
    *ends, afterwards = map(json.loads, done.stdout.splitlines())
    assert afterwards == {"code": 0}
    assert {end["code"] for end in ends} <= {0, 130}
    assert sum(end["code"] == 130 for end in ends) > 0.7 * trials
    assert not any(end["held"] for end in ends)
    assert {name for end in ends for name in end["files"]} == {"in.nc", output or "in.nc"}
    if output:
        engine = "zarr" if work == "zarr" else "netcdf4"
        written = xr.load_dataset(tmp_path / output, engine=engine, decode_times=False)
        xr.testing.assert_allclose(written, pyeos.geopotential_dataset(tmp_path / "in.nc").load())


def test_a_held_signal_reaches_its_handler_afterwards():
    events = []
    before = signal.signal(signal.SIGTERM, handler := lambda *_: events.append("handled"))
    try:
        with uninterrupted():
            with uninterrupted():
                signal.raise_signal(signal.SIGTERM)
            events.append("finished")
        assert events == ["finished", "handled"]
        assert signal.getsignal(signal.SIGTERM) is handler
    finally:
        signal.signal(signal.SIGTERM, before)
