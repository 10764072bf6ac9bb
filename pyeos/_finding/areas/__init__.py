"""Finds the area of sea that each column stands for in a mean.

Read `areas` first. It calls `grid_areas` if the files hold no areas, and `halos` so that no column
is counted twice.
"""
