"""What people see of a free motion and of a rest."""

import math
from dataclasses import replace

import numpy as np
import pytest
from letting_go import G, block, four_bar, pendulum, push, spring
from PIL import Image

import freecad_kinetics as fk
from freecad_kinetics.presentation.blocks import Value, as_text, cell_text
from freecad_kinetics.presentation.cases.figures import compared_peaks
from freecad_kinetics.presentation.cases.plot import plot_efforts
from freecad_kinetics.presentation.cases.tables import compare
from freecad_kinetics.presentation.free.playback import pace_of
from freecad_kinetics.presentation.inputs import input_texts
from freecad_kinetics.presentation.peak_list import listed_peaks
from freecad_kinetics.presentation.plots import curves
from freecad_kinetics.presentation.plots.drawing import write_gif
from freecad_kinetics.presentation.plots.scene import Stage, View
from freecad_kinetics.presentation.summary import headline, peak_blocks
from freecad_kinetics.presentation.unit_systems import NAMED, shown_in

SPEED, FALL = math.sqrt(2 * G * 0.2), math.sqrt(2 * 0.2 / G)


def drop(**settings):
    """2 kg fall 200 mm on a stop."""
    joint = {"limits": (-0.2, 0.5), "restitution": 0.5}
    return block(math.pi / 2, joint=joint, **{"duration": 1.0, "positions": 21} | settings)


@pytest.fixture(scope="module")
def dropped():
    return fk.analyze(drop())


def aliases(result):
    cells = (cell for each in peak_blocks(result) for row in each.rows for cell in row)
    return {f"{cell.owner}_{cell.name}": cell.number for cell in cells if isinstance(cell, Value) and cell.name}


def labels(result, row, **view):
    return [label.text for label in Stage(result).scene(row, View(**view)).labels]


def test_summary_has_the_speed_of_the_blow_though_no_row_does(dropped):
    expected = {
        "position_min": -0.2,
        "position_max": 0,
        "position_final": -0.2,
        "speed_peak": SPEED,
        "speed_final": 0,
        "stop_peak": 2 * G,
        "impact_time": FALL,
        "impact_speed": SPEED,
        "impact_impulse": 2 * 1.5 * SPEED,
    }
    assert {key: aliases(dropped)[f"ramp_{key}"] for key in expected} == pytest.approx(expected, rel=1e-7)
    assert headline(dropped) == "Free motion: 21 positions, time 0 s to 1 s, 14 impacts"
    assert [peak.text for peak in listed_peaks(dropped)[:2]] == [
        "ramp peak speed: 1.981 m/s",
        "ramp impact at 0.2019 s: 1.981 m/s",
    ]


def test_range_reaches_the_limit_that_it_bounces_off_between_rows():
    found = aliases(fk.analyze(drop(duration=0.3, positions=3)))
    assert (found["ramp_position_min"], found["ramp_position_max"]) == (-0.2, 0)


def test_a_stop_that_is_never_met_keeps_its_aliases():
    found = aliases(fk.analyze(drop(duration=0.1)))
    assert [found[f"ramp_{key}"] for key in ("stop_peak", "impact_speed", "impact_impulse")] == [0, 0, 0]


def test_terminal_cuts_the_impacts_short(dropped):
    text = as_text(peak_blocks(dropped))
    assert "… and 5 more" in text
    assert "of 3.924 J that change hands" in text
    assert "Drivers" not in text
    assert "as far as 21 rows show it" in text


@pytest.mark.parametrize(
    ("system", "texts"),
    [("si", ["1 N·s", "1 N·m·s"]), ("mm", ["1 N·s", "1000 N·mm·s"]), ("us", ["0.22481 lbf·s", "8.8507 lbf·in·s"])],
)
def test_impulses_follow_the_unit_system(system, texts):
    with shown_in(NAMED[system]):
        assert [cell_text(Value(1.0, unit)) for unit in ("N*s", "N*m*s", "Hz")] == [*texts, "1 Hz"]


def test_inputs_state_the_start_the_stops_and_curves_against_a_velocity():
    curve = fk.Table(x=[-9, 9], y=[1, 0], of="ramp", against="velocity")
    fan = fk.Force(name="fan", link="block", at="B", angle=0.0, magnitude=curve)
    text = " ".join(input_texts(fk.analyze(replace(drop(speeds={"ramp": 1.5}, positions=1), loads=[fan]))))
    assert "let go from the drawn pose, with 1.5 m/s at ramp." in text
    assert "stops at -200 mm and 500 mm, with a restitution of 0.5." in text
    assert "over the velocity of ramp (1 N at -9 m/s; 0 N at 9 m/s)" in text


