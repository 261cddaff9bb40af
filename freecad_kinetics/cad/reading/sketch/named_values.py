"""A constraint, a spreadsheet cell or a property, spelt as in a FreeCAD expression: finding, reading and setting it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import cast

from ....core.errors import choices, refusal
from ...host.types import Document, DocumentObject, Quantity, Sketch, is_sheet
from .elements import is_sketch

_SPELLING = re.compile(r"(?:<<(?P<label>.+?)>>|(?P<name>[^.<>]+))\.(?P<path>.+)")
_CONSTRAINT = re.compile(r"Constraints(?:\[(?P<index>\d+)\]|\.(?:<<(?P<quoted>.+)>>|(?P<name>.+)))")


@dataclass(frozen=True)
class NamedValue:
    """What a sketch's driver and a design's variable have in common."""

    owner: DocumentObject
    path: str
    constraint: int | None  # its index, if it is one

    @property
    def shown(self) -> str:
        return f"{self.owner.Label}.{self.path}"

    @property
    def sketch(self) -> Sketch:
        """The owner of a constraint."""
        return cast(Sketch, self.owner)

    def copy_in(self, document: Document) -> "NamedValue":
        """The same value in a scratch copy, where objects keep their names."""
        return NamedValue(cast(DocumentObject, document.getObject(self.owner.Name)), self.path, self.constraint)

    def evaluate(self) -> object:
        try:
            return self.owner.evalExpression(f".{self.path}")
        except Exception:  # FreeCAD raises half a dozen kinds here
            raise refusal(
                "bad_input",
                f"There is no value '{self.shown}'. Spell it as in a FreeCAD expression.",
                [self.owner.Label],
            ) from None

    def expressions(self) -> dict[str, str]:
        """Those that set it, by the path that each is bound to."""
        spellings = {self.path}
        if self.constraint is not None:
            name = self.sketch.Constraints[self.constraint].Name
            spellings |= {f"Constraints[{self.constraint}]", f"Constraints.{name}", f"Constraints.<<{name}>>"}
        return {path: text for path, text in self.owner.ExpressionEngine if path.lstrip(".") in spellings}

    def assign(self, quantity: Quantity, cell_content: str, set_property: Callable[[DocumentObject], None]) -> None:
        """Callers differ in whether a property may keep an expression, so each sets that in its own way."""
        if self.constraint is not None:
            self.sketch.setDatum(self.constraint, quantity)
            self.owner.touch()
        elif is_sheet(self.owner):
            self.owner.set(self.owner.getCellFromAlias(self.path) or self.path, cell_content)
        else:
            set_property(self.owner)


def named_value(owner: DocumentObject, path: str) -> NamedValue:
    return NamedValue(owner, path, _constraint_index(owner, path))


def magnitude(value: object) -> float:
    """Of a number or a quantity, in millimetres, kilograms, seconds and degrees."""
    return float(cast(float, getattr(value, "Value", value)))


def find_object(document: Document, name: str) -> DocumentObject | None:
    """By label, as the user sees it, or else by name."""
    labelled = document.getObjectsByLabel(name)
    return labelled[0] if labelled else document.getObject(name)


def split(document: Document, text: str) -> tuple[DocumentObject, str] | None:
    """The object and the path, if `text` is spelt like a property of one."""
    spelt = _SPELLING.fullmatch(text.strip())
    if spelt is None:
        return None
    if spelt["label"]:
        owner = find_object(document, spelt["label"])
    else:
        owner = document.getObject(spelt["name"]) or find_object(document, spelt["name"])
    return None if owner is None else (owner, spelt["path"])


def _constraint_index(owner: DocumentObject, path: str) -> int | None:
    """None if the path is not a constraint's."""
    spelt = _CONSTRAINT.fullmatch(path)
    if spelt is None or not is_sketch(owner):
        return None
    names = [constraint.Name for constraint in owner.Constraints]
    if name := spelt["quoted"] or spelt["name"]:
        if name in names:
            return names.index(name)
        fix = choices(name, filter(None, names))
    else:
        if int(spelt["index"]) < len(names):
            return int(spelt["index"])
        fix = f"They are numbered from 0 to {len(names) - 1}."
    raise refusal("bad_input", f"There is no constraint '{owner.Label}.{path}'. {fix}", [owner.Label])
