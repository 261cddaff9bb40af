"""One position worked out as by hand: chains, free bodies, the linear system, and superposition."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from numbers import Integral

import numpy as np

from ..equations.indexing import Indexing
from ..equations.linkage import Pair, Wrench
from ..equations.motion import Loading, Motion
from ..equations.scope import Point
from ..equations.whole_system import WholeSystem, assemble, column_scale
from ..errors import InputError
from ..forces.elsewhere import EffortsElsewhere
from ..model.joints import COUPLE
from ..results.actions import Action, body_actions, concentrated_actions, motion_of
from ..results.letting_go import is_let_go
from ..results.result import Result
from ..vectors import Array, dot, first_row, xy
from .chains import Chain, chains
from .diagrams import FreeBody, free_body


@dataclass(frozen=True, eq=False)
class LinearSystem:
    """`matrix` · `solution` = `right`, in SI. Moments are about each link's centre of mass.

    A slider's or a cam's friction, and a tooth's or a lock's side force, are in the column of the force that
    causes them.
    A pin's friction is not linear in the unknowns, and stands on the right with its solved value.
    A stop that a joint rests on is one more unknown, or on the right if others would hold in its place.
    Each motion that is left free leaves one equation over, which the accelerations or the pose at rest satisfy.
    """

    equations: tuple[str, ...]
    unknowns: tuple[str, ...]
    matrix: Array
    right: Array
    solution: Array


@dataclass(frozen=True, eq=False)
class Share:
    """What one load would need alone. `kind` is "load", "weight", "inertia" or "nonlinear"."""

    name: str
    kind: str
    efforts: Mapping[str, float]
    forces: Mapping[str, Point]


@dataclass(frozen=True, eq=False)
class WorkedSolution:
    """The shares add up to the whole.

    Friction and the forces that part gears grow with the size of all loads together, so they belong to
    none. Where they act, they make up a last share, of kind "nonlinear".
    There are no shares while a motion is left free, since nothing would hold one load alone.
    """

    row: int
    chains: tuple[Chain, ...]
    free_bodies: Mapping[str, FreeBody]
    system: LinearSystem
    shares: tuple[Share, ...]


def worked_solution(result: Result, row: int = 0) -> WorkedSolution:
    """Every step of the solution on one row of a result."""
    count = len(result.status)
    if not isinstance(row, Integral) or not 0 <= row < count:
        raise InputError(f"There is no row {row!r}. Give a row from 0 to {count - 1}.")
    if result.status[row] != "ok":
        raise InputError(f"Row {row} is {result.status[row]}, so it has no forces to work out. Choose another row.")
    rows, linkage = slice(row, row + 1), result.mechanism._linkage
    motion = motion_of(result, rows)
    actions = [*concentrated_actions(result, motion, rows), *body_actions(result, motion)]
    bodies = [free_body(linkage, link, actions) for link in range(1, len(linkage.bodies))]
    known = [action for action in actions if action.kind not in ("joint", "driver")]
    stops = _stops(result, row, motion)
    system = _system(result, row, motion, known, stops)
    is_held = not is_let_go(result) or _has_shares(motion, system, stops)
    return WorkedSolution(
        row,
        tuple(chains(motion)),
        {body.link: body for body in bodies},
        system,
        _shares(result, row, motion, known, stops) if is_held else (),
    )


def _with_stop(pair: Pair) -> Pair:
    return replace(pair, reactions=(*pair.reactions, pair.effort))


def _stops(result: Result, row: int, motion: Motion) -> dict[Pair, bool]:
    """The joints that rest on theirs, and whether statics can find that force."""
    linkage, stops = motion.linkage, dict[Pair, bool]()

    def rank(held: list[Pair]) -> int:
        pairs = [_with_stop(pair) if pair in held else pair for pair in linkage.pairs]
        return _rank(motion, assemble(motion, range(1, len(linkage.bodies)), pairs, linkage.drives)[0])

    for pair in linkage.pairs:
        if _stop_force(result, row, pair):
            found = [other for other, is_found in stops.items() if is_found]
            stops[pair] = rank([*found, pair]) > rank(found)
    return stops


def _rank(motion: Motion, matrix: Array) -> int:
    return int(np.linalg.matrix_rank(matrix, max(1e-9, 30 * motion.linkage.tolerance)))


def _stop_force(result: Result, row: int, pair: Pair) -> float:
    return float(result[column][row]) if (column := f"{pair.name}.stop") in result._columns else 0.0


def _has_shares(motion: Motion, system: LinearSystem, stops: Mapping[Pair, bool]) -> bool:
    """Whether stops hold all that the drivers leave free."""
    if not (stops and all(stops.values())) or motion.linkage.has_effort_elsewhere:
        return False
    return _rank(motion, system.matrix) == len(system.equations)


def _loading(motion: Motion, actions: list[Action]) -> Loading:
    loading = Loading(motion)
    for action in actions:
        push = action.push
        loading.apply(push.link, push.force, push.moment, push.at)
    return loading


def _unknown_names(pair: Pair) -> list[str]:
    if pair.slides == ():
        parts = ["fx", "fy"]
    elif not pair.reactions:
        parts = []
    elif pair.reactions[0] == COUPLE:
        parts = ["moment"]
    else:
        parts = ["normal" if pair.is_lower or pair.contact else "tangential", "moment"]
    return [f"{pair.name}.{part}" for part in parts[: len(pair.reactions)]]


def _force(result: Result, row: int, pair: Pair) -> complex:
    return complex(result[f"{pair.name}.fx"][row], result[f"{pair.name}.fy"][row])


def _with_side_load(result: Result, row: int, motion: Motion, pair: Pair, loading: Loading) -> Pair:
    """The joint with its side load in its main reaction. One that does not fit there is added to `loading`."""
    if pair.side_load is None:
        return pair
    force, moment = _force(result, row, pair), float(result[f"{pair.name}.moment"][row])
    if stop := _stop_force(result, row, pair):
        force -= stop * first_row(motion.turned(pair.frame, pair.effort.force))
        moment -= stop * pair.effort.moment
    if pair.side_load.gauge is None:
        loading.apply_across(pair, 0j, moment)
        return pair
    drawn, main = force / first_row(motion.turn[pair.frame]), pair.reactions[0]
    size = dot(main.force, drawn) if pair.side_load.gauge.force else moment / main.moment
    if not size:  # all that is left is a belt's pretension
        loading.apply_across(pair, force, 0.0)
        return pair
    couple = moment / size if pair.contact else main.moment  # of friction on a round nose
    return replace(pair, reactions=(Wrench(drawn / size, couple), *pair.reactions[1:]))


def _system(result: Result, row: int, motion: Motion, known: list[Action], stops: Mapping[Pair, bool]) -> LinearSystem:
    linkage, loading = motion.linkage, _loading(motion, known)
    pairs = [_with_side_load(result, row, motion, pair, loading) for pair in linkage.pairs]
    names = []
    for index, pair in enumerate(linkage.pairs):
        names += _unknown_names(pair)
        if stops.get(pair):
            pairs[index] = _with_stop(pairs[index])
            names.append(f"{pair.name}.stop")
        elif stop := _stop_force(result, row, pair):
            loading.apply_across(pair, stop * motion.turned(pair.frame, pair.effort.force), stop * pair.effort.moment)
    links = range(1, len(linkage.bodies))
    row_scales = np.tile([1.0, 1.0, linkage.size], len(links))
    units = [unit for pair in pairs for unit in pair.reactions] + [
        drive.actuators[0].effort for drive in linkage.drives
    ]
    column_scales = np.array([column_scale(unit, linkage.size) for unit in units])
    scaled = assemble(motion, links, pairs, linkage.drives, at_effort=True)[0]
    forces = [(first_row(loading.force.get(link, 0j)), first_row(loading.moment.get(link, 0.0))) for link in links]
    right = -np.array([(force.real, force.imag, moment.real) for force, moment in forces]).ravel()
    solution = np.linalg.lstsq(scaled, right / row_scales, rcond=None)[0] * column_scales
    return LinearSystem(
        tuple(f"{linkage.bodies[link].name}.{part}" for link in links for part in ("x", "y", "moment")),
        (*names, *(f"{drive.name}.effort" for drive in linkage.drives)),
        scaled * row_scales[:, None] / column_scales + 0.0,
        right + 0.0,
        solution,
    )


def _share(name: str, kind: str, efforts: Mapping[str, float], forces: Mapping[str, complex]) -> Share:
    return Share(name, kind, efforts, {joint: xy(force) for joint, force in forces.items()})


def _nonlinear_cause(motion: Motion, pair: Pair) -> str:
    if pair.side_load is None:
        return ""
    if isinstance(pair.contact, Indexing):
        return "" if np.all(pair.contact.is_in_slot(pair.contact.angle(motion))) else "a Geneva lock's side force"
    return "friction" if pair.side_load.is_friction else "tooth and belt side forces"


def _shares(
    result: Result, row: int, motion: Motion, known: list[Action], stops: Collection[Pair]
) -> tuple[Share, ...]:
    linkage = motion.linkage
    links = range(1, len(linkage.bodies))
    pairs = [_with_stop(pair) if pair in stops else pair for pair in linkage.pairs]
    system = (
        EffortsElsewhere(motion) if linkage.has_effort_elsewhere else WholeSystem(motion, links, pairs, linkage.drives)
    )
    groups: dict[tuple[str, str], list[Action]] = {}
    for action in known:
        groups.setdefault((action.name if action.kind == "load" else action.kind, action.kind), []).append(action)
    efforts = {drive.name: float(result[f"{drive.name}.effort"][row]) for drive in linkage.drives}
    forces = {pair.name: _force(result, row, pair) for pair in linkage.pairs}
    shares = []
    for (name, kind), actions in groups.items():
        reactions = system.solve(_loading(motion, actions))
        own_efforts = {driver: first_row(effort).real for driver, effort in reactions.efforts.items()}
        own_forces = {joint: first_row(wrench.force) for joint, wrench in reactions.wrenches.items()}
        shares.append(_share(name, kind, own_efforts, own_forces))
        efforts = {driver: rest - own_efforts[driver] for driver, rest in efforts.items()}
        forces = {joint: rest - own_forces[joint] for joint, rest in forces.items()}
    causes = {_nonlinear_cause(motion, pair) for pair in linkage.pairs} - {""}
    if causes:
        shares.append(_share(" and ".join(sorted(causes)), "nonlinear", efforts, forces))
    return tuple(shares)
