"""Compares results with the floor, surface and bottom pressure that the model itself wrote.

Read `checks` first.
"""
