"""FreeCAD itself: the types of its objects, its geometry as arrays, and how its versions differ.

Uses: no other folder.
"""
