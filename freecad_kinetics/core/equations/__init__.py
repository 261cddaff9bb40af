"""A mechanism as the solver sees it: numbered bodies, the equations of its joints, and what those leave free.

Uses: no other folder.
"""
