"""Changes a bar's length and draws the mechanism again, with every driver where it was."""

import cmath
from dataclasses import replace
from typing import Any, NamedTuple

from ..analysis import analyze
from ..equations.scope import GROUND, Place, Point, number
from ..errors import InputError, refusal
from ..laws.drivers import Driver, Handle, Settings
from ..model.joints import Slider, Slot
from ..model.links import Link
from ..model.loads import Spring, TorsionSpring
from ..model.mechanism import Mechanism
from ..results.actions import motion_of
from ..results.result import Result
from ..vectors import dot, first_row, xy
from ..wording import amount

_FAR_HALF = "\0far half"


def bar_length(mechanism: Mechanism, link: Link) -> float:
    if len(link.points) != 2:
        raise refusal(
            "bad_input",
            f"Link '{link.name}' has {len(link.points)} points, so it has no one length. Vary a point instead.",
            [link.name],
        )
    start, end = (mechanism._linkage.scope.place(point, "") for point in link.points)
    return abs(end - start)


def stretched(mechanism: Mechanism, link: Link, length: float) -> Mechanism:
    """What lies at the bar's second point or beyond moves with it. The rest keeps its place from the first point.

    The bar is cut in two and a slider between the halves is driven, so the solver itself keeps the branch.
    """
    old = bar_length(mechanism, link)
    if number(length, f"The length of '{link.name}'", above=0) == old:
        return mechanism
    start, end = (mechanism._linkage.scope.place(point, "") for point in link.points)
    cut = _Cut(mechanism, link, start, end)
    halves = cut.pulled_apart(length - old)
    failure = (
        f"With '{link.name}' {amount(length, 'm')} long, the mechanism cannot be assembled with its drivers as drawn."
    )
    try:
        result = analyze(halves)
    except InputError:
        raise refusal("bad_input", f"{failure} A redundant link cannot change length alone.", [link.name]) from None
    if result.status[0] == "unreachable":
        raise refusal("bad_input", failure, [link.name])
    return _Redrawing(cut, result).mechanism()


def _has_two_places(item: Any) -> bool:
    """Gears, belts and springs have a place on each of their links."""
    return not isinstance(item.at, str) and not isinstance(item.at[0], float | int)


class _Cut(NamedTuple):
    """A mechanism, and the bar of it that is cut in two."""

    mechanism: Mechanism
    bar: Link
    start: complex
    end: complex

    def drawn(self, place: Place) -> complex:
        return self.mechanism._linkage.scope.place(place, "")

    def carrier(self, link: str, place: Place) -> str:
        """The link that has this place once the bar is cut."""
        span = self.end - self.start
        beyond = link == self.bar.name and dot(span, self.drawn(place) - self.start) >= abs(span) ** 2 * (1 - 1e-9)
        return _FAR_HALF if beyond else link

    def pulled_apart(self, distance: float) -> Mechanism:
        mechanism, bar = self.mechanism, self.bar
        links = (*mechanism.links, replace(bar, name=_FAR_HALF))
        angle = cmath.phase(self.end - self.start)
        slider = Slider(name=_FAR_HALF, links=(bar.name, _FAR_HALF), at=xy(self.end), angle=angle)
        held = [self._held(driver) for driver in mechanism.drivers]
        linkage = mechanism._linkage
        # It starts from the exact geometry, which must not be adjusted a second time.
        return Mechanism(
            points={name: xy(point) for name, point in linkage.scope.points.items()},
            links=[Link(name=link.name, points=link.points, center=link.center) for link in links],
            joints=[*map(self._rejoined, mechanism.joints), slider],
            drivers=[*held, Driver(name=_FAR_HALF, joint=_FAR_HALF, start=distance)],
            settings=Settings(positions=1, mode="static"),
            tolerance=min(mechanism.tolerance, linkage.tolerance * linkage.size),
        )

    def _held(self, driver: Driver) -> Driver:
        if driver.link is None or driver.at is None:
            return driver._held()
        return replace(driver._held(), link=self.carrier(driver.link, driver.at), at=xy(self.drawn(driver.at)))

    def _rejoined(self, joint: Any) -> Any:
        places = joint.at if _has_two_places(joint) else (joint.at, joint.at)
        exact = tuple(xy(self.drawn(place)) for place in places)
        changes: dict[str, Any] = {"at": exact if _has_two_places(joint) else exact[0]}
        if isinstance(joint, Slider | Slot):
            changes["angle"] = self.angle(joint)
        return replace(joint, links=tuple(map(self.carrier, joint.links, places)), limits=None, **changes)

    def angle(self, item: Any) -> float:
        """A guide may have been turned a little, to make it exact."""
        if not isinstance(item, Slider | Slot):
            return float(item.angle)
        axis = self.mechanism._linkage.pair(item.name).effort.force
        return item.angle + cmath.phase(axis / cmath.rect(1, item.angle))


