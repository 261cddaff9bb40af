"""Moves a scratch copy of the sketches a little, in every way that it can, and records where all points go."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import FreeCAD

import numpy as np

from ....core.errors import InputError
from ....core.vectors import Array, Rows
from ...host.geometry import MM, Plane, array, containers_of, line_angle, matrix, moved
from ...host.scratch import scratch_document
from .elements import Element, is_sketch, operands, points_of
from .parameters import Parameter

_NUDGE = 0.03  # radians, or a fraction of the shortest line
_SHAKES = 3


@dataclass
class Samples:
    """The first sample is the drawn pose."""

    sketches: list[Any]
    tracks: dict[Element, Rows]  # each point in the plane, in metres, by sample
    changes: Array  # of each parameter from its drawn value, by sample
    touched: list[list[Element]] = field(default_factory=list)  # for each parameter, the geometry that it dimensions


def _is_outline(sketch: Any) -> bool:
    """It is the profile of a solid."""
    for user in sketch.InList:
        for name in ("Profile", "Base", "Source"):
            linked = getattr(user, name, None)
            if (linked[0] if isinstance(linked, tuple) and linked else linked) is sketch:
                return True
    return False


def linkage_sketches(objects: Sequence[Any]) -> list[Any]:
    return [obj for obj in objects if is_sketch(obj) and not _is_outline(obj)]


def plane_of(sketch: Any) -> Plane:
    return Plane.of_frame(matrix(sketch.getGlobalPlacement()))


def family(source: Any, parameters: Sequence[Parameter]) -> list[Any]:
    """The source, and the parallel sketches that it follows, that follow it, or that follow a driver."""
    normal, found = plane_of(source).normal, [source]
    related = [obj for one in parameters for obj in (one.owner, *one.owner.InListRecursive)]
    for sketch in found:
        for other in linkage_sketches([*related, *sketch.InListRecursive, *sketch.OutListRecursive]):
            if (
                other not in found
                and other.Document is source.Document
                and line_angle(plane_of(other).normal, normal) < 1e-6
            ):
                found.append(other)
        related = []
    return found


class _Scratch:
    def __init__(self, document: Any, sketches: list[Any], parameters: Sequence[Parameter]) -> None:
        self.document, self._plane = document, plane_of(sketches[0])
        self._containers = [containers_of(sketch) for sketch in sketches]
        wanted = list({obj.Name: obj for obj in (*sketches, *(one.owner for one in parameters))}.values())
        try:
            document.copyObject(wanted, True)
        except RuntimeError as error:
            raise InputError(
                f"'{sketches[0].Label}' depends on another file ({error}). Bring what it needs into this document."
            ) from None
        self.copies = [document.getObject(sketch.Name) for sketch in sketches]
        for obj in document.Objects:
            obj.purgeTouched()
        for obj in (*self.copies, *document.findObjects("Spreadsheet::Sheet")):
            obj.touch()

    def settle(self) -> Any:
        """Recompute. Returns a sketch that failed, if any."""
        self.document.recompute(self.copies)
        return next((copy for copy in self.copies if not copy.isValid()), None)

    def snapshot(self) -> dict[Element, complex]:
        points = {}
        for copy, container in zip(self.copies, self._containers, strict=True):
            frame = container @ matrix(copy.Placement)
            numbered = [*enumerate(copy.Geometry), *((-1 - index, one) for index, one in enumerate(copy.ExternalGeo))]
            for number, geometry in numbered:
                for position, point in points_of(geometry).items():
                    points[Element(copy.Name, number, position)] = self._plane.flat(moved(frame, array(point)))
        return points

    def values(self) -> list[tuple[Any, Any]]:
        return [
            (matrix(copy.Placement), [one.Value if one.Driving else 0.0 for one in copy.Constraints])
            for copy in self.copies
        ]

    def shake(self, reach: float, random: np.random.Generator) -> None:
        """Displace the geometry at random. The solver then finds the nearest pose that the constraints allow."""
        for copy in self.copies:
            blocked = {one.First for one in copy.Constraints if one.Type == "Block" and one.IsActive}
            geometry = copy.Geometry
            for number, one in enumerate(geometry if copy.DoF else ()):
                shifts = [FreeCAD.Vector(*random.uniform(-reach, reach, 2), 0) for _ in range(2)]
                if number in blocked:
                    continue
                if one.TypeId == "Part::GeomLineSegment":
                    one.StartPoint, one.EndPoint = one.StartPoint + shifts[0], one.EndPoint + shifts[1]
                else:
                    one.translate(shifts[0])
            if copy.DoF:
                copy.Geometry = geometry


def _farthest(before: dict[Element, complex], after: dict[Element, complex]) -> float:
    return (
        max(abs(after[element] - point) for element, point in before.items())
        if after.keys() == before.keys()
        else np.inf
    )


def sample(sketches: list[Any], parameters: Sequence[Parameter], held: Element | None = None) -> Samples:
    """`held` is a line to hold still, where nothing else grounds the sketch."""
    with scratch_document() as document:
        scratch = _Scratch(document, sketches, parameters)
        for one in parameters:
            one.release(document)
        if held is not None:
            _hold(document.getObject(held.sketch), held.number)
        if (failed := scratch.settle()) is not None:
            raise InputError(
                f"The sketch '{failed.Label}' cannot be solved: "
                f"{failed.getStatusString().strip()} Correct its constraints."
            )
        poses = [scratch.snapshot()]
        lengths = [one.length() for copy in scratch.copies for one in copy.Geometry if hasattr(one, "length")]
        longest = max(lengths, default=1.0)
        shortest = max(min(lengths, default=1.0), longest / 20)
        changes = [np.zeros(len(parameters))]
        touched = []
        for index, one in enumerate(parameters):
            before = scratch.values()
            for change in _nudges(scratch, one, poses[-1], shortest, longest) if one.kind != "geometric" else ():
                poses.append(scratch.snapshot())
                changes.append(changes[-1] + change * (np.arange(len(parameters)) == index))
            touched.append(_dimensioned(scratch, one, before))
        random = np.random.default_rng(0)
        for attempt in range(3 * _SHAKES if any(copy.DoF for copy in scratch.copies) else 0):
            if attempt >= _SHAKES and len(poses) >= 1 + 2 * len(parameters) + _SHAKES:
                break
            saved = [copy.Geometry for copy in scratch.copies]
            scratch.shake(2 * _NUDGE * shortest / (1 + attempt // _SHAKES * 3), random)
            if scratch.settle() is None and _farthest(poses[-1], pose := scratch.snapshot()) < 0.3 * longest * MM:
                poses.append(pose)
                changes.append(changes[-1])
            else:
                for copy, geometry in zip(scratch.copies, saved, strict=True):
                    copy.Geometry = geometry
                scratch.settle()
    return Samples(
        sketches,
        {element: np.array([pose[element] for pose in poses]) for element in poses[0]},
        np.array(changes),
        touched,
    )


def _hold(copy: Any, number: int) -> None:
    import Sketcher  # noqa: PLC0415 - it must be imported after FreeCAD has started

    start = copy.Geometry[number].StartPoint
    copy.addConstraint(
        [Sketcher.Constraint("DistanceX", number, 1, start.x), Sketcher.Constraint("DistanceY", number, 1, start.y)]
    )


def _nudges(
    scratch: _Scratch, one: Parameter, pose: dict[Element, complex], shortest: float, longest: float
) -> Iterator[float]:
    """Change a parameter twice, by steps that the sketch follows without a jump. Yields each change."""
    document = scratch.document
    value = one.read(document)

    def attempt(step: float) -> float:
        """How far the sketch moved."""
        try:
            one.write(document, value + step)
        except (ValueError, RuntimeError):
            return np.inf
        return _farthest(pose, scratch.snapshot()) if scratch.settle() is None else np.inf

    step = np.degrees(_NUDGE) if one.kind == "angle" else _NUDGE * shortest
    if one.kind == "number":  # of unknown scale: try it, and aim at the usual movement
        probe = attempt(1e-3)
        step = 1e-3 * _NUDGE * shortest * MM / probe if 1e-12 < probe < np.inf else 1.0
    done = 0
    for factor in (1.0, 1.0, -1.0, -1.0, 0.1, 0.1, -0.1, -0.1):
        saved = [copy.Geometry for copy in scratch.copies]
        if attempt(float(step * factor)) < 0.3 * longest * MM and (change := one.read(document) - value):
            value, pose, done = value + change, scratch.snapshot(), done + 1
            yield change
            if done == 2:
                return
        else:
            attempt(0.0)
            for copy, geometry in zip(scratch.copies, saved, strict=True):
                copy.Geometry = geometry
            scratch.settle()
    raise InputError(
        f"The sketch cannot follow a change of '{one.text}'. "
        "Remove the constraint that holds it, or choose another driver."
    )


def _dimensioned(scratch: _Scratch, one: Parameter, before: list[tuple[Any, Any]]) -> list[Element]:
    found: list[Element] = []
    for copy, (placed, old), (moved_to, new) in zip(scratch.copies, before, scratch.values(), strict=True):
        for index, constraint in enumerate(copy.Constraints):
            if old[index] != new[index] or (copy.Name, index) == (one.owner.Name, one.constraint):
                found += operands(copy.Name, constraint)
        if not np.allclose(placed, moved_to, rtol=0, atol=1e-9):
            found += [Element(copy.Name, number) for number in range(copy.GeometryCount)]
    return found
