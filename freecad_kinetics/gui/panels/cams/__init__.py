"""The panel of a cam or a Geneva drive.

Uses: fields, view, curves.
"""
