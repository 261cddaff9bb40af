"""The solids that an object shows: finding them, measuring them, and slicing them into beams.

Uses: host.
"""
