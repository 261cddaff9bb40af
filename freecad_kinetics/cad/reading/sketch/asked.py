"""What an analysis asks of the reading of its sketch."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from ....core.errors import InputError, in_context, refusal
from ...host.types import Sketch
from ..corrections import Corrections
from ..linkage_found import Reference
from .elements import Element, element_named, from_key, from_name, is_sketch


def element_of(reference: Reference | None) -> Element | None:
    """The line or point that was picked. None for a link's name, a solid, a whole sketch, or what has been deleted."""
    if reference is None or not is_sketch(reference.target):
        return None
    if reference.key:
        return from_key(reference.target.Document, reference.key)
    name = reference.name or reference.subname
    return element_named(reference.target, name) if name else None


def is_whole_sketch(reference: Reference) -> bool:
    return is_sketch(reference.target) and not (reference.name or reference.subname or reference.key)


@dataclass(frozen=True)
class Asked:
    blocks: Collection[Element] = ()  # points where the user wants a sliding block, to give it a mass
    sketches: Sequence[Sketch] = ()  # those that count beside the source. With none, they are found
    corrections: Corrections = field(default_factory=Corrections)
    weighs_shapes: bool = True  # or else, as an analysis saved earlier does, only straight bars
    finds_cams: bool = True  # or else, as an analysis saved earlier does, rods and slots
    pressure_angle: float = 0.0

    @property
    def unwanted_lines(self) -> set[Element]:
        elements = (element_of(picked.reference) for picked in self.corrections.left_out)
        return {element.whole for element in elements if element is not None}

    def is_unwanted(self, sketch: Sketch) -> bool:
        references = (picked.reference for picked in self.corrections.left_out)
        return any(reference.target is sketch and is_whole_sketch(reference) for reference in references)


def require_valid_picks(source: Sketch, asked: Asked) -> None:
    """What is left out is never looked for in the reading, so a slip there would pass in silence."""
    for item, reference in asked.corrections.left_out:
        if reference.target is None or (reference.key and element_of(reference) is None):
            text = f"'{item}' is on something that has been deleted. Pick it again, or delete '{item}'."
            raise refusal("broken_reference", text, [item])
        if is_whole_sketch(reference) and reference.target is source:
            text = f"'{item}' leaves out '{source.Label}', which is what is analysed. Pick one of its lines."
            raise refusal("bad_place", text, [item])
        if is_sketch(reference.target) and not (reference.key or is_whole_sketch(reference)):
            try:
                from_name(reference.target, reference.name or reference.subname)
            except InputError as error:
                raise in_context(error, f"'{item}'", [item]) from None
