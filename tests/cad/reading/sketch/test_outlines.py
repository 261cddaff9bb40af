"""Arcs and plates, against the formulas for them."""

import cmath
import math

import FreeCAD

import Part
import pytest
from documents import V, sketch_analysis, solved
from sketches import CRANK, PER_MM, PER_MM2, A, B, G, at, bodies, circle, drawing, findings, four_bar, masses, model_of

import freecad_kinetics as fk
from freecad_kinetics import cad

ALONG = (B - A) / 90
APEX = 45 + 45j * math.sqrt(3)
MIDDLE = (90 + APEX) / 3
TRIANGLE = 90**2 * math.sqrt(3) / 4


def arc(drawn, center, radius, start, end):
    return drawn.sketch.addGeometry(Part.ArcOfCircle(Part.Circle(at(center), V(0, 0, 1), radius), start, end))


def half_ring(radius=50):
    drawn = drawing()
    arc(drawn, radius, radius, 0, math.pi)
    drawn.constrain("Coincident", 0, 2, -1, 1)
    drawn.constrain("Radius", 0, radius)
    drawn.constrain("Angle", 0, math.pi)
    return drawn


def slot(drawn, start, end, radius=6):
    """Returns the arcs round its two ends, and one side."""
    start, end = complex(start), complex(end)
    angle = cmath.phase(end - start)
    side = 1j * cmath.rect(radius, angle)
    first = arc(drawn, start, radius, angle + math.pi / 2, angle + 3 * math.pi / 2)
    second = arc(drawn, end, radius, angle - math.pi / 2, angle + math.pi / 2)
    left, right = (drawn.sketch.addGeometry(Part.LineSegment(at(start + way), at(end + way))) for way in (side, -side))
    for ends in ((first, 1, left, 1), (first, 2, right, 1), (second, 2, left, 2), (second, 1, right, 2)):
        drawn.constrain("Tangent", *ends)
    drawn.constrain("Equal", first, second)
    drawn.constrain("Radius", first, radius)
    drawn.constrain("Distance", first, 3, second, 3, abs(end - start))
    return first, second, left


def slotted_four_bar():
    drawn = drawing()
    crank, coupler, rocker = slot(drawn, 0, A), slot(drawn, A, B), slot(drawn, B, 100)
    drawn.constrain("Coincident", crank[0], 3, -1, 1)
    drawn.constrain("Coincident", crank[1], 3, coupler[0], 3)
    drawn.constrain("Coincident", coupler[1], 3, rocker[0], 3)
    drawn.constrain("DistanceX", rocker[1], 3, 100)
    drawn.constrain("DistanceY", rocker[1], 3, 0)
    for center, on in ((0, crank[0]), (A, coupler[0]), (B, rocker[0]), (100, rocker[1])):
        circle(drawn, center, 2, (on, 3))
    drawn.constrain("Angle", crank[2], cmath.phase(A), name="angle")
    return drawn


@pytest.mark.parametrize("radius", [0.5, 50, 20000])
def test_arc_weighs_as_an_arc_in_any_plane(radius):
    sketch = half_ring(radius).sketch
    sketch.Placement = FreeCAD.Placement(V(9000, -800, 70), FreeCAD.Rotation(V(1, 2, 3), 50))
    (body,) = bodies(model_of(sketch))
    mass, metres = PER_MM * math.pi * radius, radius / 1000
    assert (body.mass, body.center) == pytest.approx((mass, metres * (1 + 2j / math.pi)))
    assert body.inertia == pytest.approx(mass * metres**2 * (1 - 4 / math.pi**2))


def test_arc_bends_as_an_arc():
    analysis = sketch_analysis(half_ring(), "ground_Arc1", 0, gravity="none", positions=1)
    cad.add_force(analysis, "Arc1.start", "10 N", angle=0)
    result = solved(analysis)
    assert result["motor.effort"] == pytest.approx(0, abs=1e-9)
    moments = [abs(bar.values("M", [0, bar.length])).max() for bar in fk.internal_forces(result).values()]
    assert max(moments) == pytest.approx(10 * 0.05, rel=0.005)


