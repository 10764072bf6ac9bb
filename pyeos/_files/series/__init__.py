"""Joins the files that hold one variable, and reads a block from them.

Read `mosaic` first, which joins times and tiles, and then `window`, which reads.
"""
