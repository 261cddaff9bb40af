"""Changes a bar's length and draws the mechanism again, with every driver where it was."""

import cmath
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...analysis import analyze
from ...equations.indexing import Indexing
from ...equations.scope import Place, number
from ...errors import InputError, listing, refusal
from ...model.cams.cam import Cam
from ...model.cams.geneva import Geneva
from ...model.cams.profiles import CamCircle
from ...model.links import Link
from ...model.mechanism import Mechanism
from ...vectors import Rows, dot, xy
from ...wording import amount
from ..driver_choice import free_joints
from .pose import Cut, Piece, Redrawing

_FAR_HALF = "\0far half"


def bar_length(mechanism: Mechanism, link: Link) -> float:
    if len(link.points) != 2:
        raise refusal(
            "bad_input",
            f"Link '{link.name}' has {len(link.points)} points, so it has no one length. Vary a point instead.",
            [link.name],
        )
    start, end = (mechanism._linkage.scope.place(point, "") for point in link.points)
    return abs(end - start)


def stretched(mechanism: Mechanism, link: Link, length: float) -> Mechanism:
    """What lies at the bar's second point or beyond moves with it. The rest keeps its place from the first point."""
    old = bar_length(mechanism, link)
    if number(length, f"The length of '{link.name}'", above=0) == old:
        return mechanism
    start, end = (mechanism._linkage.scope.place(point, "") for point in link.points)
    far_half = Piece(_FAR_HALF, link.name, end, cmath.phase(end - start), length - old)
    cut = _CutBar(mechanism, [far_half], link.name, start, end)
    halves = cut.pulled_apart()
    kept = free_joints(mechanism)
    held = " and ".join(
        filter(None, ["its drivers" * bool(mechanism.drivers or not kept), listing(kept) if kept else ""])
    )
    failure = f"With '{link.name}' {amount(length, 'm')} long, the mechanism cannot be assembled with {held} as drawn."
    try:
        result = analyze(halves)
    except InputError:
        raise refusal("bad_input", f"{failure} A redundant link cannot change length alone.", [link.name]) from None
    if result.status[0] == "unreachable":
        raise refusal("bad_input", failure, [link.name])
    return Redrawing(cut, result).mechanism(mechanism.joints)


@dataclass(frozen=True)
class _CutBar(Cut):
    bar: str
    start: complex
    end: complex

    def _is_beyond(self, drawn: Rows) -> Rows:
        span = self.end - self.start
        return dot(span, drawn - self.start) >= abs(span) ** 2 * (1 - 1e-9)

    def carrier(self, link: str, place: Place) -> str:
        return _FAR_HALF if link == self.bar and self._is_beyond(self.drawn(place)) else link

    def carrier_of_profile(self, cam: Cam) -> str:
        """A profile keeps its shape, and a circle goes with its centre."""
        link = cam.links[0]
        if isinstance(cam.profile, CamCircle):
            return self.carrier(link, cam.profile.center)
        if link != self.bar:
            return link
        beyond = self._is_beyond(self.mechanism._linkage.scope.profiles[cam.name].sampled().point)
        if np.any(beyond) and not np.all(beyond):
            text = (
                f"The profile of '{cam.name}' lies on both sides of the second point of '{link}', and cannot be "
                "stretched with it. Vary that point instead, which leaves the profile as it is."
            )
            raise refusal("bad_input", text, [link, cam.name])
        return _FAR_HALF if np.any(beyond) else link

    def carriers(self, joint: Any) -> tuple[str, ...]:
        if not isinstance(joint, Geneva):
            return super().carriers(joint)
        linkage = self.mechanism._linkage
        contact = linkage.pair(joint.name).contact
        assert isinstance(contact, Indexing)
        (crank, wheel), axes = joint.links, (xy(contact.center), xy(contact.center + contact.span))
        for link, place in ((crank, joint.at), (linkage.bodies[contact.carrier].name, axes[1])):
            if self.carrier(link, place) != self.carrier(link, axes[0]):
                text = (
                    f"At another length of '{link}', the pin of '{joint.name}' would not enter its slots along them. "
                    "Its radius has to fit the distance between the axes, so change the points of both together."
                )
                raise refusal("bad_input", text, [link, joint.name])
        return self.carrier(crank, axes[0]), self.carrier(wheel, axes[1])
