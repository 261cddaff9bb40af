"""Free motion with no friction and no stops, against closed forms and published figures."""

import math
from dataclasses import replace

import numpy as np
import pytest
from cams import MASS, PRELOAD, STIFFNESS, geneva, lift, sliding
from letting_go import G, block, energy, four_bar, kinds, pendulum, push, spring, swing_time
from mechanisms import EXAMPLES, GRAVITY, assert_close, bar, case, changed, pin, vector
from scipy.integrate import quad, solve_ivp

import freecad_kinetics as fk
from freecad_kinetics.core.free.integration import legs
from freecad_kinetics.core.progress import CancelledError, watched


def test_a_pendulum_keeps_the_time_of_its_elliptic_integral_and_loads_its_pin():
    result = fk.analyze(pendulum(duration=4 * swing_time(0.0), positions=5))
    assert result["H.position"] == pytest.approx(-math.pi / 2 * np.array([0, 1, 2, 1, 0]), abs=1e-8)
    assert result["H.force"] == pytest.approx(4 * G * np.array([0.25, 2.5, 0.25, 2.5, 0.25]))
    assert not kinds(result) and np.abs(result["energy_error"]).max() < 1e-7
    assert fk.internal_forces(result)["lid"].extremes("N")[1].value == pytest.approx(2.5 * 4 * G)


def test_the_rows_asked_for_do_not_change_the_answer():
    few, many = (fk.analyze(changed(case("free/double_pendulum"), duration=0.6, positions=count)) for count in (4, 31))
    assert_close(few["lower.rotation"], many["lower.rotation"][::10], 1e-13)
    assert few["upper.rotation"][0] == 0 and many["A.x"] ** 2 + many["A.y"] ** 2 == pytest.approx(0.25, abs=1e-14)
    one = fk.analyze(changed(case("free/double_pendulum"), positions=1))
    assert one["upper.alpha"] == pytest.approx(few["upper.alpha"][0])


def test_andrews_squeezer_reaches_the_published_state():
    result = fk.analyze(case("free/andrews"))
    assert result["O.position"][-1] == pytest.approx(15.87248509, rel=1e-8)
    assert result["O.velocity"][-1] == pytest.approx(1139.920302, rel=1e-7)
    assert result["E3.force"][-1] == pytest.approx(201.3856798, rel=1e-6)


def test_parallelograms_pass_their_change_points_as_a_pendulum():
    result = fk.analyze(changed(case("free/double_four_bar"), duration=2.0, positions=2))
    assert result["crank0.rotation"][-1] == pytest.approx(-6.341033361, rel=1e-7)
    assert np.abs(result["top1.rotation"]).max() < 1e-9 and kinds(result) == ["change_point"]


def test_a_triple_rocker_passes_the_dead_centres_of_every_link():
    result = fk.analyze(changed(four_bar(0.3j, 0.25 + 0.35j, 0.45, duration=1.2, speeds={"O": 12.0}), positions=301))
    assert set(result.status) == {"ok"} and not kinds(result)
    for joint in "OQ":  # each turns back, though the linkage never stops
        assert result[f"{joint}.velocity"].min() < 0 < result[f"{joint}.velocity"].max()
    assert result["kinetic_energy"].min() > 0.1
    assert_close(energy(result), energy(result)[0], 1e-7)
    assert_close(np.abs(vector(result, "B") - vector(result, "A")), abs(0.25 + 0.05j), 1e-13)


@pytest.mark.parametrize(
    "motor",
    [fk.Formula("6*(1 - velocity/150)", of="H"), fk.Table([0, 150], [6, 0], of="H", against="velocity")],
)
def test_a_motor_runs_up_along_its_curve(motor):
    mechanism = replace(
        pendulum(mass=0.12, loads=[fk.Torque(name="motor", link="lid", magnitude=motor)], duration=1.0), gravity=(0, 0)
    )
    result = fk.analyze(mechanism)
    assert_close(result["H.velocity"], 150 * (1 - np.exp(-4 * result["time"])), 1e-8)
    assert_close(result["motor.load"], 6 * np.exp(-4 * result["time"]), 1e-8)


def test_a_speed_beyond_the_motors_table_is_refused_with_its_time():
    motor = fk.Torque(name="motor", link="lid", magnitude=fk.Table([0, 100], [6, 6], of="H", against="velocity"))
    with pytest.raises(fk.InputError, match=r"At 0\.166.* s: Load 'motor'.*'H' gets to 100\.1 rad/s"):
        fk.analyze(replace(pendulum(mass=0.12, loads=[motor], duration=1.0), gravity=(0, 0)))


