"""Varies dimensions, properties and spreadsheet cells: in a scratch copy to try designs, and for real to accept one."""

import contextlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import FreeCAD

from ...core.design.sweep import Builder
from ...core.errors import InputError
from ...core.model.mechanism import Mechanism
from ...formats.units import PLAIN, Dimension, dimension_with
from ..host.scratch import scratch_document, without_warnings
from ..modelling.model import require_driver, understand
from ..objects.lifecycle import transaction
from ..objects.properties import freecad_unit, internal_factor
from ..objects.recomputing import first_failure
from ..reading.sketch.parameters import constraint_index, split


class Variable:
    def __init__(self, document: Any, text: str) -> None:
        found = split(document, text)
        if found is None:
            raise InputError(
                f"There is no value '{text}'. "
                "Spell it as in an expression, such as Sketch.Constraints.crank or Box.Length."
            )
        owner, self._path = found
        self._owner, self._constraint = owner.Name, constraint_index(owner, self._path)
        try:
            value = owner.evalExpression(f".{self._path}")
        except Exception:  # FreeCAD raises half a dozen kinds here
            value = None
        if isinstance(value, bool) or not isinstance(value, int | float | FreeCAD.Units.Quantity):
            raise InputError(
                f"'{text}' is not a number or a quantity. Choose a dimension, a property or a cell that is."
            )
        spellings = {self._path, f"Constraints[{self._constraint}]"}
        if self._constraint is not None:
            spellings.add(f"Constraints.{owner.Constraints[self._constraint].Name}")
        if bound := [expression for path, expression in owner.ExpressionEngine if path.lstrip(".") in spellings]:
            raise InputError(f"'{text}' is set by the expression {bound[0]}. Vary what that uses.")
        signature = getattr(value, "Unit", FreeCAD.Units.Unit()).Signature
        self.dimension: Dimension = dimension_with((*signature[:3], signature[7])) if any(signature) else PLAIN
        self.value = float(getattr(value, "Value", value)) / internal_factor(self.dimension)

    def write(self, document: Any, value: float) -> None:
        owner = document.getObject(self._owner)
        quantity = FreeCAD.Units.Quantity(value * internal_factor(self.dimension), freecad_unit(self.dimension))
        text = f"{quantity.Value:.15g} {str(quantity).partition(' ')[2]}".strip()
        try:
            if self._constraint is not None:
                owner.setDatum(self._constraint, quantity)
                owner.touch()
            elif owner.isDerivedFrom("Spreadsheet::Sheet"):
                owner.set(
                    owner.getCellFromAlias(self._path) or self._path,
                    f"={text}" if self.dimension is not PLAIN else text,
                )
            elif "." in self._path:  # part of a placement or a vector: only an expression sets it in these units
                owner.setExpression(self._path, text)
                owner.recompute()
                owner.setExpression(self._path, None)
            else:
                setattr(
                    owner, self._path, round(value) if isinstance(getattr(owner, self._path), int) else quantity.Value
                )
        except (ValueError, RuntimeError, TypeError) as error:
            raise InputError(f"'{owner.Label}.{self._path}' cannot be {text}: {error}") from None


@contextlib.contextmanager
def designs(analysis: Any, names: Iterable[str], with_beams: bool) -> Iterator[Builder]:
    """A function from values to the mechanism that the document would then hold. The document itself is left alone."""
    variables = {name: Variable(analysis.Document, name) for name in names}
    with scratch_document() as scratch:
        wanted = [analysis, *(analysis.Document.getObject(variable._owner) for variable in variables.values())]
        simulations = [obj for obj in analysis.Document.Objects if hasattr(obj, "bTimeEnd")]
        wanted += [*simulations, *understand(analysis).reading.inputs]
        with without_warnings():  # of a lost link to the sheets, which the copy does not need
            scratch.copyObject(list(dict.fromkeys(wanted)), True)
        scratch.FileName = analysis.Document.FileName  # where tables of loads are looked for
        placements = [
            (obj, obj.Placement) for obj in scratch.Objects if hasattr(obj, "Placement") and not obj.ExpressionEngine
        ]
        drawn = [
            (sketch, sketch.Geometry, sketch.Constraints) for sketch in scratch.findObjects("Sketcher::SketchObject")
        ]

        def build(values: Mapping[str, float]) -> Mechanism:
            # Every design starts from the saved pose, so that none depends on the one before.
            for obj, placement in placements:
                if not obj.Placement.isSame(placement):
                    obj.Placement = placement
            for sketch, geometry, constraints in drawn:
                if (
                    sketch.DoF
                    or any(variable._owner == sketch.Name for variable in variables.values())
                    or not sketch.isValid()
                ):
                    sketch.Geometry, sketch.Constraints = geometry, constraints
            _apply(scratch, variables, values)
            model = understand(scratch.getObject(analysis.Name), with_beams)
            require_driver(model, analysis.Source)
            return model.mechanism

        yield build


def _apply(document: Any, variables: Mapping[str, Variable], values: Mapping[str, float]) -> None:
    healthy = [obj for obj in document.Objects if obj.isValid() or document.Temporary]
    for name, value in values.items():
        variables[name].write(document, value)
    document.recompute()
    if (failed := first_failure(obj for obj in healthy if obj.isAttachedToDocument())) is not None:
        raise InputError(f"'{failed.Label}' cannot be recomputed with these values: {failed.getStatusString().strip()}")


def accept_design(analysis: Any, values: Mapping[str, float]) -> None:
    """Give the document a design's values, in SI, and recompute it, as one undo step."""
    document = analysis.Document
    variables = {name: Variable(document, name) for name in values}
    with transaction(document, "Accept design"):
        _apply(document, variables, values)
