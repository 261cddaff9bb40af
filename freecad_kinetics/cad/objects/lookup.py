"""Finds an analysis, its items and its results."""

from collections.abc import Callable
from typing import Any, TypeGuard, TypeVar

from .types import Analysis, KineticsObject, kind_of

_Item = TypeVar("_Item", bound=KineticsObject)


def analyses(document: Any) -> list[Any]:
    return [obj for obj in document.Objects if kind_of(obj) == "Analysis"]


def analysis_of(obj: Any) -> Any:
    return (
        obj if kind_of(obj) == "Analysis" else next((user for user in obj.InList if kind_of(user) == "Analysis"), None)
    )


def items(analysis: Any, *kinds: str) -> list[Any]:
    return [obj for obj in analysis.Group if kind_of(obj) in kinds]


def items_of(analysis: Analysis, is_wanted: Callable[[object], TypeGuard[_Item]]) -> list[_Item]:
    """As in `items_of(analysis, is_driver)`."""
    return [obj for obj in analysis.Group if is_wanted(obj)]


def results_of(analysis: Any) -> Any:
    """Its group of results. A copy of an analysis still points at the original's, which are not its own."""
    group = analysis.Results
    owners = [obj for obj in analysis.Document.Objects if kind_of(obj) == "Analysis" and obj.Results is group]
    return group if group is not None and owners[0] is analysis else None
