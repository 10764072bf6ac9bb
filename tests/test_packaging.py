"""Installed outside the checkout, from a wheel, the sdist and a git URL, pyeos runs."""

import os
import sys
import sysconfig
import zipfile

import pytest
from building import copy_source, need, run

pytestmark = pytest.mark.skipif(
    not os.environ.get("PYEOS_TEST_PACKAGING"),
    reason="these take minutes and use the package index; set PYEOS_TEST_PACKAGING=1",
)


@pytest.fixture(scope="module")
def source(root, tmp_path_factory):
    folder = copy_source(root, tmp_path_factory.mktemp("packaging") / "source")
    identity = "-c", "user.name=test", "-c", "user.email=test@example.invalid"
    for command in (["init"], ["add", "."], [*identity, "commit", "-m", "All"]):
        run(need("git"), *command, cwd=folder)
    run(sys.executable, "-m", "build", cwd=folder)
    return folder


@pytest.mark.parametrize("kind", ["wheel", "sdist", "git"])
def test_install(source, tmp_path, kind):
    built = {"wheel": "*.whl", "sdist": "*.tar.gz"}
    what = next((source / "dist").glob(built[kind])) if kind in built else f"git+{source.as_uri()}"
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    if kind == "wheel":  # With no more than it declares that it needs
        run("env/bin/pip", "install", what, cwd=tmp_path)
    else:  # Borrowing this environment's packages, but not its editable pyeos, is quicker
        run("env/bin/pip", "install", "--no-deps", what, cwd=tmp_path)
        site = next(tmp_path.glob("env/lib/python*/site-packages"))
        (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    assert str(tmp_path) in run(
        "env/bin/python", "-c", "import pyeos; print(pyeos.__file__)", cwd=tmp_path
    )
    assert "potential_temperature" in run("env/bin/pyeos", "demo", cwd=tmp_path)
    assert "end module pyeos" in run("env/bin/pyeos", "fortran", cwd=tmp_path)


def test_the_wheel_holds_only_the_package(source):
    names = zipfile.ZipFile(next((source / "dist").glob("*.whl"))).namelist()
    assert [
        name
        for name in names
        if not name.startswith("pyeos") or name.endswith((".c", ".pyc", ".build"))
    ] == []
    assert "pyeos/py.typed" in names
