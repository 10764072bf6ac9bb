"""Names temporary files so that a later run can tell which of them a killed run left.

A temporary name says which process made it, and on which system. The file is removed only if that
is this system, and the process is gone. Any other may belong to a run that is alive, perhaps on
another node, so the user is only told of it. Neither a lock nor a file's age would be proof: many
parallel file systems keep locks to one node, and a job may be suspended for days.
"""

import os
import re
import shutil
import uuid
import zlib
from collections.abc import Iterator
from pathlib import Path

from .._core import listing

UNFINISHED = ".part"
# While one store replaces another, both may hold entries of the user's. With these suffixes they
# are never removed.
OLD_STORE, NEW_STORE = ".old", ".new"

# A temporary name has only this much of the final name, so that it is not too long itself.
_KEPT_NAME_LENGTH = 50
# The names that pyeos 0.2 gave say nothing of their process.
_AFTER_PREFIX = re.compile(
    r"(?:(?P<system>[0-9a-f]{16})-(?P<process>[0-9]{1,9})-)?[0-9a-f]{8}(?:\.part|\.old|\.new)"
)


def _this_system() -> str:
    """Return a mark that processes share only if they see the same process numbers."""
    try:
        boot = Path("/proc/sys/kernel/random/boot_id").read_text()
        identity = f"{os.uname().nodename} {boot} {os.readlink('/proc/self/ns/pid')}"
    except OSError:  # Only Linux has these. A mark that matches no other keeps every file.
        return uuid.uuid4().hex[-16:]
    return uuid.uuid5(uuid.NAMESPACE_OID, ascii(identity)).hex[-16:]


def _prefix(target: Path) -> str:
    name = target.name
    if len(name) > _KEPT_NAME_LENGTH:  # Long names often differ only at their ends.
        name = f"{name[:_KEPT_NAME_LENGTH]}~{zlib.crc32(os.fsencode(name)):08x}"
    return f".{name}."


def temporary_name(target: Path) -> Path:
    """Return a new hidden name beside `target`."""
    owner = f"{_this_system()}-{os.getpid()}"
    return target.with_name(f"{_prefix(target)}{owner}-{uuid.uuid4().hex[:8]}{UNFINISHED}")


def remove(path: Path) -> None:
    """Remove a file, or as much as can be removed of a folder."""
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def _is_gone(process: int) -> bool:
    try:
        os.kill(process, 0)  # The signal 0 is not sent. It only asks whether the process exists.
    except ProcessLookupError:
        return True
    except PermissionError:  # The process is another user's.
        return False
    return False


def _temporaries(target: Path) -> Iterator[tuple[Path, bool]]:
    """Yield each temporary file of a target, and whether its run has certainly ended."""
    prefix, system = _prefix(target), _this_system()
    try:
        names = os.listdir(target.parent)
    except PermissionError:  # A folder may let files be written, and not be listed.
        return
    for name in sorted(name for name in names if name.startswith(prefix)):
        if match := _AFTER_PREFIX.fullmatch(name, len(prefix)):
            has_ended = match["system"] == system and _is_gone(int(match["process"]))
            yield target.with_name(name), has_ended


def clear_leftovers(target: Path) -> list[str]:
    """Remove what killed runs left of a target. Return warnings on that, and on what is kept."""
    removed, doubtful, stores = [], [], []
    for path, has_ended in _temporaries(target):
        if path.suffix != UNFINISHED:
            stores.append(path)
        elif has_ended and _try_to_remove(path):
            removed.append(path)
        else:
            doubtful.append(path)
    warnings = {
        "Removed {}, which a killed run left unfinished.": removed,
        "Another run is writing {}, or was killed and left it; if that run has ended, remove it.": (
            doubtful
        ),
        "A run was stopped while it replaced a store, and left {}; take out anything that you "
        "added to the store, and remove the rest.": stores,
    }
    return [text.format(listing(paths)) for text, paths in warnings.items() if paths]


def _try_to_remove(path: Path) -> bool:
    try:
        remove(path)
    except OSError:  # It may be another user's.
        return False
    return not os.path.lexists(path)
