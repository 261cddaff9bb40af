"""Sizes a motor, and the flywheel that keeps its speed within bounds."""

import math
from dataclasses import astuple, dataclass, field, replace

import numpy as np

from ..analysis import solve
from ..equations.linkage import Drive
from ..equations.mobility import mobility, require_one_driver_for_each_freedom
from ..equations.scope import number
from ..errors import InputError, choices, refusal
from ..findings import Finding, gravest
from ..laws.drivers import AUTOMATIC
from ..model.cases.load_case import about_other_cases
from ..model.mechanism import Mechanism
from ..results.letting_go import is_let_go, way_to_whole_cycles
from ..results.leverage import actuator_speeds
from ..results.peaks import peak_size, time_average
from ..results.result import Result
from ..slips.efforts import lost_leverage
from ..vectors import Array
from .actuators import actuator_accelerations, greatest_inertia, peak_flow

# Design answers integrate over the cycle, so they do not rely on the few rows that a file may ask for.
_ROWS_A_DEGREE = 10


@dataclass(frozen=True)
class Duty:
    """What a shaft or a rod must deliver. Peaks are magnitudes, and means keep their sign."""

    peak_effort: float
    mean_effort: float
    rms_effort: float
    peak_power: float
    mean_power: float
    peak_speed: float
    rms_speed: float = math.nan


@dataclass(frozen=True, eq=False)
class DriveSizing:
    """`joint` is the duty where the driver's effort acts, and `motor` the same ahead of the gearing.

    Where several actuators share it, all is of one: each figure is that of the one where it is greatest.
    `motor_effort` and `motor_speed` have a line for each actuator, and a column for each row of `result`.
    With a motor's inertia, `load_inertia` is the greatest that its shaft feels, and `inertia_ratio` that over
    its own, unless a freedom is let go. A cylinder with a bore has a `peak_pressure` and a `peak_flow`.

    A flywheel needs one shaft that runs steadily through a whole cycle; without that its figures are None,
    and `warnings` says why. `energy_swing` is the range of ∫(effort − mean) dθ. `flywheel_inertia` is to
    be added at the joint. With it, a steady torque turns the joint at `speed` at each `angle`, and the
    coefficient of fluctuation is `fluctuation`: less than was asked, if no flywheel is needed.
    """

    driver: str
    joint: Duty
    motor: Duty
    result: Result
    warnings: tuple[str, ...]
    energy_swing: float | None = None
    flywheel_inertia: float | None = None
    fluctuation: float | None = None
    angle: Array | None = None
    speed: Array | None = None
    findings: tuple[Finding, ...] = ()  # the warnings as data
    ratio: float = 1.0
    motor_inertia: float = 0.0
    motor_effort: Array = field(default_factory=lambda: np.empty((0, 0)))
    motor_speed: Array = field(default_factory=lambda: np.empty((0, 0)))
    load_inertia: float | None = None
    inertia_ratio: float | None = None
    peak_pressure: float | None = None
    peak_flow: float | None = None


def finely(mechanism: Mechanism) -> Result:
    """The analysis on enough rows to integrate over. Every row must be reachable."""
    unchosen = replace(mechanism, settings=replace(mechanism.settings, positions=AUTOMATIC))
    result = solve(unchosen, whole=False, fineness=_ROWS_A_DEGREE)
    is_stopped = np.isin(result.status, ("locked", "unreachable")).any() or (result.status != "ok").all()
    is_stopped |= any(finding.kind in ("separated", "undercut") for finding in result.findings)
    if cause := gravest(result.findings) if is_stopped else lost_leverage(result):
        raise refusal(
            "incomplete_motion",
            f"The mechanism does not get through its motion, so it cannot be sized or balanced. {cause.text}",
            cause.about,
        )
    return result._with_findings(about_other_cases(mechanism.cases))


def over_whole_cycles(result: Result, what: str) -> Result:
    """The same result, which says so if `what` is not of whole cycles."""
    if result.whole_cycles or len(result.status) == 1 or any(found.kind == "part_cycle" for found in result.findings):
        return result
    text = (
        f"The motion analysed is not a whole cycle, and {what} over that motion alone. "
        f"For the machine's whole duty, include the way back and any rest, {way_to_whole_cycles(result)}"
    )
    return result._with_findings([Finding("part_cycle", text)])


def require_all_driven(mechanism: Mechanism, why: str) -> None:
    """In the modes that let go. In the others, the analysis does."""
    if mechanism.settings._lets_go:
        try:
            require_one_driver_for_each_freedom(mechanism._linkage, mobility(mechanism._linkage))
        except InputError as error:
            finding = error.finding
            raise refusal(finding.kind, f"{why} {finding.text}", finding.about, finding.remedies) from None


def chosen_driver(mechanism: Mechanism, name: str | None) -> int:
    """By default the first that moves."""
    names = [driver.name for driver in mechanism.drivers]
    if not names or (name is not None and name not in names):
        wanted = "driver" if name is None else f"driver {name!r}"
        raise InputError(f"There is no {wanted}. {choices(name, names)}")
    return names.index((mechanism._lead or mechanism.drivers[0]).name if name is None else name)


