"""Finds an analysis, its items and its results."""

from typing import Any

from .properties import kind_of


def analyses(document: Any) -> list[Any]:
    return [obj for obj in document.Objects if kind_of(obj) == "Analysis"]


def analysis_of(obj: Any) -> Any:
    return (
        obj if kind_of(obj) == "Analysis" else next((user for user in obj.InList if kind_of(user) == "Analysis"), None)
    )


def items(analysis: Any, *kinds: str) -> list[Any]:
    return [obj for obj in analysis.Group if kind_of(obj) in kinds]


def results_of(analysis: Any) -> Any:
    """Its group of results. A copy of an analysis still points at the original's, which are not its own."""
    group = analysis.Results
    owners = [obj for obj in analysis.Document.Objects if kind_of(obj) == "Analysis" and obj.Results is group]
    return group if group is not None and owners[0] is analysis else None
