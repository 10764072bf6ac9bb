"""Finds a run's output, grid and parameter files, from the paths that the user named.

A user may name files, folders or globs, and a model may spread its output over several folders.
`Folders.output_at` yields the output that is certain to be wanted. It also remembers each folder
that it passes, so that grid and parameter files can be looked for there once the model is known.
Folders that may hold further output or restarts are only listed, to be opened if they are needed.
"""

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

# A tile's number may follow the suffix, as in ocean.nc.0003.
_NETCDF_SUFFIX = re.compile(r"\.(nc[34]?|cdf|netcdf)(\.\d+)?$", re.IGNORECASE)
_NETCDF_SIGNATURES = b"CDF", b"\x89HDF"  # The first bytes of NetCDF-3 and of NetCDF-4
_SEA_BIRD_SUFFIXES = ".cnv", ".btl", ".ros"
_MATCHES_NO_NAME = "$^"

# Output may lie this many folders below a run's folder, counting the subfolder that a model makes.
_MAX_SUBFOLDER_DEPTH = 3
# Many models leave their output in folders of these names, but users give the names to others too.
_COMMON_OUTPUT_FOLDERS = "output", "outputs", "OUTPUT", "results", "history", "hist", "ocn/hist"
_RESTART_FOLDERS = "RESTART", "restarts"
_RESTART_FOLDER_PREFIX = "RESTART"  # A folder whose name starts so lies within a run's folder


class NamelistEntry(NamedTuple):
    """The place in a namelist file where a parameter is set."""

    file: str  # A glob pattern for the file's name
    group: str
    key: str


@dataclass(frozen=True)
class FolderLayout:
    """The folders in which a model puts its output, other than the run's folder itself."""

    # These folders are read only if the run's folder has no usable output. A folder that the
    # namelist names comes before folders of the usual names.
    output_folder_entry: NamelistEntry | None = None
    output_folder_names: tuple[str, ...] = ()  # Names besides _COMMON_OUTPUT_FOLDERS

    # These folders are always read, along with the run's folder.
    subfolders: str = ""  # A regular expression for their names
    # This is called with the run's folder and its contents, and gives the names of more subfolders.
    more_subfolders: Callable[[Path, list[Path]], Iterable[str]] | None = None

    not_output: tuple[str, ...] = ()  # Prefixes of the names of files that only look like output


def _is_text(path: Path) -> bool:
    return path.suffix.lower() in TEXT_SUFFIXES


def text_format_error(path: Path) -> InputError:
    """Return the error for data in a text file, which pyeos does not read."""
    kind = "a Sea-Bird cast" if path.suffix.lower() in _SEA_BIRD_SUFFIXES else "a table or text"
    return InputError(
        f"{path}: this is {kind} ({path.suffix}), not NetCDF or Zarr, and pyeos reads no text "
        "format; convert it to NetCDF, or in Python pass its columns as an xarray.Dataset"
    )


