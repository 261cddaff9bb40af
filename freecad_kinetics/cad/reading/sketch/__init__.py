"""Reads a linkage from sketches, by moving a scratch copy and seeing what moved.

Uses: host.
"""
