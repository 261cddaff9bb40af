"""Example documents. Each function builds one, with an analysis that has not been run, and returns that analysis.

Uses: host, objects, and the scripting interface.
"""

from collections.abc import Callable

from ..objects.types import Analysis
from .assemblies import falling_lid, slider_crank
from .sketches import four_bar, hatch, jansen_leg, shaper, six_bar, tail_lift, three_link_arm
from .solids import crank_rocker
from .valves import valve_train

__all__ = [
    "EXAMPLES",
    "crank_rocker",
    "falling_lid",
    "four_bar",
    "hatch",
    "jansen_leg",
    "shaper",
    "six_bar",
    "slider_crank",
    "tail_lift",
    "three_link_arm",
    "valve_train",
]

EXAMPLES: dict[str, Callable[[], Analysis]] = {
    "SliderCrank": slider_crank,
    "CrankRocker": crank_rocker,
    "FourBar": four_bar,
    "SixBar": six_bar,
    "Shaper": shaper,
    "JansenLeg": jansen_leg,
    "Arm": three_link_arm,
    "Hatch": hatch,
    "TailLift": tail_lift,
    "ValveTrain": valve_train,
    "FallingLid": falling_lid,
}
