"""Names the places on a cam that put its numbers in doubt, and what its results leave out."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..equations.contacts import CamContact, Feature, FlatContact
from ..equations.scope import GROUND
from ..findings import Finding
from ..kinematics.branch_survey import BranchSurvey
from ..model.cams.cam import Cam
from ..model.cams.profiles import CamLift
from ..model.mechanism import Mechanism
from ..results.contacts import contact_modulus
from ..results.run_findings import where
from ..vectors import Array
from ..wording import amount, length_to_type, point_text, rounded_down, rounded_up

_MOST_NAMED = 3
_MARGIN = 1.002  # an undercut is deepest between two of the places that were looked at
_SAME_BREADTH = 2e-4  # of the size: above what is lost between the samples of a profile
_JUMPS = {
    "corner": "runs into a corner",
    "hollow": "bridges a hollow that it cannot enter",
    "straight": "falls flat on a straight side",
}


def place_in_run(survey: BranchSurvey, time: float, is_rough: bool = False) -> str:
    path, instant = survey.driver_path, np.array([time])
    parameter = path.parameter_at(instant, [driver._at(instant) for driver in path.drivers])
    return where(survey, float(parameter.value[0]), is_rough)


def _first_met(contact: CamContact, feature: Feature, travel: Array, times: Array) -> float | None:
    if (deepest := feature.deepest) is not None:
        worst = _first_met(contact, feature._replace(start=deepest, end=deepest, deepest=None), travel, times)
        if worst is not None:
            return worst
    track = contact.course.track
    hair, width = 1e-9 * track.length, feature.end - feature.start
    met = []
    for start in track.passes(feature.start, travel.min() - width - hair, travel.max() + hair):
        side = np.sign(np.clip(travel, start - hair, start + width + hair) - travel)
        row = int(np.argmax((side == 0) | (side != side[0])))
        met.append(float(times[row]))
    return min(met, default=None)


def _places(place_at: Callable[[float], str], met: Sequence[tuple[float, Feature]]) -> str:
    named = [f"{point_text(feature.place)} (met at {place_at(time)})" for time, feature in met[:_MOST_NAMED]]
    more = f"; and at {len(met) - _MOST_NAMED} more" if len(met) > _MOST_NAMED else ""
    return f"drawn at {'; at '.join(named)}{more}"


def undercut(
    cam: Cam, contact: CamContact, places: str, depth: float, what: str = "the motion of these rows"
) -> Finding:
    if isinstance(contact, FlatContact):
        fix = f"Draw the face over {length_to_type(rounded_up(_MARGIN * depth, 3), 3)} farther from the cam's axis"
    else:
        greatest = rounded_down(max(cam.radius - _MARGIN * depth, 0.0), 3)
        fix = f"Give the roller a radius under {length_to_type(greatest, 3)}"
    gentler = "make the cam larger, or the move gentler" if isinstance(cam.profile, CamLift) else "ease that bend"
    text = (
        f"'{cam.name}' is undercut, {places}. Its radius of curvature would be {amount(-depth, 'm', 3)}, so no real "
        f"cam gives {what}. {fix}, or {gentler}."
    )
    return Finding("undercut", text, [cam.name])


def about_features(
    cam: Cam, contact: CamContact, travel: Array, times: Array, place_at: Callable[[float], str], is_dynamic: bool
) -> Iterator[Finding]:
    """Of those that the follower gets to. `travel` is its track's coordinate at those `times`."""
    by_kind: dict[str, list[tuple[float, Feature]]] = {}
    for feature in contact.course.features:
        if (time := _first_met(contact, feature, np.nan_to_num(travel), times)) is not None:
            by_kind.setdefault(feature.kind, []).append((time, feature))
    for kind, met in by_kind.items():
        places = _places(place_at, sorted(met, key=lambda each: each[0]))
        if kind == "undercut":
            yield undercut(cam, contact, places, max(feature.size for _, feature in met))
        elif kind == "edge":
            text = (
                f"The follower of '{cam.name}' rides over a sharp corner, {places}. The contact stress there has no "
                "bound. Round the corner."
            )
            yield Finding("cam_corner", text, [cam.name])
        else:
            blow = ", with a blow that is missing from the rows and their peaks" if is_dynamic else ""
            fix = "Round the corner" if kind == "corner" else "Ease the profile there"
            other = "" if not (cam.radius and kind == "hollow") else ", or use a smaller roller"
            text = f"The follower of '{cam.name}' {_JUMPS[kind]}, {places}. Its speed jumps there{blow}. {fix}{other}."
            yield Finding("cam_corner", text, [cam.name])


def about_breadth(mechanism: Mechanism, cam: Cam) -> Iterator[Finding]:
    """A yoke's second face is taken to touch whenever its first does."""
    if not cam.groove or cam.face is None:
        return
    boundary = mechanism._linkage.scope.profiles[cam.name]
    if boundary.is_closed:
        reach = (np.exp(-1j * np.linspace(0, np.pi, 180, endpoint=False))[:, None] * boundary.sampled().point).real
        breadths = np.ptp(reach, axis=1)
        if np.ptp(breadths) <= _SAME_BREADTH * boundary.size + 4 * boundary.rounding:
            return
        why = f"its breadth goes from {amount(breadths.min(), 'm', 4)} to {amount(breadths.max(), 'm', 4)}"
    else:
        why = "its profile is open"
    text = (
        f"'{cam.name}' is in a yoke, which needs a cam of constant breadth, but {why}. A real yoke would jam or "
        "rattle, and these rows follow only the face that is drawn. Make the breadth constant, or turn 'groove' off "
        "and hold the follower on with a spring."
    )
    yield Finding("doubtful_cam", text, [cam.name])


def about_stress(mechanism: Mechanism, cam: Cam) -> Iterator[Finding]:
    if cam.width and contact_modulus(mechanism, cam) is None:
        fix = f"Give '{cam.links[0]}' and '{cam.links[1]}' each a material with a modulus."
        if GROUND in cam.links:
            (link,) = (name for name in cam.links if name != GROUND)
            fix = f"Give '{link}' a material with a modulus."
            if not cam.ground_modulus:
                fix = (
                    f"It needs the moduli of '{link}' and of the ground: in a document, from their parts' materials "
                    "or the analysis's Modulus; in a file, from the link's material and the cam's ground_modulus."
                )
        if not cam.radius and cam.face is None:
            fix = "That of a knife edge has no bound: give the radius of its tip."
        yield Finding("no_modulus", f"'{cam.name}' has a width, but no contact stress. {fix}", [cam.name])


def about_direction(mechanism: Mechanism, cam: Cam) -> Iterator[Finding]:
    if not isinstance(lift := cam.profile, CamLift):
        return
    if any(driver.joint == lift.of and driver.speed * lift.moves[0].over < 0 for driver in mechanism.drivers):
        text = (
            f"'{lift.of}' is driven against the way that the moves of '{cam.name}' count, so they are made backwards. "
            "For their own order, change the sign of each 'over'."
        )
        yield Finding("reversed_lift", text, [cam.name])
