"""The core's speed and memory, beside kinepy and beside itself. Run by scripts/benchmark."""

import contextlib
import io
import itertools
import math
import platform
import time
import tracemalloc
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import kinepy
import numpy as np
from timing import best_times, show

import freecad_kinetics as fk

CASES = Path(__file__).resolve().parents[1] / "tests" / "cases"


def at(mechanism: fk.Mechanism, positions: int) -> fk.Mechanism:
    return replace(mechanism, settings=replace(mechanism.settings, positions=positions))


def ours(mechanism: fk.Mechanism) -> fk.Result:
    """Building and checking the model is timed too, as it is for kinepy."""
    return fk.analyze(replace(mechanism))


def theirs(mechanism: fk.Mechanism, signs: tuple[int, ...]) -> Any:
    """The driver's torque from kinepy, which works in millimetres."""
    linkage, positions = mechanism._linkage, mechanism.settings.positions
    system = kinepy.System()
    solids = [
        system.ground,
        *(
            system.add_solid(b.name, b.mass, b.inertia, (1e3 * b.center.real, 1e3 * b.center.imag))
            for b in linkage.bodies[1:]
        ),
    ]
    joints = []
    for pair in linkage.pairs:
        ends, point = (solids[pair.first], solids[pair.second]), (1e3 * pair.at.real, 1e3 * pair.at.imag)
        joints.append(system.add_revolute(*ends, point, point) if pair.rotary else system.add_prismatic(*ends))
    system.add_gravity(mechanism.gravity)
    with contextlib.redirect_stdout(io.StringIO()):
        system.pilot(joints[0])
        system.compile()
    system.change_signs(list(signs))
    # kinepy's time step is the duration over the number of positions, not of intervals.
    system.solve_dynamics(
        np.linspace(0, math.tau, positions), math.tau / mechanism.drivers[0].speed * positions / (positions - 1)
    )
    return joints[0].torque


def against_kinepy(name: str, mechanism: fk.Mechanism, dyads: int) -> None:
    effort = ours(at(mechanism, 3600))["motor.effort"][1:-1]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the wrong branches do not assemble
        errors = {
            signs: float(
                np.nan_to_num(np.abs(np.abs(theirs(at(mechanism, 3600), signs)[1:-1]) - np.abs(effort)), nan=1e9).max()
            )
            for signs in itertools.product((1, -1), repeat=dyads)
        }
    signs = min(errors, key=errors.__getitem__)
    show(f"{name}: torques differ from kinepy's by", f"{errors[signs] / np.abs(effort).max():.0e} of the peak", "")
    for positions, target in ((360, 4), (3600, 10), (36_000, 10)):
        own, peer = best_times(
            partial(ours, at(mechanism, positions)), partial(theirs, at(mechanism, positions), signs)
        )
        show(
            f"{name}, {positions:,} positions: times kinepy's speed",
            f"{peer / own:.1f}  ({own * 1e3:.2f} ms, {peer * 1e3:.1f} ms)",
            f"at least {target}",
        )


def chain(links: int) -> fk.Mechanism:
    """A crank, and rocker after rocker, each driven through a coupler by the one before."""
    count = links // 2
    points = {"O0": (0.0, 0.6), "A0": (0.0, 0.8)} | {
        f"{p}{n}": (float(n), y) for n in range(1, count + 1) for p, y in (("O", 0.0), ("A", 1 + 0.02 * (n % 2)))
    }
    bodies, pins = (
        [fk.Link(name="r0", points=("O0", "A0"), mass=1)],
        [fk.Pin(name="O0", links=("ground", "r0"), at="O0")],
    )
    for n in range(1, count + 1):
        bodies += [
            fk.Link(name=f"c{n}", points=(f"A{n - 1}", f"A{n}"), mass=1),
            fk.Link(name=f"r{n}", points=(f"O{n}", f"A{n}"), mass=1),
        ]
        pins += [
            fk.Pin(name=f"in{n}", links=(f"r{n - 1}", f"c{n}"), at=f"A{n - 1}"),
            fk.Pin(name=f"out{n}", links=(f"c{n}", f"r{n}"), at=f"A{n}"),
            fk.Pin(name=f"O{n}", links=("ground", f"r{n}"), at=f"O{n}"),
        ]
    return at(
        fk.Mechanism(points=points, links=bodies, joints=pins, drivers=[fk.Driver(name="motor", joint="O0", speed=10)]),
        3600,
    )


def scaling(jansen: fk.Mechanism) -> None:
    for positions in (3600, 36_000):
        triad, leg = best_times(
            partial(ours, at(fk.load(CASES / "triad.toml"), positions)), partial(ours, at(jansen, positions))
        )
        show(f"triad over jansen_leg, {positions:,} positions", f"{triad / leg:.1f}", "at most 5")
    few, many = best_times(partial(ours, chain(10)), partial(ours, chain(100)))
    show("time for each link: 101 links over 11", f"{many / 101 / (few / 11):.2f}", "about 1")
    few, many = best_times(partial(ours, at(jansen, 10**4)), partial(ours, at(jansen, 10**6)))
    show("time for each position: 1,000,000 over 10,000", f"{many / 100 / few:.2f}", "about 1")
    tracemalloc.start()
    result = ours(at(jansen, 10**6))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    show(
        "jansen_leg, 1,000,000 positions: peak memory over results",
        f"{peak / sum(v.nbytes for v in result._columns.values()):.2f}",
        "below 2",
    )


