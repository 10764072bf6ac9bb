"""FESOM2: one file for each variable on the mesh's nodes, with fesom.mesh.diag.nc."""

from pathlib import Path

from .._files.catalog import Catalog
from .._ocean.equations import equation
from .._ocean.run import Run
from .assembly import assemble, may_have
from .conventions import Conventions
from .files import Files
from .layers import Habits
from .water import Kind, find_position, find_water

CONVENTIONS = Conventions(
    "FESOM",
    dims={"T": "time", "Z": "nz1|nl1|nz_1", "X": "nod2|nod_n|node"},
    names={
        "temperature": "temp",
        "salinity": "salt",
        "thickness": "hnode",
        "interface_height": "nz zbar",
        "floor_depth": "zbar_n_bottom",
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
    return assemble(
        files,
        find_water(files, Kind("potential", "FESOM's habit"), Kind("practical", "FESOM's habit")),
        find_position(files),
        may_have("FESOM's output does not say", equation("jmd_roms"), equation("linear")),
        lambda recipes: recipes.make("depth_as_dbar", "FESOM's rule"),
        gravity=files.constant("gravity", 9.81, "FESOM's constant"),
        layers=Habits(("thickness", "interface_height", "depth")),
    )
