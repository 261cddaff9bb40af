"""Scenes and curves, the same in a panel, in the 3D view and in a file.

Uses: core, formats, cams, the blocks of presentation; and matplotlib, except in `scene`.
"""
