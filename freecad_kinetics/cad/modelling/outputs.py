"""The points that the user has named, and all else whose ratios an analysis asks for."""

from dataclasses import replace

from ...core.equations.scope import GROUND
from ...core.errors import refusal
from ...core.model.links import PointMass
from ...core.model.mechanism import Mechanism
from ..objects.lookup import items_of, title_of
from ..objects.naming import Roster
from ..objects.types import Analysis, NamedPointItem, is_load, is_named_point
from .actuation.points import moving_point
from .resolver import Resolver, blaming


def with_named_points(analysis: Analysis, resolver: Resolver, mechanism: Mechanism) -> Mechanism:
    """Each is a point mass of nothing. Among its link's own points, it would change the bars and their mass."""
    if not (items := items_of(analysis, is_named_point)):
        return mechanism
    points, links = dict(mechanism.points), {link.name: link for link in mechanism.links}
    taken = _names_in_use(analysis, resolver, mechanism)
    for item in items:
        with blaming(item):
            name = _free_name(item, taken)
            link, at = moving_point(item, resolver)
        taken[name], points[name] = "another point", resolver.reading.point(at)
        links[link] = replace(links[link], includes=(*links[link].includes, PointMass(mass=0.0, at=name)))
    return replace(mechanism, points=points, links=list(links.values()))


def _names_in_use(analysis: Analysis, resolver: Resolver, mechanism: Mechanism) -> dict[str, str]:
    """With what has each. Columns, figures and aliases tell things apart by name alone."""
    taken = dict.fromkeys(mechanism.points, "another point")
    taken |= {driver.name: "a driver" for driver in mechanism.drivers}
    taken |= {title_of(load): "a load" for load in items_of(analysis, is_load)}
    for what, parts in (("a link", mechanism.links), ("a joint", mechanism.joints)):
        taken |= {name: what for part in parts for name in (part.name, resolver.reading.short_name(part.name))}
    return taken | {GROUND: "a link"}


def _free_name(item: NamedPointItem, taken: dict[str, str]) -> str:
    name = title_of(item)
    if not name.strip() or name != name.strip():
        raise refusal("bad_input", f"'{item.Label}' has a name that begins or ends with a space. Take that away.")
    if name in taken:
        raise refusal("bad_input", f"'{item.Label}' is named '{name}', and so is {taken[name]}. Give it another title.")
    return name


def with_asked_ratios(analysis: Analysis, resolver: Resolver, mechanism: Mechanism) -> Mechanism:
    """Those of its named points, and of what its Ratios list."""
    names = [title_of(item) for item in items_of(analysis, is_named_point)]
    if analysis.Ratios:
        with blaming(analysis):
            listed = Roster(resolver.reading, analysis, mechanism).lines(analysis, "Ratios")
        names += filter(None, map(str.strip, listed))
    return replace(mechanism, _asked_ratios=tuple(dict.fromkeys(names))) if names else mechanism


def alias_keys(analysis: Analysis) -> dict[str, str]:
    """For the name of each point and load, what it stands for. FreeCAD gives a deleted object's name to the next."""
    items = (*items_of(analysis, is_named_point), *items_of(analysis, is_load))
    return {title_of(item): f"{item.Name} {item.ID}" for item in items}
