"""A sketch that was imported from a mechanism file.

Its links and joints are known, so nothing is inferred. The file's text is kept, with the vertex that
stands for each point and the line that stands for each guide, and the sketch gives their present places.
"""

import cmath
import json
from dataclasses import replace
from functools import partial
from typing import Any

from ....core.equations.scope import GROUND
from ....core.errors import InputError
from ....core.findings import Finding
from ....core.inner import linkage_of
from ....core.model.mechanism import Mechanism
from ....core.vectors import Array
from ....formats.mechanism_file.reader import from_text
from ...host.geometry import MM, xy
from ..linkage_found import Located, Member, Reading, ReadJoint, ReadLink, Reference
from .elements import END, START, WHOLE, from_key, from_name, points_of
from .reader import SOLVER_TOLERANCE
from .sampling import plane_of


def read_declared(sketch: Any, text: str) -> Reading:
    declared = json.loads(text)
    mechanism, geometry = from_text(declared["mechanism"]), sketch.Geometry
    numbers = {sketch.getGeometryId(number): number for number in range(len(geometry))}
    if not sketch.isValid():
        raise InputError(f"The sketch '{sketch.Label}' cannot be solved. Correct its constraints.")

    def vertex(identity: int, position: int, name: str) -> complex:
        if identity not in numbers:
            raise InputError(
                f"The geometry for '{name}' has been deleted from '{sketch.Label}'. "
                "Undo that, or import the file again."
            )
        point = points_of(geometry[numbers[identity]])[position]
        return complex(point.x, point.y) * MM

    points = {name: xy(vertex(identity, position, name)) for name, (identity, position) in declared["points"].items()}
    joints = []
    for joint in mechanism.joints:
        changes: dict[str, Any] = {}
        if (guide := declared["guides"].get(joint.name)) is not None:
            axis = vertex(guide, END, joint.name) - vertex(guide, START, joint.name)
            pair = linkage_of(mechanism).pair(joint.name)
            changes = {"angle": cmath.phase(axis)}
            if not pair.is_lower:  # a rack: its pitch point stays under the pinion
                changes = {
                    "pitch_point": xy(
                        complex(*points[vars(joint)["at"]]) - 1j * pair.reactions[0].moment * axis / abs(axis)
                    )
                }
        joints.append(ReadJoint(replace(joint, **changes), joint.name, [joint.name]))
    lines = {
        name: [Member(f"Line{numbers[one] + 1}", sketch, "") for one in ids if one in numbers]
        for name, ids in declared["lines"].items()
    }
    links = [
        ReadLink(link.name, link.name, link.points, lines[link.name], declared=link)
        for link in mechanism.links
        if link.name != GROUND
    ]
    added = len(numbers.keys() - {one for ids in declared["lines"].values() for one in ids})
    warning = Finding(
        "ignored_geometry",
        f"'{sketch.Label}' was imported, so its links are those of the file, and geometry added since is ignored. "
        "Make a new analysis to read it.",
        [sketch.Label],
    )
    return Reading(
        plane=plane_of(sketch),
        points=points,
        links=links,
        joints=joints,
        locate=partial(_locate, sketch, mechanism, declared, vertex),
        tolerance=max(mechanism.tolerance, SOLVER_TOLERANCE * linkage_of(mechanism).size),
        findings=[warning] if added else [],
        inputs=[sketch],
    )


def _locate(
    sketch: Any, mechanism: Mechanism, declared: dict[str, Any], vertex: Any, reference: Reference, offset: Array
) -> Located:
    if not reference.key and reference.name in declared["lines"] and not offset.any():
        return Located(reference.name, None)
    element = from_key(sketch.Document, reference.key) if reference.key else from_name(sketch, reference.name)
    identity = None if element is None or element.number < 0 else sketch.getGeometryId(element.number)
    link = next((name for name, ids in declared["lines"].items() if identity in ids), None)
    if element is None or link is None:
        raise InputError(f"is on '{reference.name}', which is not part of any link. Pick its place again.")
    if element.position == WHOLE and not offset.any():
        return Located(link, None)
    ends = [vertex(identity, position, reference.name) for position in points_of(sketch.Geometry[element.number])]
    along = (ends[-1] - ends[0]) / abs(ends[-1] - ends[0]) if len(ends) > 1 else 1.0
    at = sum(ends) / len(ends) if element.position == WHOLE else vertex(identity, element.position, reference.name)
    return Located(link, xy(at + along * complex(*offset[:2]) * MM))
