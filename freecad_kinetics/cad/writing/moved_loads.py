"""A load case that moves a load gets a second load in its place, since a document's points are the model's."""

from collections.abc import Collection
from dataclasses import replace

from ...core.cases.applying import with_loads_of
from ...core.design.values import split_path, vary
from ...core.equations.scope import Place
from ...core.errors import InputError, in_context
from ...core.model.cases.load_case import LoadCase
from ...core.model.loads import Force, Load, Spring, Torque
from ...core.model.mechanism import Mechanism


def with_moved_loads(mechanism: Mechanism) -> Mechanism:
    """It gives the same results. A case that reshapes the linkage stays as it is, and a run then refuses it."""
    cases = []
    for case in mechanism.cases:
        try:
            cases.append(_with_second_loads(with_loads_of(mechanism, case), case))
        except InputError as error:
            raise in_context(error, f"Load case '{case.name}'", [case.name]) from None
    return replace(mechanism, cases=cases) if cases else mechanism


def _with_second_loads(loaded: Mechanism, case: LoadCase) -> LoadCase:
    of_points, of_loads, placed = {}, {}, set()
    for path, value in case.values.items():
        table, name, keys = split_path(loaded, path)
        if table == "points":
            of_points[path] = value
        elif table == "loads":
            of_loads[path] = name
            if keys[0] == "at":
                placed.add(name)
    if not of_points and not placed:
        return case
    moved = vary(loaded, of_points | {path: case.values[path] for path in of_loads})
    points = [name for name, at in moved.points.items() if at != loaded.points[name]]
    if _shapes_the_linkage(loaded, points):
        return case
    seconds = {
        load.name: _at_coordinates(load, moved)
        for load in moved.loads
        if load.name in placed or any(place in points for place in _places(load))
    }
    # A second load takes its other values with it.
    values = {
        path: value
        for path, value in case.values.items()
        if path not in of_points and of_loads.get(path) not in seconds
    }
    loads = {load.name: load for load in case.loads} | seconds
    return replace(case, loads=list(loads.values()), values=values)


def _shapes_the_linkage(mechanism: Mechanism, points: Collection[str]) -> bool:
    """Whether a link, a joint or a driver needs one of these points."""
    others = {name: at for name, at in mechanism.points.items() if name not in points}
    try:
        replace(mechanism, points=others, loads=())
    except InputError:
        return True
    return False


def _places(load: Load) -> list[Place | None]:
    if isinstance(load, Spring):
        return list(load.at)
    return [load.at] if isinstance(load, Force | Torque) else []


def _at_coordinates(load: Load, mechanism: Mechanism) -> Load:
    places = [mechanism.points[place] if isinstance(place, str) else place for place in _places(load)]
    return replace(load, at=tuple(places) if isinstance(load, Spring) else places[0])  # type: ignore[call-arg]
