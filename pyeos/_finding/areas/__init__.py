"""Finds the area of sea that each column stands for in a mean.

Read `areas` first.
"""
