"""Decides which of the options that describe a run also apply to its reference run.

A control run usually has the same variables as the run, and a climatology often has others. So an
option that names a variable or a dimension applies only if the reference has that name. An option
that corrects the kind or the units of a tracer applies only to a tracer that is named and labelled
as the run's is. For any other tracer, a kind still takes the place of a guess.
"""

from typing import get_args

from ..._files.catalog import Catalog
from ..._files.variables.stored import Stored
from ..._ocean.water.water import Water
from ..options import Options
from .candidates import candidates_by_rank
from .conventions import Conventions, Role
from .fixed_salinity import fixed_salinity

_LENDER = "water of the run"  # Under this key, borrowed options hold the water that they describe
_OF_RESULTS_ALONE = "time", "area", "region"
_LABELS = "standard_name", "long_name", "units"
# These say how to read a variable, and so go with the option that names it.
_SUFFIXES = "", "_kind", "_units"


def borrowed_options(options: Options, water: Water) -> Options:
    """Return the options with which to open the reference of a run that has some `water`."""
    return {key: x for key, x in options.items() if key not in _OF_RESULTS_ALONE} | {_LENDER: water}


def options_that_apply(options: Options, catalog: Catalog, conventions: Conventions) -> Options:
    """Return any borrowed options less those that do not fit the files. Others are unchanged."""
    if _LENDER not in options:
        return options
    kept, is_fixed = dict(options), fixed_salinity(catalog, options) is not None
    tracers: tuple[Role, ...] = ("temperature",) if is_fixed else ("temperature", "salinity")
    for role in options.keys() & set(get_args(Role)) - {"temperature", "salinity"}:
        if options[role] not in catalog.variables and options[role].lower() != "none":
            kept = {key: x for key, x in kept.items() if key not in (role + s for s in _SUFFIXES)}
    for role in tracers:
        if options.get(role) not in catalog.variables:
            kept.pop(role, None)
        likeliest = (x for rank in candidates_by_rank(catalog, conventions, role) for x in rank)
        name = kept.get(role) or next(likeliest, "")
        if not _is_alike(catalog, name, getattr(options[_LENDER], role)):
            kept.pop(f"{role}_units", None)
            if kind := kept.pop(f"{role}_kind", None):
                kept[kind_for_guess(role)] = kind
    if not any(options.get("vertical_dim") in source.sizes for source in catalog.sources):
        kept.pop("vertical_dim", None)
    return kept


def kind_for_guess(role: str) -> str:
    """Return the key of the kind that a tracer takes if nothing else says what it is."""
    return f"{role} kind, if unknown"


def _is_alike(catalog: Catalog, name: str, tracer: Stored) -> bool:
    """Return whether a variable has a tracer's name, and no label that differs from its labels."""
    attrs, tracer_attrs = catalog.attrs(name), next(iter(tracer.pieces.values())).attrs
    stated = (key for key in _LABELS if key in attrs)
    return name == tracer.name and all(str(attrs[x]) == str(tracer_attrs.get(x)) for x in stated)
