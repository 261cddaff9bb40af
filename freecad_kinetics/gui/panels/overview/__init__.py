"""The parts of the analysis panel: what was found, the corrections of it, and its drivers.

Uses: fields, view.
"""
