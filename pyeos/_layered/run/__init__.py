"""Computes a `Product`, into a file or as a lazy Dataset.

Read `schedule` first, then `execution` for the command, and `lazy` for the Python functions.
"""
