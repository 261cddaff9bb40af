"""An analysis's corrections, as its readers take them."""

import re

from ...core.equations.scope import GROUND
from ...core.errors import refusal
from ...formats import units
from ...formats.units import Dimension, quantity
from ..host.geometry import MM, array
from ..reading.corrections import Corrections, Joining, Picked
from ..reading.linkage_found import Reference
from .lookup import items, items_of
from .references import reference
from .types import Analysis, CamItem, JoinItem, is_cam, is_join


def _sizes(item: JoinItem, name: str, dimension: Dimension | None, counts: tuple[int, ...]) -> tuple[float, ...]:
    """From text such as 13:31. A length with no unit is in millimetres."""
    text: str = getattr(item, name).strip()
    what, sizes = f"'{item.Label}': {name}", []
    for part in text.split(":") if text else ():
        if re.fullmatch(r"\s*\d+(\.\d*)?\s*", part):
            sizes.append(float(part))
        else:
            sizes.append(quantity(part.strip(), dimension, what) / MM if dimension else 0.0)
    if text and (len(sizes) not in counts or min(sizes) <= 0):
        example = "20:40, or one for a pinion" if dimension else "13:31"
        raise refusal("bad_input", f"{what} is '{text}'. Give two numbers above zero, such as {example}.", [item.Label])
    return tuple(sizes)


def _side(item: JoinItem, suffix: str) -> Reference | None:
    picked = reference(item, suffix)
    return None if picked.target is None and picked.name == GROUND else picked


def joining_of(item: JoinItem) -> Joining:
    teeth = _sizes(item, "Teeth", None, (2,))
    along = array(item.Along)
    return Joining(
        item=item.Label,
        kind=item.Kind,
        sides=(_side(item, ""), _side(item, "2")),
        title=item.Title,
        at=array(item.At) if item.UseAt else None,
        along=along if along.any() else None,
        teeth=(teeth[0], teeth[1]) if teeth else None,
        radii=_sizes(item, "Radii", units.LENGTH, (1,) if item.Kind == "rack" else (2,)) or None,
        is_reversed=item.Internal if item.Kind != "belt" else item.Crossed,
    )


def _contact_of(item: CamItem) -> Joining:
    """The readers only keep its two sides apart. Its joint is added to what they find."""
    return Joining(item.Label, item.Kind, (reference(item), reference(item, "2")))


def corrections_of(analysis: Analysis) -> Corrections:
    return Corrections(
        ground=[Picked(item.Label, reference(item)) for item in items(analysis, "Ground")],
        left_out=[Picked(item.Label, reference(item)) for item in items(analysis, "LeaveOut")],
        joins=[*map(joining_of, items_of(analysis, is_join)), *map(_contact_of, items_of(analysis, is_cam))],
    )
