"""Tangencies and points on curves, read as cams. The motion is checked against closed forms."""

import cmath
import math

import FreeCAD

import numpy as np
import Part
import pytest
import Sketcher
from documents import V, sketch_analysis, solved
from mechanisms import assert_close
from sketches import CRANK, PER_MM2, G, at, attached, circle, drawing, findings, masses, model_of, names, weight

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand

START = 0.5  # the cam's angle as drawn
WAY = cmath.rect(1, START)


def crank(length=10, **points):
    """Line 0, which drives."""
    drawn = drawing(O=0, A=length * WAY, **points)
    drawn.line("O", "A", "cam")
    drawn.ground("O")
    drawn.angle(0, "angle")
    return drawn


def line(drawn, start, end, length=True):
    number = drawn.sketch.addGeometry(Part.LineSegment(at(start), at(end)))
    if length:
        drawn.constrain("Distance", number, abs(end - start))
    return number


def face(drawn, height):
    """A level line that slides up and down."""
    number = line(drawn, -50 + 1j * height, 50 + 1j * height, length=False)
    drawn.constrain("Distance", number, 100.0, name="follower")
    drawn.constrain("Symmetric", number, 1, number, 2, -2)
    return number


def stem(drawn, height):
    """An upright line that slides along itself, and starts at that height."""
    number = line(drawn, 1j * height, 1j * (height + 60), length=False)
    drawn.constrain("Distance", number, 60.0, name="follower")
    for end in (1, 2):
        drawn.constrain("PointOnObject", number, end, -2)
    return number


def tangent_at(drawn, first, second, point):
    """As the Sketcher's command does it for ellipses and splines."""
    number = drawn.sketch.addGeometry(Part.Point(at(point)), True)
    for curve in (first, second):
        if drawn.sketch.Geometry[curve].TypeId != "Part::GeomBSplineCurve":  # whose tangency holds the point too
            drawn.constrain("PointOnObject", number, 1, curve)
    drawn.constrain("TangentViaPoint", first, second, number, 1, name="touch")


def ellipse(drawn):
    """30 by 20 mm about the crank's pivot, and along the crank."""
    number = drawn.sketch.addGeometry(Part.Ellipse(at(30 * WAY), at(20j * WAY), V()))
    drawn.sketch.exposeInternalGeometry(number)
    drawn.constrain("Coincident", number, 3, 0, 1)
    drawn.constrain("Distance", number + 1, 60.0)
    drawn.constrain("Distance", number + 2, 40.0)
    drawn.constrain("Parallel", number + 1, 0)
    return number


def support(turn):
    return np.hypot(30 * np.sin(START + turn), 20 * np.cos(START + turn))


def top_of_ellipse():
    return WAY * complex(900 * math.sin(START), 400 * math.cos(START)) / support(0)


def spline(drawn):
    """A closed one, whose poles are dimensioned from the crank."""
    poles = [WAY * cmath.rect(size, 0.4 + k * math.tau / 6) for k, size in enumerate((40, 34, 30, 30, 32, 35))]
    curve = Part.BSplineCurve()
    curve.buildFromPoles([at(pole) for pole in poles], True, 3)
    number = drawn.sketch.addGeometry(curve)
    drawn.sketch.exposeInternalGeometry(number)
    for index, pole in enumerate(poles, number + 1):
        drawn.constrain("Distance", index, 3, 0, 1, abs(pole))
        drawn.constrain("Distance", index, 3, 0, 2, abs(pole - 10 * WAY))
    return number, np.array([complex(point.x, point.y) for point in curve.discretize(20001)])


