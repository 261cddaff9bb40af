"""The inputs of a panel, with their units, and forms that are made of them.

Uses: no other folder.
"""
