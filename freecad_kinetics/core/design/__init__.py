"""Design answers: drives, flywheels, bearings, balancing, sweeps and optimisation.

Uses: equations, laws, cams, model, results, beams, slips, and `analysis`.
"""
