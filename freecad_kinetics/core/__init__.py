"""The model and the mechanics: numpy and scipy only. Its public names are in `freecad_kinetics`."""