def test_rest_gives_the_place_and_the_frequency_and_no_inertia():
    result = fk.analyze(pendulum(mode="rest"))
    found = aliases(result)
    assert headline(result) == "At rest: 1 position"
    assert found["H_position_final"] == pytest.approx(-math.pi / 2)
    assert found["frequency_1"] == pytest.approx(math.sqrt(3 * G) / math.tau, rel=1e-5)
    assert not [text for text in labels(result, 0, inertia=True) if "inertia" in text]


def test_rest_on_a_stop_says_why_it_has_no_frequency():
    result = fk.analyze(drop(mode="rest", duration=None, positions=1))
    assert "None: what is free rests on a stop" in as_text(peak_blocks(result))
    assert aliases(result)["ramp_stop_peak"] == pytest.approx(2 * G)


def test_rest_beside_a_driver_gives_the_range_of_the_frequency():
    """A pendulum of 100 mm hangs from a crank, and swings the same wherever that is."""
    result = fk.analyze(
        fk.Mechanism(
            points={"O": (0, 0), "A": (0.2, 0), "B": (0.2, -0.1)},
            links=[fk.Link(name="crank", points=["O", "A"]), fk.Link(name="bob", points=["A", "B"], mass=1.0)],
            joints=[
                fk.Pin(name="O", links=("ground", "crank"), at="O"),
                fk.Pin(name="A", links=("crank", "bob"), at="A"),
            ],
            drivers=[fk.Driver(name="motor", joint="O", speed=1.0)],
            gravity=(0, -G),
            settings=fk.Settings(mode="rest", travel=0.5, positions=5),
        )
    )
    found, frequency = aliases(result), math.sqrt(15 * G) / math.tau
    assert headline(result).startswith("Quasi-static motion: 5 positions, motor position 0° to")
    assert [found["frequency_1_min"], found["frequency_1_max"]] == pytest.approx([frequency] * 2, rel=1e-5)
    assert found["A_position_min"] == pytest.approx(-0.5)
    assert [axes.get_ylabel() for axes in curves.overview(curves.new_figure(), result)] == [
        "Effort (N·m)",
        "Position (°)",
        "Frequency (Hz)",
    ]


@pytest.mark.parametrize(("mode", "kind"), [("free", "Dynamic"), ("rest", "Static")])
def test_with_every_freedom_driven_it_is_called_what_it_is(mode, kind):
    mechanism = four_bar(0.1j, 0.3 + 0.3j, 0.3, mode=mode, positions=5)
    result = fk.analyze(replace(mechanism, drivers=[fk.Driver(name="motor", joint="O", speed=1.0)]))
    assert headline(result).startswith(f"{kind} analysis")
    assert "every freedom has a driver" in input_texts(result)[0]


def test_plot_has_the_motion_the_energies_and_the_impacts(dropped):
    stack = curves.overview_with_cams(curves.new_figure(), dropped)
    assert [axes.get_ylabel() for axes in stack] == ["Position (mm)", "Speed (m/s)", "Energy (J)"]
    (marks,) = stack[0].collections
    assert marks.get_segments()[0][0, 0] == pytest.approx(FALL)
    assert stack[2].lines[2].get_ydata()[[0, -1]] == pytest.approx([0, -2 * G * 0.2])


def test_arrows_show_inertia_in_flight_and_the_stop_at_rest(dropped):
    assert "block inertia 19.62 N" in labels(dropped, 1, inertia=True)
    assert labels(dropped, 20) == ["ramp on its stop 19.62 N"]


def test_a_cylinder_on_its_stop_has_an_arrow():
    lid = pendulum(mode="rest")
    prop = fk.Cylinder(name="prop", links=("ground", "lid"), at=((0.5, -0.3), "T"), limits=(0.0, 0.1))
    assert "prop on its stop 19.62 N" in labels(fk.analyze(replace(lid, joints=[*lid.joints, prop])), 0)


@pytest.mark.parametrize(
    ("duration", "seconds", "text"), [(0.03, 3, "100 times slower"), (1, 1, "real time"), (50, 5, "10 times faster")]
)
def test_pace_is_real_time_or_a_power_of_ten(duration, seconds, text):
    pace = pace_of(fk.analyze(block(duration=duration, positions=3)))
    assert (pace.seconds, pace.text) == (pytest.approx(seconds), text)


