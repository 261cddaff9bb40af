"""Cams and Geneva drives, as the user states them.

Uses: equations, laws, cams, and the joints of `model`.
"""
