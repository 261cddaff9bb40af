"""What a command is about. This one is a mechanism file; `_document` has the other."""

import argparse
import contextlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..core.design.driver_choice import Suggestion, choose_drivers
from ..core.design.sweep import Builder
from ..core.design.values import vary
from ..core.errors import InputError, choices
from ..core.findings import Finding
from ..core.inner import lead_is_rotary, linkage_of
from ..core.model.drivers import Driver
from ..core.model.mechanism import Mechanism
from ..formats import units
from ..formats.mechanism_file.reader import load
from ..formats.mechanism_file.writer import save
from ..formats.requests import path_dimension
from ..formats.units import Dimension, quantity
from ..presentation.answers import Answer

_DIRECTIONS = {"+x": (1, 0), "-x": (-1, 0), "+y": (0, 1), "-y": (0, -1), "+z": (0, 0), "-z": (0, 0), "none": (0, 0)}


def drives(options: argparse.Namespace) -> list[tuple[str, str]]:
    found = [(what.strip(), speed.strip()) for what, _, speed in (text.rpartition("=") for text in options.drive)]
    for text, (what, speed) in zip(options.drive, found, strict=True):
        if not what or not speed:
            raise InputError(f"--drive is '{text}'. Give WHAT=SPEED, such as Revolute=600rpm.")
    return list(dict(found).items())  # the last counts, as with any option


def gravity_direction(options: argparse.Namespace) -> str | None:
    given = options.gravity and options.gravity.strip().lower()
    given = f"+{given}" if given in ("x", "y", "z") else given
    if given is not None and given not in _DIRECTIONS:
        raise InputError(f"--gravity is '{options.gravity}'. {choices('', _DIRECTIONS)}")
    return None if given is None else str(given)


class Subject:
    def __init__(self, options: argparse.Namespace) -> None:
        self.title: str = options.file.stem
        self.findings: list[Finding] = []
        self.sources: Mapping[str, str] = {}
        self.suggestions: list[str] = []
        self.held = len(options.lock)
        self.mechanism = self._open(options)

    def _open(self, options: argparse.Namespace) -> Mechanism:
        for option in ("density", "source"):
            if getattr(options, option) is not None:
                raise InputError(
                    f"--{option} is for FreeCAD documents, and '{options.file}' is a mechanism file. Leave it out."
                )
        saved = load(options.file)
        mechanism = replace(saved, drivers=_drivers(saved, options))
        changes: dict[str, Any] = {"positions": options.positions or mechanism.settings.positions}
        old, new = lead_is_rotary(saved), lead_is_rotary(mechanism)
        if options.travel is not None or options.duration is not None or old != new:
            changes["travel"] = options.travel and quantity(
                options.travel, units.LENGTH if new is False else units.ANGLE, "--travel"
            )
            changes["duration"] = options.duration and quantity(options.duration, units.TIME, "--duration")
        if options.static:
            changes["mode"] = "static"
        gravity = mechanism.gravity
        if (direction := gravity_direction(options)) is not None:
            size = abs(complex(*gravity)) or 9.80665
            gravity = (size * _DIRECTIONS[direction][0], size * _DIRECTIONS[direction][1])
            if direction.endswith("z"):
                text = f"Gravity ({direction}) is normal to the plane of motion, so weight is left out."
                self.findings.append(Finding("gravity_left_out", text))
        return replace(mechanism, gravity=gravity, settings=replace(mechanism.settings, **changes))

    def require_driver(self) -> None:
        """Where there is more to say about a missing driver than the core can."""

    def suggest_drivers(self) -> list[Suggestion]:
        return choose_drivers(self.mechanism)

    def typed_name(self, driver: Driver) -> str:
        """What --drive calls it."""
        return driver.joint

    def details(self) -> dict[str, Any]:
        """More for `inspect`: the plane, and the parts of each link."""
        return {"plane": {"origin": [0, 0, 0], "x": [1, 0, 0], "y": [0, 1, 0], "normal": [0, 0, 1]}, "parts": {}}

    def answers(self) -> list[Answer]:
        return []

    def dimension(self, name: str) -> Dimension:
        return path_dimension(self.mechanism, name)

    @contextlib.contextmanager
    def designs(self, names: Iterable[str]) -> Iterator[Mechanism | Builder]:
        yield self.mechanism

    def write_design(self, values: Mapping[str, float], path: Path) -> None:
        save(vary(self.mechanism, values), path)

    def write_document(self, path: Path, row: int | None) -> None:
        from .writing import write_as_sketch  # noqa: PLC0415 - only possible inside FreeCAD

        write_as_sketch(self.mechanism, self.title, path, row)


def _drivers(mechanism: Mechanism, options: argparse.Namespace) -> list[Driver]:
    linkage = linkage_of(mechanism)
    saved = {driver.joint: driver for driver in mechanism.drivers}
    given = {}
    for what, speed in drives(options):
        joint = next((driver.joint for driver in mechanism.drivers if driver.name == what), what)
        pair = linkage.pairs[linkage.scope.joint(joint, "--drive")]
        value = quantity(speed, units.ANGULAR_SPEED if pair.rotary else units.SPEED, f"--drive {what}")
        given[joint] = (
            replace(saved[joint], speed=value, motion=None)
            if joint in saved
            else Driver(name=joint, joint=joint, speed=value)
        )
    drivers = saved | given if given.keys() <= saved.keys() else given
    for joint in options.lock:
        linkage.scope.joint(joint, "--lock")
        drivers[joint] = Driver(name=joint, joint=joint)
    return list(drivers.values())