def test_outlines_are_plates_with_their_holes():
    model = model_of(slotted_four_bar().sketch, CRANK, width="3 mm")
    areas = [12 * length + math.pi * (36 - 2 * 4) for length in (30, 90, 70)]
    assert masses(model) == pytest.approx([7850e-9 * 3 * area for area in areas])
    assert [body.center for body in bodies(model)] == pytest.approx([A / 2000, (A + B) / 2000, (B + 100) / 2000])
    assert set(model.sources.values()) == {"plate 3 mm thick, 7850 kg/m³"} and not findings(model, "ignored_geometry")


def test_plate_is_sliced_as_a_beam():
    analysis = sketch_analysis(slotted_four_bar(), CRANK, internal_forces=True)
    coupler = cad.mechanism(analysis).links[1]
    assert max(row[3] for row in coupler.section.slices) == pytest.approx(12 * 5e-6, rel=1e-3)


def test_circle_on_a_bar_is_a_disc_and_one_inside_it_a_hole():
    drawn = drawing(O=0, A=10)
    drawn.line("O", "A")
    drawn.ground("O")
    circle(drawn, 10, 30, (0, 2))
    circle(drawn, 0, 4, (-1, 1))
    analysis = sketch_analysis(drawn, drawn.angle(0, "angle"))
    bar, disc, hole = PER_MM * 10, PER_MM2 * math.pi * 900, PER_MM2 * math.pi * 16
    (body,) = cad.mechanism(analysis)._linkage.bodies[1:]
    assert body.mass == pytest.approx(bar + disc - hole)
    about_pivot = bar * 100 / 3 + disc * (900 / 2 + 100) - hole * 16 / 2
    assert body.inertia + body.mass * abs(body.center) ** 2 == pytest.approx(about_pivot * 1e-6)
    assert solved(analysis)["motor.effort"][0] == pytest.approx(G * (bar * 0.005 + disc * 0.01))


def test_wheel_on_a_pin_counts_once_on_the_link_that_it_is_constrained_to():
    drawn = four_bar()
    circle(drawn, B, 10, (2, 2))
    circle(drawn, B, 3, (2, 2))
    assert masses(model_of(drawn.sketch)) == pytest.approx(
        [PER_MM * 30, PER_MM * 90, PER_MM * 70 + PER_MM2 * math.pi * 91]
    )


def test_triangle_between_joints_stays_bars_and_a_rectangle_with_a_hole_is_a_plate():
    tip = (A + B) / 2 + 0.5j * (B - A)
    drawn = four_bar(P=tip)
    drawn.line("A", "P")
    drawn.line("B", "P")
    assert masses(model_of(drawn.sketch))[1] == pytest.approx(PER_MM * 90 * (1 + math.sqrt(2)))

    turn = cmath.rect(1, 0.4)
    drawn = drawing(
        **{name: turn * corner for name, corner in zip("PQRS", (-5 - 5j, 55 - 5j, 55 + 5j, -5 + 5j), strict=True)}
    )
    for ends in ("PQ", "QR", "RS", "SP"):
        drawn.line(*ends)
    drawn.line("P", "R", construction=True)
    circle(drawn, 0, 2, (-1, 1))
    for line in (0, 3):
        drawn.constrain("Distance", -1, 1, line, 5)
    assert masses(model_of(drawn.sketch)) == pytest.approx([PER_MM2 * (600 - 4 * math.pi)])


def test_circles_that_cannot_be_seen_to_turn_are_named_and_not_weighed():
    drawn = four_bar()
    circle(drawn, 0, 2, (-1, 1))
    circle(drawn, 100, 40, (2, 1))
    path = drawn.sketch.addGeometry(Part.Circle(at(A), V(0, 0, 1), 90))
    drawn.constrain("Coincident", path, 3, 0, 2)
    drawn.on_line("B", path)
    model = model_of(drawn.sketch, CRANK)
    assert masses(model) == pytest.approx([PER_MM * length for length in (30, 90, 70)])
    assert [findings(model, kind)[0].about for kind in ("ignored_geometry", "filler_lines")] == [
        ("Circle5",),
        ("Circle6",),
    ]


def test_earlier_analysis_keeps_its_bars_and_is_told():
    model = model_of(half_ring().sketch, weigh_shapes=False)
    (finding,) = findings(model, "could_be_weighed")
    assert masses(model) == pytest.approx([PER_MM * 100]) and finding.about == ("Arc1",)
    assert [remedy.setting for remedy in finding.remedies] == ["weigh_shapes"]
    assert not findings(model_of(four_bar().sketch, weigh_shapes=False), "could_be_weighed")


