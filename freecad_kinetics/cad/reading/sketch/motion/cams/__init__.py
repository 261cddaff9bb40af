"""Finds the cams in a sketch: which constraints make one link touch another, and along which edges.

Uses: host, shapes, the bodies and contacts of sketch/motion, and the names of a sketch's geometry.
"""
