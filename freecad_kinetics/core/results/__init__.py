"""What an analysis hands back: columns and how they are filled, statuses, peaks, and what it found along the way.

Uses: equations, exact, laws, model, kinematics, forces.
"""
