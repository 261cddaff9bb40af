"""The blocks that put load cases side by side."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from ...core.cases.applying import with_loads_of
from ...core.cases.results import CaseResults, failures, name_among, solve_cases
from ...core.datum import measured_from
from ...core.errors import InputError, listing
from ...core.inner import datum_of
from ...core.model.cases.load_case import AS_WRITTEN, LoadCase
from ...core.model.mechanism import Mechanism
from ...core.results.result import Result
from ...formats.requests import path_dimension
from ..blocks import ROUND_OFF, Block, Cell, Value, cell_text
from ..names import short_name
from ..positions import abscissa, where
from .figures import Compared, Reading, compared_bars, compared_peaks


def case_title(name: str) -> str:
    return "As written" if name == AS_WRITTEN else f"Load case '{name}'"


def with_case(name: str, headline: str) -> str:
    """Says which case it is of. `name` is empty where there are no cases."""
    return f"{case_title(name)}. {headline}" if name else headline


def _difference_text(mechanism: Mechanism, case: LoadCase) -> str:
    written = {load.name for load in mechanism.loads}
    groups = {
        "without": case.without,
        "with": [load.name for load in case.loads if load.name not in written],
        "with another": [load.name for load in case.loads if load.name in written],
    }
    parts = [f"{words} {listing(names)}" for words, names in groups.items() if names]
    for path, value in case.values.items():
        try:
            unit = path_dimension(with_loads_of(mechanism, case), path).si
        except InputError:  # the case is refused for it, and says why
            parts.append(f"{path} = {cell_text(Value(value))} in SI units")
        else:
            parts.append(f"{path} = {cell_text(Value(value, unit))}")
    return "; ".join(parts)


def _differences(mechanism: Mechanism, given: Mapping[str, str]) -> dict[str, str]:
    return {case.name: given.get(case.name, _difference_text(mechanism, case)) or "–" for case in mechanism.cases}


def case_list(mechanism: Mechanism, differences: Mapping[str, str]) -> Block:
    return Block("Load cases", ["Case", "Difference"], list(_differences(mechanism, differences).items()))


class Comparison(NamedTuple):
    """All cases of a mechanism, beside the one whose results are given in full."""

    written: Mechanism
    cases: CaseResults
    shown: str
    differences: Mapping[str, str]  # by case, where a document says it in its own terms


def compare(
    written: Mechanism, result: Result, shown: str = "", differences: Mapping[str, str] | None = None
) -> Comparison | None:
    """None if there are no cases. `result` is of the case `shown`, or else of the mechanism as written."""
    if not written.cases:
        return None
    with measured_from(datum_of(result)):
        cases = solve_cases(written, result)
    return Comparison(written, cases, shown if shown in cases else name_among(cases, written), differences or {})


def case_blocks(comparison: Comparison, with_internal: bool, stems: Mapping[str, str] | None = None) -> list[Block]:
    """`stems` has, by case, the end of the aliases of its cells."""
    mechanism, cases, _, differences = comparison
    said = _differences(mechanism, differences)
    failed = failures(cases)
    names = [f"{name} ({failed[name]})" if name in failed else name for name in cases]
    headings = ["Quantity", *names, "Worst (incomplete)" if failed else "Worst", "In case", "At"]

    def cells(row: Compared) -> list[Cell]:
        worst, case = row.worst
        values = [
            Value(
                row.readings.get(name, Reading(math.nan)).value,
                row.unit,
                row.owner,
                f"{row.key}_{stems[name]}" if stems else "",
            )
            for name in cases
        ]
        # A cam is at its worst with no force, or with a stress that has no bound.
        is_nil = (not abs(worst) > ROUND_OFF or math.isinf(worst)) and not row.key.endswith(("_min", "_max"))
        place = ["–", "–"] if is_nil else [case, where(abscissa(cases[case]), row.readings[case].row)]
        overall = Value(worst, row.unit, row.owner, f"{row.key}_worst")
        return [short_name(mechanism, row.owner), row.title, *values, overall, *place]

    listed = [[name, status, said.get(name, "–")] for name, status in cases.status.items()]
    blocks = [
        Block("Load cases", ["Case", "Status", "Difference"], listed),
        Block("Peaks in each load case", ["Of", *headings], list(map(cells, compared_peaks(cases)))),
    ]
    if with_internal:
        blocks.append(Block("Bars in each load case", ["Bar", *headings], list(map(cells, compared_bars(cases)))))
    return blocks
