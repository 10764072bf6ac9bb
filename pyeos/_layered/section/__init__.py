"""The transport through a section, from a result on pressure surfaces.

Read `transport` first, which reads the result's labels. The arithmetic is in `integral`.
"""
