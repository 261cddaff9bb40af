"""Finds FreeCAD, and runs a command inside it.

Uses: only the errors of core. The scripts import `locate` before there is a numpy.
"""
