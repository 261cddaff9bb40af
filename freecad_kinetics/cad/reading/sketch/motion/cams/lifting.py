"""Which followers to take off their cams while the sketch is moved, and which to leave in a slot."""

from ...asked import Asked
from ...elements import Element
from ..bodies import Figure
from ..contacts import Contact, touching
from ..copies import Lift
from .curves import Curves
from .touches import Touch, Touches


def _blocks(figure: Figure, asked: Asked) -> set[int | None]:
    return {figure.node_of.get(element) for element in asked.blocks}


def _needs_its_slide(figure: Figure, touch: Touch, contacts: list[Contact], asked: Asked) -> bool:
    """A point on a line stays a slider, or a slot that is driven or has a block, whatever the line leads to."""
    for contact in contacts:
        if contact.kind == "slider" and {*contact.bodies} == {touch.cam, touch.follower}:
            return True
        if contact.kind == "slot" and contact.node == touch.node and contact.first is touch.cam:
            dimensioned = {node for each in figure.samples.touched for own in each for node in figure.nodes_of(own)}
            is_driven = touch.node in dimensioned and figure.slopes(contact.position(figure)) is not None
            return is_driven or touch.node in _blocks(figure, asked)
    return False


def lift_of(figure: Figure, contacts: list[Contact], asked: Asked) -> Lift:
    """Any profile but a circle may have a dwell."""
    touches = [touch for touch in Touches(figure).found if touch.profile is not None]
    touches = [touch for touch in touches if not (touch.is_plain and _needs_its_slide(figure, touch, contacts, asked))]
    curves, cams = Curves(figure), set[Element]()
    for cam in {touch.cam for touch in touches}:
        cams.update(point.whole for point in figure.node_of if curves[point].is_rigid_in(cam))
    return Lift([(stated.sketch.Name, stated.number) for touch in touches for stated in touch.stated], cams)


def with_blocks_in_slots(figure: Figure, contacts: list[Contact], asked: Asked) -> list[Contact]:
    """A circle along a line runs in a slot if the user has given its centre a block."""
    if not asked.blocks:
        return contacts
    blocks = _blocks(figure, asked)
    slots = {stated[:2]: slot for stated, slot in touching(figure) if slot.kind == "slot" and slot.node in blocks}
    return [slots.get(contact.touch.stated[0][:2], contact) if contact.touch else contact for contact in contacts]
