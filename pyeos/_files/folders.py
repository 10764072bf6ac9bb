"""Finds a run's output, grid and parameter files, from the paths that the user named."""

import glob
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fnmatch import translate
from functools import cache
from pathlib import Path
from typing import NamedTuple

from .._core import InputError
from .._core.text import read_text
from .._output.atomic import TEXT_SUFFIXES, is_zarr
from .variables.namelist import read_group

_NETCDF = re.compile(r"\.(nc[34]?|cdf|netcdf)(\.\d+)?$", re.IGNORECASE)
_DEEPEST_FOLDER = 3
# Where many models leave their output. These names are also those of users' own folders.
_USUAL_FOLDERS = "output", "outputs", "OUTPUT", "results", "history", "hist", "ocn/hist"


class NamelistEntry(NamedTuple):
    """Where a parameter is set."""

    file: str  # A pattern
    group: str
    key: str


@dataclass(frozen=True)
class FolderLayout:
    """Where a model puts its output, if not directly in the run's folder."""

    # These folders are read only if the run's folder has no usable output. One that the namelist
    # names comes before those of the usual names.
    output_folder_entry: NamelistEntry | None = None
    usual_output_folders: tuple[str, ...] = ()  # Besides those that many models use
    # These are always read, along with the run's folder.
    subfolders: str = ""  # A regular expression for their names
    more_subfolders: Callable[[Path, list[Path]], Iterable[str]] | None = None  # Of a listed folder
    not_output: tuple[str, ...] = ()  # How the names start of files that only look like output


def _is_text(path: Path) -> bool:
    return path.suffix.lower() in TEXT_SUFFIXES


def text_format_error(path: Path) -> InputError:
    kind = (
        "a Sea-Bird cast" if path.suffix.lower() in (".cnv", ".btl", ".ros") else "a table or text"
    )
    return InputError(
        f"{path}: this is {kind} ({path.suffix}), not NetCDF or Zarr, and pyeos reads no text "
        "format; convert it to NetCDF, or in Python pass its columns as an xarray.Dataset"
    )


def _looks_like_netcdf(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4).startswith((b"CDF", b"\x89HDF"))


