"""Looks at every cam of a run, on instants of its own, so that nothing hides between the rows."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from ..equations.contacts import FlatContact
from ..findings import Finding
from ..kinematics.branch_survey import BranchSurvey
from ..model.cams.cam import Cam
from ..model.mechanism import Mechanism
from ..results.contacts import cams_of
from ..rows.samples import telling_times
from ..vectors import Array, Mask, spread
from ..wording import numeral
from .extremes import about_extremes
from .profile_findings import about_breadth, about_direction, about_features, about_stress, place_in_run
from .separation import Pressing, about_separation


def about_cams(
    mechanism: Mechanism,
    survey: BranchSurvey,
    whole: bool,
    columns: Mapping[str, Array],
    separated: Mapping[str, Mask],
    brief: bool,
) -> Iterator[Finding]:
    """`separated` has the rows of each cam. With `brief`, no remedy is looked for."""
    linkage = mechanism._linkage
    if not (cams := cams_of(linkage)):
        return
    times = telling_times(mechanism, survey) if survey.driver_path.duration else np.zeros(1)
    times = times[: survey.reach(times).rows]
    for pair, contact in cams:
        cam = mechanism.joints[linkage.scope.joints[pair.name]]
        assert isinstance(cam, Cam)
        corners = []
        if contact.course.features and len(times):
            travel = spread(survey.at_times(times).motion.value[contact.slide.coordinate], len(times))
            place_at = partial(place_in_run, survey)
            corners = list(about_features(cam, contact, travel, times, place_at, mechanism.settings._has_inertia))
        pressing, leaving = Pressing(mechanism, survey, whole, pair, times), []
        if len(times) and not cam.groove:
            leaving = list(about_separation(pressing, separated.get(pair.name), brief))
        yield from (*corners, *leaving)
        if len(times) > 1 and len(columns["time"]) > 1:
            yield from about_extremes(pressing, columns, bool(corners), bool(leaving), brief)
        yield from about_breadth(mechanism, cam)
        yield from about_stress(mechanism, cam)
        yield from about_direction(mechanism, cam)


def about_cams_let_go(mechanism: Mechanism, columns: Mapping[str, Array]) -> Iterator[Finding]:
    """`columns` are on instants that resolve the motion."""
    linkage, times = mechanism._linkage, columns["time"]
    for pair, contact in cams_of(linkage):
        cam = mechanism.joints[linkage.scope.joints[pair.name]]
        assert isinstance(cam, Cam)
        travel = columns[f"{pair.name}.position"]
        if isinstance(contact, FlatContact):
            first, second = (columns.get(f"{link}.rotation", 0 * times) for link in cam.links)
            travel = contact.arm * (second - first)
        yield from about_features(cam, contact, travel, times, lambda time: f"{numeral(time, 4)} s", is_dynamic=False)
        yield from about_breadth(mechanism, cam)
        yield from about_stress(mechanism, cam)
