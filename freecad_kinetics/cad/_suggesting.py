"""Proposes drivers for a mechanism that has too few."""

import contextlib
from dataclasses import replace
from typing import NamedTuple

from ..core._analysis import analyze
from ..core._drivers import Driver, Settings
from ..core._errors import InputError
from ..core._mobility import mobility
from ..core._model import Mechanism
from ._model import Model

_MOST_TRIED = 8


class Suggestion(NamedTuple):
    choices: dict[str, bool]  # what could be driven, the likeliest first, and whether it turns
    joint: str  # that the first of them moves


def _turns_fully(mechanism: Mechanism, joint: str) -> bool:
    with contextlib.suppress(InputError):
        trial = replace(
            mechanism, loads=(), drivers=[Driver(name=joint, joint=joint, speed=1.0)], settings=Settings(positions=2)
        )
        return mechanism._linkage.pair(joint).rotary and not analyze(trial)._cut_short
    return False


def suggest_drivers(model: Model) -> list[Suggestion]:
    """One for each freedom that has no driver."""
    mechanism = model.mechanism
    found: list[Suggestion] = []
    while (state := mobility(mechanism._linkage)).undriven and state.drivable:
        pairs = {name: mechanism._linkage.pair(name) for name in state.drivable}
        if state.freedoms == 1:
            cranks = [name for name in state.drivable[:_MOST_TRIED] if _turns_fully(mechanism, name)]
        else:  # a slide between two moving links is a cylinder
            cranks = [name for name, pair in pairs.items() if not pair.rotary and pair.first]
        ranked = list(dict.fromkeys([*cranks, *sorted(pairs, key=lambda name: not pairs[name].rotary)]))
        choices = {name: pairs[name].rotary for name in ranked}
        if model.suggestions and not found:
            ranked = [model.reading.controls[model.suggestions[0]].joint]
            choices = {text: model.reading.rotary_parameters.get(text, True) for text in model.suggestions} | choices
        found.append(Suggestion(choices, ranked[0]))
        mechanism = replace(mechanism, drivers=[*mechanism.drivers, Driver(name=f"\0{ranked[0]}", joint=ranked[0])])
    return found
