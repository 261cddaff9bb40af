"""Figures and drawings, the same in a panel, in the 3D view and in a file. Private."""
