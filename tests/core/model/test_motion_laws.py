"""Gears, racks, belts, motion laws and loads against closed forms."""

import math
import pickle

import numpy as np
import pytest
from mechanisms import GRAVITY, arm, assert_close, assert_same_results, bar, case, changed, pin, vector

import freecad_kinetics as fk

TAN_20 = math.tan(math.radians(20))


def wheels(joint, distance, torque=6.0, inertia=0.0, acceleration=0.0):
    mechanism = fk.Mechanism(
        points={"O": (0, 0), "C": (distance, 0)},
        links=[bar("small", "O"), bar("large", "C", inertia=inertia)],
        joints=[pin("O", "ground", "small"), pin("C", "ground", "large"), joint],
        drivers=[fk.Driver(name="motor", joint="O", speed=3.0, acceleration=acceleration)],
        loads=[fk.Torque(name="load", link="large", magnitude=torque)],
        settings=fk.Settings(positions=5),
    )
    return fk.analyze(mechanism)


@pytest.mark.parametrize("torque", [6.0, -6.0])
@pytest.mark.parametrize(("internal", "distance", "ratio"), [(False, 0.4, -1 / 3), (True, 0.2, 1 / 3)])
def test_gear_pair(internal, distance, ratio, torque):
    gear = fk.Gear(name="mesh", links=("small", "large"), at=("O", "C"), teeth=(20, 60), internal=internal)
    result = wheels(gear, distance, torque, inertia=0.9, acceleration=2.0)
    needed = 0.9 * 2.0 * ratio - torque
    assert_close(result["large.rotation"], ratio * result["small.rotation"])
    assert_close(result["motor.effort"], needed * ratio)
    tangential = -needed / 0.3  # the pitch point is 0.3 m to the left of the large wheel's centre
    assert_close(vector(result, "mesh", "f"), (-1 if internal else 1) * abs(tangential) * TAN_20 + 1j * tangential)
    assert_close(vector(result, "C", "f"), -vector(result, "mesh", "f"))


@pytest.mark.parametrize("planets", [1, 3])
def test_planetary_gears_on_a_moving_carrier(planets):
    centers = {
        f"P{n}": (0.3 * math.cos(math.tau * n / planets), 0.3 * math.sin(math.tau * n / planets))
        for n in range(planets)
    }
    joints = [pin("O", "ground", "sun"), pin("hub", "ground", "carrier", "O")]
    for name in centers:
        joints += [
            pin(name, "carrier", f"planet{name}"),
            fk.Gear(name=f"sun{name}", links=("sun", f"planet{name}"), at=("O", name), teeth=(10, 20)),
            fk.Gear(
                name=f"ring{name}", links=("ground", f"planet{name}"), at=("O", name), teeth=(50, 20), internal=True
            ),
        ]
    result = fk.analyze(
        fk.Mechanism(
            points={"O": (0, 0), **centers},
            links=[bar("sun", "O"), bar("carrier", "O"), *(bar(f"planet{name}", [name], 2.0) for name in centers)],
            joints=joints,
            drivers=[fk.Driver(name="motor", joint="O", speed=6.0)],
            loads=[fk.Torque(name="load", link="carrier", magnitude=-60)],
            settings=fk.Settings(positions=7),
        )
    )
    assert_close(result["carrier.omega"], 1.0)  # Willis: 1 + ring / sun = 6
    assert_close(result["motor.effort"], 10.0)
    tooth = 10.0 / 0.1 / planets
    assert_close(result["sunP0.force"], tooth / math.cos(math.radians(20)))
    assert_close(result["P0.force"], math.hypot(2 * tooth, 2.0 * 0.3))  # the two separating forces cancel


def test_geared_five_bar_draws_a_straight_line():
    result = fk.analyze(
        fk.Mechanism(
            points={"O": (-1, 0), "C": (1, 0), "A": (-1.5, 0), "D": (1.5, 0), "B": (0, 2)},
            links=[bar("a", "OA", 1), bar("c", "CD", 1), bar("b", "AB", 1), bar("d", "DB", 1)],
            joints=[
                *(
                    pin(*ends)
                    for ends in (
                        ("O", "ground", "a"),
                        ("C", "ground", "c"),
                        ("A", "a", "b"),
                        ("D", "c", "d"),
                        ("B", "b", "d"),
                    )
                ),
                fk.Gear(name="mesh", links=("a", "c"), at=("O", "C"), teeth=(1, 1)),
            ],
            drivers=[fk.Driver(name="motor", joint="mesh", speed=2.0)],
        )
    )
    assert_close(result["B.x"], 0)
    assert_close(result["a.omega"], -1.0)
    assert_close(result["power_residual"], 0)


