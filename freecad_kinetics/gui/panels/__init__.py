"""The task panels.

Uses: fields, view.
"""
