"""The ways in which people's editors save a parameter file."""

import codecs

import pytest

SAVED_AS = {
    "plain": str.encode,
    "upper case": lambda text: text.upper().encode(),
    "lower case": lambda text: text.lower().encode(),
    "CRLF and a mark": lambda text: codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Latin-1": lambda text: ("! Température d'été & co\n" + text).encode("latin-1"),
    "no last line end": lambda text: text.rstrip().encode(),
}
each_saving = pytest.mark.parametrize("encode", SAVED_AS.values(), ids=SAVED_AS)
