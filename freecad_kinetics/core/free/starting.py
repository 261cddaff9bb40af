"""The pose and the speeds that a free motion starts from, and what keeps it from starting."""

from typing import NamedTuple

import numpy as np

from ..errors import InputError, listing, refusal
from ..findings import Finding, Remedy
from ..forces.elsewhere import actuator_speed
from ..kinematics.branch_survey import BranchSurvey
from ..kinematics.driver_path import DriverPath
from ..laws.drivers import Driver
from ..vectors import Array, Jet
from .equations.charts import Chart, as_matrix, gathered, unit_of
from .equations.terms import System, Terms

_NO_INERTIA = 1e-14  # of that of all links at the mechanism's size
_SAME = 1e-6


class Start(NamedTuple):
    chart: Chart
    pose: Array
    terms: Terms  # with the free joints still


def start_of(system: System) -> Start:
    """As drawn; or where drivers that start elsewhere take it, with the free joints held."""
    freedoms, drivers = system.freedoms, system.mechanism.drivers
    chart, now = freedoms.best_chart(freedoms.drawn), np.zeros(1)
    if any(abs(step.clearance) <= system.linkage.singular_clearance for step in chart.order.steps):
        text = "As drawn, links line up, so the drawing does not say which way they go. Draw it at another position."
        raise refusal("cannot_move", text)
    held = [Driver(name=pair.name, joint=pair.name) for pair in chart.pairs]
    survey = BranchSurvey(chart.order, DriverPath(chart.order.linkage, [*drivers, *held], 0.0))
    if stop := survey.reach(now).stop:
        text = f"The drivers cannot get to their start while the free joints wait, because {stop.cause}. Draw it there."
        raise refusal("cannot_move", text, [driver.name for driver in drivers])
    pose = gathered(survey.at_times(now).motion.value[: freedoms.width], 1)
    _require_efforts_do_no_free_work(system, chart, pose)
    flat = system.evaluate(chart, system.drivers_at(now), pose, np.zeros((freedoms.count, 1)))
    return Start(chart, pose[:, 0], system.split(flat[0]))


def _require_efforts_do_no_free_work(system: System, chart: Chart, pose: Array) -> None:
    if not system.linkage.has_effort_elsewhere:
        return
    count = system.freedoms.count
    still = [Jet(float(pose[drive.coordinate, 0])) for drive in system.linkage.drives]
    # Also a little way on, since the drawn pose may be a dead centre.
    nudged = np.repeat(pose + 0.01 * np.linalg.pinv(chart.positions) @ chart.units[:, None], count, axis=1)
    motion = chart.place(
        np.hstack([np.repeat(pose, count, axis=1), nudged]),
        still,
        np.tile(np.diag(chart.units), 2),
        np.zeros((count, 2 * count)),
    ).motion
    for drive in system.linkage.drives:
        if any(
            np.nanmax(np.abs(actuator_speed(motion, pair))) > _SAME * unit_of(pair, system.linkage) for pair in drive.by
        ):
            text = (
                f"The effort of '{drive.name}' acts where the free joints move too, so it would drive them. "
                "Give the motion where the effort acts, or put a load there in place of the driver."
            )
            raise refusal("bad_input", text, [drive.name])


def without_inertia(system: System, chart: Chart, terms: Terms, share: float = _NO_INERTIA) -> InputError | None:
    """The refusal, if some motion has less than that share of the whole inertia."""
    linkage, freedoms = system.linkage, system.freedoms
    values, vectors = np.linalg.eigh(-terms.forces[system.of_gains] * np.outer(chart.units, chart.units))
    if values[0] > share * linkage.usual_inertia:
        return None
    speeds = np.abs(freedoms.joint_positions @ terms.jacobian @ (vectors[:, 0] * chart.units))
    moving = [pair for pair, speed in zip(freedoms.joints, speeds, strict=True) if speed > 1e-2 * speeds.max()]
    turning = np.abs(terms.jacobian[: len(linkage.bodies)] @ (vectors[:, 0] * chart.units)) > 1e-2 * speeds.max()
    links = linkage.names(np.flatnonzero(turning).tolist() or {pair.second or pair.first for pair in moving})
    joint = freedoms.joints[int(speeds.argmax())].name
    text = (
        f"{listing(links)} can move at '{joint}' with no inertia, so nothing decides how fast. "
        f"Give {'it' if len(links) == 1 else 'them'} a mass and an inertia, or hold that joint."
    )
    return refusal("massless_freedom", text, links, [Remedy("drive", subject=joint)] if freedoms.count > 1 else [])


def first_speeds(system: System, start: Start) -> tuple[Array, list[Finding]]:
    """Of the chart's joints. Those that were given, and as many others at rest as that leaves, from the ground out."""
    linkage, freedoms, given = system.linkage, system.freedoms, system.mechanism.settings.speeds
    pairs = [*(linkage.pair(name) for name in given), *(pair for pair in freedoms.joints if pair.name not in given)]
    units = np.array([unit_of(pair, linkage) for pair in pairs])
    positions = as_matrix((pair.position for pair in pairs), freedoms.width) / units[:, None]
    lines = positions @ start.terms.jacobian * start.chart.units
    wanted = np.array([given.get(pair.name, 0.0) for pair in pairs]) / units - positions @ start.terms.rates
    taken: list[int] = []
    for index in range(len(pairs)):
        if np.linalg.matrix_rank(lines[[*taken, index]], _SAME) > len(taken):
            taken.append(index)
    speeds = np.linalg.solve(lines[taken], wanted[taken])
    for pair, miss in zip(pairs[: len(given)], np.abs(lines @ speeds - wanted), strict=False):
        if miss > 1e-3 * np.abs(wanted).max():
            text = (
                f"Analysis: '{pair.name}' cannot start at that speed, since drivers, other speeds or a dead centre "
                "already decide it. Remove it from the speeds."
            )
            raise refusal("bad_input", text, [pair.name])
    resting = [pairs[index].name for index in taken if index >= len(given)]
    is_plain = not resting or not (any(given.values()) or start.terms.rates.any())
    text = f"It starts with no speed at {listing(resting)}. For another start, give each a speed."
    return speeds * start.chart.units, [] if is_plain else [Finding("starts_at_rest", text, resting)]