def pear(drawn):
    """A base of 20 mm, a nose of 10 mm that is 20 mm along the crank, and flanks. Returns the base and a flank."""
    normals = [WAY * cmath.rect(1, sign * math.pi / 3) for sign in (1, -1)]
    nose = 20 * WAY
    base = drawn.sketch.addGeometry(Part.Arc(at(20 * normals[0]), at(-20 * WAY), at(20 * normals[1])))
    tip = drawn.sketch.addGeometry(Part.Arc(at(nose + 10 * normals[1]), at(30 * WAY), at(nose + 10 * normals[0])))
    flanks = [line(drawn, 20 * normal, nose + 10 * normal, length=False) for normal in normals]
    for flank, (on_base, on_tip) in zip(flanks, ((1, 2), (2, 1)), strict=True):
        drawn.constrain("Tangent", base, on_base, flank, 1)
        drawn.constrain("Tangent", tip, on_tip, flank, 2)
    for arc, end, radius in ((base, 1, 20.0), (tip, 2, 10.0)):
        drawn.constrain("Coincident", arc, 3, 0, end)
        drawn.constrain("Radius", arc, radius)
    return base, flanks[0]


def pear_lift(turn, radius):
    """The height of a roller's centre."""
    off = np.abs(np.angle(1j / WAY * np.exp(-1j * turn)))
    on_flank = (20 + radius) / np.cos(off - math.pi / 3)
    on_nose = 20 * np.cos(off) + np.sqrt(np.maximum((10 + radius) ** 2 - (20 * np.sin(off)) ** 2, 0))
    is_nose = off < cmath.phase(20 + cmath.rect(10 + radius, math.pi / 3))
    return np.where(off > math.pi / 3, 20 + radius, np.where(is_nose, on_nose, on_flank))


def analysis_of(drawn, speed="1 rad/s", **settings):
    return sketch_analysis(drawn, CRANK, speed, **settings)


def cam_in(analysis):
    (cam,) = (joint for joint in cad.mechanism(analysis).joints if isinstance(joint, fk.Cam))
    return cam


def assert_lifts(drawn, height, within=1e-6):
    analysis = analysis_of(drawn)
    assert cam_in(analysis).links == ("cam", "follower")
    result = solved(analysis)
    turn, lift = result["cam.rotation"], result["follower.y"] * 1000
    assert np.ptp(turn) > 5
    assert_close(lift - lift[0], height(turn) - height(turn[:1]), within)
    return result


def eccentric():
    drawn = crank()
    drawn.constrain("Tangent", face(drawn, 30 + 10 * WAY.imag), circle(drawn, 10 * WAY, 30, (0, 2)), name="touch")
    return drawn


def test_a_face_on_an_eccentric_leaves_it_when_it_falls_faster_than_gravity():
    result = assert_lifts(eccentric(), lambda turn: 10 * np.sin(START + turn))
    assert_close(result["touch.force"], weight(100) * (1 - 0.01 * np.sin(START + result["cam.rotation"]) / G))
    for factor, leaves in ((0.98, False), (1.1, True)):
        result = solved(analysis_of(eccentric(), f"{factor * math.sqrt(G / 0.01)} rad/s", positions=37))
        assert ("separated" in result.status) == leaves


def test_what_is_assumed_is_said_and_needs_no_driver():
    model = model_of(eccentric().sketch)
    (finding,) = findings(model, "assumed_tie")
    assert finding.about == ("Sketch.Constraints.touch", "cam", "follower") and "free to leave" in finding.text
    assert model.reading.mobility().freedoms == 1


def test_a_swinging_face_that_ends_where_it_touches():
    center, pivot = 10 * WAY, 90 + 30j

    def slope(turn):
        span = center * np.exp(1j * turn) - pivot
        return np.unwrap(np.angle(-span)) - np.arcsin(30 / np.abs(span))

    drawn = crank(P=pivot, T=center + 30j * cmath.rect(1, slope(np.zeros(1))[0]))
    disc = circle(drawn, center, 30, (0, 2))
    lever = drawn.line("P", "T", length=False)
    drawn.ground("P")
    drawn.constrain("Tangent", lever, 2, disc)
    result = solved(analysis := analysis_of(drawn))
    assert cam_in(analysis).face is not None
    assert_close(result["Line3.rotation"], slope(result["cam.rotation"]) - slope(np.zeros(1)), 1e-6)