def test_a_pendulum_on_a_driven_cart():
    cart = block(mass=3.0, duration=1.5)
    mechanism = replace(
        cart,
        links=[*cart.links, fk.Link(name="bob", points=[(0, -0.5)], mass=1.0, inertia=0.0)],
        joints=[*cart.joints, pin("H", "block", "bob", "B")],
        drivers=[
            fk.Driver(
                name="drive",
                joint="ramp",
                motion=fk.Moves([fk.Move(shape="trapezoidal", travel=1, duration=1, ramp=0.5)]),
            )
        ],
    )
    result = fk.analyze(changed(mechanism, positions=16))

    def rates(time, state):
        gain = 4.0 if time < 0.5 else -4.0 if time < 1 else 0.0
        return [state[1], -(G * math.sin(state[0]) + gain * math.cos(state[0])) / 0.5]

    expected = solve_ivp(rates, (0, 1.5), [0, 0], t_eval=result["time"], rtol=1e-12, atol=1e-13).y[0]
    assert_close(result["H.position"], expected, 1e-7)
    assert_close(result["drive.effort"], 3 * result["block.ax"] + result["bob.ax"])
    assert np.abs(result["energy_error"]).max() < 1e-6 and not kinds(result)


def test_a_short_pulse_is_not_stepped_over():
    pulse = fk.Table([0, 7, 7, 7.001, 7.001, 10], [0, 0, 1000, 1000, 0, 0])
    for curve in (pulse, fk.Formula("piecewise(time, 0, 7, 1000, 7.001, 0)")):
        result = fk.analyze(block(loads=[push(curve)], duration=10.0, positions=2))
        assert result["ramp.velocity"][-1] == pytest.approx(0.5, rel=1e-6)


def test_a_stiff_damped_spring_takes_few_steps(monkeypatch):
    monkeypatch.setattr(legs, "MAX_STEPS", 1500)
    loads = [spring(2e10, damping=4e4), push(fk.Formula("1e6*sin(5*time)"))]
    result = fk.analyze(block(loads=loads, duration=2.0, positions=21))
    expected = (1e6 * np.exp(5j * result["time"]) / (2e10 - 2 * 25 + 5j * 4e4)).imag
    assert_close(result["ramp.position"][1:], expected[1:], 1e-5, floor=0)
    assert not kinds(result)


def test_the_step_limit_ends_a_run_and_names_the_frequency(monkeypatch):
    monkeypatch.setattr(legs, "MAX_STEPS", 200)
    result = fk.analyze(block(loads=[spring(2e8)], duration=1.0, speeds={"ramp": 1.0}))
    assert kinds(result) == ["step_limit"] and "1590 Hz" in result.findings[0].text
    assert result.status[-1] == "unreachable" and result.status[0] == "ok"


def test_it_shows_progress_and_can_be_cancelled():
    shares = []
    with (
        pytest.raises(CancelledError),
        watched(lambda done, planned: not planned or shares.append(done / planned) or shares[-1] < 0.3),
    ):
        fk.analyze(pendulum(duration=30.0))
    assert shares == sorted(shares) and 0.3 <= shares[-1] < 0.6


def test_a_third_crank_and_gears_are_let_go_too():
    crank = replace(changed(case("hard/third_crank"), mode="free", duration=1.0, travel=None, positions=41), drivers=())
    result = fk.analyze(crank)
    assert_close(energy(result), energy(result)[0], 0, floor=1e-6)
    assert np.ptp(result["kinetic_energy"]) > 0.1 and "indeterminate" in kinds(result)
    lid = pendulum(duration=swing_time(0.0) * 2**0.5, positions=2)
    geared = replace(
        lid,
        links=[*lid.links, fk.Link(name="fly", points=[(-0.1, 0)], mass=1, inertia=1 / 3 / 50**2)],
        joints=[
            *lid.joints,
            pin("F", "ground", "fly", (-0.1, 0)),
            fk.Gear(name="mesh", links=("lid", "fly"), at=("H", (-0.1, 0)), teeth=(500, 10)),
        ],
    )
    assert fk.analyze(geared)["H.position"][-1] == pytest.approx(-math.pi / 2)


def flywheel_cam(speed, **cam):
    plain = sliding(fk.CamCircle(center=(0.01, 0)), 0.04, face=0.0, **cam)
    links = [replace(plain.links[0], mass=1.0, inertia=0.01), plain.links[1]]
    return replace(plain, links=links, drivers=(), settings=fk.Settings(mode="free", duration=0.2, speeds={"O": speed}))


def test_a_flywheel_coasts_over_its_cam():
    result = fk.analyze(flywheel_cam(60.0))
    angle = result["O.position"]
    height = 0.01 * np.sin(angle)
    left = (0.01 + MASS * 1e-4) * 60**2 - 2 * PRELOAD * height - STIFFNESS * height**2
    assert_close(result["O.velocity"], np.sqrt(left / (0.01 + MASS * 1e-4 * np.cos(angle) ** 2)), 1e-8)
    assert_close(result["lobe.pressure_angle"], 0)


def test_a_follower_that_leaves_ends_the_run():
    result = fk.analyze(changed(flywheel_cam(250.0), duration=0.01))
    assert kinds(result) == ["separated"] and result.status[-1] == "unreachable"
    assert 0 <= result["lobe.normal_force"][result.status == "ok"][-1] < 1.5


