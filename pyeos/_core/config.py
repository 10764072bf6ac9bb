"""Reads a config: a .toml file of options, or the namelist that a Fortran host reads."""

import os
import re
import tomllib
from itertools import accumulate, chain
from pathlib import Path
from typing import Any

from .errors import InputError
from .text import namelist_groups, read_text

VALID_FITS_HINT = "valid names: 'teos48', 'teos75'"
# tomllib recurses into nested tables and arrays, so their depth is limited. A config needs 2.
_MAX_TOML_DEPTH = 16

# Brackets and dots mean nothing within a string, in either kind of quotes, or within a comment.
# A string matches even if it is not closed. Otherwise each quote in it would start a new search.
_TOML_STRING_OR_COMMENT = re.compile(
    "|".join(
        [
            r'"{3}(?:[^"\\]|\\[\s\S]|"(?!""))*+"{0,5}',
            r"'{3}(?:[^']|'(?!''))*+'{0,5}",
            r'"(?:[^"\\\n]|\\.)*+"?',
            r"'[^'\n]*+'?",
            r"#.*",
        ]
    )
)


def read_config(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Return the keys of a config and their values, which the caller must check."""
    if Path(path).suffix.lower() == ".toml":
        return _read_toml(path)
    try:
        return {"eos": fit_in_namelist(path)}
    except InputError as error:
        raise InputError(f"{error}; {VALID_FITS_HINT}") from None


def _read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    text = read_text(path)
    # TOML nests in two ways: by brackets, and by keys with dots, such as a.b.c.
    structure = _TOML_STRING_OR_COMMENT.sub("x", text)
    brackets = re.findall(r"[][{}]", structure)
    bracket_depths = accumulate(1 if bracket in "[{" else -1 for bracket in brackets)
    key_depths = (key.count(".") for key in re.split(r"[=,\n]", structure))
    if any(depth > _MAX_TOML_DEPTH for depth in chain(bracket_depths, key_depths)):
        raise InputError(
            f"{path}: it nests beyond the limit of {_MAX_TOML_DEPTH} levels; flatten it"
        )
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is not valid TOML; correct it: {error}") from None


def fit_in_namelist(path: str | os.PathLike[str]) -> str:
    """Return the fit that &pyeos_nml names, by the grammar of the Fortran's eos_read_namelist."""
    pyeos_groups = namelist_groups(path, "pyeos_nml")
    if not pyeos_groups:
        raise InputError(f"{path}: it has no group &pyeos_nml; add &pyeos_nml eos = NAME /")
    # A namelist may have commas, and a repeat count of 1 before the name. Neither changes the fit.
    words = [word for group in pyeos_groups for word in group if word not in (",", "1*")]
    lowercase_words = [word.lower() for word in words]
    if lowercase_words.count("eos") > 1:
        raise InputError(f"{path}: eos is set more than once in &pyeos_nml; keep one")
    if lowercase_words in ([], ["eos", "="]):
        raise InputError(f"{path}: the group &pyeos_nml does not set eos")
    if len(words) != 3 or lowercase_words[:2] != ["eos", "="]:
        raise InputError(f"{path}: &pyeos_nml must hold eos = NAME alone, not {' '.join(words)!r}")
    name = words[2].removeprefix("1*").strip("'\"").strip()
    if not name.lower().startswith("teos"):
        raise InputError(f"{path}: unknown equation of state {name!r}")
    return name
