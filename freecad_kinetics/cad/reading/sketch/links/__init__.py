"""Makes links and joints of a sketch's bodies and contacts, with the curves, plates and solids that they carry.

Uses: host, parts, solids, sketch/motion.
"""
