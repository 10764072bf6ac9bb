"""Finds variables in files of any layout, and reads any block of them. It knows no model."""
