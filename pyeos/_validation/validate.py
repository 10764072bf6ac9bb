"""The entry to validation: opens a run, passes over its data, and returns the report."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Unpack, cast

import numpy as np

from .._core import EOS, ModelEOS
from .._files.catalog import Inputs
from .._files.formats.handles import keep_files_open
from .._finding.options import Options, RunOptions
from .._models import open_run, read_options
from .processing import report_on
from .report.report import Report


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
    # The inputs may be opened twice.
    inputs = cast(Inputs, list(data) if isinstance(data, Iterator) else data)
    return report_on(lambda known: open_run(inputs, options, "fields", precisions=known), options)
