"""Finds variables in files of any layout, and reads any block of them.

This package knows no model. Read `catalog` first: it opens the files that `folders` finds, and
lists their variables.
"""
