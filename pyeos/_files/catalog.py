"""All the files of a run, from whatever the user named."""

import glob
import os
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fnmatch import translate
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from .._core.arrays.containers import any_of
from .._core.cached import cached_property
from .._core.errors import InputError, LackingError
from .._core.progress import report_progress
from .._core.text import read_text
from .argo import with_best_values, with_codes_as_numbers
from .casts import join_profiles, with_positions_on_profiles
from .mds import open_mds
from .namelist import read_group
from .netcdf import open_netcdf
from .output import TEXT_SUFFIXES, is_zarr
from .ragged import unravel
from .source import Source
from .tiles import place_tiles
from .times import share_time_units

if TYPE_CHECKING:
    import xarray as xr

Input: TypeAlias = "str | os.PathLike[str] | xr.Dataset"
Inputs: TypeAlias = "Input | Iterable[Input]"

OWN_TITLE = "Layered geopotential by pyeos"

_NETCDF = re.compile(r"\.(nc[34]?|cdf|netcdf)(\.\d+)?$", re.IGNORECASE)
_OUTPUT_FOLDER = re.compile(r"mnc.*|diags?|diagnostics|\d{4,6}")  # The last, one for each process
_INNER_FOLDER = re.compile(rf"{_OUTPUT_FOLDER.pattern}|RESTART.*")
_DEEPEST_FOLDER = 3


def _is_output(path: Path) -> bool:
    if path.name.startswith((".", "pickup")):
        return False
    if path.suffix == ".meta" or _NETCDF.search(path.name):
        return path.is_file() or not path.exists()  # A broken link is to be reported
    return path.suffix != ".data" and is_zarr(path)


def _is_text(path: Path) -> bool:
    return path.suffix.lower() in TEXT_SUFFIXES


def _text_format(path: Path) -> InputError:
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


