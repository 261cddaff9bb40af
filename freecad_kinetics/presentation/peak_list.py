"""The peaks of a run in the order in which a designer looks for them."""

from typing import NamedTuple

import numpy as np

from ..core.model.joints import Pin
from ..core.results.peaks import Figure, figures
from ..core.results.result import Result
from .blocks import ROUND_OFF, Value, cell_text
from .cams.figures import cam_figures
from .guides import push_of, quantity_text
from .names import short_name


class Peak(NamedTuple):
    text: str
    row: int


def without_round_off(listed: list[Figure]) -> list[Figure]:
    """A joint that carries nothing has a peak of zero, however large the forces in the others are."""
    noise = 1e-12 * max((each.peak for each in listed if each.quantity == "force" and each.row is not None), default=0)
    return [
        each._replace(peak=0.0, rms=0.0) if each.quantity == "force" and each.peak <= noise else each for each in listed
    ]


def _of_cams(result: Result) -> list[Peak]:
    """The greatest force is among those of the joints."""
    return [
        Peak(
            f"{short_name(result.mechanism, each.owner)} {each.title}: {cell_text(Value(each.value, each.unit), 4)}",
            each.row,
        )
        for each in cam_figures(result)
        if each.row is not None and each.key != "normal_force_max"
    ]


def _senses(result: Result, figure: Figure) -> list[Figure]:
    """A cylinder's effort as its greatest push and its greatest pull, the larger first."""
    push = push_of(result, figure.owner) if figure.quantity == "effort" else None
    senses = []
    for word, force in (("push", push), ("pull", -push)) if push is not None else ():
        if (most := float(np.nanmax(force))) > max(1e-9 * abs(figure.peak), ROUND_OFF):
            senses.append(figure._replace(quantity=word, peak=most, row=int(np.argmax(force >= most * (1 - 1e-9)))))
    return sorted(senses, key=lambda sense: -sense.peak) or [figure]


def listed_peaks(result: Result) -> list[Peak]:
    """The drivers, then pins, other joints' forces and moments, each from the largest down; and then cams."""
    mechanism = result.mechanism
    pins = {joint.name for joint in mechanism.joints if isinstance(joint, Pin)}

    def rank(figure: Figure) -> tuple[int, float]:
        if figure.quantity in ("effort", "pressure", "power"):
            return 0, figure.quantity != "effort"
        return 3 if figure.quantity == "moment" else 1 if figure.owner in pins else 2, -abs(figure.peak)

    known = sorted((figure for figure in without_round_off(figures(result)) if figure.row is not None), key=rank)
    return [
        Peak(
            f"{short_name(mechanism, each.owner)} {quantity_text(mechanism, each)}: "
            f"{cell_text(Value(abs(each.peak), each.unit), 4)}",
            each.row,
        )
        for figure in known
        for each in _senses(result, figure)
        if each.row is not None and (each.quantity not in ("power", "force") or each.peak)  # nothing has no peak
    ] + _of_cams(result)
