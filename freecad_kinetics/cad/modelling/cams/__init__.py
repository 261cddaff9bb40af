"""The cams and Geneva drives of an analysis, from what was picked to the core's joints.

Uses: host, objects, reading.
"""
