"""Every public assembly, against FreeCAD's own solver and the shapes that it shows."""

import zipfile

import FreeCAD  # noqa: F401 - importing Part before it crashes

import numpy as np
import Part
import pytest
from documents import VERSION
from mechanisms import DOCUMENTS, PUBLIC_DOCUMENTS, require_real_documents
from solver_frames import solver_joints

from freecad_kinetics import cad
from freecad_kinetics.cad.reading.assembly.structure.connections import connections
from freecad_kinetics.cad.reading.assembly.structure.parts import PartSolids
from freecad_kinetics.cad.reading.assembly.structure.tree import AssemblyTree
from freecad_kinetics.cad.reading.solids.pieces import measured


def holds_an_assembly(name):
    return not DOCUMENTS.is_dir() or b"Assembly::AssemblyObject" in zipfile.ZipFile(DOCUMENTS / name).read(
        "Document.xml"
    )


@pytest.fixture(params=list(filter(holds_an_assembly, PUBLIC_DOCUMENTS)))
def tree(request):
    require_real_documents()
    return AssemblyTree(cad.open_document(DOCUMENTS / request.param).findObjects("Assembly::AssemblyObject")[0])


def test_volumes_and_centres_are_those_of_the_shapes_shown(tree):
    solids = PartSolids(tree)
    for key, part in tree.parts.items():
        shown, pieces = Part.getShape(tree.assembly, part.subname).Solids, measured(solids.of(key))
        assert sum(piece.volume for piece in pieces) == pytest.approx(sum(abs(solid.Volume) for solid in shown))
        moment = sum(abs(solid.Volume) * np.array(solid.CenterOfMass) for solid in shown)
        assert sum(piece.volume * piece.center for piece in pieces) == pytest.approx(moment, abs=1e-3), part.label


def test_frames_are_the_solvers(tree, tmp_path):
    ours = connections(tree, [])
    # One document's linked part was remodelled after its assembly was last solved.
    astray = [joint.obj.Label for joint in ours if any(side.strays or side.is_skewed for side in joint.sides)]
    assert ours and all("riser" in label for label in astray)
    for joint in tree.joints:
        # 1.0's solver needs references that start at the assembly, and 1.1's needs its own frames on origin planes.
        for side in ("Reference1", "Reference2") if VERSION < (1, 1) else ():
            root, subnames = getattr(joint, side)
            if root is not tree.assembly:
                proxy, joint.Proxy = joint.Proxy, None
                setattr(joint, side, (tree.assembly, [f"{root.Name}.{subname}" for subname in subnames]))
                joint.Proxy = proxy
        if VERSION >= (1, 1) and "_Plane" in joint.Reference1[1][0]:
            joint.Proxy.updateJCSPlacements(joint)
        joint.Detach1 = joint.Detach2 = True  # or the solver makes some anew, from elements that were renumbered
    theirs = solver_joints(tree.assembly, tmp_path)
    # The solver makes a rack's frame anew.
    for joint in (joint for joint in ours if joint.kind != "RackPinion"):
        solved = [tree.above @ frame for frame in theirs[joint.obj.Name][1]]
        for side in joint.sides:
            assert any(same_axis(side.frame, frame) for frame in solved), (joint.obj.Label, side.frame, solved)


def same_axis(ours, theirs):
    return np.allclose(ours[:3, 3], theirs[:3, 3], atol=1e-5) and abs(ours[:3, 2] @ theirs[:3, 2]) > 1 - 1e-9
