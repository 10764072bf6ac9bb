"""Tells whether a NetCDF 3 file is whole. The library opens a truncated one and reads zeros."""

import errno
from math import prod
from pathlib import Path

from ..._core import InputError

MOST_ITEMS = 100_000  # Dimensions, variables, or attributes of one variable

_BYTES = dict(enumerate([1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8], 1))  # Of each type code


def _padded(size: int) -> int:
    return -(-size // 4) * 4


def _promised_size(path: Path) -> int:
    """Return where the header says that the data end; 0 for a file of another format."""
    with path.open("rb") as file:
        magic = file.read(4)
        if magic not in (b"CDF\x01", b"CDF\x02", b"CDF\x05"):
            return 0
        count_bytes = 8 if magic[3] == 5 else 4

        def number(size: int = count_bytes) -> int:
            raw = file.read(size)
            if len(raw) < size:
                raise EOFError
            return int.from_bytes(raw, "big")

        def skip(item: int = 1) -> None:
            file.seek(_padded(item * number()), 1)

        def items() -> range:
            number(4)
            return counted()

        def counted() -> range:
            if (count := number()) > MOST_ITEMS:
                raise InputError(
                    f"{path}: its header lists {count:,} items, over the limit of {MOST_ITEMS:,}; "
                    "it may be damaged"
                )
            return range(count)

        def skip_attributes() -> None:
            for _ in items():
                skip()
                skip(_BYTES[number(4)])

        records, lengths = number(), []
        if records == 256**count_bytes - 1:  # Left for the reader to count
            records = 0
        for _ in items():
            skip()
            lengths.append(number())
        skip_attributes()

        ends, recorded = [0], []
        for _ in items():
            skip()
            shape = [lengths[number()] for _ in counted()]
            skip_attributes()
            size = _BYTES[number(4)] * prod(length or 1 for length in shape)
            number()
            end = number(4 if magic[3] == 1 else 8) + size
            if 0 in shape:
                recorded.append((end, size))
            else:
                ends.append(end)
    stride = sum(_padded(size) if len(recorded) > 1 else size for _, size in recorded)
    return max(ends + [end + (records - 1) * stride for end, _ in recorded if records])


def check_whole(path: Path) -> None:
    """Raise InputError if the file is shorter than its header says."""
    remedy = "copy it again, or wait for the model to finish writing it"
    try:
        promised = _promised_size(path)
    except InputError:
        raise
    except OSError as error:
        if error.errno != errno.EINVAL:  # That is a seek to where a damaged header points
            raise InputError(f"{path}: cannot be read ({error.strerror})") from None
        raise InputError(f"{path}: its header is damaged; {remedy}") from None
    except (EOFError, KeyError, IndexError, OverflowError, ValueError):
        raise InputError(f"{path}: its header is truncated or damaged; {remedy}") from None
    size = path.stat().st_size
    if size < promised:
        raise InputError(f"{path}: it is truncated, at {size:,} of {promised:,} bytes; {remedy}")
