"""The one exception that bad input raises, and help in wording it."""

from collections.abc import Iterable
from difflib import get_close_matches

_MOST_NAMES = 12


class InputError(ValueError):
    """The input cannot be analysed. The message names the object at fault and the fix."""


def listing(names: Iterable[str], conjunction: str = "and") -> str:
    """Quote names as running text: 'a', 'b' and 'c'."""
    quoted = [f"'{name}'" for name in names]
    if len(quoted) > _MOST_NAMES:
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
