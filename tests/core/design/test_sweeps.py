"""Drives, flywheels, bearings, balancing, sweeps and optimisation."""

import math
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from mechanisms import GRAVITY, arm, assert_close, case, changed, vector
from scipy.integrate import solve_ivp

import freecad_kinetics as fk

PUSH = fk.Force(name="work", link="piston", at="B", magnitude=500, angle=math.pi)


def test_massless_slider_crank_swings_90_joules():
    sizing = fk.size_drive(
        changed(fk.slider_crank(crank=0.09, rod=0.18, speed=20, positions=5), loads=[PUSH]), fluctuation=0.02
    )
    assert sizing.energy_swing == pytest.approx(90, rel=1e-6)
    assert sizing.flywheel_inertia == pytest.approx(90 / (0.02 * 20**2), rel=1e-6)
    assert [sizing.speed.min(), sizing.speed.max()] == pytest.approx([19.8, 20.2])


@pytest.mark.parametrize("speed", [30.0, -30.0])
def test_flywheel_of_a_heavy_mechanism_by_its_equation_of_motion(speed):
    r, rod, masses, brake = 0.09, 0.18, (2.0, 4.0, 9.0), -7 * np.sign(speed)
    loads = [PUSH, fk.Torque(name="brake", link="crank", magnitude=brake)]
    sizing = fk.size_drive(
        changed(fk.slider_crank(crank=r, rod=rod, masses=masses, speed=speed), loads=loads), fluctuation=0.1
    )

    def piston_rate(angle):
        return -r * np.sin(angle) * (1 + r * np.cos(angle) / np.sqrt(rod**2 - (r * np.sin(angle)) ** 2))

    def inertia(angle):
        swing = r * np.cos(angle) / np.sqrt(rod**2 - (r * np.sin(angle)) ** 2)
        middle = (piston_rate(angle) - r * np.sin(angle)) ** 2 / 4 + (r * np.cos(angle)) ** 2 / 4
        return (
            sizing.flywheel_inertia
            + masses[0] * r**2 / 3
            + masses[1] * (middle + (rod * swing) ** 2 / 12)
            + masses[2] * piston_rate(angle) ** 2
        )

    def slope(angle, omega):  # a steady torque just cancels the brake
        return (-500 * piston_rate(angle) - inertia(angle + 1e-30j).imag * 1e30 * omega**2 / 2) / (
            inertia(angle) * omega
        )

    true = solve_ivp(slope, sizing.angle[[0, -1]], sizing.speed[:1], t_eval=sizing.angle, rtol=1e-11, atol=1e-11).y[0]
    assert_close(sizing.speed, true, 1e-6)
    assert np.ptp(true) / abs(speed) == pytest.approx(0.1, rel=1e-4)
    assert sizing.joint.mean_effort == pytest.approx(-brake)


def test_duty_through_gearing_and_a_flywheel_that_is_not_needed():
    sizing = fk.size_drive(arm(mass=3, driver={"speed": 100.0}, gravity=GRAVITY), ratio=5, efficiency=0.8)
    peak = 1.5 * 9.81
    assert (sizing.joint.peak_effort, sizing.joint.rms_effort, sizing.joint.peak_power) == pytest.approx(
        (peak, peak / 2**0.5, 100 * peak)
    )
    assert (sizing.motor.peak_effort, sizing.motor.peak_speed) == pytest.approx((peak / 4, 500))
    assert sizing.motor.mean_power == pytest.approx(100 * peak / math.pi * (1 / 0.8 - 0.8), rel=1e-5)
    assert (sizing.flywheel_inertia, sizing.fluctuation) == (0, pytest.approx(2 * peak / 100**2, rel=1e-5))


@pytest.mark.parametrize("mechanism", [case("boom"), arm(mass=1, travel=2.0), changed(case("hard/jams"), travel=None)])
def test_no_flywheel_without_a_steady_cycle(mechanism):
    sizing = fk.size_drive(mechanism)
    assert sizing.flywheel_inertia is None and "No flywheel" in sizing.warnings[-1]


def test_bearing_load_and_its_direction_on_each_link():
    force = fk.Force(name="f", link="arm", at="O", angle=0, magnitude=fk.Formula("10*sin(time/2)"))
    result = fk.analyze(arm(angle=0.5, loads=[force], positions=2001))
    load = fk.bearing_loads(result)["O"]
    assert (load.peak, load.row, load.cubic_mean) == (
        pytest.approx(10),
        1000,
        pytest.approx(10 * (4 / (3 * math.pi)) ** (1 / 3)),
    )
    assert_close(load.directions["ground"][1:-1], 0)
    assert_close(np.exp(1j * load.directions["arm"][1:-1]), -np.exp(-1j * (0.5 + result["time"][1:-1])))


def test_four_bar_reaches_the_complete_force_balance():
    built = fk.four_bar(ground=0.4, crank=0.1, coupler=0.35, rocker=0.3, angle=1.0, masses=(1, 3, 2), speed=40)
    found = fk.balance(built, {"crank": 0.05, "rocker": 0.1})
    # Berkof and Lowen: each link, with half the coupler at its pin, must balance about its pivot.
    assert [one.mass * one.radius for one in found.counterweights] == pytest.approx(
        [(0.5 + 1.5) * 0.1, (1 + 1.5) * 0.3]
    )
    assert found.counterweights[0].angle == pytest.approx(1 - math.pi)
    assert found.after["shaking_force"].max() < 1e-9 * found.before["shaking_force"].max()
    assert np.abs(found.after["motor.effort"]).max() > np.abs(found.before["motor.effort"]).max()


