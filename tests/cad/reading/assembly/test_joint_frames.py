"""Our joint frames against those of FreeCAD's solver, however the joint was picked."""

import numpy as np
import pytest
from mechanisms import ROOT
from picks import CONTAINERS, picked_everywhere
from solver_frames import solver_joints

from freecad_kinetics import cad
from freecad_kinetics.cad.host.geometry import matrix
from freecad_kinetics.cad.reading.assembly.structure.connections import connections
from freecad_kinetics.cad.reading.assembly.structure.tree import AssemblyTree


@pytest.mark.parametrize("container", CONTAINERS)
def test_frames_are_the_solvers(container, tmp_path):
    rig = picked_everywhere(container, "Revolute")
    ours, theirs = connections(AssemblyTree(rig.assembly), []), solver_joints(rig.assembly, tmp_path)
    assert len(ours) >= 5
    solved = {name: matrix(rig.assembly.Placement) @ np.array(frames) for name, (_, frames) in theirs.items()}
    assert not [joint.obj.Label for joint in ours if not np.allclose(joint.frames, solved[joint.obj.Name], atol=1e-6)]
    assert not [joint.obj.Label for joint in ours if joint.stale or any(side.strays for side in joint.sides)]


@pytest.mark.parametrize("version", ["1.0", "1.1"])
def test_frames_are_those_of_the_version_that_saved_them(version):
    assembly = cad.open_document(ROOT / "tests" / "saved" / f"picks_{version}.FCStd").Assembly
    ours = connections(AssemblyTree(assembly), [])
    assert len(ours) >= 23
    assert not [
        joint.obj.Label for joint in ours if not np.allclose(joint.frames[1], matrix(joint.obj.Solved), atol=1e-6)
    ]
    turned_twice = [f"the part's origin {role}" for role in ("Y_Axis", "Z_Axis", "XZ_Plane", "YZ_Plane")]
    assert [joint.obj.Label for joint in ours if joint.sides[1].is_skewed] == (turned_twice if version == "1.0" else [])


def test_distances_mean_what_they_mean_to_the_solver(tmp_path):
    rig = picked_everywhere(CONTAINERS[2], "Distance")
    ours, theirs = connections(AssemblyTree(rig.assembly), []), solver_joints(rig.assembly, tmp_path)
    meanings = {
        "PlanarJoint": ["FromPlane", "ParallelAxes"],
        "LineInPlaneJoint": ["FromPlane", "AtAngle"],
        "PointInPlaneJoint": ["FromPlane"],
    }
    for joint in ours:
        expected = next(mates for kind, mates in meanings.items() if kind.endswith(theirs[joint.obj.Name][0]))
        assert [type(mate).__name__ for mate in joint.mates] == expected, joint.obj.Label
