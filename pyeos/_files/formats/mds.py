"""Opens MITgcm's own format: big-endian records in .data files, each described by a .meta file."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from math import prod
from pathlib import Path

import numpy as np

from ..._core import Array, InputError
from ..._core.text import read_text
from ..variables.namelist import Group
from ..variables.source import VARIABLE, Entry, FileStamp, Source

MOST_RECORDS = 100_000

_NAME = re.compile(r"(?P<stem>.+?)(\.(?P<step>\d{10}))?(\.(?P<tile>\d{3,5})\.\d{3,4})?")
_DTYPES = {"float32": ">f4", "float64": ">f8"}


@dataclass(frozen=True)
class _Tile:
    """One .data file: a whole field, or a tile of it."""

    stamp: FileStamp
    whole: tuple[int, int, int]  # Levels, rows and columns of the whole field
    shape: tuple[int, int, int]
    corner: tuple[int, int]  # The row and the column at which it starts
    step: tuple[int, int]  # Where each of its rows lies, from the one before: map2glob
    dtype: str

    @property
    def level_bytes(self) -> int:
        return prod(self.shape[1:]) * np.dtype(self.dtype).itemsize

    def level(self, index: int, rows: slice) -> Array:
        """Return some rows of one level, counted over all records. Past the file's end is land."""
        width = self.shape[2]
        count = (rows.stop - rows.start) * width
        offset = index * self.level_bytes + rows.start * width * np.dtype(self.dtype).itemsize
        values = np.fromfile(self.stamp.path, self.dtype, count, offset=offset)
        return np.pad(values, (0, count - len(values))) if len(values) < count else values

    def paste(self, out: Array, record: int, levels: slice, rows: slice, columns: slice) -> None:
        """Copy what this file holds of a box into `out`, which is that box."""
        height, width = self.shape[1:]
        own = np.arange(height)
        flat = (self.corner[0] + own * self.step[0]) * self.whole[2] + self.corner[1]
        j, i = np.divmod(flat + own * self.step[1], self.whole[2])
        inside = (
            (j >= rows.start) & (j < rows.stop) & (i < columns.stop) & (i + width > columns.start)
        )
        if not inside.any():
            return
        own, j, i = own[inside], j[inside] - rows.start, i[inside] - columns.start
        span = slice(int(own[0]), int(own[-1]) + 1)
        self.stamp.check()
        first = record * self.shape[0]
        read = (self.level(first + k, span) for k in range(levels.start, levels.stop))
        for k, values in enumerate(read):
            values = values.reshape(-1, width)
            for start in dict.fromkeys(i.tolist()):
                left, right = max(start, 0), min(start + width, out.shape[2])
                here = i == start
                out[k, j[here], left:right] = values[
                    own[here] - span.start, left - start : right - start
                ]
        self.stamp.check()


@dataclass(frozen=True)
class _Field:
    """One field, in all its tiles. A place that no tile holds is land, and NaN."""

    tiles: tuple[_Tile, ...]
    dims: tuple[str, ...]
    records: range

    def __getitem__(self, box: tuple[slice, ...]) -> Array:
        given = dict(zip(self.dims, box, strict=True))
        space = [given.get(dim, slice(0, 1)) for dim in "kji"]
        space = [
            slice(*part.indices(n)[:2]) for part, n in zip(space, self.tiles[0].whole, strict=True)
        ]
        records = self.records[given.get("time_in_cycle", slice(None))]
        lengths = dict(zip("kji", (part.stop - part.start for part in space), strict=True))
        out = np.full((len(records), *lengths.values()), np.nan, self.tiles[0].dtype[1:])
        for k, record in enumerate(records):
            for tile in self.tiles:
                tile.paste(out[k], record, *space)
        lengths |= {"iteration": 1, "time_in_cycle": len(records)}
        return out.reshape([lengths[dim] for dim in self.dims])


@dataclass(frozen=True)
class _Meta:
    path: Path
    tile: _Tile | None  # None if the .data file is missing
    axes: int
    records: int
    fields: list[str]
    keys: dict[str, list[str]]


def _read_meta(path: Path, stem: str) -> _Meta:
    text = re.sub(r"/\*[^\n]{0,200}?\*/|//.*", "", read_text(path))
    keys = {
        key.lower(): [a.strip() or b for a, b in re.findall(r"'([^']*)'|([^\s,']+)", value)]
        for key, value in re.findall(r"\b(\w+)\s*=\s*[\[{]([^\]}=]*)[\]}]", text)
    }
    try:
        spans = np.array(keys["dimlist"], int).reshape(int(keys["ndims"][0]), 3).tolist()
        dtype = _DTYPES[(keys.get("dataprec") or keys["format"])[0].lower()]
        records = int(keys["nrecords"][0])
        along_i, along_j = map(int, keys.get("map2glob", [0, 1]))
        for key in ("missingvalue", "timestepnumber", "timeinterval"):
            np.array(keys.get(key, []), float)
        if not (0 < len(spans) <= 3 and all(1 <= a <= b <= whole for whole, a, b in spans)):
            raise ValueError("dimList")
        if not 0 < records <= MOST_RECORDS:
            raise ValueError(f"nrecords, which may be 1 to {MOST_RECORDS:,}")
    except (KeyError, ValueError, IndexError, OverflowError) as error:
        raise InputError(f"{path}: it lacks or garbles {error}; copy it again") from None
    i, j, k = [*spans, [1, 1, 1], [1, 1, 1]][:3]
    data, tile = path.with_suffix(".data"), None
    if data.is_file():
        shape = k[2] - k[1] + 1, j[2] - j[1] + 1, i[2] - i[1] + 1
        whole, corner = (shape[0], j[0], i[0]), (j[1] - 1, i[1] - 1)
        tile = _Tile(FileStamp.of(data), whole, shape, corner, (along_j, along_i), dtype)
    return _Meta(path, tile, len(spans), records, keys.get("fldlist") or [stem], keys)


