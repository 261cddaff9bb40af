"""The free-body diagram of each link at one position, and what the graphical method reads from it."""

from dataclasses import dataclass
from itertools import accumulate, combinations

from ..equations.linkage import Linkage
from ..equations.scope import Point
from ..results.actions import Action
from ..vectors import cross, dot, xy
from .chains import first_row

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


def _line_of_action(at: complex, force: complex, moment: float) -> complex:
    """The point nearest `at` where the force alone also gives the couple."""
    return at - 1j * force * moment / abs(force) ** 2


def free_body(linkage: Linkage, link: int, actions: list[Action]) -> FreeBody:
    own = [
        (a.name, a.kind, first_row(a.push.at), first_row(a.push.force), first_row(a.push.moment).real)
        for a in actions
        if a.push.link == link
    ]
    small = _NEGLIGIBLE * max((abs(force) + abs(moment) / linkage.size for *_, force, moment in own), default=0.0)
    own = [one for one in own if abs(one[3]) + abs(one[4]) / linkage.size > small]
    center, inertia_force, inertia_couple = next((one[2:] for one in own if one[1] == "inertia"), (0j, 0j, 0.0))
    shifted = _line_of_action(center, inertia_force, inertia_couple) if abs(inertia_force) > small else None

    # Pins that share a point act as one force. A couple counts only if its own force can stand for it.
    lines: dict[object, tuple[complex, complex]] = {}
    couples = False
    for index, (name, kind, at, force, moment) in enumerate(own):
        if abs(force) <= small:
            couples = True
        elif kind == "joint" and linkage.pair(name).slides == () and abs(moment) <= small * linkage.size:
            key = (round(at.real / linkage.size, 9), round(at.imag / linkage.size, 9))
            lines[key] = (at, lines.get(key, (at, 0j))[1] + force)
        else:
            lines[index] = (_line_of_action(at, force, moment), force)
    forces = [] if couples else [line for line in lines.values() if abs(line[1]) > small]
    tension = concurrency = None
    if len(forces) == 2 and abs(span := forces[1][0] - forces[0][0]) > _NEGLIGIBLE * linkage.size:
        tension = float(dot(span / abs(span), forces[1][1]))
    if len(forces) == 3:
        (a, along_a), (b, along_b) = max(
            combinations(forces, 2), key=lambda two: abs(cross(*(f / abs(f) for _, f in two)))
        )
        if abs(cross(along_a, along_b)) > 1e-7 * abs(along_a * along_b):
            concurrency = xy(a + along_a * cross(b - a, along_b) / cross(along_a, along_b))
    return FreeBody(
        link=linkage.bodies[link].name,
        actions=tuple(Acting(name, kind, xy(at), xy(force), moment) for name, kind, at, force, moment in own),
        inertia_force=xy(inertia_force),
        inertia_couple=inertia_couple,
        offset=None if shifted is None else abs(shifted - center),
        offset_point=None if shifted is None else xy(shifted),
        member={2: "two-force", 3: "three-force"}.get(len(forces)),
        tension=tension,
        concurrency=concurrency,
        polygon=tuple(map(xy, accumulate((one[3] for one in own if abs(one[3]) > small), initial=0j))),
    )
