"""One position worked out as by hand: chains, free bodies and the linear system.

Uses: equations, model, results.
"""
