"""Opens a run's files, and lists the variables in them. No variable is joined across files yet."""

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from .._core import Array, InputError, MissingDataError, cached_property, error_of_file
from .._core.arrays.containers import any_is_instance
from .._core.progress import report_progress
from .folders import Folders, text_format_error
from .formats.mds import open_mds
from .formats.netcdf import open_netcdf
from .formats.tiles import place_tiles
from .profiles.argo import convert_codes_to_numbers, prefer_adjusted_values
from .profiles.casts import join_profiles, move_positions_to_profiles
from .profiles.en4 import label_en4
from .profiles.ragged import unpack_ragged
from .variables.coding import Precision
from .variables.namelist import read_group
from .variables.source import A_DATASET, Entry, Source
from .variables.spellings import respell_times
from .variables.times import share_time_units

if TYPE_CHECKING:
    import xarray as xr

Input: TypeAlias = "str | os.PathLike[str] | xr.Dataset"
Inputs: TypeAlias = "Input | Iterable[Input]"
Precisions: TypeAlias = Mapping[tuple[str, str], Precision]  # By a file's path and a name in it

# The title of every result of pyeos starts with this, so a result is never taken for input.
RESULT_TITLE = "Layered geopotential by pyeos"


def _is_dataset(item: object) -> bool:
    return any_is_instance("xarray", "Dataset", [item])


def _is_result_of_pyeos(source: Source) -> bool:
    return str(source.attrs.get("title")).startswith(RESULT_TITLE)


