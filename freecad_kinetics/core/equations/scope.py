"""Checks the values of a model and turns its names into numbers."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any, TypeAlias, TypeVar

from ..errors import InputError, choices, refusal
from ..findings import Finding
from ..limits import MAX_MAGNITUDE
from .outward import depths

Point: TypeAlias = tuple[float, float]
Place: TypeAlias = str | Point

GROUND = "ground"

_Checked = TypeVar("_Checked")


def number(value: Any, what: str, *, least: float | None = None, above: float | None = None) -> float:
    """`value` as a finite float within its bounds. `what` starts the message when it is not."""
    if type(value) not in (float, int) and (isinstance(value, bool) or not isinstance(value, Real)):
        raise InputError(f"{what} is {value!r}. Give a number.")
    if not -MAX_MAGNITUDE <= value <= MAX_MAGNITUDE:
        raise InputError(f"{what} is {value}. Give a finite number, no larger than {MAX_MAGNITUDE:g} in SI units.")
    checked = float(value)
    if least is not None and checked < least:
        fault = "is negative" if checked < 0 else "is too small"
        raise InputError(f"{what} {fault} ({checked:g}). Give {least:g} or more.")
    if above is not None and checked <= above:
        raise InputError(f"{what} is {checked:g}. Give more than {above:g}.")
    return checked


def two(values: Any, what: str, form: str) -> tuple[Any, Any]:
    is_sequence = type(values) is tuple or (hasattr(values, "__len__") and not isinstance(values, str | Mapping))
    if not is_sequence or len(values) != 2:
        raise InputError(f"{what} is {values!r}. Give {form}.")
    return values[0], values[1]


def coordinates(value: Any, what: str) -> complex:
    x, y = two(value, what, "two numbers, [x, y]")
    return complex(number(x, what), number(y, what))


def frozen(value: Any) -> Any:
    """Lists and arrays as tuples, all the way down, so that a model cannot change once checked."""
    if type(value) in (float, str):
        return value
    if hasattr(value, "tolist"):
        value = value.tolist()
    return tuple(map(frozen, value)) if isinstance(value, (list, tuple)) else value


class Frozen:
    """Base of the model's dataclasses: stores the sequences it is given as tuples."""

    def __post_init__(self) -> None:
        for key, value in vars(self).items():
            if value is not None and type(value) not in (str, float):
                object.__setattr__(self, key, frozen(value))


class Numbers(Mapping[str, float]):
    """By name. Read-only, and fit to be pickled and hashed."""

    def __init__(self, values: Mapping[str, float]) -> None:
        self._values = dict(values)

    def __getitem__(self, name: str) -> float:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __repr__(self) -> str:
        return repr(self._values)


def numbered(kind: str, names: Sequence[str]) -> dict[str, int]:
    indices: dict[str, int] = {}
    for name in names:
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"A {kind} is named {name!r}. Give it a name that is not empty.")
        if name in indices:
            raise InputError(f"Two {kind}s are named '{name}'. Rename one.")
        indices[name] = len(indices)
    return indices


class Scope:
    """The names of one mechanism.

    Coordinates are numbered too: first each link's rotation, with the ground's as 0, then the `swivels` of cylinders
    and cams, and then slides and driver positions as they are asked for.

    `tolerance` is the step that places are rounded to, in metres. `exact` has the place that stands for each
    typed one that was moved.
    """

    def __init__(
        self,
        points: Mapping[str, Point],
        links: Sequence[str],
        joints: Sequence[str],
        tolerance: float = 0.0,
        exact: Mapping[complex, complex] | None = None,
        swivels: int = 0,
    ) -> None:
        numbered("point", list(points))
        self.points = {name: coordinates(point, f"Point '{name}'") for name, point in points.items()}
        self.tolerance, self._exact = tolerance, exact or {}
        if exact:
            self.points = {name: exact.get(point, point) for name, point in self.points.items()}
        self.links = numbered("link", [GROUND, *links])
        self.joints = numbered("joint", joints)
        self.rotation_count = self.coordinate_count = len(self.links) + swivels
        self._swivels = iter(range(len(self.links), self.rotation_count))
        self.pins: list[tuple[int, int, complex]] = []
        self.guides: list[tuple[int, int, complex]] = []  # with the axis of each
        self.profiles: dict[str, Any] = {}  # each cam's `Boundary`
        self.lifts: dict[str, Any] = {}  # the `Programme` of each that is made from its lift
        self.findings: list[Finding] = []  # on how its joints were read

    def new_swivel(self) -> int:
        return next(self._swivels)

    def new_coordinate(self) -> int:
        self.coordinate_count += 1
        return self.coordinate_count - 1

    def place(self, place: Place, what: str) -> complex:
        if not isinstance(place, str):
            typed = coordinates(place, what)
            return self._exact.get(typed, typed)
        if place not in self.points:
            raise InputError(f"{what} is '{place}', but no point has that name. {choices(place, self.points)}")
        return self.points[place]

    def two_places(self, places: tuple[Place, Place], owner: str) -> tuple[complex, complex]:
        first, second = two(places, f"{owner}: at", "two places, one on each link")
        return self.place(first, f"{owner}: at"), self.place(second, f"{owner}: at")

    def link(self, name: str, owner: str) -> int:
        if not isinstance(name, str) or name not in self.links:
            raise InputError(f"{owner} names the link {name!r}, which does not exist. {choices(name, self.links)}")
        return self.links[name]

    def two_links(self, names: tuple[str, str], owner: str) -> tuple[int, int]:
        first, second = two(names, f"{owner}: links", "two links, [first, second]")
        if first == second:
            raise InputError(f"{owner} joins '{first}' to itself. Name two different links.")
        return self.link(first, owner), self.link(second, owner)

    def joint(self, name: str, owner: str) -> int:
        if not isinstance(name, str) or name not in self.joints:
            raise InputError(f"{owner} names the joint {name!r}, which does not exist. {choices(name, self.joints)}")
        return self.joints[name]

    def pinned_with(self, link: int, at: complex, within: float) -> set[int]:
        """The links that share the point `at` with `link` in every pose, itself included."""
        here = [(first, second) for first, second, point in self.pins if abs(point - at) <= within]
        return set(depths(link, here))


def checked(name: str, check: Callable[[Scope], _Checked], scope: Scope) -> _Checked:
    """Whatever a link, joint or load refuses is about that item."""
    try:
        return check(scope)
    except InputError as error:
        finding = error.finding
        raise refusal(finding.kind, finding.text, [name, *finding.about], finding.remedies) from None
