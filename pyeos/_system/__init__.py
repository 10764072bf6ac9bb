"""What pyeos must know of the operating system: its limits, its terminals and its forks.

This package needs only the standard library, so a command can use it to say why NumPy did not load.
"""
