"""Geopotential and its kin for the whole of a model's output."""