@pytest.mark.parametrize("driven", ["O", "bed", "mesh"])
def test_rack_and_pinion(driven):
    result = fk.analyze(
        fk.Mechanism(
            links=[bar("pinion", [(0, 0)]), bar("rack", [(0, -0.05)], 4.0)],
            joints=[
                pin("O", "ground", "pinion", (0, 0)),
                fk.Slider(name="bed", links=("ground", "rack"), at=(0, -0.05), angle=0, friction=0.2),
                fk.Rack(name="mesh", links=("rack", "pinion"), at=(0, 0), pitch_point=(0, -0.05)),
            ],
            drivers=[fk.Driver(name="motor", joint=driven, speed=20.0 if driven == "O" else 1.0)],
            loads=[fk.Resistance(name="cut", joint="bed", magnitude=100)],
            settings=fk.Settings(duration=0.3, positions=4),
        )
    )
    assert_close(result["rack.vx"], 1.0)
    assert_close(result["pinion.omega"], 20.0)
    # Through the teeth, their separating force adds to the friction of the bed.
    assert_close(result["motor.power"], 100 / (1 - 0.2 * TAN_20) if driven == "O" else 100)


@pytest.mark.parametrize("tension", [0.0, 500.0])
@pytest.mark.parametrize("crossed", [False, True])
def test_belt(crossed, tension):
    belt = fk.Belt(
        name="belt", links=("small", "large"), at=("O", "C"), radii=(0.1, 0.3), crossed=crossed, tension=tension
    )
    result = wheels(belt, 1.0)
    assert_close(result["large.omega"], -1.0 if crossed else 1.0)
    assert_close(result["motor.effort"], 2.0 if crossed else -2.0)
    tight, slack = (tension + 10, tension - 10) if tension else (20, 0)
    between = 2 * math.asin(0.4 if crossed else 0.2)
    assert_close(result["C.force"], math.sqrt(tight**2 + slack**2 + 2 * tight * slack * math.cos(between)))


def test_gears_need_a_carrier():
    with pytest.raises(fk.InputError, match="no link holds the centres"):
        wheels(fk.Gear(name="mesh", links=("small", "large"), at=("O", (0.5, 0)), teeth=(1, 3)), 0.4)


@pytest.mark.parametrize(
    ("shape", "quarter", "top_speed", "top_acceleration"),
    [
        ("harmonic", (1 - math.sqrt(0.5)) / 2, math.pi / 2, math.pi**2 / 2),
        ("cycloidal", 0.25 - 1 / math.tau, 2.0, math.tau),
        ("polynomial", 53 / 512, 15 / 8, 10 / math.sqrt(3)),
        ("trapezoidal", 9 / 64, 1.5, 4.5),
    ],
)
def test_rise_dwell_return(shape, quarter, top_speed, top_acceleration):
    moves = [
        fk.Move(shape=shape, travel=3, duration=2),
        fk.Move(shape="dwell", duration=1),
        fk.Move(shape=shape, travel=-3, duration=2),
    ]
    result = fk.analyze(arm(mass=3, driver={"motion": fk.Moves(moves)}, positions=50_001))
    assert_close(result["O.position"][[0, 5000, 20_000, 25_000, 30_000, -1]], [0, 3 * quarter, 3, 3, 3, 0])
    assert_close(result["O.velocity"].max(), top_speed * 3 / 2)
    assert_close(result["motor.effort"].max(), top_acceleration * 3 / 4, 1e-7)  # the arm's inertia about its pin is 1
    assert_close(result["O.acceleration"][20_000:30_000], 0)


def test_repeated_moves_index_onward():
    step = fk.Moves([fk.Move(shape="cycloidal", travel=1, duration=1), fk.Move(shape="dwell", duration=1)], repeat=True)
    assert_close(
        fk.analyze(arm(driver={"motion": step}, duration=5, positions=11))["O.position"],
        [0, 0.5, 1, 1, 1, 1.5, 2, 2, 2, 2.5, 3],
    )


