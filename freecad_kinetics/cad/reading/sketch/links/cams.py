"""Makes a cam joint of a follower that touches a profile, and says what was assumed."""

import cmath

from .....core.equations.scope import Place
from .....core.errors import listing, refusal
from .....core.findings import Finding, Remedy
from .....core.model.cams.cam import Cam
from .....core.model.cams.profiles import CamCircle, CamEdges
from .....core.vectors import xy
from ..asked import Asked
from ..elements import Element
from ..motion.bodies import Figure
from ..motion.cams.lifting import lift_of
from ..motion.cams.touches import Touch, Touches
from ..motion.contacts import rank_of
from ..motion.tracing import Traced
from ..parameters import of_constraint


def cam_of(figure: Figure, touch: Touch, name: str, links: tuple[str, str], at: Place) -> Cam:
    tip, is_inside = touch.tip, False
    radius = float(tip.radii[0]) if tip is not None and tip.is_round else 0.0
    face = cmath.phase(tip.ends[1][0] - tip.ends[0][0]) if tip is not None and tip.is_straight else None
    profile: CamCircle | CamEdges
    if touch.profile is None:
        center = figure.nodes[touch.curve.center][0]
        profile = CamCircle(center=xy(center))
        is_inside = bool(radius and abs(figure.nodes[touch.node][0] - center) < touch.curve.radii[0])
    else:
        profile = CamEdges(edges=touch.profile.edges(figure))
    return Cam(
        name=name, links=links, at=at, profile=profile, radius=radius, face=face, groove=tip is None, inside=is_inside
    )


def _name(traced: Traced, element: Element) -> str:
    if element.number >= 0:
        return traced.name(element)
    return {-1: "H_Axis", -2: "V_Axis"}.get(element.number, f"ExternalEdge{-2 - element.number}")


def assumed(traced: Traced, touch: Touch, cam: str, follower: str) -> Finding:
    stated = touch.stated[0]
    constraint = of_constraint(stated.sketch, stated.number).text
    edges = listing(
        _name(traced, curve.element) for curve in (touch.profile.curves if touch.profile else [touch.curve])
    )
    if touch.profile is None:
        edges = edges if touch.curve.is_closed else f"the whole circle of {edges}"
    elif not touch.profile.is_closed:
        edges += ", whose ends stop the motion"
    if touch.tip is None:
        how = "runs in it as in a groove, which holds both ways"
    else:
        tip = _name(traced, touch.tip.element)
        if touch.is_flat:
            what = f"the flat face '{tip}', taken to be long enough"
        else:
            what = f"the roller '{tip}'" + ("" if touch.tip.is_closed else ", taken as a whole circle")
        how = f"touches it with {what}, and is free to leave it"
    text = (
        f"'{constraint}' ({stated.constraint.Type}) is taken as a cam on '{cam}', with the profile {edges}. "
        f"'{follower}' {how}. If it is something else, add a Cam between the two, or join them."
    )
    return Finding("assumed_tie", text, [constraint, cam, follower])


def unread(traced: Traced) -> list[Finding]:
    findings = []
    for stated, curve in Touches(traced.figure).loose if traced.trial.finds_cams else ():
        constraint, name = of_constraint(stated.sketch, stated.number).text, _name(traced, curve.element)
        if curve.is_round:
            why = "is on no link. For a roller, put its centre on a line that has a length"
        else:
            why = (
                "does not keep its shape and its place on any one link. For a cam or a slot, constrain that curve "
                "fully to its link, or block it if it is on the ground"
            )
        text = f"'{constraint}' is no joint, as '{name}' {why}. If it is only a drawing, leave it out."
        findings.append(Finding("ignored_geometry", text, [constraint, name]))
    return findings


def passed_over(traced: Traced, asked: Asked) -> list[Finding]:
    """The cams that an analysis from before there were any still takes for rods and slots."""
    if asked.finds_cams or not (touches := Touches(traced.figure).found):
        return []
    lifted = lift_of(traced.figure, traced.contacts, asked).constraints
    stated = [(touch.stated[0].sketch, touch.stated[0].number, touch.is_plain) for touch in touches]
    names = [
        of_constraint(sketch, number).text
        for sketch, number, is_plain in stated
        if not is_plain or (sketch.Name, number) in lifted
    ]
    text = (
        f"This analysis finds no cams in its sketch. With FindCams on, {listing(names)} would be a cam, with a "
        "pressure angle and a check for lift-off. What is on the joints that it replaces must then be picked again."
    )
    return [Finding("could_be_cam", text, names, [Remedy("find_cams")])] if names else []


def require_fixed_curves(traced: Traced) -> None:
    """A follower that a loose curve leaves free would otherwise seem to lack a driver."""
    freedoms = 3 * len(traced.links) - rank_of(traced.figure, traced.contacts).taken
    if freedoms > max(len(traced.trial.parameters), 1) and not traced.joined:
        for finding in unread(traced):
            raise refusal("unmodelled_tie", finding.text, finding.about)
