"""The panels of design questions: the drive, bearings, balancing and studies.

Uses: fields, view.
"""