def test_gif_keeps_time(tmp_path):
    write_gif(Stage(fk.analyze(drop(positions=5))), View(), tmp_path / "drop.gif")
    with Image.open(tmp_path / "drop.gif") as gif:
        assert (gif.n_frames, gif.info["duration"]) == (5, 250)


def test_load_cases_are_compared_by_their_motion():
    sprung = block(loads=[spring(200.0)], duration=math.tau / 10, positions=9, speeds={"ramp": 1.0})
    mechanism = replace(sprung, cases=[fk.LoadCase(name="stiff", values={"loads.spring.stiffness": 800.0})])
    cases = compare(mechanism, fk.analyze(mechanism)).cases
    rows = {row.key: row for row in compared_peaks(cases)}
    assert [each.value for each in rows["position_max"].readings.values()] == pytest.approx([0.1, 0.05])
    assert rows["position_min"].worst[0] == pytest.approx(-0.1)
    (axes,) = plot_efforts(curves.new_figure(), cases)
    assert [np.max(line.get_ydata()) for line in axes.lines] == pytest.approx([100, 50])


def test_report_lists_all_impacts_and_its_assumptions(dropped, tmp_path):
    fk.write_report(dropped, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.partition("<h3>Impacts</h3>")[2].partition("</table>")[0].count("<td>ramp</td>") == 14
    assert "Stops are rigid" in page
    assert "Inertia is left out" not in page


def motor(curve="10 - 5*velocity", **settings):
    """On 2 kg, it nears 2 m/s with a time constant of 0.4 s."""
    curve = fk.Formula(curve, of="ramp") if isinstance(curve, str) else curve
    return fk.analyze(block(loads=[push(curve)], **settings))


@pytest.mark.parametrize("curve", ["10 - 5*Velocity", fk.Table(x=[0, 4], y=[10, -10], of="ramp", against="velocity")])
@pytest.mark.parametrize("positions", [41, 361])
def test_motor_has_its_force_its_power_and_its_run_up(curve, positions):
    found = aliases(motor(curve, duration=8.0, positions=positions))
    assert [found[f"push_load_{key}"] for key in ("peak", "final", "power_peak")] == pytest.approx([10, 0, 5], abs=1e-6)
    assert found["push_run_up_time"] == pytest.approx(0.4 * math.log(20), rel=1e-3)


def test_a_speed_that_ripples_has_a_run_up_to_its_mean():
    found = aliases(motor("10 - 5*velocity + sin(40*time)", duration=8.0, positions=2001))
    time = np.linspace(0, 8, 80001)
    ripple = (0.5 * (np.exp(40j * time) - np.exp(-2.5 * time)) / (2.5 + 40j)).imag
    expected = time[np.abs(ripple - 2 * np.exp(-2.5 * time)) > 0.1][-1]
    assert found["push_run_up_time"] == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("values", "text"),
    [
        ({"duration": 1.4}, "not settled"),
        ({"duration": 0.01, "speeds": {"ramp": 1.9}}, "not settled"),
        ({"duration": 8.0, "positions": 5}, "too few rows"),
        ({"duration": 100.0, "positions": 21}, "too few rows"),
        ({"duration": 2.0, "joint": {"limits": (-1.0, 1.0)}}, "ends at rest"),
    ],
)
def test_no_run_up_time_without_a_steady_speed(values, text):
    result = motor(**values)
    assert "push_run_up_time" not in aliases(result) and text in as_text(peak_blocks(result))


@pytest.mark.parametrize(("stiffness", "duration"), [(10.0, 1.0), (10.0, 3.0), (1e3, 1.0)])
def test_what_stays_in_balance_has_no_peaks(stiffness, duration):
    coil = fk.TorsionSpring(name="coil", links=("ground", "lid"), stiffness=stiffness)
    result = fk.analyze(replace(pendulum(length=0.4, mass=3.0, loads=[coil], duration=duration), gravity=(0, 0)))
    found = aliases(result)
    assert [cell_text(Value(found[key])) for key in ("H_force_peak", "H_speed_peak")] == ["0", "0"]
    assert " s (row" not in as_text(peak_blocks(result))


def test_a_tiny_vibration_is_not_taken_for_round_off():
    result = fk.analyze(block(loads=[spring(2e8), push(2.0)], duration=math.pi * 1e-4, positions=3))
    assert result["spring.load"][-1] == pytest.approx(4, rel=0.05)
