"""Internal forces along links, and the stresses that they cause."""
