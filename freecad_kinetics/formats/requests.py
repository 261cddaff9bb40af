"""Design requests as people type them, on the command line or in a panel: ranges, limits and radii."""

import re
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor

import numpy as np

from ..core.design.optimize import Optimum, optimize
from ..core.design.sweep import Builder, Sweep, sweep
from ..core.design.values import figure_unit, split_path
from ..core.errors import InputError, choices
from ..core.inner import lead_driver, subject_of
from ..core.laws.curves import Table
from ..core.laws.drivers import Driver
from ..core.limits import MAX_DESIGNS
from ..core.model.cams.profiles import CamLift
from ..core.model.mechanism import Mechanism
from ..core.progress import Progress
from ..core.results.result import Result
from . import units
from .mechanism_file.entry import plain_number
from .mechanism_file.fields import POSITION, SPEED, Context, kinds_of
from .mechanism_file.schema import ANALYSIS, DRIVERS, JOINTS, LINKS, LOADS
from .units import PLAIN, Dimension, quantity

_DEFAULT_COUNT = 11
_BY_LAST_KEY = {
    "mass": units.MASS,
    "density": units.DENSITY,
    "modulus": units.STRESS,
    "ground_modulus": units.STRESS,
    "yield_strength": units.STRESS,
    "scale": PLAIN,
}
_WITHIN_A_DRIVER = {"duration": units.TIME, "ramp": PLAIN, "angle": units.ANGLE}  # of a move, or a handle


def _value(text: str, dimension: Dimension, what: str) -> float:
    return plain_number(text.strip(), what) if dimension is PLAIN else quantity(text, dimension, what)


def counterweight_radii(lines: Iterable[str]) -> dict[str, float | None]:
    """Each line is LINK, or LINK = RADIUS."""
    radii: dict[str, float | None] = {}
    for line in filter(str.strip, lines):
        name, radius = line.rsplit("=", 1) if "=" in line[1:] else (line, "")
        radii[name.strip()] = quantity(radius, units.LENGTH, f"The radius on '{name.strip()}'") if radius else None
    return radii


def needs_beams(figures: Iterable[str]) -> bool:
    return any(re.search(r"\.(stress|safety_factor|buckling_factor)\b", figure) for figure in figures)


def path_dimension(mechanism: Mechanism, path: str) -> Dimension:
    """Of a value of a mechanism file."""
    table, name, keys = split_path(mechanism, path)
    if table == "analysis" and keys[0] == "speeds":
        return Context(rotary=kinds_of(mechanism)).pick(SPEED, path, ".".join(keys[1:]))
    if table == "gravity":
        return units.ANGLE if keys == ["angle"] else units.ACCELERATION
    if table == "points" and keys == ["angle"]:
        return units.ANGLE
    if keys[-1] in _WITHIN_A_DRIVER and table == "drivers" and len(keys) > 1:
        return _WITHIN_A_DRIVER[keys[-1]]
    if table == "joints" and keys[:2] == ["profile", "moves"] and keys[-1] in ("over", "travel", "ramp"):
        lift = getattr(next(joint for joint in mechanism.joints if joint.name == name), "profile", None)
        if isinstance(lift, CamLift):
            joint = lift.of if keys[-1] == "over" else lift.lifts
            return PLAIN if keys[-1] == "ramp" else Context(rotary=kinds_of(mechanism)).pick(POSITION, path, joint)
    if keys[:2] == ["by", "at"]:
        return units.LENGTH
    if keys[-1] in _BY_LAST_KEY or table == "points" or keys[0] in ("length", "section"):
        return _BY_LAST_KEY.get(keys[-1], units.LENGTH)
    item = (
        mechanism.settings
        if table == "analysis"
        else next(entry for entry in getattr(mechanism, table) if entry.name == name)
    )
    schema = next(
        schema
        for schema in (LINKS, DRIVERS, ANALYSIS, *JOINTS.values(), *LOADS.values())
        if isinstance(item, schema.kind)
    )
    if keys[0] not in schema.fields:
        known = [*schema.fields, "length"] if table == "links" else schema.fields
        raise InputError(f"'{path}' is no value of the mechanism. {choices(keys[0], known)}")
    driver = lead_driver(mechanism)
    lead = None if driver is None else subject_of(driver)
    context = Context(rotary=kinds_of(mechanism))
    if keys[1:2] == ["x"] and isinstance(curve := getattr(item, keys[0]), Table):
        return (
            context.pick(SPEED if curve.against == "velocity" else POSITION, path, curve.of) if curve.of else units.TIME
        )
    if isinstance(item, Driver):
        lead = subject_of(item)
    return context.pick(
        schema.fields[keys[0]].dimensions, path, name if table == "joints" else getattr(item, "joint", "") or lead
    )


