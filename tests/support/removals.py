"""Takes one thing at a time from a run's files, and sees whether any result changes in silence.

The things are each variable, each attribute and each parameter file that pyeos reads. A variable
counts as read if its values are, or if pyeos's source holds its name. An attribute counts if the
source holds its name, and it is global or belongs to a variable whose values are read.

Files whose names differ only in their digits are one series, or one set of tiles, and lose a thing
together. A variable that several series have is taken from each in turn, and then from all.
"""

import re
import shutil
import warnings
from collections import defaultdict
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import netCDF4
import numpy as np

import pyeos
from pyeos._files.formats.netcdf import NetcdfVariable
from pyeos._models import open_run, read_options

# The accuracy that docs/columns.md states for each result: in its units, and as a share of the
# largest value in the run.
ACCURACY = {
    "interface_height": (0.01, 2e-5),
    "interface_pressure": (0.01, 2e-5),
    "bottom_pressure": (0.01, 2e-5),
    "geopotential": (0.1, 2e-5),
    "montgomery_potential": (0.1, 2e-5),
    "dynamic_height": (0.01, 1e-3),
    "steric_height": (0.001, 1e-3),
    "thermosteric_height": (0.001, 1e-3),
    "halosteric_height": (0.001, 1e-3),
}
_META_SETTINGS = "missingValue", "timeInterval", "timeStepNumber", "map2glob", "fldList"


class Removal(NamedTuple):
    """One thing to take from some files. With no variable and no attribute, the files go."""

    paths: tuple[Path, ...]
    variable: str = ""
    attribute: str = ""  # Of the variable, or else global

    def __str__(self):
        files = ", ".join(sorted({_series(path) for path in self.paths}))
        thing = f"{self.variable}:{self.attribute}".rstrip(":")
        return f"{thing} of {files}" if thing else files


class Outcome(NamedTuple):
    """What pyeos makes of a run."""

    results: dict[str, np.ndarray]
    warnings: set[str]


def outcome(folder):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        lazy = pyeos.geopotential_dataset(folder, variables=list(ACCURACY))
        result = lazy[list(ACCURACY)].compute(scheduler="synchronous")
    texts = {str(w.message) for w in caught if w.category is UserWarning}
    return Outcome({name: result[name].values for name in ACCURACY}, texts)


def silent_changes(before, after):
    """Return the size of each change that is beyond the accuracy, and that no new warning names."""
    new_words = set(re.findall(r"\w+", " ".join(after.warnings - before.warnings)))
    changes = {}
    for name, (absolute, relative) in ACCURACY.items():
        old, new = before.results[name], after.results[name]
        if name in new_words:
            continue
        if old.squeeze().shape != new.squeeze().shape:
            changes[name] = f"the shape {old.shape} became {new.shape}"
            continue
        old, new = old.squeeze(), new.squeeze()
        # A number where there was none is as wrong as any other.
        change = np.where(np.isnan(old) & ~np.isnan(new), np.inf, abs(new - old))
        if (change > absolute + relative * np.nanmax(abs(old))).any():
            changes[name] = f"{np.nanmax(change):.2g}"
    return changes


@cache
def _words_of_source():
    source = " ".join(path.read_text() for path in Path(pyeos.__file__).parent.rglob("*.py"))
    return set(re.findall(r"\w+", source)) | set(re.findall(r"\w+-\w+", source))


def _is_in_source(name):
    # MPAS-Ocean's module adds these prefixes itself.
    return re.sub("^(config_|timeMonthly_avg_)", "", name) in _words_of_source() or (
        name in _words_of_source()
    )


def _series(path):
    return re.sub(r"\d{3,}", "#", path.name)


def _is_netcdf(path):
    return ".nc" in path.suffixes


def _fields_of_meta(path):
    listed = re.search(r"fldList\s*=\s*\{([^}]*)", path.read_text())
    return re.findall(r"'(\S+?)\s*'", listed[1]) if listed else []


