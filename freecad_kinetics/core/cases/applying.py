"""The mechanism as it is in one of its load cases."""

from collections.abc import Iterable
from dataclasses import replace

from ..design.values import vary
from ..errors import InputError, choices, in_context
from ..model.cases.load_case import AS_WRITTEN, LoadCase
from ..model.mechanism import Mechanism


def with_loads_of(mechanism: Mechanism, case: LoadCase) -> Mechanism:
    """Without the case's values, whose paths may name these loads. It has no cases of its own."""
    loads = {load.name: load for load in mechanism.loads}
    for name in case.without:
        if name not in loads and str(name).lower() in ("gravity", "weight"):
            raise InputError('Gravity is not a load. To leave it out, give values = { "gravity.magnitude" = 0 }.')
        if name not in loads:
            raise InputError(f"There is no load '{name}' to leave out. {choices(name, loads)}")
    loads |= {load.name: load for load in case.loads}
    return replace(mechanism, loads=[load for name, load in loads.items() if name not in case.without], cases=())


def load_named_in(path: str, names: Iterable[str]) -> str | None:
    """A name may hold dots, so the longest that fits counts."""
    return max((name for name in names if path.startswith(f"loads.{name}.")), key=len, default=None)


def require_acting(mechanism: Mechanism, case: LoadCase, paths: Iterable[str]) -> None:
    """Or it would be said that there is no such load, though the user sees it."""
    for path in paths:
        name = load_named_in(path, [load.name for load in (*mechanism.loads, *case.loads)])
        if name in case.without:
            raise InputError(
                f"'{path}' is of the load '{name}', which the case leaves out. "
                "Take the load out of 'without', or remove that value."
            )


def applied(mechanism: Mechanism, case: LoadCase) -> Mechanism:
    require_acting(mechanism, case, case.values)
    return vary(with_loads_of(mechanism, case), case.values)


def case_named(mechanism: Mechanism, name: str) -> LoadCase:
    cases = {case.name: case for case in mechanism.cases}
    if name not in cases:
        raise InputError(f"There is no load case {name!r}. {choices(name, cases)}")
    return cases[name]


def in_case(mechanism: Mechanism, name: str) -> Mechanism:
    """The mechanism as it is in that load case, to analyse, size or save. It has no cases of its own."""
    if name == AS_WRITTEN:
        return replace(mechanism, cases=())
    case = case_named(mechanism, name)
    try:
        return applied(mechanism, case)
    except InputError as error:
        raise in_context(error, case._owner, [name]) from None
