"""Design answers: drives, flywheels, bearings, balancing, sweeps and optimisation."""
