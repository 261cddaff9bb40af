"""A driven slider between two links that each hang on one pin is a cylinder, and is meant to point at both."""

import cmath
import math

from ..equations.scope import GROUND
from ..model.joints import Slider
from ..model.mechanism import Mechanism


def eyes_of(mechanism: Mechanism, slider: Slider) -> tuple[complex, complex] | None:
    """None if it is no cylinder."""
    if GROUND in slider.links or all(driver.joint != slider.name for driver in mechanism.drivers):
        return None
    own, eyes = mechanism._linkage.pair(slider.name), []
    for link in (own.first, own.second):
        others = [pair for pair in mechanism._linkage.pairs if pair is not own and link in (pair.first, pair.second)]
        if len({pair.at for pair in others}) != 1 or any(pair.slides != () for pair in others):
            return None
        eyes.append(others[0].at)
    return None if eyes[0] == eyes[1] else (eyes[0], eyes[1])


def aim_of(slider: Slider, eyes: tuple[complex, complex]) -> float:
    """The angle of the line through its eyes, the way round that is nearer to its own."""
    return slider.angle + math.remainder(cmath.phase(eyes[1] - eyes[0]) - slider.angle, math.pi)


def skew_of(slider: Slider, eyes: tuple[complex, complex]) -> float:
    return abs(aim_of(slider, eyes) - slider.angle)
