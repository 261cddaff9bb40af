"""Words the remedies of a refusal as options, which work when they are typed as shown."""

import argparse
import math

from ..core.errors import InputError, Remedy, option
from .subject import Subject


def _speed(value: float, rotary: bool) -> str:
    return f"{value * 60 / math.tau:.6g}rpm" if rotary else f"{value * 1000:.6g}mm/s"


def _more_drivers(subject: Subject, options: argparse.Namespace) -> str:
    suggested = [next(iter(suggestion.choices.items())) for suggestion in subject.suggest_drivers()]
    if not suggested:
        return ""
    running = len(subject.mechanism.drivers) - subject.held
    if running > len(options.drive):
        locks = " ".join(option("--lock", name) for name, _ in suggested)
        return f"For example, add {locks}. With --drive, name every driver, as it replaces the saved ones."
    drives: list[str] = []
    for name, rotary in suggested:
        usual = math.tau if rotary else 0.01
        drives.append(option("--drive", f"{name}={_speed(0.0 if running or drives else usual, rotary)}"))
    holding = " A speed of zero holds a joint." if running or len(drives) > 1 else ""
    return f"For example, add {' '.join(drives)}.{holding}"


def _as_option(remedy: Remedy, subject: Subject) -> str:
    if remedy.setting == "speed":
        driver = next(driver for driver in subject.mechanism.drivers if driver.name == remedy.driver)
        speed = _speed(remedy.value, subject.mechanism._linkage.pair(driver.joint).rotary)
        return option("--drive", f"{subject.typed_name(driver)}={speed}")
    if remedy.setting == "travel":
        return f"--travel {remedy.value * 1000:g}mm"
    if remedy.setting == "duration":
        return f"--duration {remedy.value:g}s"
    return f"--{remedy.setting} {remedy.value:g}"


def with_advice(error: InputError, subject: Subject, options: argparse.Namespace) -> str:
    if not error._remedies:
        return str(error)
    if error._remedies[0].setting == "drivers":
        return f"{error} {_more_drivers(subject, options)}".strip()
    return f"{error} For example, give {' '.join(_as_option(remedy, subject) for remedy in error._remedies)}."
