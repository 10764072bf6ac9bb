"""What pyeos knows of each ocean model: one module for each, and the list of them.

A model's module holds three things, which `_finding.opening.Model` declares:

- `CONVENTIONS` is the table of the model's names for its variables, dimensions and files.
- `recognise(catalog)` returns what shows that the model wrote the files, or else None.
- `describe(files)` reads the run's parameters, and returns the `Run`.

Each module opens by saying how its model is recognised, and what is peculiar about its water, its
vertical coordinate and the pressure that it gives its equation of state. No model imports another.
Read `cf.py` first, which is the shortest, and then `veros.py`, which has a little of everything.
"""

from __future__ import annotations

import os
from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .._finding.options import Options, checked_options

if TYPE_CHECKING:
    from .._files.catalog import Inputs, Precisions
    from .._files.variables.periods import Period
    from .._finding.opening import Purpose
    from .._ocean.run import Run

# Each name that --model takes, and its module. The modules are imported late, to keep --help quick.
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
    """Return the checked options of a config file, overridden by the options given directly."""
    return checked_options(config, given, MODELS)


def open_run(
    inputs: Inputs,
    options: Options,
    purpose: Purpose,
    extra_period: Period | None = None,
    precisions: Precisions | None = None,
) -> Run:
    """Return the run that some files hold, as the module of the model that wrote them describes it.

    The option "time" leaves out the records outside its period, unless they are in
    `extra_period`. `precisions` overrule those that the files state.
    """
    from .._finding.opening import find_run

    models: dict[str, Any] = {
        name: import_module(f"{__name__}.{module}") for name, module in MODELS.items()
    }
    periods = [options["time"], *filter(None, [extra_period])] if "time" in options else []
    return find_run(models, inputs, options, purpose, periods, precisions)
