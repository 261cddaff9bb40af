"""Run in FreeCAD to save its picks_VERSION.FCStd here. Each joint keeps the solver's own second frame as `Solved`."""

import sys
import tempfile
from pathlib import Path

import FreeCAD

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent))
sys.path.append(sys.argv[1])  # a folder that has pytest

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
