"""What one FreeCAD loses as it opens a file of another is read all the same, and is never written out."""

import math
import shutil
import zipfile
from xml.etree import ElementTree

import FreeCAD

import pytest
from documents import PENDULUM_TORQUE, VERSION, box, close_all, command, holding_torque, pendulum, solved, warnings_of
from mechanisms import ROOT

import freecad_kinetics as fk
from freecad_kinetics import cad

NEGATIVE_LIMIT = ROOT / "tests" / "answers" / "assemblies" / "negative_limit.FCStd"


def rewrite(path, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert old.encode() in members["Document.xml"]
    members["Document.xml"] = members["Document.xml"].replace(old.encode(), new.encode())
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)


def rename_member_as_1_1_does(path, old, new):
    """In UTF-8, but not marked as that. Both names have as many bytes."""
    rewrite(path, f'"{old}', f'"{new}')
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))


def guide_of(document):
    return next(obj for obj in document.Objects if getattr(obj, "JointType", "") == "Slider")


@pytest.mark.parametrize("opener", [cad.open_document, FreeCAD.openDocument], ids=["ours", "FreeCAD's"])
def test_negative_limit_is_used_and_kept(opener, tmp_path):
    document = opener(str(NEGATIVE_LIMIT))
    assert solved(document.Analysis)["O.position"][-1] == pytest.approx(math.tau)
    assert ("saved values are used: LengthMin of" in warnings_of(document.Analysis)) == (VERSION >= (1, 1))
    cad.save_copy(document, tmp_path / "out.FCStd")
    model = ElementTree.fromstring(zipfile.ZipFile(tmp_path / "out.FCStd").read("Document.xml"))
    assert min(float(value.get("value")) for value in model.iterfind(".//Property[@name='LengthMin']/Float")) == -150
    close_all()
    assert float(guide_of(FreeCAD.openDocument(str(tmp_path / "out.FCStd"))).LengthMin) == -150


@pytest.mark.parametrize("typed", [-150.0, -20.0])
def test_limit_that_is_typed_in_again_counts_and_survives_saving(typed, tmp_path):
    document = FreeCAD.openDocument(str(shutil.copyfile(NEGATIVE_LIMIT, tmp_path / "in.FCStd")))
    before = cad.mechanism(document.Analysis).joints[-1].limits
    guide_of(document).LengthMin = typed
    document.save()
    after = cad.mechanism(document.Analysis).joints[-1].limits
    assert after[0] - before[0] == pytest.approx((typed + 150) / 1000) and "saved" not in warnings_of(document.Analysis)


@pytest.fixture
def named_in_russian(tmp_path):
    """A pendulum whose arm is a link, in another file, to a Part that holds a bar. All three are renamed."""
    parts = FreeCAD.newDocument("Parts")
    holder = parts.addObject("App::Part", "Holder")
    holder.newObject("Part::Feature", "Beam").Shape = box(100)
    (tmp_path / "parts").mkdir()
    parts.saveAs(str(tmp_path / "parts" / "parts.FCStd"))

    def arm(rig):
        rig.document.saveAs(str(tmp_path / "main.FCStd"))
        return rig.link("Lever", holder, FreeCAD.Placement())

    rig = pendulum(arm)
    rig.pivot.Proxy, rig.pivot.Reference2 = None, rig.reference("Lever.Beam.")
    (tmp_path / "load.csv").write_text("time [s],torque [N*m]\n0,-1\n9,-1\n")
    cad.add_torque(rig.analysis(), "Lever", curve='table = "load.csv"')
    rig.document.save()
    close_all()
    for old, new in (('"Holder"', '"Сборка"'), ('"Beam"', '"Тело"')):
        rewrite(tmp_path / "parts" / "parts.FCStd", old, new)
    rename_member_as_1_1_does(tmp_path / "parts" / "parts.FCStd", "Beam.Shape", "Те.Shape")
    for old, new in (('"Holder"', '"Сборка"'), ("Beam.", "Тело."), ("Lever", "Рычаг")):
        rewrite(tmp_path / "main.FCStd", old, new)
    return tmp_path / "main.FCStd"


def test_names_outside_ascii_across_files(named_in_russian):
    analysis = cad.open_document(named_in_russian).Analysis
    assert holding_torque(analysis) == pytest.approx(PENDULUM_TORQUE + 1)
    assert cad.mechanism(analysis).links[0].name == "Рычаг" and "missing" not in warnings_of(analysis)
    linked = named_in_russian.parent / "parts" / "parts.FCStd"
    assert "needs. Choose another name" in command("analyze", named_in_russian, "--csv", linked)[2]


def test_joint_on_a_datum_of_1_1():
    document = cad.open_document(ROOT / "tests" / "saved" / "coordinate_system_1.1.FCStd")
    if VERSION >= (1, 1):
        assert holding_torque(document.Analysis) == pytest.approx(PENDULUM_TORQUE)
    else:
        with pytest.raises(fk.InputError, match="Joint 'O' .* does not know 'Hinge'.* use FreeCAD 1.1"):
            cad.mechanism(document.Analysis)


def test_what_1_0_cannot_hold_is_refused_with_what_to_do(named_in_russian):
    copy = named_in_russian.with_name("copy.FCStd")
    if VERSION >= (1, 1):
        cad.save_copy(FreeCAD.openDocument(str(named_in_russian)), copy)
        assert command("analyze", copy)[1]["columns"]["motor.effort"][0] == pytest.approx(PENDULUM_TORQUE + 1)
        return
    with pytest.raises(fk.InputError, match="would rename .*'Рычаг'.* --csv"):
        cad.save_copy(cad.open_document(named_in_russian), copy)
    close_all()
    with pytest.raises(fk.InputError, match="lost the links to .*'Рычаг'.* Close it without saving"):
        cad.mechanism(FreeCAD.openDocument(str(named_in_russian)).Analysis)
