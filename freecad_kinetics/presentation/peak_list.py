"""The peaks of a run in the order in which a designer looks for them."""

from typing import NamedTuple

import numpy as np

from ..core.inner import linkage_of
from ..core.model.joints import Pin
from ..core.model.loads import Spring, TorsionSpring
from ..core.results.peaks import Figure, figures
from ..core.results.result import Result
from .blocks import ROUND_OFF, Value, cell_text
from .cams.figures import cam_figures
from .free.figures import free_figures, is_let_go, row_before
from .guides import push_of, quantity_text
from .names import short_name

_MOST_IMPACTS = 5


class Peak(NamedTuple):
    text: str
    row: int


def _spring_noise(result: Result) -> float:
    """The force that the round-off in a free joint's position makes in the stiffest spring."""
    size, loads = linkage_of(result.mechanism).size, result.mechanism.loads if is_let_go(result) else ()
    forces = [load.stiffness * size for load in loads if isinstance(load, Spring)]
    forces += [load.stiffness / size for load in loads if isinstance(load, TorsionSpring)]
    return 1e-14 * max(forces, default=0.0)


def without_round_off(result: Result) -> list[Figure]:
    """A joint that carries nothing has a peak of zero, however large the forces in the others are."""
    listed = figures(result)
    noise = 1e-12 * max((each.peak for each in listed if each.quantity == "force" and each.row is not None), default=0)
    noise = max(noise, _spring_noise(result))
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


def _of_free_joints(result: Result) -> list[Peak]:
    """Speeds and where it settles, which are what it was let go for; then the first impacts, and all else."""
    listed: dict[bool, list[Peak]] = {True: [], False: []}
    is_one_pose = len(result.status) == 1
    for owner, key, title, unit, value, row, _ in free_figures(result):
        if row is not None and key != "impact_speed":
            name = owner.replace("_", " ") if unit == "Hz" else short_name(result.mechanism, owner)
            what = name if unit == "Hz" and is_one_pose else f"{name} {title}"
            listed[key == "speed_peak"].append(Peak(f"{what}: {cell_text(Value(value, unit), 4)}", row))
    impacts = [
        Peak(
            f"{short_name(result.mechanism, joint)} impact at {cell_text(Value(time, 's'), 4)}: "
            f"{cell_text(Value(speed, result.units[f'{joint}.velocity']), 4)}",
            row_before(result, time),
        )
        for time, joint, speed, *_ in result.impacts[:_MOST_IMPACTS]
    ]
    return [*listed[True], *impacts, *listed[False]]


def _senses(result: Result, figure: Figure) -> list[Figure]:
    """A cylinder's effort as its greatest push and its greatest pull, the larger first."""
    push = push_of(result, figure.owner) if figure.quantity == "effort" else None
    senses = []
    for word, force in (("push", push), ("pull", -push)) if push is not None else ():
        if (most := float(np.nanmax(force))) > max(1e-9 * abs(figure.peak), ROUND_OFF):
            senses.append(figure._replace(quantity=word, peak=most, row=int(np.argmax(force >= most * (1 - 1e-9)))))
    return sorted(senses, key=lambda sense: -sense.peak) or [figure]


def listed_peaks(result: Result) -> list[Peak]:
    """What is let go; drivers; pins, other joints' forces and moments, each from the largest down; and cams."""
    mechanism = result.mechanism
    pins = {joint.name for joint in mechanism.joints if isinstance(joint, Pin)}

    def rank(figure: Figure) -> tuple[int, float]:
        if figure.quantity in ("effort", "pressure", "power"):
            return 0, figure.quantity != "effort"
        return 3 if figure.quantity == "moment" else 1 if figure.owner in pins else 2, -abs(figure.peak)

    known = sorted((figure for figure in without_round_off(result) if figure.row is not None), key=rank)
    peaks = [
        Peak(
            f"{short_name(mechanism, each.owner)} {quantity_text(mechanism, each)}: "
            f"{cell_text(Value(abs(each.peak), each.unit), 4)}",
            each.row,
        )
        for figure in known
        for each in _senses(result, figure)
        if each.row is not None and (each.quantity not in ("power", "force") or each.peak)  # nothing has no peak
    ]
    return [*_of_free_joints(result), *peaks, *_of_cams(result)]
