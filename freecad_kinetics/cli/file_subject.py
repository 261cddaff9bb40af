"""A mechanism file as the subject of a command."""

import argparse
import contextlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from ..core.cases.applying import in_case, load_named_in
from ..core.design.sweep import Builder
from ..core.design.values import vary
from ..core.errors import InputError, choices, listing, refusal
from ..core.findings import Finding, Remedy
from ..core.inner import lead_is_rotary, lets_go, linkage_of, subject_of
from ..core.laws.drivers import Driver, Settings
from ..core.model.mechanism import Mechanism
from ..core.touching.surface import CamSurface
from ..formats import units
from ..formats.mechanism_file.reader import load
from ..formats.mechanism_file.writer import save
from ..formats.requests import path_dimension
from ..formats.units import Dimension, quantity
from ..presentation.datums import choose_datum
from .arguments import GRAVITY_DIRECTIONS, drives, gravity_direction, start_speeds
from .cases import about_overruled_options, titled, without_values
from .overriding import about_replaced_drivers
from .subject import Subject

_STANDARD_GRAVITY = 9.80665


class FileSubject(Subject):
    def __init__(self, options: argparse.Namespace) -> None:
        for option in ("density", "source", "ground", "leave-out", "part", "join", "weigh-shapes", "find-cams"):
            if getattr(options, option.replace("-", "_")) not in (None, [], False):
                raise InputError(
                    f"--{option} is for FreeCAD documents, and '{options.file}' is a mechanism file. Leave it out."
                )
        saved = load(options.file)
        driven = replace(saved, drivers=_drivers(saved, options))
        settings, direction = _settings(saved, driven, options), gravity_direction(options)
        gravity, findings = driven.gravity, []
        if direction is not None:
            size, (x, y) = abs(complex(*gravity)) or _STANDARD_GRAVITY, GRAVITY_DIRECTIONS[direction]
            gravity = (size * x, size * y)
        if direction in ("+z", "-z"):
            text = f"Gravity ({direction}) is normal to the plane of motion, so weight is left out."
            findings.append(Finding("gravity_left_out", text))
        tolerance = saved.tolerance
        if options.tolerance is not None:
            tolerance = quantity(options.tolerance, units.LENGTH, "--tolerance")
        cases, lost = without_values(saved.cases, _replaced_paths(saved, driven, options))
        self._whole = replace(driven, gravity=gravity, settings=settings, tolerance=tolerance, cases=cases)
        mechanism = self._whole if options.case is None else in_case(self._whole, options.case)
        findings += [finding for finding in lost if options.case in (None, *finding.about)]
        findings += about_overruled_options(cases, options)
        findings += _about_replacing(saved, self._whole, options)
        stated = options.modelled_position or ""
        choice = options.show_positions or ("real" if stated else "travel")
        datum = choose_datum(mechanism, choice, stated, "--modelled-position")
        super().__init__(titled(options.file.stem, options.case), mechanism, findings, len(options.lock), datum=datum)
        self.written, self._stem, self._asked_case = mechanism, options.file.stem, options.case
        self._shown = {"show_positions": choice, "modelled_position": stated, "case": options.case}
        if options.row is not None:
            self._shown["row"] = options.row
        if getattr(options, "advantage", None):
            self._shown["ratios"] = options.advantage

    def dimension(self, name: str) -> Dimension:
        self._require_acting(name)
        return path_dimension(self.mechanism, name)

    def _require_acting(self, path: str) -> None:
        """A load that is in the file, but does not act in the case that is asked for, cannot be varied."""
        whole = self._whole
        own = [load.name for load in whole.loads]
        name = load_named_in(path, [*own, *(load.name for case in whole.cases for load in case.loads)])
        if name is None or any(load.name == name for load in self.mechanism.loads):
            return
        if name in own:
            raise InputError(
                f"'{path}' cannot be varied, since load case '{self._asked_case}' leaves '{name}' out. "
                "Leave out --case, or name a case that has that load."
            )
        having = [case.name for case in whole.cases if any(load.name == name for load in case.loads)]
        text = f"'{path}' cannot be varied here, since the load '{name}' acts only in {listing(having)}."
        raise refusal("bad_input", text, [name], [Remedy("case", subject=having[0])])

    @contextlib.contextmanager
    def designs(self, names: Iterable[str]) -> Iterator[Mechanism | Builder]:
        yield self.mechanism

    def write_design(self, values: Mapping[str, float], path: Path) -> None:
        save(vary(self.mechanism, values), path)

    def write_cam(self, surface: CamSurface, path: Path) -> None:
        from .writing import write_cam_alone  # noqa: PLC0415 - only possible inside FreeCAD

        write_cam_alone(self.mechanism, surface, path)

    def write_document(self, path: Path) -> None:
        from .writing import write_as_sketch  # noqa: PLC0415 - only possible inside FreeCAD

        write_as_sketch(self._whole, self._stem, path, self._shown)


