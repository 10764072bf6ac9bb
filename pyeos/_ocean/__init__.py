"""A run as a value: its water, layers and equation, and any block of it. It knows no model."""
