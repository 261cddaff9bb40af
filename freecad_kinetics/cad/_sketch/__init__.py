"""Reads a linkage from sketches, by moving it in a scratch copy and seeing what moves together."""
