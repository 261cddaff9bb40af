"""What can drive a sketch: a constraint, a variable or a spreadsheet cell, spelt as in a FreeCAD expression."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import FreeCAD

from ....core.errors import InputError, choices
from .elements import is_sketch, key_of, operands

_SPELLING = re.compile(r"(?:<<(.+?)>>|([^.<>]+))\.(.+)")
_CONSTRAINT = re.compile(r"Constraints(?:\[(\d+)\]|\.(?:<<(.+)>>|(.+)))")
_LENGTHS = ("Distance", "DistanceX", "DistanceY", "Radius", "Diameter")


class Parameter(NamedTuple):
    owner: Any
    path: str
    constraint: int | None
    kind: str  # "angle", "length", "number", or "geometric" for a constraint with no value

    @property
    def text(self) -> str:
        return f"{self.owner.Name}.{self.path}"

    @property
    def key(self) -> str:
        """For a constraint, what it constrains: its index shifts whenever an earlier one is deleted."""
        return "" if self.constraint is None else _signature(self.owner, self.owner.Constraints[self.constraint])

    @property
    def unit(self) -> float:
        """Of its value, in SI."""
        return {"angle": math.pi / 180, "length": 1e-3}.get(self.kind, 1.0)

    def read(self, document: Any) -> float:
        """In degrees or millimetres."""
        owner = document.getObject(self.owner.Name)
        value = owner.evalExpression(f".{self.path}") if self.constraint is None else owner.getDatum(self.constraint)
        return float(getattr(value, "Value", value))

    def release(self, document: Any) -> None:
        """In a scratch copy, make the value ours to set."""
        owner = document.getObject(self.owner.Name)
        if self.constraint is None:
            return
        name = owner.Constraints[self.constraint].Name
        for path, _ in owner.ExpressionEngine:
            if path.lstrip(".") in (
                f"Constraints[{self.constraint}]",
                f"Constraints.{name}",
                f"Constraints.<<{name}>>",
            ):
                owner.setExpression(path, None)
        owner.setActive(self.constraint, self.kind != "geometric")
        if self.kind != "geometric":
            owner.setDriving(self.constraint, True)

    def write(self, document: Any, value: float) -> None:
        owner = document.getObject(self.owner.Name)
        text = f"{value!r} {({'angle': 'deg', 'length': 'mm'}).get(self.kind, '')}".strip()
        if self.constraint is not None:
            owner.setDatum(self.constraint, FreeCAD.Units.Quantity(text))
            owner.touch()
        elif owner.isDerivedFrom("Spreadsheet::Sheet"):
            owner.set(owner.getCellFromAlias(self.path) or self.path, f"={text}")
        else:
            owner.setExpression(self.path, text)


def _signature(sketch: Any, constraint: Any) -> str:
    return (
        f"{constraint.Type}({','.join(key_of(sketch, *element[1:]) for element in operands(sketch.Name, constraint))})"
    )


def _of_constraint(sketch: Any, index: int) -> Parameter:
    constraint = sketch.Constraints[index]
    kind = "angle" if constraint.Type == "Angle" else "length" if constraint.Type in _LENGTHS else "geometric"
    path = f"Constraints.{constraint.Name}" if constraint.Name.isidentifier() else f"Constraints[{index}]"
    return Parameter(sketch, path, index, kind)


def find_object(document: Any, name: str) -> Any:
    """By label, as the user sees it, or else by name."""
    return next(iter(document.getObjectsByLabel(name)), None) or document.getObject(name)


def split(document: Any, text: str) -> tuple[Any, str] | None:
    """The object and the path, if `text` is spelt like a property of one."""
    found = _SPELLING.fullmatch(text.strip())
    if found is None:
        return None
    owner = (
        find_object(document, found[1]) if found[1] else document.getObject(found[2]) or find_object(document, found[2])
    )
    return None if owner is None else (owner, found[3])


def constraint_index(owner: Any, path: str) -> int | None:
    """None if the path is not a constraint's."""
    found = _CONSTRAINT.fullmatch(path) if is_sketch(owner) else None
    if found is None:
        return None
    names, name = [one.Name for one in owner.Constraints], found[2] or found[3]
    if name in names or (not name and int(found[1]) < len(names)):
        return names.index(name) if name else int(found[1])
    fix = choices(name, filter(None, names)) if name else f"They are numbered from 0 to {len(names) - 1}."
    raise InputError(f"There is no constraint '{owner.Label}.{path}'. {fix}")


def parameter(owner: Any, path: str, key: str = "") -> Parameter:
    shown = f"{owner.Label}.{path}"
    if key:
        matches = [index for index, one in enumerate(owner.Constraints) if _signature(owner, one) == key]
        if not matches:
            raise InputError(f"The constraint that was '{shown}' has been deleted. Pick the driver's constraint again.")
        return _of_constraint(owner, matches[0])
    if (index := constraint_index(owner, path)) is not None:
        return _of_constraint(owner, index)
    try:
        value = owner.evalExpression(f".{path}")
    except Exception:  # FreeCAD raises half a dozen kinds here
        raise InputError(f"There is no value '{shown}'. Spell it as in a FreeCAD expression.") from None
    kinds = {FreeCAD.Units.Angle.Signature: "angle", FreeCAD.Units.Length.Signature: "length", (0,) * 8: "number"}
    signature = (
        value.Unit.Signature
        if isinstance(value, FreeCAD.Units.Quantity)
        else (0,) * 8
        if type(value) in (int, float)
        else None
    )
    if signature not in kinds:
        raise InputError(f"'{shown}' is {value}. Choose an angle, a length or a plain number.")
    return Parameter(owner, path, None, kinds[signature])


def _variables(document: Any, expression: str) -> Iterator[Parameter]:
    for text in re.findall(r"(?:<<.+?>>|[^\W\d]\w*)\.[^\W\d][\w.]*(?:\[\d+\])?", expression):
        if found := split(document, text):
            try:
                yield parameter(*found)
            except InputError:
                continue


def suspects(sketches: list[Any]) -> list[Parameter]:
    """Parameters that look as if they set a position and not a size, the likeliest first."""
    ranked: dict[str, tuple[int, Parameter]] = {}
    for sketch in sketches:
        expressions = {path.lstrip("."): text for path, text in sketch.ExpressionEngine}
        found = [
            (0, v) for path, text in expressions.items() if "Angle" in path for v in _variables(sketch.Document, text)
        ]
        for index, constraint in enumerate(sketch.Constraints):
            rank = {"Angle": 1, "Horizontal": 2, "Vertical": 2, "DistanceX": 3, "DistanceY": 3}.get(constraint.Type)
            if rank is not None and constraint.Driving and constraint.IsActive:
                own = _of_constraint(sketch, index)
                bound = expressions.get(own.path) or expressions.get(f"Constraints[{index}]", "")
                found += [(rank, one) for one in list(_variables(sketch.Document, bound)) or [own]]
        for rank, one in found:
            ranked.setdefault(one.text, (rank, one))
    return [one for _, one in sorted(ranked.values(), key=lambda entry: entry[0])]
