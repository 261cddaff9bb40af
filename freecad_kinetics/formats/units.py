"""Quantities with units, such as "120 rpm" or "400 kg·mm²", converted to SI."""

import math
import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple, TypeAlias

from ..core.errors import InputError
from .numbers import NUMBER, is_number, read_numbers, tidy

# Powers of length, mass, time and angle. Angle counts, so that 1/s is never taken for rad/s.
_Powers: TypeAlias = tuple[int, ...]
_MOST_FACTORS = 6


class Dimension(NamedTuple):
    name: str
    powers: _Powers
    si: str
    examples: str


PLAIN = Dimension("a plain number", (0, 0, 0, 0), "", "")
LENGTH = Dimension("a length", (1, 0, 0, 0), "m", "mm, m or in")
MASS = Dimension("a mass", (0, 1, 0, 0), "kg", "kg, g or lb")
TIME = Dimension("a time", (0, 0, 1, 0), "s", "s, ms or min")
LIFE = Dimension("a life", TIME.powers, "sec", "h or min")  # spelt apart from a time, so that it is shown in hours
ANGLE = Dimension("an angle", (0, 0, 0, 1), "rad", "deg, rad or rev")
SPEED = Dimension("a linear speed", (1, 0, -1, 0), "m/s", "mm/s, m/s or in/s")
ANGULAR_SPEED = Dimension("an angular speed", (0, 0, -1, 1), "rad/s", "rpm, rad/s or deg/s")
FREQUENCY = Dimension("a frequency", (0, 0, -1, 0), "Hz", "Hz")
ACCELERATION = Dimension("an acceleration", (1, 0, -2, 0), "m/s^2", "m/s^2 or in/s^2")
ANGULAR_ACCELERATION = Dimension("an angular acceleration", (0, 0, -2, 1), "rad/s^2", "rad/s^2 or deg/s^2")
FORCE = Dimension("a force", (1, 1, -2, 0), "N", "N, kN or lbf")
TORQUE = Dimension("a torque", (2, 1, -2, 0), "N*m", "N*m, N*mm or lbf*in")
ENERGY = Dimension("an energy", (2, 1, -2, 0), "J", "J or kJ")
POWER = Dimension("a power", (2, 1, -3, 0), "W", "W, kW or hp")
INERTIA = Dimension("a moment of inertia", (2, 1, 0, 0), "kg*m^2", "kg*m^2 or kg*mm^2")
DENSITY = Dimension("a density", (-3, 1, 0, 0), "kg/m^3", "kg/m^3, g/cm^3 or lb/in^3")
STRESS = Dimension("a stress", (-1, 1, -2, 0), "Pa", "MPa, GPa or psi")
PV = Dimension("a pressure times a speed", (0, 1, -3, 0), "Pa*m/s", "MPa*m/s or psi*ft/min")
VOLUME = Dimension("a volume", (3, 0, 0, 0), "m^3", "l or gal")
FLOW = Dimension("a flow", (3, 0, -1, 0), "m^3/s", "l/min or gal/min")
STIFFNESS = Dimension("a stiffness", (0, 1, -2, 0), "N/m", "N/mm or lbf/in")
DAMPING = Dimension("a damping", (0, 1, -1, 0), "N*s/m", "N*s/m or lbf*s/in")
TORSION_STIFFNESS = Dimension("a torsional stiffness", (2, 1, -2, -1), "N*m/rad", "N*m/rad or N*mm/deg")
TORSION_DAMPING = Dimension("a torsional damping", (2, 1, -1, -1), "N*m*s/rad", "N*m*s/rad")
LENGTH_PER_ANGLE = Dimension("a length for each angle", (1, 0, 0, -1), "m/rad", "mm/rad or mm/deg")
ANGLE_PER_LENGTH = Dimension("an angle for each length", (-1, 0, 0, 1), "rad/m", "rad/m or deg/mm")
FORCE_PER_TORQUE = Dimension("a force for each torque", (-1, 0, 0, 0), "N/(N*m)", "N/(N*m) or lbf/(lbf*in)")
TORQUE_PER_FORCE = Dimension("a torque for each force", LENGTH.powers, "N*m/N", "N*m/N or lbf*in/lbf")

