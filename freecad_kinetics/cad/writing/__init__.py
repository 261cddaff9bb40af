"""Makes objects in a document: sheets, arrows, and the sketch of an imported mechanism.

Uses: host, reading, objects, modelling.
"""
