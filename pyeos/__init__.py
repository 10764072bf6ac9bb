"""TEOS-10's 48-term and 75-term equations of state of seawater.

``pyeos.EOS("teos48")`` chooses a fit. The functions here are the methods of the 75-term one.
Units are g/kg, degC, dbar and m (positive up); results are SI, and derivatives are per Pa.
"""

from importlib import import_module as _import_module

from ._core.eos import EOS
from ._core.errors import InputError
from ._core.kernels import instruction_set
from ._core.model_eos import ModelEOS
from ._core.threads import get_num_threads, set_num_threads
from ._core.water_methods import CP0 as _CP0

cp0 = _CP0

# Each public method of the 75-term fit becomes a function of this module.
_DEFAULT = EOS("teos75")
_FUNCTIONS = [name for name in dir(EOS) if name[0] != "_" and name not in ("name", "from_config")]
globals().update({name: getattr(_DEFAULT, name) for name in _FUNCTIONS})

# The modules of these names need libraries that take a second to import, so each is imported only
# when its name is first used.
_ON_DEMAND = {
    "Report": "._validation.report.report",
    "validate": "._validation.validate",
    "geopotential_dataset": "._layered.run.lazy",
    "open_dataset": "._layered.run.lazy",
}

# Editors and type checkers read these names from __init__.pyi.
__all__ = ["EOS", "InputError", "ModelEOS", "cp0", "get_num_threads", "instruction_set"]
__all__ += ["set_num_threads", *_FUNCTIONS, *_ON_DEMAND]


def __getattr__(name: str) -> object:
    if name == "__version__":
        return _import_module("importlib.metadata").version("pyeos-ocean")
    if name in _ON_DEMAND:
        return getattr(_import_module(_ON_DEMAND[name], __name__), name)
    raise AttributeError(f"module 'pyeos' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
