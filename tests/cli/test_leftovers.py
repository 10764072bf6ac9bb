"""A rerun removes what a killed run left, and only names what may not be removed."""

import os
import signal
import subprocess
import sys

import pytest
import runs

from pyeos._output import leftovers
from pyeos._output.atomic import atomically

# This program starts on a file or a store. It is killed there, or at some move of the replacement.
KILLED = """
import os, signal, sys
from pathlib import Path
from pyeos._output.atomic import atomically
target, moves_left, replace = Path(sys.argv[1]), int(sys.argv[2]), os.replace
def count_down():
    global moves_left
    moves_left -= 1
    if moves_left < 0:
        os.kill(os.getpid(), signal.SIGKILL)
os.replace = lambda *paths: (replace(*paths), count_down())
with atomically(target, True, lambda _: ["mine"]) as temporary:
    temporary.mkdir() if target.suffix == ".zarr" else temporary.touch()
    count_down()
"""
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="elsewhere nothing is removed")


def kill_while_writing(target, moves=0):
    process = subprocess.run([sys.executable, "-c", KILLED, target, str(moves)])
    assert process.returncode == -signal.SIGKILL


@pytest.fixture
def rerun(cli, tmp_path):
    """Give a function that runs geopotential, and returns its warnings and the hidden files."""
    runs.cf().to_netcdf(tmp_path / "in.nc")

    def run(*flags):
        code, _, err = cli("geopotential", tmp_path / "in.nc", "--overwrite", *flags)
        assert code == 0
        return err, sorted(tmp_path.glob(".*"))

    return run


@pytest.mark.parametrize("name", ["out.nc", "out.zarr", "a[1]" + "x" * 200 + ".nc", "out.png"])
def test_what_a_killed_run_left_is_removed(rerun, tmp_path, name):
    kill_while_writing(tmp_path / name)
    (left,) = tmp_path.glob(".*")
    flags = ["-o", tmp_path / "out.nc", "--plot"] if name == "out.png" else ["-o"]
    err, hidden = rerun(*flags, tmp_path / name)
    assert (hidden, f"Removed {left}" in err) == ([], True)


def test_the_file_of_a_run_that_is_alive_is_named_and_kept(rerun, tmp_path):
    with atomically(tmp_path / "out.nc", overwrite=True) as temporary:
        temporary.write_text("the slower run's")
        err, hidden = rerun("-o", tmp_path / "out.nc")
        assert (hidden, temporary.name in err) == ([temporary], True)


def test_the_file_of_another_node_is_named_and_kept(rerun, tmp_path, monkeypatch):
    kill_while_writing(tmp_path / "out.nc")
    (left,) = tmp_path.glob(".*")
    system, _, *rest = os.uname()
    monkeypatch.setattr(os, "uname", lambda: os.uname_result((system, "another-node", *rest)))
    err, hidden = rerun("-o", tmp_path / "out.nc")
    assert (hidden, left.name in err) == ([left], True)


def test_an_older_releases_file_is_named_and_a_users_is_left_alone(rerun, tmp_path):
    paths = [tmp_path / ".out.nc.0123abcd.part", tmp_path / ".out.nc.mine.part"]
    for path in paths:
        path.touch()
    err, hidden = rerun("-o", tmp_path / "out.nc")
    assert (hidden, [path.name in err for path in paths]) == (paths, [True, False])


@pytest.mark.parametrize("moves", range(1, 6))
def test_no_moment_of_replacing_a_store_loses_the_users_entries(tmp_path, moves):
    (store := tmp_path / "out.zarr").mkdir()
    (store / ".zgroup").touch()
    (store / "mine").touch()
    kill_while_writing(store, moves)
    left = list(tmp_path.glob(".*"))
    warnings = " ".join(leftovers.clear_leftovers(store))
    assert [path.name in warnings for path in left] == [True] * max(len(left), 1)
    assert sum("mine" in files for *_, files in os.walk(tmp_path)) == 1