def _has_netcdf_signature(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(max(map(len, _NETCDF_SIGNATURES))).startswith(_NETCDF_SIGNATURES)


@cache
def _regex_of_globs(patterns: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile("|".join(map(translate, patterns)) or _MATCHES_NO_NAME, re.IGNORECASE)


def name_matches(path: str | Path, patterns: Iterable[str]) -> bool:
    """Return whether a file's name fits any of some glob patterns, in any letter case."""
    return bool(_regex_of_globs(tuple(patterns)).match(os.path.basename(path)))


class Folders:
    """The folders that a run's files lie in.

    The model is not known until files are open, so the layouts of all the models apply at once, and
    so do the patterns of all their parameter files.
    """

    def __init__(self, parameter_patterns: Sequence[str], layouts: Sequence[FolderLayout]) -> None:
        self.output_folders: list[Path] = []  # Where to look if the named folders lack something
        self.restart_folders: list[Path] = []  # Where to look if the output folders lack it too
        self.text_files: list[Path] = []  # Tables and casts, for the error if there is nothing else
        self._parameter_patterns = parameter_patterns
        self._layouts = layouts
        self._output_folder_names = _COMMON_OUTPUT_FOLDERS + tuple(
            name for layout in layouts for name in layout.output_folder_names
        )
        not_output = (prefix for layout in layouts for prefix in layout.not_output)
        self._skipped_prefixes = ".", *not_output  # Hidden files are skipped too
        self._named_parameter_files: list[Path] = []
        # The keys are all the folders that are searched for parameter files.
        self._may_give_grid_files: dict[Path, bool] = {}
        self._listings: dict[Path, list[Path]] = {}

    def output_at(self, item: str | os.PathLike[str], *, is_only_item: bool) -> Iterator[Path]:
        """Yield the output that a file, a folder or a glob names.

        A file that pyeos cannot read is an error if it is all that the user named. Among other
        paths it is passed over, because a shell's * may have brought it along.
        """
        name = os.path.expanduser(item)
        is_literal = os.path.exists(name)
        paths = [name] if is_literal else sorted(glob.glob(name, recursive=True))
        if not paths:
            if re.match(r"\w\w+://", name):
                raise InputError(
                    f"{name}: pyeos reads no URL; copy it here, or open it with xarray"
                )
            raise InputError(f"{name}: no such file or folder; check the path")
        must_be_readable = is_only_item and is_literal
        for path in map(Path, paths):
            if path.is_dir() and not is_zarr(path):
                self.remember(path, may_give_grid_files=True)
                self.text_files += filter(_is_text, self._listing(path))
                yield from self._output_in_run_folder(path)
                continue
            self.remember(path.parent, may_give_grid_files=True)
            if path.suffix == ".data":  # The pair is opened by its .meta file
                yield path.with_suffix(".meta")
            elif name_matches(path, self._parameter_patterns):
                self._named_parameter_files.append(path)
            elif self._is_output(path) or _has_netcdf_signature(path):
                yield path
            elif _is_text(path):
                self.text_files.append(path)
                if must_be_readable:
                    raise text_format_error(path)
            elif must_be_readable:
                raise InputError(f"{path}: this is not NetCDF, Zarr or .data/.meta; convert it")

    def remember(self, folder: Path, *, may_give_grid_files: bool) -> None:
        """Have a folder searched for parameter files, and perhaps for grid files too.

        If models make such a folder within a run's folder, the run's folder is added too.
        """
        searched = self._may_give_grid_files
        if folder in searched and (searched[folder] or not may_give_grid_files):
            return
        searched[folder] = may_give_grid_files
        resolved = folder.resolve()
        for inner in [resolved, *resolved.parents][:_MAX_SUBFOLDER_DEPTH]:
            if self._is_model_subfolder(inner.name) or inner.name.startswith(
                _RESTART_FOLDER_PREFIX
            ):
                searched.setdefault(inner.parent, may_give_grid_files)
                break
        # A folder named "output" may be a run's folder itself, and then has the parameter files.
        if resolved.name in self._output_folder_names and not self.files_beside_output():
            searched.setdefault(resolved.parent, may_give_grid_files)

    def _listing(self, folder: Path) -> list[Path]:
        if folder not in self._listings:
            self._listings[folder] = [folder / name for name in sorted(os.listdir(folder))]
        return self._listings[folder]

    def _is_output(self, path: Path) -> bool:
        if path.name.startswith(self._skipped_prefixes):
            return False
        if path.suffix == ".meta" or _NETCDF_SUFFIX.search(path.name):
            return path.is_file() or not path.exists()  # A broken link is kept, to be reported
        return path.suffix != ".data" and is_zarr(path)

    def _is_model_subfolder(self, name: str) -> bool:
        """Return whether any model makes folders of this name within a run's folder."""
        patterns = filter(None, (layout.subfolders for layout in self._layouts))
        return any(re.fullmatch(pattern, name) for pattern in patterns)

    def _output_folders_of(self, run_folder: Path) -> list[Path]:
        """Return the folders that a run's namelist names, or else any that have the usual names."""
        entries = filter(None, (layout.output_folder_entry for layout in self._layouts))
        names_in_namelists = [
            read_group(path, entry.group).text(entry.key)
            for entry in entries
            for path in self._listing(run_folder)
            if name_matches(path, [entry.file]) and path.is_file()
        ]
        for names in (names_in_namelists, self._output_folder_names):
            paths = (run_folder / name for name in names if name)
            if existing := [path for path in paths if os.path.isdir(path) and not is_zarr(path)]:
                return existing
        return []

    def _output_in_run_folder(self, folder: Path) -> Iterator[Path]:
        """Yield the output in a folder and its model's subfolders, and list the other folders."""
        listing = self._listing(folder)
        yield from filter(self._is_output, listing)
        self.restart_folders += filter(Path.is_dir, (folder / name for name in _RESTART_FOLDERS))
        self.output_folders += self._output_folders_of(folder)
        finders = filter(None, (layout.more_subfolders for layout in self._layouts))
        more_subfolders = {name for find in finders for name in find(folder, listing)}
        for inner in listing:
            has_subfolder_name = inner.name in more_subfolders or self._is_model_subfolder(
                inner.name
            )
            if has_subfolder_name and inner.is_dir():
                for depth in range(_MAX_SUBFOLDER_DEPTH):
                    yield from filter(self._is_output, sorted(inner.glob("*/" * depth + "*")))

    def output_in(self, folders: Iterable[Path]) -> list[Path]:
        """Return the output that lies directly in some folders."""
        return [
            path for folder in folders for path in self._listing(folder) if self._is_output(path)
        ]

    def grid_files(self, patterns: Sequence[str]) -> list[Path]:
        """Return the grid files beside the output. A pattern with a slash is a relative path."""
        relative_paths = [pattern for pattern in patterns if "/" in pattern]
        paths = []
        for folder, may_give_grid_files in self._may_give_grid_files.items():
            if may_give_grid_files:
                paths += [path for path in self._listing(folder) if name_matches(path, patterns)]
                paths += [folder / name for name in relative_paths if (folder / name).exists()]
        return list(filter(self._is_output, paths))

    def files_beside_output(self, patterns: Sequence[str] | None = None) -> list[Path]:
        """Return the files beside the output that fit some patterns, or all the parameter files."""
        paths = (path for folder in self._may_give_grid_files for path in self._listing(folder))
        return [path for path in paths if name_matches(path, patterns or self._parameter_patterns)]

    def parameter_file(self, *patterns: str) -> Path | None:
        """Return the parameter file that fits the earliest of some patterns, if any does.

        Any file that the user named comes before the files beside the output. Two files that fit
        the same pattern must have the same text.
        """
        for candidates in (self._named_parameter_files, self.files_beside_output(patterns)):
            for pattern in patterns:
                paths = [p for p in candidates if name_matches(p, [pattern]) and p.is_file()]
                if len(paths) > 1 and len({read_text(path) for path in paths}) > 1:
                    raise InputError(
                        f"{' and '.join(map(str, paths))} differ; add the one that applies to the "
                        "paths"
                    )
                if paths:
                    return paths[0]
        return None
