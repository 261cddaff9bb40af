"""Writes the cam of an analysis into its document, where the cam is."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from ..core.errors import InputError
from ..core.touching.surface import CamSurface, cam_surface
from ..core.vectors import Array
from .host.geometry import containers_of, matrix
from .host.types import DocumentObject, Group, Sketch
from .modelling.cams.followers import reach_of
from .modelling.cams.picks import pick_of
from .modelling.model import Model, understand
from .objects.lifecycle import transaction
from .objects.lookup import items_of, title_of
from .objects.references import reference
from .objects.types import Analysis, CamItem, is_cam
from .reading.linkage_found import Reading
from .reading.solids.finding import is_array, is_shown
from .writing.cam_sketches import Home, cam_frame, draw_cam


def _bodies(root: DocumentObject, subname: str, above: Array) -> Iterator[Home]:
    """Those that a part shows, also through links, unless it is scaled or mirrored there."""
    if (found := root.getSubObject(subname, retType=2)) is None or found[0] is None:
        return
    obj, placed, _ = found
    target, linked = obj.getLinkedObject(recursive=True, matrix=placed, transform=False)
    if is_array(obj):
        return
    if target.isDerivedFrom("PartDesign::Body"):
        turn = (transform := above @ matrix(linked))[:3, :3]
        if np.allclose(turn @ turn.T, np.eye(3)) and np.linalg.det(turn) > 0:
            yield Home(cast(Group, target), transform)
    elif target.isDerivedFrom("App::Part"):
        for name in obj.getSubObjects():
            if (child := obj.getSubObject(name, retType=1)) and is_shown(obj, name, child):
                yield from _bodies(root, subname + name, above)


def _homes(analysis: Analysis, reading: Reading, link: str) -> list[Home]:
    """The Bodies of a link that are in the analysis's own document."""
    homes: list[Home] = []
    for member in reading.members_of(link):
        correction = np.eye(4) if member.correction is None else member.correction
        subname = member.subname[: member.subname.rfind(".") + 1]
        homes += _bodies(member.root, subname, correction @ containers_of(member.root))
    return [home for home in homes if home.body.Document is analysis.Document]


def _picked(item: CamItem, homes: list[Home]) -> list[Home]:
    target, subname = reference(item)[:2]
    assert target is not None  # as it has been read
    path = [obj.getLinkedObject(True) for obj in target.getSubObjectList(subname)]
    picked = [home for home in homes if home.body in (*path, target.getParentGeoFeatureGroup())]
    return picked or [home for home in homes if path[-1] is home.body.getParentGeoFeatureGroup()]


def _depth(analysis: Analysis, reading: Reading, item: CamItem | None) -> float:
    """Of the back of the follower. A pad comes forward from there."""
    if item is None:
        return 0.0
    return reach_of(pick_of(analysis, reading, reference(item, "2")), reading.plane)[0]


def surface_of(model: Model, cam: str) -> CamSurface:
    """By any of its names."""
    named = (read.joint.name for read in model.reading.joints if cam in (read.joint.name, *read.aliases))
    return cam_surface(model.mechanism, next(named, model.reading.full_name(cam)))


def draw_cam_of(analysis: Analysis, model: Model, surface: CamSurface) -> Sketch:
    mechanism, reading, name = model.mechanism, model.reading, surface.name
    item = next((item for item in items_of(analysis, is_cam) if title_of(item) == name), None)
    homes = _homes(analysis, reading, next(joint.links[0] for joint in mechanism.joints if joint.name == name))
    own = homes if item is None else _picked(item, homes)
    frame = cam_frame(mechanism, name, reading.plane, _depth(analysis, reading, item))
    owner, home = [analysis.Name, model.keys[name]], own[0] if len(own) == 1 else None
    with transaction(analysis.Document, "Write cam sketch"):
        return draw_cam(analysis.Document, surface, reading.plane, frame, owner, home, homes)


def write_cam_sketch(analysis: Analysis, cam: str | CamItem) -> Sketch:
    """Draw a cam's surface as a sketch, in its Body if it has one. Writing again renews that sketch."""
    if not isinstance(cam, str) and cam not in items_of(analysis, is_cam):
        raise InputError(f"{getattr(cam, 'Label', cam)!r} is no cam of '{analysis.Label}'. Give one, or its name.")
    model = understand(analysis)
    return draw_cam_of(analysis, model, surface_of(model, cam if isinstance(cam, str) else title_of(cam)))
