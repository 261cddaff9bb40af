"""Words the remedies of a finding as options, which work when they are typed as shown."""

import argparse
import math
import re
import shlex
from typing import Any, NamedTuple

from ..core.design.driver_choice import modes_without_drivers
from ..core.findings import Finding, Join, Remedy
from ..core.inner import lead_driver, lets_go, linkage_of, subject_of
from .subject import Subject

_USUAL_RPM, _USUAL_MM_A_SECOND = 60.0, 10.0
_UNITS = {"travel": (1000, "mm"), "tolerance": (1000, "mm"), "duration": (1, "s"), "density": (1, "kg/m^3")}


class Typed(NamedTuple):
    """The command as it was typed, and what it is about."""

    subject: Subject
    options: argparse.Namespace


def _quoted(value: str) -> str:
    """So that a shell hands it over as it is."""
    # Double quotes serve on Windows too, but do not protect these signs.
    return shlex.quote(value) if re.search(r'["$`!\\]', value) else f'"{value}"'


def _option(flag: str, value: str) -> str:
    return f"{flag}={_quoted(value)}" if value.startswith("-") else f"{flag} {_quoted(value)}"


def _drive(name: str, rotary: bool, rpm: float, mm_a_second: float) -> str:
    return _option("--drive", f"{name}={rpm:.6g}rpm" if rotary else f"{name}={mm_a_second:.6g}mm/s")


def _more_drivers(typed: Typed) -> str:
    """The likeliest joint for every freedom, which is more than the finding itself names."""
    subject = typed.subject
    suggested = [next(iter(suggestion.choices.items())) for suggestion in subject.suggest_drivers()]
    if not suggested:
        return ""
    running = len(subject.mechanism.drivers) - subject.held
    if running > len(typed.options.drive):
        locks = " ".join(_option("--lock", name) for name, _ in suggested)
        return f"For example, add {locks}. With --drive, name every driver, as it replaces the saved ones."
    drives: list[str] = []
    for name, rotary in suggested:
        speeds = (0.0, 0.0) if running or drives else (_USUAL_RPM, _USUAL_MM_A_SECOND)
        drives.append(_drive(name, rotary, *speeds))
    holding = " A speed of zero holds a joint." if running or len(drives) > 1 else ""
    return f"For example, add {' '.join(drives)}.{holding}"


def _letting_go(typed: Typed) -> str:
    """The other way out of a freedom with no driver, if it works here."""
    mechanism, verb = typed.subject.mechanism, typed.options.verb
    settings, lead = mechanism.settings, lead_driver(mechanism)
    if lets_go(settings) or verb == "balance" or (verb == "size" and lead is None):
        return ""
    is_timed = settings.duration or (lead is not None and (lead.motion is not None or settings.travel))
    duration = "" if is_timed or settings.positions == 1 else f" {_as_option(Remedy('duration', 1.0), typed)}"
    ways = {"free": f"let it go with --free{duration}", "rest": "let it settle with --rest"}
    offers = [ways[mode] for mode in modes_without_drivers(mechanism)]
    return f"Or {', or '.join(offers)}." if offers else ""


def _as_option(remedy: Remedy, typed: Typed | None) -> str:
    setting, value, name = remedy
    if isinstance(value, Join):
        keys = {"at": ",".join(f"{part:.10g}" for part in value.at), "teeth": value.teeth}
        keys["along"] = ",".join(f"{part:.10g}" for part in value.along)
        given = [f"{key}={text}" for key, text in keys.items() if text]
        return " ".join(["--join", _quoted(name), _quoted(value.other), value.kind, *given])
    if setting in ("weigh_shapes", "find_cams"):
        return f"--{setting.replace('_', '-')}"
    if setting in ("lock", "source", "ground", "leave_out", "part", "case"):
        return _option(f"--{setting.replace('_', '-')}", name)
    if isinstance(value, str):
        return f"--{setting} {value}"
    if setting == "speed" and typed is not None:
        mechanism = typed.subject.mechanism
        driver = next(driver for driver in mechanism.drivers if driver.name == name)
        rotary = linkage_of(mechanism).pair(subject_of(driver)).rotary
        what, speed = typed.subject.typed_drive(driver, value)
        return _drive(what, rotary, speed * 60 / math.tau, speed * 1000)
    if setting == "duration" and typed is not None and typed.options.travel is not None:
        return f"--duration {value:g}s in place of --travel"
    factor, unit = _UNITS.get(setting, (1, ""))
    return f"--{setting} {value * factor:g}{unit}"


def worded(finding: Finding, typed: Typed | None = None) -> str:
    """`typed` is None while the file is being read, when no remedy is about a driver."""
    if not finding.remedies or any(remedy.setting == "stop" for remedy in finding.remedies):  # no option does that
        return finding.text
    if finding.kind == "second_mechanism":  # its lines are left out, so it is no freedom of this mechanism
        name = finding.remedies[0].subject
        return f"{finding.text} For example, add {_option('--drive', f'{name}={finding.remedies[0].value}')}."
    if finding.kind == "massless_freedom":  # the other freedoms are to stay free
        return f"{finding.text} For example, add {_option('--lock', finding.remedies[0].subject)}."
    if finding.kind == "follower_driven":
        drive = _drive(str(finding.remedies[0].value), True, _USUAL_RPM, 0.0)
        travel = " --travel 360deg" if len(finding.remedies) > 1 else ""
        return f"{finding.text} For example, give {drive}{travel}, which replaces the saved drivers."
    if finding.remedies[0].setting == "drive" and typed is not None:
        return " ".join(filter(None, [finding.text, _more_drivers(typed), _letting_go(typed)]))
    return f"{finding.text} For example, give {' '.join(_as_option(remedy, typed) for remedy in finding.remedies)}."


def as_json(findings: list[Finding], typed: Typed) -> dict[str, Any]:
    """Two lists in the same order."""
    return {
        "warnings": [worded(finding, typed) for finding in findings],
        "findings": [
            {"kind": finding.kind, "severity": finding.severity, "about": list(finding.about)} for finding in findings
        ],
    }
