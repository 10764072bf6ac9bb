"""Finds a run's vertical coordinate, floor, sea surface and load.

Read `column` first: it calls the other modules here.
"""
