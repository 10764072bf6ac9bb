"""Opens each format of file, and presents it as a `Source`.

Read `netcdf` first. `mds`, `zarr_stores` and `datasets` do the same job for the other formats.
"""