@pytest.mark.parametrize("is_placed", [False, True])
def test_a_face_on_an_ellipse(is_placed):
    drawn = crank()
    drawn.constrain("Tangent", ellipse(drawn), face(drawn, support(0)))
    if is_placed:
        drawn.sketch.Placement = FreeCAD.Placement(V(5, 7, 9), FreeCAD.Rotation(V(0, 1, 0), 70))
    assert_lifts(drawn, support)
    model = model_of(drawn.sketch, CRANK)
    assert names(model) == ["cam", "follower"]
    assert_close(masses(model)[0], PER_MM2 * math.pi * 600 + weight(10) / G, 1e-4)


def test_a_roller_on_an_ellipse():
    angles = np.linspace(0, math.tau, 20001)
    normals = 20 * np.cos(angles) + 30j * np.sin(angles)
    path = WAY * (30 * np.cos(angles) + 20j * np.sin(angles) + 8 * normals / np.abs(normals))

    def height(turn):
        return np.interp(math.pi / 2 - turn, np.angle(path), np.abs(path), period=math.tau)

    drawn, nearest = crank(), np.abs(np.angle(path / 1j)).argmin()
    follower = stem(drawn, height(0))
    roller = circle(drawn, 1j * height(0), 8, (follower, 1))
    tangent_at(drawn, ellipse(drawn), roller, path[nearest] - 8 * WAY * normals[nearest] / abs(normals[nearest]))
    assert_lifts(drawn, height)


def test_a_face_on_a_spline_whose_poles_are_no_links():
    drawn = crank()
    curve, points = spline(drawn)
    top = points[points.imag.argmax()]
    tangent_at(drawn, curve, face(drawn, top.imag), top)
    assert_lifts(drawn, lambda turn: (np.exp(1j * turn)[:, None] * points).imag.max(axis=1))
    assert names(model_of(drawn.sketch)) == ["cam", "follower"]


def test_a_point_in_a_turning_groove_is_held_both_ways():
    drawn = crank()
    curve, points = spline(drawn)

    def height(turn):
        return np.interp(math.pi / 2 - turn, np.angle(points), np.abs(points), period=math.tau)

    drawn.constrain("PointOnObject", stem(drawn, height(0)), 1, curve)
    assert_lifts(drawn, height)
    assert set(solved(analysis_of(drawn, "300 rad/s")).status) == {"ok"}
    area = abs((points[:-1].conjugate() * points[1:]).imag.sum()) / 2
    assert_close(masses(model_of(drawn.sketch))[0], PER_MM2 * area + weight(10) / G, 1e-4)


def test_a_point_on_a_fixed_ellipse():
    drawn = crank(B=70 + 20j)
    drawn.line("A", "B", "rod")
    track = drawn.sketch.addGeometry(Part.Ellipse(at(70 + 0j), 45, 20), True)
    drawn.constrain("Block", track)
    drawn.on_line("B", track, "track")
    result = solved(analysis_of(drawn))
    end = 10 * WAY * np.exp(1j * result["cam.rotation"]) + (70 + 20j - 10 * WAY) * np.exp(1j * result["rod.rotation"])
    assert_close(np.hypot((end.real - 70) / 45, end.imag / 20), 1)


@pytest.mark.parametrize("radius", [0, 6, None])
def test_a_follower_that_is_drawn_on_the_dwell_goes_round_the_whole_outline(radius):
    drawn = crank(20)
    base, _ = pear(drawn)
    if radius is None:
        drawn.constrain("Tangent", base, face(drawn, 20))
    elif radius:
        drawn.constrain("Tangent", base, circle(drawn, 26j, 6, (stem(drawn, 26), 1)))
    else:
        drawn.constrain("PointOnObject", stem(drawn, 20), 1, base)
    if radius is None:
        assert_lifts(drawn, lambda turn: np.maximum(20, 10 + 20 * np.sin(START + turn)))
    else:
        assert_lifts(drawn, lambda turn: pear_lift(turn, radius))
    assert names(model_of(drawn.sketch)) == ["cam", "follower"]


