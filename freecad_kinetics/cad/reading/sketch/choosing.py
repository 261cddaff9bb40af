"""Which sketch of a document holds the linkage."""

import contextlib
from collections.abc import Sequence

from ....core.errors import InputError, refusal
from ...host.types import Document, DocumentObject, Sketch
from .asked import Asked
from .elements import element_named, is_sketch
from .families import family, linkage_sketches, made_from
from .guessing import best_guesses
from .motion.judging import is_plainly_a_profile, why_no_linkage
from .motion.tracing import Traced, trace
from .named_values import find_object
from .parameters import parameter

_MOST_SKETCHES_TRIED = 12
_LARGEST_PROFILE = 100  # lines and curves. One with more is lettering or teeth, and slow to move


def _leader(sketches: Sequence[Sketch]) -> Sketch:
    """The first that follows none of the others, as a polygon of velocities would."""
    free = (sketch for sketch in sketches if not any(other in sketches for other in sketch.OutListRecursive))
    return next(free, sketches[0])


def _largest_part(traced: Traced) -> Sketch:
    """Of the sketches that hold links. As the source, it gives them the shortest names."""
    holding = {line.element.sketch for body in traced.links for line in body.lines if line.element.number >= 0}
    parts = [sketch for sketch in traced.trial.sketches if sketch.Name in holding]
    return max(parts, key=lambda sketch: sketch.GeometryCount, default=traced.source)


def driven_sketch(owner: DocumentObject, path: str) -> Sketch:
    if is_sketch(owner):
        return owner
    driver = parameter(owner, path)
    name = driver.path.partition(".")[0]
    every = [obj for obj in owner.InListRecursive if is_sketch(obj)]
    direct = [sketch for sketch in every if any(name in expression for _, expression in sketch.ExpressionEngine)]
    followers = linkage_sketches(direct) or linkage_sketches(every) or direct or every
    if not followers:
        text = f"No sketch follows '{owner.Label}.{path}'. Drive a variable that a sketch's dimension uses."
        raise refusal("no_linkage", text, [owner.Label])
    followers.sort(key=lambda sketch: sketch.ID)
    doubtful = []
    for _ in range(min(len(followers), _MOST_SKETCHES_TRIED)):
        followers.remove(leader := _leader(followers))
        doubtful.append(leader)
        with contextlib.suppress(InputError):
            if not why_no_linkage(traced := trace(leader, [driver], Asked())):
                return _largest_part(traced)
    return doubtful[0]


def likeliest_sketches(sketches: Sequence[Sketch]) -> list[Sketch]:
    """One for each convincing linkage among them. There may be none."""
    seen: list[Sketch] = []
    convincing, with_several_links = [], []
    waiting = sorted(sketches, key=lambda sketch: -sketch.GeometryCount)
    for _ in range(_MOST_SKETCHES_TRIED):
        if not (waiting := [sketch for sketch in waiting if sketch not in seen]):
            break
        seen.append(leader := _leader([sketch for sketch in family(waiting[0], []) if sketch in waiting]))
        with contextlib.suppress(InputError):
            traced = best_guesses(leader, Asked())[0].traced
            if not why_no_linkage(traced) and (part := _largest_part(traced)) not in convincing:
                seen += family(part, [])
                convincing.append(part)
                if len(traced.links) > 1:
                    with_several_links.append(part)
    return with_several_links or convincing


def seems_an_outline(sketch: Sketch) -> bool:
    """Not if it cannot be read at all, since the refusal then says more."""
    with contextlib.suppress(InputError):
        return bool(why_no_linkage(best_guesses(sketch, Asked())[0].traced))
    return False


def convincing_sketches(document: Document) -> list[Sketch]:
    """Those that features are made from are looked at only if no other holds a linkage."""
    sketches = [sketch for sketch in document.findObjects("Sketcher::SketchObject") if sketch.GeometryCount]
    profiles = [sketch for sketch in sketches if made_from(sketch)]
    return likeliest_sketches([sketch for sketch in sketches if sketch not in profiles]) or likeliest_sketches(
        [sketch for sketch in profiles if sketch.GeometryCount <= _LARGEST_PROFILE and not is_plainly_a_profile(sketch)]
    )


def sketches_meant_by(document: Document, named: Sequence[str]) -> list[Sketch]:
    """Those with a linkage that has one of these as a line, or as a solid that follows it."""

    def is_meant(sketch: Sketch, name: str) -> bool:
        obj = find_object(document, name) or find_object(document, name.partition(".")[0])
        if obj is None:
            return element_named(sketch, name) is not None
        masters = [other for other in family(sketch, []) if not made_from(other)]
        return any(obj in master.InListRecursive for master in masters)

    every = linkage_sketches(document.Objects)
    if not any(is_meant(sketch, name) for sketch in every for name in named):  # which spares moving them
        return []
    return [sketch for sketch in convincing_sketches(document) if any(is_meant(sketch, name) for name in named)]
