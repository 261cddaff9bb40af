"""The blocks of the design answers."""

import math
from collections.abc import Mapping
from dataclasses import asdict

from ..core.design.balancing import Balancing
from ..core.design.bearing_life import PIN_FIGURES, fitted_pins, pin_figures
from ..core.design.bearings import bearing_loads
from ..core.design.drive import DriveSizing
from ..core.design.sweep import Design, Sweep
from ..core.design.values import STATISTICS
from ..core.inner import linkage_of
from ..core.model.mechanism import Mechanism
from ..core.model.sections import SIZES, Section
from ..core.results.peaks import figure, figures
from ..core.results.result import Result
from .blocks import Block, Cell, Value
from .guides import quantity_text
from .names import short_name
from .plots.round_off import round_off
from .positions import abscissa, heading, where


def drive_blocks(sizing: DriveSizing) -> list[Block]:
    name, geared = sizing.driver, sizing.motor != sizing.joint or sizing.ratio != 1 or sizing.motor_inertia
    effort = sizing.result.units[f"{name}.effort"]
    at_joint = {"effort": effort, "power": "W", "speed": "rad/s" if effort == "N*m" else "m/s"}
    at_motor = at_joint
    if sizing.ratio != 1:  # behind a gearing, a motor turns
        at_motor = at_joint | {"effort": "N*m", "speed": "rad/s"}
    duty: list[list[Cell]] = []
    for key, value in asdict(sizing.joint).items():
        statistic, quantity = key.split("_")
        title = f"{'RMS' if statistic == 'rms' else statistic.capitalize()} {quantity}"
        duty.append([title, Value(value, at_joint[quantity], name, key)])
        if geared:
            duty[-1].append(Value(getattr(sizing.motor, key), at_motor[quantity], name, f"motor_{key}"))
    flywheel: list[list[Cell]] = []
    drive = next(drive for drive in linkage_of(sizing.result.mechanism).drives if drive.name == name)
    shaft = short_name(sizing.result.mechanism, drive.actuators[0].name)
    if sizing.speed is not None:
        flywheel = [
            ["Energy swing", Value(sizing.energy_swing, "J", name, "energy_swing")],
            ["Inertia to add", Value(sizing.flywheel_inertia, "kg*m^2", name, "flywheel_inertia")],
            ["Speed fluctuation", Value(sizing.fluctuation)],
            ["Slowest", Value(float(abs(sizing.speed).min()), "rad/s")],
            ["Fastest", Value(float(abs(sizing.speed).max()), "rad/s")],
            ["On the shaft of", shaft],
        ]
        if sizing.ratio != 1 and sizing.flywheel_inertia is not None:
            flywheel.append(["Or to add at the motor", Value(sizing.flywheel_inertia / sizing.ratio**2, "kg*m^2")])
        flywheel.append(["The duty above is", "with no flywheel"])
    inertias: list[list[Cell]] = []
    if sizing.motor_inertia:
        inertias = [
            ["Motor", Value(sizing.motor_inertia, "kg*m^2")],
            ["Load, at its greatest", Value(sizing.load_inertia, "kg*m^2", name, "load_inertia")],
            ["Inertia ratio", Value(sizing.inertia_ratio, "", name, "inertia_ratio")],
        ]
    gearing: list[list[Cell]] = []
    if sizing.ratio != 1 and effort != "N*m":
        gearing = [["Ratio", f"{sizing.ratio:g} rad/m"], ["As a screw's lead", Value(math.tau / sizing.ratio, "m")]]
    supply: list[list[Cell]] = []
    if sizing.peak_flow is not None:
        supply = [
            ["Peak pressure", Value(sizing.peak_pressure, "Pa", name, "peak_pressure")],
            ["Peak flow", Value(sizing.peak_flow, "m^3/s", name, "peak_flow")],
        ]
    each = f" (each of {count})" if (count := len(sizing.motor_speed)) > 1 else ""
    shown = short_name(sizing.result.mechanism, name) + each
    return [
        Block(f"Drive: {shown}", ["", "At the joint", "At the motor"] if geared else ["", "At the joint"], duty),
        Block("Gearing", [], gearing),
        Block("Inertia at the motor", [], inertias),
        Block(f"Supply to the cylinder{each}", [], supply),
        Block("Flywheel", [], flywheel),
    ]


def bearing_block(result: Result) -> Block:
    along = abscissa(result)
    rows: list[list[Cell]] = []
    for name, load in bearing_loads(result).items():
        towards = ", ".join(
            f"{round(math.degrees(angles[load.row]))}° on {short_name(result.mechanism, link)}"
            for link, angles in load.directions.items()
            if load.row is not None
        )
        means = [Value(load.cubic_mean, "N", name, "cubic_mean"), Value(load.life_load, "N", name, "life_load")]
        shown = short_name(result.mechanism, name)
        rows.append([shown, Value(load.peak, "N"), *means, where(along, load.row), towards])
    headings = ["Pin", "Peak", "Cubic mean", "Life load", heading("Peak at", along), "Direction of the peak"]
    return Block("Bearings", headings, rows)


