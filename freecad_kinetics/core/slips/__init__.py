"""Input that is valid, and gives a number, but is likely not what was meant.

Uses: equations, laws, model, kinematics, results.
"""