def open_mds(paths: Sequence[Path], exch2: Group) -> Iterator[Source]:
    """Yield a source for each name and iteration. `exch2` is &W2_EXCH2_PARM01 of data.exch2."""
    sets: dict[tuple[Path, str, str | None, bool], list[_Meta]] = {}
    for path in paths:
        name = _NAME.fullmatch(path.stem)
        assert name
        key = path.parent, name["stem"], name["step"], bool(name["tile"])
        sets.setdefault(key, []).append(_read_meta(path, name["stem"]))
    for (folder, stem, step, tiled), metas in sets.items():
        # A run may write one file and its tiles both.
        if not tiled or (folder, stem, step, False) not in sets:
            yield _source(stem, step, metas, exch2)


def _source(stem: str, step: str | None, metas: list[_Meta], exch2: Group) -> Source:
    meta = metas[0]
    source = Source(str(meta.path.with_suffix(".data")), {}, {"mds_stem": stem})
    source.averaged = len(set(map(float, meta.keys.get("timeinterval", [])))) > 1
    tiles = tuple(m.tile for m in metas if m.tile)
    if not tiles:
        raise InputError(_defect_of_file(meta, exch2))
    sizes = dict(zip("kji", tiles[0].whole, strict=True))
    is_profile = meta.axes == 3 and sizes["j"] == sizes["i"] == 1
    sizes = {dim: sizes[dim] for dim in ("k" if is_profile else "kji"[-meta.axes :])}
    cycle, rest = divmod(meta.records, len(meta.fields))
    if cycle > 1:
        sizes = {"time_in_cycle": cycle, **sizes}
    if step:
        sizes = {"iteration": 1, **sizes}
        source.coords["iteration"] = np.array(meta.keys.get("timestepnumber", [step])[:1], float)
    attrs = {"missing_value": np.array(meta.keys.get("missingvalue", []), float)}
    for k, name in enumerate(meta.fields):
        field = _Field(tiles, tuple(sizes), range(k, meta.records, len(meta.fields)))
        entry = Entry(
            tuple(sizes), tuple(sizes.values()), np.dtype(tiles[0].dtype[1:]), attrs, field
        )
        entry.check_size(f"{meta.path}: {name!r}")
        source.entries[name] = entry
    defects = (_defect_of_file(m, exch2) for m in metas)
    source.defect = next(filter(None, defects), "") or _defect_of_set(metas, tiles, step, exch2)
    if rest and not source.defect:
        source.defect = f"{meta.path}: its records are not a whole number of its fields"
    return source


def _defect_of_file(meta: _Meta, exch2: Group) -> str:
    data, tile = meta.path.with_suffix(".data"), meta.tile
    if tile is None:
        return f"{data}: this file or tile is missing, but {meta.path.name} is there; copy it"
    levels = tile.shape[0] * max(meta.records, len(meta.fields))
    size, promised = tile.stamp.state[0], levels * tile.level_bytes
    if size == promised:
        return ""
    # A global file ends early if its last tile is blank. That place is 0 on the other levels.
    if "blankList" in exch2 and tile.shape == tile.whole and 0 < promised - size < tile.level_bytes:
        lacking = -((size - promised) // np.dtype(tile.dtype).itemsize)
        if levels == 1 or not tile.level(levels - 2, slice(0, tile.shape[1]))[-lacking:].any():
            return ""
    cause = "it is truncated" if size < promised else "they are not of one run"
    return (
        f"{data}: it holds {size:,} bytes, but {meta.path.name} describes {promised:,}, so "
        f"{cause}; copy both again"
    )


def _defect_of_set(
    metas: list[_Meta], tiles: Sequence[_Tile], step: str | None, exch2: Group
) -> str:
    first = tiles[0]
    if any((t.whole, t.dtype) != (first.whole, first.dtype) for t in tiles) or any(
        m.fields != metas[0].fields for m in metas
    ):
        return f"{metas[0].path}: its tiles differ in their grids or fields; give those of one run"
    blank = len({number for number in exch2.items("blankList") if number})
    held = sum(prod(tile.shape[1:]) for tile in tiles) + blank * prod(first.shape[1:])
    # Facets of unequal size leave gaps between them.
    facets = [n for n in exch2.items("dimsFacets") if isinstance(n, int) and n > 0]
    if exch2.number("preDefTopol", 0) == 3 and len(facets) == 3:
        facets = [facets[k] for k in (0, 1, 1, 2, 2, 0)] * 2
    expected = sum(a * b for a, b in zip(facets[::2], facets[1::2], strict=False))
    if first.shape == first.whole or held in (prod(first.whole[1:]), expected):
        return ""
    places = [f"iteration {int(step)}"] if step else []
    if not exch2 and all(tile.step == (1, 0) for tile in tiles):
        (height, width), corners = first.shape[1:], {tile.corner for tile in tiles}
        everywhere = product(range(0, first.whole[1], height), range(0, first.whole[2], width))
        holes = islice((corner for corner in everywhere if corner not in corners), 1)
        places += [f"j[{j}:{j + height}], i[{i}:{i + width}]" for j, i in holes]
    return (
        f"{metas[0].path.with_suffix('.data')}: a tile of {VARIABLE} is missing"
        f"{', at ' if places else ''}{', '.join(places)}; give all the tiles, and data.exch2 if "
        "the run has blank ones"
    )