@pytest.mark.parametrize("radius", [0, 6])
def test_a_follower_that_is_drawn_on_a_straight_flank(radius):
    drawn = crank(20)
    _, flank = pear(drawn)
    drawn.sketch.setDatum(2, FreeCAD.Units.Quantity(f"{START + 0.3} rad"))
    drawn.sketch.Document.recompute()
    follower = stem(drawn, height := float(pear_lift(0.3, radius)))
    if radius:
        drawn.constrain("Tangent", flank, circle(drawn, 1j * height, radius, (follower, 1)))
    else:
        drawn.constrain("PointOnObject", follower, 1, flank)
    assert_lifts(drawn, lambda turn: pear_lift(turn + 0.3, radius))


@pytest.mark.parametrize(("cam", "roller", "apart"), [(30, 8, 38), (15, 25, 40), (40, 8, 32)])
def test_circles_keep_their_centres_apart_and_the_eccentric_is_the_cam(cam, roller, apart):
    def height(turn):
        return 10 * np.sin(START + turn) + np.sqrt(apart**2 - (10 * np.cos(START + turn)) ** 2)

    drawn = crank()
    wheel = circle(drawn, 1j * height(0), roller, (stem(drawn, height(0)), 1))
    drawn.constrain("Tangent", wheel, circle(drawn, 10 * WAY, cam, (0, 2)))
    result = assert_lifts(drawn, height)
    assert ("separated" in result.status) == (apart < cam)  # a ring cannot hold up a roller at its top


def test_a_yoke_stays_a_slot():
    drawn, middle = crank(), 10 * WAY.imag
    top, bottom = face(drawn, middle + 30), line(drawn, -50 + 1j * (middle - 30), 50 + 1j * (middle - 30))
    drawn.constrain("Symmetric", bottom, 1, bottom, 2, -2)
    drawn.constrain("DistanceY", bottom, 1, top, 1, 60.0)
    drawn.constrain("Tangent", top, circle(drawn, 10 * WAY, 30, (0, 2)))
    assert set(solved(analysis_of(drawn, "300 rad/s")).status) == {"ok"}


def test_a_cam_in_a_sketch_that_is_turned_as_a_whole():
    drawn = drawing()
    document = drawn.sketch.Document
    cam = document.addObject("Sketcher::SketchObject", "Lobe")
    cam.addGeometry(Part.Ellipse(at(30 * WAY), at(20j * WAY), V()))
    cam.addConstraint(Sketcher.Constraint("Block", 0))
    document.addObject("App::VarSet", "Variables").addProperty("App::PropertyAngle", "Turn")
    cam.setExpression(".Placement.Rotation.Angle", "Variables.Turn")
    document.recompute()
    drawn.sketch.addExternal("Lobe", "Edge1")
    drawn.constrain("Tangent", -3, face(drawn, support(0)))
    result = solved(sketch_analysis(drawn, "Variables.Turn", "1 rad/s"))
    lift = 1000 * (result["follower.y"] - result["follower.y"][0])
    assert_close(lift, support(result["Lobe_Curve1.rotation"]) - support(0), 1e-6)


def test_a_solid_follows_a_follower_that_is_drawn_on_the_dwell():
    drawn = crank(20)
    base, _ = pear(drawn)
    drawn.constrain("Tangent", base, face(drawn, 20))
    document = drawn.sketch.Document
    document.recompute()
    edge = next(index for index, edge in enumerate(drawn.sketch.Shape.Edges, 1) if math.isclose(edge.Length, 100))
    attached(drawn.sketch, edge, document.addObject("Part::Box", "Box"))
    assert_close(masses(model_of(drawn.sketch, CRANK))[1], 7850e-6)


def test_a_curve_that_is_fixed_in_no_link_is_named():
    drawn = crank(B=70 + 20j)
    drawn.line("A", "B")
    drawn.on_line("B", drawn.sketch.addGeometry(Part.Ellipse(at(70 + 0j), 45, 20), True), "track")
    analysis = analysis_of(drawn)
    with pytest.raises(fk.InputError, match=r"Constraints\.track' is no joint, as 'Curve3'"):
        understand(analysis)
    drawn.constrain("Block", 2)
    drawn.sketch.Document.recompute()
    assert cam_in(analysis).groove


