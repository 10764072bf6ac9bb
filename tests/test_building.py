"""What a first build says and does on a machine that is not ready for it."""

import shutil
import sys

import pytest
from building import copy_source, need, run


def write_script(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def test_an_old_python_is_named_before_anything_is_built(root, tmp_path):
    pretend = "import sys; sys.version_info = (3, 10, 0); exec(sys.argv[2])"
    old = write_script(tmp_path / "python", f'exec "{sys.executable}" -c "{pretend}" "$@"')
    source = copy_source(root, tmp_path / "source")
    output = run("make", "demo", f"PYTHON={old}", cwd=source, code=2, MAKEFLAGS="")
    assert "needs Python 3.11 or later, and this is 3.10" in output
    assert not (source / ".venv").exists()


@pytest.mark.parametrize(("allowed", "code"), [("", 1), ("1", 0)])
def test_sudo_is_not_used_unasked(root, tmp_path, allowed, code):
    for name, text in {"id": "echo 1000", "apt-get": "exit 9", "sudo": 'echo "$@" >> log'}.items():
        write_script(tmp_path / name, text)
    command = shutil.which("sh"), "-c", f'exec /bin/sh "{root}/tools/need.sh" tool pkg < /dev/null'
    output = run(*command, cwd=tmp_path, code=code, PATH=tmp_path, PYEOS_INSTALL_TOOLS=allowed)
    assert (tmp_path / "log").exists() == bool(allowed)
    assert allowed or "sudo apt-get install pkg" in output


def test_a_checkout_that_asks_for_crlf_still_exports(root, tmp_path):
    source = copy_source(root, tmp_path / "source")
    shutil.copy(root / ".gitattributes", source)
    for command in ("init", "add .", "-c core.autocrlf=true checkout-index -a --prefix=../crlf/"):
        run(need("git"), *command.split(), cwd=source)
    exported = [run("sh", "tools/export.sh", cwd=tmp_path / name) for name in ("source", "crlf")]
    assert exported[0] == exported[1]
