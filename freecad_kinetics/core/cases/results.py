"""The results of all load cases, and the worst of them."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ..analysis import analyze
from ..beams.internal import InternalForces, internal_forces
from ..datum import datum_in_use, measured_from
from ..design.values import figure_unit, figure_value, which_is_worse
from ..errors import InputError, choices, in_context, listing
from ..findings import Finding
from ..model.cases.load_case import AS_WRITTEN
from ..model.mechanism import Mechanism
from ..results.letting_go import early_end
from ..results.result import LOCKED, OK, SINGULAR, UNREACHABLE, Result
from ..slips.efforts import lost_leverage
from .applying import applied

_SAME = 1e-9
_WHAT_IS_MISSING = {
    "jams": "the positions that {} cannot reach",
    "locked": "the rows where {} is locked",
    "separated": "the rows where a follower leaves its cam in {}",
    "unfinished": "the end of the motion in {}",
    "no forces": "{}, which has no row with forces",
    "refused": "{}, which was refused",
}


class Worst(NamedTuple):
    """Of the rows that have forces. Unless it is `complete`, a case has failed, and the true worst is not known."""

    value: float
    case: str
    complete: bool


def worst_of(values: Mapping[str, float], badness: Callable[[float], float] = abs) -> tuple[float, str]:
    """With its case: the first among equals, whatever the round-off. NaN and no name if no case has a value."""
    known = {name: badness(value) for name, value in values.items() if not math.isnan(value)}
    most = max(known.values(), default=0.0)
    case = next((name for name, size in known.items() if math.isclose(size, most, rel_tol=_SAME)), "")
    return values.get(case, math.nan), case


def _status(outcome: Result | InputError, can_be_whole: bool) -> str:
    """`can_be_whole` if some case gets through its whole turn or stroke, so that one which does not has jammed."""
    if isinstance(outcome, InputError):
        return "refused"
    if ended := early_end(outcome):
        return ended[0]
    for code, status in ((UNREACHABLE, "jams"), (LOCKED, "locked")):
        if (outcome._codes == code).any():
            return status
    if any(finding.kind == "separated" for finding in outcome.findings):
        return "separated"
    if (outcome._cut_short and can_be_whole) or lost_leverage(outcome):
        return "jams"
    if not (outcome._codes == OK).any():
        return "no forces"
    return "singular" if (outcome._codes == SINGULAR).any() else "ok"


class CaseResults(Mapping[str, Result]):
    """Each load case's `Result`, by its name. That of a refused case raises its `InputError`."""

    def __init__(self, mechanism: Mechanism, outcomes: Mapping[str, Result | InputError]) -> None:
        self._mechanism, self._outcomes = mechanism, outcomes
        self._internal: dict[str, InternalForces] = {}

    @property
    def status(self) -> dict[str, str]:
        """For each case: "ok" or "singular"; or a failure.

        Those are "jams", "locked", "separated", "unfinished" (at the limit on steps), "no forces" and "refused".
        """
        can_be_whole = any(isinstance(own, Result) and not own._cut_short for own in self._outcomes.values())
        return {name: _status(outcome, can_be_whole) for name, outcome in self._outcomes.items()}

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Those that not all cases have start with the names of those that do."""
        return tuple(findings_of(self, with_internal=False))

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self.findings))

    def worst(self, figure: str) -> Worst:
        """Of a figure as a sweep names it, such as "motor.effort.peak".

        That is the lowest of a life, a factor, a "min" or a "least", and of an advantage, a transmission angle or a
        frequency unless it is their "range". Of any other "mean" or "final" it is the greatest in magnitude, and else
        the highest. The latest "impact_time" is not complete if a case has no impact.
        """
        values, refusal = {}, None
        for name, result in results_with_forces(self).items():
            try:
                figure_unit(result, figure)
            except InputError as error:  # a load's column is only in the cases that have that load
                refusal = error
            else:
                values[name] = figure_value(result, figure)
        if refusal is not None and not values:
            raise refusal
        if not values:  # no case has forces
            return Worst(math.nan, "", False)
        is_open = figure.endswith(".impact_time") and any(map(math.isnan, values.values()))
        return Worst(*worst_of(values, which_is_worse(figure).badness), not (failures(self) or is_open))

    def __getitem__(self, name: str) -> Result:
        if name not in self._outcomes:
            raise KeyError(f"There is no load case {name!r}. {choices(name, self._outcomes)}")
        if isinstance(outcome := self._outcomes[name], InputError):
            raise in_context(outcome, f"Load case '{name}'", [name])
        return outcome

    def __contains__(self, name: object) -> bool:
        return name in self._outcomes

    def __iter__(self) -> Iterator[str]:
        return iter(self._outcomes)

    def __len__(self) -> int:
        return len(self._outcomes)

    def __repr__(self) -> str:
        return f"<CaseResults: {self.status}>"

    __eq__ = object.__eq__
    __hash__ = object.__hash__


def analyze_cases(mechanism: Mechanism) -> CaseResults:
    """Analyse each load case. If none equals the mechanism itself, that comes first, named "as written".

    A case that cannot be analysed raises nothing here: it is marked in `status`, and `findings` say why.
    """
    return solve_cases(mechanism, None)


def solve_cases(mechanism: Mechanism, known: Result | None) -> CaseResults:
    """`known` is the result of the mechanism or of one of its cases, which is then not worked out again."""
    if not isinstance(mechanism, Mechanism):
        raise InputError(f"analyze_cases was given {mechanism!r}. Give a Mechanism, such as `load` returns for a file.")
    plain = replace(mechanism, cases=())
    built: dict[str, Mechanism | InputError] = {}
    for case in mechanism.cases:
        try:
            built[case.name] = applied(mechanism, case)
        except InputError as error:
            built[case.name] = error
    if plain not in built.values():
        built = {AS_WRITTEN: plain} | built
    solved = None if known is None else replace(known.mechanism, cases=())

    def outcome(own: Mechanism | InputError) -> Result | InputError:
        if isinstance(own, InputError):
            return own
        if known is not None and own == solved:
            result = known._with_findings(())
            result._mechanism = own
            return result
        try:
            # A real position is measured on one drawing, and a case may have moved its points.
            with measured_from(datum_in_use() if _drawing(own) == _drawing(solved or plain) else None):
                return analyze(own)
        except InputError as error:
            return error

    return CaseResults(mechanism, {name: outcome(own) for name, own in built.items()})


def _drawing(mechanism: Mechanism) -> list[object]:
    return [(pair.point_on(pair.first), pair.point_on(pair.second), pair.limits) for pair in mechanism._linkage.pairs]


def results_with_forces(cases: CaseResults) -> dict[str, Result]:
    return {
        name: outcome
        for name, outcome in cases._outcomes.items()
        if isinstance(outcome, Result) and (outcome._codes == OK).any()
    }


def name_among(cases: CaseResults, mechanism: Mechanism) -> str:
    """Of the first case that equals it."""
    plain = replace(mechanism, cases=())
    return next(name for name, own in cases._outcomes.items() if isinstance(own, Result) and own.mechanism == plain)


def failures(cases: CaseResults) -> dict[str, str]:
    """The status of each case that has failed."""
    return {name: status for name, status in cases.status.items() if status in _WHAT_IS_MISSING}


def internal_of(cases: CaseResults, name: str) -> InternalForces:
    if name not in cases._internal:
        cases._internal[name] = internal_forces(cases[name])
    return cases._internal[name]


def findings_of(cases: CaseResults, with_internal: bool) -> list[Finding]:
    """A finding that all have is kept as it is, so that it merges with that of any one result."""
    holders: dict[Finding, list[str]] = {}
    refusals, with_forces = [], results_with_forces(cases)
    for name, outcome in cases._outcomes.items():
        if isinstance(outcome, InputError):
            refusals.append(_named(cases, replace(outcome.finding, kind="failed_case"), [name]))
            continue
        inside = internal_of(cases, name).findings if with_internal and name in with_forces else ()
        for finding in dict.fromkeys([*outcome.findings, *inside]):
            holders.setdefault(finding, []).append(name)
    analysed = len(cases) - len(refusals)
    own = [finding if len(names) == analysed else _named(cases, finding, names) for finding, names in holders.items()]
    if not (failed := failures(cases)):
        return own
    missing = "; and ".join(_WHAT_IS_MISSING[status].format(f"'{name}'") for name, status in failed.items())
    text = f"The worst of all load cases is incomplete. It leaves out {missing}."
    if {"jams", "locked"} & set(failed.values()):
        text += " Next to such rows forces can grow without bound, so the peaks of that case depend on the rows."
    return [Finding("failed_case", text, failed), *refusals, *own]


def _named(cases: CaseResults, finding: Finding, names: list[str]) -> Finding:
    # A remedy changes the mechanism as written, which is no help where the case has a motion of its own.
    paths = [path for case in cases._mechanism.cases if case.name in names for path in case.values]
    is_overruled = any(path.startswith(("drivers.", "analysis.")) for path in paths)
    text = f"Load case{'s' * (len(names) > 1)} {listing(names)}: {finding.text}"
    return Finding(finding.kind, text, [*names, *finding.about], () if is_overruled else finding.remedies)
