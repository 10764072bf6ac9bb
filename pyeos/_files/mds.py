"""Opens MITgcm's own format: big-endian records in a .data file, described by a .meta file."""

import re
from dataclasses import dataclass
from math import prod
from pathlib import Path

import numpy as np

from .._core.arrays.containers import Array
from .._core.errors import InputError
from .._core.text import read_text
from .source import Entry, Source

_NAME = re.compile(r"(?P<stem>.+?)(\.(?P<step>\d{10}))?(?P<tile>\.\d{3,4}\.\d{3,4})?")
_DTYPES = {"float32": ">f4", "float64": ">f8"}


@dataclass(frozen=True)
class _Record:
    path: str
    dtype: str
    offset: int
    shape: tuple[int, ...]

    def __getitem__(self, index: tuple[slice, ...]) -> Array:
        return np.array(np.memmap(self.path, self.dtype, "r", self.offset, self.shape)[index])


def open_mds(meta: Path) -> Source:
    """Return the fields of one .meta file and its .data file."""
    text = re.sub(r"/\*.*?\*/|//.*", "", read_text(meta))
    keys = {
        key.lower(): [a.strip() or b for a, b in re.findall(r"'([^']*)'|([^\s,']+)", value)]
        for key, value in re.findall(r"(\w+)\s*=\s*[\[{]([^\]}]*)[\]}]", text)
    }
    name = _NAME.fullmatch(meta.stem)
    assert name
    try:
        spans = np.array(keys["dimlist"], int).reshape(int(keys["ndims"][0]), 3).tolist()
        dtype = _DTYPES[(keys.get("dataprec") or keys["format"])[0].lower()]
        records = int(keys["nrecords"][0])
        attrs = {"missing_value": [float(value) for value in keys.get("missingvalue", [])]}
        step = name["step"] and int(keys.get("timestepnumber", [name["step"]])[0])
        interval = set(map(float, keys.get("timeinterval", [])))
        if not (0 < len(spans) <= 3 and all(1 <= a <= b <= whole for whole, a, b in spans)):
            raise ValueError("dimList")
    except (KeyError, ValueError, IndexError) as error:
        raise InputError(f"{meta}: it lacks or garbles {error}; copy it again") from None

    data = meta.with_suffix(".data")
    if not data.is_file():
        raise InputError(f"{data}: this file or tile is missing, but {meta.name} is there; copy it")
    sizes = {dim: last - first + 1 for dim, (_, first, last) in zip("ijk", spans, strict=False)}
    fields = keys.get("fldlist") or [name["stem"]]
    record = prod(sizes.values()) * np.dtype(dtype).itemsize
    promised, size = record * max(records, len(fields)), data.stat().st_size
    if size != promised:
        cause = "it is truncated" if size < promised else "they are not of one run"
        raise InputError(
            f"{data}: it holds {size:,} bytes, but {meta.name} describes {promised:,}, so {cause}; "
            "copy both again"
        )

    source = Source(str(data), {}, {"mds_stem": name["stem"]}, averaged=len(interval) > 1)
    for dim, (whole, first, _) in zip("ij", spans, strict=False):
        if whole == 1 and len(spans) == 3:  # A profile
            del sizes[dim]
        elif sizes[dim] != whole:
            source.tile[dim] = (first - 1, whole)
    if name["step"]:
        sizes["iteration"] = 1
        source.coords["iteration"] = np.array([step], float)
    if records == len(fields):  # Otherwise a record is not a field, as in a pickup
        dims, shape = tuple(reversed(sizes)), tuple(reversed(sizes.values()))
        for k, field in enumerate(fields):
            reader = _Record(str(data.absolute()), dtype, k * record, shape)
            source.entries[field] = Entry(dims, shape, np.dtype(dtype), attrs, reader)
    return source
