"""Masses, centres and inertias that were left to a default which is unlikely to fit."""

from collections.abc import Iterator

import numpy as np

from ..equations.linkage import Body
from ..equations.scope import GROUND
from ..errors import listing
from ..findings import Finding
from ..model.links import Link
from ..results.peaks import peak_size
from ..results.result import Result

_OFF_CENTER = 0.05  # of a bar's length

# By kind, to be filled in with the links that it is said of.
_TEXTS = {
    "massless": (
        "No mass for {}: that takes a bar with both a section and a density. Give those or its mass, "
        "or a mass of zero if none is meant."
    ),
    "assumed_bars": (
        "With three points or more and no 'bars', a closed frame round the points was assumed for {}. Its mass and "
        "its stresses are those of that frame. Give its 'bars', as for a bell crank or any other shape."
    ),
    "no_inertia": (
        "No inertia for {}: it has a mass at one point, and its turning speeds up or slows down. Give its inertia, "
        "or an inertia of zero if it is a point mass."
    ),
    "assumed_inertia": (
        "The centre of {} is not the middle of its bar, but its inertia was taken as that of a uniform bar. "
        "Give its inertia about that centre, or zero for a point mass."
    ),
}


def about_links(result: Result) -> Iterator[Finding]:
    mechanism = result.mechanism
    names_by_kind: dict[str, list[str]] = {}
    for link in mechanism.links:
        is_plain = link.mass is not None and link.center is None and link.section is None and len(link.points) == 2
        if link.name != GROUND and not is_plain:
            for kind in _kinds(result, link, mechanism._linkage.bodies[mechanism._linkage.scope.links[link.name]]):
                names_by_kind.setdefault(kind, []).append(link.name)
    for kind, names in names_by_kind.items():
        yield Finding(kind, _TEXTS[kind].format(listing(names)), names)


def _kinds(result: Result, link: Link, body: Body) -> Iterator[str]:
    mechanism = result.mechanism
    is_dynamic, scope = mechanism.settings._has_inertia, mechanism._linkage.scope
    if link.section is not None and link.bars is None and len(link._bars(scope)) > 1:
        yield "assumed_bars"
    if link.mass is None and not body.mass and (link.section or (link.material and link.material.density)):
        accelerates = is_dynamic and any(peak_size(result[f"{link.name}.{axis}"]) > 1e-9 for axis in ("ax", "ay"))
        if any(mechanism.gravity) or accelerates:
            yield "massless"
    has_frequency = "frequency_1" in result._columns and peak_size(result["frequency_1"]) > 0
    if not ((is_dynamic or has_frequency) and body.mass and link.inertia is None):
        return
    if not body.inertia:
        if is_dynamic and _turns_unevenly(result, link):
            yield "no_inertia"
    elif link.center is not None and len(bars := link._bars(scope)) == 1:
        ((start, end),) = bars
        is_off_center = abs(body.center - (start + end) / 2) > _OFF_CENTER * abs(end - start)
        if is_off_center and (has_frequency or _turns_unevenly(result, link)):
            yield "assumed_inertia"


def _turns_unevenly(result: Result, link: Link) -> bool:
    alpha = result[f"{link.name}.alpha"]
    return bool(np.count_nonzero(alpha)) and peak_size(alpha) > 1e-9 * (
        1 + peak_size(result[f"{link.name}.omega"]) ** 2
    )
