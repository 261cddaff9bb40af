"""Links: their mass, and the bars that they are made of."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..equations.linkage import Body
from ..equations.scope import Frozen, Place, Scope, number, two
from ..errors import InputError
from ..exact.bars import EXACT, chord_of, is_rounding, welded
from ..exact.rounding import rough_length
from ..findings import Finding
from .sections import Material, Profile, Section

_SECTION, _MATERIAL = Section | Profile | None, Material | None


@dataclass(frozen=True, kw_only=True)
class PointMass(Frozen):
    """A part of a link's mass that is all at one place, such as a payload or a counterweight."""

    mass: float
    at: Place


@dataclass(frozen=True, kw_only=True)
class Link(Frozen):
    """A rigid body through `points`.

    `bars` are the straight members, each a pair of places, that it is welded from. Without them, two
    points, or more that are in line but for rounding, make one bar, and others a closed frame. `mass` is by
    default that of the bars, given a `section` and a `material` with a density, and otherwise zero. `center`
    is the centre of mass and `inertia` is about it. By default they are those of uniform bars; a link with
    more than two points and no `bars` that gives its inertia has its centre at their mean, and must give it
    unless they are in line. `includes` has the point masses that are counted in those three values already,
    so that internal forces can take them where they are. One of no mass only makes the link carry a named point,
    which then has columns but is no part of its shape.
    """

    name: str
    points: tuple[Place, ...]
    mass: float | None = None
    center: Place | None = None
    inertia: float | None = None
    bars: tuple[tuple[Place, Place], ...] | None = None
    section: Section | Profile | None = None
    material: Material | None = None
    includes: tuple[PointMass, ...] = ()

    @property
    def _owner(self) -> str:
        return f"Link '{self.name}'"

    def _given_bars(self, scope: Scope) -> list[tuple[complex, complex]]:
        what = f"{self._owner}: a bar"
        ends = [two(bar, what, "two places") for bar in self.bars or ()]
        bars = [(scope.place(start, what), scope.place(end, what)) for start, end in ends]
        if any(start == end for start, end in bars):
            raise InputError(f"{what} has both ends at one place. Give two different places.")
        return bars

    def _distinct_points(self, scope: Scope) -> list[complex]:
        return list(dict.fromkeys(scope.place(point, f"{self._owner}: a bar") for point in self.points))

    def _bars(self, scope: Scope) -> list[tuple[complex, complex]]:
        if self.bars is not None:
            return welded(self._given_bars(scope), scope.tolerance)
        points = self._distinct_points(scope)
        if len(points) < 2:
            return []
        chord = chord_of(points)
        if is_rounding(chord.offset, chord.length, points, scope.tolerance):
            return [chord.ends]
        return list(zip(points, [*points[1:], points[0]], strict=True))

    @property
    def _needs_spread_of_mass(self) -> bool:
        return bool(self.mass) and self.inertia is None

    def _judgements(self, scope: Scope) -> Iterator[Finding]:
        """Where the shape of the link was a matter of judgement."""
        if self.bars:
            given = self._given_bars(scope)
            ends = zip(given, welded(given, scope.tolerance), strict=True)
            gap = max(abs(new - old) for pair in ends for old, new in zip(*pair, strict=True))
            if gap > EXACT * _length(given):
                text = f"Bars of '{self.name}' that miss each other by {rough_length(gap)} were taken to meet."
                yield Finding("made_exact", text, [self.name])
        elif self.bars is None and (self.section or self._needs_spread_of_mass):
            points = self._distinct_points(scope)
            if len(points) < 3 or (chord := chord_of(points)).offset <= EXACT * chord.length:
                return
            if len(self._bars(scope)) == 1:
                text = (
                    f"The points of '{self.name}' are {rough_length(chord.offset)} out of line, and were taken as "
                    "one straight bar. For another shape, give its 'bars'."
                )
                yield Finding("made_exact", text, [self.name])

    def _body(self, scope: Scope) -> Body:
        owner = self._owner
        if not isinstance(self.points, tuple) or not (self.points or self.center is not None):
            raise InputError(f"{owner} has no list of points. Give one point or more.")
        if not isinstance(self.section, _SECTION) or not isinstance(self.material, _MATERIAL):
            raise InputError(f"{owner} has the wrong kind of section or material. Give a Section and a Material.")
        if self.includes != ():
            self._check_point_masses(scope)
        points = [scope.place(point, f"{owner}: a point") for point in self.points]
        bars = self._bars_with_mass(scope, points)
        if isinstance(self.section, Profile) and (len(bars) != 1 or self.mass is None):
            raise InputError(f"{owner} has a profile. Give it one bar, and a mass.")
        per_length = self._mass_per_length()
        mass = number(self.mass or 0.0, f"{owner}: mass", least=0) if per_length is None else per_length * _length(bars)
        is_plain_bar = len(points) == 2 or (len(bars) == 1 and self._needs_spread_of_mass)
        if bars and (self.bars or is_plain_bar or per_length is not None):
            center, gyration = _center_and_gyration(bars)
        elif self.inertia is None and mass and len(points) > 2:
            raise InputError(f"{owner} has mass and {len(points)} points, so it is no plain bar. Give its inertia.")
        else:
            center, gyration = sum(points) / max(len(points), 1), 0.0
        return Body(
            self.name,
            mass,
            complex(center) if self.center is None else scope.place(self.center, f"{owner}: center"),
            mass * gyration if self.inertia is None else number(self.inertia, f"{owner}: inertia", least=0),
        )

    def _check_point_masses(self, scope: Scope) -> None:
        what = f"{self._owner}: includes"
        if not (isinstance(self.includes, tuple) and all(isinstance(each, PointMass) for each in self.includes)):
            raise InputError(f"{what} is {self.includes!r}. Give a list of point masses.")
        if None in (self.mass, self.center, self.inertia) and any(each.mass != 0 for each in self.includes):
            raise InputError(f"{what} adds no mass. Give the link the mass, center and inertia of the whole as well.")
        for each in self.includes:
            number(each.mass, f"{what}: mass", least=0)
            scope.place(each.at, f"{what}: at")

    def _bars_with_mass(self, scope: Scope, points: list[complex]) -> list[tuple[complex, complex]]:
        """A plate through three points or more has none, unless it is given bars or a section, or is a plain bar."""
        if self.bars is None and len(points) <= 2:
            return [(points[0], points[1])] if len(points) == 2 and points[0] != points[1] else []
        if self.bars or self.section:
            return self._bars(scope)
        return bars if self._needs_spread_of_mass and len(bars := self._bars(scope)) == 1 else []

    def _mass_per_length(self) -> float | None:
        """Where the mass is left to the section and the material."""
        if self.mass is None and isinstance(self.section, Section) and self.material and self.material.density:
            return self.material.density * self.section.area
        return None


def about_shapes(links: Iterable[Link], scope: Scope) -> tuple[Finding, ...]:
    shaped = (link for link in links if len(link.points) > 2 or len(link.bars or ()) > 1)
    return tuple(finding for link in shaped for finding in link._judgements(scope))


def _length(bars: list[tuple[complex, complex]]) -> float:
    return sum(abs(end - start) for start, end in bars)


def _center_and_gyration(bars: list[tuple[complex, complex]]) -> tuple[complex, float]:
    """Of uniform bars. The gyration is the inertia of a unit mass about the centre."""
    length = _length(bars)
    center, gyration = 0j, 0.0
    for start, end in bars:
        center += abs(end - start) / length * (start + end) / 2
    for start, end in bars:
        gyration += abs(end - start) / length * (abs(end - start) ** 2 / 12 + abs((start + end) / 2 - center) ** 2)
    return center, gyration
