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

_DEFAULT = EOS("teos75")

specvol = _DEFAULT.specvol
rho = _DEFAULT.rho
alpha = _DEFAULT.alpha
beta = _DEFAULT.beta
alpha_on_beta = _DEFAULT.alpha_on_beta
rho_alpha_beta = _DEFAULT.rho_alpha_beta
specvol_alpha_beta = _DEFAULT.specvol_alpha_beta
specvol_anom_standard = _DEFAULT.specvol_anom_standard
sigma0 = _DEFAULT.sigma0
sigma1 = _DEFAULT.sigma1
sigma2 = _DEFAULT.sigma2
sigma3 = _DEFAULT.sigma3
sigma4 = _DEFAULT.sigma4
specvol_first_derivatives = _DEFAULT.specvol_first_derivatives
specvol_second_derivatives = _DEFAULT.specvol_second_derivatives
rho_first_derivatives = _DEFAULT.rho_first_derivatives
rho_second_derivatives = _DEFAULT.rho_second_derivatives
sound_speed = _DEFAULT.sound_speed
kappa = _DEFAULT.kappa
cabbeling = _DEFAULT.cabbeling
thermobaric = _DEFAULT.thermobaric
enthalpy = _DEFAULT.enthalpy
dynamic_enthalpy = _DEFAULT.dynamic_enthalpy
enthalpy_diff = _DEFAULT.enthalpy_diff
enthalpy_first_derivatives = _DEFAULT.enthalpy_first_derivatives
enthalpy_second_derivatives = _DEFAULT.enthalpy_second_derivatives
internal_energy = _DEFAULT.internal_energy
z_from_p = _DEFAULT.z_from_p
p_from_z = _DEFAULT.p_from_z
grav = _DEFAULT.grav
Nsquared = _DEFAULT.Nsquared
infunnel = _DEFAULT.infunnel
geopotential = _DEFAULT.geopotential
interface_pressure = _DEFAULT.interface_pressure
interface_height = _DEFAULT.interface_height
dynamic_height = _DEFAULT.dynamic_height
steric_height = _DEFAULT.steric_height
thermosteric_height = _DEFAULT.thermosteric_height
halosteric_height = _DEFAULT.halosteric_height
montgomery_potential = _DEFAULT.montgomery_potential
geo_strf_dyn_height_pc = _DEFAULT.geo_strf_dyn_height_pc
geo_strf_isopycnal_pc = _DEFAULT.geo_strf_isopycnal_pc
specvol_SSO_0 = _DEFAULT.specvol_SSO_0
enthalpy_SSO_0 = _DEFAULT.enthalpy_SSO_0
SA_from_rho = _DEFAULT.SA_from_rho
CT_from_rho = _DEFAULT.CT_from_rho
CT_from_enthalpy = _DEFAULT.CT_from_enthalpy
CT_maxdensity = _DEFAULT.CT_maxdensity
geo_strf_dyn_height = _DEFAULT.geo_strf_dyn_height
geo_strf_steric_height = _DEFAULT.geo_strf_steric_height
CT_from_pt = _DEFAULT.CT_from_pt
pt_from_CT = _DEFAULT.pt_from_CT
CT_from_t = _DEFAULT.CT_from_t
t_from_CT = _DEFAULT.t_from_CT
pt0_from_t = _DEFAULT.pt0_from_t
CT_freezing_poly = _DEFAULT.CT_freezing_poly
t_freezing_poly = _DEFAULT.t_freezing_poly
SR_from_SP = _DEFAULT.SR_from_SP
SP_from_SR = _DEFAULT.SP_from_SR

__all__ = [
    "EOS",
    "CT_freezing_poly",
    "CT_from_enthalpy",
    "CT_from_pt",
    "CT_from_rho",
    "CT_from_t",
    "CT_maxdensity",
    "InputError",
    "ModelEOS",
    "Nsquared",
    "Report",
    "SA_from_rho",
    "SP_from_SR",
    "SR_from_SP",
    "alpha",
    "alpha_on_beta",
    "beta",
    "cabbeling",
    "cp0",
    "dynamic_enthalpy",
    "dynamic_height",
    "enthalpy",
    "enthalpy_SSO_0",
    "enthalpy_diff",
    "enthalpy_first_derivatives",
    "enthalpy_second_derivatives",
    "geo_strf_dyn_height",
    "geo_strf_dyn_height_pc",
    "geo_strf_isopycnal_pc",
    "geo_strf_steric_height",
    "geopotential",
    "geopotential_dataset",
    "get_num_threads",
    "grav",
    "halosteric_height",
    "infunnel",
    "instruction_set",
    "interface_height",
    "interface_pressure",
    "internal_energy",
    "kappa",
    "montgomery_potential",
    "open_dataset",
    "p_from_z",
    "pt0_from_t",
    "pt_from_CT",
    "rho",
    "rho_alpha_beta",
    "rho_first_derivatives",
    "rho_second_derivatives",
    "set_num_threads",
    "sigma0",
    "sigma1",
    "sigma2",
    "sigma3",
    "sigma4",
    "sound_speed",
    "specvol",
    "specvol_SSO_0",
    "specvol_alpha_beta",
    "specvol_anom_standard",
    "specvol_first_derivatives",
    "specvol_second_derivatives",
    "steric_height",
    "t_freezing_poly",
    "t_from_CT",
    "thermobaric",
    "thermosteric_height",
    "validate",
    "z_from_p",
]

# These need libraries that take a second to import.
_ON_DEMAND = {
    "Report": "._validation.report",
    "validate": "._validation.validate",
    "geopotential_dataset": "._layered.lazy",
    "open_dataset": "._layered.lazy",
}


def __getattr__(name: str) -> object:
    if name == "__version__":
        return _import_module("importlib.metadata").version("pyeos-ocean")
    if name in _ON_DEMAND:
        return getattr(_import_module(_ON_DEMAND[name], __name__), name)
    raise AttributeError(f"module 'pyeos' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