@cache
def _pattern(patterns: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile("|".join(map(translate, patterns)) or "$^", re.IGNORECASE)


def matches(path: str | Path, patterns: Iterable[str]) -> bool:
    """Return whether a file's name fits a pattern, in any letter case."""
    return bool(_pattern(tuple(patterns)).match(os.path.basename(path)))


class Folders:
    """The folders that a run's files lie in.

    The model is not known until files are open, so the layouts of all the models apply at once.
    """

    def __init__(self, parameter_files: Sequence[str], layouts: Sequence[FolderLayout]) -> None:
        self.outputs: list[Path] = []  # Folders for output, which the named ones hold or name
        self.restarts: list[Path] = []  # Folders of restart files, within those that were named
        self.texts: list[Path] = []  # Tables and casts that were named, or lie in a named folder
        self._parameter_files = parameter_files  # The patterns of every model's
        self._layouts = layouts
        self._usual_folders = _USUAL_FOLDERS + tuple(
            name for layout in layouts for name in layout.usual_output_folders
        )
        self._not_output = ".", *(start for layout in layouts for start in layout.not_output)
        self._named: list[Path] = []  # Parameter files that the user gave
        self._folders: dict[Path, bool] = {}  # And whether grid files may be taken from each
        self._listings: dict[Path, list[Path]] = {}

    def output_at(self, item: str | os.PathLike[str], alone: bool) -> Iterator[Path]:
        """Yield the output that a file, a folder or a glob names, `alone` or among others."""
        name = os.path.expanduser(item)
        literal = os.path.exists(name)
        paths = [Path(p) for p in ([name] if literal else sorted(glob.glob(name, recursive=True)))]
        if not paths:
            if re.match(r"\w\w+://", name):
                raise InputError(
                    f"{name}: pyeos reads no URL; copy it here, or open it with xarray"
                )
            raise InputError(f"{name}: no such file or folder; check the path")
        for path in paths:
            if path.is_dir() and not is_zarr(path):
                self.note(path, True)
                self.texts += filter(_is_text, self._listing(path))
                yield from self._output_in(path)
                continue
            self.note(path.parent, True)
            if path.suffix == ".data":
                yield path.with_suffix(".meta")
            elif matches(path, self._parameter_files):
                self._named.append(path)
            elif self._is_output(path) or _looks_like_netcdf(path):
                yield path
            elif _is_text(path):
                self.texts.append(path)
                if alone and literal:
                    raise text_format_error(path)
            elif alone and literal:  # Among many paths it is what a shell's * brought along
                raise InputError(f"{path}: this is not NetCDF, Zarr or .data/.meta; convert it")

    def note(self, folder: Path, grids: bool) -> None:
        """Remember a folder, and the run's own folder if this is one that models make in it."""
        if self._folders.get(folder) in (True, grids):
            return
        self._folders[folder] = grids
        for inner in [folder.resolve(), *folder.resolve().parents][:_DEEPEST_FOLDER]:
            if self._is_subfolder(inner.name) or inner.name.startswith("RESTART"):
                self._folders.setdefault(inner.parent, grids)
                break
        if folder.resolve().name in self._usual_folders and not self.beside():
            self._folders.setdefault(folder.resolve().parent, grids)

    def _listing(self, folder: Path) -> list[Path]:
        if folder not in self._listings:
            self._listings[folder] = [folder / name for name in sorted(os.listdir(folder))]
        return self._listings[folder]

    def _is_output(self, path: Path) -> bool:
        if path.name.startswith(self._not_output):
            return False
        if path.suffix == ".meta" or _NETCDF.search(path.name):
            return path.is_file() or not path.exists()  # A broken link is to be reported
        return path.suffix != ".data" and is_zarr(path)

    def _is_subfolder(self, name: str) -> bool:
        """Return whether a model makes folders of this name within a run's folder."""
        return any(re.fullmatch(x.subfolders, name) for x in self._layouts if x.subfolders)

    def _folders_for_output(self, folder: Path) -> list[Path]:
        """Return the folders that a run's namelist names, or else those of the usual names."""
        entries = filter(None, (layout.output_folder_entry for layout in self._layouts))
        named = [
            read_group(path, entry.group).text(entry.key)
            for entry in entries
            for path in self._listing(folder)
            if matches(path, [entry.file]) and path.is_file()
        ]
        for names in (named, self._usual_folders):
            paths = (folder / name for name in names if name)
            if existing := [path for path in paths if os.path.isdir(path) and not is_zarr(path)]:
                return existing
        return []

    def _output_in(self, folder: Path) -> Iterator[Path]:
        """Yield the output in a folder, and in the subfolders that a model writes to."""
        listing = self._listing(folder)
        yield from filter(self._is_output, listing)
        self.restarts += filter(Path.is_dir, (folder / "RESTART", folder / "restarts"))
        self.outputs += self._folders_for_output(folder)
        finders = filter(None, (layout.more_subfolders for layout in self._layouts))
        named = {name for find in finders for name in find(folder, listing)}
        for inner in listing:
            if (inner.name in named or self._is_subfolder(inner.name)) and inner.is_dir():
                for depth in range(_DEEPEST_FOLDER):
                    yield from filter(self._is_output, sorted(inner.glob("*/" * depth + "*")))

    def files_in(self, folders: Iterable[Path]) -> list[Path]:
        """Return the output in some folders."""
        return [
            path for folder in folders for path in self._listing(folder) if self._is_output(path)
        ]

    def grid_files(self, patterns: Sequence[str]) -> list[Path]:
        """Return the grid files that lie beside the output, or in a pattern's subfolder."""
        found, nested = [], [name for name in patterns if "/" in name]
        for folder in (folder for folder, allowed in self._folders.items() if allowed):
            found += [path for path in self._listing(folder) if matches(path, patterns)]
            found += [folder / name for name in nested if (folder / name).exists()]
        return list(filter(self._is_output, found))

    def beside(self, patterns: Sequence[str] | None = None) -> list[Path]:
        """Return the files that fit some patterns, or else all the parameter files."""
        paths = (path for folder in self._folders for path in self._listing(folder))
        return [path for path in paths if matches(path, patterns or self._parameter_files)]

    def parameter_file(self, *names: str) -> Path | None:
        """Return the first of these that the user named, else the first beside the data."""
        beside = self.beside(names)
        for paths, name in ((paths, name) for paths in (self._named, beside) for name in names):
            found = [path for path in paths if matches(path, [name]) and path.is_file()]
            if len(found) > 1 and len({read_text(path) for path in found}) > 1:
                raise InputError(
                    f"{' and '.join(map(str, found))} differ; add the one that applies to the paths"
                )
            if found:
                return found[0]
        return None
