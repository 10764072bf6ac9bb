"""Writes a small run in each model's conventions, and says what pyeos should make of it.

Read `basin.py` first: it has the water that every run holds. Each model then has a module, whose
`write(folder, ...)` returns an `Expected`. models/test_every_model.py checks every run in `RUNS`. A
run that has the name of a real one in ../shared/model_output has the same equation and kind of
output.
"""

from functools import partial

from . import blom, cf, croco, fesom, fvcom, mitgcm, mom5, mom6, mpas, nemo, pop, roms, veros

RUNS = {
    "blom": blom.write,
    "cf": cf.write,
    "croco_linear": partial(croco.write, linear=True),
    "croco_nonlinear": croco.write,
    "fesom_zstar": fesom.write,
    "fvcom": fvcom.write,
    "fvcom_dens1": partial(fvcom.write, choice="dens1"),
    "fvcom_dens2": partial(fvcom.write, choice="dens2"),
    "mitgcm_jmd95": partial(mitgcm.write, eos_type="JMD95Z"),
    "mitgcm_teos10_binary": mitgcm.write,
    "mitgcm_teos10_netcdf": partial(mitgcm.write, netcdf=True),
    "mom5_jackett": partial(mom5.write, choice="eos_preteos10"),
    "mom5_teos10": mom5.write,
    "mom6_isopycnal": partial(mom6.write, choice="WRIGHT", isopycnal=True),
    "mom6_roquet_rho": partial(mom6.write, choice="ROQUET_RHO", file="prog.nc"),
    "mom6_roquet_spv": partial(mom6.write, choice="ROQUET_SPV"),
    "mom6_teos10": mom6.write,
    "mom6_teos10_nonboussinesq": partial(mom6.write, boussinesq=False),
    "mom6_teos10_time_mean": partial(mom6.write, mean=True, file="ocean_mean.nc"),
    "mom6_wright": partial(mom6.write, choice="WRIGHT_FULL"),
    "mpas": mpas.write,
    "mpas_linear": partial(mpas.write, choice="linear"),
    "mpas_monthly": partial(mpas.write, prefix="timeMonthly_avg_"),
    "mpas_own_depths": partial(mpas.write, pressure_from_zmid=True),
    "mpas_wright": partial(mpas.write, choice="wright"),
    "nemo_eos80": partial(nemo.write, choice="ln_eos80"),
    "nemo_teos10": partial(nemo.write, restarts=True),
    "pop": pop.write,
    "pop_linear": partial(pop.write, linear=True),
    "roms": roms.write,
    "roms_old_transform": partial(roms.write, transform=1),
    "veros": veros.write,
}
