"""Looks for signs that a result is wrong, while it is being computed.

Read `checks` first. It compares results with the floor, surface and bottom pressure that the model
itself wrote. `column_counts` counts the columns whose input is doubtful. `steep_layers` judges
a sample beforehand.
"""
