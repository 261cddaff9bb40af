"""Seeded random mechanisms, checked against laws that hold for all."""

import cmath
import dataclasses
import itertools
import math

import numpy as np
import pytest
from mechanisms import assert_close, assert_same_results, changed, vector, xy
from random_mechanisms import SEEDS, random_result

import freecad_kinetics as fk
from freecad_kinetics.core.analysis import solve

pytestmark = pytest.mark.slow


def position(result, link, drawn):
    if link == "ground":
        return complex(*drawn) + 0 * result["time"]
    center = next(other.center for other in result.mechanism.links if other.name == link)
    return vector(result, link) + (complex(*drawn) - complex(*center)) * np.exp(1j * result[f"{link}.rotation"])


def turn(result, link):
    return np.exp(1j * result[f"{link}.rotation"]) if link != "ground" else 1.0


@pytest.mark.parametrize("seed", SEEDS)
def test_joints_hold_and_rates_are_derivatives(seed):
    result = fk.analyze(changed(random_result(seed).mechanism, positions=5001))
    for joint in result.mechanism.joints:
        gap = position(result, joint.links[1], joint.at) - position(result, joint.links[0], joint.at)
        slide = (
            0
            if isinstance(joint, fk.Pin)
            else result[f"{joint.name}.position"] * cmath.rect(1, joint.angle) * turn(result, joint.links[0])
        )
        assert_close(gap, slide)
    step = result["time"][1]
    for link in result.mechanism.links:
        for series in (("x", "vx", "ax"), ("y", "vy", "ay"), ("rotation", "omega", "alpha")):
            for value, rate in itertools.pairwise(series):
                values = result[f"{link.name}.{value}"]
                assert_close((values[2:] - values[:-2]) / (2 * step), result[f"{link.name}.{rate}"][1:-1], 1e-4, 1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_each_link_is_in_equilibrium_and_power_balances(seed):
    result = random_result(seed)
    mechanism = result.mechanism
    push, twist, drag, coil = mechanism.loads
    acting = [
        (
            push.link,
            position(result, push.link, push.at),
            20 * cmath.rect(1, 1) * (turn(result, push.link) if push.follows_link else 1),
            0,
        )
    ]
    acting.append((twist.link, 0, 0, -3))
    near, far = (position(result, link, at) for link, at in zip(coil.links, coil.at, strict=True))
    pull = result["coil.load"] * (far - near) / np.abs(far - near)
    acting += [(coil.links[0], near, pull, 0), (coil.links[1], far, -pull, 0)]
    for joint in mechanism.joints:
        at, force, moment = (
            position(result, joint.links[1], joint.at),
            vector(result, joint.name, "f"),
            result[f"{joint.name}.moment"],
        )
        sense = np.sign(result[f"{joint.name}.velocity"])
        effort = result["motor.effort"] * (joint.name == mechanism.drivers[0].joint) - 2 * sense * (
            joint.name == drag.joint
        )
        if isinstance(joint, fk.Pin):
            assert_close(moment, -sense * joint.friction * joint.radius * np.abs(force))
            moment = moment + effort
        else:
            axis = cmath.rect(1, joint.angle) * turn(result, joint.links[0])
            assert_close((force / axis).real, -sense * joint.friction * np.abs((force / axis).imag))
            force = force + effort * axis
        acting += [(joint.links[1], at, force, moment), (joint.links[0], at, -force, -moment)]
    for link in mechanism.links:
        own = [(at, force, moment) for name, at, force, moment in acting if name == link.name]
        center = vector(result, link.name)
        assert_close(
            sum(force for _, force, _ in own) + link.mass * (1 - 9j),
            link.mass * vector(result, link.name, "a"),
            1e-8,
            1e-8,
        )
        assert_close(
            sum(moment + (np.conj(at - center) * force).imag for at, force, moment in own),
            link.inertia * result[f"{link.name}.alpha"],
            1e-8,
            1e-8,
        )
    assert np.abs(result["power_residual"]).max() < 1e-10 * np.abs(result["motor.power"]).max()


@pytest.mark.parametrize("seed", SEEDS)
def test_five_positions_agree_with_5001(seed):
    few, many = (fk.analyze(changed(random_result(seed).mechanism, positions=count)) for count in (5, 5001))
    for column in few:
        assert_close(few[column], many[column][::1250], 1e-11, 1e-10)


@pytest.mark.parametrize("seed", SEEDS)
def test_groups_agree_with_the_whole_system(seed):
    assert_same_results(solve(random_result(seed).mechanism, whole=True), random_result(seed))


def transformed(mechanism, scale, angle, shift, mirror):
    """Lengths scale and time does not, so forces scale once and torques twice."""
    sign = -1 if mirror else 1

    def direction(value):
        return (value.conjugate() if mirror else value) * cmath.rect(1, angle)

    def place(at):
        return tuple(map(place, at)) if isinstance(at[0], tuple) else xy(scale * (direction(complex(*at)) + shift))

    def moved(item, **factors):
        rules = {"at": place, "points": place, "center": place, "angle": lambda value: sign * value + angle}
        rules |= {
            key: lambda value, factor=factor: value * factor
            for key, factor in {"inertia": scale**2, "radius": scale, "free_length": scale, **factors}.items()
        }
        return dataclasses.replace(
            item,
            **{key: rule(getattr(item, key)) for key, rule in rules.items() if getattr(item, key, None) is not None},
        )

    rotary = {joint.name: isinstance(joint, fk.Pin) for joint in mechanism.joints}
    pace = sign if rotary[mechanism.drivers[0].joint] else scale
    push, twist, drag, coil = mechanism.loads
    loads = [
        moved(push, magnitude=scale),
        moved(twist, magnitude=sign * scale**2),
        moved(drag, magnitude=scale ** (1 + rotary[drag.joint])),
        moved(coil),
    ]
    return direction, changed(
        mechanism,
        links=list(map(moved, mechanism.links)),
        joints=list(map(moved, mechanism.joints)),
        drivers=[moved(mechanism.drivers[0], speed=pace, acceleration=pace)],
        loads=loads,
        gravity=xy(scale * direction(complex(*mechanism.gravity))),
        travel=0.5 * abs(pace),
    )


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "change",
    [(1, 0, 300 - 700j, False), (1, 2.2, 0, False), (1, 0, 0, True), (1e-3, 1, 1, False), (40, math.pi, 0, True)],
    ids=str,
)
def test_moving_turning_mirroring_and_scaling_change_nothing(seed, change):
    original, scale = random_result(seed), change[0]
    direction, mechanism = transformed(original.mechanism, *change)
    result = fk.analyze(mechanism)
    assert_close(result["motor.power"] / scale**2, original["motor.power"], 1e-8)
    for joint in mechanism.joints:
        assert_close(vector(result, joint.name, "f") / scale, direction(vector(original, joint.name, "f")), 1e-8)


