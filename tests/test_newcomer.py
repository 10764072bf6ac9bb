"""What someone meets in their first hour: the build, the terminal and a notebook."""

import io
import re
import shutil
import sys
from types import SimpleNamespace

import pytest
import xarray as xr
from building import copy_source, need, run
from rich.console import Console

import pyeos
from pyeos._cli.synthetic import ocean, warming
from pyeos._core.progress import watched_by
from pyeos._files.tables import print_parts
from pyeos._layered.diagnostics import OF_LAYERS
from pyeos._validation.render import render


def script(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


@pytest.fixture(scope="module")
def report():
    return pyeos.validate(ocean(pyeos.EOS(75), fault=True))


def test_an_old_python_is_named_before_anything_is_built(root, tmp_path):
    pretend = "import sys; sys.version_info = (3, 10, 0); exec(sys.argv[2])"
    old = script(tmp_path / "python", f'exec "{sys.executable}" -c "{pretend}" "$@"')
    source = copy_source(root, tmp_path / "source")
    said = run("make", "demo", f"PYTHON={old}", cwd=source, code=2, MAKEFLAGS="")
    assert "needs Python 3.11 or later, and this is 3.10" in said
    assert not (source / ".venv").exists()


@pytest.mark.parametrize(("allowed", "code"), [("", 1), ("1", 0)])
def test_sudo_is_not_used_unasked(root, tmp_path, allowed, code):
    for name, text in {"id": "echo 1000", "apt-get": "exit 9", "sudo": 'echo "$@" >> log'}.items():
        script(tmp_path / name, text)
    command = shutil.which("sh"), "-c", f'exec /bin/sh "{root}/tools/need.sh" tool pkg < /dev/null'
    said = run(*command, cwd=tmp_path, code=code, PATH=tmp_path, PYEOS_INSTALL_TOOLS=allowed)
    assert (tmp_path / "log").exists() == bool(allowed)
    assert allowed or "sudo apt-get install pkg" in said


def test_a_checkout_that_asks_for_crlf_still_exports(root, tmp_path):
    source = copy_source(root, tmp_path / "source")
    shutil.copy(root / ".gitattributes", source)
    for command in ("init", "add .", "-c core.autocrlf=true checkout-index -a --prefix=../crlf/"):
        run(need("git"), *command.split(), cwd=source)
    exported = [run("sh", "tools/export.sh", cwd=tmp_path / name) for name in ("source", "crlf")]
    assert exported[0] == exported[1]


def test_progress_counts_the_files_and_then_the_blocks(tmp_path, cli):
    for k, state in enumerate(warming(pyeos.EOS(75))):
        state.to_netcdf(tmp_path / f"{k:02}.nc")
    seen = []
    with watched_by(lambda *step: seen.append(step)):
        assert cli("geopotential", tmp_path, "-o", tmp_path / "out.nc")[0] == 0
    assert seen[:12] == [("Opening files", k, 12) for k in range(1, 13)]
    assert seen[-1] == ("Computing", seen[-1][2], seen[-1][2])


@pytest.mark.parametrize("width", [50, 60, 80])
def test_a_narrow_terminal_keeps_the_verdict_and_the_numbers_whole(report, width):
    text = io.StringIO()
    print_parts(Console(file=text, width=width, color_system=None), render(report))
    row = r"^rho +mismatch +24,270 +1\.30e-02 +1\.84e-03 +kg/m3"
    assert re.search(row, text.getvalue(), re.MULTILINE)
    assert "…" not in text.getvalue()


def test_a_notebook_shows_the_report_as_text(report):
    shown = []
    report._repr_pretty_(SimpleNamespace(text=shown.append), False)
    assert shown[0].startswith("mismatch: CF output does not match teos75")
    assert max(map(len, shown[0].splitlines())) <= 100


def test_help_names_every_variable(cli, capsys):
    with pytest.raises(SystemExit):
        cli("geopotential", "--help")
    assert set(OF_LAYERS) <= set(re.findall(r"\w+", capsys.readouterr().out))


def test_time_decodes_as_the_docs_say():
    layers = pyeos.geopotential_dataset(list(warming(pyeos.EOS(75)))[1])
    assert xr.decode_cf(layers).time.dt.year.item() == 2001
