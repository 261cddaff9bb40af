"""What the user states: the mechanism, with its links, joints, loads and sections.

Uses: equations, exact, laws, cams.
"""
