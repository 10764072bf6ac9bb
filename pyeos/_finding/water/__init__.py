"""Finds a run's temperature and salinity, their position, and the densities to check.

Read `tracers` first. `eos_output` and `recipes` give a check of density its fields and its
pressure, and `measurements` has what observations need besides.
"""