@pytest.mark.parametrize(
    ("text", "value", "rate", "acceleration"),
    [
        ("2*sin(3*time)", lambda t: 2 * np.sin(3 * t), lambda t: 6 * np.cos(3 * t), lambda t: -18 * np.sin(3 * t)),
        ("-time^2 + TIME**3/6", lambda t: t**3 / 6 - t**2, lambda t: t**2 / 2 - 2 * t, lambda t: t - 2),
        ("ln(1+time)/2", lambda t: np.log1p(t) / 2, lambda t: 0.5 / (1 + t), lambda t: -0.5 / (1 + t) ** 2),
        ("2^time", lambda t: 2**t, lambda t: math.log(2) * 2**t, lambda t: math.log(2) ** 2 * 2**t),
        ("atan(tan(time/2))*sqrt(4)", lambda t: t, lambda t: 1 + 0 * t, lambda t: 0 * t),
        (
            "asin(time/2)+acos(time/2)+cosh(time)^2-sinh(time)^2",
            lambda t: 1 + math.pi / 2 + 0 * t,
            lambda t: 0 * t,
            lambda t: 0 * t,
        ),
        (
            "tanh(time)*cosh(time)+exp(-time)/2+log10(10^time)",
            lambda t: np.exp(t) / 2 + t,
            lambda t: np.exp(t) / 2 + 1,
            lambda t: np.exp(t) / 2,
        ),
    ],
)
def test_formulas_have_exact_derivatives(text, value, rate, acceleration):
    result = fk.analyze(arm(driver={"motion": fk.Formula(text)}, duration=1.5, positions=7))
    for column, expected in (("position", value), ("velocity", rate), ("acceleration", acceleration)):
        assert_close(result[f"O.{column}"], expected(result["time"]), 1e-14, 1e-13)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("__import__('os').getcwd()", "only numbers"),
        ("time.real", "only numbers"),
        ("open(time)", "not a known function"),
        ("2 time", "write each product with"),
        ("1,5*time", "decimal point"),
        ("tme", "Did you mean 'time'"),
        ("log(time)", "'ln' or 'log10'"),
        ("position", "Name the joint"),
        ("time # + 1", "cannot be read"),
        ("1+" * 1001 + "1", "longer than"),
        ("-" * 900 + "1", "nested|cannot be read"),
    ],
)
def test_formulas_are_never_run(text, message):
    with pytest.raises(fk.InputError, match=message):
        fk.Formula(text)


@pytest.mark.parametrize("text", ["sqrt(time)", "1/(time-0.31)", "9^9^9", "abs(time-0.31)/(time-0.31)"])
def test_motion_that_is_not_smooth_is_refused(text):
    with pytest.raises(fk.InputError, match="Driver 'motor'"):
        fk.analyze(arm(driver={"motion": fk.Formula(text)}, duration=1.0, positions=3))


def test_fast_formula_jams_between_rows():
    driver = fk.Driver(name="motor", joint="O", motion=fk.Formula("1.5*sin(2000*pi*time)"))
    result = fk.analyze(changed(case("hard/jams"), drivers=[driver], travel=None, duration=0.509, positions=2))
    assert list(result.status) == ["ok", "unreachable"]


def test_table_of_a_cubic_is_exact():
    time = np.array([0, 0.3, 0.5, 1.1, 1.6, 2.0])
    result = fk.analyze(arm(driver={"motion": fk.Table(time, time**3)}, positions=9))
    assert_close(result["O.acceleration"], 6 * np.linspace(0, 2, 9))


def test_several_drivers_may_start_away_from_the_drawn_pose():
    chain = case("chain_open")
    offset = [
        fk.Driver(
            name=d.name,
            joint=d.joint,
            start=0.8 * d.speed + 0.32 * d.acceleration,
            speed=d.speed + 0.8 * d.acceleration,
            acceleration=d.acceleration,
        )
        for d in chain.drivers
    ]
    assert_close(
        fk.analyze(changed(chain, drivers=offset, positions=1))["shoulder.effort"],
        fk.analyze(changed(chain, positions=6))["shoulder.effort"][4],
    )


def test_pin_friction_of_a_spinning_arm():
    spinning = changed(
        arm(mass=2, driver={"speed": -10.0}), joints=[pin("O", "ground", "arm", friction=0.1, radius=0.02)]
    )
    result = fk.analyze(spinning)
    assert_close(result["motor.effort"], -0.1 * 0.02 * 100)
    assert_close(result["O.friction_power"], 0.1 * 0.02 * 100 * 10)


