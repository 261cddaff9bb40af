"""Freedoms with no driver: how they move when they are let go, and where they come to rest.

Uses: equations, laws, model, kinematics, forces, results, rows, span, slips, touching.
"""
