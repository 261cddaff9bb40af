"""Carries out the user's corrections, and proposes more where a reading has a freedom too many or too few.

Uses: assembly.structure, host, parts, shapes, solids.
"""
