"""The result of an analysis."""

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..datum import datum_in_use
from ..errors import choices
from ..findings import Finding, as_findings
from ..laws.drivers import Driver
from ..model.mechanism import Mechanism
from ..vectors import Array, Rows

STATUSES = ("ok", "singular", "locked", "unreachable", "separated")
OK, SINGULAR, LOCKED, UNREACHABLE, SEPARATED = range(5)
POINT_UNITS = {"x": "m", "y": "m", "vx": "m/s", "vy": "m/s", "ax": "m/s^2", "ay": "m/s^2"}


class _PointColumn(NamedTuple):
    link: str
    arm: complex  # from the link's centre, as drawn
    quantity: str


class Impact(NamedTuple):
    """A joint meets its limit at `speed`, and leaves it at `rebound`. The `impulse` is in N·s, or for a pin N·m·s."""

    time: float
    joint: str
    speed: float
    rebound: float
    impulse: float


class OnRequest(NamedTuple):
    """A column that is in no listing, and is worked out when it is read."""

    unit: str
    values: Callable[[], Array]


class _Units(dict[str, str]):
    """Those of the listed columns. It also answers for the others."""

    def __init__(self, listed: Mapping[str, str], on_request: Callable[[str], OnRequest | None]) -> None:
        super().__init__(listed)
        self._on_request = on_request

    def __missing__(self, name: str) -> str:
        if (column := self._on_request(name)) is None:
            raise KeyError(name)
        return column.unit

    def __reduce__(self) -> tuple[type, tuple[dict[str, str]]]:
        return dict, (dict(self),)  # a copy does not take the whole result along


