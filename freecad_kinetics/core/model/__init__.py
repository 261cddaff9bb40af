"""What the user states: the mechanism, with its links, joints, loads, drivers, curves and sections.

Uses: equations, exact.
"""
