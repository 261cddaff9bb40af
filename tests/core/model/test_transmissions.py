"""Gears, racks and belts against closed forms."""

import math

import pytest
from mechanisms import assert_close, bar, pin, vector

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
