from pathlib import Path

import pytest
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
