"""Chains of links that are let go, against Lagrange's equations as they are written out here."""

import math

import numpy as np
import pytest
from documents import box, frame, pendulum, pose
from mechanisms import real_document
from scipy.integrate import solve_ivp

from freecad_kinetics import cad

G = 9.80665


def chain_turns(mechanism, time):
    """How far each link has turned. Each hangs from the one before."""
    bodies = mechanism._linkage.bodies[1:]
    pins = [complex(*mechanism.points[joint.at]) for joint in mechanism.joints]
    count, masses = len(bodies), np.array([body.mass for body in bodies])
    arms = np.zeros((count, count), complex)  # the centre of link i is the sum of arms[i, j], each turned with link j
    for i, body in enumerate(bodies):
        arms[i, :i], arms[i, i] = np.diff(pins)[:i], body.center - pins[i]

    def slopes(_, state):
        turned, speeds = arms * np.exp(1j * state[:count]), state[count:]
        weighed = (1j * turned).conj().T * masses
        inertia = (weighed @ (1j * turned)).real + np.diag([body.inertia for body in bodies])
        return [*speeds, *np.linalg.solve(inertia, (weighed @ (turned @ speeds**2 - 1j * G)).real)]

    return solve_ivp(slopes, (0, time[-1]), np.zeros(2 * count), "DOP853", time, rtol=1e-11, atol=1e-12).y[:count]


def released(assembly, duration):
    analysis = cad.new_analysis(assembly, gravity="-y", density=7850, mode="free", duration=duration, positions=11)
    return cad.run(analysis)


def assert_swings_as_a_chain(result):
    turns = np.array([result[f"{link.name}.rotation"] for link in result.mechanism.links])
    assert turns == pytest.approx(chain_turns(result.mechanism, result["time"]), abs=1e-5)
    assert not [finding.text for finding in result.findings if "may be fixed" in finding.text]


def public(name):
    document = cad.open_document(real_document(name))
    return document.findObjects("Assembly::AssemblyObject")[0]


def test_last_link_swings_and_is_not_suspected_of_being_fixed():
    rig = pendulum()
    arm = next(part for part in rig.assembly.Group if part.Label == "arm")
    rig.joint_at("Revolute", "A", arm, rig.part("bob", box(60), pose(100, 100 + 60j)), frame(100))
    rig.document.recompute()
    assert_swings_as_a_chain(released(rig.assembly, 0.3))


def test_public_triple_pendulum():
    assert_swings_as_a_chain(released(public("pms-triple"), 0.6))


def test_public_block_on_a_slope():
    result = released(public("pms-slide"), 1.0)
    fall = G * math.sin(math.radians(15)) * result["time"] ** 2 / 2
    assert -result["Slider.position"] == pytest.approx(fall, abs=1e-7)
