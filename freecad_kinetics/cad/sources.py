"""Which assembly or sketch of a document is meant."""

import contextlib
from collections.abc import Sequence

from ..core.errors import InputError, choices, listing, refusal
from ..core.findings import Remedy
from .host.types import Document, DocumentObject, Sketch
from .objects.lookup import analyses
from .objects.references import is_assembly
from .objects.types import Analysis, is_analysis
from .reading.sketch.elements import is_sketch
from .reading.sketch.families import family, linkage_sketches
from .reading.sketch.guessing import guess_driver
from .reading.sketch.named_values import find_object, split
from .reading.sketch.parameters import parameter
from .scripting import new_analysis

_MOST_SKETCHES_TRIED = 12


def sources(document: Document) -> list[DocumentObject]:
    """Assemblies that are no part of another, and sketches that are not the outline of a solid."""
    assemblies = [obj for obj in document.Objects if is_assembly(obj)]
    outermost = [
        assembly for assembly in assemblies if not any(user in assemblies for user in assembly.InListRecursive)
    ]
    return [*outermost, *linkage_sketches(document.Objects)]


def _driven_sketch(owner: DocumentObject, path: str) -> Sketch:
    if is_sketch(owner):
        return owner
    name = parameter(owner, path).path.partition(".")[0]
    followers = linkage_sketches(owner.InListRecursive)
    direct = [sketch for sketch in followers if any(name in expression for _, expression in sketch.ExpressionEngine)]
    if not followers:
        text = f"No sketch follows '{owner.Label}.{path}'. Drive a variable that a sketch's dimension uses."
        raise refusal("no_linkage", text, [owner.Label])
    # Of the sketches that it moves, the largest is the linkage, and gives its links the shortest names.
    related = family((direct or followers)[0], [])
    return max((sketch for sketch in related if sketch in followers), key=lambda sketch: sketch.GeometryCount)


def _likeliest_sketches(sketches: list[Sketch]) -> list[Sketch]:
    """One of each family of sketches in which a linkage can be found."""
    seen: list[Sketch] = []
    readable, with_several_links = [], []
    for sketch in sorted(sketches, key=lambda sketch: -sketch.GeometryCount)[:_MOST_SKETCHES_TRIED]:
        if sketch in seen:
            continue
        seen += family(sketch, [])
        with contextlib.suppress(InputError):
            reading, _suggestions = guess_driver(sketch, [])
            readable.append(sketch)
            if len(reading.links) > 1:
                with_several_links.append(sketch)
    return with_several_links or readable or sketches[:1]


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
            return [_driven_sketch(*spelt)]
    if assemblies:
        return assemblies
    sketches = [source for source in every_source if is_sketch(source)]
    return sketches if len(sketches) == 1 else _likeliest_sketches(sketches)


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