def test_a_roller_on_no_link_is_named():
    drawn = crank()
    roller = circle(drawn, 1j * (10 * WAY.imag + math.sqrt(38**2 - (10 * WAY.real) ** 2)), 8)
    drawn.constrain("PointOnObject", roller, 3, -2)
    drawn.constrain("Tangent", roller, circle(drawn, 10 * WAY, 30, (0, 2)), name="touch")
    (finding,) = findings(model_of(drawn.sketch, CRANK), "ignored_geometry")
    assert finding.about == ("Sketch.Constraints.touch", "Circle2")


def test_two_ellipses_are_refused_by_name():
    drawn, top = crank(), top_of_ellipse()
    cam, follower = ellipse(drawn), stem(drawn, top.imag + 5)
    nose = drawn.sketch.addGeometry(Part.Ellipse(at(top + 5j), 12, 5))
    drawn.sketch.exposeInternalGeometry(nose)
    drawn.constrain("Horizontal", nose + 1)
    drawn.constrain("Distance", nose + 1, 24.0)
    drawn.constrain("Distance", nose + 2, 10.0)
    drawn.constrain("DistanceX", nose, 3, top.real)
    drawn.constrain("Horizontal", nose, 3, follower, 1)
    tangent_at(drawn, cam, nose, top)
    with pytest.raises(fk.InputError, match=r"Constraints\.touch"):
        model_of(drawn.sketch, CRANK)


def test_friction_rubs_at_the_face():
    smooth = solved(analysis := analysis_of(eccentric()))
    cad.add_friction(analysis, "touch", 0.2)
    height = 0.03 + 0.01 * np.sin(START + smooth["cam.rotation"])
    assert_close(solved(analysis)["motor.effort"] - smooth["motor.effort"], 0.2 * smooth["touch.force"] * height)


def test_friction_leaves_a_roller_its_radius():
    drawn = crank(20)
    drawn.constrain("Tangent", pear(drawn)[0], circle(drawn, 26j, 6, (stem(drawn, 26), 1)), name="touch")
    cad.add_friction(analysis := analysis_of(drawn), "touch", 0.2)
    assert (cam_in(analysis).radius, cam_in(analysis).friction) == pytest.approx((0.006, 0.2))


@pytest.mark.parametrize("is_round", [True, False])
def test_a_cam_item_overrules_it(is_round):
    drawn = crank()
    cam = circle(drawn, 10 * WAY, 30, (0, 2)) if is_round else ellipse(drawn)
    follower = face(drawn, 30 + 10 * WAY.imag if is_round else support(0))
    drawn.constrain("Tangent", cam, follower)
    analysis = analysis_of(drawn)
    one_sided = solved(analysis)
    cad.add_cam(analysis, "Curve2", f"Line{follower + 1}", groove=is_round, title="mine")
    assert (cam_in(analysis).name, cam_in(analysis).groove) == ("mine", is_round)
    assert not findings(understand(analysis), "assumed_tie")
    assert_close(solved(analysis)["motor.effort"], one_sided["motor.effort"], 1e-6)


def test_a_join_overrules_it():
    analysis = analysis_of(eccentric(), "300 rad/s")
    cad.add_join(analysis, "Line2", "Line1.end", "slot")
    assert set(solved(analysis).status) == {"ok"}


@pytest.mark.parametrize("is_construction", [False, True])
def test_a_roller_on_an_arm_that_goes_round_a_fixed_cam(is_construction):
    """The sketch's driver turns the arm, and the roller slides along it."""
    drawn = crank(100, P=38 * WAY, Q=78 * WAY)
    slide = drawn.line("P", "Q", "follower")
    drawn.on_line("P", 0)
    drawn.on_line("Q", 0)
    track = drawn.sketch.addGeometry(Part.Ellipse(at(30 * WAY), at(20j * WAY), V()), is_construction)
    drawn.constrain("Block", track)
    tangent_at(drawn, track, circle(drawn, 38 * WAY, 8, (slide, 1)), 30 * WAY)
    analysis = analysis_of(drawn, positions=5)
    assert cam_in(analysis).links == ("ground", "follower")
    result = solved(analysis)
    reach = 1000 * np.hypot(result["follower.x"], result["follower.y"])
    assert_close(reach - reach[0], -10 * np.sin(result["cam.rotation"]) ** 2, 1e-6)


