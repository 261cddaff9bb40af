"""Mass that a reading of plain solids may have missed, or counted twice."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ....core.errors import listing
from ....core.findings import Finding, Remedy
from ....core.vectors import Array
from ...host.geometry import array, as_matrix, containers_of, length, moved
from ...host.types import DocumentObject, Shape
from ...host.versions import is_visible
from ..linkage_found import Reading
from ..parts.posed import PosedTree
from ..parts.shown import spare_objects
from ..shapes.form import Form
from .survey import Survey

_ALIKE = 0.1  # of their size: two boxes whose corners are nearer than that may hold the same part


def _box(obj: DocumentObject, body: Shape) -> Array:
    corners = [moved(containers_of(obj), array(body.BoundBox.getPoint(index))) for index in range(8)]
    return np.array([np.min(corners, axis=0), np.max(corners, axis=0)])


def _meets(box: Array, form: Form) -> bool:
    return bool(form.solids and np.maximum(box[0] - form.box[1], form.box[0] - box[1]).max() <= 0.02 * form.size)


def _are_alike(box: Array, form: Form) -> bool:
    return length(np.abs(box - form.box).max(axis=0)) <= _ALIKE * form.size


def unseen(tree: PosedTree, listed: list[DocumentObject], moving: list[Form]) -> Iterator[Finding]:
    """Hidden solids, and meshes and shells, that lie at a moving part."""
    hidden, hollow = [], []
    for obj in spare_objects(tree.document):
        is_mesh = hasattr(obj, "Mesh")
        body = getattr(obj, "Mesh" if is_mesh else "Shape")
        if obj in listed or tree.find(obj, "") or not (body.CountFacets if is_mesh else body.countElement("Face")):
            continue
        box, is_solid = _box(obj, body), not is_mesh and bool(body.countElement("Solid"))
        if not any(_meets(box, form) for form in moving):
            continue
        if is_visible(obj) and not is_solid:
            hollow.append(obj.Label)
        elif is_solid and not is_visible(obj) and not any(_are_alike(box, form) for form in moving):  # no earlier draft
            hidden.append(obj.Label)
    if hidden:
        text = f"Hidden, and so not weighed, though at a part that moves: {listing(hidden)}. Add any that move with it."
        yield Finding("hidden_solid", text, hidden, [Remedy("part", subject=label) for label in hidden])
    if hollow:
        text = (
            f"Not weighed, being a mesh or a shell and no solid: {listing(hollow)}. "
            "Make a solid of any that moves, or give its link a mass with Link properties."
        )
        yield Finding("left_over", text, hollow)


def _shared_volume(first: Form, second: Form) -> float:
    def placed(form: Form) -> Iterator[Shape]:
        for solid in form.solids:
            shape = solid.shape.copy()
            shape.transformShape(as_matrix(solid.transform))
            yield shape

    try:
        return sum(abs(own.common(other).Volume) for own in placed(first) for other in placed(second))
    except (RuntimeError, ValueError):  # the kernel gave up, as it may on faces that coincide
        return min(first.volume, second.volume)


def overlapping(survey: Survey, reading: Reading) -> Iterator[Finding]:
    """An old version of a part that was left visible under its new one."""
    moving = [member for link in reading.links for member in link.members if survey.forms[member.key].solids]
    for first, second in combinations(moving, 2):
        own, other = survey.forms[first.key], survey.forms[second.key]
        if _are_alike(own.box, other) and (shared := _shared_volume(own, other)) > 0.5 * max(own.volume, other.volume):
            labels = [first.label, second.label]
            text = (
                f"{listing(labels)} share {shared / max(own.volume, other.volume):.0%} of their volume, and both are "
                "weighed. If one is an old copy, leave it out."
            )
            yield Finding("weighed_twice", text, labels, [Remedy("leave_out", subject=first.label)])
