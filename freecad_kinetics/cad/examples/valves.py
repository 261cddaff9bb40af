"""The example with cams: a lobe that is padded from its lift, a roller rocker, and a valve on its spring."""

from collections.abc import Callable
from typing import Any, cast

import FreeCAD

import Part

from .. import scripting as api
from ..host.types import Feature, Placement, Shape
from ..making import write_cam_sketch
from ..objects.types import Analysis
from .assembling import AssemblyBuilder, finish_in_steel, round_edge

_ROLLER, _PIVOT, _NOSE = 30j, 40 + 30j, 100 + 30j
_WIDTH, _BACK = 10.0, -12.0  # the lobe runs from z = 0, and the frame ends at its back
_TIP, _RETAINER, _SEAT = 22.0, 12.0, -16.0  # heights along the valve
_LIFT = {
    "of": "Shaft",
    "lifts": "Stem",
    "moves": [
        {"shape": "dwell", "over": "30 deg"},
        {"shape": "polynomial", "travel": "9 mm", "over": "70 deg"},
        {"shape": "polynomial", "travel": "-9 mm", "over": "70 deg"},
        {"shape": "dwell", "over": "190 deg"},
    ],
}


def _disc(at: complex, radius: float, low: float, high: float) -> Shape:
    return cast(Shape, Part.makeCylinder(radius, high - low, FreeCAD.Vector(at.real, at.imag, low)))


def _on_stem(height: float) -> Any:
    return FreeCAD.Vector(_NOSE.real, height, _WIDTH / 2)


def _along_stem(radius: float, low: float, high: float) -> Shape:
    return cast(Shape, Part.makeCylinder(radius, high - low, _on_stem(low), FreeCAD.Vector(0, 1, 0)))


def _frame() -> Shape:
    plate = Part.makeBox(156, 82, 8, FreeCAD.Vector(-36, -36, _BACK - 8))
    guide = Part.makeBox(24, 20, 14 - _BACK, FreeCAD.Vector(_NOSE.real - 12, _SEAT - 20, _BACK))
    whole: Shape = plate.fuse([guide, _disc(_PIVOT, 4, _BACK, _WIDTH + 8)]).removeSplitter()
    return whole.cut([_disc(0j, 10, _BACK - 8, _BACK), _along_stem(3.5, _SEAT - 20, _SEAT)]).Solids[0]


def _rocker() -> Shape:
    arm: Shape = Part.makeBox(_NOSE.real, 10, 5, FreeCAD.Vector(0, _PIVOT.imag - 5, _WIDTH + 1))
    eyes = [_disc(at, radius, _WIDTH + 1, _WIDTH + 6) for at, radius in ((_ROLLER, 5), (_PIVOT, 9), (_NOSE, 5))]
    studs = [_disc(at, 3, _WIDTH, _WIDTH + 1) for at in (_ROLLER, _NOSE)]
    whole = arm.fuse([*eyes, *studs, _disc(_ROLLER, 9, 0, _WIDTH), _disc(_NOSE, _NOSE.imag - _TIP, 0, _WIDTH)])
    return whole.removeSplitter().cut([_disc(_PIVOT, 4, 0, _WIDTH + 6)]).Solids[0]


def _valve() -> Shape:
    head = Part.makeCone(15, 3.5, 7, _on_stem(-62), FreeCAD.Vector(0, 1, 0))
    parts = [head, _along_stem(15, -64, -62), _along_stem(10, _RETAINER, _RETAINER + 3)]
    return _along_stem(3.5, -55, _TIP).fuse(parts).removeSplitter().Solids[0]


def _face(part: Feature, is_it: Callable[[Any], bool]) -> tuple[Feature, str]:
    return part, next(f"Face{number}" for number, face in enumerate(part.Shape.Faces, 1) if is_it(face))


def _rim(part: Feature, at: complex) -> tuple[Feature, str]:
    """Of a disc that is level with the lobe."""
    middle = FreeCAD.Vector(at.real, at.imag, _WIDTH / 2)
    return _face(part, lambda face: face.CenterOfMass.distanceToPoint(middle) < 1e-3)


def _joint_frame(at: complex) -> Placement:
    return cast(Placement, FreeCAD.Placement(FreeCAD.Vector(at.real, at.imag, 0), FreeCAD.Rotation()))


def valve_train() -> Analysis:
    """The valve opens by 9 mm, with its camshaft at 2000 rpm."""
    document = FreeCAD.newDocument("ValveTrain")
    builder = AssemblyBuilder(document)
    frame, rocker, valve = map(builder.part, ("Frame", "Rocker", "Valve"), (_frame(), _rocker(), _valve()))
    camshaft: Any = builder.assembly.newObject("PartDesign::Body", "Camshaft")
    journal = camshaft.newObject("PartDesign::AdditiveCylinder", "Journal")
    journal.Radius, journal.Height = 10, _WIDTH - _BACK + 8
    journal.Placement.Base = FreeCAD.Vector(0, 0, _BACK - 8)
    document.recompute()
    builder.ground(frame)
    builder.joint_at("Revolute", "Shaft", frame, camshaft, _joint_frame(0j))
    builder.joint_at("Revolute", "Pivot", frame, rocker, _joint_frame(_PIVOT))
    down = FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 90)
    builder.joint_at("Slider", "Stem", frame, valve, FreeCAD.Placement(_on_stem(_SEAT - 10), down))
    document.recompute()
    analysis = api.new_analysis(builder.assembly, gravity="-y")
    api.add_driver(analysis, "Shaft", "2000 rpm", title="camshaft", label="Drive")
    nose, roller = _rim(rocker, _NOSE), _rim(rocker, _ROLLER)
    api.add_cam(analysis, nose, _face(valve, lambda face: face.BoundBox.YMin > _TIP - 0.1), title="tip", label="Tip")
    lobe = api.add_cam(analysis, camshaft, roller, profile=_LIFT, title="lobe", label="Lobe")
    seat, retainer = [
        (part, round_edge(part, _on_stem(height))) for part, height in ((frame, _SEAT), (valve, _RETAINER))
    ]
    api.add_spring(analysis, seat, retainer, stiffness="30 N/mm", magnitude="-200 N", title="spring", label="Spring")
    sketch, pad = write_cam_sketch(analysis, lobe), camshaft.newObject("PartDesign::Pad", "LobePad")
    pad.Profile, pad.Length = sketch, _WIDTH
    sketch.Visibility = journal.Visibility = False
    for part, shade in ((frame, 0.78), (camshaft, 0.5), (pad, 0.5), (rocker, 0.64), (valve, 0.5)):
        finish_in_steel(part, shade)
    document.recompute()
    return analysis
