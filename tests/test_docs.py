"""The examples in the README and docs/ run, and the references are complete."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from building import need, run

import pyeos
from pyeos._finding.options import OPTIONS

ROOT = Path(__file__).resolve().parent.parent
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
# Their code is a part of a model's, so tests/fortran compiles it against stand-ins.
HOST_PAGES = sorted((ROOT / "docs" / "hosts").glob("*.md"))


def blocks(page):
    return re.findall(r"```(pycon|console|fortran)\n(.*?)```", page.read_text(), re.DOTALL)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if blocks(page)])
def test_examples(name, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "configs", "configs")
    names = {}
    for language, text in blocks(PAGES[name]):
        if language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, name, name, 0)
            assert doctest.DocTestRunner().run(test, clear_globs=False).failed == 0
            names = test.globs
        elif language == "console":
            for line, printed in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
                code, out, err = cli(*shlex.split(line.removeprefix("pyeos "), comments=True))
                assert (code, err) == (int("# exits 1" in line), ""), line
                flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
                assert doctest.OutputChecker().check_output(printed or "...", out, flags), out
        else:
            cli("fortran", "--export", "pyeos.f90")
            Path("example.f90").write_text(text)
            run(need("gfortran"), "-std=f95", "pyeos.f90", "example.f90", cwd=tmp_path)
            assert run("./a.out", cwd=tmp_path).split() == ["1031.281151"] * 2


@pytest.mark.parametrize("source", [*PAGES.values(), *HOST_PAGES], ids=lambda page: page.name)
def test_links(source):
    targets = re.findall(r"\]\((?!http)([^)]+)\)", source.read_text())
    for target in targets:
        file, _, anchor = target.partition("#")
        page = source.parent / (file or source.name)
        assert page.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", x).lower().replace(" ", "-") for x in headings]


def test_every_name_and_key_is_documented():
    words = set(re.findall(r"\w+", " ".join(page.read_text() for page in PAGES.values())))
    assert set(pyeos.__all__) <= words
    config = (ROOT / "configs" / "other_model.toml").read_text()
    assert set(OPTIONS) <= set(re.findall(r"^(?:# |\[)?(\w+)(?: =|\])", config, re.MULTILINE))
