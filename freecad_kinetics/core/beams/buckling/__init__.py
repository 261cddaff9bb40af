"""Linear buckling of the whole mechanism with its drivers held, in its plane and out of it. `factors` is the way in.

Uses: equations, model, results, and the members and elements of beams.
"""