def complete_outcome_and_removals(folder):
    """Return the outcome of a run as it is, and all that can be taken from it."""
    read, spans = set(), NetcdfVariable.spans

    def noting_spans(variable, box):
        read.add((Path(variable.stamp.path).name, variable.name))
        return spans(variable, box)

    with mock.patch.object(NetcdfVariable, "spans", noting_spans):
        complete = outcome(folder)
    water = open_run(folder, read_options(None, {}), "layers").water
    # Without the file that has both its tracers, a folder holds another run, or none.
    of_the_run = {x.path for x in water.temperature.sources} & {
        x.path for x in water.salinity.sources
    }
    paths_by_thing = defaultdict(list)
    for path in sorted(path for path in folder.rglob("*") if path.is_file()):
        is_the_run = {str(path), str(path.with_suffix(".data"))} & of_the_run
        things = [] if is_the_run else [("", "")]
        if path.suffix == ".meta":
            things += [(name, "") for name in _fields_of_meta(path)]
            things += [("", key) for key in _META_SETTINGS if key in path.read_text()]
        elif _is_netcdf(path):
            things += _things_in_netcdf(path, {name for file, name in read if file == path.name})
        elif path.suffix == ".data":  # It goes with its .meta file.
            continue
        for thing in things:
            paths_by_thing[(path.parent, _series(path)), thing].append(path)
    removals = [Removal(tuple(paths), *thing) for (_, thing), paths in paths_by_thing.items()]
    by_variable = defaultdict(list)
    for removal in removals:
        if removal.variable and not removal.attribute:
            by_variable[removal.variable].append(removal.paths)
    removals += [Removal(sum(x, ()), name) for name, x in by_variable.items() if len(x) > 1]
    return complete, removals


def _things_in_netcdf(path, read):
    with netCDF4.Dataset(path) as file:
        things = [("", key) for key in file.ncattrs() if _is_in_source(key)]
        for name, variable in file.variables.items():
            if name in read or _is_in_source(name):
                things.append((name, ""))
            if name in read:
                things += [(name, key) for key in variable.ncattrs() if _is_in_source(key)]
    return things


def _copy_without(source, target, variable, attribute):
    """Copy a NetCDF or .meta file, less a variable or an attribute."""
    if target.suffix == ".meta":
        # A field under a name that means nothing is as good as gone.
        pattern = rf"'{variable}\s*'" if variable else rf"{attribute}\s*=\s*[\[{{][^;]*;"
        target.write_text(re.sub(pattern, "'UDIAG1  '" if variable else "", source.read_text()))
    elif attribute:
        shutil.copyfile(source, target)
        with netCDF4.Dataset(target, "a") as file:
            (file[variable] if variable else file).delncattr(attribute)
    else:
        with netCDF4.Dataset(source) as old, netCDF4.Dataset(target, "w") as new:
            old.set_auto_maskandscale(False)
            new.setncatts(old.__dict__)
            for name, dim in old.dimensions.items():
                new.createDimension(name, None if dim.isunlimited() else len(dim))
            kept = [x for name, x in old.variables.items() if name != variable]
            for x in kept:
                attrs = x.__dict__
                fill = attrs.pop("_FillValue", None)
                new.createVariable(x.name, x.dtype, x.dimensions, fill_value=fill).setncatts(attrs)
            new.set_auto_maskandscale(False)
            for x in kept:
                new[x.name][...] = x[...]


@contextmanager
def removed(removal, spare_folder):
    """Take a thing from its files, which wait in a spare folder until the context ends."""
    paths, is_whole_file = list(removal.paths), not (removal.variable or removal.attribute)
    if is_whole_file:
        paths += [path.with_suffix(".data") for path in paths if path.suffix == ".meta"]
    spares = [path.rename(spare_folder / str(k)) for k, path in enumerate(paths)]
    try:
        for spare, path in zip(spares, paths, strict=True):
            if not is_whole_file:
                _copy_without(spare, path, removal.variable, removal.attribute)
        yield
    finally:
        for spare, path in zip(spares, paths, strict=True):
            spare.replace(path)


def changes_without(removal, folder, complete, spare_folder):
    """Return the silent changes of a run that lacks one thing. A refusal leaves none."""
    with removed(removal, spare_folder):
        try:
            return silent_changes(complete, outcome(folder))
        except pyeos.InputError:
            return {}
