"""Sets a run up for its layered diagnostics, and describes them as a CF dataset."""

import math
import os
from typing import Any, Literal

import dask.array as da
import numpy as np
import xarray as xr

from .._core.arrays.names import attributes
from .._core.eos import EOS
from .._core.errors import InputError, some
from .._files.catalog import OWN_TITLE, Inputs
from .._models.cf import Run
from .._models.load import conversions, find_water, open_run, set_grid
from .._models.options import LAYERS, Options, combine, flag
from .._ocean.blockwise import cuts, task
from .diagnostics import MEAN_GRAVITY, ON_INTERFACES, ON_LAYERS, Diagnostics

BLOCK = 1 << 19

Reference = float | Literal["bottom"]

_LAYER_TEXT = {
    "mass": "pressure is g times the mass above; heights follow from enthalpy",
    "interface_height": "pressure follows from the heights and in-situ density",
    "thickness": "pressure follows from the thickness and in-situ density",
    "depth_bounds": "pressure follows from the depth bounds and in-situ density",
    "depth": "interfaces are halfway between levels; pressure follows from in-situ density",
}
_PACKING = ("_FillValue", "missing_value", "scale_factor", "add_offset", "bounds", "edges")


def geopotential_dataset(
    data: Inputs,
    *,
    eos: EOS | str | int | None = None,
    p_ref: Reference = "bottom",
    config: str | os.PathLike[str] | None = None,
    **options: Any,
) -> xr.Dataset:
    """Return the layered diagnostics of a model's output, lazily, as ``pyeos geopotential`` writes.

    Parameters
    ----------
    data
        A run's folder, files or globs, an xarray.Dataset, or a list of any of these.
    eos
        The fit. The default is the run's own, or else teos75.
    p_ref
        Where dynamic and steric height are zero [dbar], or "bottom".
    config, **options
        As for `validate`.

    Returns
    -------
    xarray.Dataset
        geopotential, interface_pressure, interface_height, dynamic_height and steric_height at
        the interfaces, and montgomery_potential in the layers.
    """
    layered = Layered(data, combine(config, {"eos": eos, **options}), p_ref)
    spans = cuts(layered.run, BLOCK)
    blocks = {
        name: np.empty([len(parts) for parts in spans.values()], object) for name in layered.dims
    }
    for at in np.ndindex(*map(len, spans.values())):
        index = {dim: parts[k] for (dim, parts), k in zip(spans.items(), at, strict=True)}
        results = task(layered.run, layered.diagnostics, index)
        for name, dims in layered.dims.items():
            shape = [
                s.stop - s.start + (d == layered.faces)
                for d, s in zip(dims, index.values(), strict=True)
            ]
            blocks[name][at] = da.from_delayed(results[name], shape, float)
    return layered.skeleton().assign(
        {
            name: (dims, da.block(blocks[name].tolist()), layered.attributes(name))
            for name, dims in layered.dims.items()
        }
    )


