"""The report and the GIF show the real parts."""

import cmath
import math
import re

import numpy as np
import Part
import pytest
from documents import CRANK, PIN, ROD, Rig, V, frame, slider_crank
from PIL import Image
from sketches import at, drawing

from freecad_kinetics import cad
from freecad_kinetics.cad.interface import outlines_of, solve, understand
from freecad_kinetics.presentation.plots.drawing import write_gif
from freecad_kinetics.presentation.plots.outlines import posed
from freecad_kinetics.presentation.plots.scene import View
from freecad_kinetics.presentation.report.player import player


def area_and_middle(outline):
    """In millimetres."""
    starts, ends = (1e3 * np.concatenate([line[part] for line in outline.lines]) for part in (np.s_[:-1], np.s_[1:]))
    areas = (starts.conjugate() * ends).imag / 2
    return areas.sum(), (areas * (starts + ends)).sum() / 3 / areas.sum()


def test_a_solid_keeps_its_hole_and_its_place():
    rig = Rig(None, "Assembly")
    disc = rig.part("disc", Part.makeCylinder(30, 4).cut(Part.makeCylinder(10, 4, V(15, 0, 0))), frame(100 + 50j))
    rig.pin("O", rig.base, disc, 100 + 50j)
    (outline,) = outlines_of(understand(rig.analysis()).reading)["disc"]
    assert area_and_middle(outline) == pytest.approx((800 * math.pi, 100 + 50j - 15 / 8), rel=5e-3)  # of polygons


def test_a_sketched_arc_is_a_line():
    drawn = drawing()
    drawn.sketch.addGeometry(Part.ArcOfCircle(Part.Circle(at(50), V(0, 0, 1), 50), 0, math.pi))
    drawn.constrain("Coincident", 0, 2, -1, 1)
    drawn.constrain("Radius", 0, 50)
    drawn.constrain("Angle", 0, math.pi)
    drawn.sketch.Document.recompute()
    reading = understand(cad.new_analysis(drawn.sketch)).reading
    (outline,) = outlines_of(reading)[reading.links[0].name]
    assert not outline.filled and np.abs(outline.lines[0] - 0.05) == pytest.approx(0.05)


def test_outlines_move_with_their_links_in_pictures_and_in_the_player():
    run = solve(slider_crank().analysis())
    outlines = outlines_of(run.model.reading)
    pin = 1j * PIN  # a quarter of a turn on
    wrist = pin.real + math.sqrt(ROD**2 - pin.imag**2)
    parts = dict(posed(run.stage, outlines, 3))
    assert area_and_middle(parts["crank"]) == pytest.approx((10 * CRANK, pin / 2))
    assert area_and_middle(parts["rod"]) == pytest.approx((10 * ROD, (pin + wrist) / 2))

    page, index = player(run.stage, outlines), [link for link in outlines if outlines[link]].index("crank")
    steps = re.search(rf'id="parts{index}"><path d="M([^"]+)"', page)[1]
    corners = np.array([complex(*map(float, point.split(","))) for point in steps.split()])
    shown = page.split('class="frame"')[4]
    x, y, angle = map(
        float, re.search(rf'#parts{index}" transform="translate\((\S+) (\S+)\) rotate\((\S+)\)', shown).groups()
    )
    placed = complex(x, y) + cmath.rect(1, math.radians(angle)) * corners
    middle, end = [
        complex(*map(float, point.split(","))) for point in re.search('<polyline points="([^"]+)"', shown)[1].split()
    ]
    # To half a pixel, the crank's first spoke runs from its middle to the middle of one of its sides.
    assert abs(placed[:-1].mean() - middle) < 0.5 and np.abs((placed[:-1] + placed[1:]) / 2 - end).min() < 0.5


def test_the_gif_shows_them(tmp_path):
    run, inked = solve(slider_crank().analysis(positions=2, travel="90 deg")), []
    for outlines in (None, outlines_of(run.model.reading)):
        write_gif(run.stage, View(arrows=False, link="piston"), tmp_path / "a.gif", outlines=outlines)
        with Image.open(tmp_path / "a.gif") as gif:
            inked.append(np.count_nonzero(np.asarray(gif.convert("L")) < 250))
    assert inked[1] > inked[0] + 500
