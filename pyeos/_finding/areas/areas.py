"""Finds the area of each column, from the best source that the files hold.

The first of these gives the areas: the user's DataArray; the variable that the user or
`cell_measures` names; a variable of the model's or CF's name; a pair of cell widths; an area for
each level; the grid's coordinates. The areas are then multiplied by any sea fraction, and by 0 in
columns that the grid holds twice. Only ratios of areas count, so they may be in any unit.
"""

import re
from dataclasses import replace
from glob import escape
from typing import Any

import numpy as np

from ..._core import NO_CONVERSION, Array
from ..._files.catalog import Catalog
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..._ocean.evidence import Assumption
from ..._ocean.run import Run
from ..._ocean.water.area import Area
from ..._ocean.water.position import Position
from ..options import is_data_array
from ..variables.candidates import variables_called
from ..variables.conventions import AREA_AT_EACH_LEVEL, CELL_WIDTHS, INVERSE_CELL_WIDTHS
from ..variables.files import Files
from .given_maps import as_variable, on_run_map
from .grid_areas import area_from_grid, on_map
from .halos import find_copies

_DIM_OF_ENSEMBLE = re.compile(
    "member|ensemble|realization|variant|source_id|experiment|^run$", re.IGNORECASE
)


def area_file_patterns(catalog: Catalog) -> list[str]:
    """Return glob patterns for CMIP's areacello and sftof, if the open files lack them.

    The patterns name the model and its grid, because one folder may hold the files of many models.
    """
    attrs = catalog.sources[0].attrs if catalog.sources else {}
    model, grid = attrs.get("source_id", attrs.get("model_id")), attrs.get("grid_label", "")
    endings = ["*.nc"]
    if model:
        # In a file's name, CMIP5 has hyphens for a model's dots and brackets.
        models = escape(str(model)), re.sub(r"[\W_]+", "-", str(model)).strip("-")
        grid = escape(str(grid))
        # CMIP7 puts the grid before the model, and CMIP6 puts it last.
        endings = [end for x in models for end in (f"_*_{x}_*{grid}.nc", f"_*_{grid}_{x}_*.nc")]
    lacking = [name for name in ("areacello", "sftof") if name not in catalog.variables]
    return [name + ending for name in lacking for ending in endings]


def find_area(files: Files, run: Run) -> Area | None:
    """Return the area of sea in each column, with each column counted once."""
    coordinates = filter(None, (run.position.latitude, run.position.longitude))
    dims_of_position = {dim for coordinate in coordinates for dim in coordinate.sizes}
    possible_dims = [
        dim for dim in run.grid.across if dim not in run.grid.times and _may_be_space(run, dim)
    ]
    area = _given_area(files.options.get("area"), run) or _stored_area(files, run.position)
    if area is None and not run.water.measured:
        # Without a position, the last two dimensions are taken for y and x.
        map_dims = [dim for dim in possible_dims if dim in dims_of_position] or possible_dims[-2:]
        area = area_from_grid(files, run.position, map_dims) if map_dims else None
        if area and (name := _area_in_cell_measures(files)) and name not in files.catalog.variables:
            files.unused["cell_measures"] = (
                f"the cell areas {name!r} of {files.lead.label}, which no file has. The means use "
                "areas from the grid's coordinates"
            )
    if area is None:
        return None
    dims_of_area = {dim for variable in (*area.factors, *area.divisors) for dim in variable.sizes}
    space_dims = tuple(dim for dim in possible_dims if dim in dims_of_area | dims_of_position)
    area = replace(area, dims=space_dims)
    for weight in filter(None, (_sea_fraction(files), _zero_in_copies(run, space_dims))):
        area = replace(
            area, factors=area.factors + weight.factors, evidence=area.evidence + weight.evidence
        )
    return area


def _may_be_space(run: Run, dim: str) -> bool:
    """Return false for a dimension that is labelled with text, or counts an ensemble's members."""
    axis = run.axis(dim)
    is_text = axis.values is not None and axis.values.dtype.kind in "OSU"
    is_ensemble = _DIM_OF_ENSEMBLE.search(dim) or axis.attrs.get("standard_name") == "realization"
    return not (is_text or is_ensemble)


def _given_area(option: Any, run: Run) -> Area | None:
    """Return the areas of an option that is a DataArray."""
    if not is_data_array(option):
        return None
    areas = as_variable(on_run_map(option, run, "area"), "area", role="area")
    return Area((areas,), evidence=(Assumption("area", areas.name, "the argument area"),))


def _area_in_cell_measures(files: Files) -> str | None:
    """Return the name of the variable that the lead's cell_measures gives for its area."""
    match = re.search(r"\barea:\s*(\S+)", files.lead.text("cell_measures"))
    return match[1] if match else None


def _stored_area(files: Files, position: Position) -> Area | None:
    """Return the areas that the files hold, whether as areas or as the widths of cells."""
    if "area" in files.options:
        variable = files.find("area")
        return Area((variable,)) if variable else None
    name = _area_in_cell_measures(files)
    if name and name in files.catalog.variables:
        files = files.with_conventions(names={"area": name})
    if variable := files.find_unless_ambiguous("area"):
        return Area((variable,))
    return _area_from_widths(files, position) or _largest_area_of_levels(files)


