"""The motions of FreeCAD 1.1's simulations, against closed forms and, from 1.1, against FreeCAD's own animation."""

import cmath
import math
import re

import FreeCAD

import numpy as np
import pytest
from documents import ALONG_X, ANGLE, VERSION, Rig, V, box, frame, pose, slider_crank, solved, warnings_of
from mechanisms import assert_close, assert_same_results

import freecad_kinetics as fk
from freecad_kinetics import cad

ANIMATES = VERSION >= (1, 1)
STEP = 0.25
DOWN = FreeCAD.Placement(V(), FreeCAD.Rotation(V(1, 0, 0), 180))


def simulate(rig, *motions, start=0.0, end=2.0, step=STEP):
    """Each motion is a joint, its kind and a formula. FreeCAD's own classes for these need its GUI, and 1.1."""
    simulation = rig.document.addObject("App::FeaturePython", "Simulation")
    simulation.addExtension("App::GroupExtensionPython")
    times = {"aTimeStart": start, "bTimeEnd": end, "cTimeStepOutput": step}
    for name, value in times.items():
        simulation.addProperty("App::PropertyTime", name)
        setattr(simulation, name, value)
    simulation.addProperty("App::PropertyFloat", "fGlobalErrorTolerance").fGlobalErrorTolerance = 1e-9
    for joint, kind, formula in motions:
        motion = rig.document.addObject("App::FeaturePython", "Motion")
        for name, holds in (("Joint", "XLinkSubHidden"), ("MotionType", "Enumeration"), ("Formula", "String")):
            motion.addProperty(f"App::Property{holds}", name)
        motion.MotionType = ["Angular", "Linear"]
        motion.Joint, motion.MotionType, motion.Formula = joint, kind, formula
        simulation.addObject(motion)
    rig.simulation = simulation
    return rig.analysis(driven=None, positions=0)


def animated(rig, part):
    """Where FreeCAD's own solver puts a part in each frame: its x in mm, and its direction."""
    assert rig.assembly.generateSimulation(rig.simulation) == 0
    places, directions = [], []
    for number in range(1, rig.assembly.numberOfFrames()):
        rig.assembly.updateForFrame(number)
        along = part.Placement.Rotation.multVec(ALONG_X)
        places.append(part.Placement.Base.x)
        directions.append(complex(along.x, along.y))
    return np.array(places), np.array(directions)


def carriage(kind="Slider", drawn=0.0, swapped=False, backward=False):
    """A block at x = `drawn` that slides along x, with an arm pinned to the frame to settle the plane."""
    rig = Rig()
    rig.block = rig.part("block", box(20), frame(complex(drawn)))
    sides = [(rig.base, 0j), (rig.block, complex(drawn))][:: -1 if swapped else 1]
    frames = [frame(at, ALONG_X) * DOWN if backward else frame(at, ALONG_X) for _, at in sides]
    rig.guide = rig.joint_at(kind, "guide", *(part for part, _ in sides), *frames)
    rig.still = (rig.pin("O", rig.base, rig.bar("arm", 0j, 50 + 0j), 0j), "Angular", "0")
    return rig


def crank(kind="Revolute", drawn=0.0, swapped=False, flipped=(False, False)):
    """An arm at the angle `drawn`. `flipped` turns the joint's axis over on the frame and on the arm."""
    rig = Rig()
    rig.arm = rig.part("arm", box(50), pose(0j, cmath.rect(1, drawn)))
    frames = [own * DOWN if flip else own for own, flip in zip((frame(0j), rig.arm.Placement), flipped, strict=True)]
    order = slice(None, None, -1 if swapped else 1)
    rig.hinge = rig.joint_at(kind, "O", *(rig.base, rig.arm)[order], *frames[order])
    return rig


def direction(result, drawn):
    return np.exp(1j * (drawn + result["arm.rotation"]))


def line(slope, offset=0.0):
    return lambda t: (offset + slope * t, slope + 0 * t, 0 * t)


def ramp(t):
    return np.clip(2 * t, 1, 3), 2.0 * ((t >= 0.5) & (t < 1.5)), 0 * t


def area_under_ramp(t):
    return np.select([t < 0.5, t < 1.5], [t, t * t + 0.25], 3 * t - 2), *ramp(t)[:2]


def speed_up_and_stop(t):
    speed = np.interp(t, [0, 0.5, 1, 1.5], [0, 2, 2, 0])
    position = np.select([t < 0.5, t < 1, t < 1.5], [2 * t * t, 2 * t - 0.5, 2 - 2 * (1.5 - t) ** 2], 2)
    return position, speed, np.select([t < 0.5, t < 1, t < 1.5], [4, 0, -4], 0)


