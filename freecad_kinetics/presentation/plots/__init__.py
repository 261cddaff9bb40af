"""Scenes and curves, the same in a panel, in the 3D view and in a file.

Uses: core, formats, the blocks of presentation; and matplotlib, except in `scene`.
"""
