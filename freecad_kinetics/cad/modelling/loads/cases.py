"""The load cases of an analysis, as differences from its mechanism. The model is not read again for them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from ....core.equations.scope import number, numbered
from ....core.errors import InputError, choices, in_context, listing
from ....core.inner import linkage_of
from ....core.model.cases.load_case import AS_WRITTEN, LoadCase
from ....core.model.loads import Load
from ....core.model.mechanism import Mechanism
from ....core.vectors import xy
from ....formats import units
from ....formats.mechanism_file.cases import read_values
from ....presentation.plots.scene import PointMass
from ...objects.lookup import items_of, title_of
from ...objects.naming import Roster
from ...objects.properties import get
from ...objects.types import Analysis, LoadCaseItem, is_acting, is_friction, is_load, is_load_case, is_point_mass
from ..resolver import Resolver, blaming
from .building import centers_of, load_of
from .point_masses import point_mass_of, with_point_masses


class ReadCase(NamedTuple):
    case: LoadCase
    key: str  # the name of its item, whatever it is called
    masses: list[PointMass]
    difference: str  # in the terms of the document


class ReadCases(NamedTuple):
    written: Mechanism  # with all of its cases
    masses: list[PointMass]
    by_name: Mapping[str, ReadCase]

    def masses_in(self, name: str) -> list[PointMass]:
        return self.masses if name == AS_WRITTEN else self.by_name[name].masses


def read_cases(
    analysis: Analysis, resolver: Resolver, mechanism: Mechanism, unladen: Mechanism, masses: list[PointMass]
) -> ReadCases | None:
    """None if it has none. `unladen` has the links of `mechanism` without its point `masses`."""
    cases = []
    for item in items_of(analysis, is_load_case):
        with blaming(item):
            cases.append(_read(item, analysis, resolver, mechanism, unladen))
            numbered("load case", [read.case.name for read in cases])
    if not cases:
        return None
    # A case can move a link's centre only if the link states one.
    laden = {mass.link for read in cases for mass in read.masses}
    written = replace(_stated(mechanism, laden), cases=[read.case for read in cases])
    return ReadCases(written, masses, {read.case.name: read for read in cases})


def _stated(mechanism: Mechanism, names: Iterable[str]) -> Mechanism:
    bodies = {body.name: body for body in linkage_of(mechanism).bodies if body.name in names}
    links = [
        replace(link, mass=body.mass, center=xy(body.center), inertia=body.inertia)
        if (body := bodies.get(link.name))
        else link
        for link in mechanism.links
    ]
    return replace(mechanism, links=links)


def _read(
    item: LoadCaseItem, analysis: Analysis, resolver: Resolver, mechanism: Mechanism, unladen: Mechanism
) -> ReadCase:
    lines = [line for line in Roster(resolver.reading, analysis, mechanism).lines(item, "Values") if line.strip()]
    typed = _typed(item, lines)
    masses = _masses(item, analysis, resolver, unladen, typed)
    laden = with_point_masses(unladen, masses)
    loads = _loads(item, analysis, resolver, laden)
    names = numbered("load", [load.name for load in loads])
    _require_acting(item, analysis, typed, loads)
    case = LoadCase(
        name=title_of(item),
        without=[load.name for load in mechanism.loads if load.name not in names],
        loads=[load for load in loads if load not in mechanism.loads],
    )
    values = _mass_values(mechanism, laden)
    values |= {f"joints.{resolver.joint(off)}.friction": 0.0 for off in item.Without if is_friction(off)}
    try:
        others = {path: text for path, text in typed.items() if not path.startswith("masses.")}
        values |= read_values(mechanism, case, others)
    except InputError as error:
        raise in_context(error, f"'{item.Label}'", [item.Label]) from None
    return ReadCase(replace(case, values=values), item.Name, masses, _difference(item, lines))


def _typed(item: LoadCaseItem, lines: list[str]) -> dict[str, str]:
    typed = {}
    for line in lines:
        path, _, text = (part.strip() for part in line.rpartition("="))
        if not path or path in typed:
            raise InputError(
                f"'{item.Label}': '{line}' sets no value, or sets one twice. "
                "Write PATH = VALUE, such as drivers.Main.speed = 1 rpm."
            )
        if path.startswith("points."):  # a load that was picked there would stay behind
            raise InputError(
                f"'{item.Label}' sets '{path}', but in a document the points are those of the model. "
                "Remove that value. To move a load, add a second one that only this case has; "
                "try other dimensions with a sweep."
            )
        typed[path] = text
    return typed


def _require_acting(item: LoadCaseItem, analysis: Analysis, paths: Iterable[str], loads: list[Load]) -> None:
    """The core would say that there is no such load, though the user sees it."""
    for path in paths:
        if any(path.startswith(f"loads.{load.name}.") for load in loads):
            continue
        for load in items_of(analysis, is_load):
            if path.startswith(f"loads.{title_of(load)}."):
                raise InputError(
                    f"'{item.Label}' sets '{path}', but '{load.Label}' does not act in this case. "
                    "Tick it there, or remove that value."
                )


def _masses(
    item: LoadCaseItem, analysis: Analysis, resolver: Resolver, unladen: Mechanism, typed: Mapping[str, str]
) -> list[PointMass]:
    by_path = {f"masses.{mass.Label}.mass": mass for mass in items_of(analysis, is_point_mass)}
    for path in typed:
        if path.startswith("masses.") and path not in by_path:
            raise InputError(f"'{item.Label}': '{path}' is not the mass of a point mass. {choices(path, by_path)}")
    masses = []
    for path, mass in by_path.items():
        what = f"'{item.Label}': {path}"
        amount = units.quantity(typed[path], units.MASS, what) if path in typed else get(mass, "Mass")
        if number(amount, what, least=0) and mass not in item.Without:
            masses.append(point_mass_of(mass, resolver, unladen)._replace(mass=amount))
    return masses


def _loads(item: LoadCaseItem, analysis: Analysis, resolver: Resolver, laden: Mechanism) -> list[Load]:
    """All that act in the case. One on a whole part is at the centre that its link has there."""
    centers, loads = centers_of(laden), []
    for load in items_of(analysis, is_load):
        if load not in item.Without and (is_acting(load) or load in item.Also):
            with blaming(load):
                loads.append(load_of(load, resolver, centers))
    return loads


def _mass_values(written: Mechanism, laden: Mechanism) -> dict[str, float]:
    values: dict[str, float] = {}
    for old, new in zip(linkage_of(written).bodies, linkage_of(laden).bodies, strict=True):
        if old != new:
            own = {"mass": new.mass, "center.x": new.center.real, "center.y": new.center.imag, "inertia": new.inertia}
            values |= {f"links.{new.name}.{key}": value for key, value in own.items()}
    for link, other in zip(written.links, laden.links, strict=True):
        waiting = list(other.includes)
        for index, point_mass in enumerate(link.includes):
            same = next((each for each in waiting if each.at == point_mass.at), None)
            if same is not None:
                waiting.remove(same)
            if same != point_mass:
                values[f"links.{link.name}.includes.{index}.mass"] = 0.0 if same is None else same.mass
    return values


def _difference(item: LoadCaseItem, lines: list[str]) -> str:
    groups = {
        "without": [off.Label for off in item.Without if is_acting(off) or not is_load(off)],
        "with": [on.Label for on in item.Also if is_load(on) and on.Suppressed and on not in item.Without],
    }
    return "; ".join([*(f"{word} {listing(labels)}" for word, labels in groups.items() if labels), *lines])
