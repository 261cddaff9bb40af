"""Instants, unevenly spaced, between which nothing can hide: no move, no tight pose and no pulse of a load."""

import math
from weakref import WeakKeyDictionary

import numpy as np

from ..equations.contacts import CamContact
from ..equations.indexing import Indexing
from ..equations.linkage import Pair
from ..kinematics.branch_survey import BranchSurvey
from ..laws.curves import Table
from ..laws.formula import Formula
from ..laws.formula_features import phases, switches
from ..model.loads import Load
from ..model.mechanism import Mechanism
from ..vectors import Array, spread

MOST_SAMPLES = 400_000
_EVEN_SAMPLES = 257
_SAMPLES_A_WAVE = 24
_SAMPLES_A_PIECE = 3  # between two of the instants that resolve a driver's own motion
_HAIR = 1e-7  # of the step between two samples: to either side of a corner or a step

_known: WeakKeyDictionary[BranchSurvey, tuple[Mechanism, Array]] = WeakKeyDictionary()


def divided(times: Array, parts: Array) -> Array:
    """Each interval in at least that many parts, or in as many as there is room for."""
    parts = np.nan_to_num(parts, posinf=0.0)
    room = max(MOST_SAMPLES - len(times), 0)
    counts = np.maximum(np.ceil(parts * min(1.0, room / max(parts.sum(), 1.0)) - 1e-6), 1)
    ends = np.concatenate([[0], np.cumsum(counts)])
    return np.interp(np.arange(ends[-1] + 1), ends, times)


def telling_times(mechanism: Mechanism, survey: BranchSurvey) -> Array:
    """Kept for as long as the survey is, since both the rows and the cams are checked on them."""
    known = _known.get(survey)
    if known is None or known[0] is not mechanism:
        known = _known[survey] = mechanism, _telling_times(mechanism, survey)
    return known[1]


def _telling_times(mechanism: Mechanism, survey: BranchSurvey) -> Array:
    path = survey.driver_path
    times = path.times
    if any(driver.motion is not None for driver in path.drivers):
        times = divided(times, np.full(len(times) - 1, _SAMPLES_A_PIECE))
    times = divided(times, np.diff(times) * _EVEN_SAMPLES / path.duration)
    if survey.nodes is not None and len(survey.nodes) > 1:
        for _ in range(3):  # equal steps in time are not equal in the driver's position
            parameter = path.parameter_at(times, [driver._at(times) for driver in path.drivers]).value
            passed = np.abs(np.diff(np.interp(parameter, survey.nodes, np.arange(len(survey.nodes)))))
            if passed.max() < 1.5:
                break
            times = divided(times, passed)
    for load in mechanism.loads:
        if isinstance(load.magnitude, Table | Formula):
            times = _with_features(load, load.magnitude, survey, times)
    for pair in mechanism._linkage.contacts:
        times = _with_joins(pair, survey, times)
    return _apart(times)


def has_joins(pair: Pair) -> bool:
    """Places at which the acceleration that a higher pair gives may jump."""
    return not isinstance(pair.contact, CamContact) or bool(pair.contact.course.joins)


def _with_joins(pair: Pair, survey: BranchSurvey, times: Array) -> Array:
    for _ in range(2 * has_joins(pair)):  # as for a load's table
        contact, motion = pair.contact, survey.at_times(times).motion
        if isinstance(contact, Indexing):
            places, joins, period = contact.angle(motion), np.array([-contact.mouth, contact.mouth]), math.tau
        else:
            assert isinstance(contact, CamContact)
            places, joins = motion.value[contact.slide.coordinate], np.array(contact.course.joins)
            period = contact.course.track.length if contact.course.track.is_closed else 0.0
        rows = np.append(joins, joins[0] + period) if period else joins
        times = _around(_passed(rows, bool(period), np.nan_to_num(spread(places, len(times)))), times)
    return times


def _around(found: Array, times: Array) -> Array:
    """With an instant to either side of each of those fractional indices."""
    if not 0 < 2 * len(found) < MOST_SAMPLES - len(times):
        return times
    around = np.concatenate([found - _HAIR, found + _HAIR])
    return np.union1d(times, np.interp(around, np.arange(len(times)), times))


def _apart(times: Array) -> Array:
    """A slope between two instants that all but coincide is round-off."""
    return np.asarray(times[np.append(np.diff(times) > 1e-13 * times[-1], True)])


def _with_features(load: Load, curve: Table | Formula, survey: BranchSurvey, times: Array) -> Array:
    def position() -> Array | None:
        if curve.of is None:
            return None
        return load._position(survey.at_times(times).motion)[0]

    if isinstance(curve, Formula) and (waves := phases(curve, times, position())):
        times = divided(times, _SAMPLES_A_WAVE * np.abs(np.diff(waves)).max(axis=0))
    # A position is not linear in time, so a second pass comes much nearer.
    for _ in range(1 if curve.of is None else 2):
        places = position()
        if isinstance(curve, Table):
            found = _passed(np.unique(curve._columns[0]), curve.repeat, times if places is None else places)
        else:
            found = np.concatenate([np.zeros(0), *map(sign_changes, switches(curve, times, places))])
        times = _around(found, times)
    return times


def sign_changes(values: Array) -> Array:
    """As fractional indices."""
    before = np.flatnonzero((values[:-1] < 0) != (values[1:] < 0))
    indices = before + values[before] / (values[before] - values[before + 1])
    return np.asarray(indices[np.isfinite(indices)])


def _passed(rows: Array, repeat: bool, places: Array) -> Array:
    """Where `places` pass one of `rows`, as fractional indices. If those repeat, the last is the first again."""
    if repeat:
        span = rows[-1] - rows[0]
        first, last = (math.floor((end - rows[0]) / span) for end in (places.min(), places.max()))
        if (last - first) * len(rows) > MOST_SAMPLES:
            return np.zeros(0)
        rows = (rows[:-1] + span * np.arange(first, last + 1)[:, None]).ravel()
    following = np.searchsorted(rows, places)
    counts = np.abs(np.diff(following))
    before = np.repeat(np.arange(len(counts)), counts)
    within = np.arange(len(before)) - (np.cumsum(counts) - counts)[before]
    passed = rows[np.minimum(following[:-1], following[1:])[before] + within]
    return np.asarray(before + (passed - places[before]) / (places[before + 1] - places[before]))
