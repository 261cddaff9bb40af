"""Moves a scratch copy of the sketches a little, in every way that it can, and records where all points go."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import FreeCAD

import numpy as np

from ....core.errors import refusal
from ....core.vectors import Array, Rows
from ...host.geometry import MM, array, containers_of, matrix, moved
from ...host.scratch import scratch_document
from ...host.shape_types import Geometry
from ...host.types import Document, Sketch
from .elements import Element, numbered_geometry, operands, points_of, sketch_named
from .families import plane_of
from .parameters import Parameter

_NUDGE = 0.03  # radians, or a fraction of the shortest line
_SHAKES = 3
_JUMP = 0.3  # of the longest line: a point that moves this far has gone to another pose
_ACCEPTED = 2e-3  # millimetres: the Sketcher leaves a drawing alone that misses its dimensions by less


@dataclass
class Samples:
    """The first sample is the drawn pose."""

    sketches: list[Sketch]
    tracks: dict[Element, Rows]  # each point in the plane, in metres, by sample
    changes: Array  # of each parameter from its drawn value, by sample
    touched: list[list[Element]] = field(default_factory=list)  # for each parameter, the geometry that it dimensions


class _Dimensions(NamedTuple):
    """Of one sketch, to compare before and after a parameter changes."""

    placement: Array
    values: list[float]


class _Scratch:
    def __init__(self, document: Document, sketches: list[Sketch], parameters: Sequence[Parameter]) -> None:
        self.document, self._plane = document, plane_of(sketches[0])
        self._containers = [containers_of(sketch) for sketch in sketches]
        owners = [parameter.owner for parameter in parameters]
        try:
            document.copyObject(list({obj.Name: obj for obj in (*sketches, *owners)}.values()), True)
        except RuntimeError as error:
            raise refusal(
                "unsolvable_sketch",
                f"'{sketches[0].Label}' depends on another file ({error}). Bring what it needs into this document.",
                [sketches[0].Label],
            ) from None
        self.copies = [sketch_named(document, sketch.Name) for sketch in sketches]
        for obj in document.Objects:
            obj.purgeTouched()
        for obj in (*self.copies, *document.findObjects("Spreadsheet::Sheet")):
            obj.touch()

    def settle(self) -> Sketch | None:
        """Recompute. Returns a sketch that failed, if any."""
        self.document.recompute(self.copies)
        return next((copy for copy in self.copies if not copy.isValid()), None)

    def geometry(self) -> list[list[Geometry]]:
        return [copy.Geometry for copy in self.copies]

    def restore(self, saved: list[list[Geometry]]) -> None:
        for copy, geometry in zip(self.copies, saved, strict=True):
            copy.Geometry = geometry
        self.settle()

    def snapshot(self) -> dict[Element, complex]:
        points = {}
        for copy, container in zip(self.copies, self._containers, strict=True):
            frame = container @ matrix(copy.Placement)
            for number, geometry in numbered_geometry(copy):
                for position, point in points_of(geometry).items():
                    points[Element(copy.Name, number, position)] = self._plane.flat(moved(frame, array(point)))
        return points

    def dimensions(self) -> list[_Dimensions]:
        dimensions = []
        for copy in self.copies:
            values = [constraint.Value if constraint.Driving else 0.0 for constraint in copy.Constraints]
            dimensions.append(_Dimensions(matrix(copy.Placement), values))
        return dimensions

    def shake(self, reach: float, random: np.random.Generator, even_if_fixed: bool = False) -> None:
        """Displace the geometry at random. The solver then finds the nearest pose that the constraints allow."""
        for copy in self.copies:
            if not (copy.DoF or even_if_fixed):
                continue
            blocks = [constraint for constraint in copy.Constraints if constraint.Type == "Block"]
            blocked = {block.First for block in blocks if block.IsActive}
            geometry = copy.Geometry
            for number, curve in enumerate(geometry):
                shift, end_shift = (FreeCAD.Vector(*random.uniform(-reach, reach, 2), 0) for _ in range(2))
                if number in blocked:
                    continue
                if curve.TypeId == "Part::GeomLineSegment":
                    curve.StartPoint, curve.EndPoint = curve.StartPoint + shift, curve.EndPoint + end_shift
                else:
                    curve.translate(shift)
            copy.Geometry = geometry


def _farthest(before: dict[Element, complex], after: dict[Element, complex]) -> float:
    if after.keys() != before.keys():
        return np.inf
    return max(abs(after[element] - point) for element, point in before.items())


def sample(sketches: list[Sketch], parameters: Sequence[Parameter], held: Element | None = None) -> Samples:
    """`held` is a line to hold still, where nothing else grounds the sketch."""
    samples = _sample(sketches, parameters, held, solve_afresh=False)
    return _sample(sketches, parameters, held, solve_afresh=True) if _is_loosely_drawn(samples) else samples


def _is_loosely_drawn(samples: Samples) -> bool:
    """Whether some distance is constant once the sketch has moved, and a hair off that as drawn."""
    tracks = np.array(list(samples.tracks.values())) / MM
    if tracks.shape[1] < 3:
        return False
    distances = np.abs(tracks[:, None] - tracks)
    hair = np.abs(distances[..., 0] - distances[..., 1])
    return bool(((np.ptp(distances[..., 1:], axis=2) < 1e-3 * hair) & (hair > 1e-6) & (hair < _ACCEPTED)).any())


def _sample(
    sketches: list[Sketch], parameters: Sequence[Parameter], held: Element | None, solve_afresh: bool
) -> Samples:
    with scratch_document() as document:
        scratch = _Scratch(document, sketches, parameters)
        for parameter in parameters:
            parameter.release(document)
        if held is not None:
            _hold(sketch_named(document, held.sketch), held.number)
        if solve_afresh:
            scratch.shake(10 * _ACCEPTED, np.random.default_rng(0), even_if_fixed=True)
        if (failed := scratch.settle()) is not None:
            raise refusal(
                "unsolvable_sketch",
                f"The sketch '{failed.Label}' cannot be solved: "
                f"{failed.getStatusString().strip()} Correct its constraints.",
                [failed.Label],
            )
        poses = [scratch.snapshot()]
        lengths = [curve.length() for copy in scratch.copies for curve in copy.Geometry if hasattr(curve, "length")]
        longest = max(lengths, default=1.0)
        shortest = max(min(lengths, default=1.0), longest / 20)
        changes = [np.zeros(len(parameters))]
        touched = []
        for index, parameter in enumerate(parameters):
            before = scratch.dimensions()
            if parameter.kind != "geometric":
                for change in _nudges(scratch, parameter, poses[-1], shortest, longest):
                    poses.append(scratch.snapshot())
                    changes.append(changes[-1].copy())
                    changes[-1][index] += change
            touched.append(_dimensioned(scratch, parameter, before))
        if any(copy.DoF for copy in scratch.copies):
            _add_shaken_poses(scratch, poses, 1 + 2 * len(parameters) + _SHAKES, shortest, longest)
            changes += [changes[-1]] * (len(poses) - len(changes))
    tracks = {element: np.array([pose[element] for pose in poses]) for element in poses[0]}
    return Samples(sketches, tracks, np.array(changes), touched)


def _add_shaken_poses(
    scratch: _Scratch, poses: list[dict[Element, complex]], enough: int, shortest: float, longest: float
) -> None:
    """Shakes that make the sketch jump are undone, and later ones are gentler."""
    random = np.random.default_rng(0)
    for attempt in range(3 * _SHAKES):
        if attempt >= _SHAKES and len(poses) >= enough:
            return
        saved = scratch.geometry()
        scratch.shake(2 * _NUDGE * shortest / (1 + attempt // _SHAKES * 3), random)
        if scratch.settle() is None and _farthest(poses[-1], pose := scratch.snapshot()) < _JUMP * longest * MM:
            poses.append(pose)
        else:
            scratch.restore(saved)


def _hold(copy: Sketch, number: int) -> None:
    import Sketcher  # noqa: PLC0415 - it must be imported after FreeCAD has started

    start = copy.Geometry[number].StartPoint
    copy.addConstraint(
        [Sketcher.Constraint("DistanceX", number, 1, start.x), Sketcher.Constraint("DistanceY", number, 1, start.y)]
    )


def _nudges(
    scratch: _Scratch, parameter: Parameter, pose: dict[Element, complex], shortest: float, longest: float
) -> Iterator[float]:
    """Change a parameter twice, by steps that the sketch follows without a jump. Yields each change."""
    document = scratch.document
    value = parameter.read(document)

    def attempt(step: float) -> float:
        """How far the sketch moved."""
        try:
            parameter.write(document, value + step)
        except (ValueError, RuntimeError):
            return np.inf
        return _farthest(pose, scratch.snapshot()) if scratch.settle() is None else np.inf

    step = np.degrees(_NUDGE) if parameter.kind == "angle" else _NUDGE * shortest
    if parameter.kind == "number":  # of unknown scale: try it, and aim at the usual movement
        probe = attempt(1e-3)
        step = 1e-3 * _NUDGE * shortest * MM / probe if 1e-12 < probe < np.inf else 1.0
    done = 0
    for factor in (1.0, 1.0, -1.0, -1.0, 0.1, 0.1, -0.1, -0.1):
        saved = scratch.geometry()
        if attempt(float(step * factor)) < _JUMP * longest * MM and (change := parameter.read(document) - value):
            value, pose, done = value + change, scratch.snapshot(), done + 1
            yield change
            if done == 2:
                return
        else:
            attempt(0.0)
            scratch.restore(saved)
    raise refusal(
        "unsolvable_sketch",
        f"The sketch cannot follow a change of '{parameter.text}'. "
        "Remove the constraint that holds it, or choose another driver.",
        [parameter.owner.Label],
    )


def _dimensioned(scratch: _Scratch, parameter: Parameter, before: list[_Dimensions]) -> list[Element]:
    elements: list[Element] = []
    for copy, old, new in zip(scratch.copies, before, scratch.dimensions(), strict=True):
        for index, constraint in enumerate(copy.Constraints):
            is_own = copy.Name == parameter.owner.Name and index == parameter.constraint
            if is_own or old.values[index] != new.values[index]:
                elements += operands(copy.Name, constraint)
        if not np.allclose(old.placement, new.placement, rtol=0, atol=1e-9):
            elements += [Element(copy.Name, number) for number in range(copy.GeometryCount)]
    return elements
