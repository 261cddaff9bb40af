"""Which assembly or sketch of a document is meant."""

from collections.abc import Sequence

from ..core.errors import InputError, choices, listing, refusal
from ..core.findings import Remedy
from .host.types import Document, DocumentObject
from .objects.lookup import analyses
from .objects.references import is_assembly
from .objects.types import Analysis, is_analysis
from .reading.sketch.choosing import driven_sketch, likeliest_sketches
from .reading.sketch.elements import is_sketch
from .reading.sketch.families import linkage_sketches
from .reading.sketch.named_values import find_object, split
from .scripting import new_analysis


def sources(document: Document) -> list[DocumentObject]:
    """Assemblies that are no part of another, and sketches that are not the outline of a solid."""
    assemblies = [obj for obj in document.Objects if is_assembly(obj)]
    outermost = [
        assembly for assembly in assemblies if not any(user in assemblies for user in assembly.InListRecursive)
    ]
    return [*outermost, *linkage_sketches(document.Objects)]


def _named_analysis(document: Document, name: str) -> Analysis:
    saved, chosen = analyses(document), find_object(document, name)
    if chosen is None or not (is_analysis(chosen) or is_assembly(chosen) or is_sketch(chosen)):
        raise InputError(
            f"--source: there is no assembly, sketch or analysis '{name}'. "
            f"{choices(name, [obj.Label for obj in (*saved, *sources(document))])}"
        )
    for analysis in saved:
        if chosen in (analysis, analysis.Source):
            return analysis
    return new_analysis(chosen)


def _likeliest_sources(document: Document, driven: list[str]) -> Sequence[DocumentObject]:
    every_source = sources(document)
    assemblies = [source for source in every_source if is_assembly(source)]
    joints = [find_object(document, what) for what in driven]
    if holding := [assembly for assembly in assemblies if all(joint in assembly.OutListRecursive for joint in joints)]:
        return holding
    for what in driven:
        if spelt := split(document, what):
            return [driven_sketch(*spelt)]
    if assemblies:
        return assemblies
    sketches = [source for source in every_source if is_sketch(source)]
    return sketches if len(sketches) == 1 else likeliest_sketches(sketches)


def choose_analysis(document: Document, name: str | None, driven: list[str]) -> Analysis:
    """The saved analysis, or a new one. `driven` is what the user asked to drive, which often says which is meant."""
    if name is not None:
        return _named_analysis(document, name)
    saved = analyses(document)
    if len(saved) == 1:
        return saved[0]
    candidates = saved or _likeliest_sources(document, driven)
    if not candidates:
        text = f"'{document.Label}' has no assembly, and no sketch of a linkage. Model the mechanism as one of these."
        raise refusal("no_linkage", text)
    if len(candidates) > 1:
        labels = [candidate.Label for candidate in candidates]
        text = f"'{document.Label}' holds {listing(labels, complete=True)}. Choose one with --source."
        raise refusal("several_sources", text, labels, [Remedy("source", subject=labels[0])])
    return new_analysis(candidates[0])
