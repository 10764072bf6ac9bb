"""Runs the kernels on whatever holds the numbers: NumPy, masked, dask or xarray arrays."""