def test_at_rest_friction_opposes_the_motion_about_to_begin():
    result = fk.analyze(case("slider_crank_friction"))
    assert list(result["work.load"][[0, 36, 72]]) == [500, -500, 500]
    smooth = {"motion": fk.Moves([fk.Move(shape="cycloidal", travel=-1, duration=1)])}
    assert (
        fk.analyze(arm(driver=smooth, loads=[fk.Resistance(name="drag", joint="O", magnitude=4)]))["motor.effort"][0]
        == -4
    )
    still = fk.analyze(arm(driver={}, loads=[fk.Resistance(name="drag", joint="O", magnitude=4)]))
    assert list(still["motor.effort"]) == [0] and "Nothing moves" in still.warnings[0]


def test_torsion_spring_with_damping_and_its_energy():
    spring = fk.TorsionSpring(name="coil", links=("ground", "arm"), stiffness=5, free_angle=1, damping=0.3)
    result = fk.analyze(arm(mass=3, driver={"speed": 2.0}, loads=[spring], gravity=GRAVITY))
    angle = result["O.position"]
    assert_close(result["motor.effort"], 5 * (angle - 1) + 0.6 + 1.5 * 9.81 * np.cos(angle))
    assert_close(result["potential_energy"], 2.5 * (angle - 1) ** 2 + 1.5 * 9.81 * np.sin(angle))
    assert_close(result["kinetic_energy"], 2.0)


def test_loads_as_tables_and_formulas_and_one_way():
    loads = [
        fk.Torque(name="table", link="arm", magnitude=fk.Table([0, 1, 2], [0, 4, 0], of="O", repeat=True)),
        fk.Force(
            name="follower",
            link="arm",
            at="T",
            angle=math.pi / 2,
            follows_link=True,
            magnitude=fk.Formula("time + position^2", of="O"),
        ),
        fk.Resistance(name="cut", joint="O", magnitude=7, one_way=("O", -1)),
    ]
    result = fk.analyze(arm(driver={"motion": fk.Formula("3*sin(time)")}, loads=loads, duration=6.0, positions=31))
    time, angle = result["time"], 3 * np.sin(result["time"])
    assert_close(result["motor.effort"], -4 * (1 - np.abs(angle % 2 - 1)) - time - angle**2 - 7 * (np.cos(time) < 0))


def test_table_is_never_extrapolated():
    with pytest.raises(fk.InputError, match="Load 'gas': its table runs from 0 to 3"):
        fk.analyze(arm(loads=[fk.Torque(name="gas", link="arm", magnitude=fk.Table([0, 3], [1, 2], of="O"))]))


def test_points_shaking_and_transmission_angle():
    result = fk.analyze(fk.four_bar(ground=4, crank=1, coupler=3.5, rocker=3, masses=(2, 1, 1), speed=5))
    tip = np.exp(1j * result["O.position"])
    for prefix, factor in (("", 1), ("v", 5j), ("a", -25)):
        assert_close(vector(result, "A", prefix), factor * tip)
    assert_close(np.cos(result["B.transmission_angle"]), np.abs(3.5**2 + 9 - np.abs(tip - 4) ** 2) / 21)
    assert_close(result["shaking_fx"] + 1j * result["shaking_fy"], -vector(result, "O", "f") - vector(result, "C", "f"))
    assert_close(result["shaking_moment"], -result["motor.effort"] - 4 * result["C.fy"])
    assert "ram.S.x" in fk.analyze(case("boom")) and "S.x" not in fk.analyze(case("boom"))


def test_model_is_immutable_hashable_and_picklable():
    mechanism = case("quick_return")
    copy = pickle.loads(pickle.dumps(mechanism))
    assert copy == mechanism and hash(copy) == hash(mechanism)
    assert_same_results(fk.analyze(copy), fk.analyze(mechanism))
    with pytest.raises(TypeError):
        mechanism.points["A"] = (0, 0)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: arm(positions=10**8), "1 to 10,000,000"),
        (lambda: changed(case("jansen_leg"), positions=10**7), "Ask for"),
        (lambda: arm(duration=1e9), "limit is 2,000"),
        (lambda: arm(links=[bar(f"l{n}", "O") for n in range(1001)]), "limit is 1,000"),
        (lambda: arm(mass=math.nan), "finite number"),
        (lambda: arm(driver={"speed": 1.0, "acceleration": -1.0}, travel=2.0), "slows to a stop"),
        (lambda: arm(joints=[pin("O", "ground", "arm", friction=0.1)]), "no radius"),
    ],
)
def test_limits_and_bad_values_are_refused(build, message):
    with pytest.raises(fk.InputError, match=message):
        fk.analyze(build())
