"""What an analysis needs when it lets its mechanism go: first speeds, wheels that turn, and what stays held.

Uses: host, objects, reading.
"""
