"""Followers on circles and on straight flanks, against closed forms and equivalent linkages."""

import math
from dataclasses import replace

import numpy as np
import pytest
from cams import MASS, PRELOAD, STIFFNESS, edges, findings, sliding, swinging, tangent_cam
from mechanisms import GRAVITY, assert_close, assert_same_results, bar, changed, pin, vector, xy

import freecad_kinetics as fk
from freecad_kinetics.core.analysis import solve

E, SPEED = 0.01, 20.0
CIRCLE = fk.CamCircle(center=(E, 0))


def flat_force(angle):
    return PRELOAD + (STIFFNESS - MASS * SPEED**2) * E * np.sin(angle)


@pytest.mark.parametrize("radius", [0.0, 0.01])
def test_a_roller_or_a_knife_on_an_eccentric_is_a_slider_crank(radius):
    result = fk.analyze(sliding(CIRCLE, math.sqrt(0.05**2 - E**2), radius=radius))
    angle = result["O.position"]
    lean = np.arcsin(E * np.cos(angle) / 0.05)
    assert_close(result["R.y"], E * np.sin(angle) + 0.05 * np.cos(lean))
    assert_close(result["lobe.pressure_angle"], np.abs(lean))
    assert_close(result["lobe.curvature_radius"], 0.05 - radius, 1e-8)
    along = PRELOAD + STIFFNESS * result["guide.position"] + MASS * result["guide.acceleration"]
    assert_close(result["lobe.force"], along / np.cos(lean))
    assert result["lobe.position"][-1] == pytest.approx(-math.tau * 0.05)
    assert result.whole_cycles and not result.findings


@pytest.mark.parametrize(
    ("cam", "reach"), [({"radius": 0.01}, 0.04), ({"radius": 0.01, "inside": True, "groove": True}, 0.05)]
)
def test_a_swinging_roller_on_an_eccentric_is_a_four_bar(cam, reach):
    at = E + 0.05j
    mechanism = swinging(CIRCLE, at, 0.09 + 0.04j, **cam)
    linkage = replace(
        mechanism,
        points={**mechanism.points, "E": (E, 0)},
        links=[*mechanism.links, bar("rod", "ER")],
        joints=[*mechanism.joints[:2], pin("E", "cam", "rod"), pin("R", "rod", "arm")],
    )
    result, expected = fk.analyze(mechanism), fk.analyze(linkage)
    for name in ("arm.rotation", "arm.omega", "arm.alpha", "motor.effort", "P.fx", "O.fy"):
        assert_close(result[name], expected[name], 1e-8)
    assert_close(vector(result, "lobe", "f"), vector(expected, "R", "f"), 1e-8)
    assert_close(result["lobe.pressure_angle"], math.pi / 2 - expected["R.transmission_angle"], 1e-8)
    assert_close(np.abs(result["lobe.curvature_radius"]), reach, 1e-8)


def test_a_roller_in_a_ring_is_pressed_outwards():
    result = fk.analyze(sliding(CIRCLE, 0.05, radius=0.01, inside=True, preload=-300))
    assert set(result.status) == {"ok"}
    assert_close(result["lobe.curvature_radius"], -(math.hypot(E, 0.05) + 0.01), 1e-8)


def test_a_flat_face_on_an_eccentric_is_harmonic():
    result = fk.analyze(sliding(CIRCLE, 0.04, face=0.0, width=0.012))
    angle = result["O.position"]
    assert_close(result["guide.acceleration"], -E * SPEED**2 * np.sin(angle))
    assert_close(result["lobe.force"], flat_force(angle))
    assert_close(result["guide.moment"], -flat_force(angle) * E * np.cos(angle))
    assert_close(result["lobe.position"], E * (np.cos(angle) - 1))
    assert_close(result["lobe.velocity"], -E * SPEED * np.sin(angle), 1e-8)
    assert_close(result["lobe.acceleration"], -E * SPEED**2 * np.cos(angle), 1e-6)
    assert_close(result["lobe.pressure_angle"], 0 * angle)
    # For steel on steel, handbooks give 0.418·√(F·E/(b·R)).
    assert_close(result["lobe.contact_stress"], 0.4182 * np.sqrt(flat_force(angle) * 210e9 / (0.012 * 0.04)), 1e-4)


