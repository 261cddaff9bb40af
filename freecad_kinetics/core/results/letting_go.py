"""What the answers that are built on a result need to know of a free motion or a rest."""

from ..findings import Finding
from .result import Result

# A run that ends early has unreachable rows whatever the cause, so its finding has to tell.
_ENDINGS = {"separated": "separated", "locked": "locked", "step_limit": "unfinished"}


def is_let_go(result: Result) -> bool:
    """Whether some freedom had no driver. The mode alone does not say so."""
    return "energy_error" in result._columns or "frequency_1" in result._columns


def early_end(result: Result) -> tuple[str, Finding] | None:
    """The status of one that is let go and does not get through, with the cause. A jam is told by its rows."""
    findings = result.findings if is_let_go(result) else ()
    return next(((_ENDINGS[finding.kind], finding) for finding in findings if finding.kind in _ENDINGS), None)


def way_to_whole_cycles(result: Result) -> str:
    """The end of the advice on a run that is only a part of the duty."""
    if is_let_go(result):
        return "in the duration, as what is let go need not repeat."
    return "or let a crank run with no travel given."
