"""Copies a run's folder and changes its files."""

import shutil

import netCDF4


def writable_copy(source, target, *left_out):
    """Copy a folder, less the files that match some patterns, and make the copy writable."""
    ignored = shutil.ignore_patterns(*left_out)
    shutil.copytree(source, target, copy_function=shutil.copyfile, ignore=ignored)
    for path in (target, *target.rglob("*")):
        path.chmod(0o755)
    return target


def change(path, name, function):
    """Replace a NetCDF variable's values with a function of them."""
    with netCDF4.Dataset(path, "a") as file:
        file[name][:] = function(file[name][:])
