"""Payloads and counterweights, each of which adds to the mass of its link."""

from dataclasses import replace

from ....core.design.balancing import with_point_mass
from ....core.equations.scope import GROUND
from ....core.errors import refusal
from ....core.inner import linkage_of
from ....core.model.mechanism import Mechanism
from ...objects.lookup import items_of
from ...objects.properties import get
from ...objects.types import Analysis, is_point_mass
from ..resolver import Resolver, blaming
from .building import attachment, centers_of


def with_point_masses(analysis: Analysis, resolver: Resolver, bare: Mechanism, sources: dict[str, str]) -> Mechanism:
    """`sources` says where each link's mass is from, and gains these."""
    mechanism = bare
    for item in (item for item in items_of(analysis, is_point_mass) if get(item, "Mass")):
        with blaming(item):
            name, place = attachment(item, resolver, centers_of(bare))
            if name == GROUND:
                raise refusal("bad_place", f"'{item.Label}' is on the ground, which does not move. Pick a link.")
        linkage, at = linkage_of(mechanism), resolver.reading.point(place)
        links = [
            with_point_mass(linkage, link, get(item, "Mass"), at) if link.name == name else link
            for link in mechanism.links
        ]
        mechanism = replace(mechanism, links=links)
        sources[name] += f", and '{item.Label}'"
    return mechanism
