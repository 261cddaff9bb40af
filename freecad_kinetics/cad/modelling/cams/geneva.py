"""A Geneva drive, from its pin and its wheel. The text of a refusal goes on from the item's label."""

import cmath
import math

from ....core.errors import InputError, refusal
from ....core.findings import Finding
from ....core.model.cams.geneva import Geneva
from ....core.model.joints import Pin
from ....core.vectors import cross, xy
from ....core.wording import amount
from ...objects.types import CamItem
from ...reading.linkage_found import Reading
from ...reading.shapes.profile_edges import ends_of, plane_edges
from .followers import nose_of, reach_of
from .outlines import side_edges
from .picks import Pick

_SAME_WAY = math.radians(1)


def _axis(reading: Reading, link: str, pin: complex) -> complex:
    joints = (read.joint for read in reading.joints if link in read.joint.links)
    places = [complex(*reading.point(joint.at)) for joint in joints if isinstance(joint, Pin)]
    if not (places := [place for place in places if abs(place - pin) > 1e3 * reading.tolerance]):
        raise refusal(
            "bad_place", f"finds no axis of '{link}'. Pick the crank's pin first, and pin both to the ground."
        )
    return places[0]


def _slots(wheel: Pick, reading: Reading, center: complex, radius: float, depth: float) -> list[complex]:
    """The far end of each pair of straight walls that lie the pin's radius to either side of a spoke."""
    if wheel.whole.Solids:
        edges = side_edges(wheel.whole, reading.plane, depth)
    else:
        edges = [part for edge in wheel.whole.Edges for part in plane_edges(edge, reading.plane)]
    walls: list[tuple[complex, float]] = []
    for edge in (edge for edge in edges if len(edge.points) == 2):
        near, far = sorted((end - center for end in ends_of(edge)), key=abs)
        way = (far - near) / abs(far - near)
        if 0.99 * radius <= abs(side := float(cross(way, far))) <= 1.25 * radius:
            walls.append((way * abs(far), side))
    slots: list[complex] = []
    for end in (end for end, side in walls if side > 0):
        has_both = any(side < 0 and abs(cmath.phase(other / end)) < _SAME_WAY for other, side in walls)
        if has_both and all(abs(cmath.phase(other / end)) > _SAME_WAY for other in slots):
            slots.append(end)
    return slots


def geneva_of(item: CamItem, name: str, reading: Reading, pin: Pick, wheel: Pick) -> tuple[Geneva, str, list[Finding]]:
    """With what was inferred."""
    try:
        nose = nose_of(pin, reading.plane)
    except InputError:
        nose = None
    if nose is None or nose.face is not None:
        raise refusal("bad_place", "needs the crank's pin first. Pick its round face or edge, and then the wheel.")
    crank = pin.link
    for link in reading.links:  # a roller on the crank
        if link.name == crank and link.spins:
            crank = next(read.joint.links[0] for read in reading.joints if read.key == f"{link.key} spin")
    start, center = _axis(reading, crank, nose.at), _axis(reading, wheel.link, nose.at)
    if not 0 < abs(nose.at - start) < abs(center - start):
        text = f"has its pin further from the axis of '{crank}' than that of '{wheel.link}' is. Pick the crank's pin."
        raise refusal("bad_place", text)
    (low, high), (own_low, own_high) = (reach_of(pick, reading.plane) for pick in (pin, wheel._replace(element=None)))
    depth = 0.499 * max(low, own_low) + 0.501 * min(high, own_high)
    seen = _slots(wheel, reading, center, nose.radius, depth) if nose.radius else []
    seen = seen if len(seen) > 2 else []
    fitting = round(math.pi / math.asin(abs(nose.at - start) / abs(center - start)))
    slots = item.Slots or len(seen) or max(fitting, 3)
    if seen and slots != len(seen):
        raise refusal("bad_input", f"is given {slots} slots, but '{wheel.link}' has {len(seen)}. Set its Slots to 0.")
    is_internal = item.Inside or (bool(seen) and all(abs(end) > abs(center - start) for end in seen))
    joint = Geneva(name=name, links=(crank, wheel.link), at=xy(nose.at), slots=slots, internal=is_internal)
    source = "as given" if item.Slots else "counted" if seen else "as the pin's radius and the centres suit"
    evidence = f"{'an internal' if is_internal else 'a'} Geneva drive with {slots} slots, {source}"
    findings = []
    if seen and (miss := _out_of_step(seen, start - center, nose.at - center, is_internal)) > _SAME_WAY:
        text = (
            f"'{wheel.link}' is modelled {amount(miss, 'rad', 3)} from where the pin of '{name}' would have it, and "
            "is analysed as if it were in step. Turn it to fit the pin."
        )
        findings.append(Finding("doubtful_cam", text, [name]))
    return joint, evidence, findings


def _out_of_step(slots: list[complex], to_crank: complex, to_pin: complex, is_internal: bool) -> float:
    half = math.pi / len(slots)
    is_engaged = (abs(to_pin) < abs(to_crank) * math.cos(half)) != is_internal
    wanted = to_pin if is_engaged else to_crank * cmath.rect(1, half)
    return min(abs(cmath.phase(slot / wanted)) for slot in slots)