_GRAVITY, _INCH, _POUND = 9.80665, 0.0254, 0.45359237
_POUND_FORCE = _POUND * _GRAVITY
_DEFINITIONS: list[tuple[Dimension, dict[str, float]]] = [
    (LENGTH, {"m meter metre": 1, "mm millimeter millimetre": 1e-3, "cm centimeter centimetre": 1e-2, "dm": 0.1}),
    (LENGTH, {"km": 1e3, "um µm μm": 1e-6, 'in inch inches "': _INCH, "ft foot feet": 12 * _INCH, "yd": 36 * _INCH}),
    (MASS, {"kg kilogram": 1, "g gram": 1e-3, "mg": 1e-6, "t tonne Mg": 1e3, "lb lbs lbm pound": _POUND}),
    (MASS, {"oz": _POUND / 16, "slug": _POUND_FORCE / (12 * _INCH)}),
    (TIME, {"s sec second": 1, "ms": 1e-3, "us µs μs": 1e-6, "min minute": 60, "h hr hour": 3600}),
    (ANGLE, {"rad radian": 1, "mrad": 1e-3, "deg degree ° º": math.pi / 180, "rev r turn revolution": math.tau}),
    (ANGULAR_SPEED, {"rpm": math.tau / 60, "rps Hz": math.tau}),
    (FREQUENCY, {"Hz": 1}),
    (ACCELERATION, {"g": _GRAVITY}),
    (VOLUME, {"l": 1e-3, "gal": 231 * _INCH**3}),
    (ENERGY, {"J": 1, "kJ": 1e3}),
    (POWER, {"W": 1, "kW": 1e3, "hp": 550 * 12 * _INCH * _POUND_FORCE}),
    (STRESS, {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "bar": 1e5}),
    (STRESS, {"psi": _POUND_FORCE / _INCH**2, "ksi": 1000 * _POUND_FORCE / _INCH**2}),
    (FORCE, {"N newton": 1, "mN": 1e-3, "daN": 10, "kN": 1e3, "MN": 1e6, "kgf": _GRAVITY, "gf": _GRAVITY / 1000}),
    (FORCE, {"lbf lb lbs pound": _POUND_FORCE, "ozf oz": _POUND_FORCE / 16, "kip": 1000 * _POUND_FORCE}),
]


class _Unit(NamedTuple):
    symbol: str
    factor: float
    powers: _Powers


_UNITS = [
    _Unit(spelling, factor, dimension.powers)
    for dimension, factors in _DEFINITIONS
    for symbols, factor in factors.items()
    for symbol in symbols.split()
    for spelling in ([symbol, symbol + "s"] if len(symbol) > 3 else [symbol])
]
# As motors' data sheets write rpm. Not so 1/s, which may be radians or turns.
_A_MINUTE = re.compile(r"(1|U|tr)/min|min(\^?-1|⁻¹)")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁻", "01234-")
_FACTOR = re.compile(r'\s*(?:([A-Za-zµμ°º"]+)|(\()|(\)))(?:\^?(\d)|\^(-\d)|\^\((-?\d)\))?\s*(?:(/)|[*·⋅×.•-])?')


def _factors(unit: str) -> list[tuple[str, int]] | None:
    """Each word of a unit with its power. Division binds only the factor after it."""
    text = re.sub("[⁰¹²³⁴⁻]+", lambda match: "^" + match[0].translate(_SUPERSCRIPTS), unit).replace("**", "^")
    factors: list[tuple[str, int]] = []
    brackets: list[tuple[int, int]] = []  # where each open bracket starts, and its sign
    sign, at = 1, 0
    while at < len(text):
        match = _FACTOR.match(text, at)
        if match is None or (match[3] and not brackets):
            return None
        power, at = int(match[4] or match[5] or match[6] or 1), match.end()
        if match[1]:
            factors.append((match[1], sign * power))
        elif match[2]:
            brackets.append((len(factors), sign))
        else:
            start, outer = brackets.pop()
            factors[start:] = [(word, inner * outer * power) for word, inner in factors[start:]]
        sign = -1 if match[7] else 1
    return factors if 0 < len(factors) <= _MOST_FACTORS and not brackets and sign == 1 else None


