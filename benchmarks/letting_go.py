"""Andrews' squeezer, beside Exudyn at the same accuracy. Run by scripts/benchmark."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import exudyn
import numpy as np
from exudyn import itemInterface as items
from timing import best_times, show

import freecad_kinetics as fk

SQUEEZER = Path(__file__).resolve().parents[1] / "tests" / "cases" / "free" / "andrews.toml"
# The crank's turn in 0.03 s, from the Bari/CWI Test Set for IVP Solvers.
PUBLISHED = 15.81077119629904 + 0.0617138900142764
ACCURACY = 1e-6  # of that angle


def ours(mechanism: fk.Mechanism) -> float:
    """With all joint forces on its rows, and building and checking the model."""
    return float(fk.analyze(replace(mechanism))["O.position"][-1])


def theirs(mechanism: fk.Mechanism, steps: int, radius: float) -> float:
    """By the generalised-alpha method with that spectral radius, with no output on the way."""
    linkage, container = mechanism._linkage, exudyn.SystemContainer()
    system = container.AddSystem()
    bodies, nodes = [system.AddObject(items.ObjectGround())], []
    for body in linkage.bodies[1:]:
        nodes.append(
            system.AddNode(items.NodeRigidBody2D(referenceCoordinates=[body.center.real, body.center.imag, 0]))
        )
        bodies.append(
            system.AddObject(items.ObjectRigidBody2D(mass=body.mass, inertia=body.inertia, nodeNumber=nodes[-1]))
        )

    def marker(link: int, point: complex) -> object:
        arm = point - linkage.bodies[link].center
        return system.AddMarker(
            items.MarkerBodyPosition(bodyNumber=bodies[link], localPosition=[arm.real, arm.imag, 0])
        )

    for pair in linkage.pairs:
        system.AddObject(
            items.ObjectJointRevolute2D(markerNumbers=[marker(pair.first, pair.at), marker(pair.second, pair.at)])
        )
    motor, spring = mechanism.loads
    assert isinstance(motor, fk.Torque) and isinstance(spring, fk.Spring)
    ends = [marker(*end) for end in spring._ends(linkage.scope)]
    system.AddObject(
        items.ObjectConnectorSpringDamper(
            markerNumbers=ends, stiffness=spring.stiffness, referenceLength=spring.free_length
        )
    )
    crank = linkage.scope.links[motor.link]
    turning = system.AddMarker(items.MarkerNodeCoordinate(nodeNumber=nodes[crank - 1], coordinate=2))
    system.AddLoad(items.LoadCoordinate(markerNumber=turning, load=motor.magnitude))
    system.Assemble()
    settings = exudyn.SimulationSettings()
    settings.solution.file.write = False
    integration = settings.timeIntegration
    integration.endTime, integration.numberOfSteps, integration.verboseMode = mechanism.settings.duration, steps, 0
    integration.newton.useModifiedNewton, integration.generalizedAlpha.spectralRadius = True, radius
    system.SolveDynamic(settings)
    return float(system.GetNodeOutput(nodes[crank - 1], exudyn.OutputVariableType.Coordinates)[2])


def fewest_steps(mechanism: fk.Mechanism, radius: float) -> int:
    """The first count, 5% apart, from which on it is accurate enough."""
    steps = 1000
    while max(abs(theirs(mechanism, count, radius) / PUBLISHED - 1) for count in (steps, steps * 3 // 2)) > ACCURACY:
        error = abs(theirs(mechanism, steps, radius) / PUBLISHED - 1)
        steps = round(steps * np.clip(0.95 * (error / ACCURACY) ** 0.5, 1.05, 3))
    return steps


def main() -> None:
    mechanism = fk.load(SQUEEZER)
    steps, radius = min((fewest_steps(mechanism, radius), radius) for radius in (0.6, 0.9, 0.98))
    errors = (abs(angle / PUBLISHED - 1) for angle in (ours(mechanism), theirs(mechanism, steps, radius)))
    show("Andrews' squeezer: our error, and Exudyn's", "{:.0e}, {:.0e}".format(*errors), f"at most {ACCURACY:.0e}")
    own, peer = best_times(partial(ours, mechanism), partial(theirs, mechanism, steps, radius))
    show(
        f"times the speed of Exudyn {exudyn.__version__}, with {steps:,} steps",
        f"{peer / own:.1f}  ({own:.3f} s, {peer:.3f} s)",
        "at least 3",
    )


if __name__ == "__main__":
    main()
