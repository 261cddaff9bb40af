"""Models of A2plus and Assembly3, with those addons absent: some built as they store them, and other people's."""

import shlex

import documents
import numpy as np
import Part
import pytest
from documents import PIN, WRIST, V, box, command, frame, pose, saved, solved
from mechanisms import DOCUMENTS, require_real_documents
from plain_solids import Bench

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand


def with_ring(shape, *places):
    """Circles that are no holes, so that the shapes show nothing and only the constraints count."""
    return Part.makeCompound([shape, *(Part.makeCircle(2, V(x, 0, 0)) for x in places)])


def slider_crank():
    bench = Bench()
    guide = Part.makeLine(V(100, 0, 0), V(300, 0, 0))
    bench.add("base", Part.makeCompound([with_ring(Part.makeBox(300, 20, 5, V(-20, -60, -30)), 0), guide]))
    bench.add("crank", with_ring(box(60), 0, 60), pose(0j, PIN))
    bench.add("rod", with_ring(box(200), 0, 200), pose(PIN, WRIST, 5))
    piston = with_ring(Part.makeBox(40, 20, 10, V(-20, -10, -25)), 0)
    bench.add("piston", Part.makeCompound([piston, Part.makeLine(V(), V(9, 0, 0))]), frame(WRIST))
    return bench


# Each with the edges that it is on: a box has 12, and the circles and lines follow.
AXES = [("base", 13, "crank", 13), ("crank", 14, "rod", 13), ("rod", 14, "piston", 13), ("base", 14, "piston", 14)]


def add_text(obj, **values):
    for name, value in values.items():
        obj.addProperty("App::PropertyString", name)
        setattr(obj, name, value)


def constrain(bench, kind, first, first_element, second, second_element):
    for name in ("constraint", "constraint_mirror"):
        constraint = bench.document.addObject("App::FeaturePython", name)
        ends = {"Object1": bench.parts[first].Name, "Object2": bench.parts[second].Name}
        add_text(constraint, Type=kind, SubElement1=first_element, SubElement2=second_element, **ends)


def as_a2plus(bench):
    for label, part in bench.parts.items():
        part.addProperty("App::PropertyBool", "fixedPosition")
        part.fixedPosition = label == "base"
    for first, ours, second, theirs in AXES:
        constrain(bench, "axial", first, f"Edge{ours}", second, f"Edge{theirs}")
    return bench


def as_assembly3(bench):
    document = bench.document

    def holding(name, members):
        holder = document.addObject("App::FeaturePython", name)
        holder.addProperty("App::PropertyLinkList", "Group")
        holder.Group = members
        return holder

    def linked(label, path):
        element, link = (document.addObject("App::FeaturePython", name) for name in ("Element", "ElementLink"))
        element.addProperty("App::PropertyXLink", "LinkedObject")
        link.addProperty("App::PropertyXLink", "LinkedObject")
        element.LinkedObject, link.LinkedObject = (bench.parts[label], path), element
        return link

    def constraint(code, *links):
        made = holding("Constraint", list(links))
        made.addProperty("App::PropertyInteger", "_ConstraintType")
        made._ConstraintType = code
        return made

    constraints = [constraint(36, linked(a, f"Edge{i}"), linked(b, f"Edge{j}")) for a, i, b, j in AXES]
    constraints.append(constraint(0, linked("base", "Face1")))
    assembly = document.addObject("Part::FeaturePython", "Assembly")
    assembly.addProperty("App::PropertyInteger", "_SolverType")
    assembly.addProperty("App::PropertyLinkList", "Group")
    assembly.Group = [
        holding("Constraints", constraints),
        holding("Elements", []),
        holding("Parts", list(bench.parts.values())),
    ]
    return bench


@pytest.mark.parametrize("addon", [as_a2plus, as_assembly3])
def test_constraints_give_the_same_as_the_joints_of_freecad(addon):
    analysis = addon(slider_crank()).analysis(None, "base:crank")
    wanted = documents.slider_crank_reference()["motor.effort"]
    np.testing.assert_allclose(solved(analysis)["motor.effort"], wanted, atol=1e-6 * np.abs(wanted).max())
    assert all(read.evidence.startswith("the constraint") for read in understand(analysis).reading.joints)


def test_a_hidden_part_that_a_constraint_holds_counts():
    bench = as_a2plus(slider_crank())
    bench.parts["piston"].Visibility = False
    assert len(cad.mechanism(bench.analysis(None, "base:crank")).links) == 3


def test_a_broken_constraint_is_named():
    bench = as_a2plus(slider_crank())
    constrain(bench, "axial", "crank", "Face99", "rod", "Edge13")
    findings = understand(bench.analysis(None, "base:crank")).findings
    assert [finding.about for finding in findings if finding.kind == "unread_constraint"] == [("constraint004",)]


def test_a_constraint_that_is_wide_open_is_refused():
    bench = as_a2plus(slider_crank())
    bench.parts["rod"].Placement.Base += V(0, 40, 0)
    with pytest.raises(fk.InputError, match="open by 40 mm"):
        cad.mechanism(bench.analysis(None, None))


def test_a_hinge_across_the_plane_is_refused_as_spatial_until_it_is_welded(tmp_path):
    bench = as_a2plus(slider_crank())
    bench.add("flap", Part.makeBox(30, 30, 2, V(260, 0, 0)))
    constrain(bench, "axial", "base", "Edge14", "flap", "Edge9")
    bench.document.recompute()
    path = saved(bench, tmp_path)
    code, _, said = command("inspect", path)
    assert code == 2 and "only planar" in said
    assert command("inspect", path, *shlex.split(said.partition("For example, give ")[2].strip(" .\n")))[1]["dof"] == 1


# Peaks of the effort, computed independently from the saved geometry.
@pytest.mark.parametrize(
    ("name", "options", "peak"),
    [
        ("rhombus/ciseau", "--ground ciseau01_001 --drive ciseau01_001:ciseau01_002=60rpm", 0.064335),
        ("rack-hinge/hinge", "--ground left-leaf_001 --drive left-leaf_001:right-leaf_001=60rpm", 0.0055744),
        (
            "pince/pince",
            "--travel 360deg --gravity -y --join pince_008 pince_001 gear --join pince_008 pince_002 auto "
            "--drive pince_003:pince_001=60rpm",
            0.089283,
        ),
        ("mbd-dpend/DoublePendulumCAD", "--gravity -y --ground Wall --drive Wall:1=60rpm --drive 1:3=0rpm", 731.83),
        (
            "mbd-crank/CrankSliderCAD",
            "--gravity none --join ground Fusion005 pin --join ground Fusion004 slider --drive ground:Fusion005=600rpm",
            61.358,
        ),
        (
            "chess-gripper/gripper",
            "--gravity -y --ground holder --join holder LeftClaw pin at=-12.5,22.5,0 --join LeftClaw RightClaw gear "
            "--drive holder:LeftClaw=60rpm",
            0.10482,
        ),
    ],
    ids=lambda value: value.partition("/")[0] if "/" in str(value) else "",
)
def test_other_peoples_documents(name, options, peak):
    require_real_documents()
    code, data, said = command("analyze", DOCUMENTS / f"{name}.FCStd", *options.split())
    assert code == 0, said
    efforts = [value for key, column in data["columns"].items() if key.endswith(".effort") for value in column]
    assert max(abs(value) for value in efforts if value is not None) == pytest.approx(peak, rel=1e-3)
