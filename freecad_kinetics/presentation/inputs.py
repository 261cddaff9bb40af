"""States what an analysis was given, with its values: drivers, loads, curves, friction and gravity."""

import cmath
import textwrap
from collections.abc import Iterator

import numpy as np

from ..core.equations.scope import Place
from ..core.inner import dimensions_of, is_moving, linkage_of, origins_of, subject_of
from ..core.laws.curves import Move, Moves, Table
from ..core.laws.drivers import Driver, Handle
from ..core.laws.formula import Formula
from ..core.model.joints import Cylinder, Slider
from ..core.model.loads import Force, Load, Resistance, Spring, Torque, TorsionSpring
from ..core.model.mechanism import Mechanism
from ..core.model.transmissions import Belt
from ..core.results.result import Result
from .blocks import Block, Value, cell_text
from .cams.words import contact_texts
from .free.figures import is_rest
from .free.words import release_texts
from .names import short_name
from .positions import datum_text

_MOST_LISTED = 8  # rows of a table, or moves


def _text(number: float, unit: str = "") -> str:
    return cell_text(Value(number, unit))


def _span(low: float, high: float, unit: str) -> str:
    return f"from {_text(low, unit)} to {_text(high, unit)}"


def _place(mechanism: Mechanism, place: Place) -> str:
    at = linkage_of(mechanism).scope.place(place, "")
    near_zero = 1e-9 * linkage_of(mechanism).size
    return "({}; {})".format(*(_text(part if abs(part) > near_zero else 0.0, "m") for part in (at.real, at.imag)))


def _variable(of: str, result: Result, against: str = "position") -> tuple[str, str]:
    """What a curve goes by, and its unit."""
    if of not in linkage_of(result.mechanism).scope.joints:
        return ("its own length", "m") if against == "position" else ("the rate at which it lengthens", "m/s")
    return f"the {against} of {short_name(result.mechanism, of)}", result.units[f"{of}.{against}"]


def _table(table: Table, unit: str, result: Result) -> str:
    over, x_unit = "time", "s"
    if table.of:
        over, x_unit = _variable(table.of, result, table.against)
    kind = "a repeating table" if table.repeat else "a table"
    if len(table.x) <= _MOST_LISTED:
        rows = "; ".join(f"{_text(y, unit)} at {_text(x, x_unit)}" for x, y in zip(table.x, table.y, strict=True))
        return f"{kind} over {over} ({rows})"
    return (
        f"{kind} over {over} ({len(table.x)} rows {_span(table.x[0], table.x[-1], x_unit)}, "
        f"with values {_span(min(table.y), max(table.y), unit)})"
    )


def _formula(formula: Formula, unit: str, result: Result) -> str:
    variables = ["time in s"] if "time" in formula.text else []
    if formula.of:
        used = [name for name in ("position", "velocity") if name in formula.text] or ["position"]
        variables += ["{} in {}".format(*_variable(formula.of, result, name)) for name in used]
    text = f"{_text(formula.scale, unit)} × ({' '.join(formula.text.split())})"
    return f"{text} [{'; '.join(variables)}]" if variables else text


def _move(move: Move, unit: str) -> str:
    if move.shape == "dwell":
        return f"dwell for {_text(move.duration, 's')}"
    ramps = f" with ramps of {_text(move.ramp * move.duration, 's')}" if move.shape == "trapezoidal" else ""
    return f"{move.shape} {_text(move.travel, unit)} in {_text(move.duration, 's')}{ramps}"


def _amount(amount: float | Table | Formula | Moves, unit: str, result: Result) -> str:
    if isinstance(amount, Table):
        return _table(amount, unit, result)
    if isinstance(amount, Formula):
        return _formula(amount, unit, result)
    if isinstance(amount, Moves):
        listed = [_move(move, unit) for move in amount.moves[:_MOST_LISTED]]
        if more := len(amount.moves) - len(listed):
            listed.append(f"and {more} more")
        return f"{'repeating moves' if amount.repeat else 'moves'} ({'; '.join(listed)})"
    return _text(amount, unit)


def _point(mechanism: Mechanism, link: str, at: Place) -> str:
    return f"the point {_place(mechanism, at)} of {short_name(mechanism, link)}"


