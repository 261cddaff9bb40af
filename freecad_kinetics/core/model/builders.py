"""The two classic mechanisms, from their link lengths."""

import cmath
import math

from ..equations.scope import GROUND, Point, number
from ..errors import InputError
from ..laws.drivers import AUTOMATIC, Driver, Settings
from ..vectors import xy
from .joints import Joint, Pin, Slider
from .links import Link
from .mechanism import Mechanism


def _crank_driven(
    points: dict[str, Point], links: list[Link], joints: list[Joint], speed: float, positions: int
) -> Mechanism:
    return Mechanism(
        points=points,
        links=links,
        joints=[Pin(name="O", links=(GROUND, "crank"), at="O"), *joints],
        drivers=[Driver(name="motor", joint="O", speed=speed)],
        settings=Settings(positions=positions),
    )


def four_bar(
    *,
    ground: float,
    crank: float,
    coupler: float,
    rocker: float,
    angle: float = 0.0,
    crossed: bool = False,
    masses: tuple[float, float, float] = (0.0, 0.0, 0.0),
    speed: float = 1.0,
    positions: int = AUTOMATIC,
) -> Mechanism:
    """Uniform bars crank (O to A), coupler (A to B) and rocker (C to B), with C along +x from O.

    It is drawn with the crank at `angle`. B is to the left of the line from A to C, or with
    `crossed` to its right. The driver "motor" turns the pin O.
    """
    for name, length in (("ground", ground), ("crank", crank), ("coupler", coupler), ("rocker", rocker)):
        number(length, f"four_bar: {name}", above=0)
    a = cmath.rect(crank, number(angle, "four_bar: angle"))
    diagonal = abs(ground - a)
    if not diagonal or not abs(coupler - rocker) * (1 - 1e-12) <= diagonal <= (coupler + rocker) * (1 + 1e-12):
        raise InputError(
            f"four_bar: the coupler and rocker cannot meet with the crank at {math.degrees(angle):g}°. "
            "Change the angle or a length."
        )
    along = (coupler**2 - rocker**2 + diagonal**2) / (2 * diagonal)
    across = math.sqrt(max(coupler**2 - along**2, 0.0))
    b = a + (ground - a) / diagonal * complex(along, -across if crossed else across)
    bars = (("crank", "OA"), ("coupler", "AB"), ("rocker", "CB"))
    return _crank_driven(
        {"O": (0.0, 0.0), "A": xy(a), "B": xy(b), "C": (ground, 0.0)},
        [Link(name=name, points=tuple(ends), mass=mass) for (name, ends), mass in zip(bars, masses, strict=True)],
        [
            Pin(name="A", links=("crank", "coupler"), at="A"),
            Pin(name="B", links=("coupler", "rocker"), at="B"),
            Pin(name="C", links=(GROUND, "rocker"), at="C"),
        ],
        speed,
        positions,
    )


def slider_crank(
    *,
    crank: float,
    rod: float,
    offset: float = 0.0,
    angle: float = 0.0,
    masses: tuple[float, float, float] = (0.0, 0.0, 0.0),
    friction: float = 0.0,
    speed: float = 1.0,
    positions: int = AUTOMATIC,
) -> Mechanism:
    """Uniform bars crank (O to A) and rod (A to B), and a piston at B that slides in "guide" along y = `offset`.

    It is drawn with the crank at `angle` and the piston towards +x. The driver "motor" turns the pin O.
    """
    a = cmath.rect(number(crank, "slider_crank: crank", above=0), number(angle, "slider_crank: angle"))
    rise = number(offset, "slider_crank: offset") - a.imag
    if abs(rise) > number(rod, "slider_crank: rod", above=0):
        raise InputError(
            f"slider_crank: the rod cannot reach the guide with the crank at {math.degrees(angle):g}°. "
            "Change the angle or a length."
        )
    parts = (("crank", "OA"), ("rod", "AB"), ("piston", "B"))
    return _crank_driven(
        {"O": (0.0, 0.0), "A": xy(a), "B": (a.real + math.sqrt(rod**2 - rise**2), offset)},
        [Link(name=name, points=tuple(ends), mass=mass) for (name, ends), mass in zip(parts, masses, strict=True)],
        [
            Pin(name="A", links=("crank", "rod"), at="A"),
            Pin(name="B", links=("rod", "piston"), at="B"),
            Slider(name="guide", links=(GROUND, "piston"), at="B", angle=0.0, friction=friction),
        ],
        speed,
        positions,
    )
