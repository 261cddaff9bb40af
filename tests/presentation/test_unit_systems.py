"""Values as text, in each unit system."""

import math
import re

import pytest
from mechanisms import CASES, EXAMPLES

import freecad_kinetics as fk
from freecad_kinetics.presentation.blocks import Value, cell_text
from freecad_kinetics.presentation.plots import curves, traces
from freecad_kinetics.presentation.unit_systems import NAMED, shown_in

INCH, POUND = 0.0254, 0.45359237
LBF = POUND * 9.80665


@pytest.mark.parametrize(
    ("system", "number", "unit", "text"),
    [
        ("si", 0.25, "m", "0.25 m"),
        ("si", 20 * math.pi, "rad/s", "600 rpm"),
        ("si", math.pi, "rad", "180°"),
        ("mm", 2.5, "N*m", "2500 N·mm"),
        ("mm", 0.5, "kg*m^2", "500000 kg·mm²"),
        ("mm", 1e-13, "kg*m^2", "0 kg·mm²"),
        ("us", 3 * INCH, "m/s", "3 in/s"),
        ("us", 7 * LBF * INCH, "N*m", "7 lbf·in"),
        ("us", 12 * LBF * INCH, "J", "1 ft·lbf"),
        ("us", 550 * 12 * LBF * INCH, "W", "1 hp"),
        ("us", 2 * POUND * INCH**2, "kg*m^2", "2 lb·in²"),
        ("us", 36000 * LBF / INCH**2, "Pa", "36 ksi"),
        ("us", 1.5, "", "1.5"),
    ],
)
def test_a_value_is_shown_in_the_system(system, number, unit, text):
    with shown_in(NAMED[system]):
        assert cell_text(Value(number, unit)) == text


def test_the_decimal_mark_holds_only_while_it_is_chosen():
    with shown_in(NAMED["us"]._replace(decimal_mark=",")):
        assert cell_text(Value(2.5 * LBF, "N")) == "2,5 lbf"
    assert cell_text(Value(0.0025, "m")) == "2.5 mm"


def test_plots_have_the_units_and_the_decimal_mark():
    result, figure = fk.analyze(fk.load(EXAMPLES / "boom.toml")), curves.new_figure()
    with shown_in(NAMED["us"]._replace(decimal_mark=",")):
        _, power = curves.plot_traces(figure, result, traces.effort_and_power(result))
    figure.draw_without_rendering()
    along, values = power.lines[0].get_data()
    assert along[-1] == pytest.approx(0.24 / INCH) and "(in)" in power.get_xlabel()
    assert values == pytest.approx(result["cylinder.power"] / (550 * 12 * LBF * INCH)) and "(hp)" in power.get_ylabel()
    ticks = "".join(label.get_text() for label in power.get_yticklabels())
    assert "," in ticks and "." not in ticks


def test_the_worked_solution_gives_in_si_what_goes_with_its_matrices(tmp_path):
    with shown_in(NAMED["us"]):
        fk.write_report(fk.analyze(fk.load(CASES / "single_link.toml")), tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "q̇ = 20 rad/s (190.99 rpm), q̈ = 15 rad/s²" in page
    newton_metres, shown = re.search(r"<td>motor.effort</td><td>(\S+) N·m \((\S+) lbf·in\)", page).groups()
    assert float(shown) * LBF * INCH == pytest.approx(float(newton_metres), rel=1e-4)