class Catalog:
    """The variables in a run's files, and the other files beside them.

    Parameters
    ----------
    inputs
        The paths, globs and Datasets that the user gave.
    folders
        The object that finds the files at those paths.
    as_profiles
        Whether ragged arrays are padded, so that each profile becomes a column.
    named_variables
        The variables that the user named. Argo's adjusted values do not replace these.
    precisions
        The precision of any variables that are coarser than their files say.
    """

    def __init__(
        self,
        inputs: Inputs,
        folders: Folders,
        *,
        as_profiles: bool = False,
        named_variables: Collection[str] = (),
        precisions: Precisions | None = None,
    ) -> None:
        self.as_profiles = as_profiles
        self.sources: list[Source] = []
        self.variables: dict[str, list[Source]] = {}  # The files that hold each variable
        self.folders = folders
        self.parameter_file = folders.parameter_file
        self._named_variables = named_variables
        self._precisions = precisions or {}
        self._opened_by_real_path: dict[str, Path] = {}
        self._earlier_results: list[str] = []  # The paths of files that pyeos itself wrote

        is_one_item = isinstance(inputs, str | os.PathLike) or _is_dataset(inputs)
        items: list[Any] = [inputs] if is_one_item else list(inputs)  # type: ignore[arg-type]
        names = (str(item) if isinstance(item, str | os.PathLike) else A_DATASET for item in items)
        # Messages call the run by this name.
        self.name = next(names, "") + (" and others" if len(items) > 1 else "")
        try:
            self._open_items(items)
        except OSError as error:
            where = error.filename or self.name
            why = f"cannot be read ({error.strerror or error})"
            raise error_of_file(where, error, otherwise=why) from None
        if not (self.sources or folders.output_folders or folders.restart_folders):
            raise self._no_output_error()

    def _no_output_error(self) -> InputError:
        if self.folders.text_files:
            return text_format_error(self.folders.text_files[0])
        if self._earlier_results:
            why = f"{self._earlier_results[0]}: this is a result of pyeos, and not a model's output"
        else:
            why = f"{self.name or 'no path is given'}: there is no NetCDF, Zarr or .meta file here"
        return MissingDataError(f"{why}; name the run's folder or its output")

    def _open_items(self, items: list[Any]) -> None:
        """Open the output at each path that the user gave, and add each Dataset."""
        paths: list[Path] = []
        datasets = []
        for item in items:
            if isinstance(item, str | os.PathLike):
                paths += self.folders.output_at(item, is_only_item=len(items) == 1)
            elif _is_dataset(item):
                from .formats.datasets import from_dataset

                datasets.append(from_dataset(item))
                # Only the parameter files beside a Dataset's source are read.
                if Path(origin := str(item.encoding.get("source"))).exists():
                    self.folders.remember(Path(origin).parent, may_give_grid_files=False)
            else:
                raise TypeError(f"expected a path or an xarray.Dataset, not {type(item).__name__}")
        self._add(datasets)
        self.open(paths)

    def open(self, paths: Iterable[Path]) -> None:
        """Open each file that is not open yet, and add its variables."""
        by_real_path = {os.path.realpath(path): path for path in paths}
        unopened = {
            real_path: path
            for real_path, path in by_real_path.items()
            if real_path not in self._opened_by_real_path
        }
        self._opened_by_real_path |= unopened
        meta_paths = [path for path in unopened.values() if path.suffix == ".meta"]
        other_paths = [path for path in unopened.values() if path.suffix != ".meta"]

        sources: list[Source] = []
        if meta_paths:
            tile_layout = read_group(self.parameter_file("data.exch2"), "w2_exch2_parm01")
            sources += open_mds(meta_paths, tile_layout)
        for count, path in enumerate(other_paths, start=1):
            report_progress("Opening files", count, len(other_paths))
            if path.is_dir():
                from .formats.zarr_stores import open_zarr

                sources.append(open_zarr(path))
            else:
                sources.append(open_netcdf(path))
        place_tiles(sources)
        self._earlier_results += [source.path for source in filter(_is_result_of_pyeos, sources)]
        self._add([source for source in sources if source.path not in self._earlier_results])

    def _add(self, sources: Sequence[Source]) -> None:
        """Put any measurements in some files into the form of a model's output, and list them."""
        for source in sources:
            respell_times(source)
            label_en4(source)
            convert_codes_to_numbers(source)
            move_positions_to_profiles(source)
            prefer_adjusted_values(source, self._named_variables)
            unpack_ragged(source, self.as_profiles)
        for source in join_profiles(sources):
            self.sources.append(source)
            for name in source.coords.keys() & self.variables.keys():
                share_time_units(name, self.variables[name][0], source)
            for name, entry in source.entries.items():
                self.variables.setdefault(name, []).append(source)
                if precision := self._precisions.get((source.path, name)):
                    entry.precision = precision
        self.__dict__.pop("standard_names", None)  # The cached table lacks the new variables

    def add_times(self, source: Source, dim: str, times: Array, **attrs: str) -> None:
        """Give a file the time coordinate that it lacks. A file without `dim` has a single time."""
        dims = (dim,) if dim in source.sizes else ()
        values = times.reshape(-1 if dims else ())
        source.entries[dim] = Entry(dims, values.shape, values.dtype, attrs, data=values)
        source.coords[dim] = times
        sources_with_times = self.variables.setdefault(dim, [])
        if sources_with_times:
            share_time_units(dim, sources_with_times[0], source)
        sources_with_times.append(source)

    def files(self) -> list[Path]:
        """Return every file of the run that is, or may be, read."""
        opened = self._opened_by_real_path.values()
        output = [path for path in opened if str(path) not in self._earlier_results]
        data_files = [path.with_suffix(".data") for path in output if path.suffix == ".meta"]
        return output + data_files + self.folders.files_beside_output()

    def first_file(self, test: Callable[[Source], object]) -> str | None:
        """Return the name of the first file that passes a test."""
        return next((source.name for source in self.sources if test(source)), None)

    def entry(self, name: str) -> Entry:
        """Return a variable in the first file that has it."""
        return self.variables[name][0].entries[name]

    def attrs(self, name: str) -> Mapping[str, Any]:
        """Return a variable's attributes in the first file that has it, or none if it is absent."""
        return self.entry(name).attrs if name in self.variables else {}

    @cached_property
    def standard_names(self) -> dict[str, list[str]]:
        """The names of the variables that have each CF standard name."""
        names: dict[str, list[str]] = {}
        for name in self.variables:
            if not (entry := self.entry(name)).is_copy:
                names.setdefault(str(entry.attrs.get("standard_name", "")).strip(), []).append(name)
        return names
