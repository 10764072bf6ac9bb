"""The folders for MITgcm and MOM6, and what they rest on. The models themselves are not here."""

import os
import platform
from pathlib import Path

import pytest
from building import need, run
from samples import assert_same_bits

import pyeos

HOST = Path(__file__).resolve().parent / "fortran" / "uses_the_host_modules.f90"


def contents(folder):
    return {x.name: os.readlink(x) if x.is_symlink() else x.read_text() for x in folder.iterdir()}


@pytest.fixture(autouse=True)
def no_model(monkeypatch):
    monkeypatch.delenv("MITGCM_ROOTDIR", raising=False)


@pytest.mark.parametrize("host", ["mitgcm", "mom6"])
def test_make_and_the_command_write_the_same(cli, root, tmp_path, host):
    (tmp_path / "model" / "src").mkdir(parents=True)
    (tmp_path / "model" / "src" / "find_rho.F").touch()
    made, written = tmp_path / "an experiment" / "made", tmp_path / "written"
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


@pytest.fixture(scope="module")
def program(root, tmp_path_factory):
    folder, hosts = tmp_path_factory.mktemp("host"), root / "fortran" / "hosts"
    (folder / "pyeos.f90").write_text(run("sh", root / "tools" / "export.sh", cwd=folder))
    sources = "pyeos.f90", hosts / "pyeos_host.F90", hosts / "mitgcm" / "pyeos_mitgcm.F90", HOST
    run(need("gfortran"), "-ffp-contract=off", *sources, cwd=folder)
    return folder / "a.out"


@pytest.mark.parametrize(
    ("name", "text", "fit"),
    [
        ("data", " &PARM01\n eosType='TEOS10',\n &\n", "teos48"),
        ("data", " &PARM01\n &\n &pyeos_nml eos='teos75'\n &\n", "teos75"),
        ("data.pyeos", "&pyeos_nml eos='teos75' /", "teos75"),
    ],
)
def test_the_fit_comes_from_the_run_and_has_pythons_bits(program, tmp_path, name, text, fit):
    (tmp_path / name).write_text(text)
    said, *numbers = run(program, cwd=tmp_path).splitlines()
    eos = pyeos.EOS(fit)
    assert said.endswith(fit)
    expected = eos.rho(20, 12, 1000) - 1000, *eos.rho_first_derivatives(20, 12, 1000)[:2]
    assert_same_bits(list(map(float, numbers)), expected)


def test_a_misspelt_fit_stops_the_run(program, tmp_path):
    (tmp_path / "data").write_text("&pyeos_nml eos='teos57' /")
    assert "data: unknown equation of state" in run(program, cwd=tmp_path, code=1)


@pytest.mark.parametrize(("flags", "status"), [(["-O2", "-march=native"], "11"), (["-O0"], "12")])
def test_selfcheck_sees_other_bits_and_wrong_values(root, tmp_path, flags, status):
    fused = platform.machine() != "x86_64" or " fma " in Path("/proc/cpuinfo").read_text()
    if status == "11" and not fused:
        pytest.skip("this CPU has no fused multiply-add")
    library = run("sh", root / "tools" / "export.sh", cwd=tmp_path)
    if status == "12":  # A wrong coefficient stands for a compiler's fault
        library = library.replace("cp0 = 3991.86", "cp0 = 3991.87")
    host = "use pyeos\ncall eos_selfcheck(eos_teos48, i)\ncall eos_selfcheck(eos_teos75, j)\n"
    (tmp_path / "host.f90").write_text(f"{library}{host}print *, i, j\nend\n")
    run(need("gfortran"), *flags, "host.f90", cwd=tmp_path)
    assert run("./a.out", cwd=tmp_path).split() == [status, status]
