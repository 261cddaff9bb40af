"""A two-link arm whose tip follows a path, against its closed form."""

import math

import FreeCAD

import numpy as np
import Part
import pytest
from actuated import FORE, PAYLOAD, TIP, UPPER, G, arm, arm_torques, element_at, line, point, route
from documents import V, solved
from mechanisms import ROOT, assert_close, assert_same_results
from plain_solids import THICK, Bench, block, drilled
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.examples.plane import apex
from freecad_kinetics.cad.interface import drawings, latest
from freecad_kinetics.presentation.positions import abscissa

START = TIP / 1000


def following(*geometry, kind="assembly", speed=0.5, **values):
    analysis, tip = arm(kind)
    path = cad.add_path(analysis, tip, route(analysis, *geometry), speed, **{"by": ["O", "A"]} | values)
    return analysis, path


def assert_follows(result, tip, acceleration, names=("Path O", "Path A")):
    assert set(result.status) == {"ok"}
    reached = START + result[f"{names[0]}.position"] + 1j * result[f"{names[1]}.position"]
    assert np.abs(reached - tip).max() < 1e-7
    for name, torque in zip(names, arm_torques(tip, acceleration), strict=True):
        assert_close(result[f"{name}.effort"], torque, 1e-4)


def trapezoid(time, length, speed, rate):
    """Distance, speed and its rate, from rest to rest."""
    ramp, left = speed / rate, length / speed + speed / rate - time
    phases = [time < ramp, left < ramp]
    return (
        np.select(phases, [rate * time**2 / 2, length - rate * left**2 / 2], speed * (time - ramp / 2)),
        np.select(phases, [rate * time, rate * left], speed),
        np.select(phases, [rate, -rate], 0.0),
    )


def kinds(result):
    return {finding.kind for finding in result.findings if finding.severity != "note"}


@pytest.mark.parametrize(("kind", "names"), [("assembly", ("Path O", "Path A")), ("sketch", ("shoulder", "elbow"))])
@pytest.mark.parametrize("way", [-1, -1j, -0.6 - 0.8j])
def test_a_line_from_rest_to_rest(kind, names, way):
    analysis, _ = following(line(TIP + 200 * way, TIP), kind=kind, acceleration=3)
    result = cad.run(analysis)
    distance, _, rate = trapezoid(result["time"], 0.2, 0.5, 3)
    assert result["time"][-1] == pytest.approx(0.2 / 0.5 + 0.5 / 3)
    assert_follows(result, START + way * distance, way * rate, names)
    assert not kinds(result) - {"massless", "mass_replaced"}
    assert any(key.startswith("given path") for key in drawings(analysis.Results))


@pytest.mark.parametrize("turn", [1, -1])
def test_a_circle_at_a_steady_speed(turn):
    circle = Part.Circle(point(TIP - 80j), V(0, 0, 1), 80)
    result = solved(following(circle, speed=0, duration=0.4, acceleration=0, backward=turn < 0)[0])
    spoke = 0.08j * np.exp(1j * turn * math.tau * result["time"] / 0.4)
    assert_follows(result, START - 0.08j + spoke, -((math.tau / 0.4) ** 2) * spoke)
    assert not kinds(result)


def test_a_line_into_an_arc_does_not_ring():
    arc = Part.ArcOfCircle(Part.Circle(point(TIP - 100 - 50j), V(0, 0, 1), 50), math.pi / 2, 1.5 * math.pi)
    analysis, _ = following(arc, line(TIP, TIP - 100), speed=1, acceleration=7)
    cad.edit(analysis, positions=2000)
    result = solved(analysis)
    distance, speed, rate = trapezoid(result["time"], 0.1 + 0.05 * math.pi, 1, 7)
    spoke, on_arc = 1j * np.exp(1j * (distance - 0.1) / 0.05), distance > 0.1
    tip = np.where(on_arc, START - 0.1 - 0.05j + 0.05 * spoke, START - distance)
    assert_follows(result, tip, np.where(on_arc, (1j * rate - speed**2 / 0.05) * spoke, -rate))
    assert not kinds(result)