def life_blocks(result: Result, only: str | None = None) -> list[Block]:
    """Of the pins that say what their bearing or bush is, or of `only` one."""
    rolling: list[list[Cell]] = []
    bushes: list[list[Cell]] = []
    for pin in (pin for pin in fitted_pins(result.mechanism) if only in (None, pin.name)):
        found, shown = pin_figures(result, pin), short_name(result.mechanism, pin.name)
        cells = {name: Value(found.get(name), own.unit, pin.name, name) for name, own in PIN_FIGURES.items()}
        if pin.rating or pin.life:
            rolling.append(
                [
                    shown,
                    "rollers" if pin.rollers else "balls",
                    Value(found["equivalent_load"], "N", pin.name, "equivalent_load"),
                    Value(pin.rating or None, "N"),
                    cells["rating_life"],
                    cells["rating_revolutions"],
                    Value(pin.life or None, "sec"),
                    cells["required_rating"]._replace(is_needed=True),
                ]
            )
        if pin.width:
            of_bush = (cells[name] for name, own in PIN_FIGURES.items() if own.key == "width")
            bushes.append([shown, Value(2 * pin.radius, "m"), Value(pin.width, "m"), *of_bush])
    lives = ["Rating", "Rating life", "Revolutions", "Life wanted", "Rating needed"]
    return [
        Block("Rolling bearings", ["Pin", "Kind", "Equivalent load", *lives], rolling),
        Block("Bushes", ["Pin", "Diameter", "Width", "Peak pressure", "Peak speed", "Peak p·v", "Mean p·v"], bushes),
    ]


def balancing_blocks(balancing: Balancing) -> list[Block]:
    before, after, spring = balancing.before, balancing.after, balancing.spring
    compared = [("", "shaking_force"), ("", "shaking_moment")] if spring is None else []
    compared += [
        (summary.owner, summary.quantity) for summary in figures(before) if summary.quantity in ("effort", "force")
    ]
    effects: list[list[Cell]] = []
    noise = round_off(before)
    for owner, quantity in compared:
        old, new = figure(before, owner, quantity), figure(after, owner, quantity)
        # What is balanced away leaves only round-off, which should read as the zero that it is.
        values = [
            0.0 if value <= max(1e-9 * abs(old.peak), noise[old.unit]) else value
            for value in (abs(old.peak), abs(new.peak), old.rms, new.rms)
        ]
        title = f"{short_name(before.mechanism, owner)} {quantity_text(before.mechanism, old)}".strip()
        effects.append([title, *(Value(value, old.unit) for value in values)])
    headings = ["Quantity", "Peak before", "Peak after", "RMS before", "RMS after"]
    if spring is None:
        weights: list[list[Cell]] = [
            [
                short_name(before.mechanism, weight.link),
                Value(weight.mass, "kg", weight.link, "counterweight"),
                short_name(before.mechanism, weight.pivot),
                Value(weight.radius, "m"),
                Value(weight.angle, "rad"),
            ]
            for weight in balancing.counterweights
        ]
        return [
            Block("Counterweights", ["Link", "Mass", "About", "Radius", "Angle as drawn"], weights),
            Block("Effect of the counterweights", headings, effects),
        ]
    rows: list[list[Cell]] = [["Stiffness", Value(spring.stiffness, "N/m", "balancer", "stiffness")]]
    if isinstance(spring.magnitude, float) and spring.magnitude:
        rows.append(["Steady push", Value(-spring.magnitude, "N", "balancer", "push")])
    else:
        rows.append(["Free length", Value(spring.free_length, "m", "balancer", "free_length")])
    rows.append(["Peak force", Value(abs(figure(after, spring.name, "load").peak), "N")])
    first, second = (short_name(before.mechanism, link) for link in spring.links)
    return [
        Block(f"Spring between {first} and {second}", [], rows),
        Block("Effect of the spring, at rest", headings, effects),
    ]


def section_block(mechanism: Mechanism, sections: Mapping[str, Section], safety_factor: float) -> Block:
    rows: list[list[Cell]] = [
        [
            short_name(mechanism, link),
            section.shape,
            key,
            Value(getattr(section, key), "m", link, f"least_{key}", is_needed=True),
        ]
        for link, section in sections.items()
        for key in SIZES
        if getattr(section, key) is not None
    ]
    return Block(
        f"Smallest sections for a safety factor of {safety_factor:g}", ["Link", "Shape", "Size", "Value"], rows
    )


def figure_title(mechanism: Mechanism | None, name: str) -> str:
    """What a person calls a column, or a figure of a study: "motor: effort, peak"."""
    column, _, statistic = name.rpartition(".")
    if column and statistic in STATISTICS:
        return f"{figure_title(mechanism, column)}, {statistic}"
    owner, _, quantity = (name if mechanism is None else short_name(mechanism, name)).rpartition(".")
    words = "whole mass" if name == "mass" else quantity.replace("_", " ")
    return f"{owner}: {words}" if owner else words


def design_block(title: str, designs: list[Design], value_units: Mapping[str, str]) -> Block:
    units = Sweep(tuple(designs)).units
    rows: list[list[Cell]] = [
        [
            *(Value(design.values[name], unit) for name, unit in value_units.items()),
            *(Value(design.figures.get(name), unit) for name, unit in units.items()),
            f"{design.status}: {design.message.split('. ')[0]}" if design.message else design.status,
        ]
        for design in designs
    ]
    return Block(title, [*value_units, *units, "Status"], rows)
