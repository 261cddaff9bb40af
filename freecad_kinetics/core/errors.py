"""The one exception that bad input raises, and help in wording it."""

from collections.abc import Iterable
from difflib import get_close_matches

from .findings import Finding, Remedy

_MOST_NAMES = 12


class InputError(ValueError):
    """The input cannot be analysed. The message names the object at fault and the fix.

    `finding` has the same as data: its kind, what it is about, and its remedies.
    """

    # The item of an analysis that was being read when this arose.
    culprit: object = None

    def __init__(self, *arguments: object) -> None:
        """Takes a finding, or the text of a plain one."""
        first = arguments[0] if len(arguments) == 1 else None
        super().__init__(*(arguments if not isinstance(first, Finding) else (str(first),)))
        self.finding = first if isinstance(first, Finding) else Finding("bad_input", str(self))


def refusal(kind: str, text: str, about: Iterable[str] = (), remedies: Iterable[Remedy] = ()) -> InputError:
    return InputError(Finding(kind, text, about, remedies))


def in_context(error: InputError, context: str, about: Iterable[str] = ()) -> InputError:
    """The same refusal, with where it arose put before its text."""
    finding = error.finding
    return refusal(finding.kind, f"{context}: {finding.text}", [*about, *finding.about], finding.remedies)


def listing(names: Iterable[str], conjunction: str = "and", complete: bool = False) -> str:
    """Quote names as running text: 'a', 'b' and 'c'. A list to choose from, or to act on, is never cut short."""
    quoted = [f"'{name}'" for name in names]
    if len(quoted) > _MOST_NAMES and conjunction == "and" and not complete:
        quoted[_MOST_NAMES - 1 :] = [f"{len(quoted) - _MOST_NAMES + 1} more"]
    if len(quoted) < 2:
        return "".join(quoted)
    return f"{', '.join(quoted[:-1])} {conjunction} {quoted[-1]}"


def choices(wrong: object, known: Iterable[str]) -> str:
    """The sentence that follows a name which is not among `known`."""
    by_lower_case = {name.lower(): name for name in known}
    if not by_lower_case:
        return "There are none yet: add it."
    close = get_close_matches(str(wrong).lower(), by_lower_case, n=1, cutoff=0.7)
    if close:
        return f"Did you mean '{by_lower_case[close[0]]}'?"
    return f"Use {listing(by_lower_case.values(), 'or')}."
