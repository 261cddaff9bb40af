"""A cam and its follower."""

import cmath
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from ...cams.followers import Flat
from ...cams.lifting import Made
from ...cams.seating import Seated, Tip, seat, seated, touching_place
from ...cams.smoothing import Smoothed, smoothed
from ...cams.stretches import Boundary, arc
from ...equations.contacts import FlatContact, RoundContact
from ...equations.linkage import Pair, SideLoad, Slide, Wrench
from ...equations.scope import GROUND, Place, Scope, number
from ...errors import InputError, refusal
from ...findings import Finding
from ...vectors import cross
from ...wording import amount, length_to_type, point_text, position_text
from ..joints import Joint
from .profiles import CamCircle, CamEdges, CamLift, CamPoints, CamProfile, boundary_of

# Of a profile's size: a follower that is drawn this far from it is taken to touch, without a word and with one.
_UNREMARKED, _ALLOWED = 1e-5, 2e-3


@lru_cache(32)
def _circle(center: complex, radius: float) -> Boundary:
    return Boundary([arc(center, radius, 0.0, math.tau)], is_closed=True)


@dataclass(frozen=True, kw_only=True)
class Cam(Joint):
    """The first link is a cam with that `profile`, and the second its follower.

    `at` is the centre of a roller of that `radius`, or with none a knife edge. A flat follower has `at` on its
    `face`, which is the angle of that. With `groove`, the profile is a centre line that holds both ways.
    With `inside`, the follower runs within a closed profile, or to the left of an open one.
    With `friction` the follower slides, and does not roll. The `width` of the contact is for its stress,
    and so is `ground_modulus`, where one of the two links is the ground, which has no material.

    Its position is how far the follower's centre has gone along the cam, which is then on its left.
    For a flat follower, it is how far the contact has gone along the face.
    """

    at: Place
    profile: CamProfile
    radius: float = 0.0
    face: float | None = None
    groove: bool = False
    inside: bool = False
    friction: float = 0.0
    width: float = 0.0
    ground_modulus: float = 0.0

    def _tip(self, scope: Scope) -> Tip:
        owner = self._owner
        for key in ("radius", "friction", "width", "ground_modulus"):
            number(getattr(self, key), f"{owner}: {key}", least=0)
        for key in ("groove", "inside"):
            if getattr(self, key) not in (True, False):
                raise InputError(f"{owner}: {key} is {getattr(self, key)!r}. Give true or false.")
        if not isinstance(self.profile, CamProfile):
            raise InputError(f"{owner}: profile is {self.profile!r}. Give a CamCircle, CamPoints, CamEdges or CamLift.")
        if self.ground_modulus and GROUND not in self.links:
            raise InputError(f"{owner} is not on the ground. Remove ground_modulus, and give each link a material.")
        if self.face is not None and (self.radius or self.inside):
            raise InputError(f"{owner} has a flat face, which has no radius and cannot be inside. Remove one of them.")
        face = None if self.face is None else cmath.rect(1, number(self.face, f"{owner}: face"))
        return Tip(scope.place(self.at, f"{owner}: at"), float(self.radius), face, self.groove, self.inside)

    def _boundary(self, scope: Scope, tip: Tip) -> Boundary:
        if isinstance(self.profile, CamPoints):
            return self._smoothed().boundary
        if isinstance(self.profile, CamEdges):
            return boundary_of(self.profile)
        assert isinstance(self.profile, CamCircle)
        center = scope.place(self.profile.center, "center")
        radius = abs(tip.at - center) if tip.face is None else abs(cross(tip.face, tip.at - center))
        if tip.face is None and not tip.groove and radius:
            radius += tip.radius if tip.inside else -tip.radius
        if radius <= 1e-9 * (abs(center) + abs(tip.at) + tip.radius):
            raise InputError(
                "its follower reaches the centre of its circle, which leaves no cam. Draw the follower where it "
                "touches; or for a roller in a ring, set 'inside'"
            )
        return _circle(center, radius)

    def _smoothed(self) -> Smoothed:
        assert isinstance(self.profile, CamPoints)
        return smoothed(self.profile._places, self.profile.rounding)

    def _require_touching(self, scope: Scope, boundary: Boundary, tip: Tip) -> Iterator[Finding]:
        gap, blur = seat(boundary, tip).gap, 2 * max(boundary.rounding, scope.tolerance)
        how = f"{amount(abs(gap), 'm', 3)} {'off' if gap > 0 else 'into'} its profile"
        if abs(gap) > _ALLOWED * boundary.size + blur:
            follower = scope.links[self.links[1]]
            axis = next((axis for *ends, axis in scope.guides if follower in ends), None)
            pivot = next((at for *ends, at in scope.pins if follower in ends), None)
            place = touching_place(boundary, tip, axis, pivot)
            x, y = (length_to_type(round(part, 9) + 0.0, 7) for part in (place.real, place.imag))
            raise InputError(
                f"its follower is drawn {how}. Draw it touching, as with its point at x = {x}, y = {y}. "
                "A profile is the cam's surface, and only a groove's is the centre line"
            )
        if abs(gap) > _UNREMARKED * boundary.size + blur:
            yield Finding(
                "made_exact", f"The follower of '{self.name}' is drawn {how}, and is taken to touch.", [self.name]
            )

    def _about_points(self) -> Iterator[Finding]:
        boundary, rounding, scatter, coarse_at = self._smoothed()
        rounded = f"rounded to {amount(rounding, 'm', 3)}" if rounding else "not rounded"
        text = (
            f"The points of '{self.name}' are taken as {'a closed' if boundary.is_closed else 'an open'} profile, "
            f"{rounded}. Smoothing moves them by {amount(scatter, 'm', 2)} RMS."
        )
        yield Finding("smoothed_profile", text, [self.name])
        if coarse_at is not None:
            text = (
                f"The points of '{self.name}' are too far apart to say its shape near {point_text(coarse_at)}, and a "
                "smooth curve is drawn through them. Give more there, in order; or for straight sides, 'edges'."
            )
            yield Finding("odd_curve", text, [self.name])

    def _explained(self, make: Callable[[], Seated]) -> Seated:
        try:
            return make()
        except InputError as error:
            finding = error.finding
            text = f"{self._owner}: {finding.text.removesuffix('.')}."
            raise refusal(finding.kind, text, finding.about) from None

    def _pair(self, scope: Scope) -> Pair:
        scope.two_links(self.links, self._owner)
        tip = self._tip(scope)

        def make() -> Seated:
            boundary = self._boundary(scope, tip)
            if isinstance(self.profile, CamPoints):
                scope.findings += self._about_points()
            scope.findings += self._require_touching(scope, boundary, tip)
            return seated(boundary, tip)

        return self._pair_of(scope, tip, self._explained(make))

    def _lifting_pair(self, scope: Scope, make: Callable[[Pair, Tip], Made], is_rotary: bool) -> Pair:
        """`make` is given a pair that has no equations yet."""
        assert isinstance(self.profile, CamLift)
        first, second = scope.two_links(self.links, self._owner)
        tip, of = self._tip(scope), self.profile.of

        def with_note() -> Seated:
            bare = Pair(self.name, first, second, tip.at, 0, None, (), (), {}, Wrench(0j, 0.0))
            made, dwell, scope.lifts[self.name] = make(bare, tip)
            if dwell:
                text = (
                    f"The moves of '{self.name}' leave {position_text(dwell, is_rotary)} of '{of}', in which it dwells."
                )
                scope.findings.append(Finding("added_dwell", text, [self.name]))
            return made

        return self._pair_of(scope, tip, self._explained(with_note))

    def _pair_of(self, scope: Scope, tip: Tip, found: Seated) -> Pair:
        first, second = scope.two_links(self.links, self._owner)
        boundary, follower, course = found
        scope.profiles[self.name] = boundary
        contact: FlatContact | RoundContact
        if isinstance(follower, Flat):
            normal, frame = follower.normal, second
            curved = Slide(scope.new_coordinate(), normal, second, track=course.track)
            along, place = Slide(scope.new_coordinate(), 1j * normal, second), scope.new_coordinate()
            contact = FlatContact(
                first, second, course, curved, normal, self.groove, follower.arm, along, place, scope.new_coordinate()
            )
            slides: tuple[Slide, ...] = (curved, along)
            relations: tuple[dict[int, float], ...] = (
                {curved.coordinate: 1.0, second: -follower.arm, first: follower.arm},
            )
            assert tip.face is not None
            position = {place: math.copysign(1.0, cross(normal, tip.face))}
        else:
            tangent = complex(course.track.at(0.0).tangent)
            normal, frame = -1j * tangent / abs(tangent), scope.new_swivel()
            curved = Slide(scope.new_coordinate(), 1j * normal, first, track=course.track)
            contact = RoundContact(first, second, course, curved, normal, self.groove, follower.radius or tip.radius)
            slides, relations, position = (curved,), (), {curved.coordinate: 1.0}
        pressing, rubbing = Wrench(normal, 0.0), Wrench(1j * normal, 0.0)
        return Pair(
            self.name,
            first,
            second,
            tip.at,
            frame,
            slides,
            relations,
            (pressing,),
            position,
            effort=rubbing,
            side_load=SideLoad(rubbing, self.friction, pressing, is_friction=True) if self.friction else None,
            limits=self._checked_limits(),
            contact=contact,
        )
