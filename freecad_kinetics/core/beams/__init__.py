"""Internal forces along links, and the stresses that they cause.

Uses: equations, model, results, and `analysis`.
"""
