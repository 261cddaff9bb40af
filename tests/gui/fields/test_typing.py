"""What can be typed into a field, and what is refused."""

import FreeCAD

import pytest
from documents import slider_crank
from workbench import (
    QtCore,
    QtGui,
    QtWidgets,
    command,
    edit,
    field,
    open_panel,
    parts,
    press,
    previewed,
    reads,
    settings_of,
    type_in,
    visit,
)

from freecad_kinetics import cad


def pushed(magnitude="500 N"):
    analysis = slider_crank().analysis(auto_update=False, positions=3)
    return cad.add_force(analysis, "piston.Face1", magnitude)


@pytest.mark.parametrize(
    ("locale", "typed", "shown", "newtons"),
    [
        ("en_US", "800", "800 N", 800),
        ("en_US", "0.2 kN", "0.2 kN", 200),
        ("en_US", "2kgf", "2 kgf", 19.6133),
        ("en_US", "-1e-9", "-1e-09 N", -1e-9),
        ("en_US", "3e12", "3e+12 N", 3e12),
        ("en_US", "1.250", "1.25 N", 1.25),
        ("en_US", "2,5", "2.5 N", 2.5),
        ("de_DE", "1,250", "1,25 N", 1.25),
        ("de_DE", "2.5", "2,5 N", 2.5),
        ("de_DE", "1.234,5", "1234,5 N", 1234.5),
    ],
)
def test_typing_over_a_value(locale, typed, shown, newtons):
    force = pushed("1234.5 N")
    QtCore.QLocale.setDefault(QtCore.QLocale(locale))
    panel = edit(force)
    assert reads(panel, "Magnitude") == ("1234,5 N" if locale == "de_DE" else "1234.5 N")
    type_in(panel, "Magnitude", typed, wait=False)
    visit(panel.values.fields["Magnitude"].boxes[0])
    assert reads(panel, "Magnitude") == shown
    press("Ok")
    assert force.Magnitude.Value == pytest.approx(1000 * newtons, rel=1e-14, abs=0)


def test_text_that_is_no_value_is_refused_and_stays_to_be_mended():
    force = pushed()
    analysis = force.Document.Analysis
    friction = cad.add_friction(analysis, "A", 0.1, radius="4 mm")
    before = settings_of(analysis)
    for obj, name, texts in (
        (force, "Magnitude", ["", "-", "1e", "5 k", "5 mm", "1,250", "1.2.3", "1/2", "2*3", "nan", "1e999", "5 N 3"]),
        (force, "Offset", ["x"]),
        (friction, "Radius", ["-2"]),
        (friction, "Coefficient", ["-0.1", "0.1 mm", ""]),
        (analysis, "Positions", ["2.5", "-4", "many", "1e30", "99999999999"]),
        (analysis, "Density", ["-1"]),
    ):
        panel = edit(obj)
        for text in texts:
            type_in(panel, name, text, wait=False)
            visit(parts(field(panel, name), QtWidgets.QLineEdit)[0])
            press("Ok")
            assert open_panel() is panel and name.lower() in panel.notice.text().lower(), (text, panel.notice.text())
            assert settings_of(analysis) == before
        press("Cancel")


def test_bad_speed_or_mass_in_a_new_analysis_is_refused():
    rig = slider_crank()
    panel = command("Analysis", rig.assembly)
    type_in(panel, "Speed", "5 mm/s", wait=False)
    press("Ok")
    assert "Speed: 'mm/s' is not a unit of an angular speed" in panel.notice.text()
    type_in(panel, "Speed", "5", wait=False)
    panel.tree.findItems("rod", QtCore.Qt.MatchRecursive)[0].setText(1, "2 N")
    press("Ok")
    assert "The mass of 'rod'" in panel.notice.text() and rig.document.getObject("Analysis") is None


def test_choosing_another_unit_converts():
    analysis = slider_crank().analysis(speed="300 rpm", auto_update=False)
    before, panel = settings_of(analysis), edit(analysis.Group[0])
    parts(field(panel, "Speed"), QtWidgets.QComboBox)[0].setCurrentText("rad/s")
    assert reads(panel, "Speed") == "31.4159 rad/s"
    press("Ok")
    assert settings_of(analysis) == before
    type_in(panel := edit(analysis.Group[0]), "Speed", "100", wait=False)
    parts(field(panel, "Speed"), QtWidgets.QComboBox)[0].setCurrentText("rad/s")
    press("Ok")
    assert analysis.Group[0].Speed.Value == pytest.approx(600, rel=1e-14)


def test_one_part_of_an_offset_leaves_the_others():
    force = pushed()
    force.Offset = FreeCAD.Vector(1, 1 / 3, -0.7)
    FreeCAD.Units.setSchema(3)
    type_in(edit(force), "Offset", "2", wait=False)
    press("Ok")
    assert tuple(force.Offset) == (pytest.approx(50.8), 1 / 3, -0.7)


def test_long_curve_is_not_cut_short():
    force = pushed()
    force.Curve = f'table = {[[step / 7, step / 3] for step in range(1200)]}, units = ["s", "N"]'
    edit(force).curve.table.repeat.setChecked(True)
    press("Ok")
    table = cad.mechanism(force.InList[0]).loads[0].magnitude
    assert table.repeat and table.y == tuple(step / 3 for step in range(1200))


def test_scrolling_over_a_list_chooses_nothing():
    panel = edit(pushed().Document.Driver)
    at, down = QtCore.QPointF(3, 3), QtCore.QPoint(0, -120)
    for box in panel.form.findChildren(QtWidgets.QComboBox):
        wheel = QtGui.QWheelEvent(
            at, at, down, down, QtCore.Qt.NoButton, QtCore.Qt.NoModifier, QtCore.Qt.NoScrollPhase, False
        )
        QtWidgets.QApplication.sendEvent(box, wheel)
    previewed(panel)
    assert panel.keywords() == {} and reads(panel, "Speed").endswith("rpm")
