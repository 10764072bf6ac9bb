"""Keeps what does not change with time, for later blocks with the same footprint.

The problem is to choose what to drop when memory is short. Each thread is busy with one footprint,
and the other footprints are idle. Values of idle footprints go first, the oldest first. If those
of the busy footprints are still too large, cheap values go before costly ones, and the newest
first: the next block asks for its values in the same order, so it needs the oldest soonest.
"""

import threading
import uuid
from collections.abc import Hashable
from functools import lru_cache
from typing import Any, NamedTuple

from .._core import tuning, uninterrupted
from .._system.forks import fork_safe_lock

_LOCK = fork_safe_lock()  # All caches share it, since such a lock is never freed


class Key(NamedTuple):
    """Says which value is kept, and for which columns."""

    name: Hashable
    footprint: Hashable
    first_column: int = 0  # Where a piece starts in its block


class _Entry(NamedTuple):
    value: Any
    size: int  # [bytes]
    is_costly: bool


class StaticCache:
    """A cache with `room` bytes for each thread that uses it.

    Its values are never pickled. In another process it becomes that process's cache for this pass.
    """

    def __init__(self, room: int) -> None:
        self._pass_id, self._room_per_thread = uuid.uuid4(), room
        self._entries: dict[Key, _Entry] = {}  # In order of age, the oldest first
        self._footprint_of_thread: dict[int, Hashable] = {}
        self._used_bytes = 0

    def __reduce__(self) -> tuple[Any, ...]:
        return _cache_of_this_process, (self._pass_id, self._room_per_thread)

    def start(self, footprint: Hashable) -> None:
        """Note that this thread starts a block, and make room if its footprint is new."""
        with uninterrupted(), _LOCK:
            thread = threading.get_ident()
            previous = self._footprint_of_thread.get(thread)
            self._footprint_of_thread[thread] = footprint
            if not any(key.footprint == footprint for key in self._entries):
                # The new footprint is taken to need as much room as the previous footprint.
                sizes = (x.size for key, x in self._entries.items() if key.footprint == previous)
                self._drop_idle(wanted_bytes=sum(sizes))

    def get(self, key: Key) -> Any:
        """Return the value that was kept under a key, or None."""
        entry = self._entries.get(key)
        return entry.value if entry else None

    def keep(self, key: Key, value: Any, size: int, is_costly: bool) -> None:
        """Keep a value of `size` bytes, if there is room. A costly value is dropped last."""
        with uninterrupted(), _LOCK:
            self._drop(key)
            self._entries[key] = _Entry(value, size, is_costly)
            self._used_bytes += size
            self._drop_idle()
            room = self._room_per_thread * len(self._footprint_of_thread)
            if self._used_bytes > room:
                newest_first = list(reversed(self._entries))
                cheap_first = sorted(newest_first, key=lambda key: self._entries[key].is_costly)
                for candidate in cheap_first:
                    if self._used_bytes > room:
                        self._drop(candidate)

    def _drop_idle(self, wanted_bytes: int = 0) -> None:
        """Drop the oldest values of idle footprints, until there is room for `wanted_bytes`."""
        limit = min(self._room_per_thread, tuning.STATIC_CACHE_BYTES) - wanted_bytes
        if self._used_bytes > limit:
            busy = self._footprint_of_thread.values()
            for key in [key for key in self._entries if key.footprint not in busy]:
                if self._used_bytes > limit:
                    self._drop(key)

    def _drop(self, key: Key) -> None:
        if entry := self._entries.pop(key, None):
            self._used_bytes -= entry.size


@lru_cache(maxsize=1)
def _cache_of_this_process(pass_id: uuid.UUID, room: int) -> StaticCache:
    """Return one cache for as long as `pass_id` is unchanged. A new pass frees the old cache."""
    return StaticCache(room)
