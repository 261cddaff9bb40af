"""A mechanism that is let go, or left to settle: its figures, its tables, its words and the pace of its playback.

Uses: core, and the blocks of presentation.
"""
