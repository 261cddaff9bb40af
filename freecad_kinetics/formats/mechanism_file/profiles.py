"""How a cam's profile is read from a mechanism file, and written to one."""

from dataclasses import replace
from typing import Any

from ...core.errors import InputError
from ...core.model.cams.profiles import CamCircle, CamEdges, CamLift, CamMove, CamPoints, CamProfile, Edge
from .. import units
from ..files import read_text
from ..numbers import tidy
from ..table_file import column_names, table_in
from ..units import unit_factor
from .entry import Entry, keyword
from .fields import (
    NAME,
    NUMBER,
    PLACE,
    POSITION,
    Context,
    Field,
    built,
    measured,
    moves_of,
    point,
    several,
    write_place,
)

_POINTS = several(Field(point, write_place))
_NUMBERS = several(NUMBER)


def _points_in_file(entry: Entry, context: Context) -> list[tuple[float, float]]:
    """In the units of its headings, or else in the file's own."""
    columns = several(NAME, 2).read(entry["columns"], entry.name("columns"), context) if "columns" in entry else None
    decimal = keyword(entry["decimal"], (".", ","), entry.name("decimal")) if "decimal" in entry else None
    path = context.folder / tidy(entry["points"]).replace("\\", "/")
    content, dimensions = read_text(path), (units.LENGTH, units.LENGTH)
    if columns is None and {"x", "y"} <= {name.casefold() for name in column_names(content, path, dimensions)}:
        columns = ["x", "y"]
    x, y, headed = table_in(content, path, dimensions, columns, decimal)
    what = f"{entry.name('points')}, which are x and y: a heading of '{path.name}'"
    sizes = [unit_factor(unit, units.LENGTH, what) for unit in headed if unit is not None] or [context.length_unit]
    return [(sizes[0] * across, sizes[-1] * up) for across, up in zip(x, y, strict=True)]


def _read_points(entry: Entry, context: Context) -> dict[str, Any]:
    is_file = isinstance(entry["points"], str)
    entry.allow("points", "rounding", *(["columns", "decimal"] if is_file else []))
    points = (
        _points_in_file(entry, context) if is_file else _POINTS.read(entry["points"], entry.name("points"), context)
    )
    return {"points": points, "rounding": entry.quantity("rounding", units.LENGTH) if "rounding" in entry else None}


def _read_edge(value: Any, what: str, context: Context) -> Edge:
    entry = Entry(value if isinstance(value, dict) else {"points": value}, what)
    entry.allow("points", "knots", "weights")
    numbers = (_NUMBERS.read(entry.get(key, []), entry.name(key), context) for key in ("knots", "weights"))
    return Edge(_POINTS.read(entry["points"], what, context), *numbers)


def _read_lift(entry: Entry, context: Context) -> dict[str, Any]:
    entry.allow("of", "lifts", "moves")
    of, lifts = (NAME.read(entry[key], entry.name(key), context) for key in ("of", "lifts"))
    over, travel = context.pick(POSITION, entry.name("of"), of), context.pick(POSITION, entry.name("lifts"), lifts)
    return {"of": of, "lifts": lifts, "moves": moves_of(entry, CamMove, ("over", over), travel)}


def _read(value: Any, what: str, context: Context) -> Any:
    entry = Entry({"points": value} if isinstance(value, str) else value, what)
    if "center" in entry:
        entry.allow("center")
        return CamCircle(center=PLACE.read(entry["center"], entry.name("center"), context))
    if "points" in entry:
        return built(CamPoints, _read_points(entry, context), what)
    if "edges" in entry:
        entry.allow("edges")
        return built(
            CamEdges, {"edges": several(Field(_read_edge)).read(entry["edges"], entry.name("edges"), context)}, what
        )
    if any(key in entry for key in ("of", "lifts", "moves")):
        return built(CamLift, _read_lift(entry, context), what)
    raise InputError(f"{what} says nothing of its shape. Give it a 'center', 'points', 'edges', or a lift's 'moves'.")


def _write_edge(edge: Edge, context: Context) -> Any:
    points = _POINTS.write(edge.points, context)
    if not edge.knots:
        return points
    return {"points": points, "knots": edge.knots} | ({"weights": edge.weights} if edge.weights else {})


def _write_move(move: CamMove, lift: CamLift, context: Context) -> dict[str, Any]:
    over, travel = (
        measured(POSITION).write(value, replace(context, joint=joint))
        for value, joint in ((move.over, lift.of), (move.travel, lift.lifts))
    )
    written = {"shape": move.shape, "over": over} | ({"travel": travel} if move.travel else {})
    return written | ({} if move.ramp == CamMove.ramp else {"ramp": move.ramp})


def _write(profile: CamProfile, context: Context) -> dict[str, Any]:
    if isinstance(profile, CamCircle):
        return {"center": PLACE.write(profile.center, context)}
    if isinstance(profile, CamPoints):
        rounding = (
            {} if profile.rounding is None else {"rounding": measured(units.LENGTH).write(profile.rounding, context)}
        )
        return {"points": _POINTS.write(profile.points, context)} | rounding
    if isinstance(profile, CamEdges):
        return {"edges": [_write_edge(edge, context) for edge in profile.edges]}
    moves = [_write_move(move, profile, context) for move in profile.moves]
    return {"of": profile.of, "lifts": profile.lifts, "moves": moves}


PROFILE = Field(_read, _write, units.LENGTH)
