"""Adds the cams of an analysis to what was read, so that all else finds them among the joints."""

import cmath
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....core.cams.seating import Tip, seat
from ....core.cams.smoothing import smoothed
from ....core.cams.stretches import Boundary
from ....core.equations.scope import GROUND, number
from ....core.errors import InputError, refusal
from ....core.findings import Finding
from ....core.model.cams.cam import Cam
from ....core.model.cams.profiles import CamEdges, CamLift, CamPoints, boundary_of
from ....core.model.joints import Joint
from ....core.vectors import dot, xy
from ....core.wording import amount
from ...host.geometry import MM, point_text
from ...objects.lookup import items_of, title_of
from ...objects.properties import get
from ...objects.references import reference
from ...objects.types import Analysis, CamItem, is_cam
from ...reading.linkage_found import Reading, ReadJoint
from ...reading.sketch.elements import is_sketch
from ..resolver import blaming
from .followers import Nose, nose_of, reach_of
from .geneva import geneva_of
from .grooves import center_line, filled_half_width
from .ground import ground_modulus
from .outlines import distance, is_hole, outline_of
from .picks import pick_of
from .seating import moved_reading, seating_move
from .typed import is_lift, typed_profile

# Of a profile's size: a gap that is no news, one that the core closes by itself, and one that is a wrong pick.
_UNREMARKED, _SMALL, _FAR = 1e-5, 2e-3, 0.1


def with_cams(analysis: Analysis, reading: Reading, of_lifts: bool) -> Reading:
    """Those that are given by their lift come last, as that may name any other joint."""
    for item in items_of(analysis, is_cam):
        with blaming(item):
            if is_lift(item) == of_lifts:
                try:
                    reading = _Maker(analysis, item, reading).with_joint()
                except InputError as error:
                    finding = error.finding
                    lead = "" if finding.text.startswith(f"'{item.Label}'") else f"'{item.Label}'"
                    lead += "" if not lead else " " if finding.text[0].islower() else ": "
                    raise refusal(finding.kind, lead + finding.text, finding.about, finding.remedies) from None
    return reading


