"""What is weighed is what FreeCAD shows, and only of the parts that move."""

import FreeCAD

import Materials
import Part
import pytest
from documents import PENDULUM_TORQUE, V, box, frame, holding_torque, pendulum, warnings_of

from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand
from freecad_kinetics.cad.reading.solids import pieces as _pieces


def holder_with(rig, **shapes):
    holder = rig.assembly.newObject("App::Part", "arm")
    for name, shape in shapes.items():
        holder.newObject("Part::Feature", name).Shape = shape
    return holder


def draft(rig):
    holder = holder_with(rig, Draft=box(300), Final=box(100))
    rig.document.Draft.Visibility = False
    return holder


def draft_in_a_group(rig):
    holder = draft(rig)
    holder.newObject("App::DocumentObjectGroup", "Old").addObject(rig.document.Draft)
    return holder


def draft_part_behind_a_link(rig):
    holder = holder_with(rig, Final=box(100))
    old = holder.newObject("App::Part", "Draft")
    old.newObject("Part::Feature", "Old").Shape, old.Visibility = box(300), False
    rig.assembly.removeObject(holder)
    holder.Visibility = False
    return rig.link("link", holder, FreeCAD.Placement())


def hidden_array_element(rig):
    holder, source = holder_with(rig), rig.document.addObject("Part::Feature", "Draft")
    source.Shape, array = box(100), holder.newObject("App::Link", "Array")
    array.LinkedObject, array.ShowElement, array.ElementCount = source, False, 2
    array.PlacementList = [frame(0j), frame(100 + 0j)]
    array.setElementVisible("1", False)
    return holder


@pytest.mark.parametrize("arm", [draft, draft_in_a_group, draft_part_behind_a_link, hidden_array_element])
def test_hidden_solids_are_left_out_and_named(arm):
    analysis = pendulum(arm).analysis()
    assert holding_torque(analysis) == pytest.approx(PENDULUM_TORQUE)
    assert "Hidden, and so not weighed: 'Draft' in" in warnings_of(analysis) and "shows" not in warnings_of(analysis)


def test_showing_a_hidden_solid_makes_it_count():
    analysis = pendulum(draft).analysis()
    analysis.Document.Draft.Visibility = True
    assert holding_torque(analysis) == pytest.approx(10 * PENDULUM_TORQUE) and "Hidden" not in warnings_of(analysis)


@pytest.mark.parametrize("hidden", ["tip", "Inside"])
def test_part_that_a_joint_holds_counts_though_hidden(hidden):
    rig = pendulum()
    tip = rig.assembly.newObject("App::Part", "tip")
    tip.newObject("Part::Feature", "Inside").Shape, tip.Placement = box(100), frame(100 + 0j)
    rig.pin("weld", rig.arm, tip, 100 + 0j, "Fixed")
    rig.document.getObject(hidden).Visibility = False
    analysis = rig.analysis()
    assert holding_torque(analysis) == pytest.approx(4 * PENDULUM_TORQUE)
    assert "Hidden, but weighed, as joints hold them: 'tip'" in warnings_of(analysis)


def test_blank_that_is_shown_beside_its_cut_is_pointed_out():
    def cut(rig):
        holder = holder_with(rig, Blank=box(120), Tool=box(50, 20, 20).translated(V(100, 0, 0)))
        made = holder.newObject("Part::Cut", "Cut")
        made.Base, made.Tool, rig.document.Tool.Visibility = rig.document.Blank, rig.document.Tool, False
        made.recompute()
        rig.document.Blank.Visibility = True
        return holder

    analysis = pendulum(cut).analysis()
    assert "weighed twice: 'Blank'" in warnings_of(analysis)
    analysis.Document.Blank.Visibility = False
    assert holding_torque(analysis) == pytest.approx(PENDULUM_TORQUE) and "weighed" not in warnings_of(analysis)


@pytest.mark.parametrize("use_link", [False, True])
def test_arrays_of_the_draft_workbench(use_link):
    def array(rig):
        import Draft  # noqa: PLC0415 - slow, and only this test needs it

        source = rig.document.addObject("Part::Feature", "Source")
        source.Shape = box(25)
        made = Draft.make_ortho_array(source, V(25, 0, 0), n_x=4, n_y=1, use_link=use_link)
        made.recompute()
        rig.assembly.addObject(made)
        return made

    analysis = pendulum(array).analysis()
    assert holding_torque(analysis) == pytest.approx(PENDULUM_TORQUE) and "shows" not in warnings_of(analysis)


def test_disagreement_with_the_shape_that_is_shown_is_pointed_out():
    def compound(rig):
        made, member = rig.assembly.newObject("Part::Compound", "arm"), rig.document.addObject("Part::Feature", "Bar")
        member.Shape, made.Links = box(100), [member]
        made.recompute()
        member.Shape = box(200)
        return made

    analysis = pendulum(compound).analysis()
    assert "'arm' is weighed as 10000 mm³, but FreeCAD shows 5000 mm³" in warnings_of(analysis)
    analysis.Document.recompute()
    assert "shows" not in warnings_of(analysis)


@pytest.mark.parametrize("holding", [["Fixed"], ["Revolute", "Revolute"]])
def test_ground_is_never_measured_and_the_rest_only_once(holding):
    rig = pendulum()
    chassis = rig.part("chassis", Part.makeCompound([box(length) for length in range(10, 30)]))
    for index, kind in enumerate(holding):
        rig.pin(f"bolt{index}", rig.base, chassis, 20j * index, kind)
    before = _pieces._volume.cache_info().misses
    analysis = rig.analysis()
    assert holding_torque(analysis) == pytest.approx(PENDULUM_TORQUE)
    cad.run(analysis)
    assert _pieces._volume.cache_info().misses - before == 1


@pytest.mark.parametrize(("density", "source"), [(0, "steel assumed"), (1200, "given")])
def test_card_with_no_density_is_not_given_one(density, source):
    cards = Materials.MaterialManager().Materials.values()
    card = next(card for card in cards if not card.hasPhysicalProperty("Density"))
    rig = pendulum()
    rig.arm.ShapeMaterial = card
    model = understand(rig.analysis(density=density))
    assert model.sources["arm"] == f"{source}, as {card.Name} has no density, {density or 7850} kg/m³"
    assert ("assumed_steel" in [finding.kind for finding in model.findings]) == (not density)
