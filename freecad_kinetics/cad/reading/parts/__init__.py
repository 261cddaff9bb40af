"""The parts of a document, in an assembly or on their own, and what a pick on one stands for.

Uses: host, shapes, solids.
"""
