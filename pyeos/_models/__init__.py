"""One module for each model. `_finding.opening.Model` says what each must hold."""

from __future__ import annotations

import os
from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .._finding.options import Options, combine

if TYPE_CHECKING:
    from .._files.catalog import Inputs
    from .._files.variables.periods import Period
    from .._finding.opening import Purpose
    from .._ocean.run import Run

# Each name that --model takes, and its module. Those are imported late, to keep --help quick.
MODELS = {
    "mitgcm": "mitgcm",
    "mom6": "mom6",
    "mom5": "mom5",
    "nemo": "nemo",
    "roms": "roms",
    "croco": "roms",
    "veros": "veros",
    "pop": "pop",
    "fesom": "fesom",
    "fvcom": "fvcom",
    "mpas": "mpas",
    "blom": "blom",
    "gotm": "gotm",
    "cf": "cf",
}


def read_options(config: str | os.PathLike[str] | None, given: Mapping[str, Any]) -> Options:
    """Return the checked options of a config file, with those given directly on top."""
    return combine(config, given, MODELS)


def open_run(inputs: Inputs, options: Options, purpose: Purpose, also: Period | None = None) -> Run:
    """Return the run that some files hold, as the model that wrote them describes it.

    If the option "time" leaves records out, those of the period `also` are kept.
    """
    from .._finding.opening import find_run

    models: dict[str, Any] = {k: import_module(f"{__name__}.{x}") for k, x in MODELS.items()}
    periods = [options["time"], *filter(None, [also])] if "time" in options else []
    return find_run(models, inputs, options, purpose, periods)
