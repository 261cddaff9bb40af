"""What can drive a sketch: a constraint, a variable or a spreadsheet cell."""

import contextlib
import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import cast

import FreeCAD

from ....core.errors import InputError, refusal
from ...host.shape_types import Constraint
from ...host.types import Document, DocumentObject, Sketch
from .elements import key_of, operands
from .named_values import NamedValue, magnitude, named_value, split

_LENGTHS = ("Distance", "DistanceX", "DistanceY", "Radius", "Diameter")
_UNITS = {"angle": "deg", "length": "mm"}
# How likely a constraint is to set a position, from the likeliest. A variable that turns a sketch comes before all.
_RANKS = {"Angle": 1, "Horizontal": 2, "Vertical": 2, "DistanceX": 3, "DistanceY": 3}
_STROKE = re.compile(
    r"stroke|[cz]ylind|actuator|extension|v[eé]rin|(?<![a-z])(cyl|jack|hub|ram)(?![a-z])", re.IGNORECASE
)


@dataclass(frozen=True)
class Parameter(NamedValue):
    kind: str  # "angle", "length", "number", or "geometric" for a constraint with no value

    @property
    def text(self) -> str:
        return f"{self.owner.Name}.{self.path}"

    @property
    def key(self) -> str:
        """For a constraint, what it constrains: its index shifts whenever an earlier one is deleted."""
        return "" if self.constraint is None else _signature(self.sketch, self.sketch.Constraints[self.constraint])

    @property
    def unit(self) -> float:
        """Of its value, in SI."""
        return {"angle": math.pi / 180, "length": 1e-3}.get(self.kind, 1.0)

    @property
    def is_named_as_stroke(self) -> bool:
        return bool(_STROKE.search(self.path)) and not re.search("rod|bore|dia", self.path, re.IGNORECASE)

    def read(self, document: Document) -> float:
        """In degrees or millimetres."""
        copy = self.copy_in(document)
        return magnitude(copy.evaluate() if self.constraint is None else copy.sketch.getDatum(self.constraint))

    def release(self, document: Document) -> None:
        """In a scratch copy, make the value ours to set."""
        if self.constraint is None:
            return
        copy = self.copy_in(document)
        for path in copy.expressions():
            copy.owner.setExpression(path, None)
        copy.sketch.setActive(self.constraint, self.kind != "geometric")
        if self.kind != "geometric":
            copy.sketch.setDriving(self.constraint, True)

    def write(self, document: Document, value: float) -> None:
        """In a scratch copy, where a property may be left with an expression."""
        text = f"{value!r} {_UNITS.get(self.kind, '')}".strip()
        self.copy_in(document).assign(
            FreeCAD.Units.Quantity(text), f"={text}", lambda owner: owner.setExpression(self.path, text)
        )


def _signature(sketch: Sketch, constraint: Constraint) -> str:
    keys = [key_of(sketch, element.number, element.position) for element in operands(sketch.Name, constraint)]
    return f"{constraint.Type}({','.join(keys)})"


def of_constraint(sketch: Sketch, index: int) -> Parameter:
    constraint = sketch.Constraints[index]
    if constraint.Type == "Angle":
        kind = "angle"
    elif constraint.Type in _LENGTHS:
        kind = "length"
    else:
        kind = "geometric"
    path = f"Constraints.{constraint.Name}" if constraint.Name.isidentifier() else f"Constraints[{index}]"
    return Parameter(sketch, path, index, kind)


def _by_key(sketch: Sketch, path: str, key: str) -> Parameter:
    for index, constraint in enumerate(sketch.Constraints):
        if _signature(sketch, constraint) == key:
            return of_constraint(sketch, index)
    raise refusal(
        "broken_reference",
        f"The constraint that was '{sketch.Label}.{path}' has been deleted. Pick the driver's constraint again.",
        [sketch.Label],
    )


def _kind_of(value: object) -> str | None:
    if type(value) in (int, float):
        return "number"
    if not isinstance(value, FreeCAD.Units.Quantity):
        return None
    kinds = {FreeCAD.Units.Angle.Signature: "angle", FreeCAD.Units.Length.Signature: "length", (0,) * 8: "number"}
    return kinds.get(value.Unit.Signature)


def parameter(owner: DocumentObject, path: str, key: str = "") -> Parameter:
    """Only a constraint has a key, which then counts for more than the path."""
    if key:
        return _by_key(cast(Sketch, owner), path, key)
    named = named_value(owner, path)
    if named.constraint is not None:
        return of_constraint(named.sketch, named.constraint)
    value = named.evaluate()
    kind = _kind_of(value)
    if kind is None:
        raise refusal(
            "bad_input", f"'{named.shown}' is {value}. Choose an angle, a length or a plain number.", [owner.Label]
        )
    return Parameter(owner, path, None, kind)


def _variables(document: Document, expression: str) -> list[Parameter]:
    variables = []
    for text in re.findall(r"(?:<<.+?>>|[^\W\d]\w*)\.[^\W\d][\w.]*(?:\[\d+\])?", expression):
        if spelt := split(document, text):
            with contextlib.suppress(InputError):
                variables.append(parameter(*spelt))
    return variables


def _setters(sketch: Sketch, types: Collection[str]) -> Iterator[tuple[str, Parameter]]:
    """Each constraint of these types, or else the variables that set it, with its type."""
    expressions = {path.lstrip("."): text for path, text in sketch.ExpressionEngine}
    for index, constraint in enumerate(sketch.Constraints):
        if constraint.Type in types and constraint.Driving and constraint.IsActive:
            own = of_constraint(sketch, index)
            bound = expressions.get(own.path) or expressions.get(f"Constraints[{index}]", "")
            for setter in _variables(sketch.Document, bound) or [own]:
                yield constraint.Type, setter


def _ranked_suspects(sketch: Sketch) -> Iterator[tuple[int, Parameter]]:
    for path, text in sketch.ExpressionEngine:
        if "Angle" in path:
            yield from ((0, variable) for variable in _variables(sketch.Document, text))
    yield from ((_RANKS[kind], setter) for kind, setter in _setters(sketch, _RANKS))


def lengths(sketches: list[Sketch]) -> list[Parameter]:
    """Any of them could be the stroke of a cylinder."""
    return list({setter.text: setter for sketch in sketches for _, setter in _setters(sketch, ["Distance"])}.values())


def suspects(sketches: list[Sketch]) -> list[Parameter]:
    """Parameters that look as if they set a position and not a size, the likeliest first."""
    ranks: dict[str, int] = {}
    by_text: dict[str, Parameter] = {}
    for sketch in sketches:
        for rank, suspect in _ranked_suspects(sketch):
            if suspect.text not in by_text:
                ranks[suspect.text], by_text[suspect.text] = rank, suspect
    return sorted(by_text.values(), key=lambda suspect: ranks[suspect.text])
