"""Finds FreeCAD, and runs a command inside it."""
