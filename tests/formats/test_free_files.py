"""Free motion in mechanism files."""

import numpy as np
import pytest
from mechanisms import ROOT, assert_close

import freecad_kinetics as fk
from freecad_kinetics.formats import units
from freecad_kinetics.formats.requests import path_dimension

SAMPLE = ROOT / "tests/released/format_1_free.toml"


def test_the_released_sample_has_its_closed_forms_and_is_saved_whole(tmp_path):
    mechanism = fk.load(SAMPLE)
    result = fk.analyze(mechanism)
    assert_close(result["O.velocity"], 150 - 100 * np.exp(-4 * result["time"]), 1e-8)
    assert result.impacts[0] == (pytest.approx(0.2), "drop", pytest.approx(2), pytest.approx(1), pytest.approx(6))
    fk.save(mechanism, tmp_path / "again.toml")
    again = fk.load(tmp_path / "again.toml")
    assert (again.settings, again.joints, again.loads) == (mechanism.settings, mechanism.joints, mechanism.loads)


def test_a_first_speed_can_be_varied():
    mechanism = fk.load(SAMPLE)
    assert path_dimension(mechanism, "analysis.speeds.O") == units.ANGULAR_SPEED
    assert fk.vary(mechanism, {"analysis.speeds.O": 7}).settings.speeds == {"O": 7, "drop": 0}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('O = "50 rad/s"', 'O = "50 m/s"', "analysis.speeds.O"),
        ('O = "50 rad/s"', 'P = "50 rad/s"', "'P', which does not exist"),
        (', of = "O", against', ", against", "Give the joint that it is 'of'"),
        ('unit = "N*m", of = "O"', 'unit = "N*m"', "uses 'velocity', but of no joint"),
    ],
)
def test_slips_are_refused_by_their_key(tmp_path, old, new, message):
    (tmp_path / "m.toml").write_text(SAMPLE.read_text().replace(old, new))
    with pytest.raises(fk.InputError, match=message):
        fk.load(tmp_path / "m.toml")
