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

    def get(self, key: Key) -> Any:
        """Return what was kept, or None."""
        self._busy_on[threading.get_ident()] = key.footprint
        entry = self._kept.get(key)
        return entry.value if entry else None

    def keep(self, key: Key, value: Any, size: int, is_costly: bool) -> None:
        """Keep a value of `size` bytes, if there is room. One that is costly to make goes last."""
        with uninterrupted(), self._lock:
            self._busy_on[threading.get_ident()] = key.footprint
            self._drop(key)
            self._kept[key] = _Entry(value, size, is_costly)
            self._bytes += size
            self._make_room()

    def _make_room(self) -> None:
        if self._bytes <= (when_idle := min(self._room, tuning.STATIC_CACHE_BYTES)):
            return
        busy = list(self._busy_on.values())
        for key in [key for key in self._kept if key.footprint not in busy]:
            if self._bytes > when_idle:
                self._drop(key)
        # The next time asks for these in the same order, so the oldest are needed first.
        newest_first = list(reversed(self._kept))
        for key in sorted(newest_first, key=lambda key: self._kept[key].is_costly):
            if self._bytes > self._room * len(busy):
                self._drop(key)

    def _drop(self, key: Key) -> None:
        if entry := self._kept.pop(key, None):
            self._bytes -= entry.size


@lru_cache(maxsize=1)
def _cache_of_this_process(_: uuid.UUID, room: int) -> StaticCache:
    return StaticCache(room)
