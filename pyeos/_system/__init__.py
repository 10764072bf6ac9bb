"""What pyeos must know of the operating system: the job's share, limits, terminals and forks.

This package needs only the standard library, so a command can use it to say why NumPy did not load.
"""
