"""Joint forces and driver efforts, with friction.

Uses: equations, model, kinematics.
"""
