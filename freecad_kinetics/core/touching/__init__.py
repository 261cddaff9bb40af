"""What a run shows of its cams: where a follower leaves, and which corners, hollows and undercuts it meets.
And the surface of a cam that is to be made.

Uses: equations, laws, cams, model, kinematics, forces, results, rows.
"""
