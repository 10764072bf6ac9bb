"""Installed outside the checkout, from a wheel and from the sdist, pyeos runs."""

import os
import platform
import re
import sys
import sysconfig
import zipfile

import numpy as np
import pytest
from building import copy_source, need, run

pytestmark = pytest.mark.skipif(
    not os.environ.get("PYEOS_TEST_PACKAGING"),
    reason="these take minutes and use the package index; set PYEOS_TEST_PACKAGING=1",
)


@pytest.fixture(scope="module")
def source(root, tmp_path_factory):
    """Give a fresh git repository of the project, in which the sdist is built."""
    folder = copy_source(root, tmp_path_factory.mktemp("packaging") / "source")
    identity = "-c", "user.name=test", "-c", "user.email=test@example.invalid"
    for command in (["init"], ["add", "."], [*identity, "commit", "-m", "All"]):
        run(need("git"), *command, cwd=folder)
    run(sys.executable, "-m", "build", "--sdist", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(source, root):
    """Give the wheel, made by typing the README's commands in order in a fresh clone."""
    lines = re.findall(r"```sh\n(.*?)```", (root / "README.md").read_text(), re.DOTALL)
    typed = [line for text in lines for line in text.splitlines() if "make test" not in line]
    path = os.environ["PATH"].replace(sysconfig.get_path("scripts"), "")
    out = run("sh", "-ec", "\n".join(typed), cwd=source, PATH=path, MAKEFLAGS="")
    assert "potential_temperature" in out
    assert "1031.281074" in out  # The density that the README's example prints
    return next((source / "dist").glob("*manylinux*.whl"))


def assert_installation_works(folder):
    location = run("env/bin/python", "-c", "import pyeos; print(pyeos.__file__)", cwd=folder)
    assert str(folder) in location
    assert "potential_temperature" in run("env/bin/pyeos", "demo", cwd=folder)
    run("env/bin/pyeos", "fortran", "--host", "mom6", "--export", "mom6", cwd=folder)
    assert "end module pyeos" in (folder / "mom6" / "pyeos.F90").read_text()


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    """Give a folder whose env/ has the wheel, and only the packages that the wheel requires."""
    folder = tmp_path_factory.mktemp("installed")
    run(sys.executable, "-m", "venv", "env", cwd=folder)
    run("env/bin/pip", "install", "--only-binary", ":all:", wheel, cwd=folder)
    return folder


def test_the_wheel_suits_glibc_2_28(wheel, source):
    assert f"manylinux_2_28_{platform.machine()}" in wheel.name
    audit = run(".venv/bin/auditwheel", "show", wheel, cwd=source)
    assert int(re.search(r'tag:\s+"manylinux_2_(\d+)_', audit)[1]) <= 28


def test_the_wheel_needs_no_fortran_runtime(wheel, installed, tmp_path, monkeypatch):
    assert not [name for name in zipfile.ZipFile(wheel).namelist() if "libgfortran" in name]
    for name in ("libgfortran.so.5", "libquadmath.so.0"):  # Loading either would now fail
        (tmp_path / name).write_text("hidden")
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path))
    assert_installation_works(installed)


def test_the_wheel_gives_the_bits_of_this_build(installed):
    script = """if True:
        import hashlib, numpy as np, pyeos
        water = np.load("water.npy").T
        for eos in map(pyeos.EOS, (48, 75)):
            results = np.array([eos.rho(*water), *eos.rho_first_derivatives(*water)])
            print(hashlib.sha256(results).hexdigest())
    """
    np.save(installed / "water.npy", np.random.default_rng(0).uniform(0, [42, 40, 8000], (9999, 3)))
    from_wheel, expected = (
        run(python, "-c", script, cwd=installed) for python in ("env/bin/python", sys.executable)
    )
    assert from_wheel == expected


def test_the_sdist_installs_and_runs(source, tmp_path):
    sdist = next((source / "dist").glob("*.tar.gz"))
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    # Borrowing this environment's packages, but not its editable pyeos, is quicker.
    run("env/bin/pip", "install", "--no-deps", sdist, cwd=tmp_path)
    site = next(tmp_path.glob("env/lib/python*/site-packages"))
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    assert_installation_works(tmp_path)


def test_the_wheel_holds_only_the_package(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert [
        name
        for name in names
        if not name.startswith("pyeos") or name.endswith((".c", ".pyc", ".build"))
    ] == []
    assert "pyeos/py.typed" in names
