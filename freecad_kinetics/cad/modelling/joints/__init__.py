"""What the items of an analysis add to its joints: friction, stops, bearings and bushes.

Uses: host, objects, reading.
"""
