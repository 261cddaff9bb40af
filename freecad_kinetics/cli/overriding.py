"""What is lost of a saved analysis when --drive names other joints."""

from collections.abc import Sequence

from ..core.errors import listing
from ..core.findings import Finding


def about_replaced_drivers(elsewhere: Sequence[str], travel: str = "") -> list[Finding]:
    """`elsewhere` are the replaced drivers whose effort was not where their motion was given."""
    parts = []
    if elsewhere:
        parts.append(f"Each effort is now at the driven joint, and not where {listing(elsewhere)} put it.")
    if travel:
        parts.append(f"The saved travel {travel}: give --travel for another.")
    return [Finding("replaced_drivers", " ".join(["--drive replaces the saved drivers.", *parts]))] if parts else []
