"""Finds the user's expressions that read an alias which the summary no longer has."""

import re
from collections.abc import Collection, Iterator

from ...core.errors import listing
from ...core.findings import Finding
from ..host.types import DocumentObject, Sheet, is_sheet


def _expressions(user: DocumentObject) -> Iterator[str]:
    yield from (text for _, text in user.ExpressionEngine)
    if is_sheet(user):
        yield from (text for text in map(user.getContents, user.getUsedCells()) if text.startswith("="))


def _aliases_read(user: DocumentObject, summary: Sheet) -> list[str]:
    """Ours all have an underscore, unlike a cell's address or a property of the sheet."""
    lead = r"(?<![\w#.])" if user.Document is summary.Document else "#"
    sheet = "|".join(map(re.escape, (summary.Name, summary.Label, f"<<{summary.Label}>>")))
    return [name for text in _expressions(user) for name in re.findall(rf"{lead}(?:{sheet})\.(\w+_\w+)", text)]


def about_lost_aliases(summary: Sheet, present: Collection[str]) -> list[Finding]:
    """FreeCAD leaves the old number in a property whose expression fails."""
    findings = []
    for user in dict.fromkeys(summary.InList):
        if lost := [alias for alias in dict.fromkeys(_aliases_read(user, summary)) if alias not in present]:
            text = (
                f"'{user.Label}' reads {listing(lost)}, which '{summary.Label}' no longer has, so its value is not "
                "of this run. Give its expression an alias that is there now: a driver with no title goes by where "
                "its effort acts."
            )
            findings.append(Finding("lost_alias", text, [user.Label]))
    return findings
