"""The commands selfcheck, demo and fortran."""

import importlib.util
import json
import struct
from pathlib import Path

import pytest

from pyeos._core import kernels


def test_selfcheck_passes(cli):
    code, out, _ = cli("selfcheck")
    assert (code, out.startswith("passed 26 checks")) == (0, True)


@pytest.mark.parametrize(
    ("fit", "coefficient"), [("teos75", 1.9613503930e-9), ("teos48", 6.057902487546866e-17)]
)
def test_selfcheck_fails_with_a_damaged_kernel(cli, tmp_path, monkeypatch, fit, coefficient):
    """Change the fourth digit of the least significant coefficient, in the compiled library."""
    original = Path(kernels.fortran.__file__)
    damaged = original.read_bytes().replace(
        *(struct.pack("d", coefficient * x) for x in (1, 1.001))
    )
    assert damaged != original.read_bytes()
    (tmp_path / original.name).write_bytes(damaged)
    spec = importlib.util.spec_from_file_location(
        f"damaged.{original.name.split('.')[0]}", tmp_path / original.name
    )
    monkeypatch.setattr(kernels, "fortran", importlib.util.module_from_spec(spec))
    code, out, _ = cli("selfcheck", "--json")
    assert (code, json.loads(out)["passed"]) == (1, False)
    assert {check["eos"] for check in json.loads(out)["checks"] if not check["passed"]} == {fit}


@pytest.mark.slow
@pytest.mark.parametrize("fit", ["teos48", "teos75"])
def test_the_demo_names_its_fault_and_keeps_a_file_that_differs(cli, tmp_path, fit):
    code, out, _ = cli(
        "demo", "--eos", fit, "--keep", tmp_path / "demo", "--plot", tmp_path / "demo.png"
    )
    assert code == 0
    for words in ("synthetic", f"matches {fit}", "potential_temperature", "geopotential [m2/s2]"):
        assert words in out
    assert cli("validate", tmp_path / "demo" / "synthetic_faulty.nc")[0] == 1
    assert cli("demo", "--eos", fit, "--keep", tmp_path / "demo")[0] == 0
    (tmp_path / "demo" / "synthetic.nc").write_text("mine")
    code, _, error = cli("demo", "--eos", fit, "--keep", tmp_path / "demo")
    assert (code, "synthetic.nc: this differs" in error) == (2, True)
    assert (tmp_path / "demo" / "synthetic.nc").read_text() == "mine"


def test_export_keeps_an_edited_file(cli, tmp_path):
    path = tmp_path / "pyeos.f90"
    assert [cli("fortran", "--export", path)[0] for _ in range(2)] == [0, 0]
    assert path.read_text() == cli("fortran")[1]
    path.write_text("! mine")
    assert (cli("fortran", "--export", path)[0], path.read_text()) == (2, "! mine")
    assert cli("fortran", "--export", path, "--overwrite")[0] == 0


def test_the_models_equations_stay_out_of_the_export(cli):
    assert "jmd95" not in cli("fortran")[1]