@pytest.mark.parametrize("miss", [0, 1e-9, 1e-7, -1e-5, 1e-5, 1e-3, 1e-1])
def test_a_ramp_that_ends_next_to_a_change_of_edge_makes_no_spike(miss):
    first = 50 - miss  # at 1 m/s and 10 m/s², the ramp is 50 mm long
    arc = Part.ArcOfCircle(Part.Circle(point(TIP - first - 50j), V(0, 0, 1), 50), math.pi / 2, 1.5 * math.pi)
    analysis, _ = following(arc, line(TIP, TIP - first), speed=1, acceleration=10)
    x, y = (CubicSpline(driver.motion.x, driver.motion.y) for driver in cad.mechanism(analysis).drivers)
    assert np.hypot(x(x.x, 2), y(x.x, 2)).max() == pytest.approx(math.hypot(10, 20), rel=1e-3)
    assert (x(x.x[-1]), y(x.x[-1])) == pytest.approx((-first / 1000, -0.1), abs=1e-5)


def test_a_spline():
    poles = np.array([0, -60 + 50j, -120 - 90j, -200 - 20j])
    spline = Part.BSplineCurve()
    spline.buildFromPoles([point(TIP + pole) for pole in poles], False, 3)
    spline.insertKnot(0.4, 1)
    result = cad.run(following(spline, speed=0.8, acceleration=0)[0])
    a, b, c, d = poles / 1000
    curve = np.polynomial.Polynomial([a, 3 * (b - a), 3 * (a - 2 * b + c), d - a + 3 * (b - c)])
    first, second, time = curve.deriv(), curve.deriv(2), result["time"]
    u = solve_ivp(lambda _, u: 0.8 / abs(first(u)), (0, time[-1]), [0.0], t_eval=time, rtol=1e-11, atol=1e-13).y[0]
    normal = 1j * first(u) / abs(first(u)) ** 2 * (second(u) / first(u)).imag
    assert u[-1] == pytest.approx(1)
    assert_follows(result, START + curve(u), 0.8**2 * normal)
    assert kinds(result) & {"jump"}


def test_it_stops_at_a_corner_and_keeps_its_duration():
    analysis, path = following(line(TIP, TIP - 100), line(TIP - 100 - 100j, TIP - 100), duration=1.0, acceleration=2.5)
    cad.edit(analysis, positions=98)
    result = cad.run(analysis)
    is_second = result["time"] > 0.5
    distance, _, rate = trapezoid(result["time"] - 0.5 * is_second, 0.1, 0.25, 2.5)
    way = np.where(is_second, -1j, -1)
    assert_follows(result, START - 0.1 * is_second + way * distance, way * rate)
    assert "stops at its corner" in " ".join(result.warnings)
    for values, words in (({"duration": 0.5}, "at least"), ({"acceleration": 0}, "must stop at the corners")):
        cad.edit(path, **values)
        with pytest.raises(fk.InputError, match=words):
            cad.run(analysis)


@pytest.mark.parametrize(
    ("values", "ends"),
    [({}, (30, -150)), ({"begin": "nearest"}, (0, -150)), ({"backward": True}, (-150, 30))],
)
def test_where_it_begins(values, ends):
    analysis, _ = following(line(TIP - 150 - 20j, TIP + 30 - 20j), **values)
    result = cad.run(analysis)
    assert result["Path O.position"][[0, -1]] == pytest.approx(np.array(ends) / 1000, abs=1e-8)
    assert result["Path A.position"][[0, -1]] == pytest.approx(-0.02)
    assert "the way there is not analysed" in " ".join(result.warnings)
    assert "offset_start" not in [finding.kind for finding in latest(analysis).findings]
    assert abscissa(result).name == "time"


def test_it_rests_at_its_end_and_with_no_motors_gives_the_force():
    analysis, _ = following(line(TIP, TIP - 100), by=[])
    cad.edit(analysis, duration=2.0)
    result = solved(analysis)
    assert result["Path x.effort"][[0, -1]] == pytest.approx([-3, 0], abs=1e-6)
    assert result["Path x.position"][-1] == pytest.approx(-0.1)


def test_out_of_reach_is_a_jam():
    result = solved(following(line(TIP, TIP + 300))[0])
    assert result.status[0] == "ok" and result.status[-1] == "unreachable" and "unreachable" in kinds(result)


def test_bad_paths_are_refused():
    analysis, path = following(line(TIP, TIP - 100), line(TIP - 101, TIP - 200))
    sketch = path.ReferenceEdges[0][0]

    def refused(words):
        with pytest.raises(fk.InputError, match=words):
            cad.mechanism(analysis)

    refused("a gap or a fork")
    cad.edit(path, path="Route.Edge1", by=["O"])
    refused("two motors")
    cad.edit(path, by=["O", "A"])
    sketch.Placement = FreeCAD.Placement(V(), V(0, 1, 0), 1)
    sketch.recompute()
    refused("leaves the plane of motion")
    analysis.Document.removeObject(sketch.Name)
    refused("no longer exists")


