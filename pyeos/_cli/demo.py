"""``pyeos demo``: the product at work on a synthetic ocean. It needs no download."""

import tempfile
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from rich.text import Text

from .._core.eos import EOS
from .._core.errors import InputError, printable
from .._files.tables import table
from .._layered.lazy import geopotential_dataset
from .._validation.render import render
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


def demo(fit: str, keep: Path | None, plot: Path | None) -> int:
    """Run the demonstration, and return 0 if it found what was there to find."""
    if keep is not None:
        try:
            keep.mkdir(parents=True)
        except OSError as error:
            raise InputError(f"{keep}: {error.strerror}; name a new folder") from None
    with nullcontext(keep) if keep else tempfile.TemporaryDirectory() as folder:
        clean, faulty = Path(folder) / "synthetic.nc", Path(folder) / "synthetic_faulty.nc"
        ocean(EOS(fit)).to_netcdf(clean)
        ocean(EOS(fit), fault=True).to_netcdf(faulty)
        right, wrong = validate(clean), validate(faulty, eos=fit)
        layered = geopotential_dataset(clean, eos=fit, p_ref=2000)
        column = layered.sel(lat=30, lon=15).dropna("depth_interface").load()
    if keep is not None:
        (keep / "warming").mkdir()
        for year, state in enumerate(warming(EOS(fit)), 2000):
            state.to_netcdf(keep / "warming" / f"ocean_{year}.nc")

    rows = zip(*(column[name].values[::3] for name in _SHOWN), strict=True)
    show(
        [
            Text(
                f"1. A synthetic ocean, its density from {fit}: pyeos validate {clean.name}", "bold"
            ),
            *render(right),
            Text(
                f"2. The same with a planted fault: pyeos validate {faulty.name} --eos {fit}",
                "bold",
            ),
            *render(replace(wrong, assumptions=[])),
            Text(
                f"3. Its column at 30N 15E: pyeos geopotential {clean.name} -o out.nc --p-ref 2000",
                "bold",
            ),
            table(
                [f">{heading}" for heading in _SHOWN.values()],
                ([f"{x:.3f}" for x in row] for row in rows),
            ),
            *([Text(f"The files are in {printable(keep)}.")] if keep else []),
        ]
    )
    if plot:
        wrong.plot(plot)
    codes = [finding.code for finding in wrong.findings]
    return int((right.verdict, right.eos, codes) != ("match", fit, ["potential_temperature"]))