def _settings(saved: Mechanism, driven: Mechanism, options: argparse.Namespace) -> Settings:
    settings = replace(saved.settings, positions=options.positions or saved.settings.positions)
    speeds = dict(settings.speeds)
    for joint, speed in start_speeds(options).items():
        pair = linkage_of(driven).pairs[linkage_of(driven).scope.joint(joint, "--start-speed")]
        speeds[joint] = quantity(speed, units.ANGULAR_SPEED if pair.rotary else units.SPEED, f"--start-speed {joint}")
    if options.mode or speeds:
        settings = replace(settings, mode=options.mode or settings.mode, speeds=speeds)
    # A saved travel in degrees means nothing to a driver that slides.
    is_kept = lead_is_rotary(saved) == lead_is_rotary(driven) or (lets_go(settings) and settings.travel is None)
    if options.travel is None and options.duration is None and is_kept:
        return settings
    dimension = units.LENGTH if lead_is_rotary(driven) is False else units.ANGLE
    travel = None if options.travel is None else quantity(options.travel, dimension, "--travel")
    duration = None if options.duration is None else quantity(options.duration, units.TIME, "--duration")
    return replace(settings, travel=travel, duration=duration)


def _replaced_paths(saved: Mechanism, driven: Mechanism, options: argparse.Namespace) -> tuple[str, ...]:
    """How the paths start of the values that mean nothing with the new drivers."""
    moving = {subject_of(driver): driver for driver in driven.drivers if subject_of(driver) not in options.lock}
    starts = [] if lead_is_rotary(saved) == lead_is_rotary(driven) else ["analysis.travel"]
    for driver in saved.drivers:
        if subject_of(driver) not in moving:
            starts.append(f"drivers.{driver.name}.")
        elif moving[subject_of(driver)].motion is None:
            starts.append(f"drivers.{driver.name}.motion.")
    return tuple(starts)


def _about_replacing(saved: Mechanism, driven: Mechanism, options: argparse.Namespace) -> list[Finding]:
    kept = {subject_of(driver) for driver in driven.drivers}
    kept |= {subject_of(driver) for driver in _released(saved, options)}
    replaced = [driver for driver in saved.drivers if subject_of(driver) not in kept]
    travel = ""
    if replaced and saved.settings.travel is not None and options.travel is None and options.duration is None:
        travel = "is left out" if driven.settings.travel is None else "now counts on the new driver"
    return about_replaced_drivers([driver.name for driver in replaced if driver.by], travel)


def _released(mechanism: Mechanism, options: argparse.Namespace) -> list[Driver]:
    """Each by its own name, or by its joint's."""
    known = {subject_of(driver): driver for driver in mechanism.drivers}
    known |= {driver.name: driver for driver in mechanism.drivers}
    for name in options.release:
        if name not in known:
            raise InputError(f"--release is '{name}', which is no saved driver. {choices(name, known)}")
    return [known[name] for name in options.release]


def _drivers(mechanism: Mechanism, options: argparse.Namespace) -> list[Driver]:
    linkage, released = linkage_of(mechanism), _released(mechanism, options)
    saved = {subject_of(driver): driver for driver in mechanism.drivers if driver not in released}
    given = {}
    for what, speed in drives(options).items():
        joint = next((subject_of(driver) for driver in mechanism.drivers if driver.name == what), what)
        pair = linkage.pair(joint) if joint in saved else linkage.pairs[linkage.scope.joint(joint, "--drive")]
        value = quantity(speed, units.ANGULAR_SPEED if pair.rotary else units.SPEED, f"--drive {what}")
        given[joint] = (
            replace(saved[joint], speed=value, motion=None)
            if joint in saved
            else Driver(name=joint, joint=joint, speed=value)
        )
    drivers = saved | given if given.keys() <= saved.keys() else given
    for joint in options.lock:
        linkage.scope.joint(joint, "--lock")
        drivers[joint] = Driver(name=joint, joint=joint, by=saved[joint].by if joint in saved else None)
    return list(drivers.values())
