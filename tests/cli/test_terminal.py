"""What the commands show: progress, help, and text that came from files."""

import re

import numpy as np
import pytest
import runs

import pyeos
from pyeos._cli.synthetic import warming
from pyeos._core.progress import watched_by
from pyeos._layered.plan.variables import VARIABLES

RUN = runs.cf()


def test_progress_counts_the_files_and_then_the_blocks(tmp_path, cli):
    for k, state in enumerate(warming(pyeos.EOS(75))):
        state.to_netcdf(tmp_path / f"{k:02}.nc")
    seen = []
    with watched_by(lambda *step: seen.append(step)):
        assert cli("geopotential", tmp_path, "-o", tmp_path / "out.nc")[0] == 0
    assert seen[:12] == [("Opening files", k, 12) for k in range(1, 13)]
    assert seen[-1] == ("Computing", seen[-1][2], seen[-1][2])


def test_help_names_every_variable(cli, capsys):
    with pytest.raises(SystemExit):
        cli("geopotential", "--help")
    of_layers = {variable.name for variable in VARIABLES if variable.in_layers}
    assert of_layers <= set(re.findall(r"\w+", capsys.readouterr().out))


def test_text_from_files_stays_text(tmp_path, cli):
    name = "[bold]$\\oops{$"
    RUN.rename(rho="x" + name).assign(CT=RUN.CT + 1e-3 * np.sin(RUN.lon)).pipe(
        lambda run: run.assign(CT=run.CT.assign_attrs(RUN.CT.attrs))
    ).to_netcdf(tmp_path / "a\x1b[2Jb.nc")
    code, out, _ = cli("validate", tmp_path, "--plot", tmp_path / "plot.png")
    assert (code, "\x1b" in out, name in out, "a\\x1b[2Jb.nc" in out) == (1, False, True, True)
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    assert "\x1b" not in cli("validate", tmp_path / "\x1b[2J")[2]
