"""What several tests of assemblies compare their results with."""

from documents import (
    slider_crank_reference,
    solved,
)
from mechanisms import assert_close


def assert_is_the_slider_crank(analysis, tolerance=1e-9, joints=("O", "A", "B", "guide")):
    result, expected = solved(analysis), slider_crank_reference()
    for column in ("motor.effort", *(f"{joint}.force" for joint in joints)):
        assert_close(result[column], expected[column], tolerance)
    return result
