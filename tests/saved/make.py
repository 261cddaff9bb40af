"""Run in FreeCAD to save that version's documents here. In picks_VERSION, each joint keeps the solver's frame."""

import sys
import tempfile
from pathlib import Path

import FreeCAD

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent))
sys.path.append(sys.argv[1])  # a folder that has pytest

from documents import VERSION, Rig, frame  # noqa: E402
from picks import link_to_part, picked_everywhere  # noqa: E402
from solver_frames import solver_joints  # noqa: E402

# 1.0 drops the datums and origin points of 1.1 as it opens the file.
rig = picked_everywhere(link_to_part, "Revolute", leave_out=("Datum", "system", "LocalCoordinate", "origin Origin"))
with tempfile.TemporaryDirectory() as folder:
    for name, (_, frames) in solver_joints(rig.assembly, Path(folder)).items():
        joint = rig.document.getObject(name)
        joint.addProperty("App::PropertyPlacement", "Solved")
        joint.Solved = FreeCAD.Placement(FreeCAD.Matrix(*frames[1].ravel()))
rig.document.saveAs(str(HERE / f"picks_{'.'.join(FreeCAD.Version()[:2])}.FCStd"))

if VERSION == (1, 1):  # a pendulum, hinged on the plane of a coordinate system
    rig = Rig()
    arm = rig.assembly.newObject("PartDesign::Body", "arm")
    bar = arm.newObject("PartDesign::AdditiveBox", "Bar")
    hinge = rig.document.addObject("Part::LocalCoordinateSystem", "Hinge")
    arm.addObject(hinge)
    bar.Length, bar.Width, bar.Height, hinge.Placement, arm.Placement = 100, 10, 5, frame(5j), frame(-5j)
    rig.document.recompute([arm])
    rig.joint("Revolute", "O", "Base.", f"arm.Hinge.{hinge.OriginFeatures[3].Name}.")
    rig.analysis()
    rig.document.saveAs(str(HERE / "coordinate_system_1.1.FCStd"))
