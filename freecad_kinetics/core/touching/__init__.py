"""What a run shows of its cams: where a follower leaves, and which corners, hollows and undercuts it meets.

Uses: equations, laws, model, kinematics, forces, results, rows.
"""
