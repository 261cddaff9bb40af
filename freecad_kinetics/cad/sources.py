"""Which assembly, sketch or parts of a document are meant."""

from collections.abc import Sequence

from ..core.errors import InputError, choices, listing, refusal
from ..core.findings import Remedy
from .host.types import Document, DocumentObject, is_joint
from .objects.lookup import analyses
from .objects.references import is_assembly
from .objects.types import Analysis, is_analysis
from .reading.parts.posed import PosedTree
from .reading.parts.shown import is_folder, is_of_an_addon, parts_in, shown_parts
from .reading.sketch.choosing import convincing_sketches, driven_sketch, seems_an_outline, sketches_meant_by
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


def has_joints(assembly: DocumentObject) -> bool:
    """One with none only holds its parts, whose shapes then have to show the joints."""
    return any(map(is_joint, assembly.OutListRecursive))


def _named_analysis(document: Document, name: str) -> Analysis:
    saved, chosen = analyses(document), find_object(document, name)
    if chosen is None or not (is_analysis(chosen) or is_assembly(chosen) or is_sketch(chosen) or parts_in([chosen])):
        raise InputError(
            f"--source: there is no assembly, sketch, group of parts or analysis '{name}'. "
            f"{choices(name, [obj.Label for obj in (*saved, *sources(document))])}"
        )
    for analysis in saved:
        if chosen in (analysis, analysis.Source):
            return analysis
    is_bare = is_assembly(chosen) and not has_joints(chosen) and parts_in([chosen])
    return new_analysis([chosen] if is_bare else chosen)


def likeliest_sources(
    document: Document, driven: Sequence[str] = (), named: Sequence[str] = ()
) -> Sequence[DocumentObject]:
    """Assemblies or sketches. With none, the document's parts are meant, if it has any."""
    every_source = sources(document)
    assemblies = [source for source in every_source if is_assembly(source)]
    assemblies = [assembly for assembly in assemblies if has_joints(assembly)]
    joints = [find_object(document, what) for what in driven]
    if holding := [assembly for assembly in assemblies if all(joint in assembly.OutListRecursive for joint in joints)]:
        return holding
    for what in driven:
        if (spelt := split(document, what)) and ":" not in what:
            owner = spelt[0]
            if is_sketch(owner) or any(map(is_sketch, owner.InListRecursive)) or not shown_parts(document):
                return [driven_sketch(*spelt)]
            return assemblies
    objects = [find_object(document, name) or find_object(document, name.partition(".")[0]) for name in named]
    if assemblies or is_of_an_addon(document):
        return assemblies
    if any(obj is not None and not is_sketch(obj) for obj in objects):
        return sketches_meant_by(document, named)
    if sketches := list(dict.fromkeys(obj for obj in objects if is_sketch(obj))):
        return convincing_sketches(document) or sketches[:1]
    loose = [source for source in every_source if is_sketch(source)]
    if len(loose) == 1 and not shown_parts(document):
        return loose if driven or named or not seems_an_outline(loose[0]) else []
    return convincing_sketches(document)


def _picked_part(path: Sequence[DocumentObject]) -> DocumentObject:
    """A click on a face gives the whole way to it, through its groups and down into its Body."""
    return next((obj for obj in path if not is_folder(obj)), path[-1])


def selected_sources(document: Document, paths: Sequence[Sequence[DocumentObject]]) -> list[DocumentObject]:
    """An assembly, some sketches, or parts. Each path leads from the top of the document to something selected."""
    for path in paths:
        around = (obj for obj in (*path, *path[0].InListRecursive) if is_assembly(obj) and has_joints(obj))
        if (assembly := next(around, None)) is not None:
            return [assembly]
    if sketches := [obj for path in paths for obj in path if is_sketch(obj)]:
        return list(dict.fromkeys(sketches))
    # One solid is no mechanism. It was most likely left selected by chance.
    if (parts := parts_in(map(_picked_part, paths))) and len(PosedTree(parts).parts) > 1:
        return parts
    candidates = list(likeliest_sources(document))
    if len(candidates) == 1:
        return candidates
    if not candidates and (parts := shown_parts(document)):
        return parts
    labels = [obj.Label for obj in candidates or sources(document)]
    text = f"Select the assembly, the sketch or the parts to analyse. {listing(labels, 'or')}".rstrip()
    raise refusal("several_sources" if len(labels) > 1 else "no_linkage", text, labels)


def _analysis_of_parts(document: Document, is_insisted: bool) -> Analysis:
    """One solid is most likely a part, and no mechanism."""
    parts = shown_parts(document)
    if parts and (is_insisted or len(PosedTree(parts).parts) > 1):
        return new_analysis(document)
    if empty := [obj for obj in document.Objects if is_assembly(obj)]:
        return new_analysis(empty[0])  # whose reading says what it lacks
    solids = "only one solid" if parts else "no solid that is visible"
    fixes = [f"If '{part.Label}' moves, join it to the ground." for part in parts]
    if sketches := [obj.Label for obj in sources(document) if is_sketch(obj)]:
        fixes.append(
            f"To insist on a sketch, name it with --source, or drive one of its dimensions: {listing(sketches, 'or')}."
        )
    fix = " ".join(fixes) or "Model the mechanism as one of these."
    raise refusal("no_linkage", f"'{document.Label}' has no assembly, no sketch of a linkage, and {solids}. {fix}")


def choose_analysis(document: Document, name: str | None, driven: list[str], named: Sequence[str] = ()) -> Analysis:
    """The saved analysis, or a new one. What the user has `driven`, or `named` in corrections, often says which."""
    if name is not None:
        return _named_analysis(document, name)
    saved = analyses(document)
    if len(saved) == 1:
        return saved[0]
    candidates = saved or likeliest_sources(document, driven, named)
    if not candidates:
        return _analysis_of_parts(document, is_insisted=bool(named or driven))
    if len(candidates) > 1:
        labels = [candidate.Label for candidate in candidates]
        text = f"'{document.Label}' holds {listing(labels, complete=True)}. Choose one with --source."
        raise refusal("several_sources", text, labels, [Remedy("source", subject=labels[0])])
    return new_analysis(candidates[0])
