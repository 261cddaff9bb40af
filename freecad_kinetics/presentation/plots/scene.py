"""The mechanism at one position as plain shapes in the plane: links, arrows, arcs, diagrams and labels.

Nothing here draws. matplotlib, FreeCAD's shapes and its scene graph all show these same shapes.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from ...core.beams.bar import QUANTITIES
from ...core.beams.internal import InternalForces
from ...core.inner import bars_of, diagram_outline, linkage_of, member_of, rows_with_forces
from ...core.model.loads import Spring
from ...core.model.transmissions import Gear, Rack
from ...core.results.actions import Action, body_actions, concentrated_actions, motion_of
from ...core.results.result import Result
from ...core.vectors import Array, Mask, Rows, spread
from ..blocks import ROUND_OFF, Value, cell_text
from ..cams.contours import contours_of, on_surface
from ..cams.figures import cams_left
from ..free.figures import stopped_joints
from ..guides import driven_guides, push_of
from ..names import short_name
from .given_paths import given_paths
from .labels import Label as Label
from .labels import spread_out
from .polygons import arc, arrow, lobes
from .round_off import round_off

# After Okabe and Ito's colours, which stay apart for colour-blind readers, on light and on dark.
COLORS = {
    "joint": "#1487DC",
    "driver": "#009E73",
    "load": "#D55E00",
    "weight": "#D55E00",
    "inertia": "#CC79A7",
    "link": "#8A929B",
    "caption": "#4A535C",
    "diagram": "#9F72CF",
    "path": "#E69F00",
    "positive": "#56B4E9",
    "negative": "#E69F00",
}
_LONGEST_ARROW = 0.36  # of the extent
_TALLEST_DIAGRAM = 0.1
_SLIGHT = 0.005
_CROWD = 12  # joints
_LARGEST = 5  # that show of a crowd
_BLOCK = np.array([1.5 + 1j, -1.5 + 1j, -1.5 - 1j, 1.5 - 1j, 1.5 + 1j])
_DISC, _MASS_RADIUS = np.exp(1j * np.linspace(0, math.tau, 24, endpoint=False)), 0.025
_HUB = 0.6 * np.concatenate([_DISC, [1, 3]])  # with a mark that shows it turn
_BARREL = np.array([0, 0.08, 0.08 + 1j, 1 + 1j, 1 - 1j, 0.08 - 1j, 0.08])
_PIVOT = np.array([0, -1 - 1.7j, 1 - 1.7j, 0])


class Shape(NamedTuple):
    """A filled polygon, or with `filled` false a line through the points."""

    key: str
    kind: str
    points: Rows
    filled: bool = True

    @property
    def is_contour(self) -> bool:
        """Of a cam, a follower or a Geneva drive."""
        return self.kind == "link" and self.key.startswith("contour ")


@dataclass
class Scene:
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    force_scale: float = 0.0  # metres for each newton
    joints_left_out: int = 0


@dataclass(frozen=True)
class View:
    """What to show. With `link`, that link alone as a free body."""

    arrows: bool = True
    inertia: bool = False
    paths: bool = True
    crowd: Literal["largest", "visible", "all"] = "visible"  # which joints show, if there are many
    link: str | None = None
    diagram: str | None = None
    scale: float = 1.0
    steady: bool = False  # one scale for all rows, as an animation needs
    letter: float = 1 / 62  # the width of a letter, for the extent


def _on_row(values: Rows, row: int) -> complex:
    """What is the same on all rows is kept as one number."""
    return complex(values[row] if np.ndim(values) else values)


def _corners(points: Rows) -> list[complex]:
    x, y = np.ravel(np.real(points)), np.ravel(np.imag(points))
    return [complex(end.reduce(x), end.reduce(y)) for end in (np.fmin, np.fmax)]


class PointMass(NamedTuple):
    """It is part of its link's mass already, and is only drawn."""

    name: str
    link: str
    at: complex
    mass: float


