"""Round parts that slide or share a shaft, and mass that could go missing. The answers come from formulas."""

import math

import Mesh
import numpy as np
import plain_solids as solids
import pytest
from documents import solved
from plain_solids import FOUR_BAR, HOLE, SLIDER_CRANK, STEEL, Bench, G, block, drilled, rod, rod_along_x

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand

WRIST = SLIDER_CRANK["B"].real
Z = -12  # of the axis that the round parts lie on


def along(start, end, radius):
    return rod_along_x(start, end, radius, z=Z)


def findings_of(analysis, kind):
    return [finding for finding in understand(analysis).findings if finding.kind == kind]


def follow(analysis, finding):
    exec(str(finding).partition("In Python: ")[2], {"cad": cad, "analysis": analysis})


def assert_slides_with(analysis, *shapes):
    wanted = solids.slider_crank_reference(STEEL * sum(shape.Volume for shape in shapes))["motor.effort"]
    np.testing.assert_allclose(solved(analysis)["motor.effort"], wanted, atol=1e-6 * np.abs(wanted).max())


def engine(*housings):
    """A crank and its rod, and a crosshead that nothing guides yet."""
    bench, (o, a, b) = Bench(), SLIDER_CRANK.values()
    bed = drilled(block(-60, 60, -30, 30, -4, 0), o).fuse(block(-60, 500, 30, 40, -60, 0))
    bench.add("frame", bed.fuse(housings).removeSplitter())
    bench.strap("crank", o, a, 0)
    bench.strap("rod", a, b, 4)
    return bench, drilled(block(WRIST - 15, WRIST + 30, -10, 10, -24, 4), b)


@pytest.mark.parametrize("has_gland", [False, True])
@pytest.mark.parametrize("is_rod_apart", [False, True])
def test_a_piston_moves_with_its_rod(has_gland, is_rod_apart):
    barrel = block(240, 420, -30, 30, -45, 20).cut([along(255 if has_gland else 230, 410, 25), along(230, 260, 5)])
    bench, head = engine(barrel)
    stem, piston = along(WRIST + 10, WRIST + 220, 5), along(WRIST + 195, WRIST + 220, 25).cut(along(0, 500, 5))
    moving = [head.cut(stem), stem, piston] if is_rod_apart else [head.fuse(stem).removeSplitter(), piston]
    for index, shape in enumerate(moving):
        bench.add(f"part {index}", shape)
    analysis = bench.analysis()
    assert_slides_with(analysis, *moving)
    cad.add_join(analysis, f"part {len(moving) - 1}", "part 0", "weld")  # saying so again does no harm
    assert_slides_with(analysis, *moving)


def test_a_cylinder_alone_slides_and_does_not_spin():
    bench = Bench()
    bench.add("frame", block(0, 200, -50, 50, -60, 40).cut([along(10, 185, 40), along(180, 210, 8)]))
    ram = bench.add("ram", along(50, 260, 8).fuse(block(260, 268, -30, 30, Z - 20, Z + 20)))
    piston = bench.add("piston", along(50, 80, 40).cut(along(0, 300, 8)))
    analysis = bench.analysis(driven="frame:ram", speed="10 mm/s", gravity="-x", travel="50 mm")
    weight = STEEL * G * (ram.Shape.Volume + piston.Shape.Volume)
    np.testing.assert_allclose(np.abs(solved(analysis)["motor.effort"]), weight)


def guided_ram():
    bench, head = engine(*(block(x, x + 20, -20, 30, -30, 0).cut(along(0, 500, 6)) for x in (240, 330)))
    return bench, head.cut(along(0, 500, 6)), along(WRIST - 40, WRIST + 330, 6)


def test_a_rod_that_may_be_fixed_in_either_guide_is_doubted():
    bench, head, ram = guided_ram()
    bench.add("head", head), bench.add("ram", ram)
    analysis = bench.analysis()
    assert_slides_with(analysis, head)
    follow(analysis, findings_of(analysis, "doubtful_weld")[0])
    assert_slides_with(analysis, head, ram)


def test_a_cross_pin_fixes_a_rod_in_its_bore():
    bench, head, _ = guided_ram()
    pin = rod(WRIST + 20 + 0j, 2, -24, 4)
    moving = [head.cut(pin), along(WRIST + 8, WRIST + 330, 6).cut(pin), pin]
    for index, shape in enumerate(moving):
        bench.add(f"part {index}", shape)
    assert_slides_with(bench.analysis(), *moving)


def test_a_cylinder_in_a_container_of_its_own_still_slides():
    bench, head = engine(block(240, 420, 30, 40, -45, 20))
    barrel = bench.add("barrel", block(240, 420, -30, 30, -45, 20).cut(along(230, 410, 25)))
    moving = head.fuse(along(WRIST + 10, WRIST + 220, 5)), along(WRIST + 195, WRIST + 220, 25).cut(along(0, 500, 5))
    members = [barrel, *(bench.add(name, shape) for name, shape in zip(("stem", "piston"), moving, strict=True))]
    bench.document.addObject("App::Part", "Cylinder").addObjects(members)
    analysis = bench.analysis()
    cad.add_ground(analysis, "barrel")
    assert_slides_with(analysis, *moving)