class _Redrawing:
    """Draws the uncut mechanism in the pose that the cut one has taken."""

    def __init__(self, cut: _Cut, result: Result) -> None:
        self._cut, self._motion = cut, motion_of(result)
        self._numbers = result.mechanism._linkage.scope.links
        self._points: dict[str, Point] = {}

    def mechanism(self) -> Mechanism:
        old = self._cut.mechanism
        # Joints go first, so that a named point stays with them.
        joints = [self._item(joint) for joint in old.joints]
        loads = [self._item(load) for load in old.loads]
        links = [self._link(link) for link in old.links]
        drivers = [self._driver(driver) for driver in old.drivers]
        cases = [replace(case, loads=[self._item(load) for load in case.loads]) for case in old.cases]
        points = {**old.points, **self._points}
        return replace(old, points=points, links=links, joints=joints, loads=loads, drivers=drivers, cases=cases)

    def _driver(self, driver: Driver) -> Driver:
        if isinstance(driver.by, Handle):
            driver = replace(driver, by=self._item(driver.by))
        if driver.link is None or driver.at is None:
            return driver
        return replace(driver, at=self._moved(driver.link, driver.at))

    def _position(self, link: str, place: Place) -> complex:
        return first_row(self._motion.position(self._numbers[link], self._cut.drawn(place)))

    def _turn(self, link: str) -> float:
        return first_row(self._motion.value[self._numbers[link]]).real

    def _moved(self, link: str, place: Place) -> Place:
        now = self._position(self._cut.carrier(link, place), place)
        if isinstance(place, str):
            named = self._points.setdefault(place, xy(now))
            if abs(complex(*named) - now) <= 1e-9 * abs(self._cut.end - self._cut.start):
                return place
        return xy(now)  # it has no name, or this link's copy of the named point has parted from another's

    def _link(self, link: Link) -> Link:
        points = tuple(self._moved(link.name, point) for point in link.points)
        center = None if link.center is None else self._moved(link.name, link.center)
        bars = link.bars
        if bars:
            bars = tuple((self._moved(link.name, start), self._moved(link.name, end)) for start, end in bars)
        includes = tuple(replace(each, at=self._moved(link.name, each.at)) for each in link.includes)
        return replace(link, points=points, center=center, bars=bars, includes=includes)

    def _item(self, item: Any) -> Any:
        """A joint or a load."""
        drawn = self._cut.drawn
        first, second = getattr(item, "links", None) or (getattr(item, "link", GROUND),) * 2
        changes: dict[str, Any] = {}
        if getattr(item, "at", None) is not None:
            if _has_two_places(item):
                changes["at"] = tuple(map(self._moved, (first, second), item.at))
            else:
                changes["at"] = self._moved(second, item.at)
        if hasattr(item, "pitch_point"):
            arm = (drawn(item.pitch_point) - drawn(item.at)) * cmath.rect(1, self._turn(first))
            changes["pitch_point"] = xy(self._position(second, item.at) + arm)
        if hasattr(item, "angle") and getattr(item, "follows_link", True):
            changes["angle"] = self._cut.angle(item) + self._turn(first)
        if isinstance(item, Spring) and item.free_length is None:
            near, far = map(drawn, item.at)
            changes["free_length"] = abs(far - near)
        if isinstance(item, TorsionSpring):
            changes["free_angle"] = item.free_angle - (self._turn(second) - self._turn(first))
        return replace(item, **changes)
