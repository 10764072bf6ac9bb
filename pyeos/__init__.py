"""TEOS-10's 48-term and 75-term equations of state of seawater.

``pyeos.EOS("teos48")`` chooses a fit. The functions here are the methods of the 75-term one.
Units are g/kg, degC, dbar and m (positive up); results are SI, and derivatives are per Pa.
"""

import sys as _sys
from importlib import import_module as _import_module

# The modules of these names need libraries that take a second to import, so each is imported only
# when its name is first used.
_ON_DEMAND = {
    "Report": "._validation.report.report",
    "validate": "._validation.validate",
    "validate_routine": "._validation.routines.routine",
    "geopotential_dataset": "._layered.run.lazy",
    "open_dataset": "._layered.run.lazy",
    "geostrophic_transport": "._layered.section.transport",
}


def _load_core() -> None:
    """Define the names that need only NumPy. Editors and type checkers read __init__.pyi."""
    from ._core.eos import EOS
    from ._core.errors import InputError
    from ._core.kernels import instruction_set
    from ._core.model_eos import ModelEOS
    from ._core.threads import get_num_threads, set_num_threads
    from ._core.water_methods import CP0

    named = EOS, InputError, ModelEOS, get_num_threads, instruction_set, set_num_threads
    public = {x.__name__: x for x in named} | {"cp0": CP0}
    # Each public method of the 75-term fit becomes a function of this module.
    default = EOS("teos75")
    methods = (name for name in dir(EOS) if name[0] != "_" and name not in ("name", "from_config"))
    public |= {name: getattr(default, name) for name in methods}
    globals().update(public, _DEFAULT=default, __all__=[*public, *_ON_DEMAND])


def __getattr__(name: str) -> object:
    if name == "__version__":
        return _import_module("importlib.metadata").version("pyeos-ocean")
    if name in _ON_DEMAND:
        return getattr(_import_module(_ON_DEMAND[name], __name__), name)
    if "__all__" not in globals() and (name == "__all__" or name[0] != "_"):
        _load_core()
    if name in globals():
        return globals()[name]
    raise AttributeError(f"module 'pyeos' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(_sys.modules[__name__].__all__)


# An error here would end the command with the exit code of a mismatch, before it could catch it. So
# in the script pyeos, and while python -m looks for its module, the core waits for its first use.
if "".join(_sys.argv[:1]).rpartition("/")[2] not in ("pyeos", "-m"):
    _load_core()