def _mean(values: Array, peak: float) -> float:
    """What round-off leaves of a cycle that gives back all it takes is zero."""
    mean = time_average(values)
    return 0.0 if abs(mean) <= 1e-9 * peak else mean


def _duty(effort: Array, speed: Array) -> Duty:
    power = effort * speed
    peak_effort, peak_power, peak_speed = (float(np.nanmax(np.abs(values))) for values in (effort, power, speed))
    rms_effort, rms_speed = (time_average(values**2) ** 0.5 for values in (effort, speed))
    mean_effort, mean_power = _mean(effort, peak_effort), _mean(power, peak_power)
    return Duty(peak_effort, mean_effort, rms_effort, peak_power, mean_power, peak_speed, rms_speed)


def _hardest_duty(efforts: Array, speeds: Array) -> Duty:
    duties = [astuple(_duty(effort, speed)) for effort, speed in zip(efforts, speeds, strict=True)]
    return Duty(*(max(values, key=abs) for values in zip(*duties, strict=True)))


def size_drive(
    mechanism: Mechanism,
    *,
    fluctuation: float = 0.02,
    ratio: float = 1.0,
    efficiency: float = 1.0,
    driver: str | None = None,
    motor_inertia: float = 0.0,
) -> DriveSizing:
    """The duty of a driver, and its flywheel.

    `fluctuation` is (fastest − slowest) / mean speed. `ratio` is the motor's speed over the joint's; for a
    linear joint, in radians for each metre. The gearing loses the same share whichever way power flows.
    `motor_inertia` is of all that turns at the motor's speed. The motor speeds that up itself, with no loss.
    """
    if number(fluctuation, "The fluctuation", above=0) >= 1:
        raise InputError(f"The fluctuation is {fluctuation:g}. Give a fraction below 1, such as 0.02 for 2%.")
    number(ratio, "The gear ratio", above=0)
    if number(efficiency, "The efficiency", above=0) > 1:
        raise InputError(f"The efficiency is {efficiency:g}. Give a fraction up to 1, such as 0.9 for 90%.")
    number(motor_inertia, "The motor's inertia", least=0)
    if not mechanism.drivers:
        require_all_driven(
            mechanism, "Sizing needs a driver that gives the motion, and a motor that is a load is none."
        )
    result = over_whole_cycles(finely(mechanism), "means and RMS values are")
    drive = result.mechanism._linkage.drives[chosen_driver(mechanism, driver)]
    if motor_inertia and ratio == 1 and not drive.actuators[0].rotary:
        raise InputError(
            f"The effort of '{drive.name}' is a force, so a motor with inertia needs a ratio, in radians for each "
            "metre. For a screw, give 2π over its lead: 1257 for 5 mm."
        )
    sizing = _duties(result, drive, ratio, efficiency, motor_inertia)
    if _leaves_out_inertia(sizing):
        other = 'the mode "free"' if is_let_go(result) else "a dynamic one"
        text = (
            f"The analysis is static, so the duty of '{drive.name}' leaves out what it takes to speed up and slow "
            f"down the links{' and the motor' if motor_inertia else ''}. Use {other}, unless the motion is slow."
        )
        sizing = _with_finding(sizing, Finding("static_duty", text, [drive.name]))
    if motor_inertia and is_let_go(result):
        text = (
            "No inertia of the load is given, since what has no driver follows the motor only in part. "
            "For the most that it can be, hold the free joints."
        )
        sizing = _with_finding(sizing, Finding("no_load_inertia", text, [drive.name]))
    if why := _no_flywheel(result, drive):
        return _with_finding(sizing, Finding("no_flywheel", f"No flywheel is sized: {why}.", [drive.name]))
    shaft = drive.actuators[0].name
    return _with_flywheel(sizing, result[f"{shaft}.position"], float(result[f"{shaft}.velocity"][0]), fluctuation)


def _duties(result: Result, drive: Drive, ratio: float, efficiency: float, motor_inertia: float) -> DriveSizing:
    name = drive.name
    speeds = np.array(actuator_speeds(result, name))
    efforts = np.broadcast_to(result[f"{name}.effort"], speeds.shape)
    # At rest, round-off in the speed must not count as the load driving the motor.
    is_driven_back = efforts * speeds < -1e-12 * np.abs(efforts) * peak_size(speeds.ravel())
    at_motor = efforts / ratio * np.where(is_driven_back, efficiency, 1 / efficiency)
    if motor_inertia and result.mechanism.settings._has_inertia:
        at_motor = at_motor + motor_inertia * ratio * np.array(actuator_accelerations(result, drive))
    load_inertia = greatest_inertia(result, drive) / ratio**2 if motor_inertia and not is_let_go(result) else None
    return DriveSizing(
        name,
        _hardest_duty(efforts, speeds),
        _hardest_duty(at_motor, speeds * ratio),
        result,
        result.warnings,
        findings=result.findings,
        ratio=ratio,
        motor_inertia=motor_inertia,
        motor_effort=at_motor,
        motor_speed=speeds * ratio,
        load_inertia=load_inertia,
        inertia_ratio=None if load_inertia is None else load_inertia / motor_inertia,
        peak_pressure=peak_size(result[f"{name}.pressure"]) if f"{name}.pressure" in result._columns else None,
        peak_flow=peak_flow(result, drive),
    )


