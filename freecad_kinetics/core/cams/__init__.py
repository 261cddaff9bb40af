"""The geometry of cams: a profile as smooth stretches, and the track that a follower takes along them.

Uses: equations, laws, kinematics.
"""
