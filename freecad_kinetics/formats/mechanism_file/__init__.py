"""Reads and writes mechanism files. `schema` lists their keys.

Uses: core, and the units, numbers and tables of formats.
"""
