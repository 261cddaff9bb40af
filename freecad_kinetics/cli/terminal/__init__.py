"""What only a person at a terminal sees.

Uses: core.
"""
