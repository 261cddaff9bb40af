"""What a new item starts with, so that its preview shows something."""

_ON_ANY_JOINT = {
    "Force": {"magnitude": "10 N"},
    "Torque": {"magnitude": "1 N*m"},
    "Spring": {"stiffness": "1 N/mm"},
    "TorsionSpring": {"stiffness": "1 N*m/rad"},
    "PointMass": {"mass": "1 kg"},
    "Friction": {"radius": "5 mm"},
}
_TURNING = _ON_ANY_JOINT | {"Driver": {"speed": "60 rpm"}, "Resistance": {"magnitude": "1 N*m"}}
_SLIDING = _ON_ANY_JOINT | {"Driver": {"speed": "10 mm/s"}, "Resistance": {"magnitude": "10 N"}}


def starting_values(kind: str, rotary: bool) -> dict[str, str]:
    """As keywords of the scripting interface."""
    by_kind = _TURNING if rotary else _SLIDING
    return dict(by_kind.get(kind, {}))
