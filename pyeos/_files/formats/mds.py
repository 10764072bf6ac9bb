"""Opens MITgcm's own format: big-endian records in .data files, each described by a .meta file.

A field is in one global file, or in a file for each tile. A file holds one record after another,
each of (levels, rows, columns), which are called k, j and i here as in MITgcm. The files of one
name and iteration become one source.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from math import ceil
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..._core import Array, InputError
from ..._core.text import read_text
from ..variables.namelist import Group
from ..variables.source import NAME_PLACEHOLDER, Entry, FileStamp, Source

MOST_RECORDS = 100_000  # A .meta file that claims more records is taken for garbled

_FILE_NAME = re.compile(r"(?P<stem>.+?)(\.(?P<step>\d{10}))?(\.(?P<tile>\d{3,5})\.\d{3,4})?")
_DTYPES = {"float32": ">f4", "float64": ">f8"}
_CUBE_TOPOLOGY = 3  # With this preDefTopol, three lengths give the sizes of all six facets


class _Shape(NamedTuple):
    levels: int
    rows: int
    columns: int

    @property
    def cells_in_level(self) -> int:
        return self.rows * self.columns


class _Extent(NamedTuple):
    """One line of a dimList: what a file holds along one dimension, counted from 1."""

    whole_size: int
    first: int
    last: int

    @property
    def size(self) -> int:
        return self.last - self.first + 1


@dataclass(frozen=True)
class _Tile:
    """One .data file: a whole field, or a tile of a field."""

    stamp: FileStamp
    whole_shape: _Shape
    shape: _Shape
    corner: tuple[int, int]  # The row and the column of the whole field at which the tile starts
    row_step: tuple[int, int]  # The rows and columns from one of its rows to the next: map2glob
    dtype: str

    @property
    def level_bytes(self) -> int:
        return self.shape.cells_in_level * np.dtype(self.dtype).itemsize

    def read_level(self, index: int, rows: slice) -> Array:
        """Return some rows of one level, whose `index` is counted over all records.

        Values beyond the end of the file are 0, which is land.
        """
        width = self.shape.columns
        count = (rows.stop - rows.start) * width
        offset = index * self.level_bytes + rows.start * width * np.dtype(self.dtype).itemsize
        values = np.fromfile(self.stamp.path, self.dtype, count, offset=offset)
        return np.pad(values, (0, count - len(values))) if len(values) < count else values

    def row_starts(self) -> Array:
        """Return where each row of the tile starts, in a flattened level of the whole field.

        The rows of a folded facet lie side by side, and wrap round where a row of the whole ends.
        """
        (corner_j, corner_i), (step_j, step_i) = self.corner, self.row_step
        rows = np.arange(self.shape.rows)
        return (corner_j + rows * step_j) * self.whole_shape.columns + corner_i + rows * step_i

    def paste(self, out: Array, record: int, levels: slice, rows: slice, columns: slice) -> None:
        """Copy what this file holds of a box into `out`, which is that box."""
        width, tile_rows = self.shape.columns, np.arange(self.shape.rows)
        j, i = np.divmod(self.row_starts(), self.whole_shape.columns)
        in_box = (
            (j >= rows.start) & (j < rows.stop) & (i < columns.stop) & (i + width > columns.start)
        )
        if not in_box.any():
            return
        # From here on, j and i are counted from the corner of the box.
        tile_rows, j, i = tile_rows[in_box], j[in_box] - rows.start, i[in_box] - columns.start
        rows_to_read = slice(int(tile_rows[0]), int(tile_rows[-1]) + 1)
        self.stamp.check()
        first_of_record = record * self.shape.levels
        for k, level in enumerate(range(levels.start, levels.stop)):
            values = self.read_level(first_of_record + level, rows_to_read).reshape(-1, width)
            for start in dict.fromkeys(i.tolist()):  # Rows that start in one column go together
                left, right = max(start, 0), min(start + width, out.shape[2])
                rows_out, rows_in = slice(j[0], j[-1] + 1), slice(None)  # Slices are quickest.
                if self.row_step != (1, 0):
                    rows_out, rows_in = j[i == start], tile_rows[i == start] - rows_to_read.start
                out[k, rows_out, left:right] = values[rows_in, left - start : right - start]
        self.stamp.check()


@dataclass(frozen=True)
class _Field:
    """Reads one field from all its tiles. A place that no tile holds is land, and NaN."""

    tiles: tuple[_Tile, ...]
    dims: tuple[str, ...]
    records: range  # The records of each file that belong to this field

    def __getitem__(self, box: tuple[slice, ...]) -> Array:
        cuts = dict(zip(self.dims, box, strict=True))
        whole_sizes = zip("kji", self.tiles[0].whole_shape, strict=True)
        # slice.indices gives each cut a definite start and stop.
        spans = {dim: slice(*cuts.get(dim, slice(0, 1)).indices(n)[:2]) for dim, n in whole_sizes}
        records = self.records[cuts.get("time_in_cycle", slice(None))]
        lengths = {dim: span.stop - span.start for dim, span in spans.items()}
        native_dtype = self.tiles[0].dtype.removeprefix(">")
        out = np.full((len(records), *lengths.values()), np.nan, native_dtype)
        for k, record in enumerate(records):
            for tile in self.tiles:
                tile.paste(out[k], record, *spans.values())
        lengths |= {"iteration": 1, "time_in_cycle": len(records)}
        return out.reshape([lengths[dim] for dim in self.dims])


@dataclass(frozen=True)
class _Meta:
    """What one .meta file says."""

    path: Path
    tile: _Tile | None  # None if the .data file is missing
    dim_count: int
    record_count: int
    fields: list[str]
    settings: dict[str, list[str]]  # The words of every setting, by its name in lower case


def _read_meta(path: Path, stem: str) -> _Meta:
    """Parse a .meta file. If it lists no fields, its one field is called `stem`."""
    text = re.sub(r"/\*[^\n]{0,200}?\*/|//.*", "", read_text(path))  # Without its comments
    # A setting is written as name = [ words ] or name = { words }, and a word may be quoted.
    settings = {
        key.lower(): [
            quoted.strip() or bare for quoted, bare in re.findall(r"'([^']*)'|([^\s,']+)", words)
        ]
        for key, words in re.findall(r"\b(\w+)\s*=\s*[\[{]([^\]}=]*)[\]}]", text)
    }
    try:
        dim_list = np.array(settings["dimlist"], int).reshape(int(settings["ndims"][0]), 3)
        extents = [_Extent(*line) for line in dim_list.tolist()]
        dtype = _DTYPES[(settings.get("dataprec") or settings["format"])[0].lower()]
        record_count = int(settings["nrecords"][0])
        step_i, step_j = map(int, settings.get("map2glob", [0, 1]))
        for key in ("missingvalue", "timestepnumber", "timeinterval"):
            np.array(settings.get(key, []), float)  # This raises ValueError unless they are numbers
        are_in_order = all(1 <= x.first <= x.last <= x.whole_size for x in extents)
        if not (0 < len(extents) <= 3 and are_in_order):
            raise ValueError("dimList")
        if not 0 < record_count <= MOST_RECORDS:
            raise ValueError(f"nrecords, which may be 1 to {MOST_RECORDS:,}")
    except (KeyError, ValueError, IndexError, OverflowError) as error:
        raise InputError(f"{path}: it lacks or garbles {error}; copy it again") from None
    absent_dim = _Extent(whole_size=1, first=1, last=1)
    i, j, k = [*extents, absent_dim, absent_dim][:3]
    data_path, tile = path.with_suffix(".data"), None
    if data_path.is_file():
        tile = _Tile(
            FileStamp.of(data_path),
            whole_shape=_Shape(k.size, j.whole_size, i.whole_size),
            shape=_Shape(k.size, j.size, i.size),
            corner=(j.first - 1, i.first - 1),
            row_step=(step_j, step_i),
            dtype=dtype,
        )
    fields = settings.get("fldlist") or [stem]
    return _Meta(path, tile, len(extents), record_count, fields, settings)


class _FileSet(NamedTuple):
    """What the files of one source have in common."""

    folder: Path
    stem: str
    step: str | None  # The iteration, as the files' names give it
    is_tiled: bool


def open_mds(paths: Sequence[Path], exch2: Group) -> Iterator[Source]:
    """Yield a source for each name and iteration. `exch2` is &W2_EXCH2_PARM01 of data.exch2."""
    metas_by_set: dict[_FileSet, list[_Meta]] = {}
    for path in paths:
        name = _FILE_NAME.fullmatch(path.stem)
        assert name
        file_set = _FileSet(path.parent, name["stem"], name["step"], is_tiled=bool(name["tile"]))
        metas_by_set.setdefault(file_set, []).append(_read_meta(path, name["stem"]))
    for file_set, metas in metas_by_set.items():
        # A run may write both a global file and its tiles. The global file is then read.
        if not file_set.is_tiled or file_set._replace(is_tiled=False) not in metas_by_set:
            yield _as_source(file_set.stem, file_set.step, metas, exch2)


def _as_source(stem: str, step: str | None, metas: list[_Meta], exch2: Group) -> Source:
    meta = metas[0]
    source = Source(str(meta.path.with_suffix(".data")), entries={}, attrs={"mds_stem": stem})
    # The interval of a mean has two different ends.
    source.averaged = len(set(map(float, meta.settings.get("timeinterval", [])))) > 1
    tiles = tuple(m.tile for m in metas if m.tile)
    if not tiles:
        raise InputError(_defect_of_file(meta, exch2))
    sizes = dict(zip("kji", tiles[0].whole_shape, strict=True))
    is_profile = meta.dim_count == 3 and sizes["j"] == sizes["i"] == 1
    sizes = {dim: sizes[dim] for dim in ("k" if is_profile else "kji"[-meta.dim_count :])}
    # The records run through all the fields, and then again for each further time in a cycle.
    times_in_cycle, spare_records = divmod(meta.record_count, len(meta.fields))
    if times_in_cycle > 1:
        sizes = {"time_in_cycle": times_in_cycle, **sizes}
    if step:
        sizes = {"iteration": 1, **sizes}
        iterations = meta.settings.get("timestepnumber", [step])
        source.coords["iteration"] = np.array(iterations[:1], float)
    attrs = {"missing_value": np.array(meta.settings.get("missingvalue", []), float)}
    native_dtype = np.dtype(tiles[0].dtype.removeprefix(">"))
    for k, name in enumerate(meta.fields):
        field = _Field(tiles, tuple(sizes), records=range(k, meta.record_count, len(meta.fields)))
        entry = Entry(tuple(sizes), tuple(sizes.values()), native_dtype, attrs, field)
        entry.check_size(f"{meta.path}: {name!r}")
        source.entries[name] = entry
    defects = (_defect_of_file(m, exch2) for m in metas)
    source.defect = next(filter(None, defects), "") or _defect_of_set(metas, tiles, step, exch2)
    if spare_records and not source.defect:
        source.defect = f"{meta.path}: its records are not a whole number of its fields"
    return source


def _defect_of_file(meta: _Meta, exch2: Group) -> str:
    """Return a message if a .data file is absent or of the wrong size, or else an empty string."""
    data_path, tile = meta.path.with_suffix(".data"), meta.tile
    if tile is None:
        return f"{data_path}: this file or tile is missing, but {meta.path.name} is there; copy it"
    level_count = tile.shape.levels * max(meta.record_count, len(meta.fields))
    size, promised = tile.stamp.size, level_count * tile.level_bytes
    if size == promised:
        return ""
    # A global file ends early if its last tile is blank. That place is 0 on the other levels, so
    # the last level but one tells a blank tile from a truncated file.
    is_global = tile.shape == tile.whole_shape
    if "blankList" in exch2 and is_global and 0 < promised - size < tile.level_bytes:
        if level_count == 1:
            return ""
        lacking_values = ceil((promised - size) / np.dtype(tile.dtype).itemsize)
        level_before = tile.read_level(level_count - 2, rows=slice(0, tile.shape.rows))
        if not level_before[-lacking_values:].any():
            return ""
    cause = "it is truncated" if size < promised else "they are not of one run"
    return (
        f"{data_path}: it holds {size:,} bytes, but {meta.path.name} describes {promised:,}, so "
        f"{cause}; copy both again"
    )


def _defect_of_set(
    metas: list[_Meta], tiles: Sequence[_Tile], step: str | None, exch2: Group
) -> str:
    """Return a message if the tiles disagree or leave a hole, or else an empty string."""
    first = tiles[0]
    grids_differ = any((t.whole_shape, t.dtype) != (first.whole_shape, first.dtype) for t in tiles)
    if grids_differ or any(m.fields != metas[0].fields for m in metas):
        return f"{metas[0].path}: its tiles differ in their grids or fields; give those of one run"
    starts = np.concatenate([tile.row_starts() for tile in tiles])
    if len(np.unique(starts)) < len(starts):
        return f"{metas[0].path}: its tiles overlap; give one run's, each with its whole .meta file"
    blank_tiles = len({number for number in exch2.items("blankList") if number})
    covered_cells = sum(tile.shape.cells_in_level for tile in tiles)
    covered_cells += blank_tiles * first.shape.cells_in_level
    # Facets of unequal size leave gaps in the whole field, so the tiles need only cover the facets.
    sides = [n for n in exch2.items("dimsFacets") if isinstance(n, int) and n > 0]
    if exch2.number("preDefTopol", default=0) == _CUBE_TOPOLOGY and len(sides) == 3:
        a, b, c = sides
        sides = [a, b, b, c, c, a] * 2
    facet_cells = sum(nx * ny for nx, ny in zip(sides[::2], sides[1::2], strict=False))
    is_global = first.shape == first.whole_shape
    if is_global or covered_cells in (first.whole_shape.cells_in_level, facet_cells):
        return ""
    places = [f"iteration {int(step)}"] if step else []
    # Only on a plain grid, whose tiles form a lattice, can the message say where the hole is.
    if not exch2 and all(tile.row_step == (1, 0) for tile in tiles):
        height, width = first.shape.rows, first.shape.columns
        corners = {tile.corner for tile in tiles}
        lattice = product(
            range(0, first.whole_shape.rows, height), range(0, first.whole_shape.columns, width)
        )
        first_hole = islice((corner for corner in lattice if corner not in corners), 1)
        places += [f"j[{j}:{j + height}], i[{i}:{i + width}]" for j, i in first_hole]
    return (
        f"{metas[0].path.with_suffix('.data')}: a tile of {NAME_PLACEHOLDER} is missing"
        f"{', at ' if places else ''}{', '.join(places)}; give all the tiles, and data.exch2 if "
        "the run has blank ones"
    )
