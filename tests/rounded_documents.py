"""Assemblies whose special lengths are rounded."""

from documents import Rig

# The ends of parallel cranks, typed to 0.01 mm.
_CRANKS = [(0j, 31.08 + 39.17j), (120.42 + 7.3j, 151.51 + 46.47j), (200.15 - 40.66j, 231.23 - 1.5j)]


def rounded_cranks(count):
    rig = Rig()
    head = rig.bar("head", _CRANKS[0][1], _CRANKS[1][1], z=5)
    for name, (pivot, end) in zip("OQR", _CRANKS[:count], strict=False):
        crank = rig.bar(f"crank {name}", pivot, end)
        rig.pin(name, rig.base, crank, pivot)
        rig.pin(f"{name} end", crank, head, end)
    return rig
