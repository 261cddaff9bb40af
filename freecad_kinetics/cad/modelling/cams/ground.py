"""The modulus of a cam or a follower that is on the ground, which is no link and so has no material."""

import numpy as np

from ....core.equations.scope import number
from ...host.geometry import array, moved
from ...objects.properties import get
from ...objects.types import Analysis
from ...reading.linkage_found import Reading
from .picks import Pick

_SAME_PLACE = 1e-3  # of a solid's size


def ground_modulus(analysis: Analysis, reading: Reading, pick: Pick) -> float:
    """Of the part that was picked, or else the analysis's. Of several solids, the softest. Zero if it is not known."""
    usual = number(get(analysis, "Modulus"), f"'{analysis.Label}': Modulus", least=0)
    solids = reading.ground_solids()
    if not solids:
        return usual
    centers = np.array([moved(solid.transform, array(solid.shape.Solids[0].CenterOfMass)) for solid in solids])
    moduli = []
    for own in pick.whole.Solids:
        gaps = np.linalg.norm(centers - array(own.CenterOfMass), axis=1)
        is_found = gaps.min() <= _SAME_PLACE * own.BoundBox.DiagonalLength
        moduli.append((is_found and solids[int(gaps.argmin())].material.modulus) or usual)
    return min(moduli, default=usual)
