"""Reads an assembly of the built-in Assembly workbench. `reader` goes through the folders here in turn.

Uses: host, parts, shapes, solids.
"""