def test_a_tilted_face_has_that_pressure_angle():
    assert_close(fk.analyze(sliding(CIRCLE, 0.04, face=0.3))["lobe.pressure_angle"], 0.3)


def test_a_swinging_face_on_an_eccentric_is_a_slotted_lever():
    mechanism = swinging(CIRCLE, 0.02 + 0.04j, 0.1 + 0.05j, face=0.1)
    linkage = replace(
        mechanism, joints=[*mechanism.joints[:2], fk.Slot(name="S", links=("arm", "cam"), at=(E, 0), angle=0.1)]
    )
    result, expected = fk.analyze(mechanism), fk.analyze(linkage)
    for name in ("arm.rotation", "arm.omega", "arm.alpha", "motor.effort", "P.fx", "O.fy"):
        assert_close(result[name], expected[name], 1e-8)
    # The face passes its pivot at a distance, which tilts the way that its point moves.
    from_pivot = (0.02 + 0.04j - (0.1 + 0.05j)) * np.exp(-0.1j)
    along = ((E - (0.1 + 0.05j)) * np.exp(-0.1j)).real + expected["S.position"]
    assert_close(result["lobe.pressure_angle"], np.arctan(abs(from_pivot.imag / along)))
    assert_same_results(solve(mechanism, whole=True), result)


def test_a_roller_on_a_straight_flank_jumps_in_force_at_its_ends():
    profile, flank = tangent_cam()
    result = fk.analyze(sliding(profile, 0.04, speed=10, radius=0.01, width=0.01, positions=721))
    on_flank = result["O.position"] - (math.pi / 2 - flank)
    rows = (on_flank > 1e-9) & (np.tan(on_flank) < 0.04 * math.sin(flank) / 0.04) & (on_flank < 1)
    cosine = np.cos(on_flank[rows])
    assert_close(result["guide.acceleration"][rows], 100 * 0.04 * (2 - cosine**2) / cosine**3, 1e-8)
    assert np.isinf(result["lobe.curvature_radius"][rows]).all()
    assert_close(result["guide.acceleration"][on_flank < 0], 0, floor=1e-7)
    assert_close(result["lobe.contact_stress"][rows], 0.4182 * np.sqrt(result["lobe.force"][rows] * 210e9 / 1e-4), 1e-4)
    assert not findings(result, "cam_corner")


def test_a_rational_spline_is_the_circle_that_it_describes():
    corners = E + 0.04 * np.array([1, 1 + 1j, 1j, -1 + 1j, -1, -1 - 1j, -1j, 1 - 1j, 1])
    circle = fk.Edge([xy(point) for point in corners], [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4], [*[1, 0.5**0.5] * 4, 1])
    for height, follower in ((math.sqrt(0.05**2 - E**2), {"radius": 0.01}), (0.04, {"face": 0.0})):
        result, expected = (
            fk.analyze(sliding(profile, height, **follower)) for profile in (fk.CamEdges(edges=[circle]), CIRCLE)
        )
        for name in ("guide.acceleration", "motor.effort", "lobe.curvature_radius"):
            assert_close(result[name], expected[name], 1e-7)


def test_friction_on_a_flat_face_acts_where_it_touches():
    result = fk.analyze(sliding(CIRCLE, 0.04, face=0.0, friction=0.1))
    angle = result["O.position"]
    force, height = flat_force(angle), 0.04 + E * np.sin(angle)
    assert_close(result["motor.effort"], force * (E * np.cos(angle) + 0.1 * height))
    assert_close(result["lobe.friction_power"], 0.1 * force * SPEED * height)
    assert_close(result["lobe.normal_force"], force)


