"""Reads text files and Fortran namelists, in whatever encoding an editor saved them.

A namelist may hold other programs' groups, and prose between the groups, neither of which need be
valid. So `groups` scans the text with one of three patterns, according to where it is: between
groups, in the wanted group, or in another group. Only the words of the wanted group are kept.
"""

import codecs
import os
import re
from pathlib import Path

from .errors import InputError, error_of_file

# The models' longest parameter files have some 300,000 bytes, well within this limit.
_MAX_TEXT_BYTES = 4_000_000

# A word is a group's start or end, a separator, a bare name or value, or an unclosed quote.
_WORD = r"""[&$]\w*|[/=,]|[^\s!#'"&$/=,]+|['"]"""
_BETWEEN_GROUPS = re.compile(r"[!#].*|[&$](\w+)")
_IN_WANTED_GROUP = re.compile(rf"""[!#].*|'[^']*'|"[^"]*"|{_WORD}""")
# What looks like another group may be prose, with apostrophes. So a string there ends on its line.
_IN_OTHER_GROUP = re.compile(rf"""[!#].*|(?<!\w)'[^'\n]*'|"[^"\n]*"|{_WORD}""")
_GROUP_ENDS = "/", "&", "$", "&end", "$end"

_BYTE_ORDER_MARK = "\ufeff"
_DOS_END_OF_FILE = "\x1a"


def read_text(path: str | os.PathLike[str]) -> str:
    """Return a file's text, read as UTF-8, as its byte-order mark says, or else as Latin-1."""
    try:
        with Path(path).open("rb") as file:
            raw = file.read(_MAX_TEXT_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file; check the path") from None
    except OSError as error:
        why = f"cannot be read ({error.strerror}); check the path"
        raise error_of_file(path, error, otherwise=why) from None
    if len(raw) > _MAX_TEXT_BYTES:
        raise InputError(
            f"{path}: it is over the limit of {_MAX_TEXT_BYTES:,} bytes for a config or parameter "
            "file; check the path"
        )
    is_utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = raw.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        text = raw.removeprefix(codecs.BOM_UTF8).decode("latin-1")
    if "\0" in text:
        raise InputError(f"{path}: this is not plain text; save it as UTF-8")
    text = re.sub("\r\n?", "\n", text)
    text = text.replace("\N{NO-BREAK SPACE}", " ").replace(_BYTE_ORDER_MARK, "")
    return text.rstrip(_DOS_END_OF_FILE)


def _lacks_closing_quote(word: str, following: str) -> bool:
    """Return whether a word is a lone quote, or a string that runs on to the next string's start.

    Fortran lets a string go on over several lines, so that alone is no fault.
    """
    if word[0] not in "'\"":
        return False
    ends_at_a_start = word[:-1].rstrip().endswith("=") or following.isalnum()
    return len(word) == 1 or ("\n" in word and ends_at_a_start)


def namelist_groups(path: str | os.PathLike[str], wanted: str) -> list[list[str]]:
    """Return the words of each namelist group called `wanted`, a name in lower case."""
    text = read_text(path)
    words_by_group: list[list[str]] = []
    current_group = ""  # The name is empty between groups.
    position = 0
    patterns = {"": _BETWEEN_GROUPS, wanted: _IN_WANTED_GROUP}
    while match := patterns.get(current_group, _IN_OTHER_GROUP).search(text, position):
        word, position = match[0], match.end()
        if word[0] in "!#":
            continue
        if word.lower() in _GROUP_ENDS:
            current_group = ""
        elif word[0] in "&$":
            if current_group == wanted:
                break  # Another group starts before the wanted group has ended.
            current_group = word[1:].lower()
            if current_group == wanted:
                words_by_group.append([])
        elif current_group == wanted:
            if _lacks_closing_quote(word, following=text[position : position + 1]):
                line = text.count("\n", 0, match.start()) + 1
                raise InputError(
                    f"{path}: the quote {word[0]} on line {line}, in &{wanted}, is not closed; "
                    "close it"
                )
            words_by_group[-1].append(word)
    if current_group == wanted:
        raise InputError(f"{path}: the group &{wanted} does not end; close it with /")
    return words_by_group
