"""Opens a run's files, and lists the variables in them."""

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from .._core import Array, InputError, MissingDataError, cached_property
from .._core.arrays.containers import any_is_instance
from .._core.progress import report_progress
from .folders import Folders, text_format_error
from .formats.mds import open_mds
from .formats.netcdf import open_netcdf
from .formats.tiles import place_tiles
from .profiles.argo import convert_codes_to_numbers, prefer_adjusted_values
from .profiles.casts import join_profiles, move_positions_to_profiles
from .profiles.ragged import unpack_ragged
from .variables.namelist import read_group
from .variables.source import A_DATASET, Entry, Source
from .variables.times import share_time_units

if TYPE_CHECKING:
    import xarray as xr

Input: TypeAlias = "str | os.PathLike[str] | xr.Dataset"
Inputs: TypeAlias = "Input | Iterable[Input]"

OWN_TITLE = "Layered geopotential by pyeos"


def _is_dataset(item: object) -> bool:
    return any_is_instance("xarray", "Dataset", [item])


class Catalog:
    """The variables in a run's files, and the other files beside them."""

    def __init__(
        self,
        inputs: Inputs,
        folders: Folders,
        as_profiles: bool = False,
        named: Collection[str] = (),
    ) -> None:
        """With `as_profiles`, ragged arrays are padded. `named` variables are taken as they are."""
        self.as_profiles, self._named_variables = as_profiles, named
        self.sources: list[Source] = []
        self.variables: dict[str, list[Source]] = {}  # The files that hold each variable
        self.folders = folders
        self.parameter_file = self.folders.parameter_file
        self._opened: dict[str, Path] = {}  # By their real paths
        self._results: list[str] = []  # Earlier results of pyeos
        single = isinstance(inputs, str | os.PathLike) or _is_dataset(inputs)
        items: list[Any] = [inputs] if single else list(inputs)  # type: ignore[arg-type]
        names = (str(x) if isinstance(x, str | os.PathLike) else A_DATASET for x in items)
        self.name = next(names, "") + (" and others" if len(items) > 1 else "")
        try:
            self._open_items(items)
        except OSError as error:
            where = error.filename or self.name
            raise InputError(f"{where}: cannot be read ({error.strerror or error})") from None
        if self.sources or self.folders.outputs or self.folders.restarts:
            return
        if self.folders.texts:
            raise text_format_error(self.folders.texts[0])
        why = f"{self.name or 'no path is given'}: there is no NetCDF, Zarr or .meta file here"
        if self._results:
            why = f"{self._results[0]}: this is a result of pyeos, and not a model's output"
        raise MissingDataError(f"{why}; name the run's folder or its output")

    def _open_items(self, items: list[Any]) -> None:
        paths: list[Path] = []
        datasets = []
        for item in items:
            if isinstance(item, str | os.PathLike):
                paths += self.folders.output_at(item, alone=len(items) == 1)
            elif _is_dataset(item):
                from .formats.datasets import from_dataset

                datasets.append(from_dataset(item))
                if Path(origin := str(item.encoding.get("source"))).exists():
                    self.folders.note(Path(origin).parent, grids=False)
            else:
                raise TypeError(f"expected a path or an xarray.Dataset, not {type(item).__name__}")
        self._add(datasets)
        self.open(paths)

    def open(self, paths: Iterable[Path]) -> None:
        """Add the variables of those files that are not open yet."""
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
                from .formats.zarr_stores import open_zarr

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
            convert_codes_to_numbers(source)
            move_positions_to_profiles(source)
            prefer_adjusted_values(source, self._named_variables)
            unpack_ragged(source, self.as_profiles)
        for source in join_profiles(sources):
            self.sources.append(source)
            for name in source.coords.keys() & self.variables.keys():
                share_time_units(name, self.variables[name][0], source)
            for name in source.entries:
                self.variables.setdefault(name, []).append(source)
        self.__dict__.pop("standard_names", None)

    def add_times(self, source: Source, dim: str, times: Array, **attrs: str) -> None:
        """Give a file the times that it lacks. Without that dimension, it has one time."""
        dims = (dim,) if dim in source.sizes else ()
        values = times.reshape([-1] * len(dims))
        source.entries[dim] = Entry(dims, values.shape, values.dtype, attrs, values)
        source.coords[dim] = times
        held = self.variables.setdefault(dim, [])
        if held:
            share_time_units(dim, held[0], source)
        held.append(source)

    def files(self) -> list[Path]:
        """Return every file of the run that is, or may be, read."""
        data = [path for path in self._opened.values() if str(path) not in self._results]
        records = [path.with_suffix(".data") for path in data if path.suffix == ".meta"]
        return data + records + self.folders.beside()

    def first_file(self, test: Callable[[Source], object]) -> str | None:
        """Return the name of the first file that passes a test."""
        return next((source.name for source in self.sources if test(source)), None)

    def entry(self, name: str) -> Entry:
        """Return a variable in the first file that has it."""
        return self.variables[name][0].entries[name]

    def attrs(self, name: str) -> Mapping[str, Any]:
        """Return a variable's attributes in the first file that has it, if any has."""
        return self.entry(name).attrs if name in self.variables else {}

    @cached_property
    def standard_names(self) -> dict[str, list[str]]:
        """The variables of each CF standard name."""
        found: dict[str, list[str]] = {}
        for name, (source, *_) in self.variables.items():
            if not (entry := source.entries[name]).is_copy:
                found.setdefault(str(entry.attrs.get("standard_name", "")).strip(), []).append(name)
        return found
