"""Carries out the user's corrections on the links and joints that were read from a sketch.

Uses: host, parts, solids, correcting, sketch/links, and the names of a sketch's geometry.
"""
