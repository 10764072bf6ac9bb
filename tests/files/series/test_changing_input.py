"""A file that changes while it is read is refused, and gives no result."""

import os
from pathlib import Path

import pytest
import runs
from commands import refusal

import pyeos
from pyeos._files.series import window

RUN = runs.cf()


def truncate(path):
    path.write_bytes(path.read_bytes()[:-3000])


def replace_with_same_size(path):
    """Replace a file with a near copy, whose time of change is one second later."""
    (other := path.with_name("other")).write_bytes(path.read_bytes()[:-8] + bytes(8))
    os.utime(other, ns=(0, path.stat().st_mtime_ns + 10**9))
    other.replace(path)


@pytest.mark.parametrize("command", ["validate", "geopotential"])
@pytest.mark.parametrize("harm", [truncate, replace_with_same_size, Path.unlink])
@pytest.mark.parametrize("name", ["ocean.nc", "state.0000000072.data"])
def test_an_input_that_changes_during_a_run_is_refused(
    cli, tmp_path, monkeypatch, command, harm, name
):
    if name == "ocean.nc":
        RUN.to_netcdf(tmp_path / name, format="NETCDF3_CLASSIC")
    else:
        runs.mitgcm(tmp_path)
    plan_window, pending_harms = window.Window.of.__func__, [harm]

    def harm_then_plan(cls, stored, index):
        """Harm the file once, just before the first block of a full-size variable is read."""
        if len(stored.sizes) == 4 and pending_harms:
            pending_harms.pop()(tmp_path / name)
        return plan_window(cls, stored, index)

    monkeypatch.setattr(window.Window, "of", classmethod(harm_then_plan))
    flags = ["-o", tmp_path / "out.nc"] * (command == "geopotential")
    assert f"{name}: it was changed or removed" in refusal(cli, command, tmp_path, *flags)
    assert not list(tmp_path.glob("*out.nc*"))


def test_a_lazy_dataset_refuses_a_file_that_has_changed(cf_folder):
    state = pyeos.open_dataset(cf_folder)
    replace_with_same_size(cf_folder / "ocean.nc")
    with pytest.raises(pyeos.InputError, match="changed"):
        state.load()
