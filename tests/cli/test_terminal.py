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
    steps = []
    with watched_by(lambda *step: steps.append(step)):
        assert cli("geopotential", tmp_path, "-o", tmp_path / "out.nc")[0] == 0
    assert steps[:12] == [("Opening files", k, 12) for k in range(1, 13)]  # A file for each year
    work, done, total = steps[-1]
    assert (work, done) == ("Computing", total)


def test_help_names_every_variable(cli, capsys):
    with pytest.raises(SystemExit):
        cli("geopotential", "--help")
    of_layers = {variable.name for variable in VARIABLES if variable.in_layers}
    assert of_layers <= set(re.findall(r"\w+", capsys.readouterr().out))


def test_text_from_files_stays_text(tmp_path, cli):
    name = "[bold]$\\oops{$"  # Markup for rich, and broken mathematics for matplotlib
    # The error in CT makes a mismatch, so that the report and the plot name the field.
    wrong_ct = (RUN.CT + 1e-3 * np.sin(RUN.lon)).assign_attrs(RUN.CT.attrs)
    # A terminal would clear its screen at the escape sequence in the file's name.
    RUN.rename(rho="x" + name).assign(CT=wrong_ct).to_netcdf(tmp_path / "a\x1b[2Jb.nc")
    code, out, _ = cli("validate", tmp_path, "--plot", tmp_path / "plot.png")
    assert (code, "\x1b" in out, name in out, "a\\x1b[2Jb.nc" in out) == (1, False, True, True)
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    assert "\x1b" not in cli("validate", tmp_path / "\x1b[2J")[2]
