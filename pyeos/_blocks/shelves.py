"""Shelves keep large values by key, for the other blocks that need them.

A shelf is a dictionary where it can be. Its arrays lie in a scratch file instead if they would
exceed the job's memory, or if a command's processes must share them. The `Storeroom` of a pass
decides that, when the shelf is first used.
"""

import os
import pickle
import threading
import uuid
import weakref
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, nullcontext
from functools import lru_cache
from typing import Any, NamedTuple

from .._core import tuning, uninterrupted
from .scratch import ScratchFile, read_value, write_value

_WHOLE_SHELF = "the whole shelf"  # The key that is claimed in order to add a value to a file
STEPS_AT_ONCE = 2  # The blocks of this many steps in time may be under way together
_SHELVES_OF_A_WORKER = 8  # A task has up to five, and the next task may have some others


class ShelfOrder(NamedTuple):
    """What a new shelf is for."""

    size: int  # An estimate of its contents [bytes]
    # Whether many such shelves follow one another. No view of its arrays may outlive such a shelf.
    is_short_lived: bool = False


# This takes a `ShelfOrder`. Under dask, it also takes the keys of the tasks that must come first,
# and returns the key of a task that makes the shelf.
NewShelf = Callable[..., Any]


class Shelf:
    """Values by key. The first value under a key stays, and its arrays may be changed in place.

    The values lie one after another in any file. Processes that share it also share a catalogue: a
    second file, to which each appends the key and the place of what it has written. In any other
    process, such as a cluster's, a pickled shelf becomes an empty one.
    """

    def __init__(self, order: ShelfOrder, storeroom: "Storeroom") -> None:
        self.order, self._storeroom, self._id = order, storeroom, uuid.uuid4()
        self._entries: dict[Hashable, Any] = {}  # The values, or their places in the file
        self._is_placed, self._placing_lock = False, threading.Lock()
        self._file: ScratchFile | None = None
        self._catalogue: ScratchFile | None = None
        self._file_end = self._catalogue_end = 0  # How much of each is known here [bytes]
        self._locks: dict[Hashable, threading.Lock] = defaultdict(threading.Lock)

    def __reduce__(self) -> tuple[Any, ...]:
        if not self._storeroom.is_shared:
            return Shelf, (self.order, self._storeroom)
        self._place()
        return _shelf_of_worker, (self._id, self.order, self._file, self._catalogue)

    def _place(self) -> None:
        """Get a file from the storeroom, if this shelf is to have one."""
        if not self._is_placed:
            with uninterrupted(), self._placing_lock:
                if not self._is_placed:
                    self._file = self._storeroom.place(self)
                    if self._storeroom.is_shared:
                        self._catalogue = ScratchFile.new(is_in_memory=True)
                    self._is_placed = True

    @property
    def is_on_disk(self) -> bool:
        """Whether the values are too large for the job's memory."""
        self._place()
        return self._file is not None and not self._file.is_in_memory

    def has(self, key: Hashable) -> bool:
        """Return whether there is a value under a key."""
        if key not in self._entries and self._catalogue:
            with self.claim(_WHOLE_SHELF):
                self._read_catalogue()
        return key in self._entries

    def get(self, key: Hashable) -> Any:
        """Return the value under a key, or None."""
        if not self.has(key):
            return None
        return read_value(self._file, self._entries[key]) if self._file else self._entries[key]

    def keep(self, key: Hashable, value: Any) -> None:
        """Put a value under a key, unless there is one."""
        self._place()
        if self._file is None:
            self._entries.setdefault(key, value)
            return
        with self.claim(_WHOLE_SHELF):
            self._read_catalogue()
            if key not in self._entries:
                place = write_value(self._file, value, self._file_end)
                self._entries[key], self._file_end = place, place.stop
                if self._catalogue:
                    line = pickle.dumps((key, place))
                    self._catalogue.write(line, self._catalogue_end)
                    self._catalogue_end += len(line)

    def _read_catalogue(self) -> None:
        """Learn what other processes have added. The whole shelf must be claimed."""
        if self._catalogue:
            with open(self._catalogue.descriptor, "rb", closefd=False) as lines:
                lines.seek(self._catalogue_end)
                while lines.peek(1):
                    key, place = pickle.load(lines)
                    self._entries[key], self._file_end = place, place.stop
                self._catalogue_end = lines.tell()

    @contextmanager
    def claim(self, key: Hashable, wait: bool = True) -> Iterator[bool]:
        """Keep every other thread and process from claiming a key, and give whether that worked.

        Without `wait`, it fails at once if another has claimed the key.
        """
        self._place()
        with uninterrupted():
            with self._placing_lock:
                thread_lock = self._locks[key]
            if not thread_lock.acquire(blocking=wait):
                yield False
                return
            try:
                catalogue = self._catalogue
                with catalogue.locked(key, wait) if catalogue else nullcontext(True) as is_claimed:
                    yield is_claimed
            finally:
                thread_lock.release()


