"""FESOM2: one file for each variable on the mesh's nodes, with fesom.mesh.diag.nc."""

from dataclasses import replace

from .._core import Conversion
from .._files.catalog import Catalog
from .._finding.assembly import assemble, possible_equations
from .._finding.column_conventions import ColumnConventions
from .._finding.conventions import Conventions
from .._finding.files import Files
from .._finding.geography import find_position
from .._finding.tracers import find_water, usual_kinds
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
    return catalog.first_file(lambda file: "FESOM_model" in file.attrs or "nod2" in file.sizes)


def describe(files: Files) -> Run:
    water = find_water(files, *usual_kinds("FESOM's convention"))
    if deepest := water.deepest_level:  # It counts interfaces
        water = replace(water, deepest_level=replace(deepest, convert=Conversion(plus=-1)))
    # Its own pbo counts the surface twice under z*, so it is no check.
    order = "thickness", "interface_height", "depth"
    return assemble(
        files,
        water,
        find_position(files),
        possible_equations("FESOM's output does not say", equation("jmd_roms"), equation("linear")),
        lambda recipes: recipes.make("depth_as_dbar", "FESOM's rule"),
        gravity=files.constant("gravity", 9.81, "FESOM's constant"),
        columns=ColumnConventions(order, under_ice="lid", reported=Reported()),
    )
