"""Design answers: drives, flywheels, bearings, balancing, sweeps and optimisation.

Uses: equations, model, results, beams, slips, and `analysis`.
"""
