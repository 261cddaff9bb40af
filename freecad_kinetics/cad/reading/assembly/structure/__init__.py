"""An assembly as it is in space: its parts, their joints' frames and conditions, and what is rigid.

Uses: host, parts, shapes, solids.
"""
