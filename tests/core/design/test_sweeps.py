"""Varying a design, sweeps and optimisation."""

import math
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from mechanisms import arm, assert_close, case, changed, vector

import freecad_kinetics as fk

PUSH = fk.Force(name="work", link="piston", at="B", magnitude=500, angle=math.pi)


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
    swept = fk.sweep(built, GRID, ["guide.position.range", "B.force.min"], executor=executor)
    assert [design.status for design in swept.designs] == ["ok"] * 4 + ["jams"] * 2
    assert_close(swept["guide.position.range"][:4], [0.1, 0.1, 0.2, 0.2])
    assert_close(swept["B.force.min"][:4], [100, 200, 100, 200])
    assert np.isnan(swept["B.force.min"][4:]).all() and "dead centre" in swept.designs[4].message


def test_sweep_marks_designs_that_jam():
    check_grid()


@pytest.mark.slow
def test_sweep_on_a_process_pool():
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
        check_grid(pool)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.slow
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
    swept = fk.sweep(arm(), {"links.arm.mass": range(10)}, ["O.force.peak"], progress=lambda done, _: done < 4)
    assert swept.cancelled
    assert_close(swept["O.force.peak"], [0, 0.5, 1, 1.5])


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
    optimum = fk.optimize(build, bounds, "mass", limits)
    assert optimum.best.values == pytest.approx({"crank": 0.1, "rod": 0.2}, rel=1e-4)
    assert {design.status for design in optimum.history.designs} >= {"ok", "jams"}
    assert fk.optimize(build, bounds, "mass", {"guide.position.range": (1.0, None)}, budget=40).best is None


def test_least_peak_torque():
    built = changed(fk.slider_crank(crank=0.05, rod=0.2), loads=[PUSH])
    optimum = fk.optimize(
        built,
        {"links.crank.length": (0.02, 0.1), "links.rod.length": (0.12, 0.3)},
        "motor.effort.peak",
        {"guide.position.range": (0.12, None)},
    )
    assert list(optimum.best.values.values()) == pytest.approx([0.06, 0.3], rel=1e-3)
