"""Reads MOM6's parameter files, as MOM_file_parser does."""

import re
from dataclasses import dataclass
from pathlib import Path

from ..._core import InputError
from ..._core.text import read_text
from ..._files.catalog import Catalog
from ..._files.variables.namelist import number

FILES = ("MOM_parameter_doc.all", "MOM_parameter_doc.short", "MOM_input", "MOM_override")

# A string, which stays; or a comment, which goes.
_COMMENT = re.compile(r"""("[^"\n]*"|'[^'\n]*')|(?:!|//)[^\n]*|/\*.*?(?:\*/|\Z)""", re.DOTALL)
_LINE = re.compile(
    r"\s*(?P<override>#override\s+)?(?:#?define\s+(?P<defined>\w+)|#?undef\s+(?P<undefined>\w+)"
    r"|(?P<key>\w+)\s*=)(?P<value>.*)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Parameters:
    """Each parameter's values, with the file of each. One that is set twice is refused on use."""

    values: dict[str, dict[str, Path]]
    paths: list[Path]

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def source(self, key: str) -> str:
        """Return where a parameter comes from."""
        if key in self:
            return f"{key} in {next(iter(self.values[key].values())).name}"
        return "MOM6's default" if self.paths else "MOM6's default (no parameter file)"

    def text(self, key: str, default: str = "") -> str:
        """Return a parameter as it is written."""
        first, *others = self.values.get(key, [default])
        if others:
            raise InputError(
                f"{self.values[key][others[0]]}: {key} is set to both {first} and {others[0]}; "
                "keep one, or mark the later with #override"
            )
        return first

    def number(self, key: str, default: float) -> float:
        """Return a number."""
        return number(self.text(key, repr(default)), self.source(key))

    def is_true(self, key: str, default: bool = False) -> bool:
        """Return a logical."""
        value = self.text(key, str(default))
        if value.lower().strip(".") not in ("true", "t", "false", "f"):
            raise InputError(f"{self.source(key)} is {value!r}; make it True or False")
        return value.lower().strip(".").startswith("t")


def read_parameters(catalog: Catalog) -> Parameters:
    """Return what the run wrote down, or else what it was given."""
    path = catalog.parameter_file(*FILES)
    paths = [path] if path else []
    if path and path.name.lower() in ("mom_input", "mom_override"):
        paths = [found for name in FILES[2:] if (found := catalog.parameter_file(name))]
    plain: dict[str, dict[str, Path]] = {}
    overridden: dict[str, dict[str, Path]] = {}
    for path in paths:
        text = re.sub(r"[\\&][ \t]*\n", " ", _COMMENT.sub(lambda m: m[1] or "", read_text(path)))
        lines = [line for line in map(_LINE.match, text.splitlines()) if line]
        if not lines and path.name.lower() != "mom_override":
            raise InputError(f"{path}: it sets no parameter; restore the run's own file")
        for line in lines:
            key = (line["key"] or line["defined"] or line["undefined"]).upper()
            value = line["value"].strip().rstrip(",;").strip("\"' ")
            value = "False" if line["undefined"] else value or ("True" if line["defined"] else "")
            (overridden if line["override"] else plain).setdefault(key, {}).setdefault(value, path)
    return Parameters(plain | overridden, paths)
