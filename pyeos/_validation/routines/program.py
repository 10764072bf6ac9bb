"""Runs a program that reads lines of "S T p", and reads the numbers that it prints."""

import os
import re
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import IO

import numpy as np

from ..._core import InputError, cleaning_up
from .points import Points
from .results import Result

_MAX_BYTES_PER_NUMBER = 200  # A program that prints more than this is taken to print without end.
_POLL_SECONDS = 0.02
_QUOTED_BYTES = 400  # An error quotes this much of what the program printed.
_DIGITS_OF_FLOAT32, _DIGITS_OF_FLOAT64 = 9, 17
# Fortran writes D for E, and leaves the letter out before an exponent of three digits.
_NUMBER = re.compile(r"([+-]?)(\d*)\.?(\d*)(?:[edq]([+-]?\d+)|([+-]\d{3}))?", re.IGNORECASE)
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity)", re.IGNORECASE)


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


def _last_words(errors: IO[bytes]) -> str:
    """Return a clause with the end of a program's standard error, if it wrote any."""
    errors.seek(max(_size(errors) - _QUOTED_BYTES, 0))
    text = " ".join(errors.read(_QUOTED_BYTES).decode(errors="replace").split())
    return f"; its standard error ends: {text}" if text else ""


def _why_failed(
    process: subprocess.Popen[bytes], files: Sequence[IO[bytes]], seconds: float, most_bytes: int
) -> str:
    """Wait for a program, and return a clause on how it failed, or nothing if it did not."""
    deadline = time.monotonic() + seconds
    while process.poll() is None and sum(map(_size, files)) <= most_bytes:
        if time.monotonic() > deadline:
            return (
                f"did not end within {seconds:g} s; it must stop at the end of its input, or needs "
                "a longer --timeout"
            )
        time.sleep(_POLL_SECONDS)
    if sum(map(_size, files)) > most_bytes:
        return "printed far more than its results; it must stop at the end of its input"
    if process.returncode < 0:
        return f"was killed by a signal: {signal.strsignal(-process.returncode)}"
    return f"failed with the exit code {process.returncode}" if process.returncode else ""


def _output(command: Sequence[str], points: Points, count: int, seconds: float) -> str:
    """Return what a program prints. Files stand for pipes, which could fill and block it."""
    with (
        tempfile.TemporaryFile() as given,
        tempfile.TemporaryFile() as printed,
        tempfile.TemporaryFile() as errors,
    ):
        np.savetxt(given, np.transpose(points), fmt=f"%.{_DIGITS_OF_FLOAT64 - 1}e")
        given.seek(0)
        try:
            process = subprocess.Popen(
                command, stdin=given, stdout=printed, stderr=errors, start_new_session=True
            )
        except OSError as error:
            hint = (
                f"; try ./{command[0]}"
                if os.path.isfile(command[0]) and "/" not in command[0]
                else ""
            )
            raise InputError(f"{command[0]} cannot be started: {error.strerror}{hint}") from None

        def stop_with_its_children() -> None:
            with suppress(ProcessLookupError, PermissionError):  # They have all ended.
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

        with cleaning_up(stop_with_its_children):
            most_bytes = _MAX_BYTES_PER_NUMBER * len(points.p) * (count + 1)
            failure = _why_failed(process, (printed, errors), seconds, most_bytes)
        if failure:
            raise InputError(f"{command[0]} {failure}{_last_words(errors)}")
        printed.seek(0)
        return printed.read().decode(errors="replace")


def _result(words: Sequence[str]) -> Result:
    """Return one column of numbers, with the precision that their format shows."""
    values, decimals, most_digits = [], set(), 1
    for word in words:
        if not (match := _NUMBER.fullmatch(word)):
            values.append(float(word))
            continue
        sign, whole, fraction, *exponents = match.groups()
        exponent = next(filter(None, exponents), None)
        values.append(float(f"{sign}0{whole}.{fraction}e{exponent or 0}"))
        decimals.add(None if exponent else len(fraction))
        most_digits = max(most_digits, len((whole + fraction).lstrip("0")))
    rounding = {"quantization_nsd": most_digits} if most_digits < _DIGITS_OF_FLOAT64 else {}
    if len(decimals) == 1 and (fixed := decimals.pop()) is not None:
        rounding = {"least_significant_digit": fixed}
    return Result(np.array(values), rounding, may_be_single=most_digits <= _DIGITS_OF_FLOAT32)


def _is_number(word: str) -> bool:
    match = _NUMBER.fullmatch(word)
    return bool(match[2] or match[3]) if match else bool(_NOT_FINITE.fullmatch(word))


def run_program(command: Sequence[str], seconds: float, points: Points, count: int) -> list[Result]:
    """Return a program's results. Its lines may wrap, as Fortran's list-directed output does."""
    lines = _output(command, points, count, seconds).replace(",", " ").splitlines()
    words, point_count = [word for line in lines for word in line.split()], len(points.p)
    for number, line in enumerate(lines, start=1):
        if not all(map(_is_number, line.split())):
            raise InputError(
                f"{command[0]} must print only numbers, but its line {number:,} is "
                f"{line.strip()[:_QUOTED_BYTES]!r}"
            )
    if len(words) != count * point_count:
        raise InputError(
            f"{command[0]} printed {len(words):,} numbers in {len(lines):,} lines. It was given "
            f"{point_count:,} lines, and for each must print the {count} that --gives names"
        )
    return [_result(words[k::count]) for k in range(count)]
