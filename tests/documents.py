"""Small documents built in code, for the tests that run inside FreeCAD."""

import cmath
import io
import json
import math

import FreeCAD

import Part
from mechanisms import bar, changed

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.examples.assembling import AssemblyBuilder
from freecad_kinetics.cad.examples.sketching import LinkageSketch
from freecad_kinetics.cad.modelling.model import understand
from freecad_kinetics.cli.dispatch import run_here

V = FreeCAD.Vector
EXCAVATOR = FreeCAD.getResourceDir() + "examples"
CRANK, ROD, ANGLE = 60.0, 200.0, math.radians(50)
PIN = cmath.rect(CRANK, ANGLE)
WRIST = complex(PIN.real + math.sqrt(ROD**2 - PIN.imag**2))
VERSION = tuple(map(int, FreeCAD.Version()[:2]))
PENDULUM_TORQUE = 7850 * 5e-6 * 9.80665 * 0.05
ALONG_X, ALONG_Y = V(1, 0, 0), V(0, 1, 0)


def frame(at, axis=None, z=0.0):
    return FreeCAD.Placement(V(at.real, at.imag, z), FreeCAD.Rotation(V(0, 0, 1), axis or V(0, 0, 1)))


def pose(start, end, z=0.0):
    return FreeCAD.Placement(
        V(start.real, start.imag, z), FreeCAD.Rotation(V(0, 0, 1), math.degrees(cmath.phase(end - start)))
    )


def box(length, height=10.0, width=5.0):
    return Part.makeBox(length, height, width, V(0, -height / 2, -width / 2))


def set_angle(joint, degrees):
    setattr(joint, "Angle" if hasattr(joint, "Angle") else "Distance", degrees)


def switch_off(joint):
    if hasattr(joint, "Activated"):
        joint.Activated = False
    else:
        joint.Suppressed = True


class Rig(AssemblyBuilder):
    """An assembly with a grounded frame."""

    def __init__(self, document=None, name="Assembly"):
        self.document = document or FreeCAD.newDocument("Rig")
        super().__init__(self.document, name)
        self.base = self.part("Base", Part.makeBox(300, 20, 5, V(-20, -40, -10)))
        self.grounding = self.ground(self.base)

    def bar(self, label, start, end, z=0.0, **sizes):
        return self.part(label, box(abs(end - start), **sizes), pose(start, end, z))

    def link(self, label, target, placement, **properties):
        link = self.assembly.newObject("App::Link", label)
        link.LinkedObject, link.Placement = target, placement
        for name, value in properties.items():
            setattr(link, name, value)
        return link

    def pin(self, label, first, second, at, kind="Revolute", z=0.0):
        return self.joint_at(kind, label, first, second, frame(at, z=z))

    def analysis(self, driven="O", speed="20 rad/s", **settings):
        analysis = cad.new_analysis(self.assembly, **{"gravity": "-y", "positions": 13} | settings)
        if driven:
            cad.add_driver(analysis, driven, speed, title="motor")
        return analysis


def slider_crank(skip=(), crank=None, rod=None, document=None, name="Assembly"):
    """Steel boxes. `crank` and `rod` make those parts another way, and `skip` names joints to leave out."""
    rig = Rig(document, name)
    rig.crank = crank(rig) if crank else rig.bar("crank", 0j, PIN)
    rig.rod = rod(rig) if rod else rig.bar("rod", PIN, WRIST, z=5)
    rig.piston = rig.part("piston", Part.makeBox(40, 20, 10, V(-20, -10, -5)), frame(WRIST))
    rig.joints = {}
    for label, first, second, at in (
        ("O", rig.base, rig.crank, 0j),
        ("A", rig.crank, rig.rod, PIN),
        ("B", rig.rod, rig.piston, WRIST),
    ):
        if label not in skip:
            rig.joints[label] = rig.pin(label, first, second, at)
    if "guide" not in skip:
        rig.joints["guide"] = rig.joint_at("Slider", "guide", rig.base, rig.piston, frame(WRIST, ALONG_X))
    return rig


def slider_crank_reference(slender=False, **values):
    """The same, from formulas for boxes."""
    built = fk.slider_crank(crank=CRANK / 1e3, rod=ROD / 1e3, angle=ANGLE, speed=20, positions=13)
    height, links = 0 if slender else 10, []
    for name, ends, length in (("crank", "OA", CRANK), ("rod", "AB", ROD)):
        mass = 7850 * 50e-6 * length / 1e3
        links.append(bar(name, ends, mass, inertia=mass * (length**2 + height**2) / 12e6))
    return fk.analyze(
        changed(built, **{"links": [*links, bar("piston", "B", 7850 * 8e-6)], "gravity": (0, -9.80665)} | values)
    )


def sketch_slider_crank():
    drawn = LinkageSketch(FreeCAD.newDocument("Drawn"), {"O": 0j, "A": PIN, "B": WRIST})
    crank = drawn.line("O", "A", "crank")
    drawn.line("A", "B", "rod")
    drawn.ground("O")
    drawn.on_line("B", -1, "guide")
    return drawn, crank


def sketch_analysis(drawn, driven, speed="20 rad/s", **settings):
    drawn.sketch.Document.recompute()
    analysis = cad.new_analysis(drawn.sketch, **{"gravity": "-y", "positions": 13, "density": 7850} | settings)
    cad.add_driver(analysis, driven, speed, title="motor")
    return analysis


def solved(analysis):
    return fk.analyze(cad.mechanism(analysis))


def command(*arguments):
    """Runs the command in this FreeCAD. Returns its exit code, its JSON, and all that it said."""
    close_all()
    out, err = io.StringIO(), io.StringIO()
    code = run_here([*map(str, arguments), "--json"], out, err, terminal=False)
    data = json.loads(out.getvalue() or "{}")
    return code, data, " ".join([err.getvalue(), *data.get("warnings", [])])


def saved(rig, folder):
    rig.document.saveAs(str(folder / "rig.FCStd"))
    return folder / "rig.FCStd"


def pendulum(arm=None):
    """A steel bar of 100 mm, level on a pin at its end. `arm` makes it another way."""
    rig = Rig()
    rig.arm = arm(rig) if arm else rig.bar("arm", 0j, 100 + 0j)
    rig.pivot = rig.pin("O", rig.base, rig.arm, 0j)
    return rig


def holding_torque(analysis):
    return solved(analysis)["motor.effort"][0]


def warnings_of(analysis):
    return " ".join(finding.text for finding in understand(analysis).findings)


def state_of(document):
    """All that reading must leave as it was."""
    return (
        [(obj.Name, obj.Label, tuple(obj.State), obj.Content) for obj in document.Objects],
        document.UndoNames,
        sorted(FreeCAD.listDocuments()),
        FreeCAD.ActiveDocument.Name,
    )


def close_all():
    for name in list(FreeCAD.listDocuments()):
        FreeCAD.closeDocument(name)
