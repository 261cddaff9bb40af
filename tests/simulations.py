"""Small assemblies with a simulation, and FreeCAD's own animation of them."""

import cmath

import FreeCAD

import numpy as np
from documents import ALONG_X, VERSION, Rig, V, box, frame, pose

ANIMATES = VERSION >= (1, 1)
STEP = 0.25
DOWN = FreeCAD.Placement(V(), FreeCAD.Rotation(V(1, 0, 0), 180))


def simulate(rig, *motions, start=0.0, end=2.0, step=STEP):
    """Each motion is a joint, its kind and a formula. FreeCAD's own classes for these need its GUI, and 1.1."""
    simulation = rig.document.addObject("App::FeaturePython", "Simulation")
    simulation.addExtension("App::GroupExtensionPython")
    times = {"aTimeStart": start, "bTimeEnd": end, "cTimeStepOutput": step}
    for name, value in times.items():
        simulation.addProperty("App::PropertyTime", name)
        setattr(simulation, name, value)
    simulation.addProperty("App::PropertyFloat", "fGlobalErrorTolerance").fGlobalErrorTolerance = 1e-9
    for joint, kind, formula in motions:
        motion = rig.document.addObject("App::FeaturePython", "Motion")
        for name, holds in (("Joint", "XLinkSubHidden"), ("MotionType", "Enumeration"), ("Formula", "String")):
            motion.addProperty(f"App::Property{holds}", name)
        motion.MotionType = ["Angular", "Linear"]
        motion.Joint, motion.MotionType, motion.Formula = joint, kind, formula
        simulation.addObject(motion)
    rig.simulation = simulation
    return rig.analysis(driven=None, positions=0)


def animated(rig, part):
    """Where FreeCAD's own solver puts a part in each frame: its x in mm, and its direction."""
    assert rig.assembly.generateSimulation(rig.simulation) == 0
    places, directions = [], []
    for number in range(1, rig.assembly.numberOfFrames()):
        rig.assembly.updateForFrame(number)
        along = part.Placement.Rotation.multVec(ALONG_X)
        places.append(part.Placement.Base.x)
        directions.append(complex(along.x, along.y))
    return np.array(places), np.array(directions)


def carriage(kind="Slider", drawn=0.0, swapped=False, backward=False):
    """A block at x = `drawn` that slides along x, with an arm pinned to the frame to settle the plane."""
    rig = Rig()
    rig.block = rig.part("block", box(20), frame(complex(drawn)))
    sides = [(rig.base, 0j), (rig.block, complex(drawn))][:: -1 if swapped else 1]
    frames = [frame(at, ALONG_X) * DOWN if backward else frame(at, ALONG_X) for _, at in sides]
    rig.guide = rig.joint_at(kind, "guide", *(part for part, _ in sides), *frames)
    rig.still = (rig.pin("O", rig.base, rig.bar("arm", 0j, 50 + 0j), 0j), "Angular", "0")
    return rig


def crank(kind="Revolute", drawn=0.0, swapped=False, flipped=(False, False)):
    """An arm at the angle `drawn`. `flipped` turns the joint's axis over on the frame and on the arm."""
    rig = Rig()
    rig.arm = rig.part("arm", box(50), pose(0j, cmath.rect(1, drawn)))
    frames = [own * DOWN if flip else own for own, flip in zip((frame(0j), rig.arm.Placement), flipped, strict=True)]
    order = slice(None, None, -1 if swapped else 1)
    rig.hinge = rig.joint_at(kind, "O", *(rig.base, rig.arm)[order], *frames[order])
    return rig