def test_slider_crank_balances_half_or_all_of_its_piston():
    built = fk.slider_crank(crank=0.05, rod=5.0, masses=(0, 0, 2), speed=100)
    (weight,) = fk.balance(built, ["crank"]).counterweights
    assert weight.mass * weight.radius == pytest.approx(0.05, rel=1e-4)
    both = fk.balance(fk.slider_crank(crank=0.05, rod=0.2, masses=(1, 1, 2), speed=100), ["crank", "rod"])
    assert both.after["shaking_force"].max() < 1e-8 * both.before["shaking_force"].max()
    with pytest.raises(fk.InputError, match="'piston' does not turn"):
        fk.balance(built, ["piston"])


def test_zero_length_spring_balances_an_arm_exactly():
    found = fk.balance_gravity(arm(mass=4, gravity=GRAVITY), ("ground", "arm"), ((0, 0.2), (0.6, 0)))
    assert found.spring.stiffness == pytest.approx(4 * 9.81 * 0.5 / (0.2 * 0.6))
    assert_close([found.spring.free_length, *found.after["motor.effort"]], 0, floor=1e-6)


def test_changing_lengths_draws_the_same_branch():
    lengths = {"ground": 4, "crank": 1, "coupler": 3.5, "rocker": 3}
    varied = fk.vary(
        fk.four_bar(**lengths, angle=1, crossed=True),
        {"links.coupler.length": 4.4, "links.crank.length": 0.7, "links.rocker.mass": 2},
    )
    built = fk.four_bar(**lengths | {"coupler": 4.4, "crank": 0.7}, angle=1, crossed=True, masses=(0, 0, 2))
    assert_close(list(varied.points.values()), list(built.points.values()))
    assert_close(fk.analyze(varied)["motor.effort"], fk.analyze(built)["motor.effort"])
    shaper = fk.analyze(fk.vary(case("quick_return"), {"links.crank.length": 0.1}))
    assert_close(np.abs(vector(shaper, "A") - 0.3j), 0.1)
    assert_close(np.angle(vector(shaper, "A") / vector(shaper, "D")), 0)


GRID = {"links.crank.length": [0.05, 0.1, 0.25], "loads.work.magnitude": [100, 200]}


def check_grid(executor=None):
    built = changed(fk.slider_crank(crank=0.09, rod=0.18), loads=[PUSH])
    found = fk.sweep(built, GRID, ["guide.position.range", "B.force.min"], executor=executor)
    assert [design.status for design in found.designs] == ["ok"] * 4 + ["jams"] * 2
    assert_close(found["guide.position.range"][:4], [0.1, 0.1, 0.2, 0.2])
    assert_close(found["B.force.min"][:4], [100, 200, 100, 200])
    assert np.isnan(found["B.force.min"][4:]).all() and "dead centre" in found.designs[4].message


def test_sweep_marks_designs_that_jam():
    check_grid()


def test_sweep_on_a_process_pool():
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
        check_grid(pool)


@pytest.mark.filterwarnings("ignore")
def test_sweep_on_a_dask_cluster():
    distributed = pytest.importorskip("distributed")
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster,
        distributed.Client(cluster) as client,
    ):
        check_grid(client.get_executor())


def test_cancelled_sweep_keeps_its_finished_rows():
    found = fk.sweep(arm(), {"links.arm.mass": range(10)}, ["O.force.peak"], progress=lambda done, _: done < 4)
    assert found.cancelled
    assert_close(found["O.force.peak"], [0, 0.5, 1, 1.5])


@pytest.mark.parametrize(
    ("grid", "figure", "message"),
    [
        ({"links.amr.mass": [1]}, "mass", "Use 'arm'"),
        ({"links.arm.mas": [1]}, "mass", "Did you mean 'mass'"),
        ({"links.arm.mass": [1]}, "motor.efort.peak", "no column"),
    ],
)
def test_misspelt_sweep_is_an_error_and_not_a_table_of_failures(grid, figure, message):
    with pytest.raises(fk.InputError, match=message):
        fk.sweep(arm(), grid, [figure])


def test_least_mass_with_the_stroke_and_transmission_angle_held():
    def build(values):
        return fk.slider_crank(**values, masses=(values["crank"], values["rod"], 0))

    bounds = {"crank": (0.02, 0.3), "rod": (0.05, 0.6)}
    limits = {"guide.position.range": (0.2, 0.2), "B.transmission_angle.min": (math.radians(60), None)}
    found = fk.optimize(build, bounds, "mass", limits)
    assert found.best.values == pytest.approx({"crank": 0.1, "rod": 0.2}, rel=1e-4)
    assert {design.status for design in found.history.designs} >= {"ok", "jams"}
    assert fk.optimize(build, bounds, "mass", {"guide.position.range": (1.0, None)}, budget=40).best is None


def test_least_peak_torque():
    built = changed(fk.slider_crank(crank=0.05, rod=0.2), loads=[PUSH])
    found = fk.optimize(
        built,
        {"links.crank.length": (0.02, 0.1), "links.rod.length": (0.12, 0.3)},
        "motor.effort.peak",
        {"guide.position.range": (0.12, None)},
    )
    assert list(found.best.values.values()) == pytest.approx([0.06, 0.3], rel=1e-3)
