"""The equations of motion in independent coordinates, at any state.

Uses: the equations, laws, model, kinematics and forces of `core`.
"""
