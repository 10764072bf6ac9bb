"""The fixtures that the tests of every package share."""

from pathlib import Path

import casts
import commands
import numpy as np
import pytest
import routines
import runs
import xarray as xr
from folders import writable_copy
from hypothesis import settings
from writers import RUNS

import pyeos

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
HAS_SHARED = (SHARED / "reference").is_dir()

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark each test that reads ../shared as slow, so that `make quick` is the same for all."""
    for item in items:
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        if "shared" in item.fixturenames or parameters.get("origin") == "shared":
            item.add_marker(pytest.mark.slow)


@pytest.fixture(params=["teos48", "teos75"])
def eos(request):
    return pyeos.EOS(request.param)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    if not HAS_SHARED:
        pytest.skip("the reference values and real model output (../shared) are absent")
    return SHARED


@pytest.fixture
def output(shared):
    """Give the folder of real model output."""
    return shared / "model_output"


@pytest.fixture(params=["own", "shared"] if HAS_SHARED else ["own"])
def origin(request):
    """Run a test on the tests' own data, and again on that of ../shared where it is present."""
    return request.param


@pytest.fixture
def run_folder(origin, tmp_path):
    """Give a function that makes a writable copy of a named run, from the test's `origin`."""

    def give(name, *left_out):
        if origin == "shared":
            return writable_copy(SHARED / "model_output" / name, tmp_path / name, *left_out)
        (written := tmp_path / "written").mkdir()
        RUNS[name](written)
        return writable_copy(written, tmp_path / name, *left_out)

    return give


@pytest.fixture
def cli(capsys):
    """Give a function that runs a command, and returns its exit code, output and error text."""
    from pyeos._cli import main

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def refused(cli, tmp_path):
    """Give a function that checks that validate refuses, with all of some words in its message."""

    def check(*words, data=tmp_path, flags=()):
        err = commands.refusal(cli, "validate", data, "--json", *flags)
        for word in words:
            assert word in err

    return check


@pytest.fixture
def cf_folder(tmp_path):
    """Give a folder with a sound CF run in ocean.nc."""
    runs.cf().to_netcdf(tmp_path / "ocean.nc", format="NETCDF3_CLASSIC")
    return tmp_path


@pytest.fixture(params=["file", "dataset", "opened", "dask"])
def published(request, tmp_path):
    """Give profiles in each of the forms in which a user may have them."""

    def give(data):
        if request.param == "dataset":
            return data
        path = casts.save(data, tmp_path / "prof.nc")
        if request.param == "file":
            return path
        return xr.open_dataset(path, chunks={} if request.param == "dask" else None)

    return give


@pytest.fixture
def routine_values(origin):
    """Give the results of the models' own routines: at a few points, or at all of ../shared's."""
    if origin == "shared":
        return np.load(SHARED / "model_equations" / "model_values.npz")
    return routines.recorded()


@pytest.fixture
def small_blocks(monkeypatch):
    """Cut even a small run into many blocks."""
    for key in ("WRITE_BLOCK_CELLS", "LAZY_BLOCK_CELLS"):
        monkeypatch.setattr(f"pyeos._core.tuning.{key}", 7 * 20)  # 20 columns of 7 levels
