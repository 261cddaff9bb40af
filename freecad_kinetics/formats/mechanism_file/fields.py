"""How each kind of value in a mechanism file is read and written."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from ...core.equations.scope import GROUND, number, two
from ...core.errors import InputError, choices, in_context
from ...core.inner import linkage_of
from ...core.laws.curves import AGAINST, INTERPOLATIONS, Move, Moves, Table
from ...core.laws.drivers import Handle
from ...core.laws.formula import Formula
from ...core.model.links import PointMass
from ...core.model.loads import Spring
from ...core.model.mechanism import Mechanism
from ...core.model.sections import SIZES, Material, Profile, Section
from .. import units
from ..numbers import tidy
from ..table_file import measures, read_table
from ..units import Dimension, quantity, unit_factor
from .entry import Entry, flag, keyword, plain_number


def kinds_of(mechanism: Mechanism) -> dict[str, bool]:
    """Whether it is an angle, for each position that has a name: of a joint, a driver's point, or a spring's length."""
    lengths = [load.name for load in mechanism.loads if isinstance(load, Spring)]
    lengths += [driver.name for driver in mechanism.drivers if not driver.joint]
    return dict.fromkeys(lengths, False) | {pair.name: pair.rotary for pair in linkage_of(mechanism).pairs}


@dataclass
class Context:
    """What a value's meaning depends on."""

    length_unit: float = 1.0
    folder: Path = Path()
    rotary: dict[str, bool] = field(default_factory=dict)  # for each joint
    joint: Any = None  # the one that the present entry is about

    def pick(self, dimensions: "Dimensions", what: str, joint: Any = None) -> Dimension:
        if isinstance(dimensions, Dimension):
            return dimensions
        joint = joint or self.joint
        if not isinstance(joint, str) or joint not in self.rotary:
            raise InputError(
                f"{what} is about the joint {joint!r}, which does not exist. {choices(joint, self.rotary)}"
            )
        turning, sliding = dimensions
        return turning if self.rotary[joint] else sliding


# One dimension, or those for a rotary joint and for a linear one.
Dimensions: TypeAlias = Dimension | tuple[Dimension, Dimension]
POSITION = (units.ANGLE, units.LENGTH)
SPEED = (units.ANGULAR_SPEED, units.SPEED)


class Field(NamedTuple):
    read: Callable[[Any, str, Context], Any]  # the value, its key in full, the context
    write: Callable[[Any, Context], Any] = lambda value, _: value
    dimensions: Dimensions = units.PLAIN


def _name(value: Any, what: str, _: Context) -> str:
    if not isinstance(value, str):
        raise InputError(f"{what} is {value!r}. Give a name, in quotes.")
    return value


def link_name(value: Any, what: str, context: Context) -> str:
    return GROUND if _name(value, what, context).lower() == GROUND else str(value)


def point(value: Any, what: str, context: Context) -> tuple[float, float]:
    form = "two numbers, [x, y], with decimal points and not commas"
    x, y = (number(plain_number(part, what), what) * context.length_unit for part in two(value, what, form))
    return x, y


def write_place(place: Any, context: Context) -> Any:
    return place if isinstance(place, str) else [part / context.length_unit for part in place]


def several(item: Field, count: int | None = None) -> Field:
    def read(values: Any, what: str, context: Context) -> tuple[Any, ...]:
        if not isinstance(values, list) or count not in (None, len(values)):
            raise InputError(f"{what} is {values!r}. Give a list of {count or 'some'} values, in square brackets.")
        return tuple(item.read(value, what, context) for value in values)

    return Field(read, lambda values, context: [item.write(value, context) for value in values], item.dimensions)


def measured(dimensions: Dimensions) -> Field:
    return Field(
        lambda value, what, context: quantity(value, context.pick(dimensions, what), what),
        lambda value, context: f"{float(value)!r} {context.pick(dimensions, '').si}",
        dimensions,
    )


NAME = Field(_name)
LINK = Field(link_name)
NUMBER = Field(lambda value, what, _: plain_number(value, what))


def _count(value: Any, what: str, _: Context) -> Any:
    count = plain_number(value, what)
    return int(count) if isinstance(count, float) and count.is_integer() else count


COUNT = Field(_count)
FLAG = Field(lambda value, what, _: flag(value, what))
PLACE = Field(
    lambda value, what, context: value if isinstance(value, str) else point(value, what, context),
    write_place,
    units.LENGTH,
)


def _read_limits(value: Any, what: str, context: Context) -> tuple[float, ...]:
    return tuple(
        endless if str(limit).lower() == "none" else quantity(limit, context.pick(POSITION, what), what)
        for limit, endless in zip(
            two(value, what, 'two positions, or "none" for either'), (-math.inf, math.inf), strict=True
        )
    )


LIMITS = Field(
    _read_limits,
    lambda limits, context: [
        measured(POSITION).write(end, context) if math.isfinite(end) else "none" for end in limits
    ],
    POSITION,
)
_DIRECTIONS = {"forward": 1, "backward": -1}