class Catalog:
    """The variables in a run's files, and the other files beside them."""

    def __init__(
        self,
        inputs: Inputs,
        parameter_files: Sequence[str],
        as_profiles: bool = False,
        named: Collection[str] = (),
    ) -> None:
        """With `as_profiles`, ragged arrays are padded. `named` variables are taken as they are."""
        self.as_profiles, self._named_variables = as_profiles, named
        self._read: set[str] = set()  # The files whose variables may be read
        self.sources: list[Source] = []
        self.holders: dict[str, list[Source]] = {}
        self.restarts: list[Path] = []  # Folders of restart files, within those that were named
        self._named: list[Path] = []  # Parameter files that the user gave
        self._folders: dict[Path, bool] = {}  # And whether grid files may be taken from each
        self._listings: dict[Path, list[Path]] = {}
        self._opened: dict[str, Path] = {}
        self._parameter_files = parameter_files
        self._datasets: list[Source] = []
        self._texts: list[Path] = []  # Tables and casts that were named, or lie in a named folder
        self._results: list[str] = []  # Earlier results of pyeos
        single = isinstance(inputs, str | os.PathLike) or any_of("xarray", "Dataset", [inputs])
        items: list[Any] = [inputs] if single else list(inputs)  # type: ignore[arg-type]
        names = (str(x) if isinstance(x, str | os.PathLike) else "the Dataset" for x in items)
        self.name = next(names, "") + (" and others" if len(items) > 1 else "")
        try:
            paths = [path for item in items for path in self._files_of(item, len(items) == 1)]
            self._add(self._datasets)
            self._open(paths)
        except OSError as error:
            where = error.filename or self.name
            raise InputError(f"{where}: cannot be read ({error.strerror or error})") from None
        if not self.sources and not self.restarts:
            if self._texts:
                raise _text_format(self._texts[0])
            if self._results:
                raise LackingError(
                    f"{self._results[0]}: this is a result of pyeos, and not a model's output; "
                    "name the run's folder or its output"
                )
            raise LackingError(
                f"{self.name or 'no path is given'}: there is no NetCDF, Zarr or .meta file here; "
                "name the run's folder or its output"
            )

    def _files_of(self, item: Any, alone: bool) -> Iterator[Path]:
        if any_of("xarray", "Dataset", [item]):
            from .datasets import from_dataset

            self._datasets.append(from_dataset(item))
            if Path(origin := str(item.encoding.get("source"))).exists():
                self._note(Path(origin).parent, False)
            return
        if not isinstance(item, str | os.PathLike):
            raise TypeError(f"expected a path or an xarray.Dataset, not {type(item).__name__}")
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
                self._note(path, True)
                self._texts += filter(_is_text, self._listing(path))
                yield from self._output_in(path)
                continue
            self._note(path.parent, True)
            if path.suffix == ".data":
                yield path.with_suffix(".meta")
            elif matches(path, self._parameter_files):
                self._named.append(path)
            elif _is_output(path) or _looks_like_netcdf(path):
                yield path
            elif _is_text(path):
                self._texts.append(path)
                if alone and literal:
                    raise _text_format(path)
            elif alone and literal:  # Among many paths it is what a shell's * brought along
                raise InputError(f"{path}: this is not NetCDF, Zarr or .data/.meta; convert it")

    def _note(self, folder: Path, grids: bool) -> None:
        """Remember a folder, and the run's own folder if this is one that models make in it."""
        if self._folders.get(folder) in (True, grids):
            return
        self._folders[folder] = grids
        for inner in [folder.resolve(), *folder.resolve().parents][:_DEEPEST_FOLDER]:
            named = _INNER_FOLDER.fullmatch(inner.name)
            if named and not inner.name.isdecimal():
                self._folders.setdefault(inner.parent, grids)
                break

    def _listing(self, folder: Path) -> list[Path]:
        if folder not in self._listings:
            self._listings[folder] = [folder / name for name in sorted(os.listdir(folder))]
        return self._listings[folder]

    def _output_in(self, folder: Path) -> Iterator[Path]:
        """Yield the output in a folder, and in the subfolders that MITgcm writes to."""
        listing = self._listing(folder)
        yield from filter(_is_output, listing)
        if (folder / "RESTART").is_dir():
            self.restarts.append(folder / "RESTART")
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

    def _open(self, paths: Iterable[Path]) -> None:
        fresh = {os.path.realpath(path): path for path in paths}
        fresh = {real: path for real, path in fresh.items() if real not in self._opened}
        self._opened |= fresh
        sources: list[Source] = []
        others = [path for path in fresh.values() if path.suffix != ".meta"]
        if metas := [path for path in fresh.values() if path.suffix == ".meta"]:
            sources += open_mds(
                metas, read_group(self.parameter_file("data.exch2"), "w2_exch2_parm01")
            )
        for done, path in enumerate(others, 1):
            report_progress("Opening files", done, len(others))
            if path.is_dir():
                from .zarr_stores import open_zarr

                sources.append(open_zarr(path))
            else:
                sources.append(open_netcdf(path))
        place_tiles(sources)
        # An earlier result in the run's folder is not the model's output.
        self._results += [
            s.path for s in sources if str(s.attrs.get("title")).startswith(OWN_TITLE)
        ]
        self._add([source for source in sources if source.path not in self._results])

    def _add(self, sources: Sequence[Source]) -> None:
        for source in sources:
            self._read.add(os.path.abspath(source.path))
            with_codes_as_numbers(source)
            with_positions_on_profiles(source)
            with_best_values(source, self._named_variables)
            unravel(source, self.as_profiles)
        for source in join_profiles(sources):
            self.sources.append(source)
            for name in source.coords.keys() & self.holders.keys():
                share_time_units(name, self.holders[name][0], source)
            for name in source.entries:
                self.holders.setdefault(name, []).append(source)
        self.__dict__.pop("standard_names", None)

    def add_restarts(self) -> None:
        """Open the files in the folders of restarts too."""
        folders, self.restarts = self.restarts, []
        self._open(path for folder in folders for path in self._listing(folder) if _is_output(path))

    def add_beside(self, patterns: Sequence[str]) -> None:
        """Open the grid files that lie beside the named ones, or in a pattern's subfolder."""
        found = []
        for folder in (folder for folder, allowed in self._folders.items() if allowed):
            found += [path for path in self._listing(folder) if matches(path, patterns)]
            found += [
                folder / name for name in patterns if "/" in name and (folder / name).exists()
            ]
        self._open(filter(_is_output, found))

    def files(self) -> list[Path]:
        """Return every file of the run that is, or may be, read."""
        data = [
            p
            for p in self._opened.values()
            if p.suffix == ".meta" or os.path.abspath(p) in self._read
        ]
        beside = (path for folder in self._folders for path in self._listing(folder))
        records = [path.with_suffix(".data") for path in data if path.suffix == ".meta"]
        return data + records + [path for path in beside if matches(path, self._parameter_files)]

    def parameter_file(self, *names: str) -> Path | None:
        """Return the first of these that the user named, else the first beside the data."""
        beside = [path for folder in self._folders for path in self._listing(folder)]
        beside = [path for path in beside if matches(path, names)]
        for paths, name in ((paths, name) for paths in (self._named, beside) for name in names):
            found = [path for path in paths if matches(path, [name]) and path.is_file()]
            if len(found) > 1 and len({read_text(path) for path in found}) > 1:
                raise InputError(
                    f"{' and '.join(map(str, found))} differ; add the one that applies to the paths"
                )
            if found:
                return found[0]
        return None

    def attrs(self, name: str) -> Mapping[str, Any]:
        """Return a variable's attributes in the first file that has it, if any has."""
        return self.holders[name][0].entries[name].attrs if name in self.holders else {}

    @cached_property
    def standard_names(self) -> dict[str, list[str]]:
        """The variables of each CF standard name."""
        found: dict[str, list[str]] = {}
        for name, (source, *_) in self.holders.items():
            if not (entry := source.entries[name]).is_copy:
                found.setdefault(str(entry.attrs.get("standard_name", "")).strip(), []).append(name)
        return found
