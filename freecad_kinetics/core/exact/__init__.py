"""What was meant by rounded coordinates: special lengths and straight lines, recognised and made exact.

Uses: equations.
"""
