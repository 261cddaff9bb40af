"""Finds an analysis, its items and its results."""

from collections.abc import Callable
from typing import TypeGuard, TypeVar

from ..host.types import Document, DocumentObject, Group
from .types import Analysis, KineticsObject, LoadItem, is_analysis, is_load, is_load_case, is_ours, kind_of

_Item = TypeVar("_Item", bound=KineticsObject)


def analyses(document: Document) -> list[Analysis]:
    return [obj for obj in document.Objects if is_analysis(obj)]


def analysis_of(obj: DocumentObject) -> Analysis | None:
    """The analysis itself, or the one that an item is in."""
    if is_analysis(obj):
        return obj
    return next((user for user in obj.InList if is_analysis(user)), None)


def is_of_parts(analysis: Analysis) -> bool:
    """Whether it is of parts that have no assembly of FreeCAD's own."""
    return analysis.Source is None and bool(analysis.Parts)


def source_of(analysis: Analysis) -> DocumentObject:
    """Its assembly or sketch. Parts have nothing else that holds them, so there it is the analysis itself."""
    return analysis.Source or analysis


def subject_of(analysis: Analysis) -> str:
    """What it is an analysis of, for a title."""
    count = len(analysis.Parts)
    return analysis.Source.Label if analysis.Source else f"{count} parts" if count != 1 else analysis.Parts[0].Label


def items(analysis: Analysis, *kinds: str) -> list[KineticsObject]:
    return [item for item in items_of(analysis, is_ours) if kind_of(item) in kinds]


def items_of(analysis: Analysis, is_wanted: Callable[[object], TypeGuard[_Item]]) -> list[_Item]:
    """As in `items_of(analysis, is_driver)`."""
    return [obj for obj in analysis.Group if is_wanted(obj)]


def title_of(item: DocumentObject) -> str:
    """The name of a load, a load case or a named point in the results."""
    return getattr(item, "Title", "") or item.Label


def loads_in_use(analysis: Analysis) -> list[LoadItem]:
    """Those that act, as written or in some load case."""
    ticked = [load for case in items_of(analysis, is_load_case) for load in case.Also if load not in case.Without]
    return [load for load in items_of(analysis, is_load) if not load.Suppressed or load in ticked]


def results_of(analysis: Analysis) -> Group | None:
    """Its group of results. A copy of an analysis still points at the original's, which are not its own."""
    group = analysis.Results
    if group is None:
        return None
    first_owner = next(other for other in analyses(analysis.Document) if other.Results is group)
    return group if first_owner is analysis else None
