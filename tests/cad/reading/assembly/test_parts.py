"""Each kind of part and container, and the materials of their solids."""

import math

import FreeCAD

import Materials
import numpy as np
import Part
import pytest
from assembly_checks import assert_is_the_slider_crank
from documents import (
    ALONG_X,
    CRANK,
    PIN,
    ROD,
    VERSION,
    WRIST,
    Rig,
    V,
    box,
    frame,
    pose,
    slider_crank,
    solved,
    warnings_of,
)
from mechanisms import assert_close

from freecad_kinetics import cad
from freecad_kinetics.cad.sources import choose_analysis

ALUMINIUM = "68b152b2-fd5e-4f10-8db0-1a2df3fe0fda"


def masses(analysis):
    return {body.name: body for body in cad.mechanism(analysis)._linkage.bodies}


def library(rig, shape, placement=None):
    source = rig.document.addObject("Part::Feature", "Source")
    source.Shape, source.Placement = shape, placement or FreeCAD.Placement(V(500, 7, 9), FreeCAD.Rotation(10, 20, 30))
    return source


def scaled(rig):
    return rig.link("rod", library(rig, box(ROD / 2, 5, 2.5)), pose(PIN, WRIST), Scale=2.0)


def mirrored(rig):
    return rig.link("rod", library(rig, box(ROD)), pose(WRIST, 2 * WRIST - PIN), ScaleVector=V(-1, 1, 1))


def transformed(rig):
    return rig.link("rod", library(rig, box(ROD), frame(30j)), pose(PIN, WRIST) * frame(-30j), LinkTransform=True)


def nested(rig):
    outer, inner = (rig.document.addObject("App::Part", name) for name in ("Outer", "Inner"))
    outer.addObject(inner)
    inner.Placement = frame(20 + 0j)
    blank, tool = (inner.newObject("Part::Feature", name) for name in ("Blank", "Tool"))
    blank.Shape, tool.Shape, tool.Placement = box(ROD + 50), box(60, 20, 20), frame(ROD + 0j)
    cut = inner.newObject("Part::Cut", "Cut")
    cut.Base, cut.Tool, cut.Placement = blank, tool, frame(-20 + 0j)
    blank.Visibility = tool.Visibility = False
    cut.recompute()
    return rig.link("rod", outer, pose(PIN, WRIST))


def body(rig):
    made = rig.document.addObject("PartDesign::Body", "Body")
    block = made.newObject("PartDesign::AdditiveBox", "Block")
    block.Length, block.Width, block.Height, block.Placement = ROD, 10, 5, frame(-5j)
    made.Placement = frame(70j, ALONG_X)
    rig.document.recompute([made])
    return rig.link("rod", made, pose(PIN, WRIST))


def reversed_compound(rig):
    halves = [box(ROD / 2), box(ROD / 2).translated(V(ROD / 2, 0, 0))]
    halves[1].reverse()
    return rig.part("rod", Part.makeCompound([*halves, Part.makeLine(V(), V(9, 9, 9))]), pose(PIN, WRIST))


def array_in_a_part(rig):
    holder = rig.assembly.newObject("App::Part", "rod")
    array = holder.newObject("App::Link", "Array")
    array.LinkedObject, array.ShowElement, array.ElementCount = library(rig, box(ROD / 4)), False, 4
    array.PlacementList = [frame(n * ROD / 4 + 0j) for n in range(4)]
    holder.Placement = pose(PIN, WRIST)
    return holder


def rigid_sub_assembly(rig):
    sub = Rig(rig.document, "Sub")
    sub.base.Shape = box(ROD / 2)
    sub.pin("inner", sub.base, sub.bar("half", ROD / 2 + 0j, ROD + 0j), ROD / 2 + 0j)
    link = rig.assembly.newObject("Assembly::AssemblyLink", "rod")
    link.LinkedObject = sub.assembly
    link.recompute()
    link.Placement = pose(PIN, WRIST)
    return link


@pytest.mark.parametrize(
    "rod", [scaled, mirrored, transformed, nested, body, reversed_compound, array_in_a_part, rigid_sub_assembly]
)
def test_parts_of_every_kind(rod):
    assert_is_the_slider_crank(slider_crank(rod=rod).analysis())