def test_it_follows_its_sketch_and_is_exported(tmp_path):
    analysis, path = following(line(TIP, TIP - 100))
    cad.edit(analysis, auto_update=True)
    before = cad.run(analysis)
    fk.save(cad.mechanism(analysis), tmp_path / "arm.toml")
    assert_same_results(fk.analyze(fk.load(tmp_path / "arm.toml")), before, 1e-6)
    peak = analysis.Summary.Path_O_effort_peak
    path.ReferenceEdges[0][0].Placement = FreeCAD.Placement(V(-100, 0, 7), FreeCAD.Rotation())
    analysis.Document.recompute()
    assert analysis.Status == "Up to date" and analysis.Summary.Path_O_effort_peak < peak * 0.9


def test_a_released_document_with_a_path_a_cylinder_and_a_handle():
    document = cad.open_document(ROOT / "tests/released/format_1_actuated.FCStd")
    on_path, by_hand, by_ram = (document.getObjectsByLabel(label)[0] for label in ("On path", "By hand", "By ram"))
    document.recompute()
    assert {analysis.Status for analysis in (on_path, by_hand, by_ram)} == {"Up to date"}
    result = cad.run(on_path)
    distance, _, rate = trapezoid(result["time"], 0.2, 0.5, 3)
    assert_follows(result, START - distance, -rate + 0j)
    # The elbow is held, so the arm is a lever with the payload at its tip.
    assert cad.run(by_hand)["hand.effort"][0] == pytest.approx(PAYLOAD * G)
    assert cad.run(by_ram)["lift.pressure"][0] == pytest.approx(PAYLOAD * G / (math.pi / 4 * 0.02**2))


@pytest.mark.parametrize("kind", ["sketch", "wire", "edge of the frame"])
@pytest.mark.parametrize("is_moved", [False, True])
def test_plain_solids_with_no_assembly(kind, is_moved):
    bench, elbow = Bench(), apex(0j, 1000 * UPPER, TIP, 1000 * FORE)
    frame = bench.add("frame", drilled(block(-40, 400, -40, 200, -30, 0), 0j))
    links = bench.strap("upper", 0j, elbow, 0), bench.strap("fore", elbow, TIP, THICK)
    tip = links[1], element_at(links[1].Shape, "Edge", TIP.real, TIP.imag)
    edge = line(TIP, TIP - 240j)
    if kind == "sketch":
        path = bench.parts["route"] = route(frame, edge)
    elif kind == "wire":
        path = bench.add("route", edge.toShape()), "Edge1"
    else:
        middles = [each.CenterOfMass for each in frame.Shape.Edges]
        path = frame, f"Edge{1 + next(n for n, at in enumerate(middles) if at.isEqual(V(400, 80, 0), 1e-6))}"
    if is_moved:
        bench.move_all(
            FreeCAD.Placement(V(500, -300, 70), FreeCAD.Rotation(V(0, 1, 0), 30))
        )  # the plane keeps its x axis
    analysis = bench.analysis(driven=None, positions=0, auto_update=False)
    for link in links:
        cad.add_link_properties(analysis, link, mass=0.0, inertia=0.0)
    cad.add_point_mass(analysis, tip, PAYLOAD)
    cad.add_path(analysis, tip, path, 0.5, by=["frame:upper", "upper:fore"], acceleration=3)
    result = cad.run(analysis)
    distance, _, rate = trapezoid(result["time"], 0.24, 0.5, 3)
    assert result["time"][-1] == pytest.approx(0.24 / 0.5 + 0.5 / 3)
    assert_follows(result, START - 1j * distance, -1j * rate, [driver.name for driver in result.mechanism.drivers])
    assert not kinds(result) - {"massless", "mass_replaced"}


def test_the_duration_that_is_advised_is_enough():
    analysis, path = following(line(TIP, TIP - 100), duration=0.1, acceleration=3.0)
    with pytest.raises(fk.InputError, match=r"needs 0\.365149 s at least"):  # 2·√(0.1/3) is 0.3651484
        cad.run(analysis)
    cad.edit(path, duration="0.365149 s")
    assert cad.run(analysis)["time"][-1] == pytest.approx(0.365149)
