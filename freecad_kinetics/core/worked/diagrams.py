"""The free-body diagram of each link at one position, and what the graphical method reads from it."""

from dataclasses import dataclass
from itertools import accumulate, combinations
from typing import NamedTuple

from ..equations.linkage import Linkage
from ..equations.scope import Point
from ..results.actions import Action
from ..vectors import cross, dot, first_row, xy

_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class Acting:
    """A force at a point, and a couple. `kind` is "joint", "driver", "load", "weight" or "inertia"."""

    name: str
    kind: str
    at: Point
    force: Point
    moment: float


@dataclass(frozen=True)
class FreeBody:
    """All that acts on a link, with its inertia force and couple: together they are in equilibrium.

    The inertia force alone, moved sideways by `offset` (h = I·α / m·a) to `offset_point`, has the same
    effect as both. `member` is "two-force", with its `tension` (negative in compression), or
    "three-force", with its point of `concurrency` unless the forces are parallel. `polygon` has the
    corners of the forces laid head to tail, and ends where it starts.
    """

    link: str
    actions: tuple[Acting, ...]
    inertia_force: Point
    inertia_couple: float
    offset: float | None
    offset_point: Point | None
    member: str | None
    tension: float | None
    concurrency: Point | None
    polygon: tuple[Point, ...]


class _Applied(NamedTuple):
    """An `Acting`, with its vectors as complex numbers."""

    name: str
    kind: str
    at: complex
    force: complex
    moment: float

    def size(self, arm: float) -> float:
        return abs(self.force) + abs(self.moment) / arm


class _Line(NamedTuple):
    """A force, and a point on its line of action."""

    at: complex
    force: complex


def _line_of_action(at: complex, force: complex, moment: float) -> complex:
    """The point nearest `at` where the force alone also gives the couple."""
    return at - 1j * force * moment / abs(force) ** 2


def _applied(action: Action) -> _Applied:
    push = action.push
    return _Applied(action.name, action.kind, first_row(push.at), first_row(push.force), first_row(push.moment).real)


def _lines(linkage: Linkage, own: list[_Applied], small: float) -> list[_Line]:
    """Pins that share a point act as one force. A couple with no force to stand for it leaves no lines at all."""
    lines: dict[object, _Line] = {}
    for index, (name, kind, at, force, moment) in enumerate(own):
        if abs(force) <= small:
            return []
        if kind == "joint" and linkage.pair(name).slides == () and abs(moment) <= small * linkage.size:
            key = (round(at.real / linkage.size, 9), round(at.imag / linkage.size, 9))
            lines[key] = _Line(at, lines.get(key, _Line(at, 0j)).force + force)
        else:
            lines[index] = _Line(_line_of_action(at, force, moment), force)
    return [line for line in lines.values() if abs(line.force) > small]


def _tension(lines: list[_Line], size: float) -> float | None:
    near, far = lines
    span = far.at - near.at
    return float(dot(span / abs(span), far.force)) if abs(span) > _NEGLIGIBLE * size else None


def _concurrency(lines: list[_Line]) -> Point | None:
    """From the two lines that cross most steeply."""

    def steepness(two: tuple[_Line, _Line]) -> float:
        first, second = (line.force / abs(line.force) for line in two)
        return float(abs(cross(first, second)))

    a, b = max(combinations(lines, 2), key=steepness)
    if abs(cross(a.force, b.force)) > 1e-7 * abs(a.force * b.force):
        return xy(a.at + a.force * cross(b.at - a.at, b.force) / cross(a.force, b.force))
    return None


def free_body(linkage: Linkage, link: int, actions: list[Action]) -> FreeBody:
    own = [_applied(action) for action in actions if action.push.link == link]
    small = _NEGLIGIBLE * max((applied.size(linkage.size) for applied in own), default=0.0)
    own = [applied for applied in own if applied.size(linkage.size) > small]
    inertia = next((applied for applied in own if applied.kind == "inertia"), _Applied("", "inertia", 0j, 0j, 0.0))
    shifted = _line_of_action(inertia.at, inertia.force, inertia.moment) if abs(inertia.force) > small else None
    lines = _lines(linkage, own, small)
    forces = [applied.force for applied in own if abs(applied.force) > small]
    return FreeBody(
        link=linkage.bodies[link].name,
        actions=tuple(Acting(name, kind, xy(at), xy(force), moment) for name, kind, at, force, moment in own),
        inertia_force=xy(inertia.force),
        inertia_couple=inertia.moment,
        offset=None if shifted is None else abs(shifted - inertia.at),
        offset_point=None if shifted is None else xy(shifted),
        member={2: "two-force", 3: "three-force"}.get(len(lines)),
        tension=_tension(lines, linkage.size) if len(lines) == 2 else None,
        concurrency=_concurrency(lines) if len(lines) == 3 else None,
        polygon=tuple(map(xy, accumulate(forces, initial=0j))),
    )