def _leaves_out_inertia(sizing: DriveSizing) -> bool:
    mechanism = sizing.result.mechanism
    has_inertia = sizing.motor_inertia or any(body.mass or body.inertia for body in mechanism._linkage.bodies)
    return bool(not mechanism.settings._has_inertia and has_inertia and mechanism._lead is not None)


def _with_finding(sizing: DriveSizing, finding: Finding) -> DriveSizing:
    return replace(sizing, warnings=(*sizing.warnings, str(finding)), findings=(*sizing.findings, finding))


def _is_steady(speeds: Array) -> bool:
    """A formula may be steady too."""
    return bool(speeds[0] and np.ptp(speeds) <= 1e-9 * abs(speeds[0]))


def _no_flywheel(result: Result, drive: Drive) -> str:
    mechanism, linkage, shaft = result.mechanism, result.mechanism._linkage, drive.actuators[0]
    if is_let_go(result):
        return "that needs every freedom to be driven or held"
    if len(drive.by) > 1:
        return "that needs the effort to act at one shaft"
    is_steady = shaft.rotary and _is_steady(result[f"{shaft.name}.velocity"])
    if drive.by and not is_steady:
        return "that needs a shaft that turns at a constant speed where the effort acts"
    if not is_steady or sum(other._moves for other in mechanism.drivers) > 1:
        return "that needs one rotary driver at a constant speed"
    turns = np.ptp(result[f"{shaft.name}.position"]) / math.tau
    gaps = [
        abs(np.diff(result[f"{body.name}.{axis}"][[0, -1]])[0]) / linkage.size
        for body in linkage.bodies[1:]
        for axis in "xy"
    ]
    if turns < 1 - 1e-4 or not (result.whole_cycles or max(gaps) <= 1e-3):
        return "the motion is not a whole cycle. Give no travel, or one that brings every link back to its start"
    return ""


def _with_flywheel(sizing: DriveSizing, angle: Array, nominal: float, wanted: float) -> DriveSizing:
    """Wittenbauer's construction, which is exact for an inertia that varies with the angle."""
    from scipy.integrate import cumulative_trapezoid  # noqa: PLC0415 - slow to import
    from scipy.optimize import brentq  # noqa: PLC0415

    result = sizing.result

    def filled(values: Array) -> Array:  # across the rows of change points
        known = np.isfinite(values)
        return np.interp(result["time"], result["time"][known], values[known])

    effort, kinetic = filled(result[f"{sizing.driver}.effort"]), filled(result["kinetic_energy"])
    surplus = cumulative_trapezoid(time_average(effort) - effort, angle, initial=0)
    own = 2 * kinetic / nominal**2 + sizing.motor_inertia * sizing.ratio**2
    # What a steady torque adds to the kinetic energy. At constant speed, the effort also fed `kinetic`.
    dynamic = result.mechanism.settings._has_inertia
    gained = surplus + kinetic if dynamic else surplus

    def offsets(fluctuation: float) -> tuple[float, float]:
        fast, slow = ((nominal * (1 + side * fluctuation / 2)) ** 2 / 2 for side in (1, -1))
        return float(np.min(fast * own - gained)), float(np.max(slow * own - gained))

    def needed(fluctuation: float) -> float:
        at_fastest, at_slowest = offsets(fluctuation)
        return (at_slowest - at_fastest) / (fluctuation * nominal**2)

    inertia, reached = max(needed(wanted), 0.0), wanted
    if not inertia:
        reached = brentq(needed, 1e-9, wanted) if needed(1e-9) > 0 else 0.0
    at_fastest, _ = offsets(reached)
    energy = at_fastest + inertia * (nominal * (1 + reached / 2)) ** 2 / 2 + gained
    speed = (
        np.sign(nominal) * np.sqrt(2 * energy / (inertia + own))
        if (inertia + own > 0).all()
        else np.full_like(angle, nominal)
    )
    swing = float(np.ptp(surplus if dynamic else surplus - kinetic))
    coarser = cumulative_trapezoid(time_average(effort[::2]) - effort[::2], angle[::2], initial=0)
    # On every second row, an effort that the rows resolve does the same work.
    if np.abs(coarser - surplus[::2]).max() > 0.01 * np.ptp(surplus) + 1e-9 * (1 + kinetic.max()):
        text = "The effort has a spike that the rows may not resolve, so the flywheel is only an estimate."
        sizing = _with_finding(sizing, Finding("effort_spike", text, [sizing.driver]))
    return replace(
        sizing,
        energy_swing=swing,
        flywheel_inertia=inertia,
        fluctuation=reached,
        angle=angle,
        speed=speed,
    )
