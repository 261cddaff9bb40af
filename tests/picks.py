"""Every way of picking a joint, on a part that is held in every kind of container."""

import FreeCAD

import numpy as np
import Part
from documents import VERSION, Rig, V

_RANDOM = np.random.default_rng(7)


def anywhere():
    return FreeCAD.Placement(V(*_RANDOM.uniform(-80, 80, 3)), FreeCAD.Rotation(*_RANDOM.uniform(-80, 80, 3)))


def origin_features(owner, prefix=""):
    return {
        f"origin {feature.Role}": f"{prefix}{owner.Origin.Name}.{feature.Name}."
        for feature in owner.Origin.OriginFeatures
    }


def body_with_picks(document):
    """A drilled block, and the subname of each thing in it that can be picked."""
    body = document.addObject("PartDesign::Body", "Body")
    block = body.newObject("PartDesign::AdditiveBox", "Block")
    block.Length, block.Width, block.Height, block.Placement = 40, 20, 10, anywhere()
    bore = body.newObject("PartDesign::SubtractiveCylinder", "Bore")
    bore.Radius, bore.Placement = 3, block.Placement * FreeCAD.Placement(V(10, 10, 0), FreeCAD.Rotation())
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    sketch.addGeometry(Part.Circle(V(5, 6, 0), V(0, 0, 1), 4))
    sketch.Placement = anywhere()
    picks = {"whole": "", "sketch": f"{sketch.Name}.Edge1"} | origin_features(body)
    for kind, element in (("Point", "Point"), ("Line", "Line"), ("Plane", "Plane"), ("CoordinateSystem", "Z")):
        datum = body.newObject(f"PartDesign::{kind}", f"Datum{kind}")
        datum.Placement, picks[f"datum {kind}"] = anywhere(), f"{datum.Name}.{element}"
    if VERSION >= (1, 1):
        picks |= datums_of_1_1(body)
    body.Placement = anywhere()
    document.recompute([body, *body.Group])
    shape = body.Shape
    for name, elements, geometry, kind in (
        ("flat face", shape.Faces, "Surface", Part.Plane),
        ("bore", shape.Faces, "Surface", Part.Cylinder),
        ("straight edge", shape.Edges, "Curve", Part.Line),
        ("circle", shape.Edges, "Curve", Part.Circle),
    ):
        number = next(n for n, element in enumerate(elements, 1) if isinstance(getattr(element, geometry), kind))
        picks[name] = f"{bore.Name}.{elements[0].ShapeType}{number}"
    return body, picks | {"vertex": f"{bore.Name}.Vertex3"}


def datums_of_1_1(owner):
    picks = {}
    for kind in ("DatumPoint", "DatumLine", "DatumPlane", "LocalCoordinateSystem"):
        datum = owner.Document.addObject(f"Part::{kind}", kind)
        owner.addObject(datum)
        datum.Placement, picks[kind] = anywhere(), f"{datum.Name}."
    return picks | {f"system {feature.Role}": f"{datum.Name}.{feature.Name}." for feature in datum.OriginFeatures}


def _under(prefix, picks):
    return {name: prefix + subname for name, subname in picks.items()}


def body(rig):
    made, picks = body_with_picks(rig.document)
    rig.assembly.addObject(made)
    return made, _under(f"{made.Name}.", picks)


def _part_with_picks(document):
    inner, picks = body_with_picks(document)
    part = document.addObject("App::Part", "Part")
    part.addObject(inner)
    part.Placement = anywhere()
    own = origin_features(part) | (datums_of_1_1(part) if VERSION >= (1, 1) else {})
    return part, _under(f"{inner.Name}.", picks) | {f"the part's {name}": subname for name, subname in own.items()}


def part(rig):
    made, picks = _part_with_picks(rig.document)
    rig.assembly.addObject(made)
    return made, _under(f"{made.Name}.", picks)


def link_to_body(rig):
    source, picks = body_with_picks(rig.document)
    return rig.link("Link", source, anywhere()), _under("Link.", picks)


def link_to_part(rig):
    source, picks = _part_with_picks(rig.document)
    return rig.link("Link", source, anywhere()), _under("Link.", picks)


def array(rig):
    source, picks = body_with_picks(rig.document)
    element = rig.link("Array", source, FreeCAD.Placement(), ElementCount=2).ElementList[1]
    element.Placement = anywhere()
    return element, _under(f"Array.{element.Name}.", picks)


def _elements_only(picks):
    """FreeCAD's own frames on a datum pay no heed to a link's scale."""
    return {name: subname for name, subname in picks.items() if subname.startswith("Bore.")}


def _link_with(rig, **properties):
    source, picks = body_with_picks(rig.document)
    return rig.link("Link", source, anywhere(), **properties), _under("Link.", _elements_only(picks))


def scaled_link(rig):
    return _link_with(rig, Scale=2.5)


def mirrored_link(rig):
    return _link_with(rig, ScaleVector=V(1, -1, 1))


def transforming_link(rig):
    return _link_with(rig, LinkTransform=True)


def compound(rig):
    inner, picks = body_with_picks(rig.document)
    made = rig.assembly.newObject("Part::Compound", "Compound")
    made.Links, made.Placement = [inner], anywhere()
    made.recompute()
    return made, _under(f"Compound.{inner.Name}.", _elements_only(picks))


def assembly_itself(rig):
    rig.assembly.Placement = anywhere()
    rig.part("Free", Part.makeBox(9, 9, 9), anywhere())
    own = origin_features(rig.assembly) | (datums_of_1_1(rig.assembly) if VERSION >= (1, 1) else {})
    return rig.assembly, own


def _sub_assembly(rig, rigid):
    sub = Rig(rig.document, "Sub")
    source, picks = body_with_picks(rig.document)
    inner = sub.link("Inner", source, anywhere())
    link = rig.assembly.newObject("Assembly::AssemblyLink", "Linked")
    link.LinkedObject = sub.assembly
    link.recompute()
    link.Rigid = rigid
    link.recompute()
    copy = next(child for child in link.Group if getattr(child, "LinkedObject", None) is inner)
    moved = link if rigid else copy
    moved.Placement = anywhere()
    return moved, _under(f"Linked.{copy.Name}.", picks)


def rigid_sub_assembly(rig):
    return _sub_assembly(rig, rigid=True)


def flexible_sub_assembly(rig):
    return _sub_assembly(rig, rigid=False)


def picked_everywhere(container, kind, leave_out=()):
    """An assembly with a joint on each pick, every other one with an offset."""
    rig = Rig()
    _, picks = container(rig)
    for index, (name, subname) in enumerate(picks.items()):
        if any(word in name for word in leave_out):
            continue
        joint = rig.joint(kind, name, "Base.Face1" if container is not assembly_itself else "Free.Face1", subname)
        if index % 2:
            proxy, joint.Proxy = joint.Proxy, None  # which would run the solver
            joint.Offset2, joint.Proxy = anywhere(), proxy
            proxy.updateJCSPlacements(joint)
    return rig


CONTAINERS = [body, part, link_to_body, link_to_part, array, rigid_sub_assembly, flexible_sub_assembly]
CONTAINERS += [scaled_link, mirrored_link, transforming_link, compound, assembly_itself]
