"""Copes with a standard output or error that is closed, full or a broken pipe."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any, TextIO, cast

STANDARD_OUTPUT = "standard output"  # An error in writing it has this as its `filename`.


class _NamedOutput:
    """Standard output, whose errors name it as the file that could not be written."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with _naming_output():
            return self._stream.write(text)

    def flush(self) -> None:
        with _naming_output():
            self._stream.flush()


@contextmanager
def _naming_output() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        error.filename = STANDARD_OUTPUT
        raise


def _replace_closed_streams() -> None:
    """Lead each closed stream to /dev/null.

    Otherwise the next file to be opened would take its descriptor, and get what a library prints.
    """
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        try:
            os.fstat(descriptor)
        except OSError:
            # A new descriptor has the lowest free number, which is this one. Workers inherit it.
            os.set_inheritable(os.open(os.devnull, os.O_RDWR), True)
        if name != "stdin" and getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", errors="backslashreplace"))  # noqa: SIM115


def _flush(stream: TextIO) -> None:
    """Flush a stream. If that fails, drop its text, or Python would fail on it again at exit."""
    try:
        stream.flush()
    except OSError:
        descriptor = stream.fileno()
        os.close(descriptor)  # This leaves room for /dev/null even at the limit of open files.
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        raise


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Make sure that both streams exist, and that an error in writing them is raised in here."""
    _replace_closed_streams()
    if hasattr(sys.stdout, "reconfigure"):  # The terminal may lack a character of a file's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    with redirect_stdout(cast(TextIO, _NamedOutput(sys.stdout))):
        try:
            yield
        finally:
            try:
                _flush(sys.stdout)
            finally:
                _flush(sys.stderr)
