"""Helpers for the tests that compile or install."""

import os
import shutil
import subprocess
from typing import NamedTuple

import pytest


class Compiler(NamedTuple):
    """How to call a compiler."""

    names: list[str]  # The names that its program may have
    bit_flags: tuple[str, ...]  # The flags that docs/linking.md gives for pyeos's bits


GNU_BITS, INTEL_BITS = ("-fno-fast-math", "-ffp-contract=off"), ("-fp-model", "source", "-no-fma")
COMPILERS = {
    "gfortran": Compiler(["gfortran"], GNU_BITS),
    "gfortran-current": Compiler(["gfortran-current"], GNU_BITS),
    "flang": Compiler(["flang-new-19", "flang-19", "flang-new", "flang"], GNU_BITS),
    "ifx": Compiler(["ifx"], INTEL_BITS),
}
_TIMEOUT = 1500  # [s]
_SHOWN_ON_FAILURE = 3000  # Characters from the end of each stream


def run(*command, cwd, code=0, **environment):
    """Run a program, check its exit code, and return its standard output and error together."""
    result = subprocess.run(
        [str(word) for word in command], cwd=cwd, capture_output=True, text=True, timeout=_TIMEOUT,
        env=os.environ | {key: str(value) for key, value in environment.items()},
    )  # fmt: skip
    last_words = result.stdout[-_SHOWN_ON_FAILURE:] + result.stderr[-_SHOWN_ON_FAILURE:]
    assert result.returncode == code, last_words
    return result.stdout + result.stderr


def need(*names):
    """Return the first of these programs that is installed.

    If none is, the test is skipped, or fails where PYEOS_REQUIRE_TOOLS is set, as it is in CI.
    """
    for name in names:
        if shutil.which(name):
            return name
    give_up = pytest.fail if os.environ.get("PYEOS_REQUIRE_TOOLS") else pytest.skip
    return give_up(f"{names[0]} is not installed")


def same_bits(compiler):
    """Return the command that compiles with the bits of every other build."""
    names, flags = COMPILERS.get(compiler, Compiler([compiler], GNU_BITS))
    return need(*names), *flags


def copy_source(root, target):
    """Copy the project without anything that was built in it."""
    ignored = shutil.ignore_patterns(".*", "build", "dist", "__pycache__")
    return shutil.copytree(root, target, ignore=ignored)
