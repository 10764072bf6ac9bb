"""The water of a run: its temperature and salinity, their kinds, and where on Earth it lies.

Read `water` first, then `kinds` for the conversions to SA and CT, and `position`. `constants` has
the limits of any real ocean, by which the rest of the package recognises a wrong input. `raster`
lays columns on the pixels of a map, for the pictures of both commands. `metrics` has the distances
and the Coriolis parameter that currents need.
"""