def test_a_container_is_opened_by_adding_one_of_its_solids():
    bench = solids.four_bar()
    weight = bench.add("weight", block(112, 116, 30, 34, 4, 8))
    bench.document.addObject("App::Part", "Arm").addObjects([bench.parts["rocker"], weight])
    analysis = bench.analysis()
    total = sum(link.mass for link in cad.mechanism(analysis).links)
    cad.add_join(analysis, "rocker", "weight", "weld")
    with pytest.raises(fk.InputError, match="on both sides") as refused:
        cad.mechanism(analysis)
    follow(analysis, refused.value.finding)
    assert sum(link.mass for link in cad.mechanism(analysis).links) == pytest.approx(total)


def test_a_weight_on_the_shaft_of_a_crank_is_offered_to_the_crank():
    bench = solids.four_bar(pins=True)
    bench.parts["pin O"].Shape = rod(0j, HOLE, -30, 4)
    weight = bench.add("weight", drilled(block(-30, 10, -10, 10, -25, -15), 0j))
    analysis = bench.analysis()
    before = sum(link.mass for link in cad.mechanism(analysis).links)
    follow(analysis, findings_of(analysis, "possible_joint")[0])
    reading = understand(analysis).reading
    assert reading.holder(weight.Label) == reading.holder("crank") != "ground"
    assert sum(link.mass for link in cad.mechanism(analysis).links) == pytest.approx(before)


def test_a_guide_block_is_offered_to_what_it_stands_on():
    bench, head = engine(block(240, 260, -30, 30, -40, -30))
    moving = head.fuse(along(WRIST + 10, WRIST + 220, 6)).removeSplitter()
    bench.add("head", moving)
    bench.add("guide", block(240, 260, -15, 15, -30, 0).cut(along(0, 500, 6)))
    analysis = bench.analysis()
    follow(analysis, next(each for each in findings_of(analysis, "possible_joint") if "stands on" in each.text))
    assert_slides_with(analysis, moving)


def test_an_old_copy_under_a_part_is_warned_of():
    bench, a, b = solids.four_bar(), FOUR_BAR["A"], FOUR_BAR["B"]
    old = bench.strap("old coupler", a, b, 4)
    old.Shape = drilled(old.Shape, (a + b) / 2)
    assert set(findings_of(bench.analysis(), "weighed_twice")[0].about) == {"coupler", "old coupler"}


def test_what_is_hidden_or_no_solid_at_a_moving_part_is_named():
    bench, b = solids.four_bar(), FOUR_BAR["B"]
    bench.add("hidden", rod(b, 20, 8, 30)).Visibility = False
    bench.add("far and hidden", block(900, 910, 0, 10, 0, 10)).Visibility = False
    bench.add("shell", rod(b, 20, 8, 30).Shells[0])
    bench.document.addObject("Mesh::Feature", "Bought").Mesh = Mesh.Mesh(rod(b, 20, 8, 30).tessellate(1))
    analysis = bench.analysis()
    assert findings_of(analysis, "hidden_solid")[0].about == ("hidden",)
    assert set(findings_of(analysis, "left_over")[0].about) == {"shell", "Bought"}


@pytest.mark.parametrize("is_listed", [False, True])
def test_a_part_is_followed_into_a_fusion_and_nothing_counts_twice(is_listed):
    bench, b = solids.four_bar(), FOUR_BAR["B"]
    analysis = bench.analysis()
    boss = bench.add("boss", drilled(rod(b, 6, 8, 20), b))
    if is_listed:
        cad.edit(analysis, parts=[*analysis.Parts, boss])
    fusion = bench.document.addObject("Part::MultiFuse", "Fusion")
    fusion.Shapes = [bench.parts["coupler"], boss]
    boss.Visibility = bench.parts["coupler"].Visibility = False
    bench.document.recompute()
    bars = sum(solids.strap_mass(abs(FOUR_BAR[q] - FOUR_BAR[p])) for p, q in ("OA", "AB", "QB"))
    total = sum(link.mass for link in cad.mechanism(analysis).links)
    assert total == pytest.approx(bars + STEEL * 12 * math.pi * (36 - HOLE**2))


def test_a_later_join_replaces_a_weld_and_a_far_pin_is_doubted():
    analysis = solids.four_bar().analysis()
    cad.add_join(analysis, "coupler", "rocker", "weld")
    join = cad.add_join(analysis, "rocker", "coupler", "pin")
    wanted = solids.four_bar_reference()["motor.effort"]
    np.testing.assert_allclose(solved(analysis)["motor.effort"], wanted, atol=1e-6 * np.abs(wanted).max())
    assert not findings_of(analysis, "far_joint")
    cad.edit(join, at=(1.25, 0.85, 0))
    assert findings_of(analysis, "far_joint")