def _read_one_way(value: Any, what: str, context: Context) -> tuple[str, int]:
    entry = Entry(
        {"joint": context.joint, "direction": value} if context.joint and isinstance(value, str) else value, what
    )
    entry.allow("joint", "direction")
    return entry["joint"], _DIRECTIONS[keyword(entry["direction"], _DIRECTIONS, entry.name("direction"))]


def _read_speeds(value: Any, what: str, context: Context) -> dict[str, float]:
    if not isinstance(value, dict):
        raise InputError(f'{what} is {value!r}. Give a speed for each joint, such as {{ O = "3 rad/s" }}.')
    return {
        joint: quantity(speed, context.pick(SPEED, what, joint), f"{what}.{joint}") for joint, speed in value.items()
    }


SPEEDS = Field(
    _read_speeds,
    lambda speeds, context: {
        joint: f"{speed!r} {context.pick(SPEED, '', joint).si}" for joint, speed in speeds.items()
    },
    SPEED,
)
ONE_WAY = Field(_read_one_way, lambda way, _: {"joint": way[0], "direction": "forward" if way[1] > 0 else "backward"})


def _read_formula(entry: Entry, dimension: Dimension) -> dict[str, Any]:
    entry.allow("formula", "unit", "of")
    return {"text": entry["formula"], "scale": unit_factor(entry["unit"], dimension, entry.name("unit"))}


def _read_table(
    entry: Entry, dimension: Dimension, context: Context, of: str | None, is_motion: bool
) -> dict[str, Any]:
    own_keys = ["interpolation"] if is_motion else ["drawn_at", "backward", "against"]
    entry.allow("table", "units", "of", "repeat", "columns", "decimal", *own_keys)
    source, what = entry["table"], entry.name("table")
    against = keyword(entry.get("against", "position"), AGAINST, entry.name("against"))
    if against == "velocity" and (not of or "drawn_at" in entry):
        raise InputError(f"{entry.name('against')} is a velocity. Give the joint that it is 'of', and no 'drawn_at'.")
    dimensions = (context.pick(SPEED if against == "velocity" else POSITION, what, of) if of else units.TIME, dimension)
    headed: list[str | None] = [None, None]
    if isinstance(source, str):
        columns = (
            several(NAME, 2).read(entry["columns"], entry.name("columns"), context) if "columns" in entry else None
        )
        decimal = keyword(entry["decimal"], (".", ","), entry.name("decimal")) if "decimal" in entry else None
        x, y, headed = read_table(context.folder / tidy(source).replace("\\", "/"), dimensions, columns, decimal)
    else:
        rows = several(several(NUMBER, 2)).read(source, what, context)
        x, y = [row[0] for row in rows], [row[1] for row in rows]
    given = entry.two("units", "two units, one for each column") if "units" in entry else (None, None)
    if of and against == "position" and measures(first := given[0] or headed[0], context.pick(SPEED, what, of)):
        raise InputError(f'{what} is of speeds, in {first}, and not of positions. Add against = "velocity".')
    if against == "velocity" and all(after < before for before, after in pairwise(x)):  # listed by rising torque
        x, y = x[::-1], y[::-1]
    factors = []
    for wanted, *stated in zip(dimensions, given, headed, strict=True):
        sizes = [unit_factor(unit, wanted, what) for unit in stated if unit is not None]
        if not sizes:
            raise InputError(
                f'{what} has no units. Add units = ["...", "..."], or put them in brackets in the headings.'
            )
        if not math.isclose(sizes[0], sizes[-1]):
            raise InputError(
                f"{what}: units says '{stated[0]}', but the file's heading says '{stated[1]}'. Correct one."
            )
        factors.append(sizes[0])
    if not of and (key := next((key for key in ("drawn_at", "backward") if key in entry), None)):
        raise InputError(f"{entry.name(key)} is for a table of positions. Give it 'of', or remove that.")
    drawn_at = entry.quantity("drawn_at", dimensions[0]) if "drawn_at" in entry else 0.0
    way = -1 if entry.flag("backward") else 1
    return {
        "x": [way * (factors[0] * v - drawn_at) + 0.0 for v in x][::way],
        "y": [factors[1] * v for v in y][::way],
        "repeat": entry.flag("repeat"),
        "against": against,
        "interpolation": keyword(entry.get("interpolation", "spline"), INTERPOLATIONS, entry.name("interpolation")),
    }