def test_array_elements_are_parts_of_their_own():
    rig = Rig()
    array = rig.link("Cranks", library(rig, box(50)), FreeCAD.Placement(), ElementCount=2)
    coupler = rig.bar("coupler", 50j, 100 + 50j)
    for index, (crank, at) in enumerate(zip(array.ElementList, (0j, 100 + 0j), strict=True)):
        crank.Placement = pose(at, at + 50j)
        for label, other, point in (("OC"[index], rig.base, at), ("AB"[index], coupler, at + 50j)):
            joint = rig.pin(label, other, other, point)
            joint.Reference2, joint.Placement2 = (
                rig.reference(f"Cranks.{index if VERSION < (1, 1) else crank.Name}.Face1"),
                crank.Placement.inverse() * frame(point),
            )
    result = solved(rig.analysis(positions=8))
    assert_close(
        result["motor.effort"],
        9.80665 * 7850 * 50e-6 * (0.1 * 0.05 + 0.05 * 0.05) * np.cos(math.pi / 2 + result["O.position"]),
    )


def test_flexible_sub_assembly_brings_its_joints():
    rig = slider_crank(skip="AB")
    rig.document.removeObject(rig.rod.Name)
    sub = Rig(rig.document, "Sub")
    sub.base.Shape, sub.base.Placement = box(CRANK), pose(0j, PIN)
    sub.pin("A", sub.base, rod := sub.bar("rod", PIN, WRIST), PIN)
    link = rig.assembly.newObject("Assembly::AssemblyLink", "Inner")
    link.LinkedObject = sub.assembly
    link.recompute()
    link.Rigid = False
    link.recompute()
    copies = {child.LinkedObject: child for child in link.Group if hasattr(child, "LinkedObject")}
    rig.document.removeObject(rig.joints["O"].Name)
    for label, other, part, at in (("O", rig.base, sub.base, 0j), ("B", rig.piston, rod, WRIST)):
        joint = rig.pin(label, other, other, at)
        joint.Reference2, joint.Placement2 = (
            rig.reference(f"Inner.{copies[part].Name}.Face1"),
            part.Placement.inverse() * frame(at),
        )
    assert_is_the_slider_crank(rig.analysis(), joints=("O", "B", "guide"))
    assert choose_analysis(rig.document, None, []).Source is rig.assembly


def test_each_solid_has_its_own_material_and_overrides_win():
    def compound(rig):
        made = rig.assembly.newObject("Part::Compound", "rod")
        made.Links = [library(rig, box(ROD / 2), frame(n * ROD / 2 + 0j)) for n in (0, 1)]
        made.Links[1].ShapeMaterial = Materials.MaterialManager().getMaterial(ALUMINIUM)
        made.Placement = pose(PIN, WRIST)
        made.recompute()
        return made

    analysis = slider_crank(rod=compound).analysis(density="8100 kg/m^3")
    rod = masses(analysis)["rod"]
    assert (rod.mass, rod.center * 1000) == (
        pytest.approx(5e-6 * (8100 + 2700)),
        pytest.approx(PIN + 0.375 * (WRIST - PIN)),
    )
    assert "steel" not in warnings_of(analysis)
    override = cad.add_link_properties(analysis, "rod", density="1 g/cm^3")
    assert masses(analysis)["rod"].mass == pytest.approx(0.01)
    cad.edit(override, mass="3 kg")
    assert masses(analysis)["rod"].inertia == pytest.approx(3 * (0.2**2 + 0.01**2) / 12)
    cad.edit(override, inertia="500 kg*mm^2", center_here=True, offset=("20 mm", 0, 0))
    assert masses(analysis)["rod"][1:] == pytest.approx((3, (PIN + 0.1 * (WRIST - PIN)) / 1000, 5e-4))


def test_part_with_no_solid_is_named():
    analysis = slider_crank(rod=lambda rig: rig.part("rod", Part.Shape(), pose(PIN, WRIST))).analysis()
    assert masses(analysis)["rod"].mass == 0 and "taken as massless: 'rod'" in warnings_of(analysis)
