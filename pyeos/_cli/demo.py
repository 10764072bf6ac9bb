"""``pyeos demo``: the product at work on a synthetic ocean. It needs no download."""

import os
import tempfile
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path

import xarray as xr
from rich.text import Text

from .._core import EOS, InputError, printable
from .._layered.run.lazy import geopotential_dataset
from .._output.atomic import atomically
from .._output.tables import table
from .._validation.report.render import render
from .._validation.validate import validate
from .synthetic import ocean, warming
from .terminal import show

_SHOWN = {
    "interface_pressure": "p [dbar]",
    "interface_height": "z [m]",
    "geopotential": "geopotential [m2/s2]",
    "dynamic_height": "dynamic height [m2/s2]",
    "steric_height": "steric height [m]",
}


def _write_missing(files: dict[Path, xr.Dataset]) -> None:
    """Write the files that are not there yet, or none if one of those that are there differs."""
    for path in filter(os.path.lexists, files):
        if not _holds(path, files[path]):
            raise InputError(f"{path}: this differs from the demo's file; name another folder")
    for path, dataset in files.items():
        if not path.exists():
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise InputError(f"{path.parent}: {error.strerror}; name another folder") from None
            with atomically(path, overwrite=False) as temporary:
                dataset.to_netcdf(temporary)


def _holds(path: Path, dataset: xr.Dataset) -> bool:
    try:
        return xr.load_dataset(path, engine="netcdf4", decode_times=False).equals(dataset)
    except OSError:  # It is not NetCDF
        return False


def demo(fit: str, keep: Path | None, plot: Path | None) -> int:
    """Run the demonstration, and return 0 if it found what was there to find."""
    with nullcontext(keep) if keep else tempfile.TemporaryDirectory() as folder:
        clean, faulty = Path(folder) / "synthetic.nc", Path(folder) / "synthetic_faulty.nc"
        files = {clean: ocean(EOS(fit)), faulty: ocean(EOS(fit), fault=True)}
        if keep:
            years = enumerate(warming(EOS(fit)), 2000)
            files |= {keep / "warming" / f"ocean_{year}.nc": state for year, state in years}
        _write_missing(files)
        right, wrong = validate(clean), validate(faulty, eos=fit)
        layered = geopotential_dataset(clean, eos=fit, p_ref=2000)
        column = layered.sel(lat=30, lon=15).dropna("depth_interface").load()

    rows = zip(*(column[name].values[::3] for name in _SHOWN), strict=True)
    heading = partial(Text, style="bold")
    parts = [
        heading(f"1. A synthetic ocean, its density from {fit}: pyeos validate {clean.name}"),
        *render(right),
        heading(f"2. The same with a planted fault: pyeos validate {faulty.name} --eos {fit}"),
        *render(replace(wrong, assumptions=[])),
        heading(
            f"3. Its column at 30N 15E: pyeos geopotential {clean.name} -o out.nc --p-ref 2000"
        ),
        table([f">{x}" for x in _SHOWN.values()], ([f"{x:.3f}" for x in row] for row in rows)),
    ]
    show(parts + [Text(f"The files are in {printable(keep)}.")] * bool(keep))
    if plot:
        wrong.plot(plot)
    codes = [finding.code for finding in wrong.findings]
    return int((right.verdict, right.eos, codes) != ("match", fit, ["potential_temperature"]))