def moves_of(entry: Entry, kind: type, span: tuple[str, Dimension], travel: Dimension) -> list[Any]:
    """A driver's or a cam's. `span` is the key that says how long each takes, with its dimension."""
    moves = []
    for index, table in enumerate(entry["moves"] if isinstance(entry["moves"], list) else [entry["moves"]], 1):
        move = Entry(table, f"{entry.name('moves')}[{index}]")
        move.allow("shape", span[0], "travel", "ramp")
        values: dict[str, Any] = {"shape": str(move["shape"]).lower(), span[0]: move.quantity(*span)}
        if "travel" in move:
            values["travel"] = move.quantity("travel", travel)
        if "ramp" in move:
            values["ramp"] = plain_number(move["ramp"], move.name("ramp"))
        moves.append(built(kind, values, move.path))
    return moves


def _read_moves(entry: Entry, dimension: Dimension) -> dict[str, Any]:
    entry.allow("moves", "repeat")
    return {"moves": moves_of(entry, Move, ("duration", units.TIME), dimension), "repeat": entry.flag("repeat")}


def built(kind: type, values: dict[str, Any], what: str) -> Any:
    try:
        return kind(**values)
    except InputError as error:
        raise in_context(error, what) from None


def curve(dimensions: Dimensions, is_motion: bool = False) -> Field:
    """A load's constant, formula or table; or a driver's formula, table or moves."""

    def read(value: Any, what: str, context: Context) -> Any:
        dimension = context.pick(dimensions, what)
        if not isinstance(value, dict) and not is_motion:
            return quantity(value, dimension, what)
        entry = Entry(value, what)
        of = _name(entry.get("of", "time"), entry.name("of"), context)
        joint = None if of.lower() == "time" and of not in context.rotary else of
        if "formula" in entry:
            return built(Formula, _read_formula(entry, dimension) | {"of": joint}, what)
        if "table" in entry:
            return built(Table, _read_table(entry, dimension, context, joint, is_motion) | {"of": joint}, what)
        if "moves" in entry and is_motion:
            return built(Moves, _read_moves(entry, dimension), what)
        ways = "a 'formula', a list of moves or a 'table'" if is_motion else "a 'formula' or a 'table'"
        raise InputError(f"{what} says nothing of its values. Give it {ways}.")

    def write(value: Any, context: Context) -> Any:
        unit = context.pick(dimensions, "").si
        of = {"of": value.of} if getattr(value, "of", None) else {}
        if isinstance(value, Formula):
            return {"formula": value.text if value.scale == 1 else f"{value.scale!r}*({value.text})", "unit": unit} | of
        if isinstance(value, Table):
            first = context.pick(SPEED if value.against == "velocity" else POSITION, "", value.of).si if of else "s"
            of |= {"against": value.against} if value.against == "velocity" else {}
            table = {"table": list(zip(value.x, value.y, strict=True)), "units": [first, unit], "repeat": value.repeat}
            return table | of | ({} if value.interpolation == "spline" else {"interpolation": value.interpolation})
        if isinstance(value, Moves):
            moves = [
                {
                    "shape": move.shape,
                    "duration": f"{float(move.duration)!r} s",
                    "travel": f"{float(move.travel)!r} {unit}",
                    "ramp": move.ramp,
                }
                for move in value.moves
            ]
            return {"moves": moves, "repeat": value.repeat}
        return measured(dimensions).write(value, context)

    return Field(read, write, dimensions)


def _record(kind: type, fields: dict[str, Field], required: Collection[str] = ()) -> Field:
    def read(value: Any, what: str, context: Context) -> Any:
        entry = Entry(value, what)
        entry.allow(*fields)
        keys = [key for key in fields if key in entry or key in required]
        return built(kind, {key: fields[key].read(entry[key], entry.name(key), context) for key in keys}, what)

    return Field(
        read, lambda item, context: {k: fields[k].write(v, context) for k, v in vars(item).items() if v is not None}
    )


_HANDLE = _record(
    Handle, {"link": LINK, "at": PLACE, "angle": measured(units.ANGLE), "follows_link": FLAG}, ["link", "at", "angle"]
)


def _read_by(value: Any, what: str, context: Context) -> Any:
    if isinstance(value, dict):
        return _HANDLE.read(value, what, context)
    return (several(NAME) if isinstance(value, list) else NAME).read(value, what, context)


BY = Field(_read_by, lambda by, context: _HANDLE.write(by, context) if isinstance(by, Handle) else by)
POINT_MASSES = several(
    _record(PointMass, {"mass": measured(units.MASS), "at": PLACE}, ["mass", "at"])._replace(dimensions=units.LENGTH)
)
MATERIAL = _record(
    Material,
    {"density": measured(units.DENSITY), "modulus": measured(units.STRESS), "yield_strength": measured(units.STRESS)},
)
_SHAPED = _record(Section, {"shape": NAME} | dict.fromkeys(SIZES, measured(units.LENGTH)), ["shape"])
_SLICED = _record(Profile, {"slices": several(several(NUMBER))})
SECTION = Field(
    lambda value, what, context: (_SLICED if "slices" in Entry(value, what) else _SHAPED).read(value, what, context),
    lambda section, context: (_SLICED if isinstance(section, Profile) else _SHAPED).write(section, context),
)