class _Maker:
    def __init__(self, analysis: Analysis, item: CamItem, reading: Reading) -> None:
        self.item, self.name, self.is_sketched = item, title_of(item), is_sketch(analysis.Source)
        self.cam, self.follower = (pick_of(analysis, reading, reference(item, suffix)) for suffix in ("", "2"))
        self.analysis = analysis
        self.links = self.cam.link, self.follower.link
        if self.cam.link == self.follower.link:
            raise refusal("bad_place", f"has '{self.cam.link}' on both sides. Pick two parts that move apart.")
        self.reading = replace(reading, findings=list(reading.findings))
        if any(self.name == read.joint.name for read in reading.joints):
            raise refusal("bad_input", f"is called '{self.name}', and so is another joint. Give it another Title.")

    def _say(self, kind: str, text: str) -> None:
        self.reading.findings.append(Finding(kind, text, [self.name]))

    def with_joint(self) -> Reading:
        item = self.item
        if item.Kind == "geneva":
            joint, evidence, findings = geneva_of(item, self.name, self.reading, self.cam, self.follower)
            self.reading.findings += findings
            return self._added(joint, evidence)
        return self._added(*self._cam())

    def _added(self, joint: Joint, evidence: str) -> Reading:
        reading, key = self.reading, f"cam {self.item.Identity}"
        if any(key == read.key for read in reading.joints):  # it is a copy of that one
            key += f" {self.item.Name}"
        self._say("from_shapes", f"'{self.name}' is {evidence}.")
        members = [member for link in joint.links if link != GROUND for member in reading.members_of(link)]
        read = ReadJoint(joint, key, [self.name, self.item.Label], members, f"given: {evidence}", is_named=True)
        return replace(reading, joints=[*reading.joints, read])

    def _nose(self) -> Nose:
        nose, radius = nose_of(self.follower, self.reading.plane), get(self.item, "Radius")
        if radius is not None and nose.face is not None:
            raise refusal("bad_input", "has a flat follower, which has no radius. Remove its Radius, or pick a roller.")
        return nose if radius is None else nose._replace(radius=radius)

    def _cam(self) -> tuple[Cam, str]:
        item, plane, nose = self.item, self.reading.plane, self._nose()
        friction = number(item.Friction, f"'{item.Label}': Friction", least=0)
        if friction and any(link.spins and link.name == self.follower.link for link in self.reading.links):
            raise refusal(
                "bad_input",
                f"has friction, but '{self.follower.link}' turns freely, and so rolls. Set its Friction to zero; "
                "or if the roller is stuck, weld it to its arm.",
            )
        spans = reach_of(self.cam, plane), reach_of(self.follower, plane)
        low, high = max(span[0] for span in spans), min(span[1] for span in spans)
        tip = Tip(nose.at, nose.radius, nose.face, item.Groove, item.Inside)
        profile: CamEdges | CamLift | CamPoints
        if item.Profile.strip():
            profile = typed_profile(item, self.reading)
            what = "the lift's profile" if isinstance(profile, CamLift) else f"{len(profile.points)} points"
            what = f"a groove along {what}" if tip.groove else what
        else:
            ends = (low, high) if high > low else spans[0]
            profile, tip, what = self._picked_profile(nose, tip, 0.499 * ends[0] + 0.501 * ends[1])
        if not isinstance(profile, CamLift):
            tip = self._seated(_smoothed(profile) if isinstance(profile, CamPoints) else boundary_of(profile), tip)
        width = self._width(nose, spans, high - low)
        fixed = next((pick for pick in (self.cam, self.follower) if pick.link == GROUND and width), None)
        joint = Cam(
            name=self.name,
            links=self.links,
            at=xy(tip.at),
            profile=profile,
            radius=tip.radius,
            face=None if tip.face is None else cmath.phase(tip.face),
            groove=tip.groove,
            inside=tip.inside,
            friction=friction,
            width=width,
            ground_modulus=0.0 if fixed is None else ground_modulus(self.analysis, self.reading, fixed),
        )
        follower = f"a roller of radius {amount(nose.radius, 'm')}" if nose.radius else f"a {nose.kind}"
        wide = f", {amount(width, 'm')} wide" if width else ", with no width for a contact stress"
        return joint, f"{follower} of '{self.links[1]}' on {what} of '{self.links[0]}'{wide}"

    def _picked_profile(self, nose: Nose, tip: Tip, depth: float) -> tuple[CamEdges, Tip, str]:
        plane = self.reading.plane
        outline = outline_of(self.cam, plane, nose, depth)
        edges, half = outline.edges, filled_half_width(outline, nose, plane)
        if half is None and tip.groove and nose.radius and distance(edges, nose.at) > nose.radius / 2:
            half = nose.radius
        if half is not None:
            profile = CamEdges(edges=tuple(center_line(outline, nose, half, plane)))
            return profile, tip._replace(groove=True), f"the {amount(2 * half, 'm')} groove"
        profile = CamEdges(edges=tuple(edges))
        boundary = boundary_of(profile)
        if nose.kind == "knife edge" and not tip.inside and not tip.groove:
            tip = tip._replace(inside=is_hole(outline) if boundary.is_closed else self._is_to_the_left(boundary, nose))
        shape = "a centre line" if tip.groove else "a closed outline" if boundary.is_closed else "an open outline"
        return profile, tip, shape

    def _is_to_the_left(self, boundary: Boundary, nose: Nose) -> bool:
        """A knife edge is on the side where the rest of its link is."""
        shape, plane = boundary.sampled(), self.reading.plane
        body = [plane.flat(np.array(tuple(vertex.Point))) for vertex in self.follower.whole.Vertexes] or [nose.at]
        return bool(dot(shape.normal[np.abs(shape.point - nose.at).argmin()], np.mean(body) - nose.at) < 0)

    def _seated(self, boundary: Boundary, tip: Tip) -> Tip:
        gap, size = seat(boundary, tip).gap, boundary.size
        if abs(gap) <= _UNREMARKED * size + 2 * boundary.rounding:
            return tip
        follower, is_sunk = self.links[1], bool(tip.radius) and gap < -tip.radius / 2
        how = f"{amount(abs(gap), 'm', 3)} {'off' if gap > 0 else 'into'} '{self.links[0]}'"
        may_move = not self.is_sketched and abs(gap) <= _FAR * size and not is_sunk
        if may_move and (move := seating_move(self.reading, self.links, boundary, tip)) is not None:
            self.reading = moved_reading(self.reading, move)
            text = (
                f"'{follower}' is modelled {how}. For '{self.name}' it is analysed as moved on '{move.joint.name}' "
                "until it touches, and its positions and springs count from there."
            )
            self._say("made_exact" if abs(gap) <= _SMALL * size else "doubtful_cam", text)
            return move.tip(tip)
        if abs(gap) <= _SMALL * size:
            return tip
        fix = "Constrain it to touch" if self.is_sketched else "Move the parts until they touch"
        other = "If the profile is a groove's centre line, set Groove." if is_sunk else "Or pick the faces that do."
        where = point_text(self.reading.plane.point(tip.at))
        raise refusal("bad_place", f"has its follower '{follower}', at ({where}), {how}. {fix}. {other}")

    def _width(self, nose: Nose, spans: tuple[tuple[float, float], ...], overlap: float) -> float:
        if (width := get(self.item, "Width")) is None:
            if overlap <= 0 and all(high - low > 1e-3 for low, high in spans):
                text = (
                    f"The two faces of '{self.name}' lie side by side along the axis, and would not touch. "
                    "Pick the two that do, or give its Width."
                )
                self._say("doubtful_cam", text)
            has_line = overlap > 1e-3 and nose.kind != "knife edge" and not nose.is_domed
            width = round(overlap, 9) * MM if has_line else 0.0
        for text in self._about_moduli() if width else ():
            self._say("doubtful_cam", text)
        return float(width)

    def _about_moduli(self) -> Iterator[str]:
        for link in (link for link in self.reading.links if link.name in self.links):
            if len({piece.material.modulus for piece in link.pieces or ()} - {None}) > 1:
                yield (
                    f"'{link.name}' is of several materials, and the contact stress of '{self.name}' is for the "
                    "softest. If the part that touches is stiffer, give the link its Modulus with Link properties."
                )


def _smoothed(profile: CamPoints) -> Boundary:
    return smoothed(tuple(complex(*point) for point in profile.points), profile.rounding).boundary
