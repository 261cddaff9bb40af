"""What the other options have to do with load cases."""

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..core.errors import listing
from ..core.findings import Finding
from ..core.model.cases.load_case import LoadCase
from ..presentation.cases.tables import case_title

# The paths of the values that each option sets.
_SET_BY = {
    "drive": ("drivers.",),
    "start-speed": ("analysis.speeds.",),
    "gravity": ("gravity.",),
    "positions": ("analysis.positions",),
    "travel": ("analysis.travel", "analysis.duration"),
    "duration": ("analysis.travel", "analysis.duration"),
}


def titled(title: str, case: str | None) -> str:
    return f"{title}. {case_title(case)}" if case else title


def about_lost_values(case: str, paths: Sequence[str]) -> Finding:
    text = (
        f"Load case '{case}' is analysed without its {listing(paths)}, since the options replace the motion "
        "that this was for. It moves as they say."
    )
    return Finding("other_cases", text, [case])


def without_values(cases: Sequence[LoadCase], starts: tuple[str, ...]) -> tuple[list[LoadCase], list[Finding]]:
    """The cases without the values whose paths start so, and a warning for each that has lost some."""
    kept, findings = [], []
    for case in cases:
        lost = [path for path in case.values if path.startswith(starts)]
        kept.append(replace(case, values={path: value for path, value in case.values.items() if path not in lost}))
        if lost:
            findings.append(about_lost_values(case.name, lost))
    return kept, findings


def about_overruled_options(cases: Sequence[LoadCase], options: argparse.Namespace) -> Iterator[Finding]:
    """Options change the mechanism as written, and a case's own values come after that."""
    set_by = dict(_SET_BY)
    if options.verb == "balance" and options.output is not None and options.case is None:
        set_by["counterweight"] = ("links.",)  # in the file that is written, with its cases
    for case in (case for case in cases if options.case in (None, case.name)):
        for option, starts in set_by.items():
            is_given = getattr(options, option.replace("-", "_"))
            if is_given and (paths := [path for path in case.values if path.startswith(starts)]):
                text = f"Load case '{case.name}' keeps its own {listing(paths)}, whatever --{option} says."
                yield Finding("other_cases", text, [case.name])
