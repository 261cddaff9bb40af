"""What an analysis hands back: columns, statuses, peaks, and what it found along the way.

Uses: equations, model, kinematics, forces.
"""
