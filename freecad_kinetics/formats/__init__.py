"""Text in and out: units, numbers, tables and mechanism files.

Uses: core. Its public names are in `freecad_kinetics`.
"""
