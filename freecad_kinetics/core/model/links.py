"""Links: their mass, and the bars that they are made of."""

from dataclasses import dataclass
from itertools import combinations

from ..equations.linkage import Body
from ..equations.scope import Frozen, Place, Scope, number, two
from ..errors import InputError
from ..vectors import cross
from .sections import Material, Profile, Section


@dataclass(frozen=True, kw_only=True)
class Link(Frozen):
    """A rigid body through `points`.

    `bars` are the straight members, each a pair of places, that it is welded from. Without them, two
    points make a bar from the first to the second, and more make a closed frame. `mass` is by default
    that of the bars, given a `section` and a `material` with a density, and otherwise zero. `center`
    is the centre of mass and `inertia` is about it. By default they are those of uniform bars; a link
    with more than two points and no `bars` has its centre at their mean, and must give its inertia.
    """

    name: str
    points: tuple[Place, ...]
    mass: float | None = None
    center: Place | None = None
    inertia: float | None = None
    bars: tuple[tuple[Place, Place], ...] | None = None
    section: Section | Profile | None = None
    material: Material | None = None

    @property
    def _owner(self) -> str:
        return f"Link '{self.name}'"

    def _bars(self, scope: Scope) -> list[tuple[complex, complex]]:
        what = f"{self._owner}: a bar"
        if self.bars is not None:
            ends = [two(bar, what, "two places") for bar in self.bars]
            bars = [(scope.place(start, what), scope.place(end, what)) for start, end in ends]
            if any(start == end for start, end in bars):
                raise InputError(f"{what} has both ends at one place. Give two different places.")
            return bars
        points = list(dict.fromkeys(scope.place(point, what) for point in self.points))
        if len(points) < 2:
            return []
        start, end = max(combinations(points, 2), key=lambda ends: abs(ends[1] - ends[0]))
        if all(abs(cross(end - start, point - start)) <= 1e-6 * abs(end - start) ** 2 for point in points):
            return [(start, end)]
        return list(zip(points, [*points[1:], points[0]], strict=True))

    def _body(self, scope: Scope) -> Body:
        if not isinstance(self.points, tuple) or not (self.points or self.center is not None):
            raise InputError(f"{self._owner} has no list of points. Give one point or more.")
        if not isinstance(self.section, Section | Profile | None) or not isinstance(self.material, Material | None):
            raise InputError(f"{self._owner} has the wrong kind of section or material. Give a Section and a Material.")
        points = [scope.place(point, f"{self._owner}: a point") for point in self.points]
        bars = self._bars_with_mass(scope, points)
        if isinstance(self.section, Profile) and (len(bars) != 1 or self.mass is None):
            raise InputError(f"{self._owner} has a profile. Give it one bar, and a mass.")
        per_length = self._mass_per_length()
        if per_length is None:
            mass = number(self.mass or 0.0, f"{self._owner}: mass", least=0)
        else:
            mass = per_length * _length(bars)
        if bars and (self.bars or len(points) == 2 or per_length is not None):
            center, gyration = _center_and_gyration(bars)
        elif self.inertia is None and mass and len(points) > 2:
            raise InputError(
                f"{self._owner} has mass and {len(points)} points, so it is no plain bar. Give its inertia."
            )
        else:
            center, gyration = sum(points) / max(len(points), 1), 0.0
        return Body(
            self.name,
            mass,
            complex(center) if self.center is None else scope.place(self.center, f"{self._owner}: center"),
            mass * gyration if self.inertia is None else number(self.inertia, f"{self._owner}: inertia", least=0),
        )

    def _bars_with_mass(self, scope: Scope, points: list[complex]) -> list[tuple[complex, complex]]:
        """A plate through three points or more has none, unless it is given bars or a section."""
        if self.bars is None and len(points) <= 2:
            return [(points[0], points[1])] if len(points) == 2 and points[0] != points[1] else []
        return self._bars(scope) if self.bars or self.section else []

    def _mass_per_length(self) -> float | None:
        """Where the mass is left to the section and the material."""
        if self.mass is None and isinstance(self.section, Section) and self.material and self.material.density:
            return self.material.density * self.section.area
        return None


def _length(bars: list[tuple[complex, complex]]) -> float:
    return sum(abs(end - start) for start, end in bars)


def _center_and_gyration(bars: list[tuple[complex, complex]]) -> tuple[complex, float]:
    """Of uniform bars. The gyration is the inertia of a unit mass about the centre."""
    length = _length(bars)
    center = sum(abs(end - start) / length * (start + end) / 2 for start, end in bars)
    gyration = sum(
        abs(end - start) / length * (abs(end - start) ** 2 / 12 + abs((start + end) / 2 - center) ** 2)
        for start, end in bars
    )
    return center, gyration
