"""What shows beside a panel: the overlay on the 3D view, the selection, and the docked plots.

Uses: no other folder.
"""
