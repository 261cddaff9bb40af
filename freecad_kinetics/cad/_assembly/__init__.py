"""Reads an Assembly, of FreeCAD 1.0 or 1.1, without solving or recomputing it."""
