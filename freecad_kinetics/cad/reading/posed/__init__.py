"""Reads parts that have no assembly of FreeCAD's own, from their shapes and from an addon's constraints.

Uses: assembly, correcting, host, parts, shapes.
"""