PLAYED = {
    "2*-3^2 + time": line(1, 18),
    "-3^2 + time": line(1, -9),
    "1+-3^2 + time": line(1, 10),
    "--3^2 + time": line(1, -9),
    "2^3^2/64 + time": line(1, 8),
    "time/-2^2": line(0.25),
    "8/2/2*time - 1 - 2": line(2, -3),
    "(5. + 1E+1 + 2d1 + 25e-1)*time": line(37.5),
    "(arctan(1) + arcsin(0.5) + abs(-pi))*time": line(17 / 12 * math.pi),
    "(time + 1)^-2": lambda t: ((t + 1) ** -2, -2 * (t + 1) ** -3, 6 * (t + 1) ** -4),
    "3*sin(2*time)": lambda t: (3 * np.sin(2 * t), 6 * np.cos(2 * t), -12 * np.sin(2 * t)),
    "rampstep(time, 0.5, 1, 1.5, 3)": ramp,
    "rampstep(2*time, 1, 1, 3, 3)": ramp,
    "piecewise(time, functions(1, 2*time, 3), transitions(0.5, 1.5))": ramp,
    "spline(time, 1, 0, 0, 0.5, 1, 1, 2, 1.5, 0)": lambda t: (
        np.interp(t % 1.5, [0, 1, 1.5], [0, 2, 0]),
        np.where(t % 1.5 < 1, 2, -4),
        0 * t,
    ),
    "integral(time, 2 + 3)": line(5),
    "integral(2*time, 2)": line(4),
    "integral(time, piecewise(time, functions(1, 2), transitions(-0.5)))": line(2, 0.5),
    "integral(time, rampstep(time, 0.5, 1, 1.5, 3))": area_under_ramp,
    "integral(time, rampstep(time, 0, 0, 0.5, 2) + rampstep(time, 1, 0, 1.5, -2))": speed_up_and_stop,
}
# FreeCAD 1.1 fails on these, though its own help offers exp and arctan.
NOT_PLAYED = {
    "2*exp(time/2)": lambda t: (2 * np.exp(t / 2), np.exp(t / 2), np.exp(t / 2) / 2),
    "arctan(time)": lambda t: (np.arctan(t), 1 / (1 + t * t), -2 * t / (1 + t * t) ** 2),
    ".5*PI*Time": line(math.pi / 2),
    "2*-time^2": lambda t: (-2 * t * t, -4 * t, -4 + 0 * t),
    "initialValue + time": line(1, 7),
    "spline(time, 3, 0, 0, 1, 2, 2, 4)": line(2),
    "integral(time, 3*(time - 1)^2/2)": lambda t: (((t - 1) ** 3 + 1) / 2, 1.5 * (t - 1) ** 2, 3 * (t - 1)),
    "integral(time, integral(time, -2))": lambda t: (-t * t, -2 * t, -2 + 0 * t),
    "integral(time, integral(time, piecewise(time, functions(0, 2, 0), transitions(0.5, 1.5))) + 1)": area_under_ramp,
}


@pytest.mark.parametrize("start", [0.0, 0.75])
@pytest.mark.parametrize("formula", PLAYED | NOT_PLAYED)
def test_formula(formula, start):
    rig = carriage(drawn=7.0)
    result = solved(simulate(rig, (rig.guide, "Linear", formula), rig.still, start=start))
    position, speed, acceleration = (PLAYED | NOT_PLAYED)[formula](np.arange(start, 2.1, STEP))
    assert_close(7 + 1000 * result["guide.position"], position)
    assert_close(1000 * result["guide.velocity"], speed)
    assert_close(result["guide.effort"], 7850e-6 * acceleration / 1000, floor=1e-14)
    if ANIMATES and formula in PLAYED:
        assert_close(7 + 1000 * result["guide.position"], animated(rig, rig.block)[0])


@pytest.mark.parametrize("kind", ["Slider", "Cylindrical"])
@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize("backward", [False, True])
def test_linear_motion_goes_the_way_of_the_joint(kind, swapped, backward):
    rig = carriage(kind, 7.0, swapped, backward)
    motions = [(rig.guide, "Linear", "3 + 4*time^2"), rig.still]
    if kind == "Cylindrical":
        motions.append((rig.guide, "Angular", "0"))
    result = solved(simulate(rig, *motions, start=0.5))
    x = 1000 * result["block.x"] - 10
    assert_close(x, (-1) ** (swapped + backward) * (3 + 4 * np.arange(0.5, 2.1, STEP) ** 2))
    if ANIMATES:
        assert_close(x, animated(rig, rig.block)[0])


@pytest.mark.parametrize("kind", ["Revolute", "Cylindrical"])
@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize("flipped", [(False, False), (True, True), (True, False), (False, True)])
def test_angular_motion_goes_the_way_of_the_joint(kind, swapped, flipped):
    rig = crank(kind, 0.4, swapped, flipped)
    analysis = simulate(rig, (rig.hinge, "Angular", "0.1 + time^2"), start=0.5)
    turned = direction(solved(analysis), 0.4)
    # The angle is about the axis of the joint's first part.
    assert_close(turned, np.exp(1j * (-1) ** (swapped + flipped[swapped]) * (0.1 + np.arange(0.5, 2.1, STEP) ** 2)))
    assert "half a turn" not in warnings_of(analysis)
    if ANIMATES:
        assert_close(turned, animated(rig, rig.arm)[1])


