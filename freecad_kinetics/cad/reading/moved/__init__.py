"""Reads parts that expressions place, as in Assembly4, by changing a variable in a scratch copy.

Uses: assembly, host, parts, posed, sketch.
"""
