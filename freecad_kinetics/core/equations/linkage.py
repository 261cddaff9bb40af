"""A mechanism as the solver sees it: numbered bodies, and the equations that its joints state."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from ..findings import Finding
from ..vectors import Linear, Rows
from .scope import Scope
from .track import Track


class Wrench(NamedTuple):
    """What a joint's first link exerts on its second: a force at the joint, and a couple."""

    force: Rows
    moment: Rows


class Slide(NamedTuple):
    """A coordinate that moves a joint's point along `direction`, which turns with `link`.

    A cylinder's ends are `length` apart as drawn, and its `link` is a swivel: a rotation that no body has.
    A cam's slide is curved: its `track` gives the offset, which `direction` only starts out along.
    """

    coordinate: int
    direction: complex
    link: int
    length: float = 0.0
    track: Track | None = None


class SideLoad(NamedTuple):
    """A part of a joint's wrench that grows with the size of its reaction, whatever the sign.

    Friction is one; the force that pushes gears apart is another. Its magnitude is
    max(`floor`, `factor`·|g|). The gauge g is the reaction's component along `gauge`, or its
    whole force where `gauge` is None. A guide that bears at two points, `length` apart, has a gauge
    at each, and their sizes add up.
    """

    unit: Wrench
    factor: float
    gauge: Wrench | None
    is_friction: bool = False
    floor: float = 0.0
    length: float = 0.0


class Contact(Protocol):
    """What a higher pair has besides its equations: a line of action that depends on the pose.

    Each `motion` is a `Motion`. `core/equations/contacts.py` has the kinds.
    """

    @property
    def links(self) -> set[int]:
        """All that its equations are about."""

    def prepare(self, motion: Any, pair: "Pair") -> None:
        """Set the coordinates that follow from links which are placed before its own."""

    def measure(self, motion: Any, pair: "Pair", with_rates: bool) -> None:
        """Set its slides, where it took no part in placing its links."""

    def settle(self, motion: Any, pair: "Pair", with_rates: bool) -> None:
        """Once all coordinates are known, turn its frame and say where its force acts."""

    def misfits(self, motion: Any, pair: "Pair") -> list[Rows]:
        """How far its links are from touching, as a fraction of the size."""

    def side_unit(self, motion: Any, pair: "Pair", force: Rows, sense: Callable[["Pair"], Rows]) -> tuple[Wrench, Rows]:
        """Its unit side load while it carries `force`, and the speed that this works against."""


@dataclass(slots=True, eq=False)  # never changed, but a frozen one takes four times as long to build
class Pair:
    """The equations of one joint, in the drawn pose. Its wrenches turn with the link `frame`."""

    name: str
    # The links' numbers. A link's number is also that of its angle among the coordinates, and the ground's is 0.
    first: int
    second: int
    at: complex
    frame: int
    # The two links' points, which `point_on` gives, differ by these slides only. None: they are not tied.
    slides: tuple[Slide, ...] | None
    # Sums of coordinates that stay zero.
    relations: tuple[Linear, ...]
    # One unit wrench for each freedom that the joint takes away. A guide's normal force comes first.
    reactions: tuple[Wrench, ...]
    # The sum of coordinates that a driver sets, and that the results call the joint's position.
    position: Linear
    # The unit wrench that does work on `position`.
    effort: Wrench
    side_load: SideLoad | None = None
    limits: tuple[float, float] | None = None
    base: complex | None = None  # a cylinder's eye on the first link. Any other joint has `at` on both
    contact: Contact | None = None

    @property
    def rotary(self) -> bool:
        return bool(self.effort.force == 0)

    @property
    def is_lower(self) -> bool:
        """A pin, slider or slot: it holds its own point. A wheel, whose slide is tied to its turning, is none."""
        if self.slides is None or len(self.slides) > 1 or not self.reactions or self.contact:
            return False
        return not self.relations or (bool(self.slides) and self.relations == ({self.second: 1.0, self.first: -1.0},))

    @property
    def links(self) -> set[int]:
        if self.contact:
            return self.contact.links
        return {self.first, self.second} if self.is_cylinder else {self.first, self.second, self.frame}

    @property
    def is_cylinder(self) -> bool:
        """Its `frame` is a swivel that points from one eye to the other."""
        return self.base is not None

    def point_on(self, link: int) -> complex:
        return self.base if self.base is not None and link == self.first else self.at

    def other_end(self, link: int) -> int:
        return self.first if link == self.second else self.second


class Body(NamedTuple):
    name: str
    mass: float
    center: complex
    inertia: float


class Drive(NamedTuple):
    """A driver: it keeps the position of `pair` equal to its own coordinate."""

    name: str
    pair: Pair
    coordinate: int
    by: tuple[Pair, ...] = ()  # where its effort acts, if not at `pair`

    @property
    def actuators(self) -> tuple[Pair, ...]:
        """Each has the whole of the effort."""
        return self.by or (self.pair,)


class Typed(NamedTuple):
    """The geometry as it was given, before any of it was made exact."""

    pairs: tuple[Pair, ...]
    outlines: tuple[tuple[int, tuple[complex, ...]], ...]  # the points of each link that has more than two
    held: tuple[str, ...]  # the joints that a driver keeps as they are drawn
    size: float
    unrounded: frozenset[complex]  # places that dimensions fix


@dataclass(frozen=True, slots=True, eq=False)
class Linkage:
    scope: Scope
    bodies: tuple[Body, ...]  # the ground first
    pairs: tuple[Pair, ...]
    drives: tuple[Drive, ...]
    size: float  # a length typical of the whole, which makes tolerances independent of scale
    round_off: float  # of its coordinates, as a fraction of the size
    tolerance: float  # lengths that differ by less than this fraction of the size are equal, to the solver
    typed: Typed
    findings: tuple[Finding, ...]  # on how the geometry was read
    # Those that hold nothing: cylinders, and the points that drivers move or push at. Links place them, unless driven.
    loose: tuple[Pair, ...] = ()
    contacts: tuple[Pair, ...] = ()  # cams and Geneva drives

    @property
    def singular_clearance(self) -> float:
        """How near a group may come to a singular pose before the two cannot be told apart."""
        return float(1.5 * self.tolerance**0.5)

    @property
    def usual_inertia(self) -> float:
        """That of all links, with each mass at an arm of the size: a yardstick for round-off."""
        return sum(body.mass * self.size**2 + body.inertia for body in self.bodies)

    @property
    def moving_bodies(self) -> Iterable[tuple[int, Body]]:
        """All but the ground, each with its number."""
        return enumerate(self.bodies[1:], 1)

    @property
    def has_effort_elsewhere(self) -> bool:
        return any(drive.by for drive in self.drives)

    def pair(self, joint: str) -> Pair:
        """Also that of a driver on a point, by the driver's name."""
        if joint in self.scope.joints:
            return self.pairs[self.scope.joints[joint]]
        return {drive.name: drive.pair for drive in self.drives}[joint]

    def names(self, links: Iterable[int]) -> list[str]:
        return [self.bodies[link].name for link in sorted(links)]
