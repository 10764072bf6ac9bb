"""The public functions that give a run, or its diagnostics, as a lazy xarray.Dataset."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence
from typing import Unpack

import xarray as xr
from numpy.typing import ArrayLike

from ..._core import EOS
from ..._files.catalog import Inputs
from ..._finding.options import RunOptions
from ..._models import read_options
from ..integrals.integrals import ReferencePressure
from ..plan.product import Product
from ..plan.request import diagnostics_of, state_of
from .graph import as_dataset
from .without_gaps import without_gaps_in_means
from .write_netcdf import COMPRESSION


def _lazy_dataset(product: Product) -> xr.Dataset:
    """Return a product as a Dataset, after giving the warnings that are already known."""
    for text in product.warnings:
        warnings.warn(text, stacklevel=3)  # This blames the caller of the public function
    return as_dataset(product)


def open_dataset(
    data: Inputs,
    *,
    eos: EOS | str | int | None = None,
    config: str | os.PathLike[str] | None = None,
    **options: Unpack[RunOptions],
) -> xr.Dataset:
    """Return a run's state, lazily, so that any function can be applied to it.

    Parameters
    ----------
    data
        A run's folder, files or globs, an xarray.Dataset, or a list of any of these.
    eos
        The fit that relates height to pressure. The default is the run's own, or else teos75.
    config, **options
        As for `validate`.

    Returns
    -------
    xarray.Dataset
        SA, CT and p in the cells, with NaN on land. p is the pressure that the model's equation of
        state had, where that is known. If the files place layers, it also has interface_height and
        interface_pressure.
    """
    product = state_of(data, read_options(config, {"eos": eos, **options}))
    return _lazy_dataset(product)


def geopotential_dataset(
    data: Inputs,
    *,
    eos: EOS | str | int | None = None,
    p_ref: ReferencePressure | None = None,
    variables: str | Iterable[str] | None = None,
    reference: str | slice | None = None,
    reference_run: Inputs | None = None,
    levels: str | ArrayLike | None = None,
    depth_range: str | Sequence[float] | Sequence[Sequence[float]] | None = None,
    surface: bool = False,
    float32: bool = False,
    compress: bool = False,
    skip_gaps: bool = False,
    config: str | os.PathLike[str] | None = None,
    **options: Unpack[RunOptions],
) -> xr.Dataset:
    """Return the layered diagnostics of a model's output, lazily, as ``pyeos geopotential`` writes.

    Parameters
    ----------
    data
        A run's folder, files or globs, an xarray.Dataset, or a list of any of these.
    eos
        The fit. The default is the run's own, or else teos75.
    p_ref
        Where dynamic and steric height are zero [dbar], or "bottom", the default. Velocity is
        relative to the flow at this pressure, and without it is absolute.
    variables
        The ones to compute, as a list or with commas between them.
    reference
        What dynamic and steric height are measured against: "standard" for the Standard Ocean, the
        run's own "first" or "mean" state, or its mean over a period such as "1995/2014" or a
        slice. The default is "standard", or with `reference_run`, "mean".
    reference_run
        A control run or a climatology on the same grid, from which the `reference` is taken.
    levels
        Pressure surfaces [dbar] on which to give the results, along a dimension "pressure".
    depth_range
        Two depths [m]. Dynamic and steric heights are then of the water between them. Several such
        pairs give a dimension "depth_range".
    surface
        Whether to keep only the top of each column.
    float32
        Whether to round the results to float32. The arithmetic is float64 all the same.
    compress
        Whether to set each variable's encoding, so that ``to_netcdf`` compresses it.
    skip_gaps
        Whether the area means leave out each column that has a gap at any time, instead of being
        NaN. Every record is then read twice.
    config, **options
        As for `validate`. Among them are ``time="1993/2014"`` or a slice; ``area``, a name or a
        DataArray; and ``region``: a box (west, east, south, north), a mask by its name or as a
        DataArray, or a dict of masks, which may overlap.

    Returns
    -------
    xarray.Dataset
        By default geopotential, interface_pressure, interface_height, dynamic_height and
        steric_height at the interfaces, and montgomery_potential in the layers. Of water that is
        given at points: geopotential, p, z, dynamic_height and steric_height at those points.
        Gaps and failed checks give warnings when the values are computed.
    """
    product = diagnostics_of(
        data,
        read_options(config, {"eos": eos, **options}),
        p_ref=p_ref,
        variables=variables,
        surface=surface,
        float32=float32,
        reference=reference,
        reference_run=reference_run,
        levels=levels,
        depth_range=depth_range,
    )
    dataset = _lazy_dataset(without_gaps_in_means(product) if skip_gaps else product)
    if compress:
        for name in product.dims:
            dataset[name].encoding.update(COMPRESSION)
    return dataset
