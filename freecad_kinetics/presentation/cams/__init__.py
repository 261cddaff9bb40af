"""Cams and Geneva drives as people see them: their contours, their figures, and what they were given.

Uses: core, the blocks of presentation.
"""
