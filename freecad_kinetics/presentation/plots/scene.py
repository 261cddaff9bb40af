"""The mechanism at one position as plain shapes in the plane: links, arrows, arcs, diagrams and labels.

Nothing here draws. matplotlib, FreeCAD's shapes and its scene graph all show these same shapes.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...core.beams.bar import QUANTITIES
from ...core.beams.internal import InternalForces
from ...core.inner import bars_of, diagram_outline, linkage_of, member_of, rows_with_forces
from ...core.results.actions import Action, body_actions, concentrated_actions, motion_of
from ...core.results.result import Result
from ...core.vectors import Mask, Rows, spread
from ..blocks import Value, cell_text

# After Okabe and Ito's colours, which stay apart for colour-blind readers, on light and on dark.
COLORS = {
    "joint": "#1487DC",
    "driver": "#009E73",
    "load": "#D55E00",
    "weight": "#D55E00",
    "inertia": "#CC79A7",
    "link": "#8A929B",
    "caption": "#4A535C",
    "path": "#E69F00",
    "positive": "#56B4E9",
    "negative": "#E69F00",
}
_LONGEST_ARROW = 0.36  # of the extent
_TALLEST_DIAGRAM = 0.13
_SLIGHT = 0.005
_CROWD = 12  # joints
_HEAD = 0.05
_SHAFT = 0.006


class Shape(NamedTuple):
    """A filled polygon, or with `filled` false a line through the points."""

    key: str
    kind: str
    points: Rows
    filled: bool = True


class Label(NamedTuple):
    key: str
    kind: str
    name: str
    text: str
    anchor: complex  # what it points at
    at: complex  # where its middle is


@dataclass
class Scene:
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    force_scale: float = 0.0  # metres for each newton


@dataclass(frozen=True)
class View:
    """What to show. With `link`, that link alone as a free body."""

    arrows: bool = True
    inertia: bool = False
    link: str | None = None
    diagram: str | None = None
    scale: float = 1.0
    steady: bool = False  # one scale for all rows, as an animation needs
    letter: float = 1 / 62  # the width of a letter, for the extent


def _arrow(tail: complex, span: complex, extent: float) -> Rows:
    length = abs(span)
    head = min(_HEAD * extent, 0.6 * length)
    shaft, barb = min(_SHAFT * extent, head / 5), 0.42 * head
    side = np.array([1j * shaft, length - head + 1j * shaft, length - head + 1j * barb])
    return tail + span / length * np.concatenate([side, [length], side[::-1].conjugate()])


def _arc(center: complex, sweep: float, radius: float, extent: float) -> Rows:
    """Counter-clockwise for a positive sweep, and symmetric about the top."""
    head = min(_HEAD * extent / radius, 0.6 * abs(sweep))
    shaft, barb = min(_SHAFT * extent, head * radius / 5), 0.42 * head * radius
    turns = np.exp(
        1j
        * (
            math.pi / 2
            + math.copysign(1, sweep) * np.append(np.linspace(0, abs(sweep) - head, 24), abs(sweep))
            - sweep / 2
        )
    )
    tip = [(radius + barb) * turns[-2], radius * turns[-1], (radius - barb) * turns[-2]]
    return center + np.concatenate([(radius + shaft) * turns[:-1], tip, (radius - shaft) * turns[-2::-1]])


class Stage:
    """Makes the scenes of one result. What holds for all rows is worked out once."""

    def __init__(self, result: Result, internal: InternalForces | None = None, extent: float = 0.0) -> None:
        self.result, self.internal = result, internal
        self._motion = motion = motion_of(result)
        linkage = self._linkage = linkage_of(result.mechanism)
        self._actions = [*concentrated_actions(result, motion), *body_actions(result, motion)]
        self._outlines = {
            link: self._outline(link, bars_of(one, linkage.scope))
            for one in result.mechanism.links
            if (link := linkage.scope.links[one.name])
        }
        drawn = np.array([point for lines in self._outlines.values() for line in lines for point in line])
        self.extent = max(float(np.hypot(np.ptp(drawn.real), np.ptp(drawn.imag))), extent, linkage.size)
        self._diagram_peaks: dict[str, float] = {}

    def _outline(self, link: int, bars: list[tuple[complex, complex]]) -> list[tuple[complex, complex]]:
        """A link's bars, with a spoke to each point that acts on it from elsewhere."""
        center = self._linkage.bodies[link].center
        points = [
            a.push.drawn
            for a in self._actions
            if a.push.link == link and a.push.drawn is not None and a.kind in ("joint", "load")
        ]
        lines = list(bars)
        for point in dict.fromkeys(points or [center]):
            feet = [a + (b - a) * min(max(((point - a) / (b - a)).real, 0), 1) for a, b in bars] or [center]
            foot = min(feet, key=lambda one: abs(one - point))
            if abs(foot - point) > 1e-6 * self._linkage.size or not lines:
                lines.append((foot, point))
        return lines

    def bounds(self) -> tuple[complex, complex]:
        """The corners of all that the links sweep."""
        swept = np.concatenate(
            [self._motion.position(link, p) for link, lines in self._outlines.items() for line in lines for p in line]
        )
        swept = np.append(
            swept[np.isfinite(swept)], [pair.at for pair in self._linkage.pairs if 0 in (pair.first, pair.second)]
        )
        return complex(swept.real.min(), swept.imag.min()), complex(swept.real.max(), swept.imag.max())

    def pose(self, link: str, row: int) -> tuple[complex, complex, float]:
        """A link's centre as drawn and on a row, and its rotation."""
        index = self._linkage.scope.links[link]
        return (
            self._linkage.bodies[index].center,
            complex(self._motion.center(index)[row]),
            float(self._motion.value[index][row]),
        )

    def position(self, link: int, drawn: complex, row: int) -> complex:
        return complex(spread(self._motion.position(link, drawn), self._motion.rows)[row])

    def paths(self) -> Iterator[Shape]:
        """Of each moving pin, and each point that a load acts at."""
        seen = set()
        for name, kind, push in self._actions:
            if kind in ("joint", "load") and push.link and push.drawn is not None and push.drawn not in seen:
                seen.add(push.drawn)
                points = push.at[np.isfinite(push.at)] if np.ndim(push.at) else np.zeros(0)
                if len(points) > 1 and np.abs(points - points[0]).max() > 1e-6 * self.extent:
                    yield Shape(f"path {name}", "path", points[:: max(1, len(points) // 720)], filled=False)

    def skeleton(self, row: int, only: str | None = None) -> Iterator[Shape]:
        small = 0.022 * self.extent
        for link, lines in self._outlines.items():
            name = self._linkage.bodies[link].name
            if only not in (None, name) or not np.isfinite(turn := self._motion.turn[link][row]):
                continue
            for index, (a, b) in enumerate(lines):
                ends = np.array([self.position(link, a, row), self.position(link, b, row)])
                if abs(a - b) <= 1e-6 * self._linkage.size:
                    guide = next((p.effort.force for p in self._linkage.pairs if p.slides and p.second == link), 1)
                    ends = ends[0] + small * turn * guide * np.array(
                        [1.5 + 1j, -1.5 + 1j, -1.5 - 1j, 1.5 - 1j, 1.5 + 1j]
                    )
                yield Shape(f"link {name} {index}", "link", ends, filled=False)
        for pair in self._linkage.pairs if only is None else ():
            if pair.slides == () and 0 in (pair.first, pair.second):
                yield Shape(
                    f"support {pair.name}",
                    "link",
                    pair.at + small * np.array([0, -1 - 1.7j, 1 - 1.7j, 0]),
                    filled=False,
                )
            elif pair.slides and pair.is_lower and not pair.first:
                travel = np.nan_to_num(self.result[f"{pair.name}.position"])
                ends = np.array([travel.min() - 2 * small, travel.max() + 2 * small]) - 1j * small
                yield Shape(f"support {pair.name}", "link", pair.at + pair.effort.force * ends, filled=False)

    def _shown(self, view: View) -> list[Action]:
        if view.link is not None:
            return [action for action in self._actions if action.push.link == self._linkage.scope.links[view.link]]
        # A joint or driver shows once, as it acts on its second link. A load shows on each link that it moves.
        once = {(a.name, a.kind): a for a in reversed(self._actions) if a.kind in ("joint", "driver")}
        rest = [
            a
            for a in self._actions
            if a.push.link and (a.kind == "load" or (view.inertia and a.kind in ("inertia", "weight")))
        ]
        return [*reversed(once.values()), *rest]

    def _largest(self, values: list[Rows], rows: Mask) -> float:
        sizes = np.nan_to_num([np.abs(spread(value, len(rows))[rows]) for value in values] or [[0.0]]).max(
            axis=0, initial=0.0
        )
        # Near a singular pose a few rows dwarf the rest, and would leave every other arrow invisible.
        return float(min(sizes.max(), 3 * np.quantile(sizes, 0.9)) or sizes.max()) if sizes.size else 0.0

    def scene(self, row: int, view: View) -> Scene:
        scene = Scene()
        wanted: list[tuple[Label, complex]] = []
        if self.result.status[row] == "ok":
            if view.diagram is not None and self.internal is not None:
                wanted += self._add_diagrams(scene, row, view)
            if view.arrows:
                wanted = self._add_arrows(scene, row, view) + wanted
        lines = [shape.points for shape in (*self.skeleton(row, view.link), *scene.shapes)]
        along = np.linspace(0, 1, 9)[:, None]
        drawn = np.concatenate(
            [(points[:-1] + along * np.diff(points)).ravel() if len(points) < 9 else points for points in lines]
            or [np.zeros(0)]
        )
        scene.labels = _spread_out(wanted, view.letter * self.extent, drawn)
        return scene

    def _add_arrows(self, scene: Scene, row: int, view: View) -> list[tuple[Label, complex]]:
        actions, count = self._shown(view), self._motion.rows
        rows = rows_with_forces(self.result) if view.steady else np.arange(count) == row
        most_force = self._largest([action.push.force for action in actions], rows)
        most_moment = self._largest([action.push.moment for action in actions], rows)
        most_moment *= most_moment > 1e-9 * most_force * self.extent
        scene.force_scale = _LONGEST_ARROW * self.extent * view.scale / most_force if most_force else 0.0
        wanted: list[tuple[Label, complex]] = []
        rings: dict[complex, int] = {}
        crowded = view.link is None and len(self.result.mechanism.joints) > _CROWD
        for name, kind, push in actions:
            at, force, moment = (complex(value[row] if np.ndim(value) else value) for value in push[2:])
            key, shown = f"{kind} {name} {push.link}", kind if kind in ("inertia", "weight") and view.link else name
            shown = f"{name} {kind}" if kind in ("inertia", "weight") and not view.link else shown
            # Among many joints, those that carry next to nothing would only hide the rest under their labels.
            least = _SLIGHT if kind == "joint" and crowded else 1e-6
            if abs(force) > least * most_force > 0:
                span = force * min(scene.force_scale, 3 * self.extent / abs(force))
                scene.shapes.append(Shape(key, kind, _arrow(at, span, self.extent)))
                wanted.append(
                    (
                        Label(key, kind, shown, f"{shown} {cell_text(Value(abs(force), 'N'), 4)}", at + span, 0j),
                        span / abs(span),
                    )
                )
            if abs(moment) > max(1e-6 * most_moment, least * most_force * self.extent / 4) and most_moment:
                ring = rings[at] = rings.get(at, -1) + 1
                radius = (0.09 + 0.035 * ring) * self.extent
                sweep = max(min(moment.real / most_moment, 1.15), -1.15) * 1.5 * math.pi
                scene.shapes.append(Shape(f"{key} couple", kind, _arc(at, sweep, radius, self.extent)))
                text = f"{shown} {cell_text(Value(abs(moment), 'N*m'), 4)}"
                wanted.append((Label(f"{key} couple", kind, shown, text, at + 1j * radius, 0j), 1j))
        return wanted

    def _add_diagrams(self, scene: Scene, row: int, view: View) -> list[tuple[Label, complex]]:
        assert self.internal is not None and view.diagram is not None
        quantity = view.diagram
        bars = {name: bar for name, bar in self.internal.items() if view.link in (None, bar.link)}
        outlines = {name: diagram_outline(bar, quantity, row) for name, bar in bars.items()}
        if view.steady and quantity not in self._diagram_peaks:
            self._diagram_peaks[quantity] = max(
                (abs(e.value) for bar in self.internal.values() for e in bar.extremes(quantity)), default=0.0
            )
        most = (
            self._diagram_peaks[quantity]
            if view.steady
            else max((np.abs(v).max() for _, v in outlines.values()), default=0.0)
        )
        wanted = []
        for name, (x, values) in outlines.items() if most > 1e-9 else ():
            link, member = self._linkage.scope.links[bars[name].link], member_of(bars[name])
            start, axis = self.position(link, member.start, row), complex(self._motion.turn[link][row]) * member.axis
            heights = values * (_TALLEST_DIAGRAM * self.extent * view.scale / most)
            for index, lobe in enumerate(_lobes(x, heights, 1e-4 * self.extent)):
                scene.shapes.append(
                    Shape(
                        f"diagram {name} {index}",
                        "positive" if lobe.imag.sum() > 0 else "negative",
                        start + axis * lobe,
                    )
                )
            top = int(np.argmax(np.abs(heights)))
            if abs(heights[top]) > 1e-4 * self.extent:
                text = f"{quantity} {cell_text(Value(float(values[top]), QUANTITIES[quantity][1]), 3)}"
                label = Label(
                    f"diagram {name}",
                    "caption",
                    f"{name} diagram",
                    text,
                    start + axis * complex(x[top], heights[top]),
                    0j,
                )
                wanted.append((label, 1j * axis * np.sign(heights[top])))
        return wanted


def _lobes(x: Rows, heights: Rows, least: float) -> Iterator[Rows]:
    """The parts of a curve on either side of its axis, each as a polygon."""
    lobe = [complex(x[0])]
    for x0, h0, x1, h1 in zip(x, heights, [*x[1:], x[-1]], [*heights[1:], 0.0], strict=True):
        lobe.append(complex(x0, h0))
        if h0 * h1 <= 0:
            crossing = complex(x0 + (x1 - x0) * (h0 / (h0 - h1) if h0 != h1 else 1))
            points = np.array([*lobe, crossing])
            points = points[np.append(True, np.abs(np.diff(points)) > least / 100)]
            if np.abs(points.imag).max() > least and np.ptp(points.real) > least:
                yield points
            lobe = [crossing]


_SWERVES = np.exp(1j * np.array([0, 0.5, -0.5, 1.0, -1.0, 1.6, -1.6, 2.3, -2.3, math.pi]))
_RINGS = np.arange(14)[:, None]


def _spread_out(wanted: list[tuple[Label, complex]], letter: float, drawn: Rows) -> list[Label]:
    """Put each label near its anchor and in its direction: never over another, and if it can be, over nothing drawn."""
    placed: list[Label] = []
    height = 3.2 * letter
    for label, direction in wanted:
        width, headings = letter * (len(label.text) + 2), direction * _SWERVES
        clear = 1 / np.maximum(np.abs(headings.real) / width, np.abs(headings.imag) / height) / 2
        places = (label.anchor + headings * (clear + letter / 2 + _RINGS * height / 2)).ravel()
        cost = (_RINGS + np.abs(np.angle(_SWERVES))).ravel()
        near = places[:, None] - drawn[np.abs(drawn - label.anchor) < 2 * width]
        cost = cost + 4 * ((np.abs(near.real) < width / 2) & (np.abs(near.imag) < height / 2)).any(axis=1)
        for other in placed:
            apart = places - other.at
            cost += 1e3 * (
                (np.abs(apart.real) < (width + letter * (len(other.text) + 2)) / 2) & (np.abs(apart.imag) < height)
            )
        placed.append(label._replace(at=complex(places[np.argmin(cost)])))
    return placed
