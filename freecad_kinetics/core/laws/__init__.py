"""How a position or a load goes with time: drivers, moves, tables and formulas.

Uses: equations.
"""
