"""Finds a run's vertical coordinate, floor, sea surface and load.

Read `column` first, which calls the other modules here, and then `vertical_choice`. Where labels
cannot say what a variable is, `boussinesq`, `depth_or_height` and `layer_sizes` judge from a sample
of its values.
"""
