"""FESOM2: one file for each variable on the mesh's nodes, with fesom.mesh.diag.nc."""

from dataclasses import replace
from pathlib import Path

from .._core.units import Conversion
from .._files.catalog import Catalog
from .._finding.assembly import assemble, may_have
from .._finding.column_conventions import Habits
from .._finding.conventions import Conventions
from .._finding.files import Files
from .._finding.tracers import Kind, find_position, find_water
from .._ocean.equations import equation
from .._ocean.reported import Reported
from .._ocean.run import Run

CONVENTIONS = Conventions(
    "FESOM",
    dims={"T": "time", "Z": "nz1|nl1|nz_1", "X": "nod2|nod_n|node"},
    names={
        "temperature": "temp",
        "salinity": "salt",
        "thickness": "hnode",
        "interface_height": "nz zbar",
        "floor_depth": "zbar_n_bottom",
        "ice_base": "zbar_n_surface",
        "top_level": "ulevels_nod2D",
        "deepest_level": "nlevels_nod2D",
        "surface_height": "ssh",
    },
    grid_files=("fesom.mesh.diag*.nc",),
    zero_is_land=True,
)


def recognise(catalog: Catalog) -> str | None:
    """Return what shows that FESOM wrote the files, if anything does."""
    for source in catalog.sources:
        if "FESOM_model" in source.attrs or any("nod2" in e.dims for e in source.entries.values()):
            return Path(source.path).name
    return None


def describe(files: Files) -> Run:
    """Return the run."""
    water = find_water(
        files, Kind("potential", "FESOM's habit"), Kind("practical", "FESOM's habit")
    )
    if deepest := water.deepest_level:  # It counts interfaces
        water = replace(water, deepest_level=replace(deepest, convert=Conversion(plus=-1)))
    # Its own pbo counts the surface twice under z*, so it is no check.
    order = "thickness", "interface_height", "depth"
    return assemble(
        files,
        water,
        find_position(files),
        may_have("FESOM's output does not say", equation("jmd_roms"), equation("linear")),
        lambda recipes: recipes.make("depth_as_dbar", "FESOM's rule"),
        gravity=files.constant("gravity", 9.81, "FESOM's constant"),
        layers=Habits(order, under_ice="lid", reported=Reported()),
    )
