"""The one exception that bad input raises, and help in wording it."""

import re
import shlex
from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple

_MOST_NAMES = 12


class Remedy(NamedTuple):
    """A change that would get past a refusal, for a front end to word in its own way."""

    setting: str  # "drivers" for more of them; or "speed", "travel", "duration" or "positions"
    value: float = 0.0  # in SI
    driver: str = ""  # whose speed


class InputError(ValueError):
    """The input cannot be analysed. The message names the object at fault and the fix."""

    _remedies: tuple[Remedy, ...] = ()


def refusal(message: str, *remedies: Remedy) -> InputError:
    error = InputError(message)
    error._remedies = remedies
    return error


def listing(names: Iterable[str], conjunction: str = "and", complete: bool = False) -> str:
    """Quote names as running text: 'a', 'b' and 'c'. A list to choose from, or to act on, is never cut short."""
    quoted = [f"'{name}'" for name in names]
    if len(quoted) > _MOST_NAMES and conjunction == "and" and not complete:
        quoted[_MOST_NAMES - 1 :] = [f"{len(quoted) - _MOST_NAMES + 1} more"]
    if len(quoted) < 2:
        return "".join(quoted)
    return f"{', '.join(quoted[:-1])} {conjunction} {quoted[-1]}"


def option(flag: str, value: str) -> str:
    """An option of the command line, quoted so that a shell hands it over as it is."""
    # Double quotes serve on Windows too, but do not protect these signs.
    quoted = shlex.quote(value) if re.search(r'["$`!\\]', value) else f'"{value}"'
    return f"{flag}={quoted}" if value.startswith("-") else f"{flag} {quoted}"


def choices(wrong: object, known: Iterable[str]) -> str:
    """The sentence that follows a name which is not among `known`."""
    by_lower_case = {name.lower(): name for name in known}
    if not by_lower_case:
        return "There are none yet: add it."
    close = get_close_matches(str(wrong).lower(), by_lower_case, n=1, cutoff=0.7)
    if close:
        return f"Did you mean '{by_lower_case[close[0]]}'?"
    return f"Use {listing(by_lower_case.values(), 'or')}."
