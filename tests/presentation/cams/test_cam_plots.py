"""A cam's curves and ratios, and the pictures that have them."""

import cams
import numpy as np
import pytest
from mechanisms import EXAMPLES

import freecad_kinetics as fk
from freecad_kinetics.presentation.plots import curves, traces
from freecad_kinetics.presentation.plots.scene import Stage
from freecad_kinetics.presentation.ratios.outputs import every_output, named_outputs, usual_outputs
from freecad_kinetics.presentation.report.player import player
from freecad_kinetics.presentation.unit_systems import NAMED, shown_in


def panels(result):
    stack = curves.overview_with_cams(curves.new_figure(), result)
    return {axes.get_ylabel().partition("\n")[0]: axes for axes in stack}


@pytest.mark.parametrize(("system", "factor"), [("si", 1), ("mm", 1000), ("us", 1 / 0.0254)])
def test_a_radius_that_goes_through_infinity_leaves_the_tight_bends_readable(system, factor):
    result = fk.analyze(cams.sliding(cams.lift(over=60), 0.04, radius=0.005, speed=1))
    radii = factor * result["lobe.curvature_radius"]
    with shown_in(NAMED[system]):
        axes = panels(result)[traces.CURVATURE]
    low, high = axes.get_ylim()
    assert low < radii[radii < 0].max() and radii[radii > 0].min() < high < 0.3 * factor < np.abs(radii).max()
    drawn = axes.lines[0].get_ydata()
    assert not (drawn[:-1] * drawn[1:] < 0).any() and drawn[~np.isnan(drawn)] == pytest.approx(radii)


def test_a_stress_with_no_bound_is_marked():
    square = cams.polygon(0.03 + 0.03j, -0.03 + 0.03j, -0.03 - 0.03j, 0.03 - 0.03j)
    result = fk.analyze(cams.sliding(square, 0.04, radius=0.01, width=0.01, speed=2, positions=25))
    assert panels(result)[traces.CONTACT_STRESS].lines[1].get_xdata() == pytest.approx([45, 135, 225, 315])


def test_separated_rows_are_shaded_and_play():
    result = fk.analyze(cams.sliding(fk.CamCircle(center=(0.01, 0)), 0.04, face=0, speed=210, positions=13))
    shade = panels(result)["Contact force"].collections[0].get_paths()[0].vertices[:, 0]
    assert (shade.min(), shade.max()) == pytest.approx((60, 120))
    assert player(Stage(result), {}).count("separated: no forces") == 3


def test_the_way_round_a_cam_is_no_likely_output():
    result = fk.analyze(fk.load(EXAMPLES / "valve_train.toml"))
    assert "lobe" not in traces.owners_of(traces.motion(result))
    assert [output.name for output in usual_outputs(result)] == ["P", "stem", "tip", "spring"]


def test_a_flat_face_has_no_advantage():
    result = fk.analyze(cams.sliding(fk.CamCircle(center=(0.01, 0)), 0.04, face=0, positions=13))
    assert "lobe.advantage" not in result and "lobe" not in [output.name for output in every_output(result)]
    with pytest.raises(fk.InputError, match="joint that guides its follower"):
        named_outputs(result, ["lobe"])
    assert named_outputs(result, ["guide"])
