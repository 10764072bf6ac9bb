"""Finds a run's temperature and salinity, their position, and the densities to check.

Read `tracers` first.
"""
