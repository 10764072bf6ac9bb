"""The equations of state, and the arrays and threads that feed them. It needs only NumPy."""
