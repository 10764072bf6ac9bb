"""Reads text and namelists as people save them."""

import codecs
import os
import re
import warnings
from pathlib import Path
from typing import Any

from .errors import InputError

_OUTSIDE = re.compile(r"[!#].*|[&$](\w+)")
_INSIDE = re.compile(r"""[!#].*|'[^']*'|"[^"]*"|[&$]\w*|[/=,]|[^\s!#'"&$/=,]+|['"]""")


def read_text(path: str | os.PathLike[str]) -> str:
    """Return a file's text: UTF-8, or as its byte-order mark says, or else Latin-1."""
    try:
        raw = Path(path).read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path}: no such file; check the path") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); check the path") from None
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = raw.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError:
        text = raw.removeprefix(codecs.BOM_UTF8).decode("latin-1")
    if "\0" in text:
        raise InputError(f"{path}: this is not plain text; save it as UTF-8")
    return re.sub("\r\n?", "\n", text).replace("\xa0", " ").replace("\ufeff", "").rstrip("\x1a")


def groups(path: str | os.PathLike[str], wanted: str) -> list[list[str]]:
    """Return the words of each namelist group of that name. Other groups need not make sense."""
    text = read_text(path)
    found: list[list[str]] = []
    name, position = "", 0
    while match := (_INSIDE if name else _OUTSIDE).search(text, position):
        word, position = match[0], match.end()
        if word[0] in "!#":
            continue
        if word.lower() in ("/", "&", "$", "&end", "$end"):
            name = ""
        elif word[0] in "&$":
            if name == wanted:
                break
            name = word[1:].lower()
            found += [[]] if name == wanted else []
        elif name == wanted:
            found[-1].append(word)
    if name == wanted:
        raise InputError(f"{path}: the group &{wanted} does not end; close it with /")
    return found


def namelist(path: str | os.PathLike[str], group: str) -> dict[str, Any] | None:
    """Return the values of a group by lower-case name, or None if the file has no such group."""
    import f90nml

    found = groups(path, group)
    if len(found) > 1:
        raise InputError(f"{path}: the group &{group} appears {len(found)} times; keep one")
    if not found:
        return None
    parser = f90nml.Parser()
    parser.global_start_index = 1
    try:
        with warnings.catch_warnings(action="ignore"):
            return dict(parser.reads(f"&{group} {' '.join(found[0])} /")[group])
    except (ValueError, AssertionError, IndexError, KeyError, TypeError, StopIteration) as error:
        raise InputError(f"{path}: &{group} is not a valid namelist ({error}); mend it") from None