def _aim(angle: float, follows_link: bool) -> str:
    shown = _text(angle, "rad")
    return f"a direction of {shown} that turns with the link" if follows_link else f"a fixed direction of {shown}"


def _effort(driver: Driver, mechanism: Mechanism) -> str:
    """Where that acts, if it is elsewhere."""
    by = driver.by
    if isinstance(by, Handle):
        return f" Its effort is a force at {_point(mechanism, by.link, by.at)}, in {_aim(by.angle, by.follows_link)}."
    names = [short_name(mechanism, name) for name in ((by,) if isinstance(by, str) else by or ())]
    if len(names) > 1:
        return f" Its effort acts at each of the joints {', '.join(names)}."
    return f" Its effort acts at joint {names[0]}." if names else ""


def _driver(driver: Driver, result: Result) -> str:
    mechanism, unit = result.mechanism, result.units[f"{subject_of(driver)}.position"]
    away = f"{_text(driver.start, unit)} from the drawn pose"
    name, what = short_name(mechanism, driver.name), f"joint {short_name(mechanism, driver.joint)}"
    if driver.link is not None and driver.at is not None and driver.angle is not None:
        what = f"{_point(mechanism, driver.link, driver.at)}, in {_aim(driver.angle, False)},"
    if not is_moving(driver):
        return f"Driver {name} holds {what} still{f', {away}' if driver.start else ''}."
    text = f"Driver {name} {'turns' if unit == 'rad' else 'moves'} {what} "
    if driver.motion is not None:
        text += f"by {_amount(driver.motion, unit, result)}"
    else:
        text += f"at {_text(driver.speed, f'{unit}/s')}"
    if driver.acceleration:
        text += f", gaining {_text(driver.acceleration, f'{unit}/s^2')}"
    return f"{text}, starting {away}." if driver.start else f"{text}."


def _spring(spring: Spring | TorsionSpring, amount: str, mechanism: Mechanism) -> str:
    first, second = (short_name(mechanism, link) for link in spring.links)
    if isinstance(spring, Spring):
        near, far = (_place(mechanism, end) for end in spring.at)
        text = f"a spring from {first} at {near} to {second} at {far}"
        units, steady = ("N/m", "N*s/m"), "an added tension"
        relaxed = "" if spring.free_length is None else f"free length {_text(spring.free_length, 'm')}"
    else:
        text = f"a torsion spring between {first} and {second}"
        units, steady = ("N*m/rad", "N*m*s/rad"), f"an added clockwise torque on {second}"
        relaxed = f"free angle {_text(spring.free_angle, 'rad')}" if spring.free_angle else ""
    values = [f"stiffness {_text(spring.stiffness, units[0])}"] if spring.stiffness or not spring.magnitude else []
    if spring.stiffness:
        values.append(relaxed or "relaxed as drawn")
    if spring.damping:
        values.append(f"damping {_text(spring.damping, units[1])}")
    if spring.magnitude:
        values.append(f"{steady}{amount}")
    return f"{text}, with {', '.join(values)}"


def _action(load: Load, amount: str, mechanism: Mechanism) -> str:
    if isinstance(load, Force):
        aim = _aim(load.angle, load.follows_link)
        return f"a force{amount} on {short_name(mechanism, load.link)} at {_place(mechanism, load.at)}, in {aim}"
    if isinstance(load, Torque):
        return f"a torque{amount} on {short_name(mechanism, load.link)}, counter-clockwise if positive"
    if isinstance(load, Resistance):
        return f"a resistance{amount} against the motion of joint {short_name(mechanism, load.joint)}"
    if isinstance(load, Spring | TorsionSpring):
        return _spring(load, amount, mechanism)
    return f"a load{amount}"


