"""The errors for input that pyeos cannot use, and the wording that their messages share."""

from collections.abc import Iterable
from difflib import get_close_matches

_LONGEST_MESSAGE = 900  # It may quote a file, which may hold anything


class InputError(ValueError):
    """A file or an option cannot be used. The message names it, the cause and the remedy."""

    def __init__(self, message: object = "") -> None:
        text, half = str(message), _LONGEST_MESSAGE // 2
        super().__init__(text if len(text) <= 2 * half else f"{text[:half]} [...] {text[-half:]}")


class MissingDataError(InputError):
    """The files are sound, but do not hold what is needed. Other files of the run may."""


class OtherGridError(MissingDataError):
    """A variable has other dimensions than its role needs."""


class OtherQuantityError(OtherGridError):
    """A variable has levels where its role has none, so it only shares a name."""


class UnitsError(MissingDataError):
    """A variable has units of another kind than its role needs."""


class UnorderedError(ValueError):
    """A profile's samples are not in order. `cause` says so without the caller's indices."""

    def __init__(self, message: str, cause: str = "") -> None:
        super().__init__(message)
        self.cause = cause


def printable(text: object) -> str:
    """Return text with its control characters spelled out, so that a terminal only shows it."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def listing(items: Iterable[object], most: int = 6) -> str:
    """Return the first few items, separated by commas, for a message."""
    names = list(dict.fromkeys(str(item) for item in items))
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def suggestion(word: str, choices: Iterable[str], most: int = 30) -> str:
    """Return the choice that was probably meant, and all of them."""
    choices = list(choices)
    close = get_close_matches(word[:100], choices, n=1)
    return (f"did you mean {close[0]!r}? " if close else "") + f"Valid: {listing(choices, most)}"
