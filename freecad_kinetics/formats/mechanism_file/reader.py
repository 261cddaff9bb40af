"""Reads a mechanism file."""

import cmath
import dataclasses
import os
import re
import tomllib
from pathlib import Path
from typing import Any

from ...core.equations.scope import number
from ...core.errors import InputError, in_context, refusal
from ...core.inner import is_moving, subject_of
from ...core.model.cases.load_case import LoadCase
from ...core.model.loads import Load
from ...core.model.mechanism import Mechanism
from .. import units
from ..files import read_text
from .cases import read_values
from .entry import Entry, keyword
from .fields import NAME, Context, link_name, several
from .points import read_point
from .schema import ANALYSIS, DRIVERS, FORMAT, JOINTS, LINKS, LOADS, Schema

_TOP_KEYS = (
    "format",
    "length_unit",
    "gravity",
    "tolerance",
    "points",
    "links",
    "joints",
    "drivers",
    "loads",
    "analysis",
    "cases",
)


def load(path: str | os.PathLike[str]) -> Mechanism:
    """The mechanism in a TOML file. Raises `InputError`, naming the key at fault, if it is not valid."""
    file = Path(path)
    if file.suffix.lower() == ".fcstd":
        raise InputError(
            f"'{file}' is a FreeCAD document. Open it in FreeCAD and use freecad_kinetics.cad, or use the command line."
        )
    text = read_text(file)
    try:
        return _mechanism(Entry(_parse(text), ""), file.parent)
    except InputError as error:
        raise in_context(error, str(file)) from None


def from_text(text: str) -> Mechanism:
    return _mechanism(Entry(_parse(text), ""), Path())


def parse_inline(text: str, what: str, example: str = 'formula = "2*time", unit = "rad"') -> dict[str, Any]:
    """The keys of one inline table, typed with or without its braces."""
    inner = " ".join(text.splitlines()).strip()
    try:
        table: dict[str, Any] = _parse(f"value = {inner if inner.startswith('{') else f'{{ {inner} }}'}")["value"]
    except InputError:
        raise InputError(f"{what} cannot be read. Write it as in: {example}") from None
    return table


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text.replace("\xa0", " "))
    except (ValueError, RecursionError) as error:
        match = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(match[1]) - 1].strip() if match else ""
        fix = "A mechanism file is TOML: put names, and values with units, in straight quotes."
        if re.search("[“”„‘’]", line):
            fix = 'Replace the curly quotes with straight ones (").'
        elif re.search(r"= *-?\d+,\d", line):
            fix = "Write numbers with a decimal point, not a comma."
        elif re.search(r"= *(True|False|TRUE|FALSE)", line):
            fix = "Write true and false in lower case."
        shown = f" in {line[:80]!r}" if line else ""
        raise refusal("bad_file", f"{error}{shown}. {fix}") from None


