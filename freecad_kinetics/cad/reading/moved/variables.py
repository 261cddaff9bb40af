"""Finds the variables that pose some parts, as against those that size them."""

import contextlib
import re
from collections.abc import Iterator
from typing import NamedTuple

from ....core.errors import InputError
from ...host.types import DocumentObject, is_sheet
from ..parts.posed import path_to
from ..parts.shown import is_assembly4
from ..sketch.parameters import Parameter, parameter

_MOST_VARIABLES = 12


class _Formula(NamedTuple):
    owner: DocumentObject
    path: str
    text: str

    @property
    def places(self) -> bool:
        return bool(re.search(r"Placement|AttachmentOffset", self.path.partition(".")[0]))

    @property
    def turns(self) -> bool:
        return self.places and bool(re.search("rotation", f"{self.path} {self.text}", re.IGNORECASE))


def _holds_variables(obj: DocumentObject) -> bool:
    return is_sheet(obj) or not hasattr(obj, "Placement")


def _values(holder: DocumentObject) -> Iterator[tuple[str, str]]:
    """The name of each, with its formula if it has one."""
    if is_sheet(holder):
        for cell in holder.getUsedCells():
            content = holder.getContents(cell)
            is_plain = not re.search(r"^=.*(?<![\w°])(?!(?:deg|rad|mm|cm|m|in)\b)[^\W\d]", content.replace(" ", "  "))
            yield holder.getAlias(cell) or cell, "" if is_plain else content
        return
    formulas = {path.lstrip("."): text for path, text in holder.ExpressionEngine}
    yield from ((name, formulas.get(name, "")) for name in holder.PropertiesList)


class _Formulas:
    """All that some parts depend on."""

    def __init__(self, parts: list[DocumentObject]) -> None:
        placed = dict.fromkeys(step for part in parts for step in path_to(part))
        used = dict.fromkeys([*placed, *(obj for part in placed for obj in part.OutListRecursive)])
        own = [obj for obj in used if obj.Document is parts[0].Document]
        self.is_assembly4 = any(map(is_assembly4, placed))
        self.all = [
            _Formula(obj, path.lstrip("."), text)
            for obj in own
            if not _holds_variables(obj)
            for path, text in obj.ExpressionEngine
        ]
        self.inputs: list[tuple[DocumentObject, str]] = []
        for holder in filter(_holds_variables, own if any(formula.places for formula in self.all) else ()):
            for name, text in _values(holder):
                if text:
                    self.all.append(_Formula(holder, name, text))
                else:
                    self.inputs.append((holder, name))

    def using(self, holder: DocumentObject, name: str) -> list[_Formula]:
        """Directly, or through other variables."""
        found: list[_Formula] = []
        waiting = [(holder, name)]
        while waiting:
            holder, name = waiting.pop()
            word = re.compile(rf"(?<!\w){re.escape(name)}(?!\w)")
            for formula in self.all:
                is_mentioned = word.search(formula.text) and (
                    formula.owner is holder or holder in formula.owner.OutList
                )
                if is_mentioned and formula not in found:
                    found.append(formula)
                    if _holds_variables(formula.owner):
                        waiting.append((formula.owner, formula.path))
        return [formula for formula in found if not _holds_variables(formula.owner)]


def posing_variables(parts: list[DocumentObject]) -> list[Parameter]:
    """Outside Assembly4 only those that turn something: one that shifts a part is more often a spacing."""
    formulas, posing = _Formulas(parts), []
    for holder, name in formulas.inputs:
        uses = formulas.using(holder, name)
        if uses and all(use.places for use in uses) and (formulas.is_assembly4 or any(use.turns for use in uses)):
            with contextlib.suppress(InputError):  # it is no number
                posing.append(parameter(holder, name))
    return posing[:_MOST_VARIABLES]


def has_conditions(parts: list[DocumentObject], variables: list[Parameter]) -> bool:
    """Whether an expression on the way chooses between cases, so that one pose does not show the whole motion."""
    formulas = _Formulas(parts)
    holders = {variable.owner for variable in variables}
    return any(
        "?" in formula.text and (formula.owner in holders or holders.intersection(formula.owner.OutListRecursive))
        for formula in formulas.all
    )
