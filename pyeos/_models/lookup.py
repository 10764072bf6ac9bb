"""Finds a variable among a run's files, and lays it on the grid of the others."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from .._core.arrays.containers import Array
from .._core.errors import InputError, some
from .._files.catalog import Catalog
from .._files.mosaic import assemble
from .._files.source import Source
from .._files.stored import Stored


class ElsewhereError(InputError):
    """The variable exists, but on another grid or at other times."""


class Lookup:
    """A catalog, read with one model's names for its dimensions."""

    def __init__(self, catalog: Catalog, dims: Mapping[str, str], native_dim: str) -> None:
        self.catalog = catalog
        self.grid: Stored | None = None  # The variable that all others must fit
        self.levels: Array | None = None  # Which of the model's levels it holds, if not all
        self._dims, self._native_dim = dims, native_dim

    def role(self, dim: str) -> str | None:
        """Return T, Z, Y or X, for a dimension that the model knows by several names."""
        return next((role for role, names in self._dims.items() if re.fullmatch(names, dim)), None)

    def is_time(self, dim: str) -> bool:
        """Return whether a dimension is time."""
        named = self.role(dim) == "T" or dim.lower().startswith("time")
        return named or any(dim in self.catalog.cf.get(key, ()) for key in ("T", "time"))

    def _averaged(self, name: str, source: Source) -> bool:
        if source.averaged is not None:
            return source.averaged
        attrs = source.entries[name].attrs
        methods = re.findall(r"((?:\w+\s*:\s*)+)(\w+)", str(attrs.get("cell_methods", "")))
        means = (re.findall(r"\w+", dims) for dims, method in methods if method == "mean")
        in_time = any(self.is_time(dim) for dims in means for dim in dims)
        return in_time or "time_avg_info" in attrs or attrs.get("online_operation") == "average"

    def get(self, name: str, static: bool = False) -> Stored:
        """Return a variable as its files have it. Of several output streams, the grid's is used."""
        streams: dict[tuple[frozenset[str], bool], list[Source]] = {}
        for source in self.catalog.holders[name]:
            entry = source.entries[name]
            if 0 not in entry.shape:
                key = frozenset(entry.dims), self._averaged(name, source) and not static
                streams.setdefault(key, []).append(source)
        if not streams:
            path = self.catalog.holders[name][0].path
            raise ElsewhereError(
                f"{path}: {name!r} holds no record; wait for the model to write one"
            )

        if self.grid is not None:
            own = {id(source) for source in self.grid.sources}
            for key, held in streams.items():
                if own <= set(map(id, held)):
                    streams = {key: list(self.grid.sources)}
                    break
            if len(streams) > 1:
                dims, averaged = set(self.grid.sizes), self.grid.averaged and not static
                alike = {k: v for k, v in streams.items() if k[1] == averaged} or streams
                streams = {k: v for k, v in alike.items() if k[0] <= dims} or alike
        streams = {
            key: held for key, held in streams.items() if self._native_dim in key[0]
        } or streams
        if len(streams) > 1:  # Prefer whole fields to maps of one level
            most = max(len(dims) for dims, _ in streams)
            streams = {key: held for key, held in streams.items() if len(key[0]) == most}
        if len(streams) > 1:
            kinds = (
                f"{held[0].path} ({'time means' if averaged else 'snapshots'} on "
                f"{', '.join(held[0].entries[name].dims)})"
                for (_, averaged), held in streams.items()
            )
            raise InputError(
                f"{name!r} is in several kinds of output: {some(kinds)}; name the files to use"
            )
        (_, averaged), held = streams.popitem()
        stored = assemble(name, held, self.is_time, averaged)
        for dim in filter(self.is_time, stored.sizes):
            if static and stored.sizes[dim] == 1:
                stored = stored.take(dim, 0)
        return stored

    def fit(self, stored: Stored, whole: bool = False) -> Stored:
        """Return a variable on the grid's dimensions and times; `whole` if it needs them all."""
        grid = self.grid
        assert grid is not None
        by_role = {self.role(dim): dim for dim in grid.sizes if self.role(dim)}
        mend = "give the files of one run, or name the variable to use"

        def differ(how: str) -> ElsewhereError:
            return ElsewhereError(
                f"{stored.label} and {grid.name!r} in {Path(grid.path).name} are on grids that "
                f"differ: {how}; {mend}"
            )

        renamed = {d: by_role.get(self.role(d), d) for d in stored.sizes if d not in grid.sizes}
        stored = stored.rename(renamed)
        for dim in [dim for dim, size in stored.sizes.items() if size == 1]:
            stored = stored if dim in grid.sizes else stored.take(dim, 0)
        lacking = [dim for dim in grid.sizes if dim not in stored.sizes and grid.sizes[dim] > 1]
        if stored.sizes.keys() - grid.sizes.keys() or (whole and lacking):
            raise differ(f"({', '.join(stored.sizes)}) against ({', '.join(grid.sizes)})")

        if self.levels is not None and not any(map(self.is_time, stored.sizes)):
            for dim, size in stored.sizes.items():  # A grid file has every level
                if self.role(dim) == "Z" and size > self.levels.max():
                    stored = stored.take(dim, self.levels)

        for dim, size in stored.sizes.items():
            own, wanted = stored.axis(dim).values, grid.axis(dim).values
            if self.is_time(dim):
                if stored.averaged != grid.averaged and stored.path != grid.path:
                    raise ElsewhereError(
                        f"{stored.label} and {grid.name!r} in {Path(grid.path).name} do not go "
                        "together: one is a time mean and one is not; write both in one stream"
                    )
                if own is not None and wanted is not None and not np.array_equal(own, wanted):
                    stored = stored.take(dim, _same_times(stored, own, grid, wanted))
                    continue
            if size != grid.sizes[dim]:
                raise differ(f"{dim!r} has {size} points against {grid.sizes[dim]}")
            if own is not None and wanted is not None and not _close(own, wanted):
                raise differ(f"the values of {dim!r} are not the same")
        return stored

    def named(self, names: Sequence[str]) -> list[str]:
        """Return the variables that have one of these names or CF standard names."""
        found = [name for name in names if name in self.catalog.holders]
        found += [name for key in names if "_" in key for name in self.catalog.cf.get(key, ())]
        return list(dict.fromkeys(found))


def _close(a: Array, b: Array) -> bool:
    if a.dtype.kind != "f" or b.dtype.kind != "f":
        return np.array_equal(a, b)
    return bool(np.allclose(a, b, rtol=3e-7, atol=0, equal_nan=True))  # One may be float32


def _same_times(stored: Stored, own: Array, grid: Stored, wanted: Array) -> Array:
    """Return where each of the grid's times is among a variable's."""
    position = {time: k for k, time in enumerate(own.tolist())}
    missing = [time for time in wanted.tolist() if time not in position]
    if missing:
        raise ElsewhereError(
            f"{stored.label} is missing at time {some(missing, 3)}, where {grid.name!r} has a "
            "record; add that file, or name only the times that have both"
        )
    return np.array([position[time] for time in wanted.tolist()])
