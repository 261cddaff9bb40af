"""Finds dimensions that keep step with a driver near the drawn pose only, as those with a condition or a limit do."""

import contextlib
import math

import numpy as np

from .....core.errors import listing, refusal
from ....host.scratch import scratch_document
from ..parameters import Parameter, of_constraint
from .copies import Scratch
from .tracing import Traced

_NEAR, _FAR = (0, 1, 2), (-200, -100, -50, -25, -10, 10, 25, 50, 100, 200)  # in the steps that sampling took


def _bound(traced: Traced, driver: Parameter) -> list[Parameter]:
    """The dimensions that have an expression, in the sketches that could follow the driver."""
    sketches = [each for each in traced.trial.sketches if each is driver.owner or driver.owner in each.OutListRecursive]
    dimensions = [
        of_constraint(sketch, index)
        for sketch in sketches
        if sketch.ExpressionEngine
        for index in range(len(sketch.Constraints))
    ]
    driven = {parameter.text for parameter in traced.trial.parameters}
    return [dimension for dimension in dimensions if dimension.text not in driven and dimension.expressions()]


def _values(traced: Traced, driver: Parameter, bound: list[Parameter], step: float) -> dict[int, list[float]]:
    """By the count of steps. With its constraints off, a sketch takes any values."""
    values = {}
    with scratch_document() as document:
        scratch = Scratch(document, traced.trial.sketches, [driver], ())
        driver.release(document)
        for copy in scratch.copies:
            for index in range(len(copy.Constraints)):
                copy.setActive(index, False)
        start = driver.read(document)
        for count in (*_NEAR, *_FAR):
            with contextlib.suppress(ValueError, RuntimeError):  # such as a length below zero
                driver.write(document, start + count * step)
                if scratch.settle() is None:
                    values[count] = [dimension.read(document) for dimension in bound]
    return values


def _uneven(traced: Traced, index: int) -> list[str]:
    driver, changes = traced.trial.parameters[index], traced.figure.samples.changes[:, index]
    bound = _bound(traced, driver) if driver.kind != "geometric" else []
    own = int(driver.constraint is not None)
    if len(bound) + own < 2:
        return []
    values = _values(traced, driver, bound, float(changes[changes != 0][0]))
    if not set(_NEAR) <= set(values):
        return []
    counts, uneven, varying = np.array(list(values)), [], own
    for dimension, series in zip(bound, np.array(list(values.values())).T, strict=True):
        misses = series - series[0] - counts * (series[1] - series[0])
        if dimension.kind == "angle":
            misses = np.array([math.remainder(miss, 360) for miss in misses])
        noise = 1e-11 * np.abs(series).max()
        varying += np.ptp(series) > noise
        if abs(misses[2]) <= noise and np.abs(misses).max() > 1e5 * noise:
            uneven.append(dimension.text)
    return uneven if varying > 1 else []


def require_even_expressions(traced: Traced) -> None:
    """What was found near the drawn pose would be taken to hold all the way."""
    for index, driver in enumerate(traced.trial.parameters):
        if uneven := _uneven(traced, index):
            text = (
                f"The expressions of {listing(uneven)} follow '{driver.text}' evenly near the drawn pose but not "
                "beyond, which no joint does. Drive each of the dimensions that it sets, with a motion of its own."
            )
            raise refusal("unmodelled_tie", text, uneven)