class Layered:
    """A run that is ready for its diagnostics."""

    def __init__(self, data: Inputs, options: Options, p_ref: Any) -> None:
        self.p_ref = _reference(p_ref)
        self.run = run = open_run(data, options)
        temperature = run.find("temperature")
        if temperature is None:
            raise run.lacking("temperature")
        set_grid(run, temperature)
        self.vertical = run.need_columns()
        find_water(run)
        if steps := conversions(run):
            run.assume("converted", "; ".join(steps), "what they are")

        fit = options.get("eos", run.settings.eos or "teos75")
        run.assume(
            "fit",
            fit,
            "as asked"
            if "eos" in options
            else "the run's own"
            if run.settings.eos
            else "the default",
        )
        self.diagnostics = Diagnostics(EOS(fit), _find_layers(run), self.p_ref, _gravity(run))

        self.faces = f"{self.vertical}_interface"
        layers = tuple(run.grid.sizes)
        faces = tuple(self.faces if dim == self.vertical else dim for dim in layers)
        self.dims = dict.fromkeys(ON_INTERFACES, faces) | dict.fromkeys(ON_LAYERS, layers)
        self.sizes = run.grid.sizes | {self.faces: run.grid.sizes[self.vertical] + 1}

    def attributes(self, name: str) -> dict[str, Any]:
        """Return the attributes of a diagnostic."""
        attrs: dict[str, Any] = attributes(name)
        if name in ("dynamic_height", "steric_height"):
            where = "each column's bottom" if self.p_ref == "bottom" else f"{self.p_ref:g} dbar"
            attrs["comment"] = (
                f"Zero at {where}, against the Standard Ocean (35.16504 g/kg, 0 degC)"
            )
        return attrs

    def skeleton(self) -> xr.Dataset:
        """Return the coordinates and the global attributes."""
        from .. import __version__

        run, coords = self.run, {}
        for dim in run.grid.sizes:
            if (values := run.grid.axis(dim).values) is not None:
                entry = next((s.entries[dim] for s in run.grid.sources if dim in s.entries), None)
                coords[dim] = xr.Variable(dim, values, _kept(entry.attrs) if entry else {})
        for role, units in (("latitude", "degrees_north"), ("longitude", "degrees_east")):
            stored = run.inputs.get(role)
            if stored and stored.name not in coords and self.vertical not in stored.sizes:
                attrs = {"standard_name": role, "units": units}
                coords[role] = xr.Variable(tuple(stored.sizes), stored.load(), attrs)
        steps = [f"{a.subject}: {a.value} ({a.source})" for a in run.assumptions.values()]
        attrs = {
            "Conventions": "CF-1.8",
            "title": f"{OWN_TITLE}, of {run.model} output",
            "source": f"pyeos {__version__}",
            "equation_of_state": self.diagnostics.eos.name,
            "history": "\n".join(steps),
        }
        return xr.Dataset(coords=coords, attrs=attrs)


def _kept(attrs: dict[str, Any]) -> dict[str, Any]:
    dropped = (*_PACKING, "domain_decomposition", "coordinates")
    return {key: value for key, value in attrs.items() if key not in dropped and key[0] != "_"}


def _reference(p_ref: Any) -> Reference:
    if isinstance(p_ref, str) and p_ref.strip().lower() == "bottom":
        return "bottom"
    try:
        value = float(p_ref)
    except (TypeError, ValueError):
        value = math.nan
    if not 0 <= value <= 12000:
        raise InputError(f"p_ref is {p_ref!r}; it must be 'bottom', or 0 to 12000 dbar")
    return value


def _find_layers(run: Run) -> str:
    """Attach what places the layers and what anchors them, and return the former's role."""
    usual = run.layer_sources()
    named = [role for role in LAYERS[:3] if role in run.options]
    if "layers" in run.options:
        source, why = run.options["layers"], "--layers"
    elif named:
        source, why = named[0], flag(named[0])
    else:
        source = next((role for role in usual if run.attach(role)), None)
        why = "what the files hold; --layers changes it"
    if source is None:
        raise InputError(
            f"{run.catalog.name}: nothing places the layers; add one of {some(usual)}, or name it "
            "with --mass, --thickness, --interface-height or --depth"
        )
    run.require(source)
    if source not in ("thickness", "mass"):
        run.inputs.pop("fraction", None)
    run.assume("layers", _LAYER_TEXT[source], why)
    anchored = source == "interface_height" or (
        source in ("mass", "thickness")
        and (run.attach_if_sound("interface_height") or run.attach_if_sound("floor_depth"))
    )
    datum = "the model's, at the sea floor" if anchored else "zero at the sea surface"
    run.assume("height", datum, "the heights in the files" if anchored else "no height is found")
    if not run.attach_if_sound("surface_pressure"):
        run.assume(
            "surface pressure", "zero, or under an ice shelf that of floating ice", "none is found"
        )
    return str(source)


def _gravity(run: Run) -> float | None:
    if run.settings.gravity is not None:
        return run.constant("gravity")
    if "latitude" in run.inputs:
        run.assume("gravity", "of latitude and height", "TEOS-10; --gravity sets a constant")
        return None
    run.assume("gravity", f"{MEAN_GRAVITY} m/s2", "the mean, for want of a latitude")
    return MEAN_GRAVITY
