"""Integrates a free motion from event to event, with scipy.

The state has the whole pose, the independent speeds and the work done. Only the independent coordinates count:
the solver places the links from them at every call, so no joint drifts apart. The others say which branch to take.

Uses: `free/equations`, and the starts, breaks and endings of `free`.
"""
