"""Finds a run's temperature and salinity, their position, and the densities to check.

Read `tracers` first. `eos_output` and `recipes` give a check of density its fields and its
pressure, `derived` finds what the model made from them, and `measurements` has what observations
need besides.
"""
