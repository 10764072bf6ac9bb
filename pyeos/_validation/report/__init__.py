"""The result of a validation, as values, as text and as a picture.

Read `report` first.
"""
