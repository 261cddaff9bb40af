"""Where the links are and how they move: ordering groups, closing their loops, and following a branch.

Uses: equations, exact, laws.
"""
