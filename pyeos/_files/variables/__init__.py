"""What a variable in a file is, whatever the format: its numbers, its coding and its times.

Read `source` first, which describes one file, and then `stored`, a variable across many files.
"""
