"""Each design answer with its tables and its plot, ready for a terminal, a sheet, a panel or the report."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ..core.design.balancing import Balancing
from ..core.design.drive import DriveSizing
from ..core.design.optimize import Optimum
from ..core.design.sweep import Sweep
from ..core.findings import Finding
from .blocks import Block
from .design_blocks import balancing_blocks, design_block, drive_blocks


class Answer(NamedTuple):
    blocks: Sequence[Block]
    findings: Sequence[Finding] = ()
    plot: Callable[[Any], None] | None = None  # fills a matplotlib figure


def _later(name: str, *arguments: Any) -> Callable[[Any], None]:
    def plot(figure: Any) -> None:
        from .plots import curves as _curves  # noqa: PLC0415 - matplotlib is slow to import, and most runs plot nothing

        getattr(_curves, name)(figure, *arguments)

    return plot


def drive_answer(sizing: DriveSizing) -> Answer:
    return Answer(
        drive_blocks(sizing), sizing.findings, None if sizing.speed is None else _later("flywheel_speed", sizing)
    )


def balancing_answer(balancing: Balancing) -> Answer:
    plot = _later("before_and_after", balancing.before, balancing.after, balancing.spring is None)
    return Answer(balancing_blocks(balancing), balancing.after.findings, plot)


def _stopped(sweep: Sweep) -> list[Finding]:
    if not sweep.cancelled:
        return []
    return [Finding("cancelled", f"Cancelled: only the {len(sweep.designs)} designs that were finished count.")]


def sweep_answer(found: Sweep, units: Mapping[str, str]) -> Answer:
    return Answer(
        [design_block("Sweep", list(found.designs), units)],
        _stopped(found),
        _later("sweep_curves", found, units) if found.designs else None,
    )


def optimum_answer(found: Optimum, units: Mapping[str, str]) -> Answer:
    tried = len(found.history.designs)
    findings = _stopped(found.history)
    if found.best is None:
        text = f"None of the {tried} designs tried meets the limits. Widen the bounds or the limits."
        findings.append(Finding("no_design", text))
    block = design_block(f"Best of {tried} designs", [found.best] if found.best else [], units)
    return Answer([block], findings, _later("sweep_curves", found.history, units, False) if tried else None)
