"""Tells a guide rod or a ram from a screw or a dowel, all of which are a shaft in a hole."""

from ..shapes.axes import Fit, SharedAxis
from ..shapes.faces import Round
from .survey import Survey
from .welding import Pair

_ROOM = 2  # diameters: a shaft with less to spare only fills its holes
_FLUSH = 0.05  # diameters


def _covered(shaft: Round, fits: list[Fit]) -> float:
    low, high = shaft.extent(shaft.axis)
    covered = 0.0
    for start, end in sorted(fit.outer.round.extent(shaft.axis) for fit in fits):
        covered += max(min(end, high) - max(start, low), 0.0)
        low = max(low, min(end, high))
    return covered


def _reach_past_ends(fit: Fit) -> tuple[float, float]:
    """How far the hole goes on beyond each end of the shaft, in diameters. Negative where the shaft sticks out."""
    shaft = fit.inner.round
    (low, high), (start, end) = shaft.extent(shaft.axis), fit.outer.round.extent(shaft.axis)
    return (low - start) / (2 * shaft.radius), (end - high) / (2 * shaft.radius)


def _is_plunger(fit: Fit) -> bool:
    """It stands out of a barrel, and could go further in."""
    beyond = _reach_past_ends(fit)
    return max(beyond) > _ROOM and min(beyond) < -_ROOM


def _has_room_in_bore(fit: Fit) -> bool:
    """All of it is in the hole, which is longer."""
    beyond = _reach_past_ends(fit)
    return min(beyond) > -_FLUSH and sum(beyond) > 0.25


def _play(fit: Fit) -> float:
    return round(fit.outer.round.radius - fit.inner.round.radius, 3)


class Lengthwise:
    """For an axis that lies in the plane of motion."""

    def __init__(self, survey: Survey, axis: SharedAxis, loose: list[str], hinged: list[Pair]) -> None:
        """`hinged` are the pairs that an addon's constraint puts on one axis."""
        self._survey, self._axis, self._loose, self._grounded = survey, axis, loose, survey.tree.grounded
        self._hinged = [{*pair} for pair in hinged]
        self._snug = [fit for fit in axis.fits if fit.has_shaft and fit.is_snug]
        self._pistons = [fit for fit in self._snug if self._is_piston(fit)]
        self.rivals: dict[str, str] = {}  # for a rod that nothing clearly holds, the other part that it may be fixed in

    def _is_piston(self, fit: Fit) -> bool:
        """Or its ring: round, fixed on a rod, and with room in a bore. A bush or a gland is at a bore's end."""
        part = fit.inner.part
        if part not in self._loose or not _has_room_in_bore(fit):
            return False
        rods = [other for other in self._snug if other.outer.part == part]
        if min(_reach_past_ends(fit)) > _FLUSH:
            return bool(rods) and not any(self._runs_through(other.inner.part, fit.outer.round) for other in rods)
        return any(self._ends_at(other.inner.part, fit.inner.round, other.inner.round) for other in rods)

    def _extent(self, part: str) -> tuple[float, float]:
        heights = self._survey.forms[part].vertices @ self._axis.direction
        return float(heights.min()), float(heights.max())

    def _runs_through(self, rod: str, bore: Round) -> bool:
        """As a guide rod does through a housing with a bush in it."""
        (low, high), (start, end) = self._extent(rod), bore.extent(self._axis.direction)
        return low < start and high > end

    def _ends_at(self, rod: str, piston: Round, seat: Round) -> bool:
        (low, high), (start, end) = self._extent(rod), piston.extent(self._axis.direction)
        return min(start - low, high - end) < _ROOM * 2 * seat.radius

    def sliding_fits(self) -> list[Fit]:
        pistons = {fit.inner.part for fit in self._pistons}
        sliding = [fit for fit in self._snug if fit.outer.part not in pistons and self._slides(fit)]
        sliding = list(dict.fromkeys([*self._pistons, *sliding]))
        for rod in (part for part in self._loose if part not in pistons):  # something has to hold it
            own = [fit for fit in self._snug if fit.inner.part == rod]
            if any(fit.outer.part in pistons or (_is_plunger(fit) and {*fit.parts} in self._hinged) for fit in own):
                continue
            holders = [fit for fit in own if fit not in sliding and fit.outer.part not in self._loose]
            if not holders and (riders := [fit.outer.part for fit in own if fit in sliding]):
                holder = max(riders, key=lambda part: self._claim(part, own))
                sliding = [fit for fit in sliding if fit.parts != (holder, rod)]
                if others := [part for part in riders if part != holder and not {part, holder} <= self._grounded]:
                    self.rivals[rod] = others[0]
        return sliding

    def _claim(self, part: str, fits: list[Fit]) -> tuple[bool, float, float]:
        """To be what a rod is fixed in: the ground, or else the tightest fit."""
        play = min(_play(fit) for fit in fits if fit.outer.part == part)
        return part in self._grounded, -play, self._survey.forms[part].volume

    def _are_butted(self, first: str, second: str) -> bool:
        contacts = self._survey.touches(first, second)
        return any(abs(touch.normal @ self._axis.direction) > 0.99 for touch in contacts)

    def _slides(self, fit: Fit) -> bool:
        holder, carrier = fit.parts
        shaft, survey = fit.inner.round, self._survey
        diameter, beyond = 2 * shaft.radius, _reach_past_ends(fit)
        spare = shaft.length - _covered(shaft, [other for other in self._snug if other.inner is fit.inner])
        is_barrel = _is_plunger(fit) and {*fit.parts} in self._hinged
        if holder in self._loose and not is_barrel and not any(other.inner.part == holder for other in self._snug):
            return False  # a nut or a collar, where a bush would sit in something
        if carrier not in self._loose:
            is_fitting = any(
                survey.axis_count[part] == 1 and survey.is_tiny_beside(part, other) and part not in self._grounded
                for part, other in (fit.parts, fit.parts[::-1])
            )
            is_plugged = fit.overlap < 3 * diameter and spare < diameter and self._are_butted(holder, carrier)
            has_room = max(spare / diameter, *beyond) > 0.25
            return has_room and not is_plugged and not (is_fitting and max(spare / diameter, *beyond) < _ROOM)
        has_head = survey.forms[carrier].outer_radius(shaft.middle, shaft.axis) > 1.3 * shaft.radius
        if has_head and any(self._are_butted(holder, other) for other in self._axis.parts if other != holder):
            return False  # bolted
        if _is_plunger(fit):
            return True
        is_clear = _play(fit) > max(min(_play(other) for other in self._snug if other.inner is fit.inner), 0.0)
        return (max(beyond) < -0.5 or is_clear) and spare > max(_ROOM * diameter, 0.3 * shaft.length)
