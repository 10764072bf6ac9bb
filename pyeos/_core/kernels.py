"""Loads the build of the Fortran kernels that suits this CPU."""

import os
from importlib import import_module
from pathlib import Path
from typing import Any


def runnable_builds() -> list[str]:
    """Return the names of the builds that this CPU can run, with the fastest last."""
    try:
        cpu = import_module("pyeos._cpu")
    except ModuleNotFoundError as error:
        raise ImportError(
            f"{Path(__file__).parents[1]} holds the source of pyeos, without its compiled kernels. "
            "Start Python in another folder to use an installed pyeos, or run 'make venv' and "
            "use .venv/bin/python."
        ) from error
    return ["baseline", *(name for name in ("avx2", "avx512") if getattr(cpu, name))]


def _choose_build() -> str:
    """Return the build that PYEOS_ISA names, or else the fastest that this CPU can run."""
    builds = runnable_builds()
    build = os.environ.get("PYEOS_ISA", "").strip().lower() or builds[-1]
    if build not in builds:
        raise ImportError(f"PYEOS_ISA is {build!r}, but this CPU runs only {', '.join(builds)}")
    return build


_BUILD = _choose_build()
fortran: Any = import_module(f"pyeos._kernels_{_BUILD}")


def instruction_set() -> str:
    """Return the build of the kernels in use: "baseline", "avx2" or "avx512".

    pyeos uses the fastest build that the CPU runs, unless the environment variable PYEOS_ISA names
    another. All builds give the same bits.
    """
    return _BUILD
