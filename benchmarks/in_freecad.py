"""Reading, updating and playback in the real GUI. Run by scripts/benchmark."""

import cmath
import cProfile
import itertools
import math
from collections.abc import Callable
from functools import partial
from typing import Any

import FreeCAD

import FreeCADGui
import Part
from PySide import QtWidgets
from timing import best_times, show

from freecad_kinetics import cad
from freecad_kinetics.cad.examples.assembling import AssemblyBuilder, eyed_bar
from freecad_kinetics.cad.examples.plane import apex
from freecad_kinetics.cad.running import updating as _updating
from freecad_kinetics.gui.panels.results import ResultsPanel


def at(point: complex, angle: float = 0.0) -> Any:
    return FreeCAD.Placement(
        FreeCAD.Vector(point.real, point.imag, 0), FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), math.degrees(angle))
    )


def assembly_of(bars: dict[str, tuple[complex, complex]], pins: list[tuple[str, str, complex]], washers: bool) -> Any:
    """An analysis of bars with eyes, each a solid of its own, driven at the first pin."""
    builder = AssemblyBuilder(FreeCAD.newDocument())
    parts = {"ground": builder.part("Frame", Part.makeBox(50, 50, 5))}
    builder.ground(parts["ground"])
    for name, (start, end) in bars.items():
        parts[name] = builder.part(name, eyed_bar(abs(end - start), 20, 6, 8), at(start, cmath.phase(end - start)))
        if washers:
            washer = builder.part(f"{name}_washer", Part.makeCylinder(9, 2), at(end))
            builder.joint_at("Fixed", f"{name}_fixed", parts[name], washer, at(end))
    for number, (first, second, point) in enumerate(pins):
        builder.joint_at("Revolute", f"pin{number}", parts[first], parts[second], at(point))
    analysis = cad.new_analysis(builder.assembly, gravity="-y")
    cad.add_driver(analysis, "pin0", "120 rpm")
    return analysis


def chain(parts: int) -> Any:
    """Rocker after rocker. Half of the parts are washers that are fixed to the bars."""
    tips = [800j, *(complex(1000 * n, 1000 + 20 * (n % 2)) for n in range(1, parts // 4 + 1))]
    bars, pins = {"r0": (600j, tips[0])}, [("ground", "r0", 600j)]
    for n, (before, tip) in enumerate(itertools.pairwise(tips), 1):
        bars |= {f"c{n}": (before, tip), f"r{n}": (complex(tip.real), tip)}
        pins += [(f"r{n - 1}", f"c{n}", before), (f"c{n}", f"r{n}", tip), ("ground", f"r{n}", complex(tip.real))]
    return assembly_of(bars, pins, washers=True)


def six_bar() -> Any:
    a, c, f = cmath.rect(100, 1.0), 380 + 0j, 750 - 50j
    b = apex(a, 400, c, 300)
    d = c + 0.6 * (b - c)
    e = apex(d, 350, f, 260)
    bars = {"crank": (0j, a), "coupler": (a, b), "rocker": (c, b), "tie": (d, e), "output": (f, e)}
    pins = [("ground", "crank", 0j), ("crank", "coupler", a), ("coupler", "rocker", b), ("ground", "rocker", c)]
    return assembly_of(
        bars, [*pins, ("rocker", "tie", d), ("tie", "output", e), ("ground", "output", f)], washers=False
    )


def in_recomputes(task: Callable[[], None]) -> float:
    """The least time that FreeCAD itself takes, during a task, to recompute the sheets."""
    times = []
    for _ in range(5):
        with cProfile.Profile() as profile:
            task()
        times.append(sum(call.inlinetime for call in profile.getstats() if "method 'recompute'" in str(call.code)))
    return min(times)


def main() -> None:
    FreeCADGui.activateWorkbench("KineticsWorkbench")
    print(f"FreeCAD {'.'.join(FreeCAD.Version()[:3])}")
    few, many = best_times(partial(cad.mechanism, chain(48)), partial(cad.mechanism, chain(200)))
    show("reading an assembly of 203 parts", f"{many:.2f} s", "under 2 s")
    show("time for each part: 203 parts over 51", f"{many / 203 / (few / 51):.2f}", "about 1")

    analysis = six_bar()
    document, densities = analysis.Document, itertools.count(7000)
    document.recompute()
    cad.run(analysis)
    panel = ResultsPanel(analysis)
    panel.show()

    def update() -> None:
        FreeCAD.setActiveTransaction("Change")  # as in real use, undo records it all
        cad.edit(analysis, density=next(densities))
        _updating.refresh(analysis)
        FreeCAD.closeActiveTransaction()

    def frame() -> None:
        panel.slider.setValue((panel.slider.value() + 7) % 361)

    for what, diagram in (("arrows", "none"), ("with diagrams", "M")):
        cad.edit(analysis, diagram=diagram)
        panel.diagram.setCurrentIndex(3 * (diagram == "M"))
        (seconds,) = best_times(update)
        figure = f"{seconds - in_recomputes(update):.2f} s  ({seconds:.2f} s with FreeCAD's recompute)"
        show(f"six links, 361 positions, {what}: update", figure, "under 0.5 s")
        QtWidgets.QApplication.processEvents()
        (seconds,) = best_times(frame)
        show(f"six links, {what}: playback frame", f"{seconds * 1e3:.1f} ms", "under 33 ms")
    panel.close()


if __name__ == "__main__":
    main()
