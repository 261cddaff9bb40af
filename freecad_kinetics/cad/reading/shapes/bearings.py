"""Where a part could turn or slide, going by those of its round faces that no other part uses."""

from collections.abc import Sequence
from typing import NamedTuple

from ....core.vectors import Array
from ...host.geometry import line_angle
from .axes import are_in_line, overlap_of
from .faces import MOSTLY, Round
from .form import PARALLEL, Form

_CLEAR_LEAD = 1.5


class Bearing(NamedTuple):
    round: Round
    weight: float  # the area of all the round faces on its axis


def _bearings(rounds: list[Round]) -> list[Bearing]:
    """One for each axis, the likeliest first."""
    found: list[Bearing] = []
    for each in sorted(rounds, key=lambda each: each.span < MOSTLY):
        weight = each.radius * each.length * each.span
        index = next((index for index, bearing in enumerate(found) if are_in_line(bearing.round, each)), None)
        if index is None:
            found.append(Bearing(each, weight))
        else:
            found[index] = found[index]._replace(weight=found[index].weight + weight)
    return sorted(found, key=lambda bearing: -bearing.weight)


def _is_taken(own: Round, form: Form, others: Sequence[Form]) -> bool:
    """By another part, which is more than a pin, a bush or a wheel that would only go along with it."""
    return any(
        are_in_line(own, theirs)
        and overlap_of(own, theirs) > -4 * own.radius
        and (own.is_hole or theirs.is_hole)
        and not other.is_round(own.middle, own.axis)
        for other in others
        if other is not form and other.is_near(form)
        for theirs in other.faces.rounds
    )


def free_pivots(form: Form, normal: Array | None, others: Sequence[Form]) -> list[Bearing]:
    rounds = [each for each in form.faces.rounds if normal is None or line_angle(each.axis, normal) <= PARALLEL]
    taken = [each for each in rounds if _is_taken(each, form, others)]
    return _bearings([each for each in rounds if not any(are_in_line(each, other) for other in taken)])


def guides(form: Form, normal: Array | None) -> list[Bearing]:
    rounds = [each for each in form.faces.rounds if normal is None or abs(each.axis @ normal) <= PARALLEL]
    return _bearings([each for each in rounds if each.span >= MOSTLY])


def clear_first(bearings: list[Bearing]) -> Round | None:
    """The likeliest, unless another is nearly as likely."""
    is_clear = len(bearings) == 1 or (len(bearings) > 1 and bearings[0].weight >= _CLEAR_LEAD * bearings[1].weight)
    return bearings[0].round if is_clear else None
