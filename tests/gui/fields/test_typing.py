"""A field keeps its value unless the user changes it, and what is typed means what it shows."""

import math

import FreeCAD

import pytest
from documents import sketch_analysis, sketch_slider_crank, slider_crank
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
    retype,
    settings_of,
    type_in,
    visit,
)

from freecad_kinetics import cad
from freecad_kinetics.cad.objects.properties import get

INCH, FOOT, POUND, DEGREE = 0.0254, 0.3048, 0.45359237, math.pi / 180
LBF = POUND * 9.80665
# In SI, from their definitions.
SIZES = {
    **dict.fromkeys(["", "m", "kg", "s", "m/s", "m/s²", "rad/s²", "N", "N·m", "kg·m²", "kg/m³", "N/m", "N·s/m"], 1),
    "N·m/rad": 1,
    "N·m·s/rad": 1,
    "mm": 1e-3,
    "cm": 1e-2,
    "t": 1e3,
    "deg": DEGREE,
    "rpm": math.tau / 60,
    "mm/s": 1e-3,
    "mm/min": 1e-3 / 60,
    "mm/s²": 1e-3,
    "N·mm": 1e-3,
    "kg·mm²": 1e-6,
    "MPa": 1e6,
    "N/mm": 1e3,
    "N·s/mm": 1e3,
    "lb": POUND,
    "lbf": LBF,
    "ksi": 1e3 * LBF / INCH**2,
    "in": INCH,
    "in/s": INCH,
    "in/s²": INCH,
    "ft": FOOT,
    "ft/s": FOOT,
    "ft/s²": FOOT,
    "lbf·in": LBF * INCH,
    "lbf·ft": LBF * FOOT,
    "lb·in²": POUND * INCH**2,
    "lb·ft²": POUND * FOOT**2,
    "lb/in³": POUND / INCH**3,
    "lb/ft³": POUND / FOOT**3,
    "lbf/in": LBF / INCH,
    "lbf·s/in": LBF / INCH,
    "lbf·in/deg": LBF * INCH / DEGREE,
    "lbf·in·s/deg": LBF * INCH / DEGREE,
}
SMALL_FIELDS = ("Wall", "Flange", "Web", "Coefficient", "Fluctuation", "Efficiency")


@pytest.fixture(autouse=True)
def _restore_preferences():
    system, locale = FreeCAD.Units.getSchema(), QtCore.QLocale()
    yield
    FreeCAD.Units.setSchema(system)
    QtCore.QLocale.setDefault(locale)
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Units").RemInt("Decimals")


def pushed(magnitude="500 N"):
    analysis = slider_crank().analysis(auto_update=False, positions=3)
    return cad.add_force(analysis, "piston.Face1", magnitude)


def every_load():
    """With values that are tiny, huge, or have many digits."""
    analysis = slider_crank().analysis(auto_update=False, positions=3, density=7851.23456789, travel=math.e)
    cad.edit(analysis.Group[0], speed=math.pi, acceleration=1e-7, start=1 / 3)
    cad.add_force(analysis, "piston.Face1", "500 N", angle=1 / 7, offset=(1e-7 / 3, 0.01 / 7, 0))
    cad.add_torque(analysis, "rod", -3.3e9 / 7)
    cad.add_resistance(analysis, "guide", 1234.56789012345)
    cad.add_resistance(analysis, "A", 1e-6 / 3)
    cad.add_spring(analysis, "Base.Vertex1", "crank.Face2", 1e12 / 3, free_length=1 / 30, damping=4e8 / 3)
    cad.add_torsion_spring(analysis, "crank", "rod", 1e-5 / 3, free_angle=-20.1, damping=2e-9)
    cad.add_friction(analysis, "A", 1e-4 / 3, radius=1e-3 / 7)
    cad.add_link_properties(analysis, "rod", mass=1e-6 / 3, inertia=1e-13 / 3, section="I", modulus=2e11 / 3)
    cad.add_link_properties(
        analysis, "crank", mass=4e7 / 3, inertia=300 / 7, section="tube", solid=analysis.Document.rod
    )
    return analysis


def every_design():
    drawn, crank = sketch_slider_crank()
    analysis = sketch_analysis(drawn, drawn.angle(crank, "angle"), auto_update=False, positions=25, width=0.01 / 3)
    cad.add_drive_sizing(analysis, fluctuation=1e-4 / 3, ratio=2e7 / 3, efficiency=2 / 3)
    cad.add_counterweights(analysis, ["crank = 30.00001 mm"])
    cad.add_gravity_spring(analysis, "Line1.start", "Line2.end", offset=(0, 0.1 / 3, 0))
    cad.add_study(analysis, ["Sketch.Constraints.crank = 20 mm : 45 mm : 2"], figures=["A.force.peak"])
    return analysis


