"""Exporting the folders for MITgcm and MOM6. test_host_hooks.py compiles and runs them."""

import os
import platform
import shutil
from pathlib import Path

import pytest
from building import COMPILERS, need, run


def contents(folder):
    """Return the text of each file in a folder, and the target of each link."""
    return {x.name: os.readlink(x) if x.is_symlink() else x.read_text() for x in folder.iterdir()}


@pytest.fixture(autouse=True)
def no_model(monkeypatch):
    monkeypatch.delenv("MITGCM_ROOTDIR", raising=False)


@pytest.mark.slow
@pytest.mark.parametrize("host", ["mitgcm", "mom6"])
def test_make_and_the_command_write_the_same(cli, root, tmp_path, host):
    (tmp_path / "model" / "src").mkdir(parents=True)
    (tmp_path / "model" / "src" / "find_rho.F").touch()
    made, written = (tmp_path / "an experiment" / name for name in ("made", "written"))
    run("make", "host", f"HOST={host}", f"FOLDER={made}", "PYTHON=false", cwd=root)
    for _ in range(2):
        assert cli("fortran", "--host", host, "--export", written)[0] == 0
    assert contents(made) == contents(written)
    assert (written / "stock_find_rho.h").is_file() == (host == "mitgcm")


def test_nothing_is_replaced_and_a_missing_model_is_named(cli, tmp_path, monkeypatch):
    (tmp_path / "find_rho.F").write_text("C my own")
    assert cli("fortran", "--host", "mitgcm", "--export", tmp_path)[0] == 2
    assert contents(tmp_path) == {"find_rho.F": "C my own"}
    assert "set MITGCM_ROOTDIR" in cli("fortran", "--host", "mitgcm", "--export", tmp_path / "a")[1]
    monkeypatch.setenv("MITGCM_ROOTDIR", str(tmp_path))
    assert "no model/src" in cli("fortran", "--host", "mitgcm", "--export", tmp_path / "b")[2]
    assert "--export" in cli("fortran", "--host", "mom6")[2]


@pytest.fixture
def mitgcm_tree(root, tmp_path):
    """Give a stand-in for MITgcm's source."""
    return shutil.copytree(root / "tests/fortran/hosts/mitgcm", tmp_path / "MITgcm")


@pytest.mark.parametrize("place", ["MITgcm/verification/one/pyeos", "runs/pyeos"])
@pytest.mark.parametrize("by", ["make", "command"])
def test_a_copy_links_to_its_own_source(cli, root, tmp_path, monkeypatch, by, place):
    first = tmp_path / "first"
    shutil.copytree(root / "tests/fortran/hosts/mitgcm", first / "MITgcm")
    if place.startswith("runs"):
        monkeypatch.setenv("MITGCM_ROOTDIR", str(first / "MITgcm"))
    if by == "make":
        run("make", "host", "HOST=mitgcm", f"FOLDER={first / place}", cwd=root)
    else:
        assert cli("fortran", "--host", "mitgcm", "--export", first / place)[0] == 0
    copy = shutil.copytree(first, tmp_path / "copy", symlinks=True)
    for name in ("find_rho", "find_alpha"):
        assert (copy / place / f"stock_{name}.h").samefile(copy / f"MITgcm/model/src/{name}.F")


@pytest.mark.parametrize("flags", [[], ["--overwrite"]])
def test_exporting_again_keeps_a_link_to_the_experiments_own_file(cli, mitgcm_tree, flags):
    command = "fortran", "--host", "mitgcm", "--export", mitgcm_tree / "pyeos"
    cli(*command)
    (mitgcm_tree / "find_rho.F").write_text("C my own")
    link = mitgcm_tree / "pyeos/stock_find_rho.h"
    link.unlink()
    link.symlink_to("../find_rho.F")
    code, output, _ = cli(*command, *flags)
    assert (code, link.read_text()) == (0, "C my own")
    assert "Kept the link stock_find_rho.h" in output
    assert "stock_find_alpha.h" not in output


