"""Tables of a motion whose curve is not the one that their points suggest."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ..findings import Finding
from ..laws.curves import Table
from ..laws.formula import Formula
from ..laws.formula_features import splines
from ..model.mechanism import Mechanism
from ..vectors import Array
from ..wording import numeral, position_text

_OVERSHOOT = 0.01  # of the table's range
_CREST = 0.05  # for a smooth curve that is sampled evenly, and turns back between two samples
_FEWEST_SAMPLED = 8
_FEWEST_LOGGED = 24  # rows: fewer are points that somebody chose
_NOISE = 1.3  # the acceleration, over that from every second row


def about_motion_tables(mechanism: Mechanism) -> Iterator[Finding]:
    for driver in mechanism.drivers:
        if isinstance(driver.motion, Formula):
            yield from _about_splines(driver.name, driver.motion)
        if isinstance(table := driver.motion, Table) and min(table.y) < max(table.y):
            rotary = mechanism._linkage.pair(driver._subject).rotary
            yield from _about_overshoot(driver.name, table, rotary)
            yield from _about_ends(driver.name, table, rotary)
            if mechanism.settings._has_inertia and len(table.x) >= _FEWEST_LOGGED:
                yield from _about_noise(driver.name, table)


def _overshoot(x: Array, y: Array, curve: Callable[[Array], Array]) -> tuple[int, float, float] | None:
    """The row after which a curve strays farthest from its points, the time, and the value there."""
    times = x[:-1, None] + np.diff(x)[:, None] * np.linspace(0, 1, 33)[1:-1]
    values = curve(times.ravel()).reshape(times.shape)
    beyond = np.maximum(values - np.maximum(y[:-1], y[1:])[:, None], np.minimum(y[:-1], y[1:])[:, None] - values)
    allowed = np.full(len(x) - 1, _OVERSHOOT)
    if len(x) >= _FEWEST_SAMPLED and np.ptp(np.diff(x)) < 0.02 * (x[1] - x[0]):
        rises = np.diff(y)
        allowed[np.roll(rises, 1) * np.roll(rises, -1) < 0] = _CREST
    beyond[beyond <= allowed[:, None] * np.ptp(y)] = 0.0
    row, part = divmod(int(beyond.argmax()), beyond.shape[1])
    return (row, float(times[row, part]), float(values[row, part])) if beyond.any() else None


def _about_overshoot(driver: str, table: Table, rotary: bool) -> Iterator[Finding]:
    if found := _overshoot(*table._columns, lambda time: table._motion(time).value):
        row, time, value = found
        reached, before, after = (position_text(place, rotary) for place in (value, *table.y[row : row + 2]))
        text = (
            f"The spline through the table of driver '{driver}' overshoots its points: near {numeral(time, 3)} s it "
            f"reaches {reached}, between {before} and {after}. For a smooth curve, add rows. "
            "For moves and dwells, give the "
            'table interpolation = "monotone", which stays within its points and accelerates harder at them.'
        )
        yield Finding("overshoot", text, [driver])


def _about_splines(driver: str, formula: Formula) -> Iterator[Finding]:
    for x, y, curve in splines(formula):
        if found := _overshoot(x, y, curve):
            row, _, value = found
            text = (
                f"A spline in the motion of driver '{driver}' overshoots its points: it reaches {value:.4g} between "
                f"{y[row]:g} and {y[row + 1]:g}. Add points, or use moves."
            )
            yield Finding("overshoot", text, [driver])


def _about_ends(driver: str, table: Table, rotary: bool) -> Iterator[Finding]:
    gain, extent = table.y[-1] - table.y[0], max(table.y) - min(table.y)
    if table.repeat and 1e-3 * extent < abs(gain) < extent / 2:
        text = (
            f"The table of driver '{driver}' ends {position_text(gain, rotary)} from where it starts, so the joint "
            "creeps by that much each time it repeats. "
            "If it is to come back, add a last row with the value of the first."
        )
        yield Finding("odd_curve", text, [driver])
    start = float(table._motion(np.zeros(1)).value[0])
    if abs(start) > 1e-3 * extent:
        text = (
            f"The table of driver '{driver}' is measured from the drawn pose, "
            f"and starts {position_text(start, rotary)} from it."
        )
        yield Finding("offset_start", text, [driver])


def _greatest_acceleration(table: Table) -> float:
    x = table._columns[0]
    return float(np.abs(table._motion(x[:-1] + 1e-6 * np.diff(x)).acceleration).max())


def _about_noise(driver: str, table: Table) -> Iterator[Finding]:
    thinned = replace(table, x=(*table.x[:-1:2], table.x[-1]), y=(*table.y[:-1:2], table.y[-1]))
    ratio = _greatest_acceleration(table) / (_greatest_acceleration(thinned) or np.inf)
    is_curved = _greatest_acceleration(table) * (table.x[-1] - table.x[0]) ** 2 > 1e-3 * np.ptp(table.y)
    if ratio > _NOISE and is_curved:
        text = (
            f"The table of driver '{driver}' accelerates {numeral(ratio, 2)} times as hard as it would with every "
            "second row left out. Its inertia forces then come from rounding, noise or corners. "
            "Smooth it, or give fewer rows."
        )
        yield Finding("noisy_motion", text, [driver])
