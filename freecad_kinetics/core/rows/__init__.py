"""How many rows a run needs for its peaks and RMS values, and how far off they are with fewer.

Uses: equations, laws, model, kinematics, results.
"""
