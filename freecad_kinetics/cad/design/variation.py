"""Varies dimensions, properties and spreadsheet cells: in a scratch copy to try designs, and for real to accept one."""

import contextlib
from collections.abc import Iterable, Iterator, Mapping

import FreeCAD

from ...core.design.sweep import Builder
from ...core.errors import InputError, refusal
from ...core.model.mechanism import Mechanism
from ...formats.units import PLAIN, Dimension, dimension_with
from ..host.scratch import scratch_document, without_warnings
from ..host.types import Document, DocumentObject, is_placed, is_simulation
from ..modelling.model import require_driver, understand
from ..objects.lifecycle import transaction
from ..objects.lookup import source_of
from ..objects.properties import freecad_unit, internal_factor
from ..objects.recomputing import first_failure
from ..objects.types import Analysis, is_analysis
from ..reading.sketch.named_values import magnitude, named_value, split


class Variable:
    """A dimension, a property or a cell that a design may change. Its `value` is in SI."""

    def __init__(self, document: Document, text: str) -> None:
        spelt = split(document, text)
        if spelt is None:
            raise InputError(
                f"There is no value '{text}'. "
                "Spell it as in an expression, such as Sketch.Constraints.crank or Box.Length."
            )
        self._named = named_value(*spelt)
        self.owner = self._named.owner
        try:
            value = self._named.evaluate()
        except InputError:
            value = None
        if isinstance(value, bool) or not isinstance(value, int | float | FreeCAD.Units.Quantity):
            raise self._refusal(
                f"'{text}' is not a number or a quantity. Choose a dimension, a property or a cell that is."
            )
        if bound := list(self._named.expressions().values()):
            raise self._refusal(f"'{text}' is set by the expression {bound[0]}. Vary what that uses.")
        signature = getattr(value, "Unit", FreeCAD.Units.Unit()).Signature
        length, mass, time, *_, angle = signature
        self.dimension: Dimension = dimension_with((length, mass, time, angle)) if any(signature) else PLAIN
        self.value = magnitude(value) / internal_factor(self.dimension)

    def write(self, document: Document, value: float) -> None:
        """In the user's document or a copy of it. No property is left with an expression."""
        named = self._named.copy_in(document)
        quantity = FreeCAD.Units.Quantity(value * internal_factor(self.dimension), freecad_unit(self.dimension))
        unit = str(quantity).partition(" ")[2]
        text = f"{quantity.Value:.15g} {unit}".strip()

        def set_property(owner: DocumentObject) -> None:
            if "." in named.path:  # part of a placement or a vector: only an expression sets it in these units
                owner.setExpression(named.path, text)
                owner.recompute()
                owner.setExpression(named.path, None)
            elif isinstance(getattr(owner, named.path), int):
                setattr(owner, named.path, round(value))
            else:
                setattr(owner, named.path, quantity.Value)

        try:
            named.assign(quantity, text if self.dimension is PLAIN else f"={text}", set_property)
        except (ValueError, RuntimeError, TypeError) as error:
            raise self._refusal(f"'{named.shown}' cannot be {text}: {error}") from None

    def _refusal(self, text: str) -> InputError:
        return refusal("bad_input", text, [self.owner.Label])


@contextlib.contextmanager
def designs(analysis: Analysis, names: Iterable[str], with_beams: bool) -> Iterator[Builder]:
    """A function from values to the mechanism that the document would then hold. The document itself is left alone."""
    variables = {name: Variable(analysis.Document, name) for name in names}
    varied = {variable.owner.Name for variable in variables.values()}
    with scratch_document() as scratch:
        wanted = [analysis, *(variable.owner for variable in variables.values())]
        simulations = [obj for obj in analysis.Document.Objects if is_simulation(obj)]
        wanted += [*simulations, *understand(analysis).reading.inputs]
        with without_warnings():  # of a lost link to the sheets, which the copy does not need
            scratch.copyObject(list(dict.fromkeys(wanted)), True)
        scratch.FileName = analysis.Document.FileName  # where tables of loads are looked for
        placements = [(obj, obj.Placement) for obj in scratch.Objects if is_placed(obj) and not obj.ExpressionEngine]
        # Through `Geometry`, a lone point would lose its Id, by which items find it, and its being construction.
        sketches = scratch.findObjects("Sketcher::SketchObject")
        drawn = [(sketch, sketch.GeometryFacadeList, sketch.Constraints) for sketch in sketches]

        def build(values: Mapping[str, float]) -> Mechanism:
            # Every design starts from the saved pose, so that none depends on the one before.
            for obj, placement in placements:
                if not obj.Placement.isSame(placement):
                    obj.Placement = placement
            for sketch, geometry, constraints in drawn:
                if sketch.DoF or sketch.Name in varied or not sketch.isValid():
                    sketch.GeometryFacadeList, sketch.Constraints = geometry, constraints
            _apply(scratch, variables, values)
            copy = scratch.getObject(analysis.Name)
            assert is_analysis(copy)
            model = understand(copy, with_beams)
            require_driver(model, source_of(analysis))
            return model.mechanism

        yield build


def _apply(document: Document, variables: Mapping[str, Variable], values: Mapping[str, float]) -> None:
    healthy = [obj for obj in document.Objects if obj.isValid() or document.Temporary]
    for name, value in values.items():
        variables[name].write(document, value)
    document.recompute()
    if (failed := first_failure(obj for obj in healthy if obj.isAttachedToDocument())) is not None:
        raise refusal(
            "not_recomputed",
            f"'{failed.Label}' cannot be recomputed with these values: {failed.getStatusString().strip()}",
            [failed.Label],
        )


def accept_design(analysis: Analysis, values: Mapping[str, float]) -> None:
    """Give the document a design's values, in SI, and recompute it, as one undo step."""
    document = analysis.Document
    variables = {name: Variable(document, name) for name in values}
    with transaction(document, "Accept design"):
        _apply(document, variables, values)
