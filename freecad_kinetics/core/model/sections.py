"""Cross-sections and materials of links. Height is in the plane of motion, and width normal to it."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..equations.scope import Frozen, number
from ..errors import InputError, choices

SHAPE_SIZES = {
    "rectangle": ("width", "height"),
    "round": ("diameter",),
    "tube": ("diameter", "wall"),
    "i": ("width", "height", "flange", "web"),
}
SIZES = ("width", "height", "diameter", "wall", "flange", "web")


@dataclass(frozen=True, kw_only=True)
class Material:
    """What is known of a material. A check that needs a missing value is left out, and says so."""

    density: float | None = None
    modulus: float | None = None
    yield_strength: float | None = None

    def __post_init__(self) -> None:
        for key, value in vars(self).items():
            if value is not None:
                number(value, f"Material: {key}", above=0)


class Slice(NamedTuple):
    """A stretch of a bar from `start` to `end`, along which the section is taken as constant."""

    start: float
    end: float
    mass: float  # only its share of the whole counts
    area: float
    offset: float  # of the centroid, to the left of the bar's axis
    inertia: float  # second moment of area for bending in the plane
    lateral_inertia: float  # and for bending out of it
    left: float  # from the centroid to the outermost fibre on the left
    right: float


@dataclass(frozen=True, kw_only=True)
class Section:
    """A "rectangle" (width, height), "round" (diameter), "tube" (diameter, wall) or "I" (width, height, flange, web).

    `flange` and `web` are thicknesses, and the web lies in the plane of motion.
    """

    shape: str
    width: float | None = None
    height: float | None = None
    diameter: float | None = None
    wall: float | None = None
    flange: float | None = None
    web: float | None = None

    def __post_init__(self) -> None:
        needed = SHAPE_SIZES.get(str(self.shape).lower())
        if needed is None:
            raise InputError(f"A section has the unknown shape {self.shape!r}. {choices(self.shape, SHAPE_SIZES)}")
        what = f"A section of shape '{self.shape}'"
        for key in SIZES:
            if (getattr(self, key) is None) == (key in needed):
                raise InputError(
                    f"{what} is given by its {', '.join(needed)}. {'Add' if key in needed else 'Remove'} {key}."
                )
            if key in needed:
                number(getattr(self, key), f"{what}: {key}", above=0)
        for inner, count, outer in (("wall", 2, "diameter"), ("flange", 2, "height"), ("web", 1, "width")):
            if inner in needed and count * getattr(self, inner) > getattr(self, outer):
                raise InputError(f"{what}: the {inner} does not fit in the {outer}. Make it thinner.")

    @property
    def area(self) -> float:
        return self._slice(1.0).area

    def _scaled(self, factor: float) -> "Section":
        sizes: dict[str, Any] = {key: factor * getattr(self, key) for key in SHAPE_SIZES[self.shape.lower()]}
        return replace(self, **sizes)

    def _slice(self, length: float) -> Slice:
        width, height, diameter, wall, flange, web = (getattr(self, key) or 0.0 for key in SIZES)
        if diameter:
            bore = diameter - 2 * wall if wall else 0.0
            area = math.pi / 4 * (diameter**2 - bore**2)
            inertia = lateral = math.pi / 64 * (diameter**4 - bore**4)
        else:
            between, web = height - 2 * flange, web or width
            area = 2 * flange * width + between * web
            inertia = (width * height**3 - (width - web) * between**3) / 12
            lateral = (2 * flange * width**3 + between * web**3) / 12
        fibre = (diameter or height) / 2
        return Slice(0.0, length, area * length, area, 0.0, inertia, lateral, fibre, fibre)


@dataclass(frozen=True)
class Profile(Frozen):
    """A section that varies along a link's one bar, such as that of a real solid.

    Each of `slices` is (start, end, mass, area, offset, inertia, lateral_inertia, left, right), as
    docs/internal-forces.md defines them. They follow on from each other, and may overhang the bar's ends.
    """

    slices: tuple[tuple[float, ...], ...]

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (isinstance(self.slices, tuple) and self.slices):
            raise InputError("A profile has no slices. Give one or more.")
        for index, row in enumerate(self.slices):
            what = f"Slice {index + 1} of a profile"
            if not isinstance(row, tuple) or len(row) != len(Slice._fields):
                raise InputError(f"{what} is {row!r}. Give {', '.join(Slice._fields)}.")
            for key, value in zip(Slice._fields, row, strict=True):
                number(value, f"{what}: {key}", above=None if key in ("start", "end", "offset") else 0)
            start, end = Slice(*row).start, Slice(*row).end
            gap = start - Slice(*self.slices[index - 1]).end if index else 0.0
            if end <= start or abs(gap) > 1e-9 * (end - start):
                raise InputError(f"{what} does not follow on from the one before. Make each start where the last ends.")