@lru_cache(maxsize=_SHELVES_OF_A_WORKER)
def _shelf_of_worker(
    _id: uuid.UUID, order: ShelfOrder, file: ScratchFile, catalogue: ScratchFile
) -> Shelf:
    """Return a worker process's view of one of its command's shelves."""
    shelf = Shelf(order, _storeroom_of_this_process())
    shelf._file, shelf._catalogue, shelf._is_placed = file, catalogue, True
    return shelf


class Storeroom:
    """Places the shelves of one pass: in memory while `room` bytes last, and then on disk.

    If it `is_shared`, a command's processes share the shelves.
    """

    def __init__(self, room: int, is_shared: bool = False) -> None:
        self.is_shared, self._room = is_shared, room
        # These are the estimated sizes of the shelves and files that are in memory, and on disk.
        self._in_memory = weakref.WeakKeyDictionary[object, int]()
        self._on_disk = weakref.WeakKeyDictionary[object, int]()
        self.most_bytes_on_disk = 0
        self._spare_files: list[ScratchFile] = []
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return _storeroom_of_this_process, ()

    def fresh(self) -> "Storeroom":
        """Return an empty storeroom with the same room."""
        return Storeroom(self._room, self.is_shared)

    def new_shelf(self, order: ShelfOrder, *_made_earlier: Any) -> Shelf:
        """Return an empty shelf."""
        return Shelf(order, self)

    def place(self, shelf: Shelf) -> ScratchFile | None:
        """Return the file that a shelf is to use, or None if it is to be a dictionary.

        To write over a used file is several times as fast as to fill fresh memory. So a short-lived
        shelf always gets a file, which then goes to a later one.
        """
        size, is_short_lived = shelf.order
        with uninterrupted(), self._lock:
            if is_short_lived and self._spare_files:
                file: ScratchFile | None = self._spare_files.pop()
            else:
                fits = sum(self._in_memory.values()) + size <= self._room
                needs_file = is_short_lived or self.is_shared or not fits
                file = ScratchFile.new(is_in_memory=fits) if needs_file else None
                (self._in_memory if fits else self._on_disk)[file or shelf] = size
                self.most_bytes_on_disk = max(self.most_bytes_on_disk, sum(self._on_disk.values()))
        if file:
            weakref.finalize(shelf, self._take_back, file, is_short_lived).atexit = False
        return file

    def _take_back(self, file: ScratchFile, is_reusable: bool) -> None:
        """Keep or empty a dropped shelf's file. The collector calls this, so it takes no lock."""
        if is_reusable and len(self._spare_files) < STEPS_AT_ONCE:
            self._spare_files.append(file)
        elif self.is_shared:
            file.empty()  # A worker process may keep the file open for long after its last use.


def _storeroom_of_this_process() -> Storeroom:
    """Return the storeroom of a cluster's worker. It goes, with its files, when its shelves do."""
    return _STOREROOMS.setdefault(os.getpid(), Storeroom(tuning.SHELF_BYTES_OF_CLUSTER_WORKER))


_STOREROOMS = weakref.WeakValueDictionary[int, Storeroom]()  # By the number of the process
