"""The numbers along a plot's axes, with the user's decimal mark."""

from matplotlib.axis import Axis
from matplotlib.ticker import ScalarFormatter

from ..unit_systems import current_system


class _Marked(ScalarFormatter):
    """matplotlib's own option asks the C locale, which FreeCAD keeps at a point."""

    def __init__(self, mark: str) -> None:
        super().__init__(useOffset=False)  # an offset would be written with a point
        self._mark = mark

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", self._mark)


def use_decimal_mark(*axis_list: Axis) -> None:
    mark = current_system().decimal_mark
    if mark != ".":
        for axis in axis_list:
            axis.set_major_formatter(_Marked(mark))
