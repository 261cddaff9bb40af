"""What an analysis asks of the reading of its sketch."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from ...host.types import Sketch
from ..corrections import Corrections
from .elements import Element

# The kinds of finding that only sketches give.
KINDS = ("assumed_tie", "could_be_weighed", "maybe_outline", "second_mechanism", "kept_length", "unmodelled_tie")


@dataclass(frozen=True)
class Asked:
    blocks: Collection[Element] = ()  # points where the user wants a sliding block, to give it a mass
    sketches: Sequence[Sketch] = ()  # those that count beside the source. With none, they are found
    corrections: Corrections = field(default_factory=Corrections)
    weighs_shapes: bool = True  # or else, as an analysis saved earlier does, only straight bars
    pressure_angle: float = 0.0
