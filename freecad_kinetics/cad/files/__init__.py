"""Opens and saves documents without losing anything of the user's.

Uses: host, objects.
"""
