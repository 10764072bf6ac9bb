"""A file that changes while it is read is refused, and gives no result."""

import os
from pathlib import Path

import pytest
import runs
from commands import refusal

import pyeos
from pyeos._files.series import window

RUN = runs.cf()


def cut_short(path):
    path.write_bytes(path.read_bytes()[:-3000])


def replaced(path):
    (other := path.with_name("other")).write_bytes(path.read_bytes()[:-8] + bytes(8))
    os.utime(other, ns=(0, path.stat().st_mtime_ns + 10**9))
    other.replace(path)


@pytest.mark.parametrize("command", ["validate", "geopotential"])
@pytest.mark.parametrize("harm", [cut_short, replaced, Path.unlink])
@pytest.mark.parametrize("name", ["ocean.nc", "state.0000000072.data"])
def test_an_input_that_changes_during_a_run(cli, tmp_path, monkeypatch, command, harm, name):
    if name == "ocean.nc":
        RUN.to_netcdf(tmp_path / name, format="NETCDF3_CLASSIC")
    else:
        runs.mitgcm(tmp_path)
    plan, harms = window.Window.of.__func__, [harm]

    def after_harm(cls, stored, index):
        if len(stored.sizes) == 4 and harms:
            harms.pop()(tmp_path / name)
        return plan(cls, stored, index)

    monkeypatch.setattr(window.Window, "of", classmethod(after_harm))
    flags = ["-o", tmp_path / "out.nc"] * (command == "geopotential")
    assert f"{name}: it was changed or removed" in refusal(cli, command, tmp_path, *flags)
    assert not list(tmp_path.glob("*out.nc*"))


def test_a_lazy_dataset_whose_file_has_changed(cf_folder):
    state = pyeos.open_dataset(cf_folder)
    replaced(cf_folder / "ocean.nc")
    with pytest.raises(pyeos.InputError, match="changed"):
        state.load()
