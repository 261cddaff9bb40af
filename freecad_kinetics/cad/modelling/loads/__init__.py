"""What acts on the links: the loads of an analysis, as the core has them.

Uses: host, objects, reading.
"""