def cam(is_flat: bool) -> fk.Mechanism:
    """A sliding follower on a spring: flat on an ellipse that is measured every 2°, or a roller on a lift."""
    profile: fk.CamPoints | fk.CamLift
    if is_flat:
        angles = np.radians(np.arange(0, 360, 2))
        points = np.round([0.04 * np.cos(angles), 0.05 * np.sin(angles)], 6).T
        profile = fk.CamPoints(points=tuple((x, y) for x, y in points.tolist()))
    else:
        rise, dwell = fk.CamMove(shape="cycloidal", travel=0.02, over=2.0), fk.CamMove(shape="dwell", over=math.pi - 2)
        profile = fk.CamLift(of="O", lifts="guide", moves=(rise, dwell, replace(rise, travel=-0.02), dwell))
    radius, face = (0.0, 0.0) if is_flat else (0.01, None)
    return fk.Mechanism(
        points={"O": (0, 0), "R": (0, 0.05)},
        links=[fk.Link(name="cam", points=("O",), inertia=1e-3), fk.Link(name="follower", points=("R",), mass=0.4)],
        joints=[
            fk.Pin(name="O", links=("ground", "cam"), at="O"),
            fk.Slider(name="guide", links=("ground", "follower"), at="R", angle=math.pi / 2),
            fk.Cam(name="lobe", links=("cam", "follower"), at="R", profile=profile, radius=radius, face=face),
        ],
        drivers=[fk.Driver(name="motor", joint="O", speed=20)],
        loads=[fk.Spring(name="spring", links=("ground", "follower"), at=((0, 1), "R"), stiffness=5e3, magnitude=-200)],
    )


def cams() -> None:
    """A profile is kept once it is made, so that is not in these times."""
    four_bar = fk.four_bar(ground=0.4, crank=0.1, coupler=0.35, rocker=0.3, angle=math.pi / 2, masses=(1, 2, 2))
    counts, mechanisms = (360, 3600, 36_000), (four_bar, cam(False), cam(True))
    tasks = [partial(ours, at(mechanism, count)) for mechanism in mechanisms for count in counts]
    plain, *others = np.reshape(best_times(*tasks, seconds=6, clock=time.process_time), (len(mechanisms), -1))
    for name, own in zip(("roller on a lift", "flat on points"), others, strict=True):
        added, plainly = ((times[-1] - times[0]) / (counts[-1] - counts[0]) for times in (own, plain))
        figure = f"{added / plainly:.1f}  ({added * 1e6:.2f} µs, {plainly * 1e6:.2f} µs)"
        show(f"{name} over a four-bar: each added position", figure, "at most 3")
        for count, whole, peer in zip(counts, own, plain, strict=True):
            show(
                f"  the whole run, {count:,} positions",
                f"{whole / peer:.1f}  ({whole * 1e3:.1f} ms, {peer * 1e3:.1f} ms)",
                "",
            )


def beyond_forces() -> None:
    six_bar = at(fk.load(CASES / "six_bar.toml"), 3600)
    result = fk.analyze(six_bar)
    forces, extremes = best_times(
        partial(fk.analyze, six_bar),
        lambda: [bar.extremes(q) for bar in fk.internal_forces(result).values() for q in "NQM"],
    )
    show("six_bar, 3,600 positions: extremes over force analysis", f"{extremes / forces:.1f}", "at most 3")
    four_bar = fk.four_bar(
        ground=0.4, crank=0.1, coupler=0.35, rocker=0.3, angle=math.pi / 2, masses=(1, 2, 2), positions=360
    )
    for what, low, high, target in (("that all turn", 0.05, 0.15, "under 3 s"), ("of which some jam", 0.05, 0.3, "")):
        grid = {"points.A.y": np.linspace(low, high, 40), "points.B.x": np.linspace(0.28, 0.36, 25)}
        jams = sum(design.status != "ok" for design in fk.sweep(four_bar, grid).designs)
        (seconds,) = best_times(partial(fk.sweep, four_bar, grid), seconds=0)
        show(f"1,000 four-bars {what}, 360 positions", f"{seconds:.2f} s  ({jams} jam)", target)


def main() -> None:
    print(f"Python {platform.python_version()}, numpy {np.__version__}, {platform.machine()}")
    jansen = fk.load(CASES / "jansen_leg.toml")
    against_kinepy("slider-crank", fk.slider_crank(crank=0.09, rod=0.18, masses=(0.9, 1.8, 0.4), speed=3.14), 1)
    against_kinepy("jansen_leg", jansen, 3)
    scaling(jansen)
    cams()
    beyond_forces()


if __name__ == "__main__":
    main()
