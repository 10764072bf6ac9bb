"""The entry to validation: opens a run, passes over its data, and returns the report."""

from __future__ import annotations

import os
from typing import Unpack

import numpy as np

from .._core import EOS, ModelEOS
from .._files.catalog import Inputs
from .._files.formats.handles import keep_files_open
from .._finding.options import Options, RunOptions
from .._models import open_run, read_options
from .passes import run_passes
from .report.report import Report
from .verdict import build_report


def validate(
    data: Inputs,
    *,
    eos: EOS | ModelEOS | str | int | None = None,
    config: str | os.PathLike[str] | None = None,
    **options: Unpack[RunOptions],
) -> Report:
    """Check a model's equation-of-state output, and name the cause if it is wrong.

    The work runs in threads, or on the active dask scheduler or client.

    Parameters
    ----------
    data
        A run's folder, files or globs, an xarray.Dataset, or a list of any of these.
    eos
        The equation to check against. The default is the run's own, or else the one that fits.
    config
        A .toml file of options, or a namelist that names the fit.
    **options
        Any key of the config file, such as ``temperature="thetao"`` or ``gravity=9.81``.

    Raises
    ------
    InputError
        If the output cannot be checked. A mismatch is a verdict, not an error.
    """
    return check(data, read_options(config, {"eos": eos, **options}))


@keep_files_open()
@np.errstate(all="ignore")  # Land may hold any value, and a wrong hypothesis may overflow.
def check(data: Inputs, options: Options) -> Report:
    """Return the report on a run, given options that have already been read."""
    run = open_run(data, options, "fields")
    return build_report(run, run_passes(run, options))
