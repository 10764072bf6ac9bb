"""Files without names, in memory or in TMPDIR, that hold arrays for threads and processes.

A file without a name vanishes with the last process that has it open, so even a killed job leaves
nothing behind. A command's worker processes reach such a file through /proc.
"""

import errno
import hashlib
import io
import mmap
import os
import pickle
import struct
import sys
import tempfile
import uuid
import weakref
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from .._core import InputError
from .._system.limits import limit_behind

CAN_SHARE = sys.platform == "linux" and os.path.isdir("/proc/self/fd")
_ALIGNMENT = 64  # Each array starts on a line of the CPU's cache [bytes]
_FILES_OF_A_WORKER = 16  # A worker keeps a few shelves open, and each has two files
_NO_ROOM = errno.ENOSPC, errno.EDQUOT, errno.EROFS, errno.EACCES, errno.ENOENT


class ScratchFile:
    """An open file that has no name. A pickle of it opens the same file, on the same machine."""

    def __init__(self, descriptor: int, is_in_memory: bool) -> None:
        self.descriptor, self.is_in_memory = descriptor, is_in_memory
        self._address = f"/proc/{os.getpid()}/fd/{descriptor}", uuid.uuid4()
        self._whole_mapping = memoryview(b"")
        weakref.finalize(self, os.close, descriptor).atexit = False

    @classmethod
    def new(cls, is_in_memory: bool) -> "ScratchFile":
        """Return an empty file."""
        if is_in_memory and hasattr(os, "memfd_create"):
            return cls(os.memfd_create("pyeos"), is_in_memory=True)
        try:
            with tempfile.TemporaryFile(prefix="pyeos-") as file:
                return cls(os.dup(file.fileno()), is_in_memory=False)
        except OSError as error:
            raise _explained(error) from None

    def __reduce__(self) -> tuple[Any, ...]:
        return _opened_by_worker, (self._address, self.is_in_memory)

    def empty(self) -> None:
        """Give back the file's memory or disk. No view of it may be used afterwards."""
        os.ftruncate(self.descriptor, 0)

    def write(self, data: Any, offset: int) -> None:
        """Write bytes at a position."""
        remaining = memoryview(data).cast("B")
        try:
            while remaining:
                written = os.pwrite(self.descriptor, remaining, offset)
                remaining, offset = remaining[written:], offset + written
        except OSError as error:
            raise _explained(error) from None

    def view(self, start: int, stop: int) -> memoryview:
        """Return some bytes of the file, without a copy. To change them changes the file."""
        if self.is_in_memory:
            # To map a page takes longer than to read it, so a file in memory stays mapped.
            mapping = self._whole_mapping
            if len(mapping) < stop:
                mapping = self._whole_mapping = memoryview(mmap.mmap(self.descriptor, 0))
            return mapping[start:stop]
        # A mapped page counts as the process's memory, so only the wanted part is mapped.
        page_start = start - start % mmap.ALLOCATIONGRANULARITY
        part = mmap.mmap(self.descriptor, stop - page_start, offset=page_start)
        return memoryview(part)[start - page_start :]

    @contextmanager
    def locked(self, key: Hashable, wait: bool) -> Iterator[bool]:
        """Lock a key against other processes, and give whether that worked.

        The lock is on a byte that stands for the key. The kernel frees the locks of a dead process.
        """
        import fcntl

        # Two keys must never share a byte: a process that holds one may wait for the other.
        digest = hashlib.blake2b(repr(key).encode(), digest_size=7).digest()

        def request(command: int, kind: int) -> None:
            # This is Linux's `struct flock`: kind, origin, position, length, and no process number.
            lock = struct.pack("hhqqi4x", kind, os.SEEK_SET, int.from_bytes(digest), 1, 0)
            fcntl.fcntl(self.descriptor, command, lock)

        # An ordinary lock would be lost whenever the process closed any descriptor of the file.
        try:
            request(fcntl.F_OFD_SETLKW if wait else fcntl.F_OFD_SETLK, fcntl.F_WRLCK)
        except BlockingIOError:
            yield False
            return
        try:
            yield True
        finally:
            request(fcntl.F_OFD_SETLK, fcntl.F_UNLCK)


@lru_cache(maxsize=_FILES_OF_A_WORKER)
def _opened_by_worker(address: tuple[str, uuid.UUID], is_in_memory: bool) -> ScratchFile:
    """Open a file of the command's. Its path alone would not do as a key, as paths are reused."""
    path, _ = address
    return ScratchFile(os.open(path, os.O_RDWR), is_in_memory)


def _explained(error: OSError) -> Exception:
    """Return an error that says what to do. The caller would blame an OSError on its output."""
    if error.errno == errno.EFBIG:
        return InputError(f"a scratch file cannot be written: {limit_behind(error)}")
    if error.errno in _NO_ROOM:
        return InputError(
            f"{tempfile.tempdir or 'TMPDIR'}: cannot hold the scratch files ({error.strerror}); "
            "set TMPDIR to a folder with more room, or give the job more memory"
        )
    return error


class _ArrayPickler(pickle.Pickler):
    """Hands every array to `buffer_callback`, and does not expand a broadcast one."""

    def reducer_override(self, value: Any) -> Any:
        if type(value) is not np.ndarray or value.flags.forc:
            return NotImplemented
        distinct = value[tuple(slice(None) if step else slice(1) for step in value.strides)]
        return np.broadcast_to, (np.ascontiguousarray(distinct), value.shape)


class Place(NamedTuple):
    """A value's pickle, and where its arrays lie in a file."""

    pickled: bytes
    start: int
    stop: int
    spans: list[tuple[int, int]]  # Of each array, counted from `start`


def write_value(file: ScratchFile, value: Any, start: int) -> Place:
    """Write the arrays within a value from a position on, and return what `read_value` needs."""
    arrays: list[pickle.PickleBuffer] = []
    stream, spans, length = io.BytesIO(), [], 0
    _ArrayPickler(stream, protocol=5, buffer_callback=arrays.append).dump(value)
    start += -start % _ALIGNMENT
    for array in (buffer.raw() for buffer in arrays):
        if array.nbytes:
            length += -length % _ALIGNMENT
            file.write(array, start + length)
        spans.append((length, length + array.nbytes))
        length += array.nbytes
    return Place(stream.getvalue(), start, start + length, spans)


def read_value(file: ScratchFile, place: Place) -> Any:
    """Return a value whose arrays are views of the file."""
    view = file.view(place.start, place.stop) if place.stop > place.start else bytearray()
    return pickle.loads(place.pickled, buffers=[view[start:stop] for start, stop in place.spans])
