"""The errors for input that pyeos cannot use, and the wording that their messages share."""

from collections.abc import Iterable
from difflib import get_close_matches

from .._system.limits import limit_behind

# A message may quote a file, which may hold anything. A longer message loses its middle, and so
# keeps the file's name at its start and the remedy at its end.
_MAX_MESSAGE_LENGTH = 900
# A mistyped word may be of any length too, so only this much of it is compared with the choices.
_MAX_COMPARED_LENGTH = 100


class InputError(ValueError):
    """A file or an option cannot be used. The message says which, why, and what to do."""

    def __init__(self, message: object = "") -> None:
        text, half = str(message), _MAX_MESSAGE_LENGTH // 2
        super().__init__(text if len(text) <= 2 * half else f"{text[:half]} [...] {text[-half:]}")


class MissingDataError(InputError):
    """The files are sound, but do not hold what is needed. The run's other files may hold it."""


class OtherGridError(MissingDataError):
    """A variable does not have the dimensions that its role needs."""


class OtherQuantityError(OtherGridError):
    """A variable has levels where its role has none, so it is another quantity of the same name."""


class UnitsError(MissingDataError):
    """A variable does not have the kind of units that its role needs."""


def error_of_file(path: object, error: BaseException, otherwise: str) -> InputError:
    """Return the error for a file that could not be used.

    It names the limit that was hit, if one was. Only `otherwise` may lay the blame on the file.
    """
    return InputError(f"{path}: {limit_behind(error) or otherwise}")


def listing(items: Iterable[object], most: int = 6) -> str:
    """Return the first `most` distinct items, separated by commas, and a count of the rest."""
    names = list(dict.fromkeys(str(item) for item in items))
    remainder = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + remainder


def suggestion(word: str, choices: Iterable[str], most: int = 30) -> str:
    """Return a phrase that names the choice closest to a mistyped word, and lists the choices."""
    choices = list(choices)
    closest = get_close_matches(word[:_MAX_COMPARED_LENGTH], choices, n=1)
    question = f"did you mean {closest[0]!r}? " if closest else ""
    return f"{question}Valid: {listing(choices, most)}"
