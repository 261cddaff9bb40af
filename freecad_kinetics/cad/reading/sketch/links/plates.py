"""Which of one link's closed outlines are plates, and which are their holes."""

from dataclasses import dataclass

from ....host.types import Shape
from ..motion.bodies import Stroke

_SAME = 1e-6  # of an area: far above the solver's error


@dataclass(eq=False)
class Loop:
    strokes: list[Stroke]
    face: Shape
    is_frame: bool = False  # of bars that join joints or other lines, and so no hole
    is_on_pivot: bool = False  # a circle that cannot be seen to turn, and so no plate

    @property
    def is_straight(self) -> bool:
        return all(stroke.is_straight for stroke in self.strokes)

    @property
    def center(self) -> int | None:
        """The node of a circle or an ellipse."""
        return self.strokes[0].nodes[0] if len(self.strokes) == 1 else None

    def share_in(self, face: Shape) -> float:
        if not self.face.BoundBox.intersect(face.BoundBox):
            return 0.0
        return self.face.common(face).Area / self.face.Area

    def lies_within(self, outer: "Loop") -> bool:
        return self.face.Area < (1 - _SAME) * outer.face.Area and self.share_in(outer.face) > 0.999

    def repeats(self, other: "Loop") -> bool:
        return abs(self.face.Area / other.face.Area - 1) <= _SAME and self.share_in(other.face) > 0.999

    def overlaps(self, other: "Loop") -> bool:
        return self.share_in(other.face) > _SAME


class Nest:
    """Sorts loops by what they lie within. One that is drawn twice counts once."""

    def __init__(self, loops: list[Loop]) -> None:
        self.used: list[Loop] = []  # all that are no bars
        self.outer: list[Loop] = []
        self.on_pivots: list[Loop] = []
        self.guesses: list[tuple[Loop, str]] = []
        self._depths: dict[Loop, int] = {}  # even for a plate, odd for a hole
        self._loops: list[Loop] = []
        twins = {}
        for loop in sorted(loops, key=lambda loop: -loop.face.Area):
            twins[loop] = next(filter(loop.repeats, self._loops), loop)
            if twins[loop] is loop:
                self._loops.append(loop)
        self._within = {
            outer: [loop for loop in self._loops if not loop.is_frame and loop.lies_within(outer)]
            for outer in self._loops
        }
        for loop in self._loops:
            self._sort(loop)
        self.used = [loop for loop, twin in twins.items() if twin in self.used]
        self._note_crossings()

    def _sort(self, loop: Loop) -> None:
        """After all that are larger."""
        around = [depth for outer, depth in self._depths.items() if loop in self._within[outer]]
        depth, inner = max(around, default=-1) + 1, self._within[loop]
        if depth == 0 and loop.is_on_pivot:
            self.on_pivots.append(loop)
            return
        if depth == 0 and loop.is_straight and not inner:
            return
        if loop.is_frame and any(map(loop.lies_within, self.outer)):
            return
        self.used.append(loop)
        if depth % 2 and inner and not any(self._within[each] for each in inner):
            # As a hole, it would leave what lies within it afloat.
            self.guesses.append((loop, "is taken as a boss as thick as its plate, so only what lies within it is cut"))
            return
        self._depths[loop] = depth
        if depth == 0:
            self.outer.append(loop)
        elif depth % 2 == 0:
            self.guesses.append((loop, "lies in a hole, and is taken as a hub"))

    def _note_crossings(self) -> None:
        frames = [loop for loop in self._loops if loop.is_straight and loop not in self.used]
        for index, loop in enumerate(self.outer):
            if any(map(loop.overlaps, self.outer[:index])):
                self.guesses.append((loop, "crosses an outline, and is taken to add to that plate, not to notch it"))
            for frame in frames:
                is_at_corner = any(loop.center in stroke.nodes for stroke in frame.strokes)
                if not is_at_corner and loop.overlaps(frame) and not frame.lies_within(loop):
                    self.guesses.append((loop, "crosses an outline of lines, and is taken as a plate on bars"))

    def plates(self) -> list[Shape]:
        """With their holes cut. No two overlap."""
        plates: list[Shape] = []
        for loop, depth in sorted(self._depths.items(), key=lambda item: item[1]):
            if depth % 2:
                plates = [plate.cut(loop.face) if loop.share_in(plate) else plate for plate in plates]
            else:
                under = [plate for plate in plates if loop.share_in(plate)]
                plates.append(loop.face.cut(under) if under else loop.face)
            plates = [plate for plate in plates if plate.Faces]
        return plates
