"""Assembles a mechanism again after a bar's length or a cam's follower has changed, and draws it in that pose.

Uses: equations, laws, cams, model, results, and `analysis`.
"""