class Request:
    """A sweep, or with `minimize` an optimisation.

    Each of `vary` is NAME = LOW : HIGH, with : COUNT for a sweep, or NAME = A; B; C. Each of `limits`
    is FIGURE >= VALUE, FIGURE <= VALUE or FIGURE = VALUE.
    """

    def __init__(
        self,
        vary: Sequence[str],
        dimension_of: Callable[[str], Dimension],
        figures: Sequence[str],
        minimize: str,
        limits: Sequence[str],
    ) -> None:
        self._figures, self._minimize = [name.strip() for name in figures if name.strip()], minimize.strip()
        self._limits = [line for line in limits if line.strip()]
        self.units: dict[str, str] = {}
        self._values: dict[str, list[float]] = {}
        for line in (line for line in vary if line.strip()):
            name, _, text = (part.strip() for part in line.rpartition("="))
            if not name or name in self.units:
                raise InputError(
                    f"'{line}' is no range, or varies a value twice. Write NAME=LOW:HIGH:COUNT, once for each value."
                )
            dimension = dimension_of(name)
            self.units[name], self._values[name] = dimension.si, _range(text, dimension, f"The range of '{name}'")
        if not self.units:
            raise InputError("Nothing is varied. Give a range, such as NAME=20mm:40mm:5.")

    def _bounds_on_figures(self, as_drawn: Callable[[], Result]) -> dict[str, tuple[float | None, float | None]]:
        result = as_drawn() if self._limits else None
        bounds: dict[str, tuple[float | None, float | None]] = {}
        for line in self._limits:
            match = re.fullmatch(r"\s*(.+?)\s*(>=?|<=?|≥|≤|==?)\s*([^<>=]+)", line)
            if match is None or result is None:
                raise InputError(f"'{line}' is no limit. Write FIGURE>=VALUE, FIGURE<=VALUE or FIGURE=VALUE.")
            name, sign, bound = match[1], match[2][0], match[3]
            value = _value(bound, units.dimension_named(figure_unit(result, name)), f"The limit on '{name}'")
            low, high = bounds.get(name, (None, None))
            bounds[name] = (low if sign in "<≤" else value, high if sign in ">≥" else value)
        return bounds

    def run(
        self,
        design: Mechanism | Builder,
        as_drawn: Callable[[], Result],
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> Sweep | Optimum:
        if not self._minimize:
            return sweep(design, self._values, self._figures or None, executor=executor, progress=progress)
        bounds = {name: (min(values), max(values)) for name, values in self._values.items()}
        limits = dict.fromkeys(self._figures, (None, None)) | self._bounds_on_figures(as_drawn)
        return optimize(design, bounds, self._minimize, limits, progress=progress)


def _range(text: str, dimension: Dimension, what: str) -> list[float]:
    if ":" not in text:
        return [_value(part, dimension, what) for part in text.split(";")]
    low, high, *count = (part.strip() for part in text.split(":"))
    if len(count) > 1 or (count and not (count[0].isdecimal() and 2 <= int(count[0]) <= MAX_DESIGNS)):
        raise InputError(f"{what} is '{text}'. Write LOW:HIGH:COUNT, with a count from 2 to {MAX_DESIGNS:,}.")
    values: list[float] = np.linspace(
        _value(low, dimension, what), _value(high, dimension, what), int(count[0]) if count else _DEFAULT_COUNT
    ).tolist()
    return values
