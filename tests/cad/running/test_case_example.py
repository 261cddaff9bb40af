"""The tail lift, by virtual work. Its kinetic energy is constant, so only the weights and the dock take torque."""

import math

import numpy as np
import pytest

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad import examples

G, ARM, MASS_PER_METRE = 9.80665, 0.6, 7850 * 0.03 * 0.06
# The platform rises as the arms' ends do, and each of the two arms' middles half as fast.
EMPTY = MASS_PER_METRE * (0.7 + 0.25 + math.hypot(0.7, 0.25) + ARM) * G
LIFTED = {"empty": EMPTY, "loaded": EMPTY + 150 * G, "jammed": EMPTY + 150 * G + 2000}
RPM = {"empty": 2, "loaded": 2, "jammed": 0.5}


def test_torque_and_power_in_each_case():
    analysis = examples.tail_lift()
    cad.run(analysis)
    cases = fk.analyze_cases(cad.mechanism(analysis))
    assert cases.status == dict.fromkeys(LIFTED, "ok") and not cases.warnings
    for name, force in LIFTED.items():
        result = cases[name]
        torque = force * ARM * np.cos(np.radians(np.linspace(-30, 40, len(result["time"]))))
        assert result["motor.effort"] == pytest.approx(torque)
        assert result["motor.power"] == pytest.approx(torque * RPM[name] * math.tau / 60)
    assert analysis.Summary.motor_effort_worst.getValueAs("Nm").Value == pytest.approx(torque.max())