def _mechanism(top: Entry, folder: Path) -> Mechanism:
    if "format" not in top:
        raise refusal("bad_file", f"format is missing. A mechanism file starts with the line: format = {FORMAT}")
    if str(top["format"]).strip() not in (f"{FORMAT}", f"{FORMAT}.0"):
        is_later = isinstance(top["format"], int | float) and top["format"] > FORMAT
        raise refusal(
            "newer_format" if is_later else "bad_file",
            f"format is {top['format']!r}, and this version reads format {FORMAT}. "
            "Correct it, or update FreeCAD Kinetics.",
        )
    top.allow(*_TOP_KEYS)
    context = Context(units.unit_factor(top["length_unit"], units.LENGTH, "length_unit"), folder)
    points = {name: read_point(value, f"points.{name}", context) for name, value in top.named("points").items()}
    links = [
        _item(LINKS, Entry(table, f"links.{name}"), context, name=link_name(name, "links", context))
        for name, table in top.named("links").items()
    ]
    joints, drivers = [], []
    entries = {name: Entry(table, f"joints.{name}") for name, table in top.named("joints").items()}
    schemas = {name: JOINTS[keyword(entry["type"], JOINTS, entry.name("type"))] for name, entry in entries.items()}
    context.rotary |= {name: schema.rotary for name, schema in schemas.items()}  # a cam's lift may name a later one
    for name, entry in entries.items():
        context.joint = name
        joints.append(_item(schemas[name], entry, context, "type", name=name))
    for name, table in top.named("drivers").items():
        entry = Entry(table, f"drivers.{name}")
        if "joint" not in entry and not any(key in entry for key in ("link", "at", "angle")):
            entry["joint"]  # refuses it as missing
        context.joint = entry.get("joint", name)
        if "joint" not in entry:
            context.rotary.setdefault(name, False)
        drivers.append(_item(DRIVERS, entry, context, name=name))
    loads = _loads(top, context)
    analysis = Entry(top.get("analysis", {}), "analysis")
    context.joint = next(
        (subject_of(driver) for driver in sorted(drivers, key=lambda driver: not is_moving(driver))), None
    )
    if context.joint is None:  # the missing driver is the fault to report, not the travel it would have
        is_let_go = str(analysis.get("mode")).strip().lower() in ("free", "rest")
        keys = ("positions", "mode", "speeds", *(["duration"] if is_let_go else []))
        analysis = Entry({key: analysis[key] for key in keys if key in analysis}, "analysis")
    mechanism = Mechanism(
        points=points,
        links=links,
        joints=joints,
        drivers=drivers,
        loads=loads,
        gravity=_gravity(Entry(top["gravity"], "gravity")) if "gravity" in top else (0.0, 0.0),
        settings=_item(ANALYSIS, analysis, context),
        tolerance=top.quantity("tolerance", units.LENGTH) if "tolerance" in top else 0.0,
    )
    cases = [_case(name, table, mechanism, context) for name, table in top.named("cases").items()]
    return dataclasses.replace(mechanism, cases=cases) if cases else mechanism


def _loads(holder: Entry, context: Context) -> list[Load]:
    loads = []
    for name, table in holder.named("loads").items():
        entry = Entry(table, holder.name(f"loads.{name}"))
        context.joint = entry.get("joint")
        kind = keyword(entry["type"], LOADS, entry.name("type"))
        if kind == "spring":  # its curve may go by its own length
            context.rotary.setdefault(name, False)
        loads.append(_item(LOADS[kind], entry, context, "type", name=name))
    return loads


def _case(name: str, table: object, mechanism: Mechanism, context: Context) -> LoadCase:
    entry = Entry(table, f"cases.{name}")
    entry.allow("without", "loads", "values")
    without = several(NAME).read(entry.get("without", []), entry.name("without"), context)
    loads = _loads(entry, dataclasses.replace(context, rotary=dict(context.rotary)))
    case, typed = LoadCase(name=name, without=without, loads=loads), entry.named("values")
    try:
        return dataclasses.replace(case, values=read_values(mechanism, case, typed))
    except InputError as error:
        raise in_context(error, entry.path, [name]) from None


def _item(schema: Schema, entry: Entry, context: Context, *other_keys: str, **known: str) -> Any:
    entry.allow(*schema.fields, *other_keys)
    required = {field.name for field in dataclasses.fields(schema.kind) if field.default is dataclasses.MISSING}
    values = {
        key: field.read(entry[key], entry.name(key), context)
        for key, field in schema.fields.items()
        if key in entry or key in required
    }
    return schema.kind(**known, **values)


def _gravity(entry: Entry) -> tuple[float, float]:
    entry.allow("magnitude", "angle")
    magnitude = number(entry.quantity("magnitude", units.ACCELERATION), "gravity.magnitude", least=0)
    vector = cmath.rect(magnitude, number(entry.quantity("angle", units.ANGLE), "gravity.angle"))
    return vector.real, vector.imag
