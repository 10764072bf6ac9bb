"""Runs the kernels on whatever holds the numbers: NumPy, masked, dask or xarray arrays.

A kernel takes only contiguous float64 arrays in pyeos's units. The modules here take off the
labels, the laziness and the mask, call the kernel, and put all three back on its results.

Read `pointwise` first: `Pointwise.__call__` shows the way that each kind of input takes. Then read
`blocks`, which feeds plain NumPy arrays to a pointwise kernel.

columnwise      `Columnwise`, which does for functions of whole columns what `Pointwise` does
column_errors   The messages for layers or samples that are out of order
pairs           Functions of two neighbouring samples, which `Nsquared` needs
stations        Functions of two neighbouring stations of a section, for DataArrays
labelled        DataArrays: their dimensions, units and attributes
names           The kind of unit of each argument, and the CF attributes of each result
containers      Tests for the kind of an array, which import neither xarray nor dask
heap            The reuse of the memory of large arrays
"""
