"""Reduces an assembly to links and joints in one plane.

Uses: host, parts, shapes, solids, structure.
"""
