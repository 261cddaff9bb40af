"""Moves a scratch copy of the sketches, and finds the bodies and contacts that the movement shows.

Uses: host, parts, solids, and the names of a sketch's geometry and parameters.
"""
