"""Tells whether a NetCDF 3 file is whole. The library opens a truncated one and reads zeros.

The header gives each variable's type, shape and offset, and the number of records. From these
follows where the last value ends, which is compared with the size of the file.
"""

import errno
import os
from math import prod
from pathlib import Path

from ..._core import InputError, error_of_file

# A header is refused if it lists more dimensions, variables, or attributes of one variable.
MOST_ITEMS = 100_000

_CLASSIC, _OFFSETS_64_BIT, _DATA_64_BIT = b"CDF\x01", b"CDF\x02", b"CDF\x05"  # The first bytes
_WORD_BYTES = 4  # A tag or a type code takes one word, and all else is padded to whole words
_BYTES_BY_TYPE_CODE = dict(enumerate([1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8], start=1))


def _padded(size: int) -> int:
    """Round a number of bytes up to whole words."""
    return size + -size % _WORD_BYTES


def _promised_size(path: Path) -> int:
    """Return where the header says that the data end, or 0 for a file of another format."""
    with path.open("rb") as file:
        magic = file.read(_WORD_BYTES)
        if magic not in (_CLASSIC, _OFFSETS_64_BIT, _DATA_64_BIT):
            return 0
        count_bytes = 8 if magic == _DATA_64_BIT else 4
        offset_bytes = 4 if magic == _CLASSIC else 8

        def read_number(size: int = count_bytes) -> int:
            raw = file.read(size)
            if len(raw) < size:
                raise EOFError
            return int.from_bytes(raw, "big")

        def read_type_bytes() -> int:
            return _BYTES_BY_TYPE_CODE[read_number(_WORD_BYTES)]

        def skip_values(value_bytes: int) -> None:
            file.seek(_padded(value_bytes * read_number()), os.SEEK_CUR)

        def skip_name() -> None:
            skip_values(value_bytes=1)

        def tagged_list() -> range:
            read_number(_WORD_BYTES)  # The tag says what is listed, which the order also shows
            return counted_list()

        def counted_list() -> range:
            if (count := read_number()) > MOST_ITEMS:
                raise InputError(
                    f"{path}: its header lists {count:,} items, over the limit of {MOST_ITEMS:,}; "
                    "it may be damaged"
                )
            return range(count)

        def skip_attributes() -> None:
            for _ in tagged_list():
                skip_name()
                skip_values(read_type_bytes())

        record_count = read_number()
        if record_count == 256**count_bytes - 1:  # The writer left the reader to count the records
            record_count = 0
        dim_lengths = []  # The dimension of the records has the length 0
        for _ in tagged_list():
            skip_name()
            dim_lengths.append(read_number())
        skip_attributes()

        fixed_ends = [0]
        first_record_ends, record_sizes = [], []  # For each variable that has records
        for _ in tagged_list():
            skip_name()
            shape = [dim_lengths[read_number()] for _ in counted_list()]
            skip_attributes()
            size = read_type_bytes() * prod(length or 1 for length in shape)
            read_number()  # The header's own figure for that size is not used
            end = read_number(offset_bytes) + size
            if 0 in shape:
                first_record_ends.append(end)
                record_sizes.append(size)
            else:
                fixed_ends.append(end)
    # A record holds each of those variables in turn, and pads them only if there are several.
    stride = sum(map(_padded, record_sizes)) if len(record_sizes) > 1 else sum(record_sizes)
    last_record_ends = [end + (record_count - 1) * stride for end in first_record_ends]
    return max(fixed_ends + last_record_ends if record_count else fixed_ends)


def check_whole(path: Path) -> None:
    """Raise InputError if the file is shorter than its header says."""
    remedy = "copy it again, or wait for the model to finish writing it"
    try:
        promised = _promised_size(path)
    except InputError:
        raise
    except OSError as error:
        if error.errno != errno.EINVAL:  # EINVAL comes from a seek that a damaged header asks for
            raise error_of_file(path, error, f"cannot be read ({error.strerror})") from None
        raise InputError(f"{path}: its header is damaged; {remedy}") from None
    except (EOFError, KeyError, IndexError, OverflowError, ValueError):
        raise InputError(f"{path}: its header is truncated or damaged; {remedy}") from None
    size = path.stat().st_size
    if size < promised:
        raise InputError(f"{path}: it is truncated, at {size:,} of {promised:,} bytes; {remedy}")