class Stage:
    """Makes the scenes of one result. What holds for all rows is worked out once."""

    def __init__(
        self,
        result: Result,
        internal: InternalForces | None = None,
        extent: float = 0.0,
        masses: Sequence[PointMass] = (),
    ) -> None:
        self.result, self.internal, self._masses = result, internal, masses
        self._motion = motion = motion_of(result)
        linkage = self._linkage = linkage_of(result.mechanism)
        self._actions = [*concentrated_actions(result, motion), *body_actions(result, motion)]
        self._contours = list(contours_of(linkage, motion))
        self._outlines: dict[int, list[tuple[complex, complex]]] = {}
        for link in result.mechanism.links:
            if index := linkage.scope.links[link.name]:  # 0 is the ground
                self._outlines[index] = self._outline(index, bars_of(link, linkage.scope))
        drawn = np.array([point for lines in self._outlines.values() for line in lines for point in line])
        drawn = np.concatenate([drawn, *(contour.points for contour in self._contours if contour.link)])
        self.extent = max(float(np.hypot(np.ptp(drawn.real), np.ptp(drawn.imag))), extent, linkage.size)

    @cached_property
    def _round_off(self) -> dict[str, float]:
        return round_off(self.result)

    @cached_property
    def _pushes(self) -> dict[str, Array | None]:
        return {driver: push_of(self.result, driver) for driver in (drive.name for drive in self._linkage.drives)}

    @cached_property
    def _given_paths(self) -> list[Shape]:
        paths = given_paths(self.result.mechanism)
        return [Shape(f"given path {name}", "path", points, filled=False) for name, points in paths]

    def _outline(self, link: int, bars: list[tuple[complex, complex]]) -> list[tuple[complex, complex]]:
        """A link's bars, with a spoke to each point that acts on it from elsewhere."""
        center = self._linkage.bodies[link].center
        pushes = [push for _, kind, push in self._actions if kind in ("joint", "driver", "load")]
        points = [push.drawn for push in pushes if push.link == link and push.drawn is not None]
        points += [point for contour in self._contours if contour.link == link for point in contour.held_at]
        lines = list(bars)
        for point in dict.fromkeys(points or [center]):
            feet = [a + (b - a) * min(max(((point - a) / (b - a)).real, 0), 1) for a, b in bars] or [center]
            foot = min(feet, key=lambda candidate: abs(candidate - point))
            if abs(foot - point) > 1e-6 * self._linkage.size or not lines:
                lines.append((foot, point))
        return lines

    def bounds(self) -> tuple[complex, complex]:
        """The corners of all that the links sweep."""
        swept = np.concatenate(
            [self._motion.position(link, p) for link, lines in self._outlines.items() for line in lines for p in line]
        )
        for contour in self._contours:
            for point in contour.points[:: max(1, len(contour.points) // 60)]:
                swept = np.append(swept, _corners(self._motion.position(contour.link, point)))
        swept = np.append(
            swept[np.isfinite(swept)],
            [pair.point_on(0) for pair in self._linkage.pairs if 0 in (pair.first, pair.second)],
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
            if kind in ("joint", "driver", "load") and push.link and push.drawn is not None and push.drawn not in seen:
                seen.add(push.drawn)
                points = push.at[np.isfinite(push.at)] if np.ndim(push.at) else np.zeros(0)
                if len(points) > 1 and np.abs(points - points[0]).max() > 1e-6 * self.extent:
                    yield Shape(f"path {name}", "path", points[:: max(1, len(points) // 720)], filled=False)

    def skeleton(self, row: int, only: str | None = None) -> Iterator[Shape]:
        small = 0.022 * self.extent
        for link, lines in self._outlines.items():
            name, turn = self._linkage.bodies[link].name, self._motion.turn[link][row]
            if only not in (None, name) or not np.isfinite(turn):
                continue
            for index, (a, b) in enumerate(lines):
                points = np.array([self.position(link, a, row), self.position(link, b, row)])
                if abs(a - b) <= 1e-6 * self._linkage.size:  # a link with no length shows as a block along its guide
                    points = points[0] + small * turn * self._stub(link)
                yield Shape(f"link {name} {index}", "link", points, filled=False)
        if only is None:
            yield from self._supports(small)

    def _stub(self, link: int) -> Rows:
        """A block, or the hub of a cam or a wheel."""
        pairs = [pair for pair in self._linkage.pairs if pair.slides and not pair.contact]
        if guides := [pair.effort.force for pair in pairs if pair.second == link]:
            return guides[0] * _BLOCK
        return _HUB if any(contour.link == link for contour in self._contours) else _BLOCK

    def contours(self, row: int, only: str | None = None) -> Iterator[Shape]:
        """They are in every scene, since a real part need not have the shape that was analysed."""
        for joint, part, link, points, _ in self._contours:
            turn = _on_row(self._motion.turn[link], row)
            if only in (None, self._linkage.bodies[link].name) and np.isfinite(turn):
                posed = self.position(link, complex(points[0]), row) + turn * (points - points[0])
                yield Shape(f"contour {joint} {part}", "link", posed, filled=False)

    def _supports(self, small: float) -> Iterator[Shape]:
        for pair in self._linkage.pairs:
            if (pair.slides == () or pair.is_cylinder) and 0 in (pair.first, pair.second):  # a pin to the ground
                yield Shape(f"support {pair.name}", "link", pair.point_on(0) + small * _PIVOT, filled=False)
            elif pair.slides and pair.is_lower and pair.first == 0:
                travel = np.nan_to_num(self.result[f"{pair.name}.position"])
                ends = np.array([travel.min() - 2 * small, travel.max() + 2 * small]) - 1j * small
                yield Shape(f"support {pair.name}", "link", pair.at + pair.effort.force * ends, filled=False)

    @cached_property
    def _arrows(self) -> list[Action]:
        """A result has a tooth force at the wheel's centre, with a moment. It is drawn at the pitch point.

        A cam's force is likewise drawn where its follower touches.
        """
        joints = zip(self.result.mechanism.joints, self._linkage.pairs, strict=True)
        meshes = {pair.name: pair for joint, pair in joints if isinstance(joint, Gear | Rack)}
        contacts = {pair.name: pair for pair in self._linkage.contacts}
        actions = []
        for name, kind, push in self._actions:
            if kind == "joint" and (pair := meshes.get(name)):
                (tooth,) = pair.reactions
                spoke = self._motion.turned(pair.frame, -1j * tooth.force * tooth.moment)
                actions.append(Action(name, kind, push._replace(at=push.at + spoke, moment=0.0)))
            elif kind == "joint" and (pair := contacts.get(name)):
                actions.append(Action(name, kind, on_surface(self._motion, pair, push)))
            else:
                actions.append(Action(name, kind, push))
        return actions

    def _lesser_joints(self, actions: list[Action], row: int) -> list[Action]:
        def size(action: Action) -> float:
            return abs(_on_row(action.push.force, row)) + abs(_on_row(action.push.moment, row)) / self.extent

        return sorted((action for action in actions if action.kind == "joint"), key=size, reverse=True)[_LARGEST:]

    @property
    def is_crowded(self) -> bool:
        return len(self.result.mechanism.joints) > _CROWD

    def _shown(self, view: View) -> list[Action]:
        if view.link is not None:
            return [action for action in self._arrows if action.push.link == self._linkage.scope.links[view.link]]
        # A joint or driver shows once, as it acts on its second link. A load shows on each link that it moves.
        once: dict[tuple[str, str, complex | None], Action] = {}
        for action in [action for action in self._arrows if action.kind in ("joint", "driver")][::2]:
            once.setdefault((action.name, action.kind, action.push.drawn), action)
        kinds = ("load", "inertia", "weight") if view.inertia else ("load",)
        return [*once.values(), *(action for action in self._actions if action.push.link and action.kind in kinds)]

    def _largest(self, values: list[Rows], rows: Mask) -> float:
        if not values or not rows.any():
            return 0.0
        sizes = np.nan_to_num([np.abs(spread(value, len(rows))[rows]) for value in values]).max(axis=0)
        # Near a singular pose a few rows dwarf the rest, and would leave every other arrow invisible.
        capped = min(sizes.max(), 3 * np.quantile(sizes, 0.9))
        return float(capped if capped > 0 else sizes.max())

    def scene(self, row: int, view: View) -> Scene:
        scene = Scene()
        wanted: list[tuple[Label, complex]] = []
        if self.result.status[row] == "ok":
            if view.diagram is not None and self.internal is not None:
                wanted += self._add_diagrams(scene, row, view)
            if view.arrows:
                wanted = self._add_arrows(scene, row, view) + wanted
        if self.result.status[row] == "separated":
            wanted.append(self._separation(row))
        if self.result.status[row] != "unreachable":
            wanted += self._add_masses(scene, row, view)
            scene.shapes[:0] = self._cylinders(row) if view.link is None else ()
            scene.shapes[:0] = self.contours(row, view.link)
        lines = [shape.points for shape in (*self.skeleton(row, view.link), *scene.shapes)]
        along = np.linspace(0, 1, 9)[:, None]
        drawn = np.concatenate(
            [(points[:-1] + along * np.diff(points)).ravel() if len(points) < 9 else points for points in lines]
            or [np.zeros(0)]
        )
        scene.labels = spread_out(wanted, view.letter * self.extent, drawn)
        scene.shapes[:0] = self._given_paths if view.link is None else ()
        return scene

    def _separation(self, row: int) -> tuple[Label, complex]:
        """At the cam. If followers leave several, a row does not tell which, so it is between them."""
        pairs = [self._linkage.pair(name) for name in cams_left(self.result)] or self._linkage.contacts
        at = sum(_on_row(self._motion.contact(pair), row) for pair in pairs) / len(pairs)
        return Label("separated", "load", "Separated", "separated: no forces", at, at), 1

    def _cylinders(self, row: int) -> Iterator[Shape]:
        """And gas struts. Each is a barrel from its first eye, a little shorter than it ever is, and a rod."""
        for name, ends in self._telescopic.items():
            base, end = (self.position(link, drawn, row) for link, drawn in ends)
            if end != base:
                axis, barrel = (end - base) / abs(end - base), 0.8 * np.nanmin(self.result[f"{name}.length"])
                outline = base + axis * (barrel * _BARREL.real + 0.016j * self.extent * _BARREL.imag)
                yield Shape(f"cylinder {name} barrel", "link", outline, filled=False)
                yield Shape(f"cylinder {name} rod", "link", np.array([end, base + axis * barrel]), filled=False)

    @cached_property
    def _telescopic(self) -> dict[str, list[tuple[int, complex]]]:
        """The link and the drawn place of each end."""
        scope, ends = self._linkage.scope, {}
        for pair in (pair for pair in self._linkage.pairs if pair.is_cylinder):
            ends[pair.name] = [(link, pair.point_on(link)) for link in (pair.first, pair.second)]
        for load in self.result.mechanism.loads:
            if isinstance(load, Spring) and getattr(load.magnitude, "of", None) == load.name not in scope.joints:
                ends[load.name] = [
                    (scope.links[link], scope.place(at, "")) for link, at in zip(load.links, load.at, strict=True)
                ]
        return ends

    def _add_masses(self, scene: Scene, row: int, view: View) -> Iterator[tuple[Label, complex]]:
        for name, link, drawn, mass in (each for each in self._masses if view.link in (None, each.link)):
            at, key = self.position(self._linkage.scope.links[link], drawn, row), f"{name} mass"
            scene.shapes.append(Shape(key, "weight", at + _MASS_RADIUS * self.extent * _DISC))
            yield Label(key, "weight", name, f"{name} {cell_text(Value(mass, 'kg'), 3)}", at, at), -1j

    @cached_property
    def _stop_units(self) -> dict[str, str]:
        return {joint: self.result.units[f"{joint}.stop"] for joint in stopped_joints(self.result)}

    def _is_on_stop(self, joint: str, unit: str, row: int) -> bool:
        return self._stop_units.get(joint) == unit and abs(self.result[f"{joint}.stop"][row]) > self._round_off[unit]

    def _add_arrows(self, scene: Scene, row: int, view: View) -> list[tuple[Label, complex]]:
        actions, count = self._shown(view), self._motion.rows
        rows = rows_with_forces(self.result) if view.steady else np.arange(count) == row
        most_force = self._largest([action.push.force for action in actions], rows)
        most_moment = self._largest([action.push.moment for action in actions], rows)
        if most_force <= self._round_off["N"]:
            most_force = 0.0
        if most_moment <= max(self._round_off["N*m"], 1e-9 * most_force * self.extent):
            most_moment = 0.0
        scene.force_scale = _LONGEST_ARROW * self.extent * view.scale / most_force if most_force else 0.0
        wanted: list[tuple[Label, complex]] = []
        rings: dict[complex, int] = {}
        repeats: Counter[str] = Counter()
        shared = {drive.name for drive in self._linkage.drives if len(drive.by) > 1}
        guides = {guide.name for guide in driven_guides(self.result.mechanism).values()}
        crowded = view.link is None and self.is_crowded and view.crowd != "all"
        if crowded and view.crowd == "largest":
            lesser = {action.name for action in self._lesser_joints(actions, row)}
            actions = [action for action in actions if action.kind != "joint" or action.name not in lesser]
            scene.joints_left_out = len(lesser)
        for name, kind, push in actions:
            at, force, moment = (_on_row(values, row) for values in (push.at, push.force, push.moment))
            key, shown = (
                f"{kind} {name} {push.link}",
                name if kind == "load" else short_name(self.result.mechanism, name),
            )
            repeats[key] += 1
            key += "+" * (repeats[key] - 1)  # an effort that several joints on one link share
            if kind in ("inertia", "weight"):
                shown = kind if view.link else f"{shown} {kind}"
            each = " each" if kind == "driver" and name in shared else ""
            # Among many joints, those that carry next to nothing would only hide the rest under their labels.
            least = _SLIGHT if kind == "joint" and crowded else 1e-6
            if abs(force) > least * most_force > 0:
                span = force * min(scene.force_scale, 3 * self.extent / abs(force))
                scene.shapes.append(Shape(key, kind, arrow(at, span, self.extent)))
                sense = " side force" if kind == "joint" and name in guides else ""
                if kind == "driver" and (pushes := self._pushes.get(name)) is not None:
                    sense = " push" if pushes[row] > 0 else " pull"
                if kind == "joint" and self._is_on_stop(name, "N", row):
                    sense = " on its stop"
                text = f"{shown}{sense} {cell_text(Value(abs(force), 'N'), 4)}{each}"
                # At the tail, since the tip may lie on another pin.
                wanted.append((Label(key, kind, shown, text, at, 0j), -span / abs(span)))
            if abs(moment) > max(1e-6 * most_moment, least * most_force * self.extent / 4) and most_moment:
                ring = rings[at] = rings.get(at, -1) + 1
                radius = (0.09 + 0.035 * ring) * self.extent
                sweep = max(min(moment.real / most_moment, 1.15), -1.15) * 1.5 * math.pi
                scene.shapes.append(Shape(f"{key} couple", kind, arc(at, sweep, radius, self.extent)))
                sense = " on its stop" if kind == "joint" and self._is_on_stop(name, "N*m", row) else ""
                text = f"{shown}{sense} {cell_text(Value(abs(moment), 'N*m'), 4)}{each}"
                wanted.append((Label(f"{key} couple", kind, shown, text, at + 1j * radius, 0j), 1j))
        return wanted

    def _add_diagrams(self, scene: Scene, row: int, view: View) -> list[tuple[Label, complex]]:
        assert self.internal is not None and view.diagram is not None
        quantity = view.diagram
        bars = {name: bar for name, bar in self.internal.items() if view.link in (None, bar.link)}
        outlines = {name: diagram_outline(bar, quantity, row) for name, bar in bars.items()}
        peaks: dict[str, float] = {}  # each link has its own scale, or one heavy link would flatten the rest
        for name, bar in bars.items():
            values = (
                np.array([extreme.value for extreme in bar.extremes(quantity)]) if view.steady else outlines[name][1]
            )
            peaks[bar.link] = max(peaks.get(bar.link, 0.0), float(np.abs(np.nan_to_num(values)).max()))
        noise = max(self._round_off[QUANTITIES[quantity][1]], 1e-9 * max(peaks.values(), default=0.0), ROUND_OFF)
        wanted = []
        for name, (x, values) in outlines.items():
            if (most := peaks[bars[name].link]) <= noise:
                continue
            link, member = self._linkage.scope.links[bars[name].link], member_of(bars[name])
            start, axis = self.position(link, member.start, row), complex(self._motion.turn[link][row]) * member.axis
            heights = values * (_TALLEST_DIAGRAM * self.extent * view.scale / most)
            for index, lobe in enumerate(lobes(x, heights, 1e-4 * self.extent)):
                sign = "positive" if lobe.imag.sum() > 0 else "negative"
                scene.shapes.append(Shape(f"diagram {name} {index}", sign, start + axis * lobe))
            top = int(np.argmax(np.abs(heights)))
            if abs(heights[top]) > 1e-4 * self.extent:
                shown = short_name(self.result.mechanism, name)
                text = f"{shown} {quantity} {cell_text(Value(float(values[top]), QUANTITIES[quantity][1]), 3)}"
                anchor = start + axis * complex(x[top], heights[top])
                label = Label(f"diagram {name}", "diagram", f"{shown} diagram", text, anchor, 0j)
                wanted.append((label, 1j * axis * np.sign(heights[top])))
        return wanted
