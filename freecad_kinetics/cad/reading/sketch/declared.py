"""A sketch that was imported from a mechanism file.

Its links and joints are known, so nothing is inferred. The file's text is kept, with the vertex that
stands for each point and the line that stands for each guide, and the sketch gives their present places.
"""

import cmath
import json
from dataclasses import replace
from typing import NotRequired, TypedDict

import numpy as np

from ....core.cams.smoothing import rounding_of
from ....core.equations.scope import GROUND, Point
from ....core.errors import refusal
from ....core.findings import Finding
from ....core.inner import linkage_of
from ....core.model.cams.cam import Cam
from ....core.model.cams.profiles import CamEdges, CamPoints
from ....core.model.joints import Joint, Slider, Slot
from ....core.model.mechanism import Mechanism
from ....core.model.transmissions import Rack
from ....core.vectors import Array, xy
from ....formats.mechanism_file.reader import from_text
from ...host.geometry import MM
from ...host.types import Sketch
from ..linkage_found import Located, Member, Reading, ReadJoint, ReadLink, Reference
from .elements import CENTER, END, START, WHOLE, from_key, from_name, points_of
from .families import plane_of
from .links.building import SOLVER_TOLERANCE


class _Declared(TypedDict):
    """As it is stored. Geometry goes by its Id."""

    mechanism: str
    points: dict[str, tuple[int, int]]  # the geometry, and the position on it
    guides: dict[str, int]  # by joint
    lines: dict[str, list[int]]  # by link
    followers: NotRequired[dict[str, int]]  # by cam: its roller, or its flat face


class _ImportedSketch:
    def __init__(self, sketch: Sketch, declared: _Declared) -> None:
        self._sketch, self._declared, self._geometry = sketch, declared, sketch.Geometry
        self._numbers = {sketch.getGeometryId(number): number for number in range(len(self._geometry))}

    def vertex(self, identity: int, position: int, name: str) -> complex:
        if identity not in self._numbers:
            raise refusal(
                "broken_reference",
                f"The geometry for '{name}' has been deleted from '{self._sketch.Label}'. "
                "Undo that, or import the file again.",
                [self._sketch.Label],
            )
        point = points_of(self._geometry[self._numbers[identity]])[position]
        return complex(point.x, point.y) * MM

    def members(self, link: str) -> list[Member]:
        numbers = [self._numbers[line] for line in self._declared["lines"][link] if line in self._numbers]
        return [Member(f"Line{number + 1}", self._sketch, "") for number in numbers]

    def has_added_geometry(self) -> bool:
        return bool(set(self._numbers).difference(*self._declared["lines"].values()))

    def _as_drawn(self, cam: Cam, mechanism: Mechanism) -> Cam:
        """With the follower that the sketch has now, and its profile where its link has gone."""
        if (follower := self._declared.get("followers", {}).get(cam.name)) is not None and cam.face is None:
            self.vertex(follower, CENTER, cam.name)
            cam = replace(cam, radius=self._geometry[self._numbers[follower]].Radius * MM)
        elif follower is not None:
            start, end = (self.vertex(follower, position, cam.name) for position in (START, END))
            cam = replace(cam, face=cmath.phase(end - start))
        if (guide := self._declared["guides"].get(cam.name)) is None:
            return cam
        linkage, (start, end) = linkage_of(mechanism), (self.vertex(guide, each, cam.name) for each in (START, END))
        origin, turn, profile = linkage.pair(cam.name).at, (end - start) / abs(end - start), cam.profile
        if max(abs(start - origin) / linkage.size, abs(turn - 1)) <= SOLVER_TOLERANCE:
            return cam

        def carried(points: tuple[Point, ...]) -> tuple[Point, ...]:
            return tuple(xy(start + turn * (complex(*point) - origin)) for point in points)

        if isinstance(profile, CamEdges):
            edges = tuple(replace(edge, points=carried(edge.points)) for edge in profile.edges)
            return replace(cam, profile=CamEdges(edges=edges))
        assert isinstance(profile, CamPoints)
        rounding = rounding_of(np.array(profile.points) @ [1, 1j]) if profile.rounding is None else profile.rounding
        return replace(cam, profile=CamPoints(points=carried(profile.points), rounding=rounding))

    def along_its_guide(self, joint: Joint, mechanism: Mechanism, points: dict[str, Point]) -> Joint:
        if isinstance(joint, Cam):
            return self._as_drawn(joint, mechanism)
        guide = self._declared["guides"].get(joint.name)
        if guide is None:
            return joint
        axis = self.vertex(guide, END, joint.name) - self.vertex(guide, START, joint.name)
        if isinstance(joint, Rack):  # its pitch point stays under the pinion
            signed_radius = linkage_of(mechanism).pair(joint.name).reactions[0].moment
            center = complex(*points[str(joint.at)])
            return replace(joint, pitch_point=xy(center - 1j * signed_radius * axis / abs(axis)))
        assert isinstance(joint, Slider | Slot)
        return replace(joint, angle=cmath.phase(axis))

    def locate(self, reference: Reference, offset: Array) -> Located:
        sketch, lines = self._sketch, self._declared["lines"]
        if not reference.key and reference.name in lines and not offset.any():
            return Located(reference.name, None)
        element = from_key(sketch.Document, reference.key) if reference.key else from_name(sketch, reference.name)
        identity = None if element is None or element.number < 0 else sketch.getGeometryId(element.number)
        link = next((name for name, identities in lines.items() if identity in identities), None)
        if element is None or identity is None or link is None:
            raise refusal(
                "bad_place", f"is on '{reference.name}', which is not part of any link. Pick its place again."
            )
        if element.position == WHOLE and not offset.any():
            return Located(link, None)
        positions = points_of(sketch.Geometry[element.number])
        ends = [self.vertex(identity, position, reference.name) for position in positions]
        along = (ends[-1] - ends[0]) / abs(ends[-1] - ends[0]) if len(ends) > 1 else 1.0
        if element.position == WHOLE:
            at = sum(ends) / len(ends)
        else:
            at = self.vertex(identity, element.position, reference.name)
        return Located(link, xy(at + along * complex(*offset[:2]) * MM))


def read_declared(sketch: Sketch, text: str) -> Reading:
    declared: _Declared = json.loads(text)
    mechanism, imported = from_text(declared["mechanism"]), _ImportedSketch(sketch, declared)
    if not sketch.isValid():
        raise refusal(
            "unsolvable_sketch",
            f"The sketch '{sketch.Label}' cannot be solved. Correct its constraints.",
            [sketch.Label],
        )
    points = {
        name: xy(imported.vertex(identity, position, name)) for name, (identity, position) in declared["points"].items()
    }
    joints = [
        ReadJoint(imported.along_its_guide(joint, mechanism, points), joint.name, [joint.name])
        for joint in mechanism.joints
    ]
    links = [
        ReadLink(link.name, link.name, link.points, imported.members(link.name), declared=link)
        for link in mechanism.links
        if link.name != GROUND
    ]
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
        locate=imported.locate,
        tolerance=max(mechanism.tolerance, SOLVER_TOLERANCE * linkage_of(mechanism).size),
        findings=[warning] if imported.has_added_geometry() else [],
        inputs=[sketch],
    )
