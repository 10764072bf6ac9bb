"""Exit code 1 means a failed check, whatever else goes wrong."""

import os
import platform
import subprocess
import sys

import pytest
import runs

# Installers write a script like this, under the name pyeos.
SCRIPT = "import sys\nfrom pyeos._cli import main\nsys.exit(main())\n"
needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no /dev/full")


@pytest.fixture
def shell(tmp_path):
    """Give a function that runs a line of shell beside a run that matches, in.nc."""
    runs.cf().to_netcdf(tmp_path / "in.nc")
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "pyeos").write_text(SCRIPT)

    def run(line):
        environment = {**os.environ, "PYTHON": sys.executable, "PYTHONUNBUFFERED": ""}
        result = subprocess.run(
            ["sh", "-c", line], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        return result.returncode, result.stderr

    return run


@pytest.mark.parametrize("command", ["-m pyeos", "bin/pyeos"])
def test_a_failed_import_of_the_kernels_exits_2(shell, command):
    code, err = shell(f'PYEOS_ISA=neon "$PYTHON" {command} validate in.nc')
    assert (code, err.count("\n"), "PYEOS_ISA is 'neon'" in err) == (2, 1, True)


def test_a_failed_import_in_a_users_program_is_raised_at_the_import(shell):
    code, err = shell('PYEOS_ISA=neon "$PYTHON" -c "import pyeos"')
    assert (code, "ImportError" in err) == (1, True)


def test_the_package_is_whole_when_its_core_is_loaded_late(shell):
    program = "import sys; sys.argv[0] = '-m'; from pyeos import *; rho(35, 10, 0), EOS, cp0"
    assert shell(f'"$PYTHON" -c "{program}"') == (0, "")


def test_a_broken_numpy_exits_2(shell, tmp_path):
    (tmp_path / "numpy.py").write_text("raise ImportError('a.so: failed to map segment')")
    code, err = shell('"$PYTHON" -m pyeos validate in.nc')
    assert (code, err.startswith("pyeos: memory ran out")) == (2, True)


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc's exit is replaced")
def test_a_library_that_calls_exit_under_a_memory_limit_exits_2(shell, tmp_path):
    (tmp_path / "numpy.py").write_text("import ctypes; ctypes.CDLL(None).exit(1)")
    code, err = shell('ulimit -v 4096000; "$PYTHON" -m pyeos validate in.nc')
    assert (code, "4,000 MB (ulimit -v)" in err) == (2, True)


@pytest.mark.slow
def test_a_memory_limit_that_is_not_reached_keeps_the_verdicts_code(shell):
    line = 'ulimit -v 40960000; "$PYTHON" -m pyeos validate in.nc --eos '
    assert [shell(line + fit) for fit in ("teos75", "teos48")] == [(0, ""), (1, "")]


@needs_full_device
@pytest.mark.slow
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_full_log_exits_2(shell, unbuffered):
    line = f'PYTHONUNBUFFERED={unbuffered} "$PYTHON" -m pyeos validate in.nc >/dev/full'
    code, err = shell(line)
    assert (code, "standard output cannot be written: the disk is full" in err) == (2, True)
    assert shell(f"{line} 2>&1") == (2, "")


@pytest.mark.slow
@pytest.mark.parametrize("closing", [">&-", "2>&-", "<&- >&- 2>&-"])
def test_a_closed_stream_does_no_harm(shell, tmp_path, closing):
    assert shell(f'"$PYTHON" -m pyeos geopotential in.nc -o out.nc {closing}')[0] == 0
    assert (tmp_path / "out.nc").read_bytes().startswith(b"\x89HDF")


def test_a_broken_pipe_exits_141_in_silence(shell):
    assert shell('("$PYTHON" -m pyeos fortran; echo $? >&2) | true') == (0, "141\n")


@pytest.mark.parametrize("error", [MemoryError(), SystemExit(1), GeneratorExit(), KeyError("a")])
@pytest.mark.parametrize("traceback", ["", "1"])
def test_no_error_gets_past_the_command(cli, monkeypatch, error, traceback):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr("pyeos._cli.commands.export", fail)
    monkeypatch.setenv("PYEOS_TRACEBACK", traceback)
    code, _, err = cli("fortran")
    assert (code, type(error).__name__ in err, "Traceback" in err) == (2, True, bool(traceback))


@pytest.mark.slow
def test_a_hard_limit_of_cpu_time_is_named(shell):
    program = (
        "import sys; from pyeos._cli import commands, main; from itertools import count; "
        "commands.export = lambda *_, **__: any(k < 0 for k in count()); "
        "sys.exit(main(['fortran']))"
    )
    code, err = shell(f'ulimit -t 5; "$PYTHON" -c "{program}"')
    assert (code, "raise ulimit -t" in err) == (152, True)