def test_a_bead_leaves_a_dome_at_two_thirds_of_its_height():
    at = (0.5 * math.sin(0.1), 0.5 * math.cos(0.1))
    mechanism = fk.Mechanism(
        links=[fk.Link(name="bead", points=[at], mass=2)],
        joints=[
            fk.Cam(name="dome", links=("ground", "bead"), at=at, profile=fk.CamCircle(center=(0, 0))),
            fk.Parallel(name="level", links=("ground", "bead"), at=at),
        ],
        gravity=GRAVITY,
        settings=fk.Settings(mode="free", duration=1.0),
    )
    (finding,) = [each for each in fk.analyze(mechanism).findings if each.kind == "separated"]
    last = math.acos(2 / 3 * math.cos(0.1))
    time = quad(
        lambda root: 2 * root / math.sqrt(4 * G * (math.cos(0.1) - math.cos(0.1 + root**2))), 0, (last - 0.1) ** 0.5
    )[0]
    assert f"ends at {time:.5g} s" in finding.text


def test_a_geneva_crank_slows_while_it_turns_its_wheel():
    plain = geneva(4, math.pi, drivers=())
    links = [replace(plain.links[0], mass=1.0, center="O", inertia=0.05), plain.links[1]]
    result = fk.analyze(
        replace(plain, links=links, settings=fk.Settings(mode="free", duration=0.8, speeds={"O": 10.0}, positions=801))
    )
    assert result["wheel.rotation"][-1] == pytest.approx(-math.pi / 2) and result["O.velocity"][-1] == pytest.approx(10)
    assert result["O.velocity"].min() == pytest.approx(10 / math.sqrt(1 + 0.2 * (1 + 2**0.5) ** 2), rel=1e-4)


def test_a_freedom_with_no_inertia_is_refused_by_name_and_can_be_held():
    lid = pendulum(duration=0.2)
    mechanism = replace(lid, links=[*lid.links, bar("bob", "T", 1.0)], joints=[*lid.joints, pin("T", "lid", "bob")])
    with pytest.raises(fk.InputError, match="'bob' can move at 'T' with no inertia") as refusal:
        fk.analyze(mechanism)
    held = fk.Driver(name="held", joint=refusal.value.finding.remedies[0].subject)
    assert set(fk.analyze(replace(mechanism, drivers=[held])).status) == {"ok"}


def test_a_crank_with_no_inertia_is_named_when_it_gets_to_its_dead_centre():
    mechanism = case("free/motor_start")
    links = [replace(mechanism.links[0], mass=None, inertia=None), *mechanism.links[1:]]
    tilted = replace(
        mechanism,
        links=links,
        points={"O": (0, 0), "A": (0, 0.04), "B": (0.15, 0)},
        loads=[replace(mechanism.loads[0], magnitude=1.0)],
    )
    with pytest.raises(fk.InputError, match="'crank' and 'rod' can move at .* with no inertia"):
        fk.analyze(tilted)


@pytest.mark.parametrize(
    ("mechanism", "message"),
    [
        (pendulum, "needs a duration"),
        (lambda: pendulum(duration=1, speeds={"h": 1}), "Did you mean 'H'"),
        (lambda: pendulum(duration=1, joint={"restitution": 1.5}), "from 0 to 1"),
        (
            lambda: four_bar(0.1j, 0.3 + 0.2j, 0.3, duration=1, speeds={"O": 1, "Q": 7}),
            "'Q' cannot start at that speed",
        ),
        (lambda: four_bar(0.1 + 0j, 0.4 + 0j, 0.3, duration=1), "links line up|no links in line"),
    ],
)
def test_what_cannot_start_is_refused(mechanism, message):
    with pytest.raises(fk.InputError, match=message):
        fk.analyze(mechanism())


def test_joints_with_no_speed_of_their_own_start_at_rest_and_say_so():
    result = fk.analyze(changed(case("free/double_pendulum"), positions=1, speeds={"A": 3.0}))
    assert (result["O.velocity"][0], result["A.velocity"][0]) == pytest.approx((0, 3)) and kinds(result) == [
        "starts_at_rest"
    ]


def test_with_every_freedom_driven_it_is_a_dynamic_analysis():
    driven = fk.load(EXAMPLES / "four_bar.toml")
    assert_close(fk.analyze(changed(driven, mode="free"))["motor.effort"], fk.analyze(driven)["motor.effort"])


def test_an_undercut_is_named_when_its_cam_coasts():
    plain = sliding(lift(over=50), 0.05, face=0.0)
    links = [replace(plain.links[0], mass=1.0, inertia=1.0), plain.links[1]]
    settings = fk.Settings(mode="free", duration=0.15, speeds={"O": 8.0})
    assert kinds(fk.analyze(replace(plain, links=links, drivers=(), settings=settings))) == ["undercut"]


def test_rows_that_miss_the_greatest_speed_say_so():
    mechanism = block(loads=[spring(200.0, free_length=1.1)], duration=0.2 * math.pi, positions=3)
    assert "velocity of 'ramp'" in fk.analyze(mechanism).warnings[0]


def test_what_is_let_go_and_stays_says_so():
    (finding,) = fk.analyze(replace(pendulum(duration=1.0), gravity=(0, 0))).findings
    assert finding.kind == "nothing_moves" and "no gravity in its plane" in finding.text
