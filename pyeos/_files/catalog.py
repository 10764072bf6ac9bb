"""All the files of a run, from whatever the user named."""

import glob
import os
import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatch
from functools import cached_property
from pathlib import Path

import cftime
import xarray as xr

from .._core.errors import InputError
from .mds import open_mds
from .netcdf import from_dataset, open_netcdf, open_zarr
from .source import Source

Input = str | os.PathLike[str] | xr.Dataset
Inputs = Input | Iterable[Input]

OWN_TITLE = "Layered geopotential by pyeos"

_NETCDF = re.compile(r"\.(nc[34]?|cdf|netcdf)(\.\d+)?$", re.IGNORECASE)


def _is_zarr(path: Path) -> bool:
    return any((path / marker).is_file() for marker in (".zgroup", "zarr.json"))


def _is_output(path: Path) -> bool:
    if path.name.startswith((".", "pickup")):
        return False
    return (
        _is_zarr(path)
        if path.is_dir()
        else path.suffix == ".meta" or bool(_NETCDF.search(path.name))
    )


def _looks_like_netcdf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4).startswith((b"CDF", b"\x89HDF"))


def _listing(folder: Path) -> list[Path]:
    """Return what a folder holds, and what MITgcm's folders of NetCDF tiles in it hold."""
    paths = sorted(folder.iterdir())
    inner = (sorted(p.iterdir()) for p in paths if p.name.startswith("mnc") and p.is_dir())
    return paths + [path for listing in inner for path in listing]


def _matches(path: Path, patterns: Iterable[str]) -> bool:
    return any(fnmatch(path.name.lower(), pattern.lower()) for pattern in patterns)


class Catalog:
    """The variables in a run's files, and the other files beside them."""

    def __init__(self, inputs: Inputs, parameter_files: Sequence[str]) -> None:
        self.sources: list[Source] = []
        self.holders: dict[str, list[Source]] = {}
        self._named: list[Path] = []  # Parameter files that the user gave
        self._folders: dict[Path, bool] = {}  # And whether grid files may be taken from each
        self._seen: set[Path] = set()
        self._parameter_files = parameter_files
        items = [inputs] if isinstance(inputs, str | os.PathLike | xr.Dataset) else list(inputs)
        names = ("the Dataset" if isinstance(item, xr.Dataset) else str(item) for item in items)
        self.name = next(names, "") + (" and others" if len(items) > 1 else "")
        try:
            for item in items:
                self._add_input(item, len(items) == 1)
        except OSError as error:
            raise InputError(f"{error.filename}: {error.strerror}; check the path") from None
        if not self.sources:
            raise InputError(
                f"{self.name or 'no path is given'}: there is no NetCDF, Zarr or .meta file here; "
                "name the run's folder or its output"
            )

    def _add_input(self, item: Input, alone: bool) -> None:
        if isinstance(item, xr.Dataset):
            self._add(from_dataset(item))
            if Path(origin := str(item.encoding.get("source"))).exists():
                self._folders.setdefault(Path(origin).parent, False)
            return
        if not isinstance(item, str | os.PathLike):
            raise TypeError(f"expected a path or an xarray.Dataset, not {type(item).__name__}")
        name = os.path.expanduser(item)
        literal = os.path.exists(name)
        paths = [Path(p) for p in ([name] if literal else sorted(glob.glob(name, recursive=True)))]
        if not paths:
            raise InputError(f"{name}: no such file or folder; check the path")
        for path in paths:
            if path.is_dir() and not _is_zarr(path):
                self._folders[path] = True
                for inner in filter(_is_output, _listing(path)):
                    self._open(inner)
                continue
            self._folders[path.parent] = True
            if path.suffix == ".data":
                self._open(path.with_suffix(".meta"))
            elif _matches(path, self._parameter_files):
                self._named.append(path)
            elif _is_output(path) or _looks_like_netcdf(path):
                self._open(path)
            elif alone and literal:  # Among many paths it is what a shell's * brought along
                raise InputError(f"{path}: this is not NetCDF, Zarr or .data/.meta; check the path")

    def _open(self, path: Path) -> None:
        if path.resolve() not in self._seen:
            self._seen.add(path.resolve())
            opener = (
                open_zarr if path.is_dir() else open_mds if path.suffix == ".meta" else open_netcdf
            )
            source = opener(path)
            # An earlier result in the run's folder is not the model's output.
            if not str(source.attrs.get("title")).startswith(OWN_TITLE):
                self._add(source)

    def _add(self, source: Source) -> None:
        self.sources.append(source)
        for name in source.coords.keys() & self.holders.keys():
            _share_time_units(name, self.holders[name][0], source)
        for name in source.entries:
            self.holders.setdefault(name, []).append(source)

    def files(self) -> list[Path]:
        """Return every file of the run that is, or may be, read."""
        data = [Path(source.path) for source in self.sources]
        beside = (path for folder in self._folders for path in folder.iterdir())
        metas = [path.with_suffix(".meta") for path in data if path.suffix == ".data"]
        return data + metas + [path for path in beside if _matches(path, self._parameter_files)]

    def add_beside(self, patterns: Sequence[str]) -> None:
        """Open the grid files that lie beside the named ones."""
        for folder in (folder for folder, allowed in self._folders.items() if allowed):
            for path in sorted(folder.iterdir()):
                if _matches(path, patterns) and _is_output(path):
                    self._open(path)

    def parameter_file(self, *names: str) -> Path | None:
        """Return the first of these that the user named, else the first beside the data."""
        above = [f.resolve().parent for f in self._folders if f.resolve().name.startswith("mnc")]
        beside = [path for folder in [*self._folders, *above] for path in sorted(folder.iterdir())]
        for paths, name in ((paths, name) for paths in (self._named, beside) for name in names):
            found = [path for path in paths if _matches(path, [name]) and path.is_file()]
            if len({path.read_bytes() for path in found}) > 1:
                raise InputError(
                    f"{' and '.join(map(str, found))} differ; add the one that applies to the paths"
                )
            if found:
                return found[0]
        return None

    @cached_property
    def cf(self) -> dict[str, list[str]]:
        """The variables of each CF standard name, axis (X, Y, Z, T) and kind of coordinate."""
        from cf_xarray.accessor import CFDatasetAccessor

        labels = (
            "standard_name",
            "units",
            "axis",
            "positive",
            "cartesian_axis",
            "_CoordinateAxisType",
        )
        attrs = {name: held[0].entries[name].attrs for name, held in self.holders.items()}
        empty = {
            name: xr.Variable((), 0, {key: str(a[key]).strip() for key in labels if key in a})
            for name, a in attrs.items()
        }
        cf = CFDatasetAccessor(xr.Dataset(coords=empty))
        found = {**cf.standard_names, **cf.axes, **cf.coordinates}
        return {key: [str(name) for name in names] for key, names in found.items()}


def _share_time_units(name: str, first: Source, source: Source) -> None:
    """Count a file's times from the first file's origin."""
    wanted, own = (s.entries[name].attrs for s in (first, source))
    units = [str(attrs.get("units", "")) for attrs in (wanted, own)]
    if units[0] == units[1] or not all(" since " in text for text in units):
        return
    calendar = str(own.get("calendar", "standard")).lower()
    try:
        dates = cftime.num2date(source.coords[name], units[1], calendar)
        source.coords[name] = cftime.date2num(dates, units[0], calendar).astype(float)
    except (ValueError, OverflowError):
        return  # Such a file is seldom one in use; if it is, its times will be seen not to fit
    source.entries[name].attrs = {**own, "units": units[0]}
