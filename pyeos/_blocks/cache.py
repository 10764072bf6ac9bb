"""Keeps what does not change with time, for later blocks with the same footprint."""

import threading
import uuid
from collections.abc import Hashable
from functools import lru_cache
from typing import Any, NamedTuple

from .._core import tuning, uninterrupted


class Key(NamedTuple):
    """What is kept, and for which columns."""

    name: Hashable
    footprint: Hashable
    first_column: int = 0


class _Entry(NamedTuple):
    value: Any
    size: int  # [bytes]
    is_costly: bool


class StaticCache:
    """Has `room` bytes for each thread that uses it.

    Sent to another process, it becomes that process's own cache for the same pass.
    """

    def __init__(self, room: int) -> None:
        self._name, self._room = uuid.uuid4(), room
        self._kept: dict[Key, _Entry] = {}  # The oldest first
        self._busy_on: dict[int, Hashable] = {}  # The latest footprint of each thread
        self._bytes, self._lock = 0, threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return _cache_of_this_process, (self._name, self._room)

    def start(self, footprint: Hashable) -> None:
        """Note that this thread starts a block. A new footprint needs as much room as the last."""
        with uninterrupted(), self._lock:
            before = self._busy_on.get(thread := threading.get_ident())
            self._busy_on[thread] = footprint
            if not any(key.footprint == footprint for key in self._kept):
                self._drop_idle(sum(x.size for k, x in self._kept.items() if k.footprint == before))

    def get(self, key: Key) -> Any:
        """Return what was kept, or None."""
        entry = self._kept.get(key)
        return entry.value if entry else None

    def keep(self, key: Key, value: Any, size: int, is_costly: bool) -> None:
        """Keep a value of `size` bytes, if there is room. One that is costly to make goes last."""
        with uninterrupted(), self._lock:
            self._drop(key)
            self._kept[key] = _Entry(value, size, is_costly)
            self._bytes += size
            self._drop_idle()
            if self._bytes > (room := self._room * len(self._busy_on)):
                # The next time asks for these in the same order, so the oldest are needed first.
                newest_first = list(reversed(self._kept))
                for other in sorted(newest_first, key=lambda key: self._kept[key].is_costly):
                    if self._bytes > room:
                        self._drop(other)

    def _drop_idle(self, wanted: int = 0) -> None:
        """Drop the oldest values on which no thread is busy, to make room for `wanted` bytes."""
        if self._bytes > (most := min(self._room, tuning.STATIC_CACHE_BYTES) - wanted):
            for key in [x for x in self._kept if x.footprint not in self._busy_on.values()]:
                if self._bytes > most:
                    self._drop(key)

    def _drop(self, key: Key) -> None:
        if entry := self._kept.pop(key, None):
            self._bytes -= entry.size


@lru_cache(maxsize=1)
def _cache_of_this_process(_: uuid.UUID, room: int) -> StaticCache:
    return StaticCache(room)
