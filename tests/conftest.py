from pathlib import Path

import casts
import commands
import pytest
import runs
import xarray as xr
from hypothesis import settings

import pyeos

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")


@pytest.fixture(params=["teos48", "teos75"])
def eos(request):
    return pyeos.EOS(request.param)


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def shared(root):
    folder = root.parent / "shared"
    if not (folder / "reference").is_dir():
        pytest.skip("the reference values and real model output (../shared) are absent")
    return folder


@pytest.fixture
def cli(capsys):
    """Run the command line, and return its exit code, standard output and standard error."""
    from pyeos._cli import main

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def refused(cli, tmp_path):
    """Check that validate refuses, in a message that has all these words."""

    def check(*words, data=tmp_path, flags=()):
        err = commands.refusal(cli, "validate", data, "--json", *flags)
        for word in words:
            assert word in err

    return check


@pytest.fixture
def cf_folder(tmp_path):
    """A folder with a sound CF run in ocean.nc."""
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
