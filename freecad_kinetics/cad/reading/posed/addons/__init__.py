"""The constraints that A2plus, Assembly2 and Assembly3 have stored, read without those addons.

Uses: assembly.structure, host, parts, shapes, sketch.
"""
