"""Proposes drivers for a document's mechanism. A sketch's own dimensions come before its joints."""

from ...core.design.driver_choice import Suggestion, choose_drivers
from ...core.model.joints import Cylinder
from .model import Model

__all__ = ["Suggestion", "suggest_drivers"]


def suggest_drivers(model: Model) -> list[Suggestion]:
    """One for each freedom that has no driver."""
    cylinders = [joint.name for joint in model.mechanism.joints if isinstance(joint, Cylinder)]
    suggestions, taken = _for_freedoms(model), set[str]()
    for index, suggestion in enumerate(suggestions):  # a cylinder is there to drive
        if name := next((name for name in cylinders if name in suggestion.choices and name not in taken), ""):
            taken.add(name)
            suggestions[index] = suggestion._replace(choices={name: False} | suggestion.choices)
    return suggestions


def _for_freedoms(model: Model) -> list[Suggestion]:
    reading = model.reading
    if not model.suggestions:
        pins = [] if model.mechanism.drivers else reading.likely_cams
        return choose_drivers(model.mechanism, Suggestion({pins[0]: True}, pins[0]) if pins else None)
    parameters = {text: reading.rotary_parameters.get(text, True) for text in model.suggestions}
    return choose_drivers(model.mechanism, Suggestion(parameters, reading.controls[model.suggestions[0]].joint))
