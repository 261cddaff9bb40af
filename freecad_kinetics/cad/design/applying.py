"""The items that put counterweights, or a spring against gravity, into an analysis."""

from typing import NamedTuple

import numpy as np

from ...core.design.balancing import Balancing, Counterweight
from ...core.errors import refusal
from ..host.geometry import MM
from ..host.types import DocumentObject
from ..objects.lookup import analysis_of, source_of
from ..objects.references import pick_place, place_of, reference
from ..objects.types import KineticsObject, is_gravity_spring
from ..reading.linkage_found import Reading
from ..reading.sketch.elements import is_sketch


class Addition(NamedTuple):
    """A call of the scripting interface, whose first argument is the analysis."""

    function: str
    keywords: dict[str, object]


def _point_mass(source: DocumentObject, reading: Reading, weight: Counterweight) -> Addition:
    """On a part or a line of its link, with the offset that puts it in place, so that it goes where that goes."""
    members = sorted(reading.members_of(weight.link), key=lambda member: not is_sketch(member.root))
    if not members:
        raise refusal("bad_place", f"'{weight.link}' has no part or line to carry a mass.", [weight.link])
    place = place_of(members[0])
    picked = pick_place(source, place)

    def located(offset: np.ndarray) -> np.ndarray:
        at = reading.locate(picked, offset).at
        assert at is not None
        return np.array(reading.point(at))

    start = np.full(3, 2.0)  # no offset at all would mean the link's centre
    slopes = np.column_stack([located(start + step) - located(start) for step in np.eye(3)])
    origin = located(start) - slopes @ start
    offset = np.linalg.lstsq(slopes, np.array(weight.at) - origin, rcond=1e-9)[0] * MM
    keywords = {"at": place, "mass": weight.mass, "offset": tuple(offset.tolist())}
    return Addition("add_point_mass", keywords | {"label": f"Counterweight on {weight.link}"})


def additions(item: KineticsObject, reading: Reading, balancing: Balancing) -> list[Addition]:
    analysis = analysis_of(item)
    assert analysis is not None
    if (spring := balancing.spring) is None or not is_gravity_spring(item):
        return [_point_mass(source_of(analysis), reading, weight) for weight in balancing.counterweights if weight.mass]
    keywords: dict[str, object] = {"label": "Balancing spring", "stiffness": spring.stiffness}
    keywords |= {"free_length": spring.free_length, "magnitude": spring.magnitude}
    for key, suffix in (("start", ""), ("end", "2")):
        picked = reference(item, suffix)
        keywords[key] = picked.target, picked.subname or picked.name
        keywords[f"offset{suffix}"] = tuple(part * MM for part in getattr(item, f"Offset{suffix}"))
        keywords[f"on_link{suffix}"] = getattr(item, f"Link{suffix}")
    return [Addition("add_spring", keywords)]
