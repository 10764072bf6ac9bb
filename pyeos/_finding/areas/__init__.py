"""Finds the area of sea that each column stands for in a mean, and the metrics for currents.

Read `areas` first. It calls `grid_areas` if the files hold no areas, and `halos` so that no column
is counted twice. `metrics` finds the distances and the Coriolis parameter, and calls `tiles` for
each column's neighbours.
"""