class Result(Mapping[str, Array]):
    """Named, read-only columns in SI with a row for each position, such as `result["motor.effort"]`.

    A value that does not exist is NaN, and that row's `status` says why. `analyze` makes results.
    Speed ratios and advantages, such as `result["guide.ratio"]`, can be read but are not listed.
    """

    def __init__(
        self,
        mechanism: Mechanism,
        columns: dict[str, Array],
        units: dict[str, str],
        codes: NDArray[np.uint8],
        warnings: Sequence[Finding | str],
        drivers: Sequence[Driver],
        cut_short: bool,
        whole_cycles: bool = False,
        *,
        ratios: Callable[["Result"], dict[str, OnRequest]] | None = None,
        impacts: Sequence[Impact] = (),
    ) -> None:
        self._find_ratios, self._impacts = ratios, tuple(impacts)
        self._at_impacts: Result | None = None  # the instants to either side of each, which rows fall between
        self._cut_short = cut_short  # a full turn or stroke was meant, and only a part is in reach
        self._whole_cycles, self._datum = whole_cycles, datum_in_use()
        self._drivers = {driver.name: driver for driver in drivers}  # as they ran, which may be from another start
        self._mechanism, self._columns, self._units = mechanism, columns, units
        self._codes, self._findings = codes, as_findings(warnings)

    @property
    def mechanism(self) -> Mechanism:
        return self._mechanism

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was assumed, and why any row is not "ok"."""
        return tuple(map(str, self._findings))

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The warnings as data, in the same order."""
        return self._findings

    @property
    def impacts(self) -> tuple[Impact, ...]:
        """Of a free motion on its stops, in order."""
        return self._impacts

    @property
    def whole_cycles(self) -> bool:
        """Whether every link and load ends as it began, so that means and RMS values are those of steady running."""
        return self._whole_cycles

    @cached_property
    def status(self) -> NDArray[np.str_]:
        """For each row: "ok", "singular", "locked" (by friction), "separated" (from a cam) or "unreachable"."""
        return np.array(STATUSES)[self._codes]

    @property
    def units(self) -> dict[str, str]:
        of_points = {name: POINT_UNITS[column.quantity] for name, column in self._points.items()}
        return _Units(self._units | of_points, self._ratio)

    def __getitem__(self, name: str) -> Array:
        if name in self._columns:
            return self._columns[name]
        if name not in self._points:
            if (ratio := self._ratio(name)) is not None:
                return ratio.values()
            raise KeyError(f"There is no column {name!r}. {choices(name, [*self, *self._ratios])}")
        link, arm, quantity = self._points[name]
        value = self._point(link, arm, prefix=quantity[:-1])
        return np.array(value.real if quantity.endswith("x") else value.imag)

    def __contains__(self, name: object) -> bool:
        return name in self._columns or name in self._points or self._ratio(name) is not None

    def __iter__(self) -> Iterator[str]:
        yield from self._columns
        yield from self._points

    def __len__(self) -> int:
        return len(self._columns) + len(self._points)

    def __repr__(self) -> str:
        return f"<Result: {len(self._codes)} rows of {len(self)} columns, {len(self._findings)} warnings>"

    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def _with_findings(self, findings: Iterable[Finding]) -> "Result":
        other = copy.copy(self)
        other._findings = tuple(dict.fromkeys([*self._findings, *findings]))
        return other

    @cached_property
    def _ratios(self) -> dict[str, OnRequest]:
        return {} if self._find_ratios is None else self._find_ratios(self)

    def _ratio(self, name: object) -> OnRequest | None:
        return self._ratios.get(name) if isinstance(name, str) and name.endswith(("ratio", "advantage")) else None

    def _with_listed(self, ratios: Sequence[str]) -> "Result":
        other = copy.copy(self)
        other._columns = self._columns | {name: self[name] for name in ratios}
        other._units = self._units | {name: self._ratios[name].unit for name in ratios}
        return other

    def _point(self, link: str, arm: complex, prefix: str) -> Rows:
        """The position, velocity (`prefix` "v") or acceleration ("a") of a point `arm` from a link's centre."""
        x, y, rotation, omega, alpha = (
            self._columns[f"{link}.{name}"] for name in (f"{prefix}x", f"{prefix}y", "rotation", "omega", "alpha")
        )
        factor: Rows = 1.0
        if prefix == "v":
            factor = 1j * omega
        elif prefix == "a":
            factor = 1j * alpha - omega**2
        return x + 1j * y + factor * arm * np.exp(1j * rotation)

    @cached_property
    def _points(self) -> dict[str, _PointColumn]:
        """Named points on moving links. They are worked out when read, so that unused ones cost nothing."""
        linkage = self._mechanism._linkage
        scope = linkage.scope
        columns = {}
        for point, links in _carriers(self._mechanism).items():
            drawn, first = scope.points[point], next(iter(links))
            together = point not in scope.links and links.keys() <= scope.pinned_with(first, drawn, 0.0)
            for carrier in [first] if together else links:
                body = linkage.bodies[carrier]
                for quantity in POINT_UNITS:
                    name = f"{point}.{quantity}" if together else f"{body.name}.{point}.{quantity}"
                    if name not in self._columns:
                        columns[name] = _PointColumn(body.name, drawn - body.center, quantity)
        return columns


def _carriers(mechanism: Mechanism) -> dict[str, dict[int, None]]:
    """The moving links that carry each named point, in order. A point that no link lists goes by where it is used."""
    scope = mechanism._linkage.scope
    named = [(link.name, place) for link in mechanism.links for place in (*link.points, link.center)]
    listed = {place for _, place in named}
    points = [item for driver in mechanism.drivers for item in (driver, driver.by) if getattr(item, "link", None)]
    for item in (*mechanism.joints, *mechanism.loads, *points):
        links = getattr(item, "links", None) or (getattr(item, "link", ""),)
        at = getattr(item, "at", None)
        places = zip(links, at, strict=False) if isinstance(at, tuple) else [(links[-1], at)]
        named += [(link, place) for link, place in places if place not in listed]
    for carrier in mechanism.links:
        named += [(carrier.name, each.at) for each in carrier.includes if not each.mass and each.at not in listed]
    carriers: dict[str, dict[int, None]] = {}
    for link, place in named:
        if isinstance(place, str) and scope.links[link]:
            carriers.setdefault(place, {})[scope.links[link]] = None
    return carriers
