"""The transport through a section, from a result on pressure surfaces.

Read `transport` first, which reads the result's labels. The arithmetic is in `integral`,
and `short_casts` finds the stations that hide the flow below them.
"""
