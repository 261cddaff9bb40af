"""A link is cut, and a slider in the cut is driven with all drivers held. So the solver itself keeps the branch."""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ...equations.scope import GROUND, Place, Point
from ...laws.drivers import Driver, Handle, Settings
from ...model.cams.cam import Cam
from ...model.cams.geneva import Geneva
from ...model.cams.profiles import CamCircle, CamLift, CamPoints, CamProfile
from ...model.joints import Joint, Slider, Slot
from ...model.links import Link
from ...model.loads import Spring, TorsionSpring
from ...model.mechanism import Mechanism
from ...results.actions import motion_of
from ...results.result import Result
from ...vectors import first_row, xy
from ..driver_choice import free_joints


class Piece(NamedTuple):
    """What is cut off `link`, and pushed by `distance` at `angle`."""

    name: str
    link: str
    at: complex
    angle: float
    distance: float


def _has_two_places(item: Any) -> bool:
    """Gears, belts and springs have a place on each of their links."""
    return not isinstance(item.at, str) and not isinstance(item.at[0], float | int)


@dataclass(frozen=True)
class Cut:
    """A mechanism, and the pieces that are cut off its links."""

    mechanism: Mechanism
    pieces: Sequence[Piece]

    def drawn(self, place: Place) -> complex:
        return self.mechanism._linkage.scope.place(place, "")

    def carrier(self, link: str, place: Place) -> str:
        """The link or the piece that has this place."""
        return link

    def carrier_of_profile(self, cam: Cam) -> str:
        return cam.links[0]

    def carriers(self, joint: Any) -> tuple[str, ...]:
        if isinstance(joint, Cam):
            return self.carrier_of_profile(joint), self.carrier(joint.links[1], joint.at)
        return tuple(map(self.carrier, joint.links, joint.at if _has_two_places(joint) else (joint.at, joint.at)))

    def pulled_apart(self) -> Mechanism:
        """A cam that is made from its lift is left out, and the joint that it lifts is held."""
        mechanism, linkage = self.mechanism, self.mechanism._linkage
        lifts = {
            joint.name: joint.profile
            for joint in mechanism.joints
            if isinstance(joint, Cam) and isinstance(joint.profile, CamLift)
        }
        waiting = [Driver(name=f"\0free {joint}", joint=joint) for joint in free_joints(mechanism)]
        held = [
            self._held(replace(driver, joint=lifts[driver.joint].of) if driver.joint in lifts else driver)
            for driver in (*mechanism.drivers, *waiting)
        ]
        held += [Driver(name=f"\0{name}", joint=lift.lifts) for name, lift in lifts.items()]
        links = [Link(name=link.name, points=link.points, center=link.center) for link in mechanism.links]
        joints = [self._rejoined(joint) for joint in mechanism.joints if joint.name not in lifts]
        for name, link, at, angle, distance in self.pieces:
            links.append(Link(name=name, points=(xy(at),)))
            joints.append(Slider(name=name, links=(link, name), at=xy(at), angle=angle))
            held.append(Driver(name=name, joint=name, start=distance))
        # It starts from the exact geometry, which must not be adjusted a second time.
        return Mechanism(
            points={name: xy(point) for name, point in linkage.scope.points.items()},
            links=links,
            joints=joints,
            drivers=held,
            settings=Settings(positions=1, mode="static"),
            tolerance=min(mechanism.tolerance, linkage.tolerance * linkage.size),
        )

    def _held(self, driver: Driver) -> Driver:
        if driver.link is None or driver.at is None:
            return driver._held()
        return replace(driver._held(), link=self.carrier(driver.link, driver.at), at=xy(self.drawn(driver.at)))

    def _rejoined(self, joint: Any) -> Any:
        at = tuple(xy(self.drawn(place)) for place in joint.at) if _has_two_places(joint) else xy(self.drawn(joint.at))
        changes: dict[str, Any] = {"angle": self.angle(joint)} if isinstance(joint, Slider | Slot) else {}
        return replace(joint, links=self.carriers(joint), at=at, limits=None, **changes)

    def angle(self, item: Any) -> float:
        """A guide may have been turned a little, to make it exact."""
        if not isinstance(item, Slider | Slot):
            return float(item.angle)
        axis = self.mechanism._linkage.pair(item.name).effort.force
        return item.angle + cmath.phase(axis / cmath.rect(1, item.angle))


class Redrawing:
    """Draws the uncut mechanism in the pose that the cut one has taken."""

    def __init__(self, cut: Cut, result: Result) -> None:
        self._cut, self._motion = cut, motion_of(result)
        self._numbers = result.mechanism._linkage.scope.links
        self._points: dict[str, Point] = {}

    def mechanism(self, joints: Sequence[Joint]) -> Mechanism:
        old = self._cut.mechanism
        # Joints go first, so that a named point stays with them.
        joints = [self._joint(joint) for joint in joints]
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
            if abs(complex(*named) - now) <= 1e-9 * self._cut.mechanism._linkage.size:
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

    def _joint(self, joint: Joint) -> Any:
        if isinstance(joint, Geneva):  # its pin is on its first link
            return replace(joint, at=self._moved(joint.links[0], joint.at))
        if isinstance(joint, Cam):
            face = None if joint.face is None else joint.face + self._turn(joint.links[1])
            return replace(self._item(joint), face=face, profile=self._profile(joint))
        return self._item(joint)

    def _profile(self, cam: Cam) -> CamProfile:
        """A lift stays as it is given, and so makes a new cam."""
        profile = cam.profile
        if isinstance(profile, CamLift):
            return profile
        if isinstance(profile, CamCircle):
            return replace(profile, center=self._moved(cam.links[0], profile.center))
        link, size = self._cut.carrier_of_profile(cam), self._cut.mechanism._linkage.size
        shift, turn = self._position(link, (0.0, 0.0)), cmath.rect(1, self._turn(link))
        if abs(shift) / size + abs(turn - 1) < 1e-12:
            return profile

        def moved(points: tuple[Point, ...]) -> tuple[Point, ...]:
            return tuple(xy(shift + turn * complex(*point)) for point in points)

        if isinstance(profile, CamPoints):  # their digits no longer show how they were rounded
            return replace(profile, points=moved(profile.points), rounding=cam._smoothed().rounding)
        return replace(profile, edges=tuple(replace(edge, points=moved(edge.points)) for edge in profile.edges))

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
