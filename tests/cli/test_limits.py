"""A message names the limit of the system that was hit, and does not blame a file."""

import errno
import os
import resource
import subprocess
import sys
from contextlib import contextmanager

import pytest
import runs
from commands import refusal

import pyeos
from pyeos._layered.run import execution


def failing_with(error):
    def fail(*_, **__):
        raise error

    return fail


def system_error(number):
    return OSError(number, os.strerror(number))


@pytest.fixture
def run_file(tmp_path):
    runs.complete_cf().to_netcdf(tmp_path / "in.nc")
    return tmp_path / "in.nc"


@pytest.mark.parametrize("output", ["out.nc", "out.zarr"])
@pytest.mark.parametrize(
    ("error", "words"),
    [
        (system_error(errno.ENOSPC), "the disk is full"),
        (system_error(errno.EDQUOT), "quota"),
        (system_error(errno.EMFILE), "raise ulimit -n, or use fewer --workers"),
        (system_error(errno.EAGAIN), "ulimit -u"),
        (RuntimeError("can't start new thread"), "ulimit -u"),
        (MemoryError(), "memory ran out"),
    ],
)
def test_a_limit_that_stops_the_work_is_named(cli, run_file, monkeypatch, output, error, words):
    monkeypatch.setattr(execution, "block_results", failing_with(error))
    message = refusal(cli, "geopotential", run_file, "-o", run_file.with_name(output))
    assert (words in message, "permissions" in message) == (True, False)
    assert os.listdir(run_file.parent) == ["in.nc"]


@pytest.mark.parametrize(("number", "words"), [(errno.ENOSPC, "is full"), (errno.EDQUOT, "quota")])
def test_a_limit_that_the_netcdf_library_hides_is_found(cli, run_file, monkeypatch, number, words):
    monkeypatch.setattr(execution, "block_results", failing_with(RuntimeError("NetCDF: HDF error")))
    monkeypatch.setattr(os, "fsync", failing_with(system_error(number)))
    assert words in refusal(cli, "geopotential", run_file, "-o", run_file.with_name("out.nc"))
    assert os.listdir(run_file.parent) == ["in.nc"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    ["geopotential in.nc -o a.nc", "geopotential in.nc -o a.zarr", "validate in.nc --plot a.png"],
)
def test_the_limit_on_a_files_size_is_named(run_file, arguments):
    program = (
        "import resource, sys, matplotlib.font_manager; from pyeos._cli import main; "
        "resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)); sys.exit(main())"
    )
    command = [sys.executable, "-B", "-c", program, *arguments.split()]
    result = subprocess.run(command, cwd=run_file.parent, capture_output=True, text=True)
    assert (result.returncode, "2,000 bytes; raise ulimit -f" in result.stderr) == (2, True)
    assert not list(run_file.parent.glob("a.*"))


@contextmanager
def no_more_open_files():
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (3, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)


def test_an_input_is_not_called_damaged_for_want_of_descriptors(run_file):
    dataset = pyeos.open_dataset(run_file)
    dataset.CT.compute(scheduler="synchronous")  # This loads the modules that reading needs.
    for read in (
        lambda: pyeos.open_dataset(run_file),
        lambda: dataset.CT.compute(scheduler="synchronous"),
    ):
        with pytest.raises(pyeos.InputError, match="only 3 files may be"), no_more_open_files():
            read()
