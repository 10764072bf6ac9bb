"""Helpers for the tests that compile or install."""

import os
import shutil
import subprocess

import pytest

# The names that each compiler may have, and the flags that docs/linking.md gives for its bits.
GNU_BITS, INTEL_BITS = ("-fno-fast-math", "-ffp-contract=off"), ("-fp-model", "source", "-no-fma")
COMPILERS = {
    "gfortran": (["gfortran"], GNU_BITS),
    "gfortran-current": (["gfortran-current"], GNU_BITS),
    "flang": (["flang-new-19", "flang-19", "flang-new", "flang"], GNU_BITS),
    "ifx": (["ifx"], INTEL_BITS),
}


def run(*command, cwd, code=0, **environment):
    result = subprocess.run(
        [str(word) for word in command], cwd=cwd, capture_output=True, text=True, timeout=1500,
        env=os.environ | {key: str(value) for key, value in environment.items()},
    )  # fmt: skip
    assert result.returncode == code, result.stdout[-3000:] + result.stderr[-3000:]
    return result.stdout + result.stderr


def need(*names):
    """Return the first of these programs that is installed. CI must have one."""
    for name in names:
        if shutil.which(name):
            return name
    (pytest.fail if os.environ.get("PYEOS_REQUIRE_TOOLS") else pytest.skip)(
        f"{names[0]} is not installed"
    )
    return None


def same_bits(compiler):
    """Return the command that compiles with the bits of every other build."""
    names, flags = COMPILERS.get(compiler, ([compiler], GNU_BITS))
    return need(*names), *flags


def copy_source(root, target):
    """Copy the project without anything that was built in it."""
    ignored = shutil.ignore_patterns(".*", "build", "dist", "__pycache__")
    return shutil.copytree(root, target, ignore=ignored)
