"""Cams and Geneva drives in a scene: their contours, and where their forces are drawn."""

import math
from dataclasses import replace

import cams
import numpy as np
import pytest
from mechanisms import pin

import freecad_kinetics as fk
from freecad_kinetics.core.inner import linkage_of
from freecad_kinetics.presentation.cams.contours import drawn_contact
from freecad_kinetics.presentation.plots.scene import Stage, View

ECCENTRIC = fk.CamCircle(center=(0, 0.01))


def shapes(stage, row, **view):
    return {shape.key: shape.points for shape in stage.scene(row, View(**view)).shapes}


def anchor(stage, row, name, **view):
    return next(label.anchor for label in stage.scene(row, View(**view)).labels if label.key.startswith(name))


def distance(point, line):
    start, span = line[:-1][np.diff(line) != 0], np.diff(line)[np.diff(line) != 0]
    return np.abs(start + span * np.clip(((point - start) / span).real, 0, 1) - point).min()


def center(result, row):
    return 0.01j * np.exp(1j * result["cam.rotation"][row])


@pytest.mark.parametrize("friction", [0, 0.2])
def test_a_cam_turns_with_its_link_and_its_force_starts_where_the_roller_touches(friction):
    result = fk.analyze(cams.sliding(ECCENTRIC, 0.06, radius=0.01, friction=friction, positions=13))
    stage = Stage(result)
    low, high = stage.bounds()
    assert (low.real, low.imag, high.real) == pytest.approx((-0.05, -0.05, 0.05), abs=5e-4)
    for row in range(13):
        drawn, roller = shapes(stage, row), 1j * result["R.y"][row]
        assert np.abs(drawn["contour lobe cam"] - center(result, row)) == pytest.approx(0.04)
        assert np.abs(drawn["contour lobe roller"] - roller) == pytest.approx(0.01)
        for link in (None, "cam", "follower"):
            assert anchor(stage, row, "joint lobe", link=link) == pytest.approx(
                0.8 * roller + 0.2 * center(result, row)
            )
        assert not any(key.startswith("joint lobe") and key.endswith("couple") for key in drawn)
    assert [key for key in shapes(stage, 0, link="cam") if key.startswith("contour")] == ["contour lobe cam"]


def test_a_groove_has_two_walls_and_its_force_is_on_the_one_that_bears():
    result = fk.analyze(cams.sliding(ECCENTRIC, 0.06, radius=0.01, groove=True, speed=200, preload=0, positions=13))
    stage, force = Stage(result), result["lobe.normal_force"]
    for row, wall in ((force.argmax(), 0.04), (force.argmin(), 0.06)):
        drawn, middle = shapes(stage, row), center(result, row)
        assert np.abs(drawn["contour lobe wall"] - middle) == pytest.approx(0.06)
        assert np.abs(drawn["contour lobe other wall"] - middle) == pytest.approx(0.04)
        assert abs(anchor(stage, row, "joint lobe") - middle) == pytest.approx(wall)


def test_a_face_reaches_as_far_as_its_contact_goes_and_a_yoke_has_two():
    result = fk.analyze(cams.sliding(ECCENTRIC, 0.05, face=0, groove=True, positions=13))
    stage = Stage(result)
    for row in range(13):
        drawn, top = shapes(stage, row), center(result, row) + 0.04j
        assert anchor(stage, row, "joint lobe") == pytest.approx(top)
        assert distance(top, drawn["contour lobe face"]) < 1e-9
        assert distance(top - 0.08j, drawn["contour lobe other face"]) < 1e-4
        assert 0.02 < abs(np.diff(drawn["contour lobe face"])) < 0.035


@pytest.mark.parametrize(("follower", "expected"), [({"face": 0}, 0.05j), ({"radius": 0.01}, 0.024 + 0.042j)])
def test_a_cam_is_marked_where_it_touches_and_not_at_its_followers_point(follower, expected):
    mechanism = cams.sliding(ECCENTRIC, 0.05, offset=0.03, **follower)
    assert drawn_contact(linkage_of(mechanism).pair("lobe")) == pytest.approx(expected)


def test_of_a_huge_rail_on_the_ground_only_the_part_near_the_mechanism_is_drawn():
    rail = fk.Cam(name="rail", links=("ground", "rod"), at="B", groove=True, profile=fk.CamCircle(center=(0.2, -5)))
    mechanism = fk.Mechanism(
        points={"O": (0, 0), "A": (0, 0.05), "B": (0.2, 0)},
        links=[fk.Link(name="crank", points=["O", "A"]), fk.Link(name="rod", points=["A", "B"], mass=1)],
        joints=[pin("O", "ground", "crank"), pin("A", "crank", "rod"), rail],
        drivers=[fk.Driver(name="motor", joint="O", speed=10)],
        settings=fk.Settings(positions=13),
    )
    stage = Stage(result := fk.analyze(mechanism))
    lines = [shape.points for shape in stage.contours(3) if shape.key.startswith("contour rail cam")]
    assert np.abs(np.concatenate(lines) - (0.2 - 5j)) == pytest.approx(5) and np.abs(np.concatenate(lines)).max() < 1.5
    assert min(distance(complex(result["B.x"][3], result["B.y"][3]), line) for line in lines) < 0.003


@pytest.mark.parametrize(("slots", "internal"), [(3, False), (4, False), (12, False), (6, True)])
@pytest.mark.parametrize("drawn", [0.2, 2.0, -2.8])
def test_a_genevas_pin_runs_in_a_slot_of_its_wheel_and_never_cuts_it(slots, internal, drawn):
    torque = fk.Torque(name="load", link="wheel", magnitude=2.0)
    mechanism = cams.geneva(slots, drawn, internal, loads=[torque], settings=fk.Settings(positions=25))
    stage = Stage(result := fk.analyze(mechanism))
    for row in range(25):
        lines, at = shapes(stage, row), complex(result["P.x"][row], result["P.y"][row])
        radius, gap = abs(lines["contour index pin"][0] - at), distance(at, lines["contour index wheel"])
        acts_at = anchor(stage, row, "joint index")
        if (abs(at - 0.1) < 0.1 * math.cos(math.pi / slots)) != internal:
            assert gap == pytest.approx(radius, rel=0.03) and acts_at == pytest.approx(at)
        else:
            assert gap >= 0.999 * radius
            assert internal or distance(acts_at, lines["contour index wheel"]) < 1e-4


def test_a_separated_row_has_its_shapes_no_arrows_and_a_label():
    result = fk.analyze(cams.sliding(ECCENTRIC, 0.05, face=0, speed=250, positions=13))
    stage = Stage(result)
    assert set(result.status) == {"ok", "separated"}
    for row, status in enumerate(result.status):
        scene = stage.scene(row, View(steady=True))
        assert all(shape.is_contour for shape in scene.shapes) == (status == "separated") and scene.shapes
        assert ([label.text for label in scene.labels] == ["separated: no forces"]) == (status == "separated")


def test_rows_past_the_end_of_an_open_profile_draw_nothing():
    sector = cams.edges((0.04 * np.exp(0.5j), 0.04j, 0.04 * np.exp(2.5j)))
    mechanism = cams.sliding(sector, 0.05, radius=0.01, positions=13)
    stage = Stage(result := fk.analyze(replace(mechanism, settings=fk.Settings(positions=13, travel=math.pi))))
    assert result.status[-1] == "unreachable" and np.isfinite(stage.bounds()).all()
    assert not shapes(stage, 12) and "contour lobe cam" in shapes(stage, 0)
