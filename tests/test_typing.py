"""What a type checker and help() show a user."""

import pydoc
import re
import sys
from typing import get_type_hints

import pytest
from building import run

import pyeos
from pyeos._finding.options import OPTIONS, RunOptions

USER_SCRIPT = """
from typing import Literal, assert_type
import numpy as np, pyeos, xarray as xr
from numpy.typing import NDArray

x, labelled, eos = np.zeros(3), xr.DataArray([1.0]), pyeos.EOS(48)
assert_type(pyeos.rho(35, 10, 0), np.float64)
assert_type(pyeos.rho(35, x, [1, 2, 3]), NDArray[np.float64])
assert_type(eos.rho(35, 10, labelled), xr.DataArray)
assert_type(eos.rho_alpha_beta(labelled, x, 0)[1], xr.DataArray)
assert_type(pyeos.geo_strf_dyn_height(labelled, labelled, x, dim="z"), xr.DataArray)
assert_type(pyeos.ModelEOS("jmd95").rho(x, x, x), NDArray[np.float64])
report = pyeos.validate("run", eos=eos, gravity=9.8)
assert_type(report.verdict, Literal["match", "consistent", "mismatch"])
pyeos.rhoo(35, 10, 0)  # error
pyeos.validate("run", gravty=9.8)  # error
pyeos.open_dataset("run", gravity="high")  # error
pyeos.geopotential_dataset("run", p_ref="top")  # error
"""


@pytest.mark.slow
def test_a_type_checker_rejects_only_the_lines_marked_as_errors(root, tmp_path):
    (tmp_path / "use.py").write_text(USER_SCRIPT)
    command = sys.executable, "-m", "mypy", "--follow-imports=silent", tmp_path / "use.py"
    lines = re.findall(r"use\.py:(\d+): error", run(*command, cwd=root, code=1))
    marked = [k for k, line in enumerate(USER_SCRIPT.split("\n"), start=1) if "# error" in line]
    assert list(map(int, lines)) == marked


def test_the_options_have_types():
    assert {"eos", *get_type_hints(RunOptions)} == set(OPTIONS)


def test_help_is_readable():
    text = pydoc.plain(pydoc.render_doc(pyeos))
    assert "rho(SA: 'ArrayLike', CT: 'ArrayLike', p: 'ArrayLike')" in text
    assert "_SupportsArray" not in text
