"""The values that a load case could set, each with what it is as written."""

import cmath
import contextlib
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...core.errors import InputError
from ...core.inner import linkage_of
from ...core.laws.formula import Formula
from ...core.model.cams.cam import Cam
from ...core.model.joints import Pin, Slider, Slot
from ...core.model.loads import Load, Spring
from ...core.model.mechanism import Mechanism
from ...formats.requests import path_dimension
from ...formats.units import MASS, Dimension
from ..modelling.loads.building import centers_of, load_of
from ..modelling.loads.point_masses import point_mass_of
from ..modelling.model import understand
from ..modelling.resolver import Resolver
from ..objects.lookup import items_of, title_of
from ..objects.naming import Roster
from ..objects.properties import get
from ..objects.types import Analysis, LoadCaseItem, is_acting, is_driver, is_load, is_point_mass

_OF_LOADS = ("magnitude", "angle", "stiffness", "free_length", "free_angle", "damping")


class CaseValue(NamedTuple):
    path: str
    title: str
    value: float  # as written, in SI


class CaseValues:
    """Raises `InputError` if the mechanism as written cannot be read. A fault in a case does not matter."""

    def __init__(self, analysis: Analysis, case: LoadCaseItem) -> None:
        model = understand(analysis, with_cases=False)
        self._analysis, self._resolver = analysis, Resolver(analysis.Document, model.reading)
        self._mechanism = self._with_every_load(model.mechanism, case)
        self.lines = list(case.Values)  # with the names of today
        with contextlib.suppress(InputError):  # a run says what is gone
            self.lines = Roster(model.reading, analysis, model.mechanism).lines(case, "Values")

    def _with_every_load(self, mechanism: Mechanism, case: LoadCaseItem) -> Mechanism:
        """Any may be ticked next. Of two with one name, the one that acts in the case counts."""
        items = items_of(self._analysis, is_load)
        acting = [item for item in items if item not in case.Without and (is_acting(item) or item in case.Also)]
        centers = centers_of(mechanism)
        loads: dict[str, Load] = {}
        for item in (*acting, *items):
            if title_of(item) not in loads:
                with contextlib.suppress(InputError):  # it may be suppressed because it is faulty
                    load = load_of(item, self._resolver, centers)
                    replace(mechanism, loads=[load])  # which checks it
                    loads[load.name] = load
        return replace(mechanism, loads=list(loads.values()))

    def dimension(self, path: str) -> Dimension:
        return MASS if path.startswith("masses.") else path_dimension(self._mechanism, path)

    def usual(self) -> list[CaseValue]:
        """Those to offer in a list. Any other is given by its path."""
        return [*self._of_loads(), *self._of_drivers(), *self._of_masses(), *self._of_friction(), *self._of_analysis()]

    def _value(self, table: str, name: str, key: str, value: float) -> CaseValue:
        title = f"{self._resolver.reading.short_name(name)}: {key.replace('_', ' ').replace('.', ' ')}"
        return CaseValue(f"{table}.{name}.{key}", title, value)

    def _of_loads(self) -> Iterator[CaseValue]:
        for load in self._mechanism.loads:
            for key in _OF_LOADS:
                value = getattr(load, key, None)
                if key == "free_length" and value is None and isinstance(load, Spring):
                    start, end = linkage_of(self._mechanism).scope.two_places(load.at, "")
                    value = abs(end - start)
                if isinstance(value, int | float):
                    yield self._value("loads", load.name, key, value)
                elif isinstance(value, Formula):
                    yield self._value("loads", load.name, f"{key}.scale", value.scale)

    def _of_drivers(self) -> Iterator[CaseValue]:
        """Not of locks and paths, which come after the drivers that are items."""
        for driver in self._mechanism.drivers[: len(items_of(self._analysis, is_driver))]:
            if driver.motion is not None:
                continue
            # One whose effort acts elsewhere is often named after that place, as a cylinder is.
            of = f" of {self._resolver.reading.short_name(driver.joint)}" if driver.by and driver.joint else ""
            for key in ("speed", "acceleration"):
                value = self._value("drivers", driver.name, key, getattr(driver, key))
                yield value._replace(title=value.title + of)

    def _of_masses(self) -> Iterator[CaseValue]:
        laden = set()
        for item in items_of(self._analysis, is_point_mass):
            yield self._value("masses", item.Label, "mass", get(item, "Mass"))
            with contextlib.suppress(InputError):  # one with no mass need not be anywhere yet
                laden.add(point_mass_of(item, self._resolver, self._mechanism).link)
        # A link's figures include its point masses, so setting them would undo what the case does to those.
        names = {link.name for link in self._mechanism.links} - laden
        for body in linkage_of(self._mechanism).bodies:
            if body.name in names:
                yield self._value("links", body.name, "mass", body.mass)
                yield self._value("links", body.name, "inertia", body.inertia)

    def _of_friction(self) -> Iterator[CaseValue]:
        for joint in self._mechanism.joints:
            if isinstance(joint, Slider | Slot | Cam) or (isinstance(joint, Pin) and joint.radius):
                yield self._value("joints", joint.name, "friction", joint.friction)

    def _of_analysis(self) -> Iterator[CaseValue]:
        magnitude, angle = cmath.polar(complex(*self._mechanism.gravity))
        if magnitude:
            yield CaseValue("gravity.magnitude", "Gravity in the plane: magnitude", magnitude)
            yield CaseValue("gravity.angle", "Gravity in the plane: angle", angle)
        for key in ("travel", "duration"):
            if value := getattr(self._mechanism.settings, key):
                yield CaseValue(f"analysis.{key}", f"Analysis: {key}", value)
