"""Turns the motions of FreeCAD's simulations into drivers.

Uses: host, planar.
"""