def guessed(model):
    return [name for finding in findings(model, "assumed_outline") for name in finding.about[1:]]


def fix(drawn, number, position, place):
    """To the coupler, at a place in its own axes."""
    drawn.constrain("Distance", number, position, 1, 1, abs(place))
    drawn.constrain("Distance", number, position, 1, 2, abs(place - 90))


def on_coupler(drawn, place, *radii):
    first = circle(drawn, A + ALONG * place, radii[0])
    fix(drawn, first, 3, place)
    for radius in radii[1:]:
        circle(drawn, A + ALONG * place, radius, (first, 3))


def polygon(drawn, *corners):
    places = [at(A + ALONG * corner) for corner in corners]
    sides = [drawn.sketch.addGeometry(Part.LineSegment(places[n - 1], end)) for n, end in enumerate(places)]
    for n, side in enumerate(sides):
        drawn.constrain("Coincident", sides[n - 1], 2, side, 1)
        fix(drawn, side, 2, corners[n])


def triangle():
    drawn = four_bar(P=A + ALONG * APEX)
    drawn.line("A", "P")
    drawn.line("B", "P")
    return drawn


def plates(*holes):
    """Slots of radius 8. A hole is a radius, and which of the six arcs its centre is constrained to."""
    drawn = four_bar()
    arcs, centers = [], (0, A, A, B, 100, B)
    for line in range(3):
        drawn.sketch.toggleConstruction(line)
        arcs += slot(drawn, *centers[2 * line : 2 * line + 2], 8)[:2]
        drawn.sketch.delConstraint(drawn.sketch.ConstraintCount - 1)  # the line gives it its length
        for end in (1, 2):
            drawn.constrain("Coincident", arcs[end - 3], 3, line, end)
    for radius, on in holes:
        circle(drawn, centers[on], radius, (arcs[on], 3))
    return drawn


def slots(*cut):
    return [PER_MM2 * (16 * length + math.pi * (64 - less)) for length, less in zip((30, 90, 70), cut, strict=True)]


def test_triangle_with_a_hole_is_a_plate():
    drawn = triangle()
    on_coupler(drawn, MIDDLE, 20)
    model = model_of(drawn.sketch, CRANK)
    coupler = bodies(model)[1]
    assert (coupler.mass, coupler.center) == pytest.approx(
        (PER_MM2 * (TRIANGLE - 400 * math.pi), (A + ALONG * MIDDLE) / 1000)
    )
    assert coupler.inertia == pytest.approx(PER_MM2 * (TRIANGLE * 90**2 / 12 - math.pi * 20**4 / 2) * 1e-6)
    assert not guessed(model)


@pytest.mark.parametrize(
    ("circles", "cut", "names"),
    [
        ([(MIDDLE, 10, 10)], 100 * math.pi, []),
        ([(MIDDLE - 5, 10), (MIDDLE + 5, 10)], 100 * (4 * math.pi / 3 + math.sqrt(3) / 2), []),
        ([(MIDDLE, 10, 4)], 16 * math.pi, ["Circle6"]),
        ([(MIDDLE, 20, 10, 4)], (400 - 100 + 16) * math.pi, ["Circle7"]),
        ([(MIDDLE, 10), (APEX, 6)], (100 - 30) * math.pi, ["Circle7"]),
        ([(MIDDLE, 10), (APEX / 2, 6, 2)], (100 - 18 + 4) * math.pi, ["Circle7"]),
    ],
    ids=["twice", "overlapping", "boss", "hub", "lobe", "lobe with a bore"],
)
def test_circles_in_and_across_a_plate(circles, cut, names):
    drawn = triangle()
    for each in circles:
        on_coupler(drawn, *each)
    model = model_of(drawn.sketch, CRANK)
    assert masses(model)[1] == pytest.approx(PER_MM2 * (TRIANGLE - cut)) and guessed(model) == names


@pytest.mark.parametrize(("place", "names"), [(APEX, []), (APEX / 2, ["Circle6"])])
def test_circle_across_a_frame_leaves_it_bars(place, names):
    drawn = triangle()
    on_coupler(drawn, place, 5)
    model = model_of(drawn.sketch, CRANK)
    assert masses(model)[1] == pytest.approx(PER_MM * 270 + PER_MM2 * 25 * math.pi) and guessed(model) == names