def _spellings(word: str, any_case: bool, most: int) -> Iterator[list[_Unit]]:
    """The ways to read a word as up to `most` units run together, as in Nm."""
    for unit in _UNITS:
        head, rest = word[: len(unit.symbol)], word[len(unit.symbol) :]
        if head == unit.symbol or (any_case and head.lower() == unit.symbol.lower()):
            if not rest:
                yield [unit]
            elif most > 1:
                yield from ([unit, *others] for others in _spellings(rest, any_case, most - 1))


def _readings(factors: list[tuple[str, int]], any_case: bool, most: int) -> Iterator[tuple[float, _Powers]]:
    for spelling in product(*(list(_spellings(word, any_case, most))[:4] for word, _ in factors)):
        factor, powers = 1.0, [0, 0, 0, 0]
        for units, (_, power) in zip(spelling, factors, strict=True):
            for index, unit in enumerate(units, 1):
                exponent = power if index == len(units) else int(math.copysign(1, power))
                factor *= unit.factor**exponent
                powers = [total + exponent * own for total, own in zip(powers, unit.powers, strict=True)]
        yield factor, tuple(powers)


def unit_factor(unit: object, dimension: Dimension, what: str) -> float:
    """The size of a unit in SI. The dimension decides what a word such as lb means."""
    if dimension == ANGULAR_SPEED and isinstance(unit, str) and _A_MINUTE.fullmatch(tidy(unit)):
        unit = "rpm"
    factors = _factors(tidy(unit)) if isinstance(unit, str) else None
    known = False
    for any_case, most in ((False, 1), (False, 3), (True, 1), (True, 3)):
        readings = list(_readings(factors, any_case, most)) if factors else []
        known |= bool(readings) and most == 1
        sizes = [factor for factor, powers in readings if powers == dimension.powers]
        if sizes and math.isclose(min(sizes), max(sizes)):
            return sizes[0]
        if sizes:
            raise InputError(
                f"{what}: the unit '{unit}' can be read in more than one way. Spell it as in {dimension.examples}."
            )
    fault = f"'{unit}' is not a unit of {dimension.name}" if known else f"the unit '{unit}' is unknown"
    raise InputError(f"{what}: {fault}. Use a unit such as {dimension.examples}.")


def quantity(text: object, dimension: Dimension, what: str) -> float:
    """The SI value of a number with its unit. `what` starts the message if it cannot be read."""
    typed = tidy(str(text))
    example = dimension.examples.replace(",", " ").split()[0]
    if is_number(typed):
        raise InputError(
            f'{what} is {typed}, with no unit. Give {dimension.name} with its unit, such as "{typed} {example}".'
        )
    match = re.fullmatch(rf"({NUMBER}) ?(.+)", typed) if isinstance(text, str) else None
    if match is None:
        raise InputError(f'{what} is {text!r}. Give {dimension.name} as a number and a unit, such as "2 {example}".')
    return read_numbers([(what, match[1])], None, ".")[0] * unit_factor(match[2], dimension, what)


_NAMED = [value for value in list(globals().values()) if isinstance(value, Dimension)]


def dimension_named(si_unit: str) -> Dimension:
    return next(dimension for dimension in _NAMED if dimension.si == si_unit)


def dimension_with(powers: _Powers) -> Dimension:
    unit = "*".join(f"{base}^{power}" for base, power in zip(("m", "kg", "s", "rad"), powers, strict=True) if power)
    # A value in 1/m is seldom an advantage, and one in 1/s may be any rate.
    named = (known for known in _NAMED if known not in (FORCE_PER_TORQUE, FREQUENCY))
    return next(
        (known for known in named if known.powers == powers), Dimension(f"a quantity in {unit}", powers, unit, unit)
    )
