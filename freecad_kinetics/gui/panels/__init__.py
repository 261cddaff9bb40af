"""The task panels, their parts, and what the buttons of their findings do.

Uses: fields, view, curves.
"""
