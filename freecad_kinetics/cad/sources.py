"""Which assembly or sketch of a document is meant."""

import contextlib
from typing import Any

from ..core.errors import InputError, choices, listing, refusal
from ..core.findings import Remedy
from .objects.lookup import analyses
from .objects.properties import kind_of
from .objects.references import is_assembly
from .reading.sketch.elements import is_sketch
from .reading.sketch.families import family, linkage_sketches
from .reading.sketch.guessing import guess_driver
from .reading.sketch.named_values import find_object, split
from .reading.sketch.parameters import parameter
from .scripting import new_analysis

_MOST_SKETCHES_TRIED = 12


def sources(document: Any) -> list[Any]:
    """Assemblies that are no part of another, and sketches that are not the outline of a solid."""
    assemblies = [obj for obj in document.Objects if is_assembly(obj)]
    return [
        *(one for one in assemblies if not any(other in one.InListRecursive for other in assemblies)),
        *linkage_sketches(document.Objects),
    ]


def _driven_sketch(owner: Any, path: str) -> Any:
    if is_sketch(owner):
        return owner
    name = parameter(owner, path).path.partition(".")[0]
    followers = linkage_sketches(owner.InListRecursive)
    direct = [sketch for sketch in followers if any(name in expression for _, expression in sketch.ExpressionEngine)]
    if not followers:
        raise InputError(f"No sketch follows '{owner.Label}.{path}'. Drive a variable that a sketch's dimension uses.")
    # Of the sketches that it moves, the largest is the linkage, and gives its links the shortest names.
    related = family((direct or followers)[0], [])
    return max((one for one in related if one in followers), key=lambda sketch: sketch.GeometryCount)


def _likeliest_sketch(sketches: list[Any]) -> list[Any]:
    """One of each family of sketches in which a linkage can be found."""
    found, seen = [], []
    for sketch in sorted(sketches, key=lambda one: -one.GeometryCount)[:_MOST_SKETCHES_TRIED]:
        if sketch not in seen:
            seen += family(sketch, [])
            with contextlib.suppress(InputError):
                found.append((len(guess_driver(sketch, [])[0].links), sketch))
    return [sketch for links, sketch in found if links > 1] or [sketch for _, sketch in found] or sketches[:1]


def choose_analysis(document: Any, name: str | None, driven: list[str]) -> Any:
    """The saved analysis, or a new one. `driven` is what the user asked to drive, which often says which is meant."""
    saved, found = analyses(document), sources(document)
    if name is not None:
        chosen = find_object(document, name)
        if kind_of(chosen) != "Analysis" and not (is_assembly(chosen) or is_sketch(chosen)):
            raise InputError(
                f"--source: there is no assembly, sketch or analysis '{name}'. "
                f"{choices(name, [obj.Label for obj in (*saved, *found)])}"
            )
        return next((one for one in saved if chosen in (one, one.Source)), None) or new_analysis(chosen)
    if len(saved) == 1:
        return saved[0]
    assemblies = [one for one in found if is_assembly(one)]
    holding = [one for one in assemblies if all(find_object(document, what) in one.OutListRecursive for what in driven)]
    spelt = next((one for what in driven if not holding and (one := split(document, what))), None)
    candidates = saved or (
        [_driven_sketch(*spelt)]
        if spelt
        else holding or assemblies or (found if len(found) == 1 else _likeliest_sketch(found))
    )
    if not candidates:
        raise InputError(
            f"'{document.Label}' has no assembly, and no sketch of a linkage. Model the mechanism as one of these."
        )
    if len(candidates) > 1:
        labels = [candidate.Label for candidate in candidates]
        text = f"'{document.Label}' holds {listing(labels, complete=True)}. Choose one with --source."
        raise refusal("several_sources", text, labels, [Remedy("source", subject=labels[0])])
    return new_analysis(candidates[0])
