"""Draws a cam's surface as a sketch that is ready to pad."""

import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypedDict, cast

import FreeCAD

import numpy as np
import Part
import Sketcher

from ...core.inner import linkage_of
from ...core.model.cams.profiles import Edge
from ...core.model.mechanism import Mechanism
from ...core.touching.surface import CamSurface
from ...core.vectors import Array, cross
from ..host.geometry import Plane, as_matrix, as_vector, containers_of, line_angle, matrix, moved
from ..host.shape_types import Geometry
from ..host.types import Document, DocumentObject, Group, Sketch

_STAMP = "KineticsCam"
_HIDDEN = 4  # among a property's flags
_PARALLEL = 1e-6


class _Stamp(TypedDict):
    """As it is stored. A link to the analysis would close a circle, once the sketch is padded in a part."""

    sketch: str  # its own name: a copy is the user's
    owner: list[str]  # the analysis's name, and the cam's key
    geometry: list[int]  # the Ids of what we drew


class Home(NamedTuple):
    """A Body, and the transform from its own axes to where it is analysed."""

    body: Group
    transform: Array


def cam_frame(mechanism: Mechanism, name: str, plane: Plane, depth: float = 0.0) -> Array:
    """In the plane of motion, with its origin on the cam's axis if it has one."""
    linkage = linkage_of(mechanism)
    cam, lift = linkage.pair(name).first, linkage.scope.lifts.get(name)
    pins = [pair for pair in linkage.pairs if pair.slides == () and cam and cam in (pair.first, pair.second)]
    pins.sort(key=lambda pair: (lift is None or pair.name != lift.of, 0 not in (pair.first, pair.second)))
    return plane._replace(origin=plane.point(pins[0].at if pins else 0j, depth)).frame


def _geometry(edge: Edge, plane: Plane, to_sketch: Array) -> Geometry:
    places = [complex(*moved(to_sketch, plane.point(complex(*point)))[:2]) for point in edge.points]
    points = [as_vector(np.array([place.real, place.imag, 0.0])) for place in places]
    if edge.knots:
        knots, counts = np.unique(edge.knots, return_counts=True)
        degree, spline = len(edge.knots) - len(points) - 1, Part.BSplineCurve()
        weights = list(edge.weights) or [1.0] * len(points)
        spline.buildFromPolesMultsKnots(points, counts.tolist(), knots.tolist(), False, degree, weights)
        if min(counts[0], counts[-1]) <= degree:  # the Sketcher takes the first and last poles for its ends
            spline.segment(spline.FirstParameter, spline.LastParameter)
        return cast(Geometry, spline)
    bulge = cross(places[1] - places[0], places[-1] - places[0])
    if abs(bulge) <= 1e-9 * abs(places[-1] - places[0]) ** 2:
        return cast(Geometry, Part.LineSegment(points[0], points[-1]))
    return cast(Geometry, Part.ArcOfCircle(*(points if bulge > 0 else points[::-1])))


def _stamped(document: Document, owner: Sequence[str]) -> Iterator[tuple[Sketch, list[int]]]:
    for sketch in document.findObjects("Sketcher::SketchObject"):
        if text := getattr(sketch, _STAMP, ""):
            stamp: _Stamp = json.loads(text)
            if stamp["sketch"] == sketch.Name and stamp["owner"] == list(owner):
                yield sketch, stamp["geometry"]


def _above(sketch: Sketch, homes: Sequence[Home]) -> Array:
    parent = sketch.getParentGeoFeatureGroup()
    return next((home.transform for home in homes if home.body is parent), containers_of(sketch))  # type: ignore[comparison-overlap]


def _redraw(sketch: Sketch, old: Sequence[int], curves: Sequence[Geometry]) -> list[int]:
    """Returns their Ids. Where it can, each keeps its own, and so its constraints and the fillets on its edges."""
    geometry = sketch.Geometry
    own = [number for number in range(len(geometry)) if sketch.getGeometryId(number) in old]
    poles = [each.First for each in sketch.Constraints if each.Type == "InternalAlignment" and each.Second in own]
    if not poles and [geometry[number].TypeId for number in own] == [curve.TypeId for curve in curves]:
        for number, curve in zip(own, curves, strict=True):
            curve.setExtension(geometry[number].getExtensionOfType("Sketcher::SketchGeometryExtension"))
            geometry[number] = curve
        sketch.Geometry = geometry
        return [sketch.getGeometryId(number) for number in own]
    if own:
        sketch.delGeometries(sorted({*own, *poles}))
    added = [sketch.addGeometry(curve) for curve in curves]
    sketch.addConstraint([Sketcher.Constraint("Block", number) for number in added])
    return [sketch.getGeometryId(number) for number in added]


def draw_cam(
    document: Document,
    surface: CamSurface,
    plane: Plane,
    frame: Array,
    owner: Sequence[str],
    home: Home | None = None,
    homes: Sequence[Home] = (),
) -> Sketch:
    """A new sketch is put at `frame`, in its `home`. One that `owner` has already stays where it is.

    That keeps what the user has added to it. It may have been moved into any of `homes`.
    """
    sketch, old = next(_stamped(document, owner), (None, []))
    is_new = sketch is None
    if sketch is None:
        sketch = document.addObject("Sketcher::SketchObject", "CamProfile")
        sketch.Label = f"{surface.name} profile"
        sketch.addProperty("App::PropertyString", _STAMP, "Kinetics", "The cam that this sketch is drawn for", _HIDDEN)
        if home is not None:
            home.body.addObject(sketch)
    above = _above(sketch, [*filter(None, [home]), *homes])
    if is_new or line_angle((above @ matrix(sketch.Placement))[:3, 2], plane.normal) > _PARALLEL:
        sketch.MapMode = "Deactivated"
        sketch.Placement = FreeCAD.Placement(as_matrix(np.linalg.inv(above) @ frame))
    to_sketch = np.asarray(np.linalg.inv(above @ matrix(sketch.Placement)), float)
    curves = [_geometry(edge, plane, to_sketch) for outline in surface.edges for edge in outline]
    stamp = _Stamp(sketch=sketch.Name, owner=list(owner), geometry=_redraw(sketch, old, curves))
    setattr(sketch, _STAMP, json.dumps(stamp))
    sketch.recompute()
    return sketch


def draw_cam_alone(document: Document, mechanism: Mechanism, surface: CamSurface) -> Sketch:
    """In a new Body, in the XY plane."""
    body: DocumentObject = document.addObject("PartDesign::Body", "Cam")
    body.Label, plane = surface.name, Plane.of_frame(np.eye(4))
    frame = cam_frame(mechanism, surface.name, plane)
    return draw_cam(document, surface, plane, frame, ["", surface.name], Home(cast(Group, body), np.eye(4)))
