"""The result of a validation, as values, as text and as a picture.

Read `report` first. `locate` fills in its cells, `render` makes its text, and `plot` draws it.
"""
