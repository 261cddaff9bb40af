"""The model is immutable, and is checked when it is built."""

import math
import pickle

import pytest
from mechanisms import arm, assert_same_results, bar, case, changed, pin

import freecad_kinetics as fk


def test_model_is_immutable_hashable_and_picklable():
    mechanism = case("quick_return")
    copy = pickle.loads(pickle.dumps(mechanism))
    assert copy == mechanism and hash(copy) == hash(mechanism)
    assert_same_results(fk.analyze(copy), fk.analyze(mechanism))
    with pytest.raises(TypeError):
        mechanism.points["A"] = (0, 0)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: arm(positions=10**8), "1 to 10,000,000"),
        (lambda: changed(case("jansen_leg"), positions=10**7), "Ask for"),
        (lambda: arm(duration=1e9), "limit is 2,000"),
        (lambda: arm(links=[bar(f"l{n}", "O") for n in range(1001)]), "limit is 1,000"),
        (lambda: arm(mass=math.nan), "finite number"),
        (lambda: arm(driver={"speed": 1.0, "acceleration": -1.0}, travel=2.0), "slows to a stop"),
        (lambda: arm(joints=[pin("O", "ground", "arm", friction=0.1)]), "no radius"),
    ],
)
def test_limits_and_bad_values_are_refused(build, message):
    with pytest.raises(fk.InputError, match=message):
        fk.analyze(build())
