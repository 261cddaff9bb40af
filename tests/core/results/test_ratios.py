"""Speed ratios and mechanical advantages, against closed forms."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from mechanisms import CASES, EXAMPLES, ROOT, arm, assert_close, bar, pin

import freecad_kinetics as fk
from freecad_kinetics.formats.requests import Request, path_dimension
from freecad_kinetics.formats.result_tables import as_json

SLIDER_CRANK = fk.load(ROOT / "tests" / "released" / "format_1_dimensioned.toml")  # 30 and 50 mm, drawn upright
TOGGLE = fk.load(EXAMPLES / "toggle_press.toml")


def driven(mechanism, settings, **driver):
    return fk.analyze(replace(mechanism, drivers=[fk.Driver(name="motor", joint="O", **driver)], settings=settings))


@pytest.mark.parametrize(
    ("settings", "driver"),
    [
        (fk.Settings(positions=24), {"speed": -3.0}),
        (fk.Settings(positions=24, duration=2), {"acceleration": 2.0}),
        (fk.Settings(positions=1), {"start": 0.4}),
    ],
    ids=["steady", "from rest", "held"],
)
def test_slider_crank(settings, driver):
    result = driven(SLIDER_CRANK, settings, **driver)
    angle = math.pi / 2 + result["O.position"]
    x, y = 0.03 * np.cos(angle), 0.03 * np.sin(angle)
    ratio = -y * (1 + x / np.sqrt(0.05**2 - y**2))
    for column, expected in {
        "guide.ratio": ratio,
        "guide.advantage": 1 / abs(ratio),
        "S.path_advantage": 1 / abs(ratio),
        "A.vx_ratio": -y,
        "A.vy_ratio": x,
        "A.speed_ratio": 0 * x + 0.03,
        "O.ratio": 0 * x + 1,
    }.items():
        assert_close(result[column], expected)
    assert [result.units[name] for name in ("guide.ratio", "guide.advantage", "O.ratio")] == ["m/rad", "N/(N*m)", ""]


def test_four_bar():
    result = fk.analyze(fk.load(EXAMPLES / "by_lengths.toml"))
    a, b = (result[f"{name}.x"] + 1j * result[f"{name}.y"] for name in "AB")
    crank, coupler, rocker = np.angle([a, b - a, b - 0.3])
    assert_close(result["Q.ratio"], 0.08 * np.sin(crank - coupler) / (0.2 * np.sin(rocker - coupler)))


def test_a_toggles_advantage_is_over_the_effort_where_that_acts():
    result = fk.analyze(TOGGLE)
    lean = math.radians(30) + result["O.position"]
    assert_close(result["ram.ratio"], -0.24 * np.sin(lean))
    assert_close(result["ram.advantage"], 1 / (2 * np.tan(lean)))
    assert_close(result["ram.advantage"] * result["push.effort"], 0 * lean + 5000)
    assert result.units["ram.advantage"] == ""


def test_the_advantage_is_infinite_at_a_dead_centre():
    result = driven(SLIDER_CRANK, fk.Settings(positions=5), speed=1.0)
    assert result["guide.advantage"] == pytest.approx([1 / 0.03, math.inf] * 2 + [1 / 0.03])


def test_twin_cylinders_each_count():
    rams = [fk.Cylinder(name=name, links=("ground", "arm"), at=((1, -1), (1, 0))) for name in "LR"]
    lift = fk.Mechanism(
        links=[fk.Link(name="arm", points=((0, 0), (2, 0)))],
        joints=[pin("O", "ground", "arm", (0, 0)), *rams],
        drivers=[fk.Driver(name="lift", joint="O", by=("L", "R"))],
    )
    result = fk.analyze(lift)
    assert (result["L.ratio"][0], result["O.advantage"][0]) == pytest.approx((1, 2))
    assert result.units["O.advantage"] == "N*m/N"


@pytest.mark.parametrize("driver", [{"speed": 2.0}, {"acceleration": 2.0}])
def test_springs(driver):
    springs = [
        fk.Spring(name="coil", links=("ground", "crank"), at=((0.04, 0), "A"), stiffness=1.0),
        fk.TorsionSpring(name="clock", links=("crank", "ground"), stiffness=1.0),
    ]
    result = driven(replace(SLIDER_CRANK, loads=springs), fk.Settings(positions=9, duration=2), **driver)
    assert_close(result["coil.ratio"], 0.04 * result["A.y"] / result["coil.length"])
    assert_close(result["clock.ratio"], -np.ones(9))


@pytest.mark.parametrize("shoulder", [0.0, 1.0])
def test_they_are_to_the_first_moving_driver_with_the_others_held(shoulder):
    robot = fk.Mechanism(
        points={"O": (0, 0), "E": (1, 0), "T": (1, 0.5)},
        links=[bar("upper", "OE"), bar("fore", "ET")],
        joints=[pin("O", "ground", "upper"), pin("E", "upper", "fore")],
        drivers=[fk.Driver(name="a", joint="O", speed=shoulder), fk.Driver(name="b", joint="E", speed=2.0)],
        settings=fk.Settings(positions=5, duration=1),
    )
    result = fk.analyze(robot)
    assert_close(result["T.speed_ratio"], np.hypot(result["T.x"], result["T.y"]) if shoulder else np.full(5, 0.5))


@pytest.mark.parametrize("path", sorted(CASES.glob("*.toml")), ids=lambda path: path.stem)
def test_every_joints_ratio_gives_its_velocity(path):
    mechanism = fk.load(path)
    result = fk.analyze(mechanism)
    speeds = [speed for driver in mechanism.drivers if (speed := result[f"{driver.joint}.velocity"]).any()]
    for joint in mechanism.joints:
        ratio = result[f"{joint.name}.ratio"]
        assert np.isfinite(ratio[result.status == "ok"]).all()
        if len(speeds) == 1:
            assert_close(ratio * speeds[0], result[f"{joint.name}.velocity"])


def test_rows_out_of_reach_have_none():
    result = driven(
        fk.vary(SLIDER_CRANK, {"points.A.angle": 0, "points.S.distance": 0.02}),
        fk.Settings(positions=9, travel=2),
        speed=1.0,
    )
    assert (lost := result.status == "unreachable").any()
    for column in ("O.ratio", "guide.advantage", "A.speed_ratio"):
        assert (np.isnan(result[column]) == lost).all()


def test_they_are_known_but_neither_listed_nor_worked_out():
    result = fk.analyze(arm())
    assert not [name for name in (*result, *as_json(result)["units"]) if name.endswith(("ratio", "advantage"))]
    assert "_ratios" not in vars(result)
    assert "O.ratio" in result and "nothing.ratio" not in result
    assert_close(result["O.ratio"], pickle.loads(pickle.dumps(result))["O.ratio"])


def test_as_figures_and_limits():
    swept = fk.sweep(TOGGLE, {"points.S.distance": [0.12]}, ["ram.advantage.min", "ram.ratio.peak"])
    assert (swept["ram.advantage.min"][0], swept["ram.ratio.peak"][0]) == pytest.approx((3**0.5 / 2, 0.12))
    request = Request(
        ["points.A.distance=10mm:40mm"],
        lambda path: path_dimension(SLIDER_CRANK, path),
        [],
        "A.path_advantage.min",
        ["A.speed_ratio.peak <= 25 mm/rad", "A.path_advantage.min >= 1 lbf/(lbf*in)"],
    )
    best = request.run(SLIDER_CRANK, lambda: fk.analyze(SLIDER_CRANK)).best
    assert best.values["points.A.distance"] == pytest.approx(0.025, rel=1e-3)


def test_a_link_carries_a_point_of_no_mass_and_is_otherwise_the_same():
    plain = fk.slider_crank(crank=0.03, rod=0.1, angle=0.0, speed=2.0, positions=13)
    crank, *others = plain.links
    crank = replace(crank, includes=[fk.PointMass(mass=0.0, at="tip")])
    marked = replace(plain, points={**plain.points, "tip": (0.03, 0.04)}, links=[crank, *others])
    result, before = fk.analyze(marked), fk.analyze(plain)
    assert_close(result["tip.speed_ratio"], np.full(13, 0.05))
    assert all(np.array_equal(result[name], before[name]) for name in before)
    longer = fk.analyze(fk.vary(marked, {f"links.{crank.name}.length": 0.04}))
    assert_close(longer["tip.speed_ratio"], np.full(13, math.hypot(0.04, 0.04)))
