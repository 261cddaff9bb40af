"""Runs an analysis, and keeps its results in step with the model.

Uses: host, reading, objects, modelling, design, writing.
"""
