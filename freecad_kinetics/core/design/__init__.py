"""Design answers: drives, flywheels, bearings, balancing, sweeps and optimisation.

Uses: equations, laws, model, results, beams, slips, and `analysis`.
"""
