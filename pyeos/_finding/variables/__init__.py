"""Finds the variable that plays a role, and lays it on the run's grid.

Read `files` first: it is what a model's module calls. `conventions` has the names that it tries.
"""