def test_exporting_again_names_a_dangling_link_a_users_file_and_another_hosts_files(
    cli, mitgcm_tree
):
    folder = mitgcm_tree / "pyeos"
    folder.mkdir()
    (folder / "stock_find_rho.h").symlink_to("../moved/find_rho.F")
    (folder / "stock_find_alpha.h").write_text("C my own")
    output = cli("fortran", "--host", "mitgcm", "--export", folder, "--overwrite")[1]
    assert "../moved/find_rho.F. There is no such file" in output
    assert "Kept stock_find_alpha.h" in output
    assert contents(folder)["stock_find_alpha.h"] == "C my own"
    output = cli("fortran", "--host", "mom6", "--export", folder, "--overwrite")[1]
    assert "find_alpha.F, find_rho.F, pyeos_hooks.F, pyeos_mitgcm.F90" in output


def test_exporting_again_mends_absolute_links_and_names_old_files(cli, mitgcm_tree, tmp_path):
    folder, other = mitgcm_tree / "pyeos", shutil.copytree(mitgcm_tree, tmp_path / "other")
    folder.mkdir()
    (folder / "stock_find_rho.h").symlink_to(other / "model/src/find_rho.F")
    (folder / "stock_find_alpha.h").symlink_to(mitgcm_tree / "model/src/find_alpha.F")
    (folder / "pyeos_old.F90").touch()
    output = cli("fortran", "--host", "mitgcm", "--export", folder)[1]
    assert "another copy of MITgcm" in output
    assert "does not write pyeos_old.F90" in output
    assert contents(folder)["stock_find_alpha.h"] == "../model/src/find_alpha.F"
    assert (folder / "stock_find_rho.h").samefile(other / "model/src/find_rho.F")
    assert cli("fortran", "--host", "mitgcm", "--export", folder, "--overwrite")[0] == 0
    assert contents(folder)["stock_find_rho.h"] == "../model/src/find_rho.F"


# The statuses eos_success, eos_other_bits and eos_wrong_values
SUCCESS, OTHER_BITS, WRONG_VALUES = "0", "11", "12"
GNU_TRAPS = "-ffpe-trap=invalid,zero,overflow"
SELFCHECK_HOST = """
use pyeos
call eos_selfcheck(eos_teos48, i)
call eos_selfcheck(eos_teos75, j)
print "(i0, 1x, i0, 1x, a)", i, j, trim(eos_message(j))
end
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("compiler", "flags", "status", "cause"),
    [
        ("gfortran", "-O2 -march=native", OTHER_BITS, "last bits"),
        ("gfortran", "-O0", WRONG_VALUES, "check values"),
        ("gfortran", "-O0 -ffinite-math-only", WRONG_VALUES, "NaN"),
        ("gfortran", f"-Ofast -flto {GNU_TRAPS}", WRONG_VALUES, "NaN"),
        ("flang", "-O1 -ffast-math", WRONG_VALUES, "NaN"),
        ("ifx", "-O1 -fp-model fast=2", WRONG_VALUES, "NaN"),
        ("gfortran", f"-O2 -flto -ffp-contract=off {GNU_TRAPS}", SUCCESS, "success"),
        ("ifx", "-O2 -ipo -fp-model source -no-fma -fpe0", SUCCESS, "success"),
    ],
)
def test_selfcheck_sees_other_bits_and_wrong_values(root, tmp_path, compiler, flags, status, cause):
    has_fma = platform.machine() != "x86_64" or " fma " in Path("/proc/cpuinfo").read_text()
    if status == OTHER_BITS and not has_fma:
        pytest.skip("this CPU has no fused multiply-add")
    library = run("sh", root / "tools" / "export.sh", cwd=tmp_path)
    if cause == "check values":  # A wrong coefficient stands for a compiler's fault
        library = library.replace("cp0 = 3991.86", "cp0 = 3991.87")
    (tmp_path / "host.f90").write_text(library + SELFCHECK_HOST)
    run(need(*COMPILERS[compiler].names), *flags.split(), "host.f90", cwd=tmp_path)
    *statuses, message = run("./a.out", cwd=tmp_path).split(maxsplit=2)
    assert statuses == [status, status]
    assert cause in message
