"""Builds an assembly from parts that are already posed."""

from typing import Protocol, cast

import FreeCAD

import JointObject
import Materials
import Part

from ..host.types import Document, DocumentObject, Feature, Placed, Placement, Scripted, Shape, Vector, Viewed
from ..host.versions import reference_to

_S235_STEEL = "4a96627d-6518-458c-8ccf-846f69fd8a50"


class BuiltJoint(Scripted, Viewed, Protocol):
    """A joint of an assembly, with the properties that place its two sides."""

    Reference1: tuple[DocumentObject, list[str]]
    Reference2: tuple[DocumentObject, list[str]]
    Detach1: bool
    Detach2: bool
    Placement1: Placement
    Placement2: Placement


def round_edge(part: Feature, center: Vector) -> str:
    """The name of the smallest circular edge about a point."""
    radii = {
        number: edge.Curve.Radius
        for number, edge in enumerate(part.Shape.Edges, 1)
        if isinstance(edge.Curve, Part.Circle) and (edge.Curve.Center - center).Length < 1e-6
    }
    return f"Edge{min(radii, key=lambda number: radii[number])}"


def eyed_bar(length: float, height: float, thickness: float, bore: float) -> Shape:
    """Along +x from the origin, with a round end and a hole at each end."""
    ends = [FreeCAD.Vector(x, 0, 0) for x in (0, length)]
    blank: Shape = Part.makeBox(length, height, thickness, FreeCAD.Vector(0, -height / 2, 0))
    blank = blank.fuse([Part.makeCylinder(0.75 * height, thickness, end) for end in ends]).removeSplitter()
    return blank.cut([Part.makeCylinder(bore / 2, thickness, end) for end in ends]).Solids[0]


def finish_in_steel(part: Feature, shade: float) -> None:
    """`shade` is from black at 0 to white at 1."""
    part.ShapeMaterial = Materials.MaterialManager().getMaterial(_S235_STEEL)
    if FreeCAD.GuiUp:
        matte = FreeCAD.Material(DiffuseColor=(shade, shade, shade + 0.04), SpecularColor=(0.0, 0.0, 0.0))
        view = cast(Viewed, part).ViewObject
        view.ShapeAppearance, view.LineWidth = (matte,), 1


class AssemblyBuilder:
    def __init__(self, document: Document, name: str = "Assembly") -> None:
        self.assembly = document.addObject("Assembly::AssemblyObject", name)
        self.assembly.Type = "Assembly"
        self._joints = self.assembly.newObject("Assembly::JointGroup", "Joints")

    def part(self, label: str, shape: Shape, placement: Placement | None = None) -> Feature:
        part = self.assembly.newObject("Part::Feature", label)
        part.Shape, part.Label = shape, label
        part.Placement = placement or FreeCAD.Placement()
        return part

    def ground(self, part: DocumentObject) -> DocumentObject:
        joint = cast(Viewed, self._joints.newObject("App::FeaturePython", "GroundedJoint"))
        JointObject.GroundedJoint(joint, part)
        if FreeCAD.GuiUp:
            JointObject.ViewProviderGroundedJoint(joint.ViewObject)
            joint.Visibility = False
        return joint

    def reference(self, subname: str) -> tuple[DocumentObject, list[str]]:
        return reference_to(self.assembly, subname)

    def joint(self, kind: str, label: str, first: str, second: str) -> BuiltJoint:
        """Between elements such as "Crank.Edge3". Setting them directly keeps FreeCAD from snapping the parts."""
        joint = cast(BuiltJoint, self._joints.newObject("App::FeaturePython", "Joint"))
        JointObject.Joint(joint, JointObject.JointTypes.index(kind))
        if FreeCAD.GuiUp:
            JointObject.ViewProviderJoint(joint.ViewObject)
            joint.Visibility = False
        joint.Label = label
        joint.Reference1, joint.Reference2 = self.reference(first), self.reference(second)
        joint.Proxy.updateJCSPlacements(joint)
        return joint

    def joint_at(
        self,
        kind: str,
        label: str,
        first: Placed,
        second: Placed,
        frame: Placement,
        second_frame: Placement | None = None,
    ) -> BuiltJoint:
        """Between two parts, at frames that are given in the assembly's coordinates."""
        joint = self.joint(kind, label, f"{first.Name}.", f"{second.Name}.")
        joint.Detach1 = joint.Detach2 = True
        joint.Placement1 = first.Placement.inverse() * frame
        joint.Placement2 = second.Placement.inverse() * (second_frame or frame)
        return joint
