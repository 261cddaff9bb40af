"""Which sketch of a document holds the linkage."""

import contextlib

from ....core.errors import InputError, refusal
from ...host.types import DocumentObject, Sketch
from .elements import is_sketch
from .families import family, linkage_sketches
from .guessing import guess_driver
from .parameters import parameter

_MOST_SKETCHES_TRIED = 12


def driven_sketch(owner: DocumentObject, path: str) -> Sketch:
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


def likeliest_sketches(sketches: list[Sketch]) -> list[Sketch]:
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
