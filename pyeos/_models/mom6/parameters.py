"""Reads MOM6's parameter files, as MOM_file_parser does.

A line sets one parameter, as `KEY = value`, `#define KEY value` or `#undef KEY`. With `#override`
before it, it replaces what other lines set. Comments start with `!` or `//`, or lie between `/*`
and `*/`. A line that ends in a backslash or an ampersand continues on the next.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from ..._core import InputError
from ..._core.text import read_text
from ..._files.catalog import Catalog
from ..._files.variables.namelist import number

_INPUT_FILES = ("MOM_input", "MOM_override")
# The files in which the run recorded its parameters are preferred to the files that it was given.
PARAMETER_FILES = ("MOM_parameter_doc.all", "MOM_parameter_doc.short", *_INPUT_FILES)

# This matches strings too, as group 1, so that a "!" or "//" inside a string starts no comment.
# Most of a file is lines of comment, and for speed one match takes all such lines in a row.
_STRING_OR_COMMENT = re.compile(
    r"""("[^"\n]*"|'[^'\n]*')|(?:!|//)[^\n]*|/\*.*?(?:\*/|\Z)"""
    r"|\n[ \t]*![^\n]*(?:\n[ \t]*![^\n]*)*",
    re.DOTALL,
)
_SETTING = re.compile(
    r"\s*(?P<override>#override\s+)?(?:#?define\s+(?P<defined>\w+)|#?undef\s+(?P<undefined>\w+)"
    r"|(?P<key>\w+)\s*=)(?P<value>.*)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Parameters:
    """A run's parameters. A parameter that is set to two values is refused, but only when used."""

    values: dict[str, dict[str, Path]]  # For each key, every value and the file that sets it
    paths: list[Path]  # The files that were read

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def source(self, key: str) -> str:
        """Return where a parameter comes from, for a report."""
        if key in self:
            return f"{key} in {next(iter(self.values[key].values())).name}"
        return "MOM6's default" if self.paths else "MOM6's default (no parameter file)"

    def text(self, key: str, default: str = "") -> str:
        """Return a parameter as it is written."""
        first, *rival_values = self.values.get(key, [default])
        if rival_values:
            rival = rival_values[0]
            raise InputError(
                f"{self.values[key][rival]}: {key} is set to both {first} and {rival}; "
                "keep one, or mark the later with #override"
            )
        return first

    def number(self, key: str, default: float) -> float:
        """Return a real or integer parameter."""
        return number(self.text(key, repr(default)), self.source(key))

    def is_true(self, key: str, *, default: bool = False) -> bool:
        """Return a logical parameter."""
        value = self.text(key, str(default))
        if value.lower().strip(".") not in ("true", "t", "false", "f"):
            raise InputError(f"{self.source(key)} is {value!r}; make it True or False")
        return value.lower().strip(".").startswith("t")


def read_parameters(catalog: Catalog) -> Parameters:
    """Return the parameters that the run recorded, or else the parameters that it was given."""
    path = catalog.parameter_file(*PARAMETER_FILES)
    paths = [path] if path else []
    if path and path.name.lower() in map(str.lower, _INPUT_FILES):
        paths = [
            input_path for name in _INPUT_FILES if (input_path := catalog.parameter_file(name))
        ]
    plain: dict[str, dict[str, Path]] = {}
    overrides: dict[str, dict[str, Path]] = {}
    for path in paths:
        without_comments = _STRING_OR_COMMENT.sub(_without_comment, read_text(path))
        lines = re.sub(r"[\\&][ \t]*\n", " ", without_comments).splitlines()
        # Most lines held only a comment, and their blanks would be slow to match.
        settings = list(filter(None, map(_SETTING.match, filter(str.strip, lines))))
        if not settings and path.name.lower() != "mom_override":
            raise InputError(f"{path}: it sets no parameter; restore the run's own file")
        for setting in settings:
            key = (setting["key"] or setting["defined"] or setting["undefined"]).upper()
            values = (overrides if setting["override"] else plain).setdefault(key, {})
            values.setdefault(_value_of(setting), path)
    return Parameters(plain | overrides, paths)


def _without_comment(match: re.Match[str]) -> str:
    """Return a string as it is, one empty line for some lines of comment, and else nothing."""
    return match[1] or ("\n" if match[0][0] == "\n" else "")


def _value_of(setting: re.Match[str]) -> str:
    """Return the value that a line sets. `#undef` sets False, and a bare `#define` sets True."""
    if setting["undefined"]:
        return "False"
    value = setting["value"].strip().rstrip(",;").strip("\"' ")
    return value or ("True" if setting["defined"] else "")