@pytest.mark.parametrize("seed", SEEDS)
def test_order_of_listing_and_of_a_joints_links_change_nothing(seed):
    original, random = random_result(seed), np.random.default_rng(seed)
    mechanism = original.mechanism
    flip = {
        j.name
        for j in mechanism.joints
        if not isinstance(j, fk.Slot) and j.name != mechanism.drivers[0].joint and random.random() < 0.6
    }
    joints = [
        dataclasses.replace(joint, links=joint.links[::-1]) if joint.name in flip else joint
        for joint in mechanism.joints
    ]
    shuffled = {
        key: [items[i] for i in random.permutation(len(items))]
        for key, items in (("links", mechanism.links), ("joints", joints), ("loads", mechanism.loads))
    }
    result = fk.analyze(changed(mechanism, **shuffled))
    assert_close(result["motor.effort"], original["motor.effort"])
    for joint in joints:
        assert_close(
            vector(result, joint.name, "f") * (-1 if joint.name in flip else 1), vector(original, joint.name, "f")
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_each_rows_status_does_not_depend_on_the_others(seed):
    long = changed(random_result(seed).mechanism, travel=7.0, loads=())
    few, many = (fk.analyze(changed(long, positions=count)) for count in (6, 1001))
    assert list(few.status) == list(many.status[::200])
    posed = many.status != "unreachable"
    for link in long.links:
        assert_close(few[f"{link.name}.rotation"][posed[::200]], many[f"{link.name}.rotation"][::200][posed[::200]])


@pytest.mark.parametrize("seed", SEEDS)
def test_worked_solution_and_internal_forces_agree_with_the_result(seed):
    result = random_result(seed)
    worked = fk.worked_solution(result, 7)
    assert_close(worked.system.matrix @ worked.system.solution, worked.system.right)
    assert_close(worked.system.solution[-1], result["motor.effort"][7], 1e-8)
    assert_close(sum(share.efforts["motor"] for share in worked.shares), result["motor.effort"][7], 1e-8)
    for step in (step for chain in worked.chains for step in chain.steps if step.link not in (None, "ground")):
        assert_close(complex(*step.center_velocity), vector(result, step.link, "v")[7])
        assert_close(complex(*step.center_acceleration), vector(result, step.link, "a")[7], 1e-8)
    for body in worked.free_bodies.values():
        assert_close(body.polygon[-1], 0, floor=1e-7)
    # A bar drawn the other way round must see the same N and Q, and the opposite M, only if it is in equilibrium.
    flipped = changed(
        result.mechanism, links=[dataclasses.replace(link, points=link.points[::-1]) for link in result.mechanism.links]
    )
    backward = fk.internal_forces(fk.analyze(flipped))
    for name, forward in fk.internal_forces(result).items():
        x = forward.length * np.array([0.137, 0.52, 0.871])
        for quantity, sign in (("N", 1), ("Q", 1), ("M", -1)):
            assert_close(
                sign * backward[name].values(quantity, forward.length - x), forward.values(quantity, x), 1e-7, 1e-7
            )
