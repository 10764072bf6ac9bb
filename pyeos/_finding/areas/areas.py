"""Finds the area of each column, from the best that the files hold, and a mask of regions."""

import re
from dataclasses import replace
from glob import escape

import numpy as np

from ..._core import NO_CONVERSION, InputError, MissingDataError
from ..._files.catalog import Catalog
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..._ocean.evidence import Assumption
from ..._ocean.run import Run
from ..._ocean.water.area import Area
from ..variables.candidates import named
from ..variables.conventions import AREA_AT_EACH_LEVEL, CELL_WIDTHS, INVERSE_CELL_WIDTHS
from ..variables.files import Files
from .grid_areas import area_from_grid, on_map
from .halos import copies

_NOT_SPACE = re.compile(
    "member|ensemble|realization|variant|source_id|experiment|^run$", re.IGNORECASE
)


def area_files(catalog: Catalog) -> list[str]:
    """Return the patterns of CMIP's files of areas. One folder may hold those of many models."""
    attrs = catalog.sources[0].attrs if catalog.sources else {}
    model, grid = attrs.get("source_id", attrs.get("model_id")), attrs.get("grid_label", "")
    ending = f"_*_{escape(str(model))}_*{escape(str(grid))}.nc" if model else "*.nc"
    return [name + ending for name in ("areacello", "sftof") if name not in catalog.variables]


def find_area(files: Files, run: Run) -> Area | None:
    """Return the area of sea in each column, with each column counted once."""
    placed = {dim for x in (run.position.latitude, run.position.longitude) if x for dim in x.sizes}
    possible = [
        dim for dim in run.grid.across if dim not in run.grid.times and _may_be_space(run, dim)
    ]
    area = _as_stored(files)
    if area is None and not run.water.measured:
        dims = [dim for dim in possible if dim in placed] or possible[-2:]
        area = area_from_grid(files, run.position, dims) if dims else None
        if area and (name := _cell_measure(files)) and name not in files.catalog.variables:
            files.unused["cell_measures"] = (
                f"the cell areas {name!r} of {files.lead.label}, which no file has. The means use "
                "areas from the grid's coordinates"
            )
    if area is None:
        return None
    own = {dim for x in (*area.factors, *area.divisors) for dim in x.sizes}
    area = replace(area, dims=tuple(dim for dim in possible if dim in own | placed))
    for extra in (_sea_fraction(files), _without_copies(run, area.dims)):
        if extra:
            area = replace(
                area,
                factors=(*area.factors, *extra.factors),
                evidence=area.evidence + extra.evidence,
            )
    return area


def _may_be_space(run: Run, dim: str) -> bool:
    axis = run.axis(dim)
    is_text = axis.values is not None and axis.values.dtype.kind in "OSU"
    return not (
        is_text or _NOT_SPACE.search(dim) or axis.attrs.get("standard_name") == "realization"
    )


def _cell_measure(files: Files) -> str | None:
    listed = re.search(r"\barea:\s*(\S+)", files.lead.text("cell_measures"))
    return listed[1] if listed else None


def _as_stored(files: Files) -> Area | None:
    """Return the variable that an option or cell_measures names, or the model's own metrics."""
    name = _cell_measure(files)
    if name and name in files.catalog.variables and "area" not in files.options:
        files = files.with_conventions(names={"area": name})
    if "area" in files.options:
        found = files.find("area")
        return Area((found,)) if found else None
    if found := files.find_if_clear("area"):
        return Area((found,))
    for names in (*CELL_WIDTHS, INVERSE_CELL_WIDTHS):
        pair = [files.first_usable(x, purpose="area", static=True, flat=True) for x in names]
        if pair[0] and pair[1] and files.vertical not in pair[0].sizes | pair[1].sizes:
            both, is_inverse = (pair[0], pair[1]), names == INVERSE_CELL_WIDTHS
            text = f"1/({names[0]} {names[1]})" if is_inverse else " ".join(names)
            evidence = (Assumption("area", text, "the model's own metrics"),)
            return (
                Area((), both, evidence=evidence) if is_inverse else Area(both, evidence=evidence)
            )
    return _by_level(files)


def _by_level(files: Files) -> Area | None:
    """Return the largest of each column's areas, which shrink near the floor and the ice."""
    stored = files.as_in_files(AREA_AT_EACH_LEVEL)
    stored = files.frame.renamed(stored) if stored else None
    sizes = {dim: files.lead.sizes[dim] for dim in files.grid.map_dims[-1:]}
    if stored is None or not sizes.items() < stored.sizes.items() or len(stored.sizes) != 2:
        return None
    (level,) = stored.sizes.keys() - sizes.keys()
    largest = load(stored.take(level, 0))
    for k in range(1, stored.sizes[level]):
        largest = np.fmax(largest, load(stored.take(level, k)))
    return Area((Stored.of(stored.name, [*sizes], largest, stored.path, "area"),))


def _sea_fraction(files: Files) -> Area | None:
    names = [*named(files.catalog, "sftof"), *named(files.catalog, "sea_area_fraction")]
    found = files.first_usable(*names, purpose="sea fraction", static=True, flat=True)
    if found is None or files.vertical in found.sizes:
        return None
    # Only ratios of areas count, so it does not matter whether it is in per cent.
    return Area((replace(found, role="sea fraction"),))


def _without_copies(run: Run, dims: tuple[str, ...]) -> Area | None:
    lat, lon = run.position.latitude, run.position.longitude
    if (
        lat is None
        or lon is None
        or len(dims) != 2
        or (lat.sizes.keys() | lon.sizes.keys()) - set(dims)
    ):
        return None
    shape = [run.grid.sizes[dim] for dim in dims]
    position = on_map(lon, dims), on_map(lat, dims)
    if not copies(*position, np.ones(shape, bool)).any():
        return None
    # Some models mask the copy, and some the original.
    top = run.water.temperature
    for dim in top.sizes.keys() - set(dims):
        top = top.take(dim, -1 if dim == run.grid.vertical and run.grid.bottom_first else 0)
    is_wet = (
        np.nan_to_num(load(replace(top, convert=NO_CONVERSION), dict.fromkeys(dims, slice(None))))
        != 0
    )
    is_copy = copies(*position, is_wet)
    if not (count := np.count_nonzero(is_copy & is_wet)):
        return None
    evidence = Assumption(
        "halo", f"{count:,} wet columns are left out of the means", "others have their positions"
    )
    return Area((Stored.of("halo", dims, np.int8(~is_copy), lat.path),), evidence=(evidence,))


def find_regions(files: Files) -> Stored | None:
    """Return the mask that the option "region" names, unless that is a box."""
    name = files.options.get("region")
    if name is None or ("," in name and name not in files.catalog.variables):
        return None
    try:
        mask = files.variable(name, static=True, flat=True)
    except MissingDataError as error:
        raise InputError(
            f"--region needs one map of whole numbers, on the run's grid: {error}"
        ) from None
    if {files.vertical, *files.times} & mask.sizes.keys():
        raise InputError(
            f"{mask.label} has levels or times, so it cannot be the regions; name a map"
        )
    return replace(mask, role="regions")
