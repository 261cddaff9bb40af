"""Proposes drivers for a document's mechanism. A sketch's own dimensions come before its joints."""

from ...core.design.driver_choice import Suggestion, choose_drivers
from .model import Model

__all__ = ["Suggestion", "suggest_drivers"]


def suggest_drivers(model: Model) -> list[Suggestion]:
    """One for each freedom that has no driver."""
    if not model.suggestions:
        return choose_drivers(model.mechanism)
    reading = model.reading
    parameters = {text: reading.rotary_parameters.get(text, True) for text in model.suggestions}
    return choose_drivers(model.mechanism, Suggestion(parameters, reading.controls[model.suggestions[0]].joint))
