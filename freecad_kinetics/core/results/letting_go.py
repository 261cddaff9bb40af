"""What the answers that are built on a result need to know of a free motion or a rest."""

import copy

import numpy as np

from ..findings import Finding
from ..vectors import Array
from .peaks import peak_size
from .result import OK, Result

_JITTER = 1e-7  # of its size. The integrator wanders by about its tolerance

# A run that ends early has unreachable rows whatever the cause, so its finding has to tell.
_ENDINGS = {"separated": "separated", "locked": "locked", "step_limit": "unfinished"}


def is_let_go(result: Result) -> bool:
    """Whether some freedom had no driver. The mode alone does not say so."""
    return "energy_error" in result._columns or "frequency_1" in result._columns


def early_end(result: Result) -> tuple[str, Finding] | None:
    """The status of one that is let go and does not get through, with the cause. A jam is told by its rows."""
    findings = result.findings if is_let_go(result) else ()
    return next(((_ENDINGS[finding.kind], finding) for finding in findings if finding.kind in _ENDINGS), None)


def way_to_whole_cycles(result: Result) -> str:
    """The end of the advice on a run that is only a part of the duty."""
    if is_let_go(result):
        return "in the duration, as what is let go need not repeat."
    return "or let a crank run with no travel given."


def _stays_in_balance(result: Result) -> bool:
    """It starts at rest with nothing to move it, then or later, and indeed goes nowhere."""
    mechanism = result.mechanism
    if mechanism._lead is not None or any(mechanism.settings.speeds.values()) or result.impacts:
        return False
    if (result._codes != OK).any() or any("time" in load._variables for load in mechanism.loads):
        return False
    size, links = mechanism._linkage.size, [body.name for _, body in mechanism._linkage.moving_bodies]

    def columns(*quantities: str) -> Array:
        scales = zip(quantities, (size, size, 1.0), strict=True)
        return np.array([result[f"{link}.{quantity}"] / scale for quantity, scale in scales for link in links])

    places, gains = columns("x", "y", "rotation"), columns("ax", "ay", "alpha")
    # A real vibration, however small, has its full acceleration from the start.
    start = peak_size(gains[:, 0])
    is_balanced = start <= 1e-3 * peak_size(gains.ravel()) or start * result["time"][-1] ** 2 <= 1e-12
    return bool(is_balanced and peak_size((places - places[:, :1]).ravel()) <= _JITTER)


def _constant(values: Array) -> Array:
    same = np.full_like(values, values[0])
    same.flags.writeable = False
    return same


def without_jitter(result: Result) -> Result:
    """A free motion that stays in balance keeps its first row, since a spring would turn the jitter into forces."""
    if "energy_error" not in result._columns or not _stays_in_balance(result):
        return result
    still = copy.copy(result)
    still._columns = {name: values if name == "time" else _constant(values) for name, values in result._columns.items()}
    return still