@pytest.mark.parametrize(("preload", "wall"), [(100, 0.04), (-100, 0.06)])
def test_friction_in_a_groove_acts_at_the_wall_that_is_pressed(preload, wall):
    result = fk.analyze(
        sliding(fk.CamCircle(center="O"), 0.05, radius=0.01, groove=True, friction=0.1, preload=preload, width=0.01)
    )
    assert_close(result["motor.effort"], 0.1 * 100 * wall)
    assert_close(result["lobe.normal_force"], preload)
    curvature = 1 / 0.01 + math.copysign(1 / wall, preload)
    assert_close(result["lobe.contact_stress"], 0.4182 * math.sqrt(100 * 210e9 / 0.01 * curvature), 1e-4)


def test_a_wedge_with_friction_is_a_screw():
    slope, mu = math.radians(20), 0.15
    ramp = edges((0.1 + 0.1j * math.tan(slope), -0.1 - 0.1j * math.tan(slope)))
    mechanism = sliding(ramp, 0.0, friction=mu)
    wedge = fk.Slider(name="O", links=("ground", "cam"), at=(0, -0.05), angle=math.pi)
    result = fk.analyze(
        changed(
            mechanism,
            joints=[wedge, *mechanism.joints[1:]],
            drivers=[fk.Driver(name="motor", joint="O", speed=0.01)],
            travel=0.05,
        )
    )
    load = PRELOAD + STIFFNESS * math.tan(slope) * result["O.position"]
    assert_close(result["motor.effort"], load * math.tan(slope + math.atan(mu)))


def test_a_bead_that_is_driven_round_a_hoop():
    mechanism = fk.Mechanism(
        links=[fk.Link(name="bead", points=[(0.5, 0)], mass=2)],
        joints=[
            fk.Cam(
                name="hoop", links=("ground", "bead"), at=(0.5, 0), groove=True, profile=fk.CamCircle(center=(0, 0))
            ),
            fk.Parallel(name="level", links=("ground", "bead"), at=(0.5, 0)),
        ],
        drivers=[fk.Driver(name="push", joint="hoop", speed=3)],
        gravity=GRAVITY,
        settings=fk.Settings(travel=math.pi),
    )
    result = fk.analyze(mechanism)
    angle = result["hoop.position"] / 0.5
    assert_close(result["push.effort"], 2 * 9.81 * np.cos(angle))
    assert_close(result["hoop.normal_force"], 2 * (9.81 * np.sin(angle) - 9 / 0.5), 1e-8)


def test_a_bar_between_two_curved_slots_is_a_coupler():
    points = {"O": (0, 0), "A": (0.02, 0.06), "B": (0.19, 0.12), "Q": (0.18, 0)}
    slots = [
        fk.Cam(name=at, links=("ground", "rod"), at=at, groove=True, profile=fk.CamCircle(center=center))
        for at, center in ("AO", "BQ")
    ]
    radius = math.hypot(0.02, 0.06)
    common = {"points": points, "gravity": GRAVITY, "settings": fk.Settings(positions=37, duration=0.6)}
    result = fk.analyze(
        fk.Mechanism(
            links=[bar("rod", "AB", 1)],
            joints=slots,
            drivers=[fk.Driver(name="motor", joint="A", speed=10 * radius)],
            **common,
        )
    )
    pins = [
        pin("O", "ground", "crank"),
        pin("A", "crank", "rod"),
        pin("B", "rocker", "rod"),
        pin("Q", "ground", "rocker"),
    ]
    links = [bar("crank", "OA"), bar("rod", "AB", 1), bar("rocker", "QB")]
    expected = fk.analyze(
        fk.Mechanism(links=links, joints=pins, drivers=[fk.Driver(name="motor", joint="O", speed=10)], **common)
    )
    for name in ("rod.alpha", "B.fx", "B.fy", "motor.power"):
        assert_close(result[name], expected[name], 1e-7)


def test_two_cams_on_one_follower_are_refused_with_the_way_out():
    mechanism = sliding(CIRCLE, 0.04, face=0.0)
    below = fk.Cam(name="below", links=("cam", "follower"), at=(0, -0.04), face=0.0, profile=CIRCLE)
    with pytest.raises(fk.InputError, match="keep one, as a groove"):
        fk.analyze(replace(mechanism, joints=[*mechanism.joints, below]))
