"""A load case: a named difference from a mechanism."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ...equations.scope import Numbers, number, numbered
from ...errors import InputError, listing
from ...findings import Finding, Remedy
from ..loads import Load

AS_WRITTEN = "as written"  # the name of the mechanism itself, among its cases


@dataclass(frozen=True, kw_only=True)
class LoadCase:
    """How one case differs from its mechanism.

    The loads named in `without` are left out. `loads` are added, or replace those of the same name. Then
    `values` are set, in SI, each named by its path as for `vary`.
    """

    name: str
    without: Sequence[str] = ()
    loads: Sequence[Load] = ()
    values: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        numbered("load case", [self.name])
        if self.name == AS_WRITTEN:
            raise InputError(f"A load case is named '{AS_WRITTEN}', which stands for the mechanism itself. Rename it.")
        for key, kind, form in (("without", str, "names of loads"), ("loads", Load, "loads")):
            given = getattr(self, key)
            listed = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else None
            if listed is None or not all(isinstance(item, kind) for item in listed):
                raise InputError(f"{self._owner}: {key} is {given!r}. Give a list of {form}.")
            object.__setattr__(self, key, listed)
        if both := [name for name in numbered("load", [load.name for load in self.loads]) if name in self.without]:
            raise InputError(f"{self._owner} both leaves out and gives {listing(both)}. To replace it, only give it.")
        if not isinstance(self.values, Mapping) or not all(isinstance(path, str) for path in self.values):
            raise InputError(f"{self._owner}: values is {self.values!r}. Give a number for each path.")
        values = {path: number(value, f"{self._owner}: {path}") for path, value in self.values.items()}
        object.__setattr__(self, "values", Numbers(values))

    @property
    def _owner(self) -> str:
        return f"Load case '{self.name}'"


def about_other_cases(cases: Sequence[LoadCase]) -> list[Finding]:
    """For a design answer that is of the mechanism as written."""
    others = [case.name for case in cases if case.without or case.loads or case.values]
    if not others:
        return []
    which = "load case" if len(others) == 1 else "load cases"
    text = (
        f"This design answer is only for the mechanism as written, and not for its {which} {listing(others)}. "
        "Ask for it in each case that matters."
    )
    return [Finding("other_cases", text, others, [Remedy("case", subject=others[-1])])]
