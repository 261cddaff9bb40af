"""The editor of a load's or a driver's curve: a formula, a table or moves, with a plot.

Uses: fields, view.
"""
