"""From an analysis and its items to the core's mechanism. Nothing in the document changes.

Uses: host, reading, objects.
"""
