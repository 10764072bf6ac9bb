"""Helpers for the tests that compile or install."""

import os
import shutil
import subprocess

import pytest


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


def copy_source(root, target):
    """Copy the project without anything that was built in it."""
    ignored = shutil.ignore_patterns(".*", "build", "dist", "__pycache__")
    return shutil.copytree(root, target, ignore=ignored)
