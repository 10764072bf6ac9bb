"""Inputs that are vast, or that change; threads; and outputs that would be lost."""

import os
import subprocess
import sys
from pathlib import Path

import netCDF4
import pytest
import runs

import pyeos
from pyeos._files import window

RUN = runs.cf()


@pytest.fixture
def folder(tmp_path):
    RUN.to_netcdf(tmp_path / "ocean.nc", format="NETCDF3_CLASSIC")
    return tmp_path


def refusal(cli, *arguments):
    code, out, err = cli(*arguments)
    assert (code, out, err.count("\n"), len(err) < 1200) == (2, "", 1, True)
    assert "could not finish" not in err
    return err


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# padding\n" * 500_000, "limit of 4,000,000 bytes"),
        ("a = " + "[" * 100_000, "limit of 16 levels"),
        ("a = " + "{b = " * 5000, "limit of 16 levels"),
        ("a." * 500_000 + "b = 1", "limit of 16 levels"),
        ('eos = "' + "x" * 1_000_000 + '"', "unknown equation"),
        ("x" * 1_000_000 + " = 1", "unknown key"),
        ("gravity = 1" + "0" * 5000, "my.toml"),
    ],
    ids=range(7),
)
def test_a_vast_config(cli, folder, text, words):
    (folder / "my.toml").write_text(text)
    assert words in refusal(cli, "validate", folder, "--config", folder / "my.toml")


def test_an_endless_config(cli, folder):
    assert "/dev/zero: it is over the limit" in refusal(
        cli, "validate", folder, "--config", "/dev/zero"
    )


@pytest.mark.parametrize(
    "line", ["fooRef=2000000000*1.0,", "tRef(2000000000)=1.,", "x(9999,9999,9999)=1,"]
)
def test_a_vast_namelist(cli, tmp_path, line):
    runs.mitgcm(tmp_path, line)
    assert "data: &parm01 is over the limit" in refusal(cli, "validate", tmp_path)


def test_vast_headers(cli, tmp_path):
    with netCDF4.Dataset(tmp_path / "ocean.nc", "w") as file:
        file.createDimension("x", 2_000_000_000)
        for name in ("x", "SA", "CT", "p", "rho"):
            file.createVariable(name, "f8", "x", chunksizes=[1000])
    assert "ocean.nc: 'x' has the shape (2000000000,), beyond" in refusal(cli, "validate", tmp_path)
    with netCDF4.Dataset(tmp_path / "ocean.nc", "w") as file:
        file.createGroup("/g" * 20)
    assert "limit of 16 levels" in refusal(cli, "validate", tmp_path)
    (tmp_path / "ocean.nc").write_bytes(
        b"CDF\x01" + bytes(4) + b"\0\0\0\n\x7f\xff\xff\xff" + bytes(9000)
    )
    assert "over the limit of 100,000" in refusal(cli, "validate", tmp_path)


def cut_short(path):
    path.write_bytes(path.read_bytes()[:-3000])


def replaced(path):
    (other := path.with_name("other")).write_bytes(path.read_bytes()[:-8] + bytes(8))
    os.utime(other, ns=(0, path.stat().st_mtime_ns + 10**9))
    other.replace(path)


@pytest.mark.parametrize("command", ["validate", "geopotential"])
@pytest.mark.parametrize("harm", [cut_short, replaced, Path.unlink])
@pytest.mark.parametrize("name", ["ocean.nc", "state.0000000072.data"])
def test_an_input_that_changes_during_a_run(cli, tmp_path, monkeypatch, command, harm, name):
    if name == "ocean.nc":
        RUN.to_netcdf(tmp_path / name, format="NETCDF3_CLASSIC")
    else:
        runs.mitgcm(tmp_path)
    plan, harms = window.Window.of.__func__, [harm]

    def after_harm(cls, stored, index):
        if len(stored.sizes) == 4 and harms:
            harms.pop()(tmp_path / name)
        return plan(cls, stored, index)

    monkeypatch.setattr(window.Window, "of", classmethod(after_harm))
    flags = ["-o", tmp_path / "out.nc"] * (command == "geopotential")
    assert f"{name}: it was changed or removed" in refusal(cli, command, tmp_path, *flags)
    assert not list(tmp_path.glob("*out.nc*"))


def test_a_lazy_dataset_whose_file_has_changed(folder):
    state = pyeos.open_dataset(folder)
    replaced(folder / "ocean.nc")
    with pytest.raises(pyeos.InputError, match="changed"):
        state.load()


THREADS = """
import sys, pyeos
from concurrent.futures import ThreadPoolExecutor
def work(k):
    if k % 4 == 3:
        import distributed
    return pyeos.validate(sys.argv[1]).verdict, int(pyeos.open_dataset(sys.argv[1]).SA.count())
print(*set(ThreadPoolExecutor(4).map(work, range(8))))
"""


def test_four_threads_at_once(folder):
    result = subprocess.run(
        [sys.executable, "-c", THREADS, folder], capture_output=True, text=True, timeout=200
    )
    assert result.stdout == f"('match', {int(RUN.rho.count())})\n", result.stderr


def test_a_plot_that_would_lose_something_is_refused_before_any_work(cli, tmp_path):
    same = tmp_path / "a.png"
    assert "would replace the output" in refusal(
        cli, "geopotential", "nowhere", "-o", same, "--plot", same
    )
    assert "cannot be written" in refusal(cli, "validate", "nowhere", "--plot", "/proc/a.png")