def _area_from_widths(files: Files, position: Position) -> Area | None:
    """Return the areas that follow from the first usable pair of cell widths."""
    for names in (*CELL_WIDTHS, INVERSE_CELL_WIDTHS):
        x, y = (
            files.first_usable(name, purpose="area", static=True, without_levels=True)
            for name in names
        )
        if x and y and files.vertical not in x.sizes | y.sizes:
            are_inverse, product = names == INVERSE_CELL_WIDTHS, " ".join(names)
            text = f"1/({product})" if are_inverse else product
            factors: tuple[Stored, ...] = () if are_inverse else (x, y)
            if cosine := _cosine_that_widths_lack(position, x, y):
                factors, text = (*factors, cosine), f"{text} cos(latitude)"
            return Area(
                factors=factors,
                divisors=(x, y) if are_inverse else (),
                evidence=(Assumption("area", text, "the model's own metrics"),),
            )
    return None


def _cosine_that_widths_lack(position: Position, x: Stored, y: Stored) -> Stored | None:
    """Return the cosine of latitude, if the eastward width `x` is the same in every row.

    On a sphere such a width can only be the one at the equator, which is how Veros writes it.
    """
    lat, lon = position.latitude, position.longitude
    if lat is None or lon is None or len(lat.sizes) != 1:
        return None
    if x.sizes.keys() != lon.sizes.keys() or y.sizes.keys() != lat.sizes.keys():
        return None
    if lat.sizes.keys() & lon.sizes.keys():  # A mesh has no rows
        return None
    return Stored.of("cosine", list(lat.sizes), np.cos(np.radians(load(lat))), lat.path)


def _largest_area_of_levels(files: Files) -> Area | None:
    """Return each column's largest area, on a mesh whose areas shrink near floor and ice."""
    area_by_level = files.as_in_files(AREA_AT_EACH_LEVEL)
    area_by_level = files.frame.with_lead_dims(area_by_level) if area_by_level else None
    mesh_sizes = {dim: files.lead.sizes[dim] for dim in files.grid.map_dims[-1:]}
    if (
        area_by_level is None
        or len(area_by_level.sizes) != 2
        or not mesh_sizes.items() < area_by_level.sizes.items()
    ):
        return None
    (level_dim,) = area_by_level.sizes.keys() - mesh_sizes.keys()
    largest = load(area_by_level.take(level_dim, 0))
    for level in range(1, area_by_level.sizes[level_dim]):
        largest = np.fmax(largest, load(area_by_level.take(level_dim, level)))
    return Area(
        (Stored.of(area_by_level.name, [*mesh_sizes], largest, area_by_level.path, role="area"),)
    )


def _sea_fraction(files: Files) -> Area | None:
    """Return the share of each cell that is sea. It may be in per cent, since only ratios count."""
    catalog = files.catalog
    names = variables_called(catalog, "sftof") + variables_called(catalog, "sea_area_fraction")
    fraction = files.first_usable(*names, purpose="sea fraction", static=True, without_levels=True)
    if fraction is None or files.vertical in fraction.sizes:
        return None
    return Area((replace(fraction, role="sea fraction"),))


def _zero_in_copies(run: Run, dims: tuple[str, ...]) -> Area | None:
    """Return a factor of 0 for each copy of another column, or None if no wet column is a copy."""
    lat, lon = run.position.latitude, run.position.longitude
    if lat is None or lon is None or len(dims) != 2 or not {*lat.sizes, *lon.sizes} <= set(dims):
        return None
    lon_map, lat_map = on_map(lon, dims), on_map(lat, dims)
    # The water is read only if the positions alone show that there are copies.
    all_wet = np.ones([run.grid.sizes[dim] for dim in dims], bool)
    if not find_copies(lon_map, lat_map, all_wet).any():
        return None
    # Some models mask the copy and some the original, so the wet column of each pair is kept.
    is_wet = _is_wet_at_top(run, dims)
    is_copy = find_copies(lon_map, lat_map, is_wet)
    if not (count := np.count_nonzero(is_copy & is_wet)):
        return None
    evidence = Assumption(
        "halo", f"{count:,} wet columns are left out of the means", "others have their positions"
    )
    return Area((Stored.of("halo", dims, np.int8(~is_copy), lat.path),), evidence=(evidence,))


def _is_wet_at_top(run: Run, dims: tuple[str, ...]) -> Array:
    """Return where the first record's top level stores a temperature, other than exactly 0."""
    top = replace(run.water.temperature, convert=NO_CONVERSION)
    for dim in top.sizes.keys() - set(dims):
        top = top.take(dim, -1 if dim == run.grid.vertical and run.grid.bottom_first else 0)
    return np.nan_to_num(load(top, dict.fromkeys(dims, slice(None)))) != 0
