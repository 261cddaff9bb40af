"""The keys of each entry of a mechanism file. They are named as the fields of the model's classes."""

from typing import NamedTuple

from ...core.laws.drivers import Driver, Settings
from ...core.model.cams.cam import Cam
from ...core.model.cams.geneva import Geneva
from ...core.model.joints import Cylinder, Parallel, Pin, Slider, Slot
from ...core.model.links import Link
from ...core.model.loads import Force, Resistance, Spring, Torque, TorsionSpring
from ...core.model.transmissions import Belt, Gear, Rack
from .. import units
from .fields import (
    BY,
    COUNT,
    FLAG,
    LIMITS,
    LINK,
    MATERIAL,
    NAME,
    NUMBER,
    ONE_WAY,
    PLACE,
    POINT_MASSES,
    POSITION,
    SECTION,
    SPEEDS,
    Field,
    curve,
    measured,
    several,
)
from .profiles import PROFILE

FORMAT = 1


class Schema(NamedTuple):
    kind: type
    fields: dict[str, Field]
    rotary: bool = True  # for a joint: whether its position is an angle


_LENGTH, _ANGLE = measured(units.LENGTH), measured(units.ANGLE)
_TWO_LINKS, _TWO_PLACES = several(LINK, 2), several(PLACE, 2)

LINKS = Schema(
    Link,
    {
        "points": several(PLACE),
        "mass": measured(units.MASS),
        "center": PLACE,
        "inertia": measured(units.INERTIA),
        "bars": several(_TWO_PLACES),
        "section": SECTION,
        "material": MATERIAL,
        "includes": POINT_MASSES,
    },
)
DRIVERS = Schema(
    Driver,
    {
        "joint": NAME,
        "link": LINK,
        "at": PLACE,
        "angle": _ANGLE,
        "speed": measured((units.ANGULAR_SPEED, units.SPEED)),
        "acceleration": measured((units.ANGULAR_ACCELERATION, units.ACCELERATION)),
        "start": measured(POSITION),
        "motion": curve(POSITION, is_motion=True),
        "by": BY,
    },
)
ANALYSIS = Schema(
    Settings,
    {
        "positions": COUNT,
        "duration": measured(units.TIME),
        "travel": measured(POSITION),
        "mode": Field(lambda value, what, context: NAME.read(value, what, context).strip().lower()),
        "speeds": SPEEDS,
    },
)


def _joint(kind: type, rotary: bool = True, **fields: Field) -> Schema:
    return Schema(kind, {"links": _TWO_LINKS, **fields, "limits": LIMITS, "restitution": NUMBER}, rotary)


JOINTS = {
    "pin": _joint(
        Pin,
        at=PLACE,
        friction=NUMBER,
        radius=_LENGTH,
        width=_LENGTH,
        rating=measured(units.FORCE),
        life=measured(units.LIFE),
        rollers=FLAG,
    ),
    "slider": _joint(
        Slider, rotary=False, at=PLACE, angle=_ANGLE, friction=NUMBER, length=_LENGTH, bore=_LENGTH, rod=_LENGTH
    ),
    "cylinder": _joint(Cylinder, rotary=False, at=_TWO_PLACES, bore=_LENGTH, rod=_LENGTH),
    "slot": _joint(Slot, rotary=False, at=PLACE, angle=_ANGLE, friction=NUMBER),
    "parallel": Schema(Parallel, {"links": _TWO_LINKS, "at": PLACE}),
    "gear": _joint(Gear, at=_TWO_PLACES, teeth=several(NUMBER, 2), internal=FLAG, pressure_angle=_ANGLE),
    "rack": _joint(Rack, rotary=False, at=PLACE, pitch_point=PLACE, pressure_angle=_ANGLE),
    "belt": _joint(Belt, at=_TWO_PLACES, radii=several(_LENGTH, 2), crossed=FLAG, tension=measured(units.FORCE)),
    "cam": _joint(
        Cam,
        rotary=False,
        at=PLACE,
        radius=_LENGTH,
        face=_ANGLE,
        groove=FLAG,
        inside=FLAG,
        friction=NUMBER,
        width=_LENGTH,
        ground_modulus=measured(units.STRESS),
        profile=PROFILE,
    ),
    "geneva": _joint(Geneva, at=PLACE, slots=COUNT, internal=FLAG),
}


def _load(kind: type, **fields: Field) -> Schema:
    return Schema(kind, {**fields, "one_way": ONE_WAY})


LOADS = {
    "force": _load(Force, link=LINK, at=PLACE, magnitude=curve(units.FORCE), angle=_ANGLE, follows_link=FLAG),
    "torque": _load(Torque, link=LINK, at=PLACE, magnitude=curve(units.TORQUE)),
    "resistance": _load(Resistance, joint=NAME, magnitude=curve((units.TORQUE, units.FORCE))),
    "spring": _load(
        Spring,
        links=_TWO_LINKS,
        at=_TWO_PLACES,
        stiffness=measured(units.STIFFNESS),
        free_length=_LENGTH,
        damping=measured(units.DAMPING),
        magnitude=curve(units.FORCE),
    ),
    "torsion_spring": _load(
        TorsionSpring,
        links=_TWO_LINKS,
        stiffness=measured(units.TORSION_STIFFNESS),
        free_angle=_ANGLE,
        damping=measured(units.TORSION_DAMPING),
        magnitude=curve(units.TORQUE),
    ),
}
