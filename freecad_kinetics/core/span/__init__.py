"""How long the drivers run: a whole cycle, a stroke, or as far as the mechanism can follow.

Uses: equations, laws, model, kinematics.
"""