def slid():
    return slider_crank().analysis("guide", 0.01 / 3, auto_update=False, positions=3, duration=0.01 / 7)


def number_boxes(panel):
    """The name of each field of numbers that shows, with its boxes."""
    forms = [panel.values, *([panel.span] if hasattr(panel, "span") else [])]
    for name, shown in (entry for form in forms for entry in form.fields.items()):
        boxes = parts(shown.widget, QtWidgets.QLineEdit)
        is_text = name in ("Title", "Curve", "OneWayJoint", "Driver", "Minimize")
        if boxes and not is_text and not shown.widget.isHidden():
            yield name, boxes


@pytest.mark.parametrize("system", range(10))
def test_every_field_keeps_its_value_and_means_what_it_shows(system):
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Units").SetInt("Decimals", system % 3)
    for make in (every_load, every_design, slid):
        analysis = make()
        FreeCAD.Units.setSchema(system)  # after the document, which brings its own
        for obj in (analysis, *analysis.Group):
            before, panel = settings_of(analysis), edit(obj)
            for name, boxes in number_boxes(panel):
                if boxes[0].isEnabled():
                    assert shown_in_si(panel, name) == pytest.approx(in_si(obj, name), rel=1e-5, abs=0), name
            for widget in panel.form.findChildren(QtWidgets.QWidget):
                visit(widget)
            press("Ok")
            assert open_panel() is None and settings_of(analysis) == before, obj.Name
        for obj in (*analysis.Group, analysis):
            if obj.KineticsType not in ("Counterweights", "Study"):  # their numbers are in text, with units
                retype_every_number(obj)


def in_si(obj, name):
    value = get(obj, name)
    return [part / 1000 for part in value] if name.startswith("Offset") else [value]


def shown_in_si(panel, name):
    words = reads(panel, name).split()
    unit = words.pop() if words[-1] in SIZES else ""
    return [float(word) * SIZES[unit] for word in words]


def retype_every_number(obj):
    panel, expected = edit(obj), {}
    span = "Duration" if getattr(obj, "Duration", None) and obj.Duration.Value else "Travel"
    for name, boxes in number_boxes(panel):
        if name == "SafetyFactor" or (name in ("Travel", "Duration") and name != span):
            continue
        text = "0.25" if name in SMALL_FIELDS or name == "Duration" else "7"
        type_in(panel, name, text, wait=False)
        for box in boxes:
            retype(box, text)
            visit(box)
        assert reads(panel, name).startswith(text)
        expected[name] = shown_in_si(panel, name)
    press("Ok")
    assert open_panel() is None, panel.notice.text()
    for name, values in expected.items():
        assert in_si(obj, name) == pytest.approx(values, rel=1e-13, abs=0), name


@pytest.mark.parametrize("system", range(10))
def test_new_analysis_takes_the_speed_and_mass_that_it_shows(system):
    rig = slider_crank()
    FreeCAD.Units.setSchema(system)
    panel = command("Analysis", rig.assembly)
    assert reads(panel, "Speed") == "60 rpm"
    panel.drivers[0].choice.setCurrentText("guide")
    type_in(panel, "Positions", "3", wait=False)
    type_in(panel, "Speed", "7")
    (speed,), row = shown_in_si(panel, "Speed"), panel.tree.findItems("piston", QtCore.Qt.MatchRecursive)[0]
    number, unit = row.text(1).split()
    assert float(number) * SIZES[unit] == pytest.approx(7850 * 8e-6, rel=5e-4)
    panel.tree.setCurrentItem(row, 1)
    panel.tree.editItem(row, 1)
    retype(panel.tree.findChild(QtWidgets.QLineEdit), "3")
    panel.refresh()  # as a timer may, while the cell is still open
    press("Ok")
    mechanism = cad.mechanism(rig.document.Analysis)
    assert mechanism.drivers[0].speed == pytest.approx(speed, rel=1e-13)
    assert [link.mass for link in mechanism.links if link.name == "piston"] == [pytest.approx(3 * SIZES[unit])]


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
    text, panel = force.Curve, edit(force)
    field(panel, "Curve").end(False)
    field(panel, "Curve").insert(", repeat = false")
    press("Ok")
    assert force.Curve == f"{text}, repeat = false" and len(text) > 2**15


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
