"""Mechanism files, units and tables. Its public names are in `freecad_kinetics`."""
