"""The design items of an analysis: their answers, and studies in a scratch copy.

Uses: host, reading, objects, modelling.
"""
