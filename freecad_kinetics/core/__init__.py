"""The model and the mechanics. `analysis` is the way in, and `inner` is what other packages may see of its classes.

Uses: numpy and scipy only. Its public names are in `freecad_kinetics`.
"""
