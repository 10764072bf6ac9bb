"""``pyeos demo``: runs both commands on a synthetic ocean, and so needs no download."""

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
from .synthetic import FIRST_YEAR, ocean, warming
from .terminal import show

_P_REF = 2000  # [dbar]
_INTERFACE_STRIDE = 3  # The table shows every third interface, to keep it short.
_TABLE_HEADINGS = {
    "interface_pressure": "p [dbar]",
    "interface_height": "z [m]",
    "geopotential": "geopotential [m2/s2]",
    "dynamic_height": "dynamic height [m2/s2]",
    "steric_height": "steric height [m]",
}


def _write_missing(files: dict[Path, xr.Dataset]) -> None:
    """Write the files that are missing. Write none if an existing file has other contents."""
    for path in filter(os.path.lexists, files):
        if not _file_equals(path, files[path]):
            raise InputError(f"{path}: this differs from the demo's file; name another folder")
    for path, dataset in files.items():
        if not path.exists():
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise InputError(f"{path.parent}: {error.strerror}; name another folder") from None
            with atomically(path, overwrite=False) as temporary:
                dataset.to_netcdf(temporary)


def _file_equals(path: Path, dataset: xr.Dataset) -> bool:
    try:
        return xr.load_dataset(path, engine="netcdf4", decode_times=False).equals(dataset)
    except OSError:  # The file is not NetCDF.
        return False


def demo(fit: str, kept_folder: Path | None, plot_path: Path | None) -> int:
    """Run the demonstration. Return 0 if the clean file matches and the planted fault is named."""
    with nullcontext(kept_folder) if kept_folder else tempfile.TemporaryDirectory() as folder:
        clean, faulty = Path(folder) / "synthetic.nc", Path(folder) / "synthetic_faulty.nc"
        files = {clean: ocean(EOS(fit)), faulty: ocean(EOS(fit), fault=True)}
        if kept_folder:  # The demo does not read these years, but the manual's examples do.
            for year, state in enumerate(warming(EOS(fit)), start=FIRST_YEAR):
                files[kept_folder / "warming" / f"ocean_{year}.nc"] = state
        _write_missing(files)
        clean_report, faulty_report = validate(clean), validate(faulty, eos=fit)
        layered = geopotential_dataset(clean, eos=fit, p_ref=_P_REF)
        column = layered.sel(lat=30, lon=15).dropna("depth_interface").load()

    rows = zip(*(column[name].values[::_INTERFACE_STRIDE] for name in _TABLE_HEADINGS), strict=True)
    right_aligned = [f">{title}" for title in _TABLE_HEADINGS.values()]
    heading = partial(Text, style="bold")
    parts = [
        heading(f"1. A synthetic ocean, its density from {fit}: pyeos validate {clean.name}"),
        *render(clean_report),
        heading(f"2. The same with a planted fault: pyeos validate {faulty.name} --eos {fit}"),
        *render(replace(faulty_report, assumptions=[])),  # The first report has listed them.
        heading(
            f"3. Its column at 30N 15E: pyeos geopotential {clean.name} -o out.nc --p-ref {_P_REF}"
        ),
        table(right_aligned, ([f"{value:.3f}" for value in row] for row in rows)),
    ]
    if kept_folder:
        parts.append(Text(f"The files are in {printable(kept_folder)}."))
    try:
        show(parts)
    finally:  # The reader of a pipe may have left early, and still wants the picture.
        if plot_path:
            faulty_report.plot(plot_path)
    clean_matches = clean_report.verdict == "match" and clean_report.eos == fit
    codes = [finding.code for finding in faulty_report.findings]
    return 0 if clean_matches and codes == ["potential_temperature"] else 1
