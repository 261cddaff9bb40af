"""How much longer reading a document takes than opening it in FreeCAD. Run by scripts/benchmark.

The argument is a folder of other people's documents, which may be absent.
"""

import cmath
import io
import itertools
import math
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import cast

import FreeCAD

import Part
from timing import show

from freecad_kinetics.cad.examples.assembling import AssemblyBuilder, eyed_bar
from freecad_kinetics.cad.interface import Shape
from freecad_kinetics.cli.dispatch import run_here

_CASTINGS = 300


def save_heavy_chassis(path: Path) -> int:
    """An arm on a ground of free-form solids, as an imported chassis has. Returns how many faces that has."""
    castings = []
    for index in range(_CASTINGS):
        rings = [Part.Wire(Part.makeCircle(5 + math.sin(index + z), FreeCAD.Vector(0, 0, z))) for z in range(0, 40, 5)]
        blank = Part.makeCompound([Part.makeLoft(rings, True), eyed_bar(60, 10, 5, 4).toNurbs()])
        castings.append(blank.translated(FreeCAD.Vector(100 * (index % 20), 30 * (index // 20), -60)))
    builder = AssemblyBuilder(FreeCAD.newDocument())
    chassis, arm = builder.part("Chassis", Part.makeCompound(castings)), builder.part("Arm", eyed_bar(200, 20, 6, 8))
    builder.ground(chassis)
    builder.joint_at("Revolute", "Pivot", chassis, arm, FreeCAD.Placement())
    level = builder.joint("Parallel", "Level", "Chassis.Face2", "Arm.Face1")  # so that a face of it is looked up
    level.Placement1 = level.Placement2 = FreeCAD.Placement()
    chassis.Document.saveAs(str(path))
    return len(chassis.Shape.Faces)


def save_plain_solids(path: Path, rockers: int) -> int:
    """Rocker after rocker on a long plate, with a loose pin in each hole. Returns how many solids that makes."""
    tips = [80j, *(complex(100 * n, 100 + 2 * (n % 2)) for n in range(1, rockers + 1))]
    feet = [50j, *(complex(tip.real) for tip in tips[1:])]

    def rod(at: complex, radius: float, low: float, length: float) -> Shape:
        return cast(Shape, Part.makeCylinder(radius, length, FreeCAD.Vector(at.real, at.imag, low)))

    def bar(start: complex, end: complex, z: float) -> Shape:
        turn = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), math.degrees(cmath.phase(end - start)))
        shape = eyed_bar(abs(end - start), 10, 4, 6)
        shape.Placement = FreeCAD.Placement(FreeCAD.Vector(start.real, start.imag, z), turn)
        return shape

    plate = Part.makeBox(100 * rockers + 40, 80, 4, FreeCAD.Vector(-20, -20, -4))
    shapes = [plate.cut([rod(foot, 3, -4, 4) for foot in feet])]
    for foot, tip in zip(feet, tips, strict=True):
        shapes += [bar(foot, tip, 0), rod(foot, 2.95, -4, 8), rod(tip, 2.95, 0, 12)]
    shapes += [bar(*ends, 4 + 4 * (index % 2)) for index, ends in enumerate(itertools.pairwise(tips))]
    document = FreeCAD.newDocument()
    for index, shape in enumerate(shapes):
        document.addObject("Part::Feature", "Solid" if index else "Plate").Shape = shape
    document.saveAs(str(path))
    return len(shapes)


def close_documents() -> None:
    for name in list(FreeCAD.listDocuments()):
        FreeCAD.closeDocument(name)


def least_seconds(task: Callable[[], object]) -> float:
    times = []
    for _ in range(2):
        close_documents()
        start = time.perf_counter()
        task()
        times.append(time.perf_counter() - start)
    return min(times)


def opening_and_extra(path: Path, *options: str, must_be_read: bool = False) -> tuple[float, float]:
    """The time that FreeCAD takes to open it, and how much more `inspect` takes, which opens it too."""

    def inspect() -> None:
        said = io.StringIO()
        code = run_here(["inspect", str(path), *options], said, said, terminal=False)
        assert (code == 0 and "1 freedom" in said.getvalue()) or not options, said.getvalue()
        assert code == 0 or not must_be_read, said.getvalue()

    opening = least_seconds(lambda: FreeCAD.openDocument(str(path)))
    return opening, least_seconds(inspect) - opening


def main() -> None:
    print(f"FreeCAD {'.'.join(FreeCAD.Version()[:3])}")
    with tempfile.TemporaryDirectory() as folder:
        faces = save_heavy_chassis(path := Path(folder, "chassis.FCStd"))
        opening, extra = opening_and_extra(path, must_be_read=True)
        times = {}
        for rockers in (12, 49):
            count = save_plain_solids(path := Path(folder, f"solids{rockers}.FCStd"), rockers)
            times[count] = opening_and_extra(path, "--ground", "Plate")[1]
    (few, short), (many, long) = times.items()
    show(f"reading over opening: {many} plain solids", f"{long:+.2f} s", "under 5 s")
    show(f"time for each solid: {many} over {few}", f"{long / many / (short / few):.2f}", "about 1")
    show(
        f"reading over opening: a ground of {faces:,} faces", f"{extra:+.2f} s  (opens in {opening:.2f} s)", "under 2 s"
    )
    extras = {path.name: opening_and_extra(path)[1] for path in sorted(Path(sys.argv[1]).rglob("*.FCStd"))}
    if extras:
        slowest = max(extras, key=lambda name: extras[name])
        show(
            f"reading over opening: the most of {len(extras)} documents",
            f"{extras[slowest]:+.2f} s  ({slowest})",
            "under 2 s",
        )


if __name__ == "__main__":
    main()
