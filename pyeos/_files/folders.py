"""Finds a run's output, grid and parameter files, from the paths that the user named."""

import glob
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from fnmatch import translate
from functools import cache
from pathlib import Path

from .._core import InputError
from .._core.text import read_text
from .._output.atomic import TEXT_SUFFIXES, is_zarr
from .variables.namelist import read_group

_NETCDF = re.compile(r"\.(nc[34]?|cdf|netcdf)(\.\d+)?$", re.IGNORECASE)
_OUTPUT_FOLDER = re.compile(r"mnc.*|diags?|diagnostics|\d{4,6}")  # The last, one for each process
_INNER_FOLDER = re.compile(rf"{_OUTPUT_FOLDER.pattern}|RESTART.*")
_DEEPEST_FOLDER = 3
# Where other models leave their output. These names are also those of users' own folders.
_USUAL_FOLDERS = (
    "output", "outputs", "OUTPUT", "results", "history", "hist", "ocn/hist", "analysis_members",
    "CROCO_FILES",
)  # fmt: skip
# The namelist, group and key that name the folder for output: FESOM's and FVCOM's.
_NAMED_FOLDERS = ("namelist.config", "paths", "ResultPath"), ("*_run.nml", "nml_io", "output_dir")


def _is_output(path: Path) -> bool:
    if path.name.startswith((".", "pickup")):
        return False
    if path.suffix == ".meta" or _NETCDF.search(path.name):
        return path.is_file() or not path.exists()  # A broken link is to be reported
    return path.suffix != ".data" and is_zarr(path)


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


def _folders_for_output(folder: Path, listing: list[Path]) -> list[Path]:
    """Return the folders that a run's namelist names, or else those of the usual names."""
    named = [
        read_group(path, group).text(key)
        for pattern, group, key in _NAMED_FOLDERS
        for path in listing
        if matches(path, [pattern]) and path.is_file()
    ]
    inner = ([folder / name for name in names if name] for names in (named, _USUAL_FOLDERS))
    found = (
        [path for path in paths if os.path.isdir(path) and not is_zarr(path)] for paths in inner
    )
    return next(filter(None, found), [])


class Folders:
    """The folders that a run's files lie in."""

    def __init__(self, parameter_files: Sequence[str]) -> None:
        self.outputs: list[Path] = []  # Folders for output, which the named ones hold or name
        self.restarts: list[Path] = []  # Folders of restart files, within those that were named
        self.texts: list[Path] = []  # Tables and casts that were named, or lie in a named folder
        self._parameter_files = parameter_files  # The patterns of every model's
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
            elif _is_output(path) or _looks_like_netcdf(path):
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
            named = _INNER_FOLDER.fullmatch(inner.name)
            if named and not inner.name.isdecimal():
                self._folders.setdefault(inner.parent, grids)
                break
        if folder.resolve().name in _USUAL_FOLDERS and not self.beside():
            self._folders.setdefault(folder.resolve().parent, grids)

    def _listing(self, folder: Path) -> list[Path]:
        if folder not in self._listings:
            self._listings[folder] = [folder / name for name in sorted(os.listdir(folder))]
        return self._listings[folder]

    def _output_in(self, folder: Path) -> Iterator[Path]:
        """Yield the output in a folder, and in the subfolders that MITgcm writes to."""
        listing = self._listing(folder)
        yield from filter(_is_output, listing)
        self.restarts += filter(Path.is_dir, (folder / "RESTART", folder / "restarts"))
        self.outputs += _folders_for_output(folder, listing)
        named = set()
        if (diagnostics := folder / "data.diagnostics").is_file():
            group = read_group(diagnostics, "diagnostics_list")
            named = {Path(str(name).strip()).parts[:1] for name in group.items("fileName")}
            named.add(Path(group.text("diagMdsDir")).parts[:1])
        is_mitgcm = (folder / "data").is_file()
        for inner in listing:
            usual = _OUTPUT_FOLDER.fullmatch(inner.name) and (
                is_mitgcm or not inner.name.isdecimal()
            )
            if (usual or (inner.name,) in named) and inner.is_dir():
                for depth in range(_DEEPEST_FOLDER):
                    yield from filter(_is_output, sorted(inner.glob("*/" * depth + "*")))

    def files_in(self, folders: Iterable[Path]) -> list[Path]:
        """Return the output in some folders."""
        return [path for folder in folders for path in self._listing(folder) if _is_output(path)]

    def grid_files(self, patterns: Sequence[str]) -> list[Path]:
        """Return the grid files that lie beside the output, or in a pattern's subfolder."""
        found, nested = [], [name for name in patterns if "/" in name]
        for folder in (folder for folder, allowed in self._folders.items() if allowed):
            found += [path for path in self._listing(folder) if matches(path, patterns)]
            found += [folder / name for name in nested if (folder / name).exists()]
        return list(filter(_is_output, found))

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
