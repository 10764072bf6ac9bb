"""Computes a `Product`, into a file or as a lazy Dataset.

Read `execution` first for the command, and `lazy` for the Python functions.
"""
