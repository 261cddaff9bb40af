"""The worked solution finds the solver's numbers its own way, with cams and Geneva drives too."""

from dataclasses import replace

import numpy as np
import pytest
from cams import edges, geneva, lift, sliding, swinging
from mechanisms import EXAMPLES

import freecad_kinetics as fk

CIRCLE = fk.CamCircle(center=(0.01, 0))
TORQUE = [fk.Torque(name="T", link="wheel", magnitude=5.0)]


def carriage():
    rail = edges((0.2 - 0.1j, 0.1j, -0.2 - 0.1j))
    return fk.Mechanism(
        points={"A": (0, 0.1), "B": (0.12, 0.06)},
        links=[fk.Link(name="carriage", points=["A", "B"], mass=1)],
        joints=[fk.Cam(name=at, links=("ground", "carriage"), at=at, profile=rail, groove=True) for at in "AB"],
        drivers=[fk.Driver(name="motor", joint="A", speed=1)],
        settings=fk.Settings(positions=361, travel=0.1),
    )


MECHANISMS = {
    "nose": lambda: sliding(lift(), 0.04, radius=0.01, friction=0.1),
    "knife": lambda: sliding(CIRCLE, 0.04, offset=0.005, friction=0.1),
    "groove": lambda: sliding(CIRCLE, 0.04, radius=0.005, groove=True, friction=0.1, preload=-100),
    "flat": lambda: sliding(lift(travel=0.01), 0.04, face=0.0, friction=0.1),
    "swinging roller": lambda: swinging(CIRCLE, 0.04j, 0.1 + 0.05j, radius=0.01),
    "swinging flat": lambda: swinging(lift(lifts="P", travel=-0.1), 0.04j, -0.1 + 0.06j, face=np.pi),
    "geneva": lambda: geneva(loads=TORQUE),
    "internal geneva": lambda: geneva(internal=True, loads=TORQUE),
    "valve train": lambda: fk.load(EXAMPLES / "valve_train.toml"),
    "carriage": carriage,
}


@pytest.mark.parametrize("name", MECHANISMS)
def test_chains_free_bodies_and_system(name):
    built = MECHANISMS[name]()
    result = fk.analyze(replace(built, settings=replace(built.settings, positions=361)))
    for row in (20, 75, 130, 230):
        worked = fk.worked_solution(result, row)
        steps = [step for chain in worked.chains for step in chain.steps]
        assert {step.joint for step in steps} == {joint.name for joint in built.joints}
        assert all(chain.kind != "open" for chain in worked.chains)
        for step in (step for step in steps if step.link):
            found = [step.omega, step.alpha, *step.center_velocity, *step.center_acceleration]
            columns = [f"{step.link}.{part}" for part in ("omega", "alpha", "vx", "vy", "ax", "ay")]
            solved = [0.0] * 6 if step.link == "ground" else [result[column][row] for column in columns]
            assert found == pytest.approx(solved, rel=1e-6, abs=1e-6)
        for body in worked.free_bodies.values():
            moments = [
                x * fy - y * fx + each.moment for each in body.actions for (x, y), (fx, fy) in [(each.at, each.force)]
            ]
            assert (*body.polygon[-1], sum(moments)) == pytest.approx((0, 0, 0), abs=1e-7)
        system = worked.system
        assert system.matrix @ system.solution == pytest.approx(system.right, abs=1e-8)
        for unknown, value in zip(system.unknowns, system.solution, strict=True):
            column = unknown if unknown in result else f"{unknown}_force"
            assert not unknown.endswith("tangential")
            if column in result:
                assert value == pytest.approx(result[column][row], abs=1e-7)


def test_only_a_lock_that_holds_has_a_share():
    result = fk.analyze(geneva(loads=TORQUE, settings=fk.Settings(positions=361)))
    in_slot, held = (fk.worked_solution(result, row).shares for row in (20, 130))
    assert sum(share.efforts["motor"] for share in in_slot) == pytest.approx(result["motor.effort"][20])
    assert (in_slot[-1].kind, held[-1].name) == ("inertia", "a Geneva lock's side force")
