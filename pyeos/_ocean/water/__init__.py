"""The water of a run: its temperature and salinity, their kinds, and where on Earth it lies.

Read `water` first. `positive` says whether a vertical variable holds depths or heights.
"""