@pytest.mark.parametrize(
    ("drawn", "first", "away"),
    [
        (0, 1.57, False),
        (0, 1.58, True),
        (0, -1.58, True),
        (0, 4.7, True),
        (0, 4.72, False),
        (1, 2, False),
        (2, 0, True),
    ],
)
def test_start_that_freecad_animates_half_a_turn_away(drawn, first, away):
    rig = crank(drawn=drawn)
    analysis = simulate(rig, (rig.hinge, "Angular", f"{first} + (time - 1)"), start=1.0)
    turned = direction(solved(analysis), drawn)
    assert_close(turned, np.exp(1j * (first + np.arange(0, 1.1, STEP))))
    assert ("half a turn" in warnings_of(analysis)) == away
    if ANIMATES:
        assert_close(-turned if away else turned, animated(rig, rig.arm)[1])


def test_advice_on_half_a_turn_works():
    rig = slider_crank()
    analysis = simulate(rig, (rig.joints["O"], "Angular", "2.5 + time"))
    rig.simulation.Group[0].Formula += " + " + re.search(r"add (\S+) to the formula", warnings_of(analysis))[1]
    assert "half a turn" not in warnings_of(analysis)
    assert_close(solved(analysis)["crank.rotation"], np.arange(0, 2.1, STEP))
    if ANIMATES:
        assert_close(animated(rig, rig.crank)[1], np.exp(1j * (ANGLE + np.arange(0, 2.1, STEP))))


@pytest.mark.parametrize(
    ("speed", "step", "slips"), [(6.2, STEP, False), (6.4, STEP, True), (20, STEP, False), (1, 2.0, False)]
)
def test_time_step_over_which_freecad_slips_half_a_turn(speed, step, slips):
    rig = crank()
    analysis = simulate(rig, (rig.hinge, "Angular", f"{speed}*time"), end=4 * step, step=step)
    turned = direction(solved(analysis), 0.0)
    assert_close(turned, np.exp(1j * speed * step * np.arange(5)))
    assert ("slip half a turn" in warnings_of(analysis)) == slips
    if ANIMATES:
        assert_close(turned * (-1) ** (slips * np.arange(5)), animated(rig, rig.arm)[1])


def test_export_gives_the_same_results_and_names_the_corners(tmp_path):
    rig = slider_crank()
    formula = (
        "integral(time, rampstep(time, 1, 0, 2, 3)) + rampstep(time, 1.25, 0, 1.5, -1)"
        " + spline(time, 3, 0, 0, 1, 1, 3, 0)"
    )
    analysis = simulate(rig, (rig.joints["O"], "Angular", formula), start=1.0, end=3.0, step=0.05)
    assert "ends are taken to be natural" in warnings_of(analysis)
    fk.save(cad.mechanism(analysis), tmp_path / "exported.toml")
    results = solved(analysis), fk.analyze(fk.load(tmp_path / "exported.toml"))
    assert_same_results(*results)
    for result in results:
        assert "speed of driver 'O' jumps at 0.25 s, 0.5 s. The inertia force there is unbounded" in result.warnings[0]


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("2,5*time", "from ',5\\*time' on.* decimal point"),
        ("2 time", "each product with"),
        ("(2*time", "ends too early"),
        ("2*", "ends too early"),
        ("2*-.5*time", "Write -0.5"),
        ("log(time)", "'ln' or 'log10'"),
        ("speed*time", "'speed' is not known"),
        ("1e999*time", "a number in it"),
        ("rampstep(time, 0, 1)", "five values"),
        ("piecewise(time, functions(1, 2, 3), transitions(1))", "one function more"),
        ("spline(time, 1, 0, 0, 1, 1)", "no value at 1.25 s"),
        ("spline(time, 2, 0, 0, 1, 1, 2, 0)", "Give 1, 3 or 5"),
        ("integral(time, sin(time))", r"not sin\(time\). Write the integral out"),
        ("integral(time, time/0)", "Write the integral out"),
        ("integral(time)", r"integral\(time, what"),
        pytest.param("(" * 900 + "time" + ")" * 900, "nested too deeply", id="deep"),
        pytest.param("1+" * 1000 + "time", "longer than 2000", id="long"),
    ],
)
def test_formula_that_cannot_be_used_is_named(formula, message):
    rig = crank()
    analysis = simulate(rig, (rig.hinge, "Angular", formula))
    assert re.search(f"The motion 'Motion' is not used.*{message}", warnings_of(analysis))
    with pytest.raises(fk.InputError, match=f"{message}.* no driver"):
        cad.run(analysis)


def test_motions_that_the_joint_cannot_follow_are_named():
    rig = crank("Cylindrical")
    motions = [(rig.hinge, kind, formula) for kind, formula in (("Linear", "1"), ("Angular", "time"), ("Angular", "2"))]
    analysis = simulate(rig, *motions)
    assert "'Motion' is not used. 'O' does not move that way" in warnings_of(analysis)
    assert "'Motion002' is not used. An earlier motion moves 'O'" in warnings_of(analysis)
    assert_close(solved(analysis)["arm.rotation"], np.arange(0, 2.1, STEP))
