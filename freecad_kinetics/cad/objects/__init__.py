"""Our document objects: their properties, and what they refer to.

Uses: host, reading.
"""
