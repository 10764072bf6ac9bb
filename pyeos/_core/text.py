"""Reads text and namelists as people save them."""

import codecs
import os
import re
from pathlib import Path

from .errors import InputError

LARGEST_TEXT = 4_000_000  # Bytes. The models' longest parameter files have some 300,000

_WORD = r"""[&$]\w*|[/=,]|[^\s!#'"&$/=,]+|['"]"""
_OUTSIDE = re.compile(r"[!#].*|[&$](\w+)")
_WANTED = re.compile(rf"""[!#].*|'[^']*'|"[^"]*"|{_WORD}""")
# What looks like another group may be prose, so an apostrophe hides no more than its own line.
_OTHER = re.compile(rf"""[!#].*|(?<!\w)'[^'\n]*'|"[^"\n]*"|{_WORD}""")


def read_text(path: str | os.PathLike[str]) -> str:
    """Return a file's text: UTF-8, or as its byte-order mark says, or else Latin-1."""
    try:
        with Path(path).open("rb") as file:
            raw = file.read(LARGEST_TEXT + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file; check the path") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); check the path") from None
    if len(raw) > LARGEST_TEXT:
        raise InputError(
            f"{path}: it is over the limit of {LARGEST_TEXT:,} bytes for a config or parameter "
            "file; check the path"
        )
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
    patterns = {"": _OUTSIDE, wanted: _WANTED}
    while match := patterns.get(name, _OTHER).search(text, position):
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
