"""What our other packages may see of the core's public classes.

Those classes keep these members private, so that users cannot come to rely on them.
"""

import copy
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from .beams.bar import Bar
from .beams.members import Member
from .datum import Datum
from .equations.linkage import Body, Linkage
from .equations.scope import Place, Scope
from .findings import Finding
from .laws.curves import Moves, Table
from .laws.drivers import Driver, Settings
from .laws.formula import Formula
from .model.links import Link
from .model.mechanism import Mechanism
from .model.points.dimensioned import Dimensioned
from .results.result import OK, Result
from .vectors import Array, Jet, Mask, Rows


def linkage_of(mechanism: Mechanism) -> Linkage:
    return mechanism._linkage


def dimensions_of(mechanism: Mechanism) -> Mapping[str, Dimensioned]:
    """Of the points that were given by them."""
    return mechanism._points.dimensions


def origins_of(point: Dimensioned) -> tuple[Place, ...]:
    return point._origins


def short_names(mechanism: Mechanism) -> Mapping[str, str]:
    """By full name, for the links and joints that have one."""
    return mechanism._short_names


def lead_driver(mechanism: Mechanism) -> Driver | None:
    """The first that moves, which a travel is measured on."""
    return mechanism._lead


def lead_is_rotary(mechanism: Mechanism) -> bool | None:
    return mechanism._lead_is_rotary


def lets_go(settings: Settings) -> bool:
    """Whether a freedom may have no driver."""
    return settings._lets_go


def subject_of(driver: Driver) -> str:
    """The name that the columns of its position have: its joint's, or on a point its own."""
    return driver._subject


def is_moving(driver: Driver) -> bool:
    return driver._moves


def body_of(link: Link, scope: Scope) -> Body:
    return link._body(scope)


def bars_of(link: Link, scope: Scope) -> list[tuple[complex, complex]]:
    return link._bars(scope)


def motion_at(motion: Moves | Table | Formula, time: Array) -> Jet:
    """The position, the speed and the acceleration."""
    return motion._motion(time)


def values_at(curve: Table | Formula, x: Array) -> Rows:
    """Of a load, at times or at positions of its joint."""
    return curve._values(np.zeros_like(x), x) if curve.of else curve._values(x, None)


def values_at_speeds(formula: Formula, speeds: Array) -> Rows:
    """Of a load, at the start and in the drawn pose."""
    return formula._values(np.zeros_like(speeds), np.zeros_like(speeds), speeds)


def scaled_motion(motion: Moves | Table | Formula, factor: float) -> Moves | Table | Formula:
    return motion._scaled(factor)


def rows_with_forces(result: Result) -> Mask:
    return result._codes == OK  # type: ignore[no-any-return]


def datum_of(result: Result) -> Datum | None:
    return result._datum


def with_datum(result: Result, datum: Datum | None) -> Result:
    """The same result, with its positions read another way."""
    other = copy.copy(result)
    other._datum = datum
    return other


def with_findings(result: Result, findings: Iterable[Finding]) -> Result:
    """The same result, with these after its own."""
    return result._with_findings(findings)


def asked_ratios(mechanism: Mechanism) -> tuple[str, ...]:
    """The joints, springs and points whose ratios its document keeps in the results."""
    return mechanism._asked_ratios


def columns_on_request(result: Result) -> list[str]:
    """The speed ratios and advantages, which a result can give but does not list."""
    return list(result._ratios)


def with_listed(result: Result, ratios: Sequence[str]) -> Result:
    """The same result, with these among the columns that it lists."""
    return result._with_listed(ratios)


def member_of(bar: Bar) -> Member:
    return bar._member


def range_along(bar: Bar, quantity: str) -> tuple[Array, Array]:
    """The least and the greatest value anywhere along the bar, on each row."""
    return bar._range_along(quantity)


def diagram_outline(bar: Bar, quantity: str, row: int) -> tuple[Array, Array]:
    """Places along the bar, and the quantity's values there."""
    return bar._outline(quantity, row)
