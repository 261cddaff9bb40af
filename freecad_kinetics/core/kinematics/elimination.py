"""Eliminates the linear relations that sliders, gears and drivers put on a group's coordinates."""

from collections.abc import Sequence

from ..vectors import Linear

_NEGLIGIBLE_WEIGHT = 1e-12


class DegenerateError(Exception):
    """The equations are right in number, but do not determine the links."""


def eliminate(relations: Sequence[Linear], unknowns: Sequence[int]) -> tuple[dict[int, Linear], list[Linear]]:
    """Gauss-Jordan elimination of one unknown by each relation.

    Returns each eliminated unknown as a sum of other coordinates, and for each relation how the
    unknowns would move if it were off by one. By virtual work, the latter give its reaction.
    """
    solved: dict[int, Linear] = {}
    for index, relation in enumerate(relations):
        row = {**relation, -1 - index: -1.0}  # negative keys stand for the relations' own errors
        row.pop(0, None)
        for coordinate, sum_ in solved.items():
            _substitute(row, coordinate, sum_)
        pivot = next((unknown for unknown in unknowns if unknown in row), None)
        if pivot is None:
            raise DegenerateError
        weight = row.pop(pivot)
        result = {coordinate: -other / weight for coordinate, other in row.items()}
        for sum_ in solved.values():
            _substitute(sum_, pivot, result)
        solved[pivot] = result
    multipliers = [
        {unknown: sum_.pop(-1 - index) for unknown, sum_ in solved.items() if -1 - index in sum_}
        for index in range(len(relations))
    ]
    return solved, multipliers


def _substitute(target: Linear, coordinate: int, replacement: Linear) -> None:
    weight = target.pop(coordinate, 0.0)
    if not weight:
        return
    for other, part in replacement.items():
        combined = target.get(other, 0.0) + weight * part
        if abs(combined) > _NEGLIGIBLE_WEIGHT * abs(weight * part):
            target[other] = combined
        else:
            target.pop(other, None)
