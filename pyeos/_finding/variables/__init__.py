"""Finds the variable that plays a role, such as the floor's depth, and lays it on the run's grid.

Read `files` first: it is what a model's module calls. `conventions` has the names that it tries,
and `frame` matches each variable's dimensions and times with those of the leading variable.
"""
