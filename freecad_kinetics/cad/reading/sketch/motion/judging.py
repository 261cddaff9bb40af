"""Whether what moved is a linkage. Nearly any outline of a part moves too, once one of its dimensions is let go."""

from itertools import combinations

from .....core.equations.outward import depths
from ....host.types import DocumentObject, Sketch
from ..elements import CENTER
from ..families import made_from
from .bodies import Body, Stroke, in_loops
from .tracing import Traced


def has_solid(obj: DocumentObject | None) -> bool:
    shape = getattr(obj, "Shape", None)
    return shape is not None and not shape.isNull() and bool(shape.Solids)


def strokes_of(traced: Traced, body: Body) -> list[Stroke]:
    figure = traced.figure
    return [stroke for stroke in figure.strokes if all(figure.holds(body, node) for node in stroke.nodes)]


def turning_links(traced: Traced) -> list[Body]:
    """Those of a fixed size."""
    return [body for body in traced.links if not body.role and traced.figure.turns(body)]


def _deforming(traced: Traced) -> list[Stroke]:
    """The strokes of closed figures that change their shape."""
    figure, looped = traced.figure, in_loops(traced.figure.strokes)
    edges = [(stroke.nodes[0], stroke.nodes[1]) for stroke in looped]
    deforming, seen = [], set[int]()
    for start, _ in edges:
        if start not in seen:
            nodes = depths(start, edges)
            seen.update(nodes)
            if not any(all(figure.holds(body, node) for node in nodes) for body in figure.bodies):
                deforming += [stroke for stroke in looped if stroke.nodes[0] in nodes]
    return deforming


def why_no_linkage(traced: Traced) -> str:
    """What speaks against it, to follow "since". Empty if nothing does."""
    figure, turning = traced.figure, turning_links(traced)
    if not turning or not any(line.drawn for body in traced.links for line in body.lines):
        return "no line of a fixed length turns"
    solid = [body for body in traced.links if strokes_of(traced, body)]
    if solid and not any(body in solid for body in turning):
        return "only construction lines turn"
    if len(figure.fillers) >= len(turning):
        return "as many of its lines stretch as turn"
    parallels = [contact for contact in traced.contacts if contact.kind == "parallel"]
    if len(parallels) >= len(turning):
        return "its lines are held by their directions more than by joints"
    deforming = _deforming(traced)
    plates = [body for body in traced.links if in_loops(strokes_of(traced, body))]
    if deforming and _is_an_outline(traced, deforming, plates):
        return "it is a closed outline that only changes its shape"
    if _surrounds_a_hole(traced, deforming):
        return "it is a closed outline around a hole that stays still"
    if len(traced.links) == 1 and (why := _why_no_pendulum(traced, plates)):
        return why
    return _why_a_profile(traced, deforming, plates)


def _is_an_outline(traced: Traced, deforming: list[Stroke], plates: list[Body]) -> bool:
    """A linkage that is drawn with its frame is closed too, but its lines turn, and few stretch or only shift."""
    figure, elements = traced.figure, {stroke.element for stroke in deforming}
    sides = [body for body in traced.links if any(line.element in elements for line in body.lines)]
    if any(contact.kind == "parallel" and contact.second in sides for contact in traced.contacts):
        return True
    cylinders = {line.element for body in sides if body.role == "barrel" for line in body.guides}
    if all(parameter.is_named_as_stroke for parameter in traced.trial.parameters):
        deforming = [stroke for stroke in deforming if stroke.element not in cylinders]
    stretching = sum(figure.stretches(*stroke.nodes) for stroke in deforming)
    shifting = sum(not figure.turns(body) and body not in plates for body in sides)
    return stretching > 0 and len(turning_links(traced)) <= stretching + shifting


def _surrounds_a_hole(traced: Traced, deforming: list[Stroke]) -> bool:
    """A circle that marks a pivot or a crank's path is centred on a line's end, or on the outline."""
    figure, corners = traced.figure, {node for stroke in deforming for node in stroke.nodes}
    if len(corners) != len(deforming):  # more than one loop
        return False
    pivots = {end for body in traced.links for line in body.lines for end in line.ends}
    sides = [(figure.nodes[stroke.nodes[0]][0], figure.nodes[stroke.nodes[1]][0]) for stroke in deforming]
    for stroke in (stroke for stroke in figure.strokes if stroke.geometry.TypeId == "Part::GeomCircle"):
        node = figure.node_of.get(stroke.element._replace(position=CENTER))
        if node is None or node in pivots or not figure.holds(figure.ground, node):
            continue
        ends = [(a - figure.nodes[node][0], b - figure.nodes[node][0]) for a, b in sides]
        is_on_outline = any(abs(a) + abs(b) - abs(a - b) <= figure.tolerance for a, b in ends)
        crossings = sum((a.imag > 0) != (b.imag > 0) and (a.conjugate() * b).imag * (b - a).imag > 0 for a, b in ends)
        if crossings % 2 and not is_on_outline:
            return True
    return False


def _why_no_pendulum(traced: Traced, plates: list[Body]) -> str:
    if plates:
        return "it is one closed outline that moves as a whole"
    if not any(line.is_solid for line in traced.links[0].lines):
        return "only construction lines move"
    parent = traced.source.getParentGeoFeatureGroup()
    if parent is not None and parent.isDerivedFrom("PartDesign::Body") and has_solid(parent):
        return "it is a single line in the body of a part"
    return ""


def _why_a_profile(traced: Traced, deforming: list[Stroke], plates: list[Body]) -> str:
    """What a feature is made from needs more in its favour: a loop of joints, or outlines pinned to each other."""
    features = made_from(traced.source)
    if not features:
        return ""
    drawn = [body for body in traced.links if any(line.is_solid for line in body.lines)]
    joints = [contact for contact in traced.contacts if contact.kind != "parallel"]
    has_loop = len(drawn) > 1 and len(joints) > len(traced.links)
    pins_plates = any(contact.kind == "pin" and set(contact.bodies) <= set(plates) for contact in joints)
    if (has_loop or pins_plates) and not (deforming and any(map(has_solid, features))):
        return ""
    return f"'{features[0].Label}' is made from it"


def is_plainly_a_profile(sketch: Sketch) -> bool:
    """Known without moving it: it makes a solid, and no two of its outlines overlap as those of pinned links do."""
    features = made_from(sketch)
    if not any(map(has_solid, features)) or sketch.Shape.isNull():
        return False
    wires = sketch.Shape.Wires
    if not all(wire.isClosed() for wire in wires):
        return False
    boxes = [wire.BoundBox for wire in wires if len(wire.Edges) > 1]
    return not any(a.intersect(b) and not (a.isInside(b) or b.isInside(a)) for a, b in combinations(boxes, 2))
