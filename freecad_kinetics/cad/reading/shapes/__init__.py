"""What the shapes of solids say about joints: shared axes, faces that touch, and teeth.

Uses: host, solids.
"""
