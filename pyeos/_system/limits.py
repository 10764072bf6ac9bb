"""Names the limit of the system that lies behind an error, and says how to raise it."""

import errno
import mmap
import os
import sys

if sys.platform != "win32":
    import resource

_FEWER_WORKERS = "or use fewer --workers"
# A library that fails with less than this to spare is taken to have failed for want of it.
_SPARE_DESCRIPTORS = 2
_SPARE_BYTES = 64 << 20
# Python and the loader of shared libraries give these errors no number.
_ERRNO_BY_WORDS = {
    "can't start new thread": errno.EAGAIN,
    "failed to map segment": errno.ENOMEM,
    os.strerror(errno.ENOMEM): errno.ENOMEM,
    os.strerror(errno.EMFILE): errno.EMFILE,
}


def ulimit(name: str) -> int | None:
    """Return the limit that is in force on a resource, or None if there is none."""
    if sys.platform == "win32":
        return None
    limit, _ = resource.getrlimit(getattr(resource, f"RLIMIT_{name}"))
    return None if limit == resource.RLIM_INFINITY else limit


def memory_limit() -> str:
    """Return the limits that are set on memory, as in "200 MB (ulimit -v)", or else ""."""
    limits = {"-v": ulimit("AS"), "-d": ulimit("DATA")}
    return " and ".join(f"{x >> 20:,} MB (ulimit {flag})" for flag, x in limits.items() if x)


def file_size_limit() -> str:
    """Return a sentence on the limit that is set on the size of files, or else ""."""
    if (size := ulimit("FSIZE")) is None:
        return ""
    return f"a file may have only {size:,} bytes; raise ulimit -f"


def _describe(number: int | None) -> str:
    """Return the limit that an error's number stands for and its remedy, or else ""."""
    match number:
        case errno.ENOSPC:
            return "the disk is full; make free space, or write to another disk"
        case errno.EDQUOT:
            return "your disk quota is used up; make free space, or write to another disk"
        case errno.EFBIG:
            return file_size_limit() or "this file system allows no file so large; use another"
        case errno.EMFILE:
            count = ulimit("NOFILE")
            return f"only {count} files may be open at once; raise ulimit -n, {_FEWER_WORKERS}"
        case errno.ENFILE:
            return f"the whole system has too many open files; try later, {_FEWER_WORKERS}"
        case errno.ENOMEM if limit := memory_limit():
            return f"memory ran out at the limit of {limit}; raise that, {_FEWER_WORKERS}"
        case errno.ENOMEM:
            return f"memory ran out; ask for more, {_FEWER_WORKERS}"
        case errno.EAGAIN:
            # Each thread needs memory for its stack, so either limit can keep one from starting.
            memory = f" or the memory limit of {limit}" if (limit := memory_limit()) else ""
            return (
                f"no more threads or processes may start; raise ulimit -u{memory}, {_FEWER_WORKERS}"
            )
    return ""


def _errno_of(error: BaseException) -> int | None:
    if isinstance(error, MemoryError):
        return errno.ENOMEM
    if isinstance(error, OSError) and error.errno:
        # A file that is locked or busy gives EAGAIN too, but only a file has a name.
        return None if error.errno == errno.EAGAIN and error.filename else error.errno
    if isinstance(error, ImportError | RuntimeError | OSError):
        return next((x for words, x in _ERRNO_BY_WORDS.items() if words in str(error)), None)
    return None


def _errno_of_probe() -> int | None:
    """Ask for a few descriptors and some memory, and return the number of any refusal."""
    descriptors = []
    try:
        for _ in range(_SPARE_DESCRIPTORS):
            descriptors.append(os.open(os.devnull, os.O_RDONLY))
        mmap.mmap(-1, _SPARE_BYTES, access=mmap.ACCESS_COPY).close()
    except OSError as error:
        return error.errno
    finally:
        for descriptor in descriptors:
            os.close(descriptor)
    return None


def limit_behind(error: BaseException) -> str:
    """Return the limit that caused an error and its remedy, or "" if no limit did.

    HDF5 and other libraries do not pass the system's error on. So if an error has no number from
    the system, the limits are tried directly.
    """
    if number := _errno_of(error):
        # The NetCDF library's own numbers are negative.
        return _describe(number if number > 0 else _errno_of_probe())
    return limit_behind(error.__cause__) if error.__cause__ else _describe(_errno_of_probe())
