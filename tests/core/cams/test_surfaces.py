"""Cams as they are to be made."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from cams import cycloidal, edges, lift, measured, polygon, sliding, swinging, tangent_cam
from mechanisms import assert_close

import freecad_kinetics as fk


def remade(mechanism, outline, **values):
    *others, cam = mechanism.joints
    return replace(mechanism, joints=[*others, replace(cam, profile=fk.CamEdges(edges=outline), **values)])


def assert_same_motion(mechanism, other, joint="guide"):
    """Between the rows that are on a jump."""
    first, second = (fk.analyze(replace(each, settings=fk.Settings(positions=998))) for each in (mechanism, other))
    for name, within in (("position", 1e-7), ("acceleration", 1e-4)):
        expected, got = (result[f"{joint}.{name}"][1:-1] for result in (first, second))
        assert np.abs(got - expected).max() < within * np.abs(expected).max()
    assert not second.findings


def kinds(outline):
    return sorted("spline" if edge.knots else ("line", "arc")[len(edge.points) - 2] for edge in outline)


def distances(points, others):
    return np.abs((points @ [1, 1j])[:, None] - others).min(axis=1)


@pytest.mark.parametrize("shape", ["cycloidal", "harmonic", "polynomial", "trapezoidal"])
@pytest.mark.parametrize("follower", [{"radius": 0.01, "offset": 0.008}, {"face": 0.0}, {}])
def test_the_edges_give_the_lift_again(shape, follower):
    mechanism = sliding(lift(shape), 0.05, **follower)
    surface = fk.cam_surface(mechanism, "lobe")
    (outline,) = surface.edges
    assert kinds(outline) == ["arc"] * 2 + ["spline"] * (6 if shape == "trapezoidal" else 2)
    assert surface.is_closed and max(len(edge.points) for edge in outline) < 250
    assert_same_motion(mechanism, remade(mechanism, outline))


@pytest.mark.parametrize("way", [1, -1])
def test_a_small_lift_of_a_swinging_follower_is_as_true(way):
    mechanism = swinging(lift(travel=-0.004, lifts="P", way=way), 0.06j, 0.12 + 0.06j, speed=20.0 * way, radius=0.01)
    assert_same_motion(mechanism, remade(mechanism, fk.cam_surface(mechanism, "lobe").edges[0]), "P")


@pytest.mark.parametrize("way", [1, -1])
def test_the_table_has_the_textbook_profile_by_half_degrees(way):
    surface = fk.cam_surface(sliding(lift(way=way), 0.05, radius=0.01), "lobe")
    table, turn = surface.table, np.radians(np.arange(721) / 2)
    assert surface.units == {"angle": "rad"} | dict.fromkeys(["lift", "x", "y", "roller x", "roller y"], "m")
    height, slope, _ = cycloidal(turn)
    back = np.exp(-1j * way * turn)
    center, normal = 1j * (0.05 + height), 1j * (0.05 + height) - way * slope
    expected = {"angle": way * turn, "lift": height}
    for name, points in (("roller ", center * back), ("", (center - 0.01 * normal / abs(normal)) * back)):
        expected |= {f"{name}x": points.real, f"{name}y": points.imag}
    for name, values in expected.items():
        assert_close(table[name], values, 1e-9)


def test_each_wall_of_a_groove_gives_the_lift():
    mechanism = sliding(lift(), 0.05, radius=0.008, groove=True)
    surface = fk.cam_surface(mechanism, "lobe")
    outer, inner = surface.edges
    assert_same_motion(mechanism, remade(mechanism, inner, groove=False))
    pulled = sliding(lift(), 0.05, radius=0.008, preload=-400)
    assert_same_motion(mechanism, remade(pulled, outer))
    # The rows go clockwise round a cam that turns the other way, so the left wall is the outer one.
    assert [surface.table[f"{side}y"][0] for side in ("left ", "", "right ")] == pytest.approx([0.058, 0.05, 0.042])


def test_an_open_groove_has_round_ends_and_turns_its_corner():
    slot = edges((0.05j - 0.03, 0.05j + 0.02), (0.05j + 0.02, 0.02j + 0.05))
    surface = fk.cam_surface(sliding(slot, 0.05, radius=0.005, groove=True), "lobe")
    (outline,), (points,) = surface.edges, surface.points
    assert surface.is_closed and kinds(outline) == ["arc"] * 3 + ["line"] * 4
    assert all(
        edge.points[-1] == after.points[0] for edge, after in zip(outline, [*outline[1:], outline[0]], strict=True)
    )
    middle = np.interp(np.linspace(0, 2, 4001), [0, 1, 2], [0.05j - 0.03, 0.05j + 0.02, 0.02j + 0.05])
    assert distances(points, middle) == pytest.approx(0.005, abs=1e-7)
    for side in ("left", "right"):
        wall = np.column_stack([surface.table[f"{side} {axis}"] for axis in "xy"])
        assert distances(wall[np.isfinite(wall[:, 0])], middle) == pytest.approx(0.005, abs=1e-7)


def test_a_circle_is_arcs_and_given_edges_stay_as_they_are():
    disc = fk.cam_surface(sliding(fk.CamCircle(center=(0, 0.01)), 0.05, radius=0.01), "lobe")
    assert kinds(disc.edges[0]) == ["arc", "arc"]
    assert distances(np.vstack([disc.points[0], *(edge.points for edge in disc.edges[0])]), [0.01j]) == pytest.approx(
        0.03
    )
    profile, _ = tangent_cam()
    assert fk.cam_surface(sliding(profile, 0.04, radius=0.01), "lobe").edges == (profile.edges,)


def test_measured_points_give_the_curve_that_was_analysed():
    turn = np.radians(np.arange(0, 360, 4))
    mechanism = sliding(measured(0.05 * np.cos(turn) + 0.04j * np.sin(turn), 1e-6), 0.05, radius=0.01)
    assert_same_motion(mechanism, remade(mechanism, fk.cam_surface(mechanism, "lobe").edges[0]))


def test_a_sector_stays_open():
    rise = fk.CamLift(of="O", lifts="guide", moves=[fk.CamMove(shape="cycloidal", travel=0.02, over=2.0)])
    surface = fk.cam_surface(sliding(rise, 0.05, radius=0.01), "lobe")
    assert not surface.is_closed and np.hypot(*surface.points[0][[0, -1]].T) == pytest.approx([0.06, 0.04])
    assert surface.table["angle"][-1] == pytest.approx(2.0) and surface.table["lift"][-1] == pytest.approx(0.02)


@pytest.mark.parametrize("follower", [{"radius": 0.02}, {"face": 0.0}, {"radius": 0.02, "groove": True}])
def test_an_undercut_cam_is_refused_with_its_place(follower):
    with pytest.raises(fk.InputError, match="'lobe' is undercut, drawn at x = ") as refused:
        fk.cam_surface(sliding(lift(over=40), 0.03, **follower), "lobe")
    x, y = map(float, re.search(r"x = (\S+) mm, y = (\S+) mm", str(refused.value)).groups())
    assert refused.value.finding.kind == "undercut" and 20 < math.hypot(x, y) < 80


@pytest.mark.parametrize(
    "middle",
    [polygon(0.05j - 0.04, 0.05j + 0.04, 0.044j + 0.04, 0.044j - 0.04), edges((0.004 - 0.05j, 0.05j, -0.004 - 0.05j))],
)
def test_a_groove_that_runs_into_itself_is_refused(middle):
    with pytest.raises(fk.InputError, match="undercut, drawn at x = "):
        fk.cam_surface(sliding(middle, 0.05, radius=0.005, groove=True), "lobe")


def test_another_name_is_refused():
    with pytest.raises(fk.InputError, match="no cam joint 'guide'. Use 'lobe'"):
        fk.cam_surface(sliding(lift(), 0.05), "guide")
