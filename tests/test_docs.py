"""The examples in the README and docs/ run, and the references are complete."""

import ast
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


def examples(page):
    """Return the language and the text of each example on a page."""
    return re.findall(r"```(pycon|python|console|fortran)\n(.*?)```", page.read_text(), re.DOTALL)


def check_command(cli, line, shown):
    """Run a command, and compare it with the page.

    A comment such as "# exits 2" gives the exit code. Shown lines that start with "pyeos: " are all
    of standard error. The others are standard output, which is not compared if none is shown.
    """
    code, out, err = cli(*shlex.split(line.removeprefix("pyeos "), comments=True))
    stated_code = re.search(r"# exits (\d)", line)
    assert code == (int(stated_code[1]) if stated_code else 0), line + "\n" + err
    error_line = re.compile(r"^pyeos: .*\n", re.MULTILINE)
    assert err == "".join(error_line.findall(shown)), line
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.OutputChecker().check_output(error_line.sub("", shown) or "...", out, flags), out


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if examples(page)])
def test_the_examples_give_what_the_page_shows(name, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "configs", "configs")
    python_variables = {}  # A later example on the page may use those of an earlier one.
    for language, text in examples(PAGES[name]):
        if language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, python_variables, name, name, 0)
            assert doctest.DocTestRunner().run(test, clear_globs=False).failed == 0
            python_variables = test.globs
        elif language == "python":  # It is a test, for the user's own suite.
            exec(text, names := {})
            (test_function,) = (names[name] for name in names if name.startswith("test_"))
            test_function()
        elif language == "console":
            for line, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
                check_command(cli, line, shown)
        else:
            cli("fortran", "--export", "pyeos.f90")
            Path("example.f90").write_text(text)
            run(need("gfortran"), "-std=f95", "pyeos.f90", "example.f90", cwd=tmp_path)
            if name == "routines.md":  # The page's next command runs this program.
                continue
            # The example prints one density from the elemental form and one from the array form.
            assert run("./a.out", cwd=tmp_path).split() == ["1031.281151"] * 2


@pytest.mark.parametrize(
    "source", [*PAGES.values(), *HOST_PAGES, ROOT / "CONTRIBUTING.md"], ids=lambda page: page.name
)
def test_each_link_leads_to_a_page_and_a_heading(source):
    targets = re.findall(r"\]\((?!http)([^)]+)\)", source.read_text())
    for target in targets:
        file, _, anchor = target.partition("#")
        page = source.parent / (file or source.name)
        assert page.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", x).lower().replace(" ", "-") for x in headings]


def test_the_readme_lists_every_page():
    contents = PAGES["README.md"].read_text().partition("## Documentation")[2]
    listed = {ROOT / target for target in re.findall(r"\]\((docs/[^)#]+)", contents)}
    assert listed == set((ROOT / "docs").rglob("*.md"))


def test_every_public_name_is_in_the_api_reference():
    text = PAGES["api.md"].read_text()
    documented = re.findall(r"(?:^### |The constant )`(\w+)[`(]", text, re.MULTILINE)
    assert sorted(documented) == sorted(pyeos.__all__)


def test_every_public_name_is_in_the_type_stub():
    text = (ROOT / "pyeos" / "__init__.pyi").read_text()
    # A stub declares a name as a class, as a variable, or by importing it under its own name.
    declarations = r"^class (\w+)", r"^([a-zA-Z]\w*)(?::| =) ", r"import (\w+) as \1$"
    declared = [name for form in declarations for name in re.findall(form, text, re.MULTILINE)]
    assert sorted(declared) == sorted(pyeos.__all__)


def test_the_files_that_the_development_page_names_exist():
    text = PAGES["development.md"].read_text()
    paths = re.findall(r"`((?:\w+/)+[\w.]*|\w+\.f90)`", text)
    folders = [ROOT, ROOT / "pyeos", *(ROOT / "fortran").iterdir()]
    assert paths
    assert [path for path in paths if not any((folder / path).exists() for folder in folders)] == []


def test_the_development_page_lists_each_package_with_its_folders():
    text = PAGES["development.md"].read_text()
    rows = re.findall(r"^\| `(_\w+)` \|.*\|(.*)\|$", text, re.MULTILINE)
    listed = {package: set(re.findall(r"\w+", folders)) for package, folders in rows}

    def subpackages(folder):
        return {path.parent.name for path in folder.glob("*/__init__.py")}

    actual = {name: subpackages(ROOT / "pyeos" / name) for name in subpackages(ROOT / "pyeos")}
    # A folder in _models is one model, and docs/models.md lists the models.
    assert listed == actual | {"_models": set()}


def test_the_example_config_has_every_option():
    config = (ROOT / "configs" / "other_model.toml").read_text()
    assert set(OPTIONS) <= set(re.findall(r"^(?:# |\[)?(\w+)(?: =|\])", config, re.MULTILINE))


def names_in_first_column(tables):
    first_cells = re.findall(r"^\|([^|]*)", tables, re.MULTILINE)
    return set(re.findall(r"`(\w+)`", " ".join(first_cells)))


def expressions_of_codes(node):
    """Return the parts of a node of pyeos's source that give the code of a finding."""
    match node:
        case ast.Call(func=ast.Name("Finding" | "Fault"), args=[code, *_]):
            return [code]
        case ast.Call(func=ast.Name("partial"), args=[ast.Name("Fault"), code, *_]):
            return [code]
        case ast.Assign(targets=[ast.Name("code")], value=code):
            return [code]
        case ast.FunctionDef(returns=ast.Subscript() as returns):
            if ast.unparse(returns) == "dict[str, str]":  # It returns messages by their codes.
                parts = list(ast.walk(node))
                keys = [key for part in parts if isinstance(part, ast.Dict) for key in part.keys]
                return keys + [part.slice for part in parts if isinstance(part, ast.Subscript)]
    return []


def possible_texts(expression):
    """Return the string that an expression is, or the strings between which it chooses."""
    match expression:
        case ast.Constant(str(text)):
            return {text}
        case ast.IfExp(body=if_true, orelse=if_false):
            return possible_texts(if_true) | possible_texts(if_false)
    return set()


def test_the_documented_findings_are_those_of_the_code():
    in_source = set()
    for path in (ROOT / "pyeos" / "_validation").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            in_source.update(*map(possible_texts, expressions_of_codes(node)))
    tables = re.findall(
        r"^\| Code \|.*\n((?:\|.*\n)+)", PAGES["reports.md"].read_text(), re.MULTILINE
    )
    assert names_in_first_column("".join(tables)) == in_source


def test_the_documented_json_keys_are_those_of_a_report(cf_folder):
    table = PAGES["reports.md"].read_text().partition("## JSON")[2]
    assert names_in_first_column(table) == set(pyeos.validate(cf_folder).to_dict())
