"""Moves a scratch copy of the sketches a little, in every way that it can, and records where all points go."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .....core.errors import refusal
from .....core.vectors import Array, Rows
from ....host.geometry import MM
from ....host.scratch import scratch_document
from ....host.types import DocumentObject, Sketch
from ...solids.pieces import Piece
from ..elements import END, MARK, START, Element, operands
from ..parameters import Parameter, of_constraint
from .copies import Dimensions, Drawing, KeptLength, Lift, Scratch

_NUDGE = 0.03  # radians, or a fraction of the shortest line
_SHAKES = 3
_PROBE = 5e-4  # of the shortest line
_JUMP = 0.3  # of the longest line: a point that moves this far has gone to another pose
_ACCEPTED = 2e-3  # millimetres: the Sketcher leaves a drawing alone that misses its dimensions by less


class Trial(NamedTuple):
    """What is to be moved, and how."""

    sketches: list[Sketch]
    parameters: Sequence[Parameter]
    held: Element | None = None  # a level line to hold still, where nothing else grounds the sketch
    frame: Element | None = None  # or a line from which all movement is seen
    kept: Sequence[KeptLength] = ()
    followers: Sequence[DocumentObject] = ()  # objects whose solids are to be watched
    lift: Lift = Lift()
    finds_cams: bool = True


class View(NamedTuple):
    """Where the line is from which all movement is seen, by sample."""

    start: Rows
    turn: Rows

    def seen(self, track: Rows) -> Rows:
        return self.start[0] + (track - self.start) / self.turn


@dataclass
class Samples:
    """The first sample is the drawn pose."""

    sketches: list[Sketch]
    tracks: dict[Element, Rows]  # each point in the plane, in metres, by sample
    changes: Array  # of each parameter from its drawn value, by sample
    touched: list[list[Element]]  # for each parameter, the geometry that it dimensions
    expressed: dict[str, list[Element]]  # the same for each value that an expression moves with one, by its text
    is_free: bool  # some of it can be dragged
    probes: dict[Element, Rows]  # as `tracks`: the drawn pose, and then pairs of poses that are a hair apart
    drawings: dict[str, Drawing]  # by the name of each sketch
    view: View
    solids: list[list[list[Piece] | None]]  # by sample, and then by follower
    lifted: Collection[tuple[str, int]]  # the constraints that the last samples do not keep
    finds_cams: bool

    def only(self, sketches: list[Sketch]) -> "Samples":
        names = {sketch.Name for sketch in sketches}
        tracks = {element: track for element, track in self.tracks.items() if element.sketch in names}
        return replace(self, sketches=[sketch for sketch in self.sketches if sketch in sketches], tracks=tracks)


def _farthest(before: dict[Element, complex], after: dict[Element, complex]) -> float:
    if after.keys() != before.keys():
        return np.inf
    return max(abs(after[element] - point) for element, point in before.items() if element.position < MARK)


def sample(trial: Trial, probes: int = 0) -> Samples:
    """`probes` is how many pairs of opposite, tiny shakes to add at the end."""
    samples = _sample(trial, probes, solve_afresh=False)
    return _sample(trial, probes, solve_afresh=True) if _is_loosely_drawn(samples) else samples


def _is_loosely_drawn(samples: Samples) -> bool:
    """Whether some distance is constant once the sketch has moved, and a hair off that as drawn."""
    tracks = np.array([track for element, track in samples.tracks.items() if element.position < MARK]) / MM
    if tracks.shape[1] < 3:
        return False
    distances = np.abs(tracks[:, None] - tracks)
    hair = np.abs(distances[..., 0] - distances[..., 1])
    return bool(((np.ptp(distances[..., 1:], axis=2) < 1e-3 * hair) & (hair > 1e-6) & (hair < _ACCEPTED)).any())


def _sample(trial: Trial, probes: int, solve_afresh: bool) -> Samples:
    sketches, parameters = trial.sketches, trial.parameters
    with scratch_document() as document:
        scratch = Scratch(document, sketches, parameters, trial.followers)
        for kept in trial.kept:
            scratch.keep_length(kept)
        for parameter in parameters:
            parameter.release(document)
        if trial.held is not None:
            scratch.hold(trial.held)
        if solve_afresh:
            scratch.shake(10 * _ACCEPTED, np.random.default_rng(0), even_if_fixed=True)
        if (failed := scratch.settle()) is not None:
            raise refusal(
                "unsolvable_sketch",
                f"The sketch '{failed.Label}' cannot be solved: "
                f"{failed.getStatusString().strip()} Correct its constraints.",
                [failed.Label],
            )
        poses, drawings, solids = [scratch.snapshot()], scratch.drawings(), [scratch.solids()]
        lengths = [curve.length() for copy in scratch.copies for curve in copy.Geometry if hasattr(curve, "length")]
        longest = max(lengths, default=1.0)
        shortest = max(min(lengths, default=1.0), longest / 20)
        changes = [np.zeros(len(parameters))]
        touched, expressed = [], dict[str, list[Element]]()
        for index, parameter in enumerate(parameters):
            before = scratch.dimensions()
            if parameter.kind != "geometric":
                for change in _nudges(scratch, parameter, poses[-1], shortest, longest):
                    poses.append(scratch.snapshot())
                    solids.append(scratch.solids())
                    changes.append(changes[-1].copy())
                    changes[-1][index] += change
            moved = _dimensioned(scratch, parameter, before)
            touched.append([element for elements in moved.values() for element in elements])
            expressed |= {text: elements for text, elements in moved.items() if text != parameter.text}
        is_free = any(copy.DoF for copy in scratch.copies)
        if is_free:
            for pose in _shaken_poses(
                scratch, poses[-1], 1 + 2 * len(parameters) + _SHAKES - len(poses), shortest, longest
            ):
                poses.append(pose)
                solids.append(scratch.solids())
                changes.append(changes[-1])
        probed = [poses[0], *_probes(scratch, probes, max(_PROBE * shortest, 10 * _ACCEPTED))]
        if trial.lift.constraints:
            scratch.set_active(trial.lift.constraints, False)
            scratch.settle()
            for pose in _shaken_poses(scratch, poses[-1], _SHAKES, shortest, longest, trial.lift.cams):
                poses.append(pose)
                solids.append(scratch.solids())
                changes.append(changes[-1])
    return Samples(
        sketches=sketches,
        tracks=_tracks(poses, trial.frame),
        changes=np.array(changes),
        touched=touched,
        expressed=expressed,
        is_free=is_free,
        probes=_tracks(probed, trial.frame),
        drawings=drawings,
        view=_view(poses, trial.frame),
        solids=solids,
        lifted=trial.lift.constraints,
        finds_cams=trial.finds_cams,
    )


def _view(poses: list[dict[Element, complex]], frame: Element | None) -> View:
    if frame is None:
        return View(np.zeros(len(poses), complex), np.ones(len(poses), complex))
    start, end = (np.array([pose[frame._replace(position=position)] for pose in poses]) for position in (START, END))
    return View(start, np.exp(1j * np.angle((end - start) / (end - start)[0])))


def _tracks(poses: list[dict[Element, complex]], frame: Element | None) -> dict[Element, Rows]:
    view = _view(poses, frame)
    return {element: view.seen(np.array([pose[element] for pose in poses])) for element in poses[0]}


def _probes(scratch: Scratch, pairs: int, reach: float) -> list[dict[Element, complex]]:
    """The two poses of a pair differ by a movement that the sketch allows, with next to none of its curvature."""
    saved, poses = scratch.geometry(), []
    for seed in range(pairs):
        pair = []
        for sign in (1, -1):
            scratch.shake(sign * reach, np.random.default_rng(seed))
            if scratch.settle() is None:
                pair.append(scratch.snapshot())
            scratch.restore(saved)
        if len(pair) == 2:
            poses += pair
    return poses


def _shaken_poses(
    scratch: Scratch,
    last: dict[Element, complex],
    wanted: int,
    shortest: float,
    longest: float,
    spared: Collection[Element] = (),
) -> Iterator[dict[Element, complex]]:
    """Shakes that make the sketch jump are undone, and later ones are gentler."""
    random = np.random.default_rng(0)
    for attempt in range(3 * _SHAKES):
        if attempt >= _SHAKES and wanted <= 0:
            return
        saved = scratch.geometry()
        scratch.shake(2 * _NUDGE * shortest / (1 + attempt // _SHAKES * 3), random, spared=spared)
        if scratch.settle() is None and _farthest(last, pose := scratch.snapshot()) < _JUMP * longest * MM:
            last, wanted = pose, wanted - 1
            yield pose
        else:
            scratch.restore(saved)


def _nudges(
    scratch: Scratch, parameter: Parameter, pose: dict[Element, complex], shortest: float, longest: float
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


def _dimensioned(scratch: Scratch, parameter: Parameter, before: list[Dimensions]) -> dict[str, list[Element]]:
    """The geometry of each value that changed."""
    moved = {}
    for copy, old, new in zip(scratch.copies, before, scratch.dimensions(), strict=True):
        for index, constraint in enumerate(copy.Constraints):
            is_own = copy.Name == parameter.owner.Name and index == parameter.constraint
            if is_own or old.values[index] != new.values[index]:
                moved[of_constraint(copy, index).text] = operands(copy.Name, constraint)
        if not np.allclose(old.placement, new.placement, rtol=0, atol=1e-9):
            moved[f"{copy.Name}.Placement"] = [Element(copy.Name, number) for number in range(copy.GeometryCount)]
    return moved