def test_window_of_straight_lines_is_a_hole_but_bracing_is_not():
    drawn = triangle()
    polygon(drawn, 35 + 10j, 55 + 10j, 45 + 30j)
    assert masses(model_of(drawn.sketch, CRANK))[1] == pytest.approx(PER_MM2 * (TRIANGLE - 200))

    drawn = triangle()
    corner = 45 + 10j
    polygon(drawn, APEX / 2, corner, APEX / 2 + 45)
    assert masses(model_of(drawn.sketch, CRANK))[1] == pytest.approx(PER_MM * (315 + 2 * abs(APEX / 2 - corner)))


def test_side_drawn_twice_is_no_bar_and_a_line_across_is_named():
    drawn = triangle()
    on_coupler(drawn, MIDDLE, 10)
    drawn.line("A", "P", length=False)
    plate = PER_MM2 * (TRIANGLE - 100 * math.pi)
    assert masses(model_of(drawn.sketch, CRANK))[1] == pytest.approx(plate)

    spoke = drawn.sketch.addGeometry(Part.LineSegment(at(A), at(A + ALONG * MIDDLE)))
    drawn.constrain("Coincident", spoke, 1, 1, 1)
    drawn.constrain("Coincident", spoke, 2, 5, 3)
    model = model_of(drawn.sketch, CRANK)
    assert masses(model)[1] == pytest.approx(plate + PER_MM * abs(MIDDLE)) and guessed(model) == ["Line2"]


def test_circle_that_stays_behind_is_named():
    drawn, place = triangle(), A + ALONG * MIDDLE
    still = circle(drawn, place, 10)
    drawn.constrain("DistanceX", still, 3, place.real)
    drawn.constrain("DistanceY", still, 3, place.imag)
    model = model_of(drawn.sketch, CRANK)
    assert masses(model)[1] == pytest.approx(PER_MM * 270) and guessed(model) == ["Circle6"]


@pytest.mark.parametrize("radii", [(5, 5, 5), (3, 5, 4), (6, 2, 7)])
def test_each_plate_has_its_own_holes(radii):
    model = model_of(plates(*((radii[arc // 2], arc) for arc in range(6))).sketch, CRANK)
    assert masses(model) == pytest.approx(slots(*(2 * radius**2 for radius in radii))) and not guessed(model)


@pytest.mark.parametrize(
    ("holes", "cut", "names"),
    [
        ([(5, 1)], (25, 25, 0), []),
        ([(5, 2), (5, 2)], (25, 25, 0), []),
        ([(5, 2), (3, 2)], (9, 9, 0), ["Circle16"]),
        ([(5, 1), (3, 1), (4, 2)], (9, 16, 0), ["Circle16"]),
    ],
    ids=["one", "twice", "both on one plate", "boss"],
)
def test_plate_with_no_hole_at_a_pin_shares_one(holes, cut, names):
    model = model_of(plates(*holes).sketch, CRANK)
    assert masses(model) == pytest.approx(slots(*cut)) and guessed(model) == names


def test_boss_round_a_fixed_pivot_is_named():
    model = model_of(plates((8.2, 0), (3, 0)).sketch, CRANK)
    assert masses(model) == pytest.approx(slots(9, 0, 0))
    assert findings(model, "ignored_geometry")[0].about == ("Circle16",)


def test_eyes_of_two_bars_on_one_pin_stay_apart():
    drawn = four_bar()
    for line, outer, inner in ((1, 10, 3), (2, 7, 4)):
        circle(drawn, B, inner, (circle(drawn, B, outer, (line, 2)), 3))
    model = model_of(drawn.sketch, CRANK)
    assert masses(model)[1:] == pytest.approx(
        [PER_MM * 90 + PER_MM2 * 91 * math.pi, PER_MM * 70 + PER_MM2 * 33 * math.pi]
    )
    assert not guessed(model)


def test_circle_of_a_bar_within_a_plate_is_its_hole_and_is_named():
    drawn = four_bar()
    circle(drawn, B, 10, (2, 2))
    circle(drawn, B, 3, (1, 2))
    model = model_of(drawn.sketch, CRANK)
    assert masses(model)[1:] == pytest.approx([PER_MM * 90, PER_MM * 70 + PER_MM2 * 91 * math.pi])
    assert guessed(model) == ["Circle5"]