def _load(load: Load, result: Result) -> str:
    column = f"{load.name}.load"
    unit, values = result.units[column], result[column][np.isfinite(result[column])]
    amount = _amount(load.magnitude, unit, result)
    if isinstance(load.magnitude, Table | Formula):
        text = f"Load {load.name} is {_action(load, '', result.mechanism)}. That follows {amount}."
    else:
        text = f"Load {load.name} is {_action(load, f' of {amount}', result.mechanism)}."
    if load.one_way is not None:
        joint, direction = short_name(result.mechanism, load.one_way[0]), load.one_way[1]
        text += f" It acts only while the position of {joint} {'rises' if direction > 0 else 'falls'}."
    if len(values) and (isinstance(load, Spring | TorsionSpring) or isinstance(load.magnitude, Formula)):
        name = "its tension" if isinstance(load, Spring) else "it"
        is_settled = is_rest(result) and len(values) == 1
        reached = f"is {_text(values[0], unit)}" if is_settled else f"ranges {_span(values.min(), values.max(), unit)}"
        text += f" Here {name} {reached}."
    return text


def _cylinders(mechanism: Mechanism) -> Iterator[str]:
    for joint in mechanism.joints:
        if isinstance(joint, Cylinder):
            near, far = (_point(mechanism, link, at) for link, at in zip(joint.links, joint.at, strict=True))
            yield f"Cylinder {short_name(mechanism, joint.name)} is between {near} and {far}, and has no mass."
        if isinstance(joint, Cylinder | Slider) and joint.bore:
            rod = f"a rod of {_text(joint.rod, 'm')}" if joint.rod else "no rod"
            yield (
                f"Cylinder {short_name(mechanism, joint.name)} has a bore of {_text(joint.bore, 'm')} and {rod}. "
                "Its pressure allows for no seals and no back pressure."
            )


def _dimensions(mechanism: Mechanism) -> Iterator[str]:
    def label(place: Place) -> str:
        return place if isinstance(place, str) else _place(mechanism, place)

    for name, point in dimensions_of(mechanism).items():
        origins = [label(place) for place in origins_of(point)]
        distances = point.distance if isinstance(point.distance, tuple) else (point.distance,)
        text = " and ".join(f"{_text(far, 'm')} from {origin}" for far, origin in zip(distances, origins, strict=True))
        if len(origins) == 2:
            way = f"to the {point.side} of the line from {origins[0]} to {origins[1]}"
        elif point.on is not None:
            way = f"{point.side} on the line from {label(point.on[0])} to {label(point.on[1])}"
        elif point.towards is None:
            way = f"in a direction of {_text(point.angle or 0.0, 'rad')}"
        else:
            way = f"at {_text(point.angle, 'rad')} from the direction " if point.angle else ""
            way += f"towards {label(point.towards)}"
        yield f"Point {name} is {text}, {way}: at {_place(mechanism, name)}."


def _friction(mechanism: Mechanism) -> Iterator[str]:
    for joint in mechanism.joints:
        if friction := getattr(joint, "friction", 0):
            text = f"Friction in joint {short_name(mechanism, joint.name)} has μ = {_text(friction)}"
            if radius := getattr(joint, "radius", 0):
                text += f", at a radius of {_text(radius, 'm')}"
            if length := getattr(joint, "length", 0):
                text += f", at two points {_text(length, 'm')} apart"
            yield f"{text}."


def input_texts(result: Result) -> list[str]:
    """A sentence or two for each. Places and directions are in the plane's axes, as drawn."""
    mechanism = result.mechanism
    size, angle = cmath.polar(complex(*mechanism.gravity))
    datum = datum_text(result)
    return [
        *release_texts(result),
        *(_driver(driver, result) + _effort(driver, mechanism) for driver in mechanism.drivers),
        *([f"{datum} Curves and starts still count from that pose."] if datum else []),
        *([_load(load, result) for load in mechanism.loads] or ["There are no loads."]),
        *(
            f"Belt {short_name(mechanism, joint.name)} has a tension of {_text(joint.tension, 'N')} in each strand."
            for joint in mechanism.joints
            if isinstance(joint, Belt) and joint.tension
        ),
        *_dimensions(mechanism),
        *_cylinders(mechanism),
        *contact_texts(result, lambda place: _place(mechanism, place)),
        *(list(_friction(mechanism)) or ["There is no friction."]),
        f"Gravity is {_text(size, 'm/s^2')}, in a direction of {_text(angle, 'rad')}."
        if size
        else "There is no gravity in the plane.",
    ]


def input_block(result: Result) -> Block:
    lines = (line for text in input_texts(result) for line in textwrap.wrap(text, 116, subsequent_indent="    "))
    return Block("Inputs", [], [[line] for line in lines])