def test_a_spoke_that_shows_a_rollers_spin_is_no_follower():
    drawn, height = crank(), 10 * WAY.imag + math.sqrt(38**2 - (10 * WAY.real) ** 2)
    spoke = line(drawn, 1j * height, 8 + 1j * height)
    drawn.sketch.toggleConstruction(spoke)
    drawn.constrain("Coincident", spoke, 1, stem(drawn, height), 1)
    drawn.constrain("Tangent", circle(drawn, 1j * height, 8, (spoke, 1)), circle(drawn, 10 * WAY, 30, (0, 2)))
    assert cam_in(analysis_of(drawn)).links == ("cam", "follower")
    assert names(model_of(drawn.sketch, CRANK)) == ["cam", "follower"]


def test_a_rounded_rocker_is_a_roller_on_the_eccentric_as_a_rod_would_be():
    def rocker():
        drawn = crank(C=80 + 40j, B=10 * WAY + 40j)
        drawn.line("C", "B", "follower")
        drawn.ground("C")
        return drawn

    drawn, linkage, center = rocker(), rocker(), 10 * WAY + 40j
    nose = drawn.sketch.addGeometry(Part.Arc(at(center - 8 - 6j), at(center - 10j), at(center + 8 - 6j)), True)
    drawn.constrain("Coincident", nose, 3, 1, 2)
    drawn.constrain("Radius", nose, 10.0)
    disc = circle(drawn, 10 * WAY, 30, (0, 2))
    drawn.sketch.toggleConstruction(disc)
    drawn.constrain("Tangent", nose, disc)
    linkage.constrain("Distance", 0, 2, 1, 2, 40.0)
    analysis = analysis_of(drawn, "5 rad/s")
    assert cam_in(analysis).links == ("cam", "follower")
    assert_close(solved(analysis)["motor.effort"], solved(analysis_of(linkage, "5 rad/s"))["motor.effort"], 1e-6)


def test_a_wedge_of_lines_lifts_a_roller_that_is_drawn_on_its_level():
    drawn = drawing(P=-20, Q=20, R=60 + 20j, S=120 + 20j)
    level, slope, top = (drawn.line(*ends) for ends in ("PQ", "QR", "RS"))
    drawn.on_line("P", -1)
    drawn.on_line("Q", -1)
    drawn.constrain("DistanceY", slope, 2, 20.0)
    drawn.constrain("Horizontal", top)
    drawn.constrain("Tangent", level, circle(drawn, 5j, 5, (stem(drawn, 5), 1)))
    drawn.constrain("DistanceX", level, 2, 20.0, name="push")
    result = solved(sketch_analysis(drawn, "Sketch.Constraints.push", "-1 mm/s", travel="-80 mm", positions=3))
    assert_close(1000 * (result["follower.y"] - result["follower.y"][0]), [0, 5 + 2.5 * math.sqrt(5), 20], 1e-6)


def test_a_pin_in_a_ring_that_moves():
    drawn = crank(B=70 + 20j)
    drawn.line("A", "B", "rod")
    post = circle(drawn, 70 + 32j, 8)
    drawn.constrain("DistanceX", post, 3, 70.0)
    drawn.constrain("DistanceY", post, 3, 32.0)
    drawn.constrain("Tangent", post, circle(drawn, 70 + 20j, 20, (1, 2)))
    analysis = analysis_of(drawn, travel=0.5)
    assert cam_in(analysis).links == ("rod", "ground")
    result = solved(analysis)
    end = 10 * WAY * np.exp(1j * result["cam.rotation"]) + (70 + 20j - 10 * WAY) * np.exp(1j * result["rod.rotation"])
    assert_close(np.abs(end - 70 - 32j), 12)
    assert set(result.status) == {"ok"}  # the ring hangs on the post
