"""Writes a mechanism file that reads back as the same mechanism."""

import cmath
import dataclasses
import json
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ...core.cases.applying import with_loads_of
from ...core.equations.scope import GROUND
from ...core.errors import InputError, in_context
from ...core.inner import dimensions_of, is_moving, subject_of
from ...core.laws.drivers import is_automatic
from ...core.model.cases.load_case import LoadCase
from ...core.model.mechanism import Mechanism
from ..files import replacing
from .cases import write_values
from .fields import Context, kinds_of
from .points import write_point
from .schema import ANALYSIS, DRIVERS, FORMAT, JOINTS, LINKS, LOADS, Schema


def save(mechanism: Mechanism, path: str | os.PathLike[str]) -> None:
    """Write a mechanism file, in SI units. Tables are written into it."""
    text = to_text(mechanism)
    with replacing(Path(path)) as scratch:
        scratch.write_text(text, encoding="utf-8")


def _toml(value: Any) -> str:
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f").replace("\xa0", "\\u00a0")
    if isinstance(value, Mapping):
        return f"{{ {inline_text(value)} }}"
    if isinstance(value, Iterable):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return repr(value if isinstance(value, int) else float(value))


def _lines(table: Mapping[str, Any]) -> list[str]:
    return [
        f"{key if re.fullmatch(r'[A-Za-z0-9_-]+', key) else _toml(key)} = {_toml(value)}"
        for key, value in table.items()
    ]


def _entry(schema: Schema, item: Any, context: Context, joint: str | None = None) -> dict[str, Any]:
    context.joint = joint
    defaults = {field.name: field.default for field in dataclasses.fields(schema.kind)}
    return {
        key: field.write(getattr(item, key), context)
        for key, field in schema.fields.items()
        if getattr(item, key) != defaults[key] or _is_always_written(item, key)
    }


def _is_always_written(item: Any, key: str) -> bool:
    """Earlier releases need a driver's speed, and 361 positions that were chosen are not the automatic ones."""
    return (key == "speed" and item.motion is None) or (key == "positions" and not is_automatic(item.positions))


def _typed(schemas: dict[str, Schema], item: Any, context: Context, joint: str | None) -> dict[str, Any]:
    name = next(name for name, schema in schemas.items() if isinstance(item, schema.kind))
    return {"type": name} | _entry(schemas[name], item, context, joint)


def inline_text(table: Mapping[str, Any]) -> str:
    return ", ".join(_lines(table))


def _case(case: LoadCase, mechanism: Mechanism) -> dict[str, Any]:
    try:
        loaded = with_loads_of(mechanism, case)
        values = write_values(loaded, case.values)
    except InputError as error:
        raise in_context(error, f"Load case '{case.name}'", [case.name]) from None
    context = Context(rotary=kinds_of(loaded))
    loads = {load.name: _typed(LOADS, load, context, getattr(load, "joint", None)) for load in case.loads}
    return {key: given for key, given in (("without", case.without), ("loads", loads), ("values", values)) if given}


def to_text(mechanism: Mechanism) -> str:
    for link in mechanism.links:
        if link.name != GROUND and link.name.lower() == GROUND:
            raise InputError(f"Link '{link.name}' would be read back as the ground. Rename it.")
    context = Context(rotary=kinds_of(mechanism))
    top: dict[str, Any] = {"format": FORMAT, "length_unit": "m"}
    if gravity := complex(*mechanism.gravity):
        top["gravity"] = {"magnitude": f"{abs(gravity)!r} m/s^2", "angle": f"{cmath.phase(gravity)!r} rad"}
    if mechanism.tolerance:
        top["tolerance"] = f"{float(mechanism.tolerance)!r} m"
    drivers = sorted(mechanism.drivers, key=lambda driver: not is_moving(driver))
    settings = mechanism.settings if drivers else dataclasses.replace(mechanism.settings, travel=None)
    tables = {
        "points": {
            name: write_point(given, context)
            for name, given in {**mechanism.points, **dimensions_of(mechanism)}.items()
        },
        "links": {link.name: _entry(LINKS, link, context) for link in mechanism.links},
        "joints": {joint.name: _typed(JOINTS, joint, context, joint.name) for joint in mechanism.joints},
        "drivers": {driver.name: _entry(DRIVERS, driver, context, subject_of(driver)) for driver in mechanism.drivers},
        "loads": {load.name: _typed(LOADS, load, context, getattr(load, "joint", None)) for load in mechanism.loads},
        "analysis": _entry(ANALYSIS, settings, context, subject_of(drivers[0]) if drivers else None),
        "cases": {case.name: _case(case, mechanism) for case in mechanism.cases},
    }
    blocks = [_lines(top), *([f"[{name}]", *_lines(table)] for name, table in tables.items() if table)]
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"
