"""A joint that is added as docs/development.md says needs no change to the solver."""

from dataclasses import dataclass

import pytest

import freecad_kinetics as fk
from freecad_kinetics.core.equations.linkage import Pair, Slide, Wrench
from freecad_kinetics.core.model.joints import Joint


@dataclass(frozen=True, kw_only=True)
class Wheel(Joint):
    """Its centre starts at the origin, and it rolls along x on a line below that."""

    radius: float

    def _pair(self, scope):
        first, second = scope.two_links(self.links, self._owner)
        slide = Slide(scope.new_coordinate(), 1 + 0j, first)
        return Pair(
            self.name,
            first,
            second,
            at=0j,
            frame=first,
            slides=(slide,),
            relations=({slide.coordinate: 1.0, second: self.radius, first: -self.radius},),
            reactions=(Wrench(1j, 0.0), Wrench(1 + 0j, self.radius)),
            position={slide.coordinate: 1.0},
            effort=Wrench(1 + 0j, 0.0),
        )


def test_rolling_disc_needs_three_halves_of_its_mass_times_its_acceleration():
    mass, radius, acceleration = 2.0, 0.05, 3.0
    result = fk.analyze(
        fk.Mechanism(
            points={"O": (0, 0), "rim": (radius, 0)},
            links=[fk.Link(name="disc", points=("O", "rim"), center="O", mass=mass, inertia=mass * radius**2 / 2)],
            joints=[Wheel(name="road", links=("ground", "disc"), radius=radius)],
            drivers=[fk.Driver(name="push", joint="road", acceleration=acceleration)],
            settings=fk.Settings(duration=1, positions=3),
            gravity=(0, -9.81),
        )
    )
    grip = -mass * acceleration / 2
    expected = {"push.effort": -3 * grip, "road.fx": grip, "road.fy": mass * 9.81, "road.moment": grip * radius}
    assert {name: result[name][1] for name in expected} == pytest.approx(expected)
