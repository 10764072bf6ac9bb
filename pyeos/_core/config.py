"""Reads a config: a .toml file of options, or the namelist that a Fortran host reads."""

import os
import re
import tomllib
from itertools import accumulate
from pathlib import Path
from typing import Any

from .errors import InputError
from .text import groups, read_text

VALID = "valid names: 'teos48', 'teos75'"
DEEPEST_TOML = 16  # Tables or arrays within each other. A config needs 2

_TOML_TEXT = re.compile(r""""(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'|#.*""")


def read_config(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Return the keys of a config and their values, unchecked."""
    if Path(path).suffix.lower() == ".toml":
        return _read_toml(path)
    try:
        return {"eos": fit_in_namelist(path)}
    except InputError as error:
        raise InputError(f"{error}; {VALID}") from None


def _read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    text = read_text(path)
    bare = _TOML_TEXT.sub("x", text)
    brackets = accumulate(1 if mark in "[{" else -1 for mark in re.findall(r"[][{}]", bare))
    dots = (key.count(".") for key in re.split(r"[=,\n]", bare))
    if any(depth > DEEPEST_TOML for depths in (brackets, dots) for depth in depths):
        raise InputError(f"{path}: it nests beyond the limit of {DEEPEST_TOML} levels; flatten it")
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is not valid TOML; correct it: {error}") from None


def fit_in_namelist(path: str | os.PathLike[str]) -> str:
    """Return the name in &pyeos_nml, by the same grammar as eos_read_namelist."""
    found = groups(path, "pyeos_nml")
    if not found:
        raise InputError(f"{path}: it has no group &pyeos_nml; add &pyeos_nml eos = NAME /")
    words = [word for group in found for word in group if word not in (",", "1*")]
    if [word.lower() for word in words].count("eos") > 1:
        raise InputError(f"{path}: eos is set more than once in &pyeos_nml; keep one")
    if [word.lower() for word in words] in ([], ["eos", "="]):
        raise InputError(f"{path}: the group &pyeos_nml does not set eos")
    if len(words) != 3 or (words[0].lower(), words[1]) != ("eos", "="):
        raise InputError(f"{path}: &pyeos_nml must hold eos = NAME alone, not {' '.join(words)!r}")
    name = words[2].removeprefix("1*").strip("'\"").strip()
    if not name.lower().startswith("teos"):
        raise InputError(f"{path}: unknown equation of state {name!r}")
    return name
