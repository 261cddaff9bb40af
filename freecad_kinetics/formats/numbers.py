"""Numbers as people type them: decimal points or commas, and grouped thousands."""

import re
from collections.abc import Iterable

from ..core.errors import InputError

NUMBER = r"[-+]?(?:\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*|[.,]\d+)(?:[eE][-+]?\d+)?"


def tidy(text: str) -> str:
    """Plain spaces and minus signs for typographic ones, and no invisible characters."""
    return re.sub(r"\s+", " ", re.sub("[\u200b-\u200f\ufeff]", "", re.sub("[−–]", "-", text))).strip()


def is_number(text: str) -> bool:
    return re.fullmatch(NUMBER, text) is not None


def _read(text: str, decimal: str) -> float | None:
    group = "[,' ’]" if decimal == "." else "[.' ’]"
    whole = rf"(?:\d*|[1-9]\d{{0,2}}(?:{group}\d{{3}})+)"
    if not re.fullmatch(rf"[-+]?{whole}(?:[{decimal}]\d*)?(?:[eE][-+]?\d+)?", text):
        return None
    return float(re.sub(group, "", text).replace(",", "."))


def read_numbers(cells: Iterable[tuple[str, str]], decimal: str | None, usual: str | None) -> list[float]:
    """Read (where, text) cells that share one decimal mark.

    The mark is `decimal` if given, and otherwise the only one that fits every cell. Where both fit
    and disagree, as in 1,200, the mark `usual` wins if no cell has the other; else it is an error.
    """
    cells = list(cells)
    readings = {mark: [_read(text, mark) for _, text in cells] for mark in decimal or ".,"}
    fitting = {mark: [v for v in values if v is not None] for mark, values in readings.items() if None not in values}
    if not fitting:
        best = min(readings.values(), key=lambda values: values.count(None))
        where, text = cells[best.index(None)]
        raise InputError(
            f"{where}: '{text}' cannot be read as a number. Use one decimal mark throughout, and no other separator."
        )
    if len(fitting) == 1 or fitting["."] == fitting[","]:
        return next(iter(fitting.values()))
    doubtful = [
        (where, text, a, b)
        for (where, text), a, b in zip(cells, fitting["."], fitting[","], strict=True)
        if a != b and (usual is None or usual not in text)
    ]
    if usual is not None and not doubtful:
        return fitting[usual]
    where, text, a, b = doubtful[0]
    raise InputError(
        f"{where}: '{text}' could mean {min(a, b, key=abs):g} or {max(a, b, key=abs):g}. "
        "Write it with no thousands separator, or with another count of decimals."
    )
